"""Reads the trains out of a timeline."""

from dataclasses import dataclass, field

from block64d.vital import events
from block64d.vital.block import states
from block64d_tools.jobs.reports.runs import NO_STAMP
from block64d_tools.jobs.reports.timeline import Moment, Timeline

# How a block ended.
RESTORED = "restored"
CANCELLED = "cancelled"
ACCIDENT_RESTORE = "accident"
_ENDINGS = {
    states.RESTORE: RESTORED,
    states.CANCEL: CANCELLED,
    states.ACCIDENT: ACCIDENT_RESTORE,
    states.SECOND_ACCIDENT: ACCIDENT_RESTORE,
}
_DONE = (events.CONFIRMED, events.CARRIED_OUT)


@dataclass
class Train:
    """One block, from its request to its end. A step that no journal holds is missing."""

    sender: int
    # "requested", "accepted", "departed", "arrived" and "ended".
    steps: dict[str, Moment] = field(default_factory=dict)
    ending: str = ""
    without_block: bool = False
    automatic: set[str] = field(default_factory=set)  # the steps that an instrument gave by itself

    @property
    def first(self) -> Moment:
        return next(iter(self.steps.values()))


def find_trains(timeline: Timeline) -> list[Train]:
    trains: list[Train] = []
    by_request: dict[tuple[int, int], Train] = {}
    current: dict[int, Train] = {}  # by side
    for moment in timeline.moments:
        side, record = moment.side, moment.record
        own = record.kind in (events.CONFIRMED, events.DEPARTED)
        if record.kind == events.LEFT_WITHOUT_BLOCK:
            trains.append(Train(side, {"departed": moment}, without_block=True))
        step = _step_of(moment)
        if not step:
            continue
        if step == "requested":
            key = (side if own else 1 - side, record.value)
            if key not in by_request or (
                record.value == NO_STAMP and not _awaits_other_end(by_request[key], side)
            ):
                by_request[key] = Train(key[0])
                trains.append(by_request[key])
            current[side] = by_request[key]
        train = current.get(side)
        if step != "ended" and (not train or train.ending):
            # Its request is older than this journal, or fell into a gap.
            sender = side if own != (step == "accepted") else 1 - side
            train = current.get(1 - side)
            if not train or train.ending or train.sender != sender:
                train = Train(sender)
                trains.append(train)
            current[side] = train
        if train and (record.kind, record.reason) == (events.CONFIRMED, events.BY_ITSELF):
            train.automatic.add(step)
        if train and not train.ending:
            train.steps.setdefault(step, moment)
            if step == "ended":
                train.ending = _ENDINGS[record.subject]
    return trains


def _awaits_other_end(train: Train, side: int) -> bool:
    """With no stamp, a request is the one that the other station has just recorded."""
    return list(train.steps) == ["requested"] and train.first.side != side


def _step_of(moment: Moment) -> str:
    kind, subject = moment.record.kind, moment.record.subject
    if kind in _DONE:
        if subject in _ENDINGS:
            return "ended"
        return "requested" if subject == states.REQUEST else "accepted"
    if kind in (events.DEPARTED, events.DEPARTURE_HEARD):
        return "departed"
    return "arrived" if kind == events.ARRIVED else ""
