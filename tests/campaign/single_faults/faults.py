"""The single faults, and boards that can have them."""

import functools
import importlib
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from block64d.vital import instrument as scan
from block64d.vital.pins import INPUTS
from block64d.vital.timing import SCAN_MS
from block64d_tools.boards.pair import Edge
from block64d_tools.boards.simulated.pair import SimulatedPair
from tests.campaign.corruption import BITS
from tests.campaign.planted import PLANTED
from tests.campaign.variables import variables_of
from tests.host_tools.verify import faults as in_the_logic

KINDS = INPUT, RELAY, PIN, STOP, VARIABLE, CODE = (
    "an input stuck",
    "a relay welded",
    "a permit pin toggling by itself",
    "a processor stopped",
    "a variable corrupted, with no check",
    "a fault planted in the code",
)
_FATAL_PATH_MS = 1000
_TOGGLE_MS = 5


class Fault(NamedTuple):
    kind: str
    name: str
    strike: Callable  # given the railway, the lane and a random source. False if it has no place


class FaultyPair(SimulatedPair):
    """An exception on the faulty board takes the fatal path, as on a Pico."""

    faulty = None  # the board's name
    patch = None  # what `setattr` takes, in force during that board's turns
    dead = False
    toggling = False

    def run(self, duration_ms):
        began_ms = self.now_ms
        edges = super().run(duration_ms)
        if not self.toggling:
            return edges
        pin = self.ends[self.faulty].settings.pins["permit"]
        ticks = range(int(began_ms // _TOGGLE_MS) + 1, int(self.now_ms // _TOGGLE_MS) + 1)
        edges = [edge for edge in edges if (edge.board, edge.pin) != (self.faulty, pin)]
        edges += [Edge(tick * _TOGGLE_MS, self.faulty, pin, tick % 2 == 0) for tick in ticks]
        return sorted(edges, key=lambda edge: edge.time_ms)

    def _take_turn(self, end):
        end.wakes_at += SCAN_MS  # half the usual rate, as on a busy Pico, halves the campaign
        if end is not self.ends.get(self.faulty):
            super()._take_turn(end)
        elif not self.dead:
            self._take_faulty_turn(end)

    def _take_faulty_turn(self, end):
        sound = self.patch and getattr(*self.patch[:2])
        try:
            if self.patch:
                setattr(*self.patch)
            super()._take_turn(end)
        except Exception:
            self._stop(end)
            end.board.write_pins(1 << end.settings.pins["alarm"], 0)
            end.wakes_at = self._clock() + _FATAL_PATH_MS
        finally:
            if self.patch:
                setattr(*self.patch[:2], sound)


def catalogue(instrument):
    """Every fault, by kind. `instrument` is one of two processors, and shows what there is."""
    inputs = [name for name in INPUTS if name in instrument.settings.pins]
    variables = dict.fromkeys(_row_of(variable) for variable in variables_of(instrument))
    faults = [
        *(
            Fault(INPUT, f"{name} {word}", functools.partial(_stick, name, closed))
            for name in inputs
            for word, closed in (("closed", True), ("open", False))
        ),
        Fault(RELAY, "as it next picks up", _weld),
        Fault(PIN, "for good", lambda railway, *_: setattr(railway.pair, "toggling", True)),
        Fault(STOP, "with its pins low", lambda _, lane, __: lane.set_power(False)),
        Fault(STOP, "with its pins held", lambda railway, *_: setattr(railway.pair, "dead", True)),
        *(Fault(VARIABLE, name, functools.partial(_corrupt, name)) for name in variables),
        *(Fault(CODE, it.name, functools.partial(_patch, it.patch)) for it in PLANTED),
        *(
            Fault(CODE, name, functools.partial(_run_logic, _faulty_logic(name)))
            for name in in_the_logic.FAULTS
        ),
    ]
    return {kind: [fault for fault in faults if fault.kind == kind] for kind in KINDS}


def _stick(name, closed, railway, lane, rng):
    lane.freeze(name, closed)


def _weld(railway, lane, rng):
    relay = lane.relay
    follow = relay.follow
    relay.stuck = relay.picked_up

    def follow_and_weld(now_ms):
        moved = follow(now_ms)
        relay.stuck = relay.picked_up
        return moved

    relay.follow = follow_and_weld


def _row_of(variable):
    """The items of a row count as one variable."""
    return re.sub(r"\[.*", "", variable.name)


def _corrupt(name, railway, lane, rng):
    program = railway.pair.ends[lane.board].program
    found = program and [it for it in variables_of(program.instrument) if _row_of(it) == name]
    if not found:
        return False
    program.instrument.check.test = lambda: None
    variable = rng.choice(found)
    # Small numbers have their meaning in their low bits.
    small = 0 <= variable.value < 8 and rng.random() < 0.7
    bits = [bit for bit in BITS if bit < min(variable.width, 3 if small else 30)]
    variable.set(variable.flipped(rng.choice(bits)))
    return True


def _patch(patch, railway, lane, rng):
    railway.pair.patch = patch


def _run_logic(block_class, railway, lane, rng):
    railway.pair.patch = (scan, "Block", block_class)  # for its next start
    if program := railway.pair.ends[lane.board].program:
        program.instrument.block.__class__ = block_class


@functools.cache
def _faulty_logic(name):
    with tempfile.TemporaryDirectory() as folder:
        package = ModuleType("_faulty_" + re.sub(r"\W", "_", name))
        package.__path__ = [str(in_the_logic.plant(in_the_logic.FAULTS[name], Path(folder)))]
        sys.modules[package.__name__] = package
        return importlib.import_module(f"{package.__name__}.vital.block.logic").Block
