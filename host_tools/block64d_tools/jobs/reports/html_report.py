"""One self-contained page from the journals of one station, or of both."""

from collections import Counter
from collections.abc import Sequence
from datetime import tzinfo

from block64d import VERSION
from block64d.vital import events, pins
from block64d_tools.formats import templating, zones
from block64d_tools.formats.journal import dating, phrases, wording
from block64d_tools.formats.journal.records import Record
from block64d_tools.jobs.reports import equipment_register, lanes, occupation, timeline, trains
from block64d_tools.jobs.reports.section_register import find_bypasses, find_occupations
from block64d_tools.jobs.reports.time_labels import TimeLabels
from block64d_tools.language import Phrase, tr

# Listed by themselves, for whoever wants to know what happened last night.
_TROUBLES = frozenset(
    {
        events.LEFT_WITHOUT_BLOCK,
        events.RELAY_FAILED,
        events.LOCKED,
        events.LINE_WARNING,
        events.BUTTON_STUCK,
        events.LINK_DOWN,
        events.LINK_UP,
        events.CHANNEL_DOWN,
        events.STARTED,
        events.FATAL_ERROR,
        events.INSTALLED,
        events.MAINTENANCE,
        events.CLOCK_FAILED,
        events.CHATTER_BEGAN,
        events.JOURNAL_FAILED,
        events.ABANDONED,
        events.TWIN_DIFFERS,
        events.TWIN_AGREES,
        events.TWIN_LOCKED,
        events.TWIN_PRESSED_ALONE,
        events.TWIN_RELAY_FAILED,
        events.AUTOMATIC_DELAYED,
    }
)
_ENDINGS = {
    trains.RESTORED: Phrase("restored"),
    trains.CANCELLED: Phrase("cancelled"),
    trains.ACCIDENT_RESTORE: Phrase("accident restore"),
    "": Phrase("no end on record"),
}


class _Listing:
    """The records of one lane."""

    def __init__(self, journals: list[dating.StationJournal], zone: tzinfo) -> None:
        self.processor = max(journal.processor for journal in journals)
        self.timeline = timeline.merge(journals)
        self.labels = TimeLabels(zone, self.timeline.stations)
        self.clock_note = _clock_note(self.timeline)
        self.trains = trains.find_trains(self.timeline)
        self.troubles = [
            m for m in self.timeline.moments if m.gap or m.clock_step or _is_trouble(m.record)
        ]

    @property
    def departures(self) -> list[str]:
        """The station that each train left from."""
        return [self.timeline.stations[t.sender] for t in self.trains if "departed" in t.steps]

    @property
    def inputs_differed(self) -> bool:
        return any(
            m.record.kind == events.TWIN_DIFFERS and m.record.subject < len(pins.INPUTS)
            for m in self.troubles
        )


def _is_trouble(record: Record) -> bool:
    is_lone_press = (record.kind, record.reason) == (events.PRESS_IGNORED, events.TWIN_SAW_NO_PRESS)
    return is_lone_press or record.kind in _TROUBLES


def render(journals: Sequence[dating.StationJournal], zone: tzinfo) -> str:
    """Raises UserError unless they belong together. The figures are those of the first lane."""
    listings = [_Listing(lane, zone) for lane in lanes.by_lane(journals)]
    merged, labels = listings[0].timeline, listings[0].labels
    found = listings[0].trains
    lanes_agree = listings[0].departures == listings[-1].departures
    restores = equipment_register.find_accident_restores(merged)
    open_cases = equipment_register.find_open_cases(merged)
    pages = templating.environment(__package__)
    return pages.get_template("report.html").render(
        version=VERSION,
        zone=zones.label(zone),
        timeline=merged,
        stations=merged.stations,
        labels=labels,
        trains=found,
        train_listings=listings[:1] if lanes_agree else listings,
        is_in_doubt=not lanes_agree or any(each.inputs_differed for each in listings),
        endings=_ENDINGS,
        time_sources=phrases.TIME_SOURCES,
        restores=restores,
        outcome=_outcome,
        bypasses=find_bypasses(merged),
        occupations=find_occupations(merged),
        open_cases=open_cases,
        figures=_figures(merged, found, len(restores), len(open_cases)),
        listings=listings,
        is_trouble=_is_trouble,
        short_name=occupation.short_name,
        strips=occupation.lay_out(merged, found, restores, labels),
    )


def _figures(
    merged: timeline.Timeline, found: list[trains.Train], restores: int, open_cases: int
) -> list[tuple[int, str, str, bool]]:
    """A count, its name, the section that lists it, and whether any is a trouble."""
    departed = sum("departed" in train.steps for train in found)
    unblocked = sum(train.without_block for train in found)
    # Both stations record the same loss.
    losses = Counter(m.side for m in merged.moments if m.record.kind == events.LINK_DOWN)
    gaps = sum(moment.gap is not None for moment in merged.moments)
    return [
        (departed, tr("departures"), "trains", False),
        (unblocked, tr("left without block"), "trains", True),
        (restores, tr("accident presses"), "register", True),
        (open_cases, tr("open cases"), "register", True),
        (max(losses.values(), default=0), tr("link losses"), "troubles", True),
        (gaps, tr("gaps"), "troubles", True),
    ]


def _outcome(restore: equipment_register.AccidentRestore) -> str:
    if restore.outcome is None:
        return tr("not on record: it may have taken effect")
    record = restore.outcome.record
    if record.kind in equipment_register.DONE:
        return tr("carried out")
    if record.kind in (events.CALL_MADE, events.CALL_HEARD):
        return tr("waiting for the second officer")
    reason = wording.describe_reason(record.reason)
    return tr("not carried out: {reason}", reason=reason)


def _clock_note(merged: timeline.Timeline) -> str:
    if merged.sides == 1:
        return ""
    if not merged.matches:
        return tr(
            "The journals have no operation in common, so each keeps its own times, and the order "
            "between the two stations may be wrong."
        )
    kept, other = merged.stations[merged.reference], merged.stations[1 - merged.reference]
    note = tr(
        "Operations found in both journals: {matches}. They align {other} with {kept}.",
        matches=merged.matches,
        other=other,
        kept=kept,
    )
    if merged.clock_difference_ms is None:
        return note
    seconds = f"{abs(merged.clock_difference_ms) / 1000:.1f}"
    way = tr("ahead") if merged.clock_difference_ms >= 0 else tr("behind")
    return note + tr(
        " The clock of {other} was {seconds} s {way}.", other=other, seconds=seconds, way=way
    )
