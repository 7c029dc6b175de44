"""Every generated file, by its path under hardware/outputs."""

from pathlib import Path

from .bill import bill_of_materials
from .breadboard.circuit import breadboard
from .breadboard.holes import layout
from .breadboard.picture import picture
from .breadboard.schematic import breadboard_sheet
from .calculations.page import calculations_page
from .circuit.board import Board
from .netlist import Netlist, read_netlist
from .schematic.carrier import carrier_sheets
from .schematic.connections import differences
from .schematic.sheet import Sheet
from .simulation.permit import Results
from .simulation.report import report
from .title_block import title_block
from .wiring import bench, line, overview, station

FOLDER = Path(__file__).parents[1] / "outputs"

# The installation set, in the order of its sheets. Plug coding and the barriers follow.
HARNESSES = {
    "supply-and-earth": station.supply_and_earth,
    "panel-buttons": station.buttons,
    "panel-lamps": station.lamps,
    "interlocking": station.interlocking,
    "permit": station.permit,
    "key-token": station.key_token,
    "link-direct": line.direct,
    "link-fibre": line.fibre,
    "link-modem": line.modem,
    "pulse-line": line.pulses,
    "bench-lead": bench.lead,
    "loopback-plug": bench.plug,
    "rig": bench.rig,
}


class DrawingError(Exception):
    """A sheet shows another circuit than its netlist's."""


def outputs(board: Board, netlist_text: str, results: Results) -> dict[str, str]:
    netlist = read_netlist(netlist_text)
    files = {
        "carrier.net": netlist_text,
        "bill-of-materials.csv": bill_of_materials(board),
        "calculations.md": calculations_page(netlist),
        "permit-simulation.md": report(results),
    }
    return files | _schematic(netlist) | _installation_set(netlist) | _breadboard()


def _schematic(netlist: Netlist) -> dict[str, str]:
    sheets = carrier_sheets(netlist)
    _check(list(sheets.values()), netlist)
    return {
        f"schematic/{name}.svg": sheet.svg(title_block("S", number, len(sheets)))
        for number, (name, sheet) in enumerate(sheets.items(), start=1)
    }


def _installation_set(netlist: Netlist) -> dict[str, str]:
    last = len(HARNESSES) + 2
    pictures = {
        name: harness().svg(number, title_block("I", number, last))
        for number, (name, harness) in enumerate(HARNESSES.items(), start=1)
    }
    pictures["plug-coding"] = overview.plug_coding(title_block("I", last - 1, last))
    pictures["barriers"] = overview.barriers(netlist, title_block("I", last, last))
    return {f"wiring/{name}.svg": text for name, text in pictures.items()}


def _breadboard() -> dict[str, str]:
    netlist = breadboard()
    sheet = breadboard_sheet(netlist)
    _check([sheet], netlist)
    return {
        "breadboard.svg": sheet.svg(title_block("B", 1, 2)),
        "breadboard-holes.svg": picture(layout(), netlist, title_block("B", 2, 2)),
    }


def _check(sheets: list[Sheet], netlist: Netlist) -> None:
    found = differences([sheet.connections for sheet in sheets], netlist)
    if found:
        raise DrawingError("\n".join(found))
