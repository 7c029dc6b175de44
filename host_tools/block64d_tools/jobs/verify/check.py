"""Checks every promise for one value of `rules` and of `section`."""

from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from block64d_tools.jobs.verify import layout, recovery
from block64d_tools.jobs.verify.logic import load_logic
from block64d_tools.jobs.verify.machine import Machine
from block64d_tools.jobs.verify.reach import Reach, Region, Size, states_of
from block64d_tools.jobs.verify.section import CheckedEnd, TruthfulEnd
from block64d_tools.jobs.verify.trace import MISHAPS, Target, TooLargeError, Trace, shortest_trace
from block64d_tools.jobs.verify.word import States
from block64d_tools.jobs.verify.world import End, Values, World


class Violation(NamedTuple):
    trace: Trace
    script: recovery.Script | None = None  # what then misses its goal


class Check:
    def __init__(self, firmware: Path, vietnam: bool, section: str = "none") -> None:
        kind = End if section == "none" else CheckedEnd
        self.make_world = partial(World, load_logic(firmware, section), vietnam, kind=kind)
        self.machine = Machine(self.make_world)
        self.reach = Reach(self.machine)

    def run(self, most_held: int) -> Size | Violation:
        """The line holds back one message at most, or two: one each way.

        Fewer are tried first, which is quicker and gives plainer traces.
        """
        for held in range(most_held + 1):
            if violation := self._watch(held) or self._recover(held):
                return violation
        return self.reach.size(most_held)

    def _watch(self, held: int) -> Violation | None:
        rounds = self.reach.explore(held)
        machine = self.machine
        any_of = machine.variables.any_of
        kinds = machine.broken.values(), machine.breaking.values()
        every_breach = Target(*map(any_of, kinds))
        view = cache(Region.view)
        for region in rounds:
            met = region.states & view(region, any_of(every_breach))
            if met.satisfiable():
                break
        else:
            return None

        # A search for only the kinds that were met is usually quick, and spares the other rounds.
        kinds_met = (
            any_of(states for states in kind if (met & region.view(states)).satisfiable())
            for kind in kinds
        )
        with suppress(TooLargeError):
            if trace := self._trace(held, Target(*kinds_met), None):
                return Violation(trace)
        for _ in rounds:
            pass
        # With no trace, only the free bits led there.
        trace = None if held else self._ordinary_trace(every_breach)
        trace = trace or self._trace(held, every_breach, self.reach.known(held))
        return trace and Violation(trace)

    def _recover(self, held: int) -> Violation | None:
        """A held message is heard or lost in the end, so it is enough to begin with none."""
        states = self.reach.known(0)
        for script in recovery.scripts(self.machine):
            failing = recovery.failing_from(self.machine, script, states)
            if failing.satisfiable():
                target = Target(failing, self.machine.variables.never)
                if trace := self._trace(held, target, self.reach.known(held)):
                    return Violation(trace, script)
        return None

    def _trace(self, held: int, target: Target, known: States | None) -> Trace | None:
        return shortest_trace(self.machine, _starts(self.make_world()), held, target, known)

    def _ordinary_trace(self, target: Target) -> Trace | None:
        start = _starts(self.make_world())[0]
        known = self.reach.known_without(MISHAPS, self.machine.variables.exactly(start))
        return shortest_trace(self.machine, [start], 0, target, known, ordinary=True)


class SectionCheck:
    """S8. The line may hold back a message in each direction."""

    def __init__(self, firmware: Path, vietnam: bool, section: str) -> None:
        self.make_world = partial(World, load_logic(firmware, section), vietnam, kind=TruthfulEnd)
        self.machine = Machine(self.make_world)
        self.states = states_of(self.machine, layout.FOR_S8)

    def run(self) -> Violation | None:
        machine = self.machine
        any_of = machine.variables.any_of
        target = Target(any_of(machine.broken.values()), any_of(machine.breaking.values()))
        if not (self.states & any_of(target)).satisfiable():
            return None
        for held in (0, 1, 2):
            trace = shortest_trace(machine, _starts(self.make_world()), held, target, self.states)
            if trace:
                return Violation(trace)
        return None  # only free bits led there


def _starts(world: World) -> list[Values]:
    """Both ends idle, if the logic gets there soundly, and both just switched on."""
    cold = world.values()
    script = recovery.restore_from("A")
    broken = any(world.play(action) for action in recovery.actions_of(script, world))
    return [cold] if broken or not script.goal(world) else [world.values(), cold]
