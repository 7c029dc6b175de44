"""Finds every state that can be reached while the free bits take any value.

Tracking the vehicles together with every other bit would take many times as long. So a first, small
search follows them and little else, and the main search frees them only within what that found.
Each leaves bits free and nothing out, so both hold every state that can really be reached.

Both ends run the same code, so a state and its mirror image, with A and B swapped, behave alike.
The priority is part of the state. So for one held message only the line towards A is searched, and
the mirror images stand for the other direction.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from block64d_tools.jobs.verify import layout
from block64d_tools.jobs.verify.machine import Machine
from block64d_tools.jobs.verify.relation import Relation, any_run_of
from block64d_tools.jobs.verify.word import States
from block64d_tools.jobs.verify.world import STATIONS, Field, Step

_OTHER = {"A": "B", "B": "A"}


class Size(NamedTuple):
    states: int
    transitions: int
    permitting: int  # the states in which a permit can be on


def states_of(machine: Machine, bits: Collection[layout.Bit]) -> States:
    """What these bits can come to, with every other bit free."""
    variables = machine.variables
    hidden = {number for bit, number in variables.numbers.items() if bit not in bits}
    moves = [move.without(hidden) for move in machine.moves.values()]
    states, before = machine.start.exists(variables.cube(hidden)), None
    while before != states:
        before = states
        for move in moves:
            states |= move.after(states)
    return states


class Region:
    """States in which nothing is held back from `served`. Its sets leave out the free bits."""

    def __init__(self, machine: Machine, railway: States, served: Iterable[str]) -> None:
        variables = machine.variables
        self._machine = machine
        self._railway = railway
        self._unused = machine.slot_bits(served)
        self._hidden = self._unused | {
            n for bit, n in variables.numbers.items() if bit in layout.FREE
        }
        self._scope = variables.zero(self._unused) & railway
        self._taken_from: dict[Relation, States] = {}
        self.bits = len(variables.numbers) - len(self._hidden)
        self.states = variables.never
        self.hear = {station: self.move(Step(station, "hear_at_once")) for station in STATIONS}
        self.alone = {
            station: any_run_of([self.move(Step(station, name)) for name in machine.alone])
            for station in STATIONS
        }

    def move(self, step: Step) -> Relation:
        move = self._machine.moves[step].with_zero(self._unused)
        # It is never taken where no value of the vehicles fits, and is smaller if left alone there.
        fitting = self._railway.exists(self._machine.variables.cube(self._hidden))
        return move.where(self._railway | ~fitting).without(self._hidden)

    def view(self, states: States) -> States:
        """An exact set, as this region sees it."""
        return (states & self._scope).exists(self._machine.variables.cube(self._hidden))

    def advance(self, move: Relation) -> States:
        """Where the move leads from the states in which it has not been tried yet."""
        untried = self.states & ~self._taken_from.get(move, self._machine.variables.never)
        self._taken_from[move] = self.states
        return move.after(untried)

    def size(self, steps: Iterable[Step], permitting: States) -> Size:
        count = self._machine.variables.count
        ways = Counter(self.view(self._machine.possible[step]) for step in steps)
        transitions = sum(n * count(self.states & where, self.bits) for where, n in ways.items())
        with_permit = self.states & self.view(permitting)
        return Size(count(self.states, self.bits), transitions, count(with_permit, self.bits))


class Reach:
    def __init__(self, machine: Machine) -> None:
        variables = machine.variables
        self._machine = machine
        self._mirror = variables.renaming(
            (number, variables.numbers[_mirrored(field), bit])
            for (field, bit), number in variables.numbers.items()
        )
        self._railway = states_of(machine, layout.RAILWAY)
        self.prompt = Region(machine, self._railway, served=STATIONS)
        self._add_prompt(self.prompt.view(machine.start))

    @cached_property
    def held(self) -> Region:
        return Region(self._machine, self._railway, served="B")

    @cached_property
    def both_ways(self) -> Region:
        return Region(self._machine, self._railway, served=())

    def explore(self, most_held: int) -> Iterator[Region]:
        """Go on from the search with one message fewer. Yields each region that may have grown."""
        return (self._explore_prompt, self._explore_held, self._explore_both_ways)[most_held]()

    def _explore_prompt(self) -> Iterator[Region]:
        prompt = self.prompt
        before = None
        while before != prompt.states:
            before = prompt.states
            for station in STATIONS:
                prompt.states |= prompt.advance(prompt.hear[station])
                prompt.states |= prompt.advance(prompt.alone[station])
            yield prompt

    def _explore_held(self) -> Iterator[Region]:
        prompt, held = self.prompt, self.held
        variables = self._machine.variables
        empty = held.view(self._machine.nothing_held("A"))
        message = variables.cube(self._machine.slot_bits("A"))
        hold = held.move(Step("A", "hold")).where(empty)
        hear = held.move(Step("A", "hear_held"))
        before = None
        while before != (prompt.states, held.states):
            before = prompt.states, held.states
            held.states |= prompt.advance(hold)
            for move in (held.alone["B"], held.hear["B"], held.alone["B"], hear, held.alone["A"]):
                # A step that empties the slot does the same as it would after `drop`.
                held.states |= held.advance(move) & ~empty
            yield held
            self._add_prompt(held.states.exists(message))  # drop
            yield from self._explore_prompt()
            variables.manager.gc()

    def _explore_both_ways(self) -> Iterator[Region]:
        region = self.both_ways
        region.states = region.view(self.known(1))
        moves = []
        for own, far in _OTHER.items():
            moves += [region.move(Step(own, "hold")), region.alone[far]]
            moves += [region.move(Step(far, "hear_held")), region.hear[far], region.alone[far]]
            moves.append(region.move(Step(own, "drop")))
        before = None
        while before != region.states:
            before = region.states
            for move in moves:
                region.states |= region.advance(move)
            yield region
            self._machine.variables.manager.gc()
        self._add_prompt(self.prompt.view(region.states))

    def size(self, most_held: int) -> Size:
        """With A as the priority station."""
        steps = list(self._machine.moves)
        permitting = self._machine.where(
            lambda world: any(end.block.permit() for end in world.ends.values())
        )
        if most_held == 2:
            return self.both_ways.size(steps, permitting)
        prompt = self.prompt.size(steps, permitting)
        held = self.held.size((step for step in steps if step.name != "hold"), permitting)
        # The first region holds each state together with its mirror image.
        return Size(*(twice // 2 + once for twice, once in zip(prompt, held, strict=True)))

    def known(self, most_held: int) -> States:
        """What has been found, as a set of the exact machine with A as the priority station."""
        if most_held == 2:
            return self.both_ways.states & self._railway
        machine = self._machine
        a_first = machine.variables.exactly({Field("A.block", "priority"): True})
        states = self.prompt.states & a_first & machine.nothing_held(STATIONS)
        if most_held:
            states |= self.held.states & a_first & machine.nothing_held("B")
            mirrored = (self.held.states & ~a_first).substitute(self._mirror)
            states |= mirrored & machine.nothing_held("A")
        return states & self._railway

    def known_without(self, left_out: Collection[str], starts: States) -> States:
        """Like `known(0)`, but from these states and without these steps."""
        prompt = self.prompt
        names = [name for name in (*self._machine.alone, "hear_at_once") if name not in left_out]
        moves = [prompt.move(Step(station, name)) for station in STATIONS for name in names]
        states, before = prompt.view(starts), None
        while before != states:
            before = states
            for move in moves:
                states |= move.after(states)
        return states & self._machine.nothing_held(STATIONS) & self._railway

    def _add_prompt(self, states: States) -> None:
        new = states & ~self.prompt.states
        self.prompt.states |= new | new.substitute(self._mirror)


def _mirrored(field: Field) -> Field:
    return Field(_OTHER[field.part[0]] + field.part[1:], field.attribute)
