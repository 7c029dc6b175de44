"""A status as `block64d status --json` prints it. Keys and words are only ever added."""

from datetime import UTC, datetime

from block64d.vital import events, pins
from block64d.vital.block import states
from block64d.vital.link import channel
from block64d.vital.link.pulses import signals
from block64d_tools.boards.usb.pulse_status import PulseStatus
from block64d_tools.boards.usb.status import ALARMS, PHASES, Status
from block64d_tools.boards.usb.twin_status import Processor, Twins

FORMAT = 1

_REASON_NAMES = (
    "link_is_down busy section_locked wrong_phase service_off key_out track_occupied "
    "relay_fault departure far_end_started far_end_locked ends_disagree "
    "pulse_unexpected pulse_too_short line_held_live both_polarities far_accident_awaited "
    "twins_differ twin_is_silent twin_has_started twin_refused "
    "section_occupied one_bypass_on train_leaving"
)
_REASONS = {getattr(events, name.upper()): name for name in _REASON_NAMES.split()}
_POLARITIES = {signals.PLUS: "plus", signals.MINUS: "minus", signals.BOTH: "both"}
_SIGNAL_NAMES = "request receipt accept departure restore cancel accident too_short foreign"
_SIGNALS = {getattr(signals, name.upper()): name for name in _SIGNAL_NAMES.split()}
_OPERATIONS = dict(enumerate(("request", "accept", "restore", "cancel"), states.REQUEST))
_TROUBLES = dict(enumerate(channel.COUNTERS)) | {channel.SILENT: "silent"}
_STARTS = {
    events.AFTER_POWER_ON: "power_on",
    events.AFTER_WATCHDOG: "watchdog",
    events.AFTER_FATAL_ERROR: "fatal_error",
    events.AFTER_MAINTENANCE: "maintenance",
}
_CLOCKS = {events.FROM_CHIP: "chip", events.FROM_HOST: "set"}
_FLASH = {
    events.FLASH_FULL: "flash_full",
    events.FLASH_FAILING: "flash_failing",
    events.NEWER_FORMAT: "newer_format",
}


def as_json(status: Status) -> dict[str, object]:
    time = datetime.fromtimestamp(status.time_ms // 1000, UTC)
    return {
        "format": FORMAT,
        "station": status.station,
        "neighbour": status.neighbour,
        "priority": status.priority,
        "rules": status.rules,
        "versions": {
            "firmware": status.firmware,
            "runtime": status.runtime,
            "link_protocol": status.link_protocol,
            "journal_format": status.journal_format,
        },
        "phase": PHASES[status.phase],
        "locked": status.locked,
        "locked_because": _why_locked(status),
        "lamps": {
            "depart": None if status.lamps is None else status.lamp("depart"),
            "receive": None if status.lamps is None else status.lamp("receive"),
            "alarm": ALARMS[status.alarm],
        },
        "permit": status.permit,
        "permit_off_because": _name(_REASONS, status.against_permit),
        "relay_fault": status.relay_fault,
        "contacts_closed": status.contacts(),
        "stuck_buttons": [
            name for index, name in enumerate(pins.INPUTS) if status.stuck_buttons >> index & 1
        ],
        "section": _section(status),
        "accident_count": status.accidents,
        "link": {
            "up": status.link_serves,
            "baud": status.baud,
            "round_trip_ms": status.round_trip_ms if status.link_up else None,
            "channels": [
                {
                    "up": line.works,
                    "trouble": None if line.works else _name(_TROUBLES, line.why_down),
                    "quality_percent": line.quality_percent,
                    "counts": line.counts,
                }
                for line in status.channels
            ],
        },
        "pulse_line": status.pulses and _pulse_line(status.pulses),
        "start": status.start,
        "start_cause": _STARTS.get(status.start_cause, str(status.start_cause)),
        "uptime_ms": status.uptime_ms,
        "last_fatal_error": status.last_fatal or None,
        "scan_ms": status.scan_us / 1000 or None,
        "longest_scan_ms": status.longest_scan_us / 1000 or None,
        "free_heap_bytes": status.free_heap or None,
        "time": time.isoformat() if status.time_ms else None,
        "time_source": _name(_CLOCKS, status.clock_source),
        "journal": {
            "stored": status.stored,
            "waiting": status.waiting,
            "dropped": status.dropped,
            "next_number": status.next_number,
            "trouble": _name(_FLASH, status.flash_trouble),
        },
        "processor": status.processor or None,
        "processors": status.twins and _of_both(status, status.twins),
    }


def _pulse_line(line: PulseStatus) -> dict[str, object]:
    return {
        "pulse_ms": line.pulse_ms,
        "shortest_pulse_ms": line.shortest_ms,
        "longest_pulse_ms": line.longest_ms,
        "receipt_ms": line.receipt_ms,
        "sending": _name(_POLARITIES, line.sending),
        "hearing": _name(_POLARITIES, line.hearing),
        "request_unanswered": line.unanswered,
        "latest": [
            {
                "ended_at_uptime_ms": pulse.ended_ms,
                "direction": "sent" if pulse.sent else "heard",
                "polarity": _name(_POLARITIES, pulse.polarity),
                "length_ms": pulse.length_ms,
                "signal": _name(_SIGNALS, pulse.signal),
            }
            for pulse in line.latest
        ],
    }


def _of_both(status: Status, twins: Twins) -> list[dict[str, object] | None]:
    heard = {each.number: _of_one(status, each) for each in twins.heard}
    return [heard.get(1), heard.get(2)]


def _of_one(status: Status, each: Processor) -> dict[str, object]:
    return {
        "phase": PHASES[each.phase],
        "locked": each.locked,
        "locked_because": _why_locked(each),
        "permit_off_because": _name(_REASONS, each.against_permit),
        "relay_fault": each.relay_fault,
        "contacts_closed": status.contacts(each),
        "link_up": each.link_up,
        "hears_twin": each.hears_twin,
        "start_cause": _STARTS.get(each.start_cause, str(each.start_cause)),
        "journal_trouble": _name(_FLASH, each.flash_trouble),
    }


def _why_locked(board: Status | Processor) -> str | None:
    return (_name(_REASONS, board.lock_reason) or "start") if board.locked else None


def _section(status: Status) -> dict[str, object] | None:
    section = status.section
    if not section.is_checked:
        return None
    own, far = status.section_readings()
    return {
        "setting": section.setting,
        "own_contact_clear": own,
        "far_contact_clear": far,
        "own_bypass_on": bool(status.closed & pins.BYPASS_ON),
        "far_bypass_on": None if status.pulses else section.far_bypass_on,
        "waiting_to_give": _name(_OPERATIONS, section.due) if section.against_due else None,
        "waiting_because": _name(_REASONS, section.against_due),
    }


def _name(names: dict[int, str], number: int) -> str | None:
    return names.get(number, str(number)) if number else None
