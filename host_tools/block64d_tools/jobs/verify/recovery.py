"""What must come about once the link is sound: the ends agree (S4), and can be restored (S6).

Each promise is a fixed script and a goal. A step that cannot be taken is left out.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from block64d.vital import pins
from block64d.vital.block import states
from block64d_tools.jobs.verify.machine import Machine
from block64d_tools.jobs.verify.paths import ImpossibleError
from block64d_tools.jobs.verify.promises import Breach
from block64d_tools.jobs.verify.relation import Relation
from block64d_tools.jobs.verify.word import States
from block64d_tools.jobs.verify.world import OTHER_CONTACTS, STATIONS, Action, Step, World

NORMAL_CONTACTS = OTHER_CONTACTS & ~pins.HOME_SET | pins.SECTION_CLEAR
# Messages each way that the ends may take to settle.
EXCHANGES = 4

# The sender's lamps and the receiver's. Written out here so that the logic does not judge itself.
_PAIRS = (
    (0, 0),
    (pins.DEPART_YELLOW, pins.RECEIVE_YELLOW),
    (pins.DEPART_GREEN, pins.RECEIVE_GREEN),
    (pins.DEPART_RED, pins.RECEIVE_RED),
    (pins.DEPART_RED, pins.RECEIVE_RED | pins.DEPART_RED),
)


class Line(NamedTuple):
    action: Action
    only_if: Callable[[World], object] | None = None


class Script(NamedTuple):
    lines: Sequence[Line]
    goal: Callable[[World], object]
    breach: Breach


def _at_both(name: str, value: int = 0) -> list[Line]:
    return [Line(Action(Step(station, name), value)) for station in STATIONS]


_SETTLE = _at_both("meet") + _at_both("hear_at_once", True) * EXCHANGES
_CLEAR_TRACKS = _at_both("vehicle_draws_in") + _at_both("track_clears", NORMAL_CONTACTS)
_CLEAR_RAILWAY = [
    *_at_both("bob_ends", NORMAL_CONTACTS),
    *_CLEAR_TRACKS,
    *(_at_both("train_arrives", NORMAL_CONTACTS) + _CLEAR_TRACKS) * 2,
    *_at_both("contacts_move", NORMAL_CONTACTS),
]


def _agree(world: World) -> bool:
    a, b = (end.block for end in world.ends.values())
    if a.operation or b.operation:
        return False
    if a.locked or b.locked:
        return a.locked and b.locked
    lamps = a.lamps(), b.lamps()
    return lamps in _PAIRS or lamps[::-1] in _PAIRS


def _idle(world: World) -> bool:
    return not any(
        block.lamps() or block.locked or block.operation or block.wait
        for block in (end.block for end in world.ends.values())
    )


def restore_from(station: str) -> Script:
    (far,) = set(STATIONS) - {station}

    def is_called(world: World) -> bool:
        block = world.ends[far].block
        return block.vietnam and block.wait == states.CALLED

    lines = [
        *_CLEAR_RAILWAY,
        *_SETTLE,
        *_at_both("notice_times_out"),
        Line(Action(Step(station, "press_accident"))),
        *_SETTLE,
        Line(Action(Step(far, "notice_times_out")), only_if=is_called),
        Line(Action(Step(far, "press_restore")), only_if=is_called),
        *_SETTLE,
    ]
    return Script(lines, _idle, Breach.S6_DEAD_END)


def scripts(machine: Machine) -> tuple[Script, ...]:
    settle = _SETTLE
    if "departure_times_out" in machine.steps:  # a red ahead of the departure may last till then
        settle = [*settle, *_at_both("departure_times_out"), *_at_both("sender_times_out"), *settle]
    return (Script(settle, _agree, Breach.S4_ENDS_DISAGREE), *map(restore_from, STATIONS))


def actions_of(script: Script, world: World) -> Iterator[Action]:
    """On plain values: the caller plays each action before it asks for the next."""
    for action, only_if in script.lines:
        if (only_if is None or only_if(world)) and _is_possible(world, action):
            yield action


def failing_from(machine: Machine, script: Script, starts: States) -> States:
    """Those of the states from which the script misses its goal."""
    moves = {line: _move(machine, line) for line in set(script.lines)}
    stages = [starts]
    for line in script.lines:
        move, taken = moves[line]
        stages.append(move.after(stages[-1]) | stages[-1] & ~taken)
    failing = stages.pop() & ~machine.where(script.goal)
    for line in reversed(script.lines):
        move, taken = moves[line]
        failing = stages.pop() & (move.before(failing) | failing & ~taken)
    return failing


def _move(machine: Machine, line: Line) -> tuple[Relation, States]:
    taken = machine.possible_with(line.action)
    if line.only_if:
        taken &= machine.where(line.only_if)
    return machine.move_of(line.action).where(taken), taken


def _is_possible(world: World, action: Action) -> bool:
    before = world.values()
    with suppress(ImpossibleError):
        world.play(action)
        world.restore(before)
        return True
    return False
