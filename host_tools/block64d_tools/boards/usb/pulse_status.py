"""The part of a status that only an instrument on a pulse line sends."""

from dataclasses import dataclass
from typing import Any, NamedTuple


class Pulse(NamedTuple):
    """The numbers are those of block64d.vital.link.pulses.signals."""

    ended_ms: int  # an uptime
    sent: bool  # or else heard
    signal: int
    polarity: int
    length_ms: int

    @property
    def began_ms(self) -> int:
        return self.ended_ms - self.length_ms


@dataclass(frozen=True)
class PulseStatus:
    pulse_ms: int
    shortest_ms: int
    longest_ms: int
    receipt_ms: int
    sending: int  # a polarity
    hearing: int
    unanswered: bool  # a request had no receipt, and no signal has come since
    latest: tuple[Pulse, ...]  # the oldest first


def parse_pulses(sent: dict[str, Any]) -> PulseStatus | None:
    if "pulses" not in sent:
        return None
    pulse_ms, shortest_ms, longest_ms, receipt_ms = sent["pulse_times"][:4]
    sending, hearing, unanswered = sent["pulse_now"][:3]
    latest = tuple(Pulse(*pulse[:5]) for pulse in sent["pulses"])
    return PulseStatus(
        pulse_ms, shortest_ms, longest_ms, receipt_ms, sending, hearing, unanswered, latest
    )
