"""An instrument's state at one moment, made from what `block64d.console.status` sends."""

from dataclasses import dataclass
from typing import Any

from block64d.vital import events, pins
from block64d.vital.link import channel
from block64d.vital.settings import FRAME_BYTES
from block64d_tools.boards.usb import twin_status
from block64d_tools.boards.usb.pulse_status import PulseStatus, parse_pulses
from block64d_tools.boards.usb.twin_status import Processor, Twins

COLOURS = ("yellow", "green", "red")
# By the firmware's numbers.
PHASES = (
    "idle",
    "sender_yellow",
    "sender_green",
    "sender_red",
    "receiver_yellow",
    "receiver_green",
    "receiver_red",
    "receiver_arrived",
)
ALARMS = ("dark", "flashing", "steady")


@dataclass(frozen=True)
class ChannelStatus:
    up: bool  # fresh frames arrive
    far_end_hears: bool
    trouble: int  # what was wrong last: an index into channel.COUNTERS, or channel.SILENT
    counts: dict[str, int]  # since the start, by channel.COUNTERS
    # Older firmware gives none of these.
    damaged: int | None = None  # frames that came while it was down
    late_ms: int = 0  # the age of the last stale frame
    noise: bytes = b""  # the last bytes that came with any noise

    @property
    def works(self) -> bool:
        return self.up and self.far_end_hears

    @property
    def why_down(self) -> int:
        return channel.UNHEARD if self.up else self.trouble

    @property
    def quality_percent(self) -> float | None:
        """The share of good frames since the start. Stray bytes and echoes are no frames."""
        counts = self.counts
        frames = sum(counts.values()) - counts["noise"] - counts["looped"] + (self.damaged or 0)
        frames -= min(counts["stale"], counts["lost"])  # one that is late counts as both
        return round(100 * counts["good"] / max(frames, 1), 1) if any(counts.values()) else None


@dataclass(frozen=True)
class SectionStatus:
    setting: str = "none"
    fitted: bool = False  # this station has the contact
    # As last heard. A station with no contact says clear.
    far_clear: bool = True
    far_bypass_on: bool = False
    far_fitted: bool = False
    entered: bool = False  # occupied since this block was given
    due: int = 0  # the automatic operation that is called for,
    against_due: int = 0  # and the reason why it waits

    @property
    def is_checked(self) -> bool:
        return self.setting != "none"


@dataclass(frozen=True)
class Status:
    """Numbers and masks are the firmware's: see block64d.vital.events, .block.states and .pins.

    With two processors, the panel, the permit, the lock and the faults are those of both together.
    """

    station: str
    neighbour: str
    priority: bool
    rules: str
    baud: int
    timeout_ms: int
    heartbeat_ms: int
    key_fitted: bool
    case_fitted: bool
    clock_fitted: bool
    firmware: str
    runtime: str
    link_protocol: int
    journal_format: int

    start: int
    start_cause: int
    uptime_ms: int
    short_runs: int  # in a row, this one included; none once it has lasted
    last_fatal: str  # empty if there has never been one
    scan_us: int  # zero where it is not measured, like the next two
    longest_scan_us: int
    free_heap: int
    time_ms: int  # Unix time, or zero
    clock_source: int
    clock_failed: bool

    phase: int
    locked: bool
    lock_reason: int  # none if it has been locked since the start
    lamps: int | None  # not known to processor 2 while processor 1 is silent
    alarm: int
    bell: bool
    against_permit: int
    relay_fault: bool
    far_key_in: bool
    far_service_on: bool
    far_relay_fault: bool
    closed: int
    unsettled: int
    stuck_buttons: int
    contact_moves: tuple[int, ...]  # since the start
    section: SectionStatus

    link_up: bool
    round_trip_ms: int
    link_lost_at: tuple[int, ...]  # the uptimes of the last few losses; none from older firmware
    channels: tuple[ChannelStatus, ...]
    pulses: PulseStatus | None  # on a pulse line, which has no channels

    accidents: int
    next_number: int
    stored: int
    waiting: int
    dropped: int
    flash_trouble: int
    muted: tuple[tuple[int, int], ...]  # the kind and subject of what is only being counted

    twins: Twins | None = None

    @property
    def processor(self) -> int:
        """Which of two was asked, or zero."""
        return self.twins.own.number if self.twins else 0

    @property
    def link_serves(self) -> bool:
        """It is up for every processor that is heard."""
        return all(each.link_up for each in self.twins.heard) if self.twins else self.link_up

    @property
    def permit(self) -> bool:
        return self.against_permit == events.NO_REASON

    @property
    def bypassed(self) -> bool:
        return bool(self.closed & pins.BYPASS_ON) and self.section.far_bypass_on

    def section_readings(self) -> tuple[bool | None, bool | None]:
        """Whether the own and the far contact show clear. None if not fitted, or not known."""
        section = self.section
        own = bool(self.closed & pins.SECTION_CLEAR) if section.fitted else None
        return own, section.far_clear if section.far_fitted and self.link_up else None

    def lamp(self, name: str) -> str:
        """The colour of "depart" or "receive"."""
        if self.lamps is None:
            return "unknown"
        lit = (c for c in COLOURS if self.lamps >> pins.OUTPUTS.index(f"{name}_{c}") & 1)
        return next(lit, "dark")

    def contacts(self, as_read_by: Processor | None = None) -> dict[str, bool]:
        """Whether each contact that is fitted is closed."""
        closed = (as_read_by or self).closed
        fitted = {"key": self.key_fitted, "case": self.case_fitted}
        fitted |= {"section": self.section.fitted, "bypass": self.section.is_checked}
        fitted |= dict.fromkeys(("hear_plus", "hear_minus"), self.pulses is not None)
        return {
            name: bool(closed >> index & 1)
            for index, name in enumerate(pins.INPUTS)
            if fitted.get(name, True)
        }


