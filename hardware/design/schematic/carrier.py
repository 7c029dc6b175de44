"""All sheets of the carrier, by file name, in the order of their numbers."""

from ..netlist import Netlist
from ..pico import LANES
from .channels import drivers_sheet, inputs_sheet
from .permit import permit_sheet
from .pulse_line import pulse_line_sheet
from .services import links_sheet, processor_sheet, supply_sheet, terminals_sheet
from .sheet import Sheet


def carrier_sheets(netlist: Netlist) -> dict[str, Sheet]:
    sheets = {"supply": supply_sheet(netlist)}
    for name, draw in (
        ("processor", processor_sheet),
        ("inputs", inputs_sheet),
        ("permit", permit_sheet),
    ):
        sheets |= {f"{name}-{lane}": draw(netlist, lane) for lane in LANES}
    return sheets | {
        "drivers": drivers_sheet(netlist),
        "links": links_sheet(netlist),
        "pulse-line": pulse_line_sheet(netlist),
        "terminals": terminals_sheet(netlist),
    }
