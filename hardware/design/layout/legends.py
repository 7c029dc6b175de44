"""The words on the board that belong to no terminal."""

from typing import NamedTuple

from ..title_block import REVISION


class Legend(NamedTuple):
    words: str
    x: float
    y: float
    height: float = 1.17
    angle: float = 0
    on_back: bool = False


_NAME = f"block64d 载板 Carrier, rev. {REVISION}"

LEGENDS = (
    Legend(_NAME, 161, 68.58),
    Legend(_NAME, 110, 16, 3, on_back=True),
    Legend("未经安全认证 No safety certification", 110, 20.5, 2, on_back=True),
    Legend("处理器1 Processor 1", 29, 67.6, 2),
    Legend("处理器2 Processor 2", 29, 92.4, 2),
    Legend("串行 Serial", 5.1, 46.2),
    Legend("← 脉冲 Pulses", 14.2, 55.4),
    Legend("串行 Serial", 5.1, 113.8),
    Legend("← 脉冲 Pulses", 14.2, 104.6),
    Legend("试验 Bench", 24.5, 51.6),
    Legend("外线电压 Line: up to 130 V", 234, 110.2),
    Legend("试验短接 Bench links: 33-34, 43-44", 205, 76.2),
)
