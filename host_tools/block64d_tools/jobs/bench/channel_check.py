"""Counts the byte errors of looped channels."""

import difflib
import random
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from block64d_tools.jobs.bench.board import BenchBoard
from block64d_tools.jobs.bench.checks import Check
from block64d_tools.jobs.bench.pin_names import pin_name
from block64d_tools.language import tr

_BYTE_VALUES = 256
_MOST_BYTES = 2048
# How long to send at each rate, and how long an echo may take.
_PLUG_MS = (250, 100)
_MODEM_MS = (4000, 3000)


class Loop(NamedTuple):
    """A UART whose TX comes back to its RX."""

    name: str
    uart: int
    prefix: str  # of its pins' functions

    @property
    def functions(self) -> tuple[str, str]:
        return f"{self.prefix}_tx", f"{self.prefix}_rx"


def channel_loop(channel: int, lane: int = 0) -> Loop:
    """Each of two processors has its one line on the pins of a first."""
    uart = 0 if lane else channel - 1
    return Loop(tr("channel {channel}", channel=channel), uart, f"link{uart + 1}")


def twin_loop() -> Loop:
    return Loop(tr("twin wire"), 1, "twin")


def check_channels(
    board: BenchBoard,
    loops: Sequence[Loop],
    pins: Mapping[str, int],
    rates: Sequence[int],
    through_modem: bool,
) -> Iterator[Check]:
    """All at once and with different bytes, so that crosstalk counts too."""
    board.load("echo")
    sending_ms, patience_ms = _MODEM_MS if through_modem else _PLUG_MS
    for baud in rates:
        size = min(baud * sending_ms // 10_000, _MOST_BYTES)
        sent = [_pattern(size, seed=baud + loop.uart + 1) for loop in loops]
        orders = [
            (loop.uart, *(pins[name] for name in loop.functions), pattern.hex())
            for loop, pattern in zip(loops, sent, strict=True)
        ]
        echoes = board.call("echo", baud, orders, patience_ms)
        for loop, pattern, (heard, first_ms) in zip(loops, sent, echoes, strict=True):
            subject = tr("{name} at {baud} baud", name=loop.name, baud=baud)
            if not heard:
                yield Check("FAIL", subject, _silence(loop, pins))
                continue
            errors = byte_errors(pattern, bytes.fromhex(heard))
            finding = tr("{errors} of {count} bytes wrong", errors=errors, count=len(pattern))
            if through_modem:
                finding += tr(", round trip {first_ms} ms", first_ms=first_ms)
            yield Check("FAIL" if errors else "PASS", subject, finding)


def byte_errors(sent: bytes, heard: bytes) -> int:
    """Bytes damaged, lost or added. A lost byte does not make those after it wrong."""
    changes = difflib.SequenceMatcher(None, sent, heard, autojunk=False).get_opcodes()
    errors = sum(max(a1 - a0, b1 - b0) for kind, a0, a1, b0, b1 in changes if kind != "equal")
    return min(errors, len(sent))


def _pattern(size: int, seed: int) -> bytes:
    """Every byte value equally often, because a modem may swallow some, such as XON."""
    values = list(range(_BYTE_VALUES)) * max(1, size // _BYTE_VALUES)
    random.Random(seed).shuffle(values)
    return bytes(values)


def _silence(loop: Loop, pins: Mapping[str, int]) -> str:
    tx, rx = (pin_name(pins[name], name) for name in loop.functions)
    return tr("nothing sent on {tx} came back on {rx}", tx=tx, rx=rx)
