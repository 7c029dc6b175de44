"""Finds the shortest way to a breach, in the exact machine, from both of its ends at once."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from block64d.vital import pins
from block64d_tools.jobs.verify.layout import bits_of
from block64d_tools.jobs.verify.machine import Machine
from block64d_tools.jobs.verify.paths import ImpossibleError
from block64d_tools.jobs.verify.relation import Relation, any_one_of
from block64d_tools.jobs.verify.word import States
from block64d_tools.jobs.verify.world import (
    HEARING,
    ON_THE_LINE,
    SENSED_STEPS,
    STATIONS,
    Action,
    Step,
    Values,
    World,
)

_NODES_UNGUIDED = 45_000
_NODES_GUIDED = 2_000_000

# What ordinary working does without, and the contacts that stay closed in it.
MISHAPS = (
    "press_accident",
    "operation_times_out",
    "relay_times_out",
    "lose_link",
    "restart",
    "bob_begins",
)
_NORMALLY_CLOSED = pins.KEY_IN | pins.SERVICE_ON | pins.RELAY_RELEASED


class TooLargeError(Exception):
    """The search gave up, with no answer either way."""


class Trace(NamedTuple):
    start: Values
    actions: list[Action]


class Target(NamedTuple):
    goal: States  # a trace ends in one of these,
    last_step: States  # or with the step that breaks a promise in one of these


def shortest_trace(
    machine: Machine,
    starts: Sequence[Values],
    most_held: int,
    target: Target,
    known: States | None,
    ordinary: bool = False,
) -> Trace | None:
    """None only if it is certain that there is no trace.

    `known` holds every state that can be reached. Without it the search soon gives up, because it
    then goes back through states that cannot be. `ordinary` keeps to working with no mishap, where
    a long trace is found much sooner.
    """
    variables = machine.variables
    unused = machine.slot_bits(() if most_held else STATIONS)

    def view(states: States) -> States:
        return (states & variables.zero(unused)).exists(variables.cube(unused))

    left_out = MISHAPS if ordinary else ()
    alone = [name for name in machine.alone if name not in left_out]
    moves = [
        any_one_of([machine.moves[Step(station, name)].with_zero(unused) for name in names])
        for station in STATIONS
        for names in (alone, *([name] for name in ON_THE_LINE))
    ]
    bounded = variables.always
    if most_held == 1:
        bounded = variables.any_of(machine.nothing_held(station) for station in STATIONS)
    if ordinary:
        bounded &= machine.where(_is_ordinary)
    way = _shortest_way(
        moves,
        view(variables.any_of(map(variables.exactly, starts))),
        Target(*map(view, target)),
        scopes=(bounded, bounded if known is None else bounded & view(known)),
        most_nodes=_NODES_UNGUIDED if known is None else _NODES_GUIDED,
    )
    steps = [step for step in machine.moves if most_held or step.name != "hold"]
    if way is None:
        return None

    start = next(values for values in starts if variables.contains(way[0], values))
    world = machine.make_world()
    world.restore(start)
    actions = []
    # Each step is taken again on plain values, so a trace does not rest on the diagrams.
    for position, states in enumerate(way[1:], 1):
        may_end = position == len(way) - 1
        actions.append(
            next(
                action
                for action, breaches in _try_each(world, steps)
                if (may_end and breaches and target.last_step.satisfiable())
                or variables.contains(states, world.values())
            )
        )
    return Trace(start, actions)


def _is_ordinary(world: World) -> bool:
    return all(
        end.block.contacts & _NORMALLY_CLOSED == _NORMALLY_CLOSED for end in world.ends.values()
    )


def _shortest_way(
    moves: Sequence[Relation],
    starts: States,
    target: Target,
    scopes: tuple[States, States],
    most_nodes: int,
) -> list[States] | None:
    """For each position on the shortest traces, the states that can stand there."""
    any_of = moves[0].variables.any_of
    # Each set holds the states that lie exactly so many steps from its end.
    ahead, behind = [starts], [target.goal & scopes[1]]
    seen_ahead, seen_behind = ahead[0], behind[0]
    while not (meeting := ahead[-1] & behind[-1]).satisfiable():
        sizes = ahead[-1].node_count(), behind[-1].node_count()
        if min(sizes) > most_nodes:
            raise TooLargeError
        if len(behind) == 1 or sizes[1] < sizes[0]:
            new = any_of(move.before(behind[-1]) for move in moves)
            if len(behind) == 1:
                new |= target.last_step
            behind.append(new := new & scopes[1] & ~seen_behind)
            seen_behind |= new
        else:
            new = any_of(move.after(ahead[-1]) for move in moves)
            ahead.append(new := new & scopes[0] & ~seen_ahead)
            seen_ahead |= new
        if not new.satisfiable():
            return None
    way = [meeting]
    for states in reversed(ahead[:-1]):
        way.insert(0, states & any_of(move.before(way[0]) for move in moves))
    return way + behind[-2::-1]


def _try_each(world: World, steps: Sequence[Step]) -> Iterator[tuple[Action, list[object]]]:
    """Take each action from the present state, the plainest first. The last one stays taken."""
    before = world.values()
    actions = [Action(step, value) for step in steps for value in _values(world.steps[step.name])]
    for action in sorted(actions, key=lambda action: _oddness(world, action)):
        world.restore(before)
        try:
            yield action, world.play(action)
        except ImpossibleError:
            continue


def _values(mask: int) -> list[int]:
    """Every number that has no other bits, the least first."""
    values = [0]
    for bit in reversed(bits_of(mask)):
        values += [value | bit for value in values]
    return values


def _oddness(world: World, action: Action) -> int:
    station, name = action.step
    if name in SENSED_STEPS:
        return (world.ends[station].sensed() ^ action.value).bit_count()
    if name in HEARING:
        return 0 if action.value else 2
    return 0 if name.startswith("press") else 1
