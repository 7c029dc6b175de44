"""Makes sure of the loopback plug, and walks its wires."""

from block64d.vital.pins import DEFAULT_PINS
from block64d.vital.settings import Settings
from block64d_tools.errors import UserError
from block64d_tools.jobs.bench import wiring
from block64d_tools.jobs.bench.board import BenchBoard
from block64d_tools.jobs.bench.checks import Check
from block64d_tools.jobs.bench.own_pins import function_of
from block64d_tools.jobs.bench.wires import End, Probe, Wire, driven_modes, missing_witnesses, walk
from block64d_tools.language import tr

_NOT_IN_PLUG = ("clock_sda", "clock_scl")


def check_plug(board: BenchBoard, own: Settings | None = None) -> dict[str, Check]:
    """By the default function of each wire's source. Raises UserError unless the plug is on."""
    board.load("probe")
    ends = {
        name: End(board, gp, name, used_as=function_of(name, own))
        for name, gp in DEFAULT_PINS.items()
    }
    joined = wiring.PLUG_INPUT_OF_OUTPUT | wiring.PLUG_RX_OF_TX
    wires = [Wire(ends[source], ends[sink]) for source, sink in joined.items()]
    if missing := missing_witnesses(wires):
        problem = tr(
            "the loopback plug is not on, so this may be a live panel. No output was switched on, "
            "and nothing was tested. These wires of the plug were not found:"
        )
        raise UserError("\n  ".join([problem, *map(str, missing)]), 1)

    outputs = driven_modes(ends.values())
    checks = walk(wires, [ends[name] for name in _NOT_IN_PLUG])
    Probe().arrange({wire.source: outputs.get(wire.source, "pull-down") for wire in wires})
    return {
        (part.source if isinstance(part, Wire) else part).function: check
        for part, check in checks.items()
    }
