"""Tells a learner what to do next. It only advises: the instruments judge whatever is done."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from block64d.vital import events
from block64d.vital.block import states
from block64d.vital.timing import CALL_MS
from block64d_tools.boards.usb.status import Status
from block64d_tools.formats.ends import OTHER, STATIONS, BoardName, Station, station_of
from block64d_tools.pages.panel.controls import MILD_DELAY_MS, MILD_NOISE, wiring_of
from block64d_tools.pages.panel.interlocking import OPPOSING_ROUTE
from block64d_tools.pages.panel.timeline import Timeline
from block64d_tools.pages.panel.train import Train
from block64d_tools.pages.panel.world import World

_CONTROL_OF = {
    "request": "press block",
    "accept": "press block",
    "agree": "press restore",
    "automatic": "exit set",
    "restore": "press restore",
    "both accidents": "press accident",
    "pair sound": "link sound",
}
# By the depart and receive lamps.
_PHASES = {
    ("dark", "dark"): states.IDLE,
    ("yellow", "dark"): states.SENDER_YELLOW,
    ("green", "dark"): states.SENDER_GREEN,
    ("red", "dark"): states.SENDER_RED,
    ("dark", "yellow"): states.RECEIVER_YELLOW,
    ("dark", "green"): states.RECEIVER_GREEN,
    ("dark", "red"): states.RECEIVER_RED,
    ("red", "red"): states.RECEIVER_ARRIVED,
}
# With no train on the line, only an accident restore leads out of any other pair.
_WORKABLE = (
    {states.IDLE},
    {states.SENDER_YELLOW, states.RECEIVER_YELLOW},
    {states.SENDER_GREEN, states.RECEIVER_GREEN},
    {states.SENDER_RED, states.RECEIVER_ARRIVED},
)
_UNSEEN_ARRIVAL = {states.SENDER_RED, states.RECEIVER_RED}
# Longer than the gap between a request and its receipt.
_LINE_SETTLES_MS = 500


class Hint(NamedTuple):
    topic: str  # a key of hint_phrases.PHRASES
    who: BoardName | None = None
    input_name: str = ""

    @property
    def control(self) -> str:
        """Not the name of any control where the advice is to wait."""
        name = _CONTROL_OF.get(self.topic, self.topic.replace("input", self.input_name))
        return f"{self.who} {name}" if self.who else name


def next_step(world: World, timeline: Timeline) -> Hint:
    for station, end in world.railway.ends.items():
        if off := [lane.board for lane in end.lanes if not lane.powered]:
            return Hint("power on", station if len(off) == len(end.lanes) else off[0])
    statuses: dict[BoardName, Status] = {}
    for board, follower in timeline.followers.items():
        if follower.status is None:
            return Hint("starting", board)
        statuses[board] = follower.status
    if world.pulse_watch:
        if wiring_of(world.railway.line) != "sound":
            return Hint("pair sound")
    elif not all(status.link_up for status in statuses.values()):
        return _mend_link(world)
    if fault := next(_faults(world), None):
        return fault
    train = world.interlocking.train
    if train and train.has_left:
        return _set_route(world, train.destination, "home") or Hint("running", train.destination)
    if world.pulse_watch and world.pulse_watch.quiet_ms < _LINE_SETTLES_MS:
        return Hint("pulse")
    for board, follower in timeline.followers.items():
        if follower.is_called:
            return Hint("agree", station_of(board))
    return _work_block(world, statuses, train)


def _mend_link(world: World) -> Hint:
    line = world.railway.line
    if wiring_of(line) != "sound":
        return Hint("link sound")
    if line.noise > MILD_NOISE:
        return Hint("link noise 0%")
    return Hint("link delay 0s" if line.delay_ms > MILD_DELAY_MS else "linking")


def _faults(world: World) -> Iterator[Hint]:
    normal = {"key": "in", "service": "on", "case": "shut"}
    for station, end in world.railway.ends.items():
        if station in world.interlocking.failed_tracks:
            yield Hint("track clear", station)
        for lane in end.lanes:
            if lane.relay.stuck:
                yield Hint("relay free", lane.board)
            for name in sorted(lane.frozen):
                yield Hint("input sound", lane.board, name)
        for subject, position in normal.items():
            if end.positions[subject] != position:
                yield Hint(f"{subject} {position}", station)
    yield from _counter_faults(world)


def _counter_faults(world: World) -> Iterator[Hint]:
    bypassing = _bypassing(world)
    if not world.interlocking.counter_has_failed:
        yield from (Hint("bypass off", station) for station in bypassing)
    elif not bypassing:
        yield Hint("counter sound")
    elif f"{(other := OTHER[bypassing[0]])}-bypass" in world.parts and other not in bypassing:
        yield Hint("bypass on" if other in world.unsealed_bypasses else "bypass unsealed", other)


def _bypassing(world: World) -> list[Station]:
    ends = world.railway.ends
    return [station for station in STATIONS if ends[station].positions.get("bypass") == "on"]


def _work_block(world: World, statuses: Mapping[BoardName, Status], train: Train | None) -> Hint:
    """With nothing faulty, and no train on the line."""
    lamps = {station: world.railway.read(station) for station in STATIONS}
    showing = {
        _PHASES.get((each["depart"], each["receive"])): station for station, each in lamps.items()
    }
    is_automatic = world.scenario.section == "automatic" and not _bypassing(world)
    # On a serial link the ends differ only while a frame is on its way, or else they lock.
    is_stuck = (
        set(showing) not in _WORKABLE if world.pulse_watch else set(showing) == _UNSEEN_ARRIVAL
    )
    if is_stuck or any(status.locked for status in statuses.values()):
        return _accident_restore(world, statuses)
    if receiver := showing.get(states.RECEIVER_ARRIVED):
        return _release_route(world, receiver, "home") or Hint("restore", receiver)
    if receiver := showing.get(states.RECEIVER_YELLOW):
        if is_automatic:
            return _release_route(world, receiver, "exit") or Hint("by itself", receiver)
        return Hint("accept", receiver)
    if sender := showing.get(states.SENDER_GREEN):
        if train is None or train.origin != sender:
            return Hint("train here", sender)
        return _set_route(world, sender, "exit") or Hint("leaving", sender)
    if train is None:
        return Hint("train here", "A")
    if not is_automatic:
        return Hint("request", train.origin)
    # A setting of the route asks only once.
    routes = (_release_route(world, train.origin, route) for route in OPPOSING_ROUTE)
    return next(filter(None, routes), Hint("automatic", train.origin))


def _accident_restore(world: World, statuses: Mapping[BoardName, Status]) -> Hint:
    if watch := world.pulse_watch:
        if sealed := [each for each in STATIONS if each not in world.broken_seals]:
            return Hint("seal broken", sealed[0])
        if watch.last == ("A", "accident"):
            return Hint("both accidents", "B")
        # One processor may remember a far pulse that its twin has used or missed.
        differ = any(status.lock_reason == events.TWINS_DIFFER for status in statuses.values())
        return (
            Hint("lapsing") if differ and watch.quiet_ms < CALL_MS else Hint("both accidents", "A")
        )
    station = next((each for each in STATIONS if each in world.broken_seals), None)
    return Hint("press accident", station) if station else Hint("seal broken", "A")


def _set_route(world: World, station: Station, route: str) -> Hint | None:
    """None once it is set."""
    if world.interlocking.is_set(station, route):
        return None
    return _release_route(world, station, OPPOSING_ROUTE[route]) or Hint(f"{route} set", station)


def _release_route(world: World, station: Station, route: str) -> Hint | None:
    """None once it is released."""
    if not world.interlocking.is_set(station, route):
        return None
    releases_itself = world.interlocking.is_used(station, route)
    return Hint("releasing" if releases_itself else f"{route} released", station)
