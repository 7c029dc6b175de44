"""Judges a pulse line. It is dead at rest, so most findings rest on the last few pulses."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from block64d.vital import pins
from block64d.vital.link.pulses import signals
from block64d.vital.timing import CALL_MS
from block64d_tools.boards.usb.pulse_status import Pulse, PulseStatus
from block64d_tools.jobs.diagnostics.advice import Finding
from block64d_tools.jobs.diagnostics.observation import Observation
from block64d_tools.language import tr

# Pulses unsettle a receiver for 30 ms at each end, and hum all the time.
_HUM_SHARE = 0.35


def of_pulses(seen: Observation) -> Iterator[Finding]:
    line = seen.last.pulses
    if line is None:
        return
    heard = [pulse for pulse in line.latest if not pulse.sent]
    if kind := _foreign_voltage(seen, heard):
        yield Finding("foreign_voltage", {"kind": kind})
    short = [pulse for pulse in heard if pulse.signal == signals.TOO_SHORT]
    # A long press hides a worn capacitor, so one good pulse does not clear it.
    if short and (heard[-1] in short or len(short) > 1):
        facts: dict[str, object] = {"length": short[-1].length_ms, "shortest": line.shortest_ms}
        yield Finding("short_pulses", facts)
    elif _is_reversed(line):
        yield Finding("reversed_pair", {})
    elif (count := _unanswered(seen, line)) > 1:
        yield Finding("dead_line", {"count": count})
    elif line.unanswered:
        yield Finding("missing_receipt", {"receipt_ms": line.receipt_ms})


def _foreign_voltage(seen: Observation, heard: Sequence[Pulse]) -> str:
    humming = sum(bool(sample.unsettled & pins.HEARING) for sample in seen.samples)
    if humming >= _HUM_SHARE * len(seen.samples):
        return tr("hum or ringing current")
    if seen.last.pulses and not seen.last.link_up:
        polarity = seen.last.pulses.hearing
    elif heard and heard[-1].signal == signals.FOREIGN:
        polarity = heard[-1].polarity
    else:
        return ""
    if polarity == signals.BOTH:
        return tr("both polarities at once")
    return tr("one polarity for longer than any pulse")


def _is_reversed(line: PulseStatus) -> bool:
    """A plus has come where a minus would answer, and no signal has been in place since."""
    waits_ms = {signals.ACCIDENT: CALL_MS, signals.RECEIPT: line.receipt_ms}
    found, due_until_ms = False, -1
    for pulse in line.latest:
        if pulse.sent:
            due_until_ms = pulse.ended_ms + waits_ms.get(pulse.signal, 0)
        elif pulse.signal != signals.NO_SIGNAL:
            found, due_until_ms = False, -1
        elif pulse.polarity == signals.PLUS and pulse.began_ms <= due_until_ms:
            found = True
    return found


def _unanswered(seen: Observation, line: PulseStatus) -> int:
    """Pulses of ours whose time for an answer is over, since anything was last heard."""
    waits_ms = {signals.REQUEST: line.receipt_ms}
    if seen.last.locked:
        waits_ms[signals.ACCIDENT] = CALL_MS
    since_heard = takewhile(lambda pulse: pulse.sent, reversed(line.latest))
    return sum(
        seen.last.uptime_ms - pulse.ended_ms > waits_ms[pulse.signal]
        for pulse in since_heard
        if pulse.signal in waits_ms and not line.hearing
    )
