"""Both of a station's two processors, from the status that either of them sends."""

from dataclasses import dataclass
from typing import Any

from block64d import annunciator
from block64d.console import twin_asides as asides
from block64d.vital import events, pins
from block64d.vital.block import states
from block64d.vital.twin import report

_GREENS = pins.DEPART_GREEN | pins.RECEIVE_GREEN
_PROOF = pins.INPUTS.index("proof")


@dataclass(frozen=True)
class Processor:
    """One by itself. Numbers and masks are the firmware's, with back contacts turned over."""

    number: int
    closed: int
    phase: int
    locked: bool
    lock_reason: int
    link_up: bool
    against_permit: int
    relay_fault: bool
    proof_never_closed: bool  # since its start
    hears_twin: bool
    start_cause: int
    short_runs: int
    flash_trouble: int
    time_s: int  # Unix time, or zero. The other tells it only for 15 s after a change
    clock_source: int

    @property
    def lamps(self) -> int:
        """What it would light, if it had every lamp to itself."""
        is_only_locked = self.locked and self.phase == states.IDLE
        return pins.DEPART_RED if is_only_locked else states.LAMPS[self.phase]


@dataclass(frozen=True)
class Twins:
    own: Processor  # the one that was asked
    other: Processor | None  # None while it is not heard
    stranger: int  # the number that a board claims, if it is heard in the twin's place
    differing: int  # for over 0.4 s: the bits of block64d.vital.twin.comparison
    # Of the other's own line, or of its one channel if it has no line.
    line_trouble: int
    line_faults: int  # a count of all but good frames, modulo 256

    @property
    def other_number(self) -> int:
        return 3 - self.own.number

    @property
    def heard(self) -> list[Processor]:
        return sorted(filter(None, (self.own, self.other)), key=lambda each: each.number)


def parse(sent: dict[str, Any]) -> tuple[Twins, dict[str, Any]]:
    """The two, and the status that they make as one instrument."""
    twin = sent["twin"]
    closed, state = twin["report"][:2]
    aside = dict(zip(asides.FIELDS.split(), twin["aside"], strict=False))
    own = _own(sent)
    other = _other(3 - own.number, closed, state, aside) if twin["heard"] else None
    twins = Twins(
        own,
        other,
        twin["stranger"],
        twin["differing"],
        aside["line_trouble"],
        aside["line_faults"],
    )
    if other:
        return twins, sent | _joined(sent, own, other, aside)
    if own.number == 2:
        return twins, sent | {"lamps": None}  # dark, unless only the wire between them is cut
    return twins, sent | {"lamps": own.lamps & ~_GREENS, "bell": False}


def _own(sent: dict[str, Any]) -> Processor:
    return Processor(
        number=sent["twin"]["lane"],
        closed=sent["closed"],
        phase=sent["phase"],
        locked=sent["locked"],
        lock_reason=sent["lock_reason"],
        link_up=sent["link_up"],
        against_permit=sent["no_permit"],
        relay_fault=sent["relay_fault"],
        proof_never_closed=not (sent["closed"] & pins.RELAY_RELEASED or sent["moves"][_PROOF]),
        hears_twin=sent["twin"]["heard"],
        start_cause=sent["start_cause"],
        short_runs=sent["short_runs"],
        flash_trouble=sent["flash"],
        time_s=sent["time_ms"] // 1000,
        clock_source=sent["clock"],
    )


def _other(number: int, closed: int, state: int, aside: dict[str, int]) -> Processor:
    flags = aside["flags"]
    return Processor(
        number=number,
        closed=closed,
        phase=state & report.PHASE,
        locked=bool(state & report.LOCKED),
        # An aside can be some tenths of a second older than the state.
        lock_reason=aside["lock_reason"] if flags & asides.LOCKED else events.SECTION_LOCKED,
        link_up=bool(state & report.LINK_UP),
        against_permit=aside["no_permit"],
        relay_fault=bool(flags & asides.RELAY_FAULT),
        proof_never_closed=bool(flags & asides.PROOF_NEVER_CLOSED),
        hears_twin=bool(flags & asides.HEARS_TWIN),
        start_cause=aside["start_cause"],
        short_runs=aside["short_runs"],
        flash_trouble=aside["flash_trouble"],
        time_s=aside["seconds"],
        clock_source=aside["time_mark"] & asides.SOURCE,
    )


def _joined(
    sent: dict[str, Any], own: Processor, other: Processor, aside: dict[str, int]
) -> dict[str, Any]:
    """As the carrier wires them: see docs/two-processors.md."""
    flags = aside["flags"]
    first, second = (own, other) if own.number == 1 else (other, own)
    alarms = {own.number: sent["alarm"], other.number: aside["alarm"]}
    far_key_in, far_service_on, far_relay_fault = sent["far"][:3]
    # Each says that the other withholds the permit, when the other has the reason.
    reasons = sorted(
        (own.against_permit, other.against_permit),
        key=lambda reason: (not reason, reason == events.TWIN_REFUSED),
    )
    has_permit = not own.against_permit and other.hears_twin
    return {
        "lamps": first.lamps & (second.lamps | ~_GREENS),
        "alarm": alarms[2] if alarms[2] == annunciator.ALARM_STEADY else alarms[1],
        "bell": sent["bell"] if own.number == 2 else bool(flags & asides.BELL),
        "no_permit": events.NO_REASON if has_permit else reasons[0] or events.TWIN_IS_SILENT,
        "locked": own.locked or other.locked,
        "lock_reason": (own if own.locked else other).lock_reason,
        "relay_fault": own.relay_fault or other.relay_fault,
        "far": [
            far_key_in,
            far_service_on,
            far_relay_fault or bool(flags & asides.FAR_RELAY_FAULT),
            *sent["far"][3:],
        ],
        "clock_failed": sent["clock_failed"] or bool(flags & asides.CHIP_FAILED),
    }
