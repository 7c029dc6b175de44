"""A status in the terminal."""

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text

from block64d.vital import pins
from block64d.vital.link import channel
from block64d_tools.boards.usb.status import ALARMS, ChannelStatus, Status
from block64d_tools.boards.usb.twin_status import Processor, Twins
from block64d_tools.commands import pulse_view
from block64d_tools.commands.section_view import section_rows
from block64d_tools.commands.terminal_panel import station_panel
from block64d_tools.formats.journal import phrases, wording
from block64d_tools.formats.journal.records import format_uptime
from block64d_tools.formats.scenario.steps import CONTACTS
from block64d_tools.formats.textfile import printable
from block64d_tools.jobs.diagnostics.findings import why_locked
from block64d_tools.language import phrase_in, tr

_COUNTER_NAMES = {
    "good": phrase_in("counter", "good"),
    "noise": phrase_in("counter", "noise"),
    "wrong_protocol": phrase_in("counter", "wrong protocol"),
    "wrong_key": phrase_in("counter", "wrong key"),
    "wrong_neighbour": phrase_in("counter", "wrong neighbour"),
    "looped": phrase_in("counter", "looped"),
    "wrong_rules": phrase_in("counter", "wrong rules"),
    "wrong_processors": phrase_in("counter", "wrong processors"),
    "wrong_section": phrase_in("counter", "wrong section"),
    "no_section_contact": phrase_in("counter", "no section contact"),
    "stale": phrase_in("counter", "stale"),
    "unheard": phrase_in("counter", "unheard"),
    "repeated": phrase_in("counter", "repeated"),
    "lost": phrase_in("counter", "lost"),
}

_PROOF = pins.INPUTS.index("proof")

Rows = list[tuple[str, str]]


def brief(status: Status) -> RenderableType:
    """The panel, and what explains it."""
    return Group(station_panel(status.station, readings(status)), _grid(working_rows(status)))


def full(status: Status, time_of_day: str) -> RenderableType:
    rows = working_rows(status) + _link_rows(status) + _board_rows(status, time_of_day)
    return Group(station_panel(status.station, readings(status)), _grid(rows))


def readings(status: Status) -> dict[str, str]:
    """In a scenario's words."""
    return {
        "depart": status.lamp("depart"),
        "receive": status.lamp("receive"),
        "permit": "yes" if status.permit else "no",
        "bell": "yes" if status.bell else "no",
        "alarm": ALARMS[status.alarm],
        "count": str(status.accidents),
    } | {
        name: CONTACTS[name][not closed]
        for name, closed in status.contacts().items()
        if name in CONTACTS
    }


def working_rows(status: Status) -> Rows:
    rows = [(tr("Neighbour"), status.neighbour)]
    if not status.permit:
        reason = wording.why_no_permit(status.against_permit)
        rows.append((tr("Permit off because"), reason))
    if status.locked:
        rows.append((tr("Locked because"), why_locked(status)))
    pressed = [wording.contact_name(n) for n in range(3) if status.closed >> n & 1]
    rows.append((tr("Buttons pressed"), ", ".join(pressed) or tr("none")))
    if status.twins:
        rows += _twin_rows(status, status.twins)
    else:
        rows.append((wording.contact_name(_PROOF), _relay(status)))
    rows += section_rows(status)
    if status.pulses:
        rows.append(pulse_view.line_row(status.pulses, status.link_serves))
    else:
        rows.append((tr("Link"), tr("up") if status.link_serves else tr("DOWN")))
    for number, line in enumerate(status.channels, 1):
        if not line.works:
            trouble = wording.look_up(phrases.LINK_TROUBLES, line.why_down)
            rows.append((tr("Channel {number} down", number=number), trouble))
    if status.flash_trouble:
        trouble = wording.look_up(phrases.FLASH_TROUBLES, status.flash_trouble)
        rows.append((tr("JOURNAL FAULT"), trouble))
    return rows


