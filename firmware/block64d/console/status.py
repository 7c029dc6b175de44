"""What a running instrument says about itself. The link key is no part of it."""

from binascii import hexlify

from .. import VERSION
from ..journal import record
from ..vital.link import frame

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..program import Program
    from ..vital.section.watch import SectionWatch
    from ..vital.settings import Settings


def of_instrument(program: "Program") -> dict[str, object]:
    """All from one scan."""
    instrument = program.instrument
    block = instrument.block
    contacts = instrument.contacts
    link = instrument.link
    facts: dict[str, object] = {
        "start": program.journal.tally.starts,
        "uptime_ms": program.journal.uptime(),
        "time_ms": program.clock.time_ms(),
        "next_number": program.journal.next_number,
        "phase": block.phase,
        "locked": block.locked,
        "lock_reason": program.recorder.lock_reason,
        "lamps": instrument.lamps.shown,
        "alarm": program.annunciator.alarm,
        "bell": program.annunciator.bell.busy,
        "no_permit": program.recorder.why_no_permit(),
        "relay_fault": block.relay_fault,
        "far": [block.far_key_in, block.far_service_on, block.far_relay_fault],
        "closed": contacts.closed,
        "unsettled": contacts.unsettled,
        "stuck": program.annunciator.stuck_buttons,
        "moves": list(program.recorder.contact_moves),
        "link_up": link.up,
        "round_trip_ms": link.round_trip_ms,
        "channels": [
            [channel.up, channel.far_end_hears, channel.trouble, list(channel.counts)]
            for channel in link.channels
        ],
    }
    if program.asides:
        facts["twin"] = program.asides.for_status()
    if instrument.section:
        facts["section"] = _of_section(instrument.settings, instrument.section)
    return facts


def _of_section(settings: "Settings", section: "SectionWatch") -> list[object]:
    end, automatic = section.block, section.automatic
    due = automatic.wanted() if automatic else 0
    against = automatic.against(due) if automatic and due else 0
    far = [end.far_section_clear, end.far_bypass_on, end.far_fitted]
    return [settings.section, settings.section_fitted, far, end.entered, due, against]


def of_lines(program: "Program") -> dict[str, object]:
    if program.recorder.pulses:
        return program.recorder.pulses.status(program.instrument.settings)
    return {
        "link_lost_at": program.recorder.link_lost_at,
        "lines": [
            [channel.damaged, channel.late_ms, hexlify(channel.noise).decode()]
            for channel in program.instrument.link.channels
        ],
    }


def of_journal(program: "Program") -> dict[str, object]:
    journal = program.journal
    return {
        "start_cause": program.start_cause,
        "short_runs": journal.tally.short_runs,
        "fatal": journal.tally.fatal,
        # A count that a power cut could take back is not shown, unless it cannot be stored at all.
        "accidents": journal.accidents if journal.trouble else journal.stored_accidents,
        "stored": journal.segments.count(),
        "waiting": journal.waiting(),
        "dropped": journal.dropped,
        "flash": journal.health(),
        "muted": journal.chatter.muted(),
        "clock": program.clock.source,
        "clock_failed": program.clock.chip_failed,
    }


def of_installation(program: "Program") -> dict[str, object]:
    settings = program.instrument.settings
    return {
        "station": settings.station,
        "neighbour": settings.neighbour,
        "priority": settings.priority,
        "rules": settings.rules,
        "baud": settings.baud,
        "timeout_ms": settings.timeout_ms,
        "heartbeat_ms": settings.heartbeat_ms,
        "fitted": [settings.key_fitted, settings.case_fitted, settings.clock_fitted],
        "versions": [VERSION, program.board.runtime(), frame.PROTOCOL, record.FORMAT],
        "scan_us": [
            sorted(program.scan_samples)[len(program.scan_samples) // 2],
            program.board.longest_scan_us,
        ],
    }


def of_garbage(program: "Program") -> dict[str, object]:
    """Nothing, but the heap is then measured without its garbage."""
    program.board.collect_garbage()
    return {}


def of_heap(program: "Program") -> dict[str, object]:
    return {"heap": program.board.free_heap()}


# Each is made in a scan of its own and sent as a line of its own, to keep the scans short.
PARTS = (of_installation, of_garbage, of_heap, of_journal, of_lines, of_instrument)
