"""What a pulse line adds to the journal and the status."""

from ..vital import const, events

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..vital.link.pulses.pulse_line import PulseLine
    from ..vital.settings import Settings
    from .journal import Journal

_KEPT = const(8)


class PulseRecords:
    def __init__(self, journal: "Journal", line: "PulseLine") -> None:
        self._journal = journal
        self._line = line
        # The last few, which the journal may only be counting.
        self._latest: list[tuple[int, bool, int, int, int]] = []

    def note(self, kind: int, signal: int, polarity: int) -> None:
        """A pulse has ended in this scan."""
        sent = kind == events.PULSE_SENT
        wires = self._line.wires
        length_ms = wires.sent_ms if sent else wires.heard_ms
        self._journal.add(kind, signal, polarity, length_ms)
        self._latest.append((self._journal.uptime(), sent, signal, polarity, length_ms))
        del self._latest[:-_KEPT]

    def status(self, settings: "Settings") -> dict[str, object]:
        wires = self._line.wires
        accepted = [settings.shortest_pulse_ms, settings.longest_pulse_ms]
        return {
            "pulse_times": [settings.pulse_ms] + accepted + [settings.receipt_ms],
            "pulse_now": [wires.sending, wires.hearing, self._line.unanswered],
            "pulses": list(self._latest),
        }