def _twin_rows(status: Status, twins: Twins) -> Rows:
    rows = [(tr("This USB port"), wording.processor_name(twins.own.number))]
    heard = {each.number: _processor(each) for each in twins.heard}
    absent = tr("NOT HEARD")
    if twins.stranger:
        absent = tr("WRONGLY INSTALLED: run block64d doctor")
    rows += [(tr("Processor {number}", number=n), heard.get(n, absent)) for n in (1, 2)]
    if twins.other:
        first, second = (status.contacts(each) for each in twins.heard)
        for index, name in enumerate(pins.INPUTS):
            if twins.differing >> index & 1 and first.get(name) != second.get(name):
                readings = tr(
                    "{contact}: {first} for processor 1, {second} for processor 2",
                    contact=wording.contact_name(index),
                    first=wording.contact_position(index, first[name]),
                    second=wording.contact_position(index, second[name]),
                )
                rows.append((tr("THEY DIFFER"), readings))
    return rows


def _processor(each: Processor) -> str:
    lamps = wording.look_up(phrases.PHASES, each.phase)
    facts = [
        tr("locked: {reason}", reason=why_locked(each)) if each.locked else lamps,
        tr("relay {position}", position=_relay(each)),
        tr("link up") if each.link_up else tr("link DOWN"),
    ]
    if each.flash_trouble:
        facts.append(wording.look_up(phrases.FLASH_TROUBLES, each.flash_trouble))
    return tr("; ").join(facts)


def _relay(board: Status | Processor) -> str:
    position = wording.contact_position(_PROOF, bool(board.closed & pins.RELAY_RELEASED))
    return position + (tr(", FAULTY") if board.relay_fault else "")


def _link_rows(status: Status) -> Rows:
    if status.pulses:
        return pulse_view.pulse_rows(status.pulses)
    trip = f"{status.round_trip_ms} ms" if status.link_up else "-"
    rows = [(tr("Baud rate"), str(status.baud)), (tr("Round trip"), trip)]
    for number, line in enumerate(status.channels, 1):
        rows.append((tr("Channel {number} frames", number=number), _counts(line)))
    return rows


def _counts(line: ChannelStatus) -> str:
    counts = tr(", ").join(
        f"{_COUNTER_NAMES.get(name, name)} {line.counts[name]}" for name in channel.COUNTERS
    )
    if line.quality_percent is None:
        return counts
    share = line.quality_percent
    return tr("{share}% good since the start: ", share=share) + counts


def _board_rows(status: Status, time_of_day: str) -> Rows:
    cause = wording.look_up(phrases.STARTS, status.start_cause)
    uptime = format_uptime(status.uptime_ms)
    scan, longest = status.scan_us / 1000, status.longest_scan_us / 1000
    rows = [
        (
            tr("Rules"),
            status.rules + (tr(", priority") if status.priority else ""),
        ),
        (
            tr("Versions"),
            f"block64d {status.firmware}, {status.runtime}, "
            + tr("link protocol")
            + f" {status.link_protocol}",
        ),
        (
            tr("Running"),
            tr(
                "for {uptime}, since start {start} {cause}",
                uptime=uptime,
                start=status.start,
                cause=cause,
            ),
        ),
        (
            tr("Scan time"),
            tr("{scan:.2f} ms, longest {longest:.1f} ms", scan=scan, longest=longest),
        ),
        (tr("Free heap"), tr("{free_heap} bytes", free_heap=status.free_heap)),
        (
            tr("Clock"),
            time_of_day,
        ),
        (
            tr("Journal"),
            tr(
                "{stored} records stored, {waiting} waiting, {dropped} lost",
                stored=status.stored,
                waiting=status.waiting,
                dropped=status.dropped,
            ),
        ),
    ]
    if status.last_fatal:
        rows.append((tr("Last fatal error"), status.last_fatal))
    return rows


def _grid(rows: Rows) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, value in rows:
        grid.add_row(Text(label), Text(printable(value)))
    return grid
