"""Tells a learner what to do next. It only advises: the instruments judge whatever is done."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from block64d.vital.block import states
from block64d_tools.boards.usb.status import Status
from block64d_tools.formats.ends import OTHER, STATIONS, BoardName, Station, station_of
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.controls import MILD_DELAY_MS, MILD_NOISE, wiring_of
from block64d_tools.pages.panel.interlocking import OPPOSING_ROUTE
from block64d_tools.pages.panel.timeline import Timeline
from block64d_tools.pages.panel.train import Train
from block64d_tools.pages.panel.world import World

# By the control that is advised, or by what is awaited.
PHRASES: dict[str, Phrase] = {
    "power on": Phrase("{station} has no power. Switch it on."),
    "starting": Phrase("The instrument at {station} is starting."),
    "link sound": Phrase(
        "The link is down, so no button works and no permit is given. Set the line to Normal."
    ),
    "link delay 0s": Phrase("The link is down: frames come too late. Take the delay away."),
    "link noise 0%": Phrase("The link is down: too many frames are damaged. Take the noise away."),
    "linking": Phrase("The instruments are finding each other."),
    "relay free": Phrase("The permit relay at {station} is stuck. Free it."),
    "track clear": Phrase("The track circuit at {station} has failed. Put it right."),
    "input sound": Phrase("An input at {station} is stuck. Mend it."),
    "counter sound": Phrase(
        "The axle counter has failed. Put it right, or unseal and turn on both bypass switches."
    ),
    "bypass off": Phrase("The axle counter works. Turn the bypass switch at {station} off."),
    "bypass unsealed": Phrase("Break the seal of the bypass switch at {station}."),
    "bypass on": Phrase("One bypass switch alone holds the section. Turn on the one at {station}."),
    "key in": Phrase("Put the key token at {station} back."),
    "service on": Phrase("Turn the service switch at {station} on."),
    "case shut": Phrase("The case at {station} is open. Shut it."),
    "seal broken": Phrase(
        "Only an accident restore frees the section now. See that it is empty, then break the "
        "seal at {station}."
    ),
    "press accident": Phrase(
        "See that the section is empty, then press the accident button at {station}."
    ),
    "agree": Phrase(
        "An accident restore takes both officers. Pull the block button at {station} to agree."
    ),
    "train here": Phrase("Put the train at {station}."),
    "request": Phrase(
        "The section is free. Press the block button at {station} to offer the train."
    ),
    "accept": Phrase(
        "Once its yellow has been lit for 1 s, press the block button at {station} "
        "to accept the train."
    ),
    "automatic": Phrase(
        "The section is free. Set the departure route at {station}: the instruments do the rest."
    ),
    "by itself": Phrase("The instrument at {station} goes on by itself."),
    "exit set": Phrase(
        "The block is given. Set the departure route at {station}, and the exit signal will clear."
    ),
    "home set": Phrase(
        "The train is on its way. Set the reception route at {station} to clear its home signal."
    ),
    "exit released": Phrase("Release the departure route at {station}."),
    "home released": Phrase("Release the reception route at {station}."),
    "leaving": Phrase("The train is about to leave {station}."),
    "running": Phrase("The train is running into {station}."),
    "releasing": Phrase("Wait for the route at {station} to release."),
    "restore": Phrase("The whole train is in. Pull the block button at {station} to restore."),
}
_CONTROL_OF = {
    "request": "press block",
    "accept": "press block",
    "agree": "press restore",
    "automatic": "exit set",
    "restore": "press restore",
}


class Hint(NamedTuple):
    topic: str  # a key of PHRASES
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
    if not all(status.link_up for status in statuses.values()):
        return _mend_link(world)
    if fault := next(_faults(world), None):
        return fault
    train = world.interlocking.train
    if train and train.has_left:
        return _set_route(world, train.destination, "home") or Hint("running", train.destination)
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
    elif len(bypassing) == 1:
        other = OTHER[bypassing[0]]
        yield Hint("bypass on" if other in world.unsealed_bypasses else "bypass unsealed", other)


def _bypassing(world: World) -> list[Station]:
    ends = world.railway.ends
    return [station for station in STATIONS if ends[station].positions.get("bypass") == "on"]


def _work_block(world: World, statuses: Mapping[BoardName, Status], train: Train | None) -> Hint:
    """With nothing faulty, and no train on the line."""
    showing = {status.phase: station_of(board) for board, status in statuses.items()}
    is_automatic = world.scenario.section == "automatic" and not _bypassing(world)
    if any(status.locked for status in statuses.values()):
        return _accident_restore(world)
    if receiver := showing.get(states.RECEIVER_ARRIVED):
        return _release_route(world, receiver, "home") or Hint("restore", receiver)
    if states.RECEIVER_RED in showing and states.SENDER_RED in showing:
        return _accident_restore(world)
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


def _accident_restore(world: World) -> Hint:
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
