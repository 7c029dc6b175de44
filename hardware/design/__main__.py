"""Writes hardware/outputs. The exit status is 1 if a check fails."""

import sys

from .calculations.page import failed_figures
from .circuit.carrier import carrier
from .circuit.kicad import RulesError, kicad_netlist
from .netlist import read_netlist
from .outputs import FOLDER, DrawingError, outputs
from .simulation.ngspice import SimulationError
from .simulation.permit import PermitCircuit


def main() -> str | None:
    board = carrier()
    try:
        netlist_text = kicad_netlist(board)
        results = PermitCircuit(read_netlist(netlist_text)).run_all()
        files = outputs(board, netlist_text, results)
    except (DrawingError, FileNotFoundError, RulesError, SimulationError) as error:
        return f"Nothing written:\n{error}"
    for name, text in files.items():
        path = FOLDER / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8", newline="\n")
    print(f"Wrote {len(files)} files in {FOLDER}")
    if failed_figures(read_netlist(netlist_text)):
        return "A figure is outside its limits: see calculations.md"
    return None if results.passed else "The permit circuit fails: see permit-simulation.md"


sys.exit(main())
