"""A pulse line's rows in a status."""

from block64d.vital import events
from block64d_tools.boards.usb.pulse_status import PulseStatus
from block64d_tools.formats.journal import pulse_phrases, wording
from block64d_tools.formats.journal.records import format_uptime
from block64d_tools.language import tr


def line_row(line: PulseStatus, up: bool) -> tuple[str, str]:
    polarity = wording.look_up(pulse_phrases.POLARITIES, line.sending or line.hearing)
    if not up:
        state = tr("FOREIGN VOLTAGE, {polarity}", polarity=polarity)
    elif line.sending:
        state = tr("sending {polarity}", polarity=polarity)
    elif line.hearing:
        state = tr("hearing {polarity}", polarity=polarity)
    else:
        state = tr("at rest; the last request had NO RECEIPT") if line.unanswered else tr("at rest")
    return tr("Pulse line"), state


def pulse_rows(line: PulseStatus) -> list[tuple[str, str]]:
    times = tr(
        "{sent} ms sent, {shortest} to {longest} ms accepted",
        sent=line.pulse_ms,
        shortest=line.shortest_ms,
        longest=line.longest_ms,
    )
    rows = [(tr("Pulse lengths"), times)]
    for pulse in line.latest:
        kind = events.PULSE_SENT if pulse.sent else events.PULSE_HEARD
        text = wording.describe(kind, pulse.signal, pulse.polarity, pulse.length_ms)
        rows.append(("  " + format_uptime(pulse.ended_ms), text))
    return rows