_AS_SENT = (
    "station neighbour priority rules baud timeout_ms start start_cause uptime_ms short_runs "
    "time_ms clock_failed phase locked lock_reason lamps alarm bell relay_fault closed unsettled "
    "link_up round_trip_ms accidents next_number stored waiting dropped"
)


def parse(sent: dict[str, Any]) -> Status:
    """Raises KeyError, IndexError, TypeError or ValueError. What newer firmware adds is ignored."""
    twins, sent = twin_status.parse(sent) if "twin" in sent else (None, sent)
    error, file, function, line = [*sent["fatal"], 0][:4]  # the first release sent no line
    if line:
        file = f"{file}:{line}"
    return Status(
        **{name: sent[name] for name in _AS_SENT.split()},
        key_fitted=sent["fitted"][0],
        case_fitted=sent["fitted"][1],
        clock_fitted=sent["fitted"][2],
        firmware=sent["versions"][0],
        runtime=sent["versions"][1],
        link_protocol=sent["versions"][2],
        journal_format=sent["versions"][3],
        last_fatal=f"{error} ({file}: {function})" if file else error,
        scan_us=sent["scan_us"][0],
        longest_scan_us=sent["scan_us"][1],
        free_heap=sent["heap"],
        clock_source=sent["clock"],
        against_permit=sent["no_permit"],
        far_key_in=sent["far"][0],
        far_service_on=sent["far"][1],
        far_relay_fault=sent["far"][2],
        stuck_buttons=sent["stuck"],
        contact_moves=(*sent["moves"], *[0] * (len(pins.INPUTS) - len(sent["moves"]))),
        section=_section(sent["section"]) if "section" in sent else SectionStatus(),
        heartbeat_ms=sent.get("heartbeat_ms", max(200, 2 * FRAME_BYTES * 10_000 // sent["baud"])),
        link_lost_at=tuple(sent.get("link_lost_at", ())),
        channels=tuple(_channel(sent, index) for index in range(len(sent["channels"]))),
        pulses=parse_pulses(sent),
        flash_trouble=sent["flash"],
        muted=tuple((kind, subject) for kind, subject in sent["muted"]),
        twins=twins,
    )


def _section(sent: list[Any]) -> SectionStatus:
    setting, fitted, far, entered, due, against = sent[:6]
    return SectionStatus(setting, fitted, far[0], far[1], far[2], entered, due, against)


def _channel(sent: dict[str, Any], index: int) -> ChannelStatus:
    up, hears, trouble, counts = sent["channels"][index][:4]
    damaged, late_ms, noise = sent["lines"][index][:3] if "lines" in sent else (None, 0, "")
    named = dict.fromkeys(channel.COUNTERS, 0) | dict(zip(channel.COUNTERS, counts, strict=False))
    return ChannelStatus(up, hears, trouble, named, damaged, late_ms, bytes.fromhex(noise))
