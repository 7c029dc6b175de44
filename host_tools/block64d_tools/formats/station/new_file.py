"""The text of a new station file."""

from block64d.vital.settings import (
    BAUD_RATES,
    DEFAULTS,
    FORMAT,
    LONGEST_TIMEOUT_MS,
    SLOWEST_BAUD_FOR_TWO,
)
from block64d_tools.formats.station.lanes import usual_pins
from block64d_tools.formats.station.spellings import toml_value

_PULSE_LINES = f"""\
# The relay 64D's line. It has no key and no supervision: read docs/pulse-line.md.
# 继电式 64D 的脉冲外线。没有密钥，也不监督线路状态，请阅读 docs/pulse-line.md。
line = "pulses"

# In milliseconds: the pulse that we send, the far pulses that count, and the wait for a receipt.
# 单位为毫秒：本站发送的脉冲长度、认可的邻站脉冲长度范围、等待回执的时间。
pulse_ms = {DEFAULTS["pulse_ms"]}
shortest_pulse_ms = {DEFAULTS["shortest_pulse_ms"]}
longest_pulse_ms = {DEFAULTS["longest_pulse_ms"]}
receipt_ms = {DEFAULTS["receipt_ms"]}
"""


def station_text(
    station: str,
    neighbour: str,
    priority: bool,
    link_key: str | None,
    processors: int = 1,
    board: str = "breadboard",
) -> str:
    """With no key, it is for a pulse line."""
    wires = usual_pins(processors, board, "serial" if link_key else "pulses")
    pins = "\n".join(f"# {name} = {pin}" for name, pin in wires.items())
    secret = (
        (" It holds the link key: keep it secret.", "内含通道密钥，请保密。")
        if link_key
        else ("", "")
    )
    return f"""\
# A block64d station file.{secret[0]}
# After any change, check the pair: block64d check a.toml b.toml
# block64d 车站文件。{secret[1]}修改后请用上面的命令核对两站文件。
format = {FORMAT}

# This station and the far one. The far station's file has them the other way round.
# 本站和邻站的站名。邻站的文件中两者对调。
station = {toml_value(station)}
neighbour = {toml_value(neighbour)}

# True at exactly one end: its request stands when both request at once.
# 两站中有且只有一站为 true：两站同时请求发车时，该站优先。
priority = {str(priority).lower()}

# Processors at each station, the same at both ends: 2 for a railway, or 1 for the bench.
# With 2, install this file on each board, with --processor 1 and --processor 2.
# 每站的处理器数，两站相同：铁路现场用 2（二取二），试验用 1。
# 为 2 时，本文件须分别以 --processor 1 和 --processor 2 装入两块板。
processors = {processors}

# What a lone processor is fitted on: "carrier" or "breadboard". Two always use the carrier's pins.
# 单个处理器装在何处："carrier"（载板）或 "breadboard"（面包板）。两个处理器总是使用载板的引脚。
board = "{board}"

# The working rules, the same at both ends: "border" or "vietnam".
# 行车规则，两站相同："border"（国境铁路）或 "vietnam"（越南）。
rules = "border"

# When this station's bell rings: "rules", or "relay" for as a relay set does.
# 本站电铃的鸣响方式："rules"（按规则）或 "relay"（同继电式闭塞机）。
bell = "rules"

{_serial_lines(link_key) if link_key else _PULSE_LINES}
# Whether the key token's contact, the case switch and a DS3231 clock are fitted.
# 是否装有钥匙路签接点、机箱开关和 DS3231 时钟。
key_fitted = true
case_fitted = true
clock_fitted = false

# An axle counter or a track circuit over the whole section, the same at both ends: "none",
# "checked", or "automatic" for automatic station block. At least one end must have its contact.
# 区间检查（计轴或长轨道电路），两站相同："none"（无）、"checked"（检查）
# 或 "automatic"（自动站间闭塞）。至少一站须接入区间空闲接点。
section = "none"
section_fitted = true

# The default GP numbers. To move a wire, remove its # and change the number.
# They depend on processors and board: block64d check shows those in use.
# 默认的 GP 引脚号。如需改动，去掉该行的 # 并修改数字。
# 默认值随 processors 和 board 而变，实际使用的引脚见 block64d check。
[pins]
{pins}
"""


def _serial_lines(link_key: str) -> str:
    rates = ", ".join(str(rate) for rate in BAUD_RATES)
    return f"""\
# The same at both ends, and used for no other section.
# 通道密钥。两站相同，不得用于其他区间。
link_key = "{link_key}"

# The same at both ends: {rates}.
# Two processors need {SLOWEST_BAUD_FOR_TWO} or more.
# 通道波特率，两站相同，取上列数值之一。双处理器时不得低于 {SLOWEST_BAUD_FOR_TWO}。
baud = 9600

# Link channels, the same at both ends: 1 or 2.
# 通道数，两站相同：1 或 2。
channels = 1

# The link's time-out, the same at both ends. Without it, it follows from the baud rate.
# Up to {LONGEST_TIMEOUT_MS} for a slow line. After a cut, the permit may last this long.
# 通道超时（毫秒），两站相同；不填则按波特率确定。时延大的线路最多可设为 {LONGEST_TIMEOUT_MS}。
# 通道中断后，发车许可最长保持这段时间。
# timeout_ms = 1500
"""
