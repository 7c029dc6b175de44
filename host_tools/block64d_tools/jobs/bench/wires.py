"""Walks a set of wires, on one board or between two, and names each fault.

Until a wire has been shown to end where it should, its source is only pulled low or let go. Low is
where an instrument in maintenance holds its outputs, so that can light, ring or permit nothing.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from block64d_tools.errors import UserError
from block64d_tools.jobs.bench.board import BenchBoard, BoardLostError
from block64d_tools.jobs.bench.checks import Check
from block64d_tools.jobs.bench.pin_names import pin_name
from block64d_tools.language import tr, tr_in

Mode = Literal["low", "high", "free", "pull-up", "pull-down"]

# Not even a pull-up goes on these before their wire has proved sound.
_GUARDED = ("permit", "bell", "counter", "send_plus", "send_minus")
LAMPS = ("depart_", "receive_")
# A live panel has no wire from any lamp to an input; a plug with several faults still has these.
_LEAST_WITNESSES = 3
# So that neither a contact that moves at the right moment nor 50 Hz hum can pass for a wire.
_ROUNDS = 2
_HUM_PERIOD_MS = 20


class End(NamedTuple):
    board: BenchBoard
    gp: int
    function: str
    is_rig: bool = False
    used_as: str = ""  # by the board's own pin map, where the wiring is named by another

    def __str__(self) -> str:
        return (tr("rig ") if self.is_rig else "") + pin_name(
            self.gp, self.used_as or self.function
        )


class Wire(NamedTuple):
    source: End
    sink: End

    def __str__(self) -> str:
        return f"{self.source} -> {self.sink}"


class Probe:
    """The pins of boards that have on_board/probe.py loaded."""

    def __init__(self) -> None:
        self._modes: dict[End, Mode] = {}

    def arrange(self, modes: Mapping[End, Mode]) -> None:
        changes = {end: mode for end, mode in modes.items() if self._modes.get(end) != mode}
        self._modes |= changes
        for board in dict.fromkeys(end.board for end in changes):
            board.call("set_pins", {e.gp: mode for e, mode in changes.items() if e.board is board})

    def low(self, ends: Sequence[End]) -> list[End]:
        boards = dict.fromkeys(end.board for end in ends)
        levels = {board: board.call("read_pins") for board in boards}
        return [end for end in ends if not levels[end.board] >> end.gp & 1]

    def steady(self, ends: Sequence[End], high: bool) -> list[End]:
        boards = dict.fromkeys(end.board for end in ends)
        seen = {board: board.call("watch_pins", _HUM_PERIOD_MS) for board in boards}
        masks = {board: always if high else ~ever for board, (ever, always) in seen.items()}
        return [end for end in ends if masks[end.board] >> end.gp & 1]


def driven_modes(ends: Iterable[End]) -> dict[End, Mode]:
    """The level of each pin that is an output now."""
    modes: dict[End, Mode] = {}
    driven: dict[BenchBoard, list[int]] = {}
    for end in ends:
        if end.board not in driven:
            driven[end.board] = end.board.call("driven_pins")
        outputs, high = driven[end.board]
        if outputs >> end.gp & 1:
            modes[end] = "high" if high >> end.gp & 1 else "low"
    return modes


def missing_witnesses(wires: Sequence[Wire]) -> list[Wire]:
    """Empty if this is bench wiring. Otherwise the lamps' wires that no input follows.

    It pulls lamps low and lets them go, and leaves every output as it found it.
    """
    lamps = [wire for wire in wires if wire.source.function.startswith(LAMPS)]
    outputs = driven_modes(end for wire in wires for end in wire)
    # A station's own pin map may have put an output where the wiring has an input.
    sinks = [wire.sink for wire in wires if wire.sink not in outputs]
    probe = Probe()
    probe.arrange(dict.fromkeys(sinks, "pull-up"))
    probe.arrange({wire.source: "free" for wire in lamps})
    silent = [wire for wire in lamps if not _is_followed(probe, wire.source, sinks)]
    probe.arrange({wire.source: outputs.get(wire.source, "pull-down") for wire in lamps})
    return silent if len(lamps) - len(silent) < _LEAST_WITNESSES else []


def _is_followed(probe: Probe, source: End, sinks: Sequence[End]) -> bool:
    followers = set(sinks)
    for _ in range(_ROUNDS):
        probe.arrange({source: "low"})
        followers &= set(probe.steady(sinks, high=False))
        probe.arrange({source: "free"})
        followers &= set(probe.steady(sinks, high=True))
        if not followers:
            break
    return bool(followers)


def walk(wires: Sequence[Wire], spare: Sequence[End] = ()) -> dict[Wire | End, Check]:
    """A check for each wire, and for each `spare` pin, which must be joined to nothing.

    It leaves the sinks pulled up, and the sources let go or pulled up.
    """
    guarded = [wire.source for wire in wires if _is_guarded(wire.source)]
    ends = [end for wire in wires for end in wire if end not in guarded]
    probe = Probe()
    idle: dict[End, Mode] = dict.fromkeys(guarded, "free")
    probe.arrange(idle)
    probe.arrange(dict.fromkeys(ends, "pull-down"))
    stuck_high = set(ends) - set(probe.low(ends))
    watched = [*ends, *spare]
    idle.update(dict.fromkeys(watched, "pull-up"))
    probe.arrange(idle)
    stuck_low = set(probe.low(watched))

    faults: dict[Wire | End, str] = {}
    touched: set[End] = set()
    for wire in wires:
        if stuck_low & set(wire):
            faults[wire] = _stuck_low()
        elif stuck_high & set(wire):
            faults[wire] = tr("stuck high: it touches a supply")
        else:
            low = _low_with(probe, wire.source, watched, idle)
            reached = [end for end in low if end != wire.source and end not in stuck_low]
            touched.update(reached)
            if reached != [wire.sink]:
                faults[wire] = _misrouted(wire, reached)
    for end in spare:
        if end in stuck_low:
            faults[end] = _stuck_low()
        elif end in touched:
            faults[end] = tr("shorted to another wire")

    for wire in wires:
        if wire not in faults and not _carries_high(probe, wire, idle):
            faults[wire] = tr("cannot be driven high")
    sound: dict[Wire | End, str] = dict.fromkeys(wires, tr("sound"))
    sound |= dict.fromkeys(spare, tr("free"))
    return {
        part: Check("FAIL" if part in faults else "PASS", str(part), faults.get(part, finding))
        for part, finding in sound.items()
    }


def _is_guarded(end: End) -> bool:
    return (end.function in _GUARDED or end.used_as in _GUARDED) and not end.is_rig


def _low_with(
    probe: Probe, source: End, watched: Sequence[End], idle: Mapping[End, Mode]
) -> list[End]:
    try:
        probe.arrange({source: "low"})
        low = probe.low(watched)
        probe.arrange(idle)
    except BoardLostError as error:
        question = tr(
            " {source} had just been pulled low: is it wired to RUN or to a supply?", source=source
        )
        raise UserError(f"{error}{question}", 1) from None
    return low


def _carries_high(probe: Probe, wire: Wire, idle: Mapping[End, Mode]) -> bool:
    probe.arrange({wire.sink: "pull-down", wire.source: "high"})
    low = probe.low([wire.sink])
    probe.arrange(idle)
    return not low


def _stuck_low() -> str:
    return tr("stuck low: it touches ground")


def _misrouted(wire: Wire, reached: Sequence[End]) -> str:
    others = tr_in("between names", ", ").join(str(end) for end in reached if end != wire.sink)
    if not reached:
        return tr_in("wire", "open")
    if wire.sink in reached:
        return tr("shorted to {others}", others=others)
    return tr("crossed: it goes to {others}", others=others)
