"""Turns a World into a state machine over sets of states, by running each step on Words."""

from collections.abc import Callable, Iterable
from functools import partial

from block64d_tools.jobs.verify import layout
from block64d_tools.jobs.verify.paths import ImpossibleError
from block64d_tools.jobs.verify.relation import Relation
from block64d_tools.jobs.verify.variables import Variables
from block64d_tools.jobs.verify.word import States
from block64d_tools.jobs.verify.world import ON_THE_LINE, STATIONS, Action, Field, Step, World


class Machine:
    """It is exact: no bit is free here."""

    def __init__(self, make_world: Callable[[], World]) -> None:
        world = make_world()
        self.steps = world.steps
        # These an end takes with no message passing.
        self.alone = tuple(name for name in self.steps if name not in ON_THE_LINE)
        steps = [Step(station, name) for name in self.steps for station in STATIONS]
        bits = layout.order(world)
        while True:
            variables = Variables(make_world, bits)
            effects = {step: variables.run(partial(_take, step), _input(step)) for step in steps}
            if not variables.missing:
                break
            bits += sorted(variables.missing)
        self.make_world = make_world
        self.variables = variables
        self.start = variables.exactly(variables.first_values)
        self.possible = {step: effect.possible for step, effect in effects.items()}

        inputs = variables.of_part("A.input") | variables.of_part("B.input")
        self._with_input = {step: Relation.of(variables, effects[step]) for step in steps}
        self._inputs = inputs
        self.moves = {step: move.without(inputs) for step, move in self._with_input.items()}

        # For each breach, the states that are one, and the states from which a step is one.
        broken = variables.run(World.check_permits).breaches
        self.broken = {breach: broken[breach] for breach in filter(world.watches, broken)}
        self.breaking: dict[object, States] = {}
        for effect in effects.values():
            for breach in filter(world.watches, effect.breaches):
                states = effect.breaches[breach]
                known = self.breaking.get(breach, variables.never)
                self.breaking[breach] = known | states.exists(variables.cube(inputs))

    def move_of(self, action: Action) -> Relation:
        return self._with_input[action.step].where(self._given(action)).without(self._inputs)

    def possible_with(self, action: Action) -> States:
        possible = self.possible[action.step] & self._given(action)
        return possible.exists(self.variables.cube(self._inputs))

    def _given(self, action: Action) -> States:
        return self.variables.exactly({_input(action.step): action.value})

    def where(self, condition: Callable[[World], object]) -> States:
        def require(world: World) -> None:
            if not condition(world):
                raise ImpossibleError

        return self.variables.run(require).possible

    def slot_bits(self, stations: Iterable[str]) -> set[int]:
        """The variables of the messages that are held back from these stations."""
        return {n for station in stations for n in self.variables.of_part(f"{station}.slot0")}

    def nothing_held(self, stations: Iterable[str]) -> States:
        return self.variables.zero(self.slot_bits(stations))


def _input(step: Step) -> Field:
    return Field(f"{step.station}.input", "value")


def _take(step: Step, world: World, value: int) -> None:
    world.take(Action(step, value & world.steps[step.name]))
