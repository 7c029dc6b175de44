"""The page's buttons and switches. Most are named as a scenario spells their action."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from block64d_tools.boards.pair import Line
from block64d_tools.formats.ends import STATIONS, TWINS, BoardName, Station
from block64d_tools.formats.scenario.steps import (
    BUTTONS,
    INPUT_FAULTS,
    OPERATIONS,
    Action,
    LinkChange,
    Operation,
    StrayPulse,
)
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.interlocking import OPPOSING_ROUTE, RefusedError
from block64d_tools.pages.panel.states import LANE_INPUTS
from block64d_tools.pages.panel.world import World

# Each with the kind of line that it is for.
WIRINGS = {"sound": "", "cut": "", "swap": "pulses", "hum": "pulses"}
WIRINGS |= dict.fromkeys(("cut A>B", "cut B>A", "loop"), "serial")
# One of each that the link works through, and one that it does not.
MILD_DELAY_MS = 200
MILD_NOISE = 0.005
DELAYS = tuple(LinkChange("delay", delay_ms) for delay_ms in (0, MILD_DELAY_MS, 2000))
NOISES = tuple(LinkChange("noise", share) for share in (0, MILD_NOISE, 0.2))

_SWITCHES = ("key", "service", "case")


class Control(NamedTuple):
    work: Callable[[World], None]
    needs: str = ""  # words of `set_up.parts_of`


def work(world: World, name: str) -> None:
    """`name` is a key of CONTROLS. Raises RefusedError."""
    if not is_fitted(world, name):
        raise RefusedError(Phrase("This set-up has no such control."))
    if world.is_playing and world.lesson:
        raise RefusedError(Phrase("A lesson is playing: leave it to work the panels yourself."))
    if world.is_playing:
        raise RefusedError(
            Phrase("A scenario is playing: stop it to work the panels yourself."),
        )
    world.take_over()
    CONTROLS[name].work(world)


def is_fitted(world: World, name: str) -> bool:
    return name in CONTROLS and set(CONTROLS[name].needs.split()) <= set(world.parts)


def in_effect(world: World) -> Iterator[str]:
    """The names of the controls whose position is the present one."""
    line = world.railway.line
    yield f"link {wiring_of(line)}"
    yield str(LinkChange("delay", line.delay_ms))
    yield str(LinkChange("noise", line.noise))
    yield "counter failed" if world.interlocking.counter_has_failed else "counter sound"
    for station, end in world.railway.ends.items():
        for subject in (*_SWITCHES, "bypass", *OPPOSING_ROUTE):
            if subject in end.positions:
                yield f"{station} {subject} {end.positions[subject]}"
        if len(end.lanes) > 1 and not any(lane.powered for lane in end.lanes):
            yield f"{station} power off"
        for lane in end.lanes:
            yield f"{lane.board} power {'on' if lane.powered else 'off'}"
            yield f"{lane.board} relay {'stuck' if lane.relay.stuck else 'free'}"
            yield from (f"{lane.board} {name} frozen" for name in sorted(lane.frozen))
        for button in sorted(end.buttons_closed):
            yield f"{station} press {button}"
        if station in world.broken_seals:
            yield f"{station} seal broken"
        if station in world.unsealed_bypasses:
            yield f"{station} bypass unsealed"
        if station in world.interlocking.failed_tracks:
            yield f"{station} track occupied"


def wiring_of(line: Line) -> str:
    if line.looped:
        return "loop"
    if line.swapped or line.hum_hz:
        return "swap" if line.swapped else "hum"
    if line.cut_a_to_b:
        return "cut" if line.cut_b_to_a else "cut A>B"
    return "cut B>A" if line.cut_b_to_a else "sound"


def _rewire(wiring: str, world: World) -> None:
    line = world.railway.line
    if wiring == wiring_of(line):
        return
    if wiring_of(line) != "sound":
        # A scenario can only mend everything at once.
        world.act(LinkChange("mend"))
        for change in (LinkChange("delay", line.delay_ms), LinkChange("noise", line.noise)):
            if change.amount:
                world.act(change)
    if wiring != "sound":
        world.act(LinkChange(wiring))


def _press(station: Station, button: str, world: World) -> None:
    if button == "accident" and station not in world.broken_seals:
        raise RefusedError(Phrase("The accident button is sealed: break the seal first."))
    world.act(Operation((station,), "press", button))


def _turn_bypass(station: Station, position: str, world: World) -> None:
    if station not in world.unsealed_bypasses:
        raise RefusedError(Phrase("The bypass switch is sealed: break the seal first."))
    world.act(Operation((station,), "bypass", position))


def _seal_bypass(station: Station, world: World) -> None:
    if world.railway.ends[station].positions["bypass"] == "on":
        raise RefusedError(Phrase("The bypass switch can be sealed only while it is off."))
    world.unsealed_bypasses.discard(station)


def _plain(actions: Iterable[Action], needs: str = "") -> dict[str, Control]:
    return {str(each): Control(partial(World.act, action=each), needs) for each in actions}


def _switch(who: BoardName, subject: str, needs: str = "") -> dict[str, Control]:
    return _plain((Operation((who,), subject, choice) for choice in OPERATIONS[subject]), needs)


def _input(who: BoardName, name: str, needs: str) -> dict[str, Control]:
    return _plain((Operation((who,), name, choice) for choice in INPUT_FAULTS), needs)


def _station_controls(station: Station) -> dict[str, Control]:
    works: dict[str, Callable[[World], None]] = {
        "seal broken": lambda world: world.broken_seals.add(station),
        "seal whole": lambda world: world.broken_seals.discard(station),
        "exit set": lambda world: world.interlocking.set_route(station, "exit"),
        "exit released": lambda world: world.interlocking.release_route(station, "exit"),
        "home set": lambda world: world.interlocking.set_route(station, "home"),
        "home released": lambda world: world.interlocking.release_route(station, "home"),
        "track occupied": lambda world: world.interlocking.fail_track(station, True),
        "track clear": lambda world: world.interlocking.fail_track(station, False),
        "train here": lambda world: world.interlocking.put_train(station),
        **{f"press {button}": partial(_press, station, button) for button in BUTTONS},
    }
    bypass: dict[str, Callable[[World], None]] = {
        "unsealed": lambda world: world.unsealed_bypasses.add(station),
        "sealed": partial(_seal_bypass, station),
        **{each: partial(_turn_bypass, station, each) for each in OPERATIONS["bypass"]},
    }
    controls = {f"{station} {name}": Control(each) for name, each in works.items()}
    controls |= {
        f"{station} bypass {name}": Control(each, f"{station}-bypass")
        for name, each in bypass.items()
    }
    for subject in _SWITCHES:
        controls |= _switch(station, subject, f"{station}-instrument")
    return controls | _switch(station, "power") | _processor_controls(station)


def _processor_controls(station: Station) -> dict[str, Control]:
    single, twins = f"{station}-single", f"{station}-twins"
    controls = _switch(station, "relay", single) | _input(station, "track", single)
    for board in TWINS[station]:
        controls |= _switch(board, "power", twins) | _switch(board, "relay", twins)
        for name in LANE_INPUTS:
            controls |= _input(board, name, f"{twins} section" if name == "section" else twins)
    return controls


CONTROLS: dict[str, Control] = {
    **{name: control for each in STATIONS for name, control in _station_controls(each).items()},
    **{
        f"link {wiring}": Control(partial(_rewire, wiring), needs)
        for wiring, needs in WIRINGS.items()
    },
    **_plain((*DELAYS, *NOISES), "serial"),
    **_plain(
        (StrayPulse(station, each) for station in STATIONS for each in ("plus", "minus")), "pulses"
    ),
    "counter failed": Control(lambda world: world.interlocking.fail_counter(True), "section"),
    "counter sound": Control(lambda world: world.interlocking.fail_counter(False), "section"),
}
