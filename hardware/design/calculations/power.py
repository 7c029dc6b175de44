"""Each processor's 3.3 V budget, and each fuse against its load and its curve."""

from ..netlist import Component, Netlist
from ..pico import LANES, lane_net
from ..ratings import (
    COIL_AMPERES,
    HIGHEST_SUPPLY,
    LAMP_AMPERES,
    LED_DARK_VOLTS,
    LOGIC_VOLTS,
    LOWEST_RAIL,
    SUPPLY_FAULT_AMPERES,
    number,
)
from .channels import input_amperes
from .figure import Figure

# The 372 series' curve: at so many times its rating, a fuse opens between these two times.
_CURVE_S = {2.1: (0, 120), 2.75: (0.4, 10), 4: (0.15, 3), 10: (0.02, 0.15)}
_DIODE_AMPERES = {"V8P10": 8, "STPS3H100": 3}
# Of each chip's logic side, rounded up.
_CHIP_AMPERES = {"ADM2484E": 0.002, "ISO7321FC": 0.005, "DS3231SN": 0.001}
_PICO_AMPERES = 0.1
_PICO_3V3_PIN_AMPERES = 0.3
_EFFICIENCY = 0.6
_SHORTED_LINE_AMPERES = 0.27
# A test holds the simulated heating current of a permit circuit's fuse below this.
PERMIT_AMPERES = 0.15
# A sending relay with its timer, and the inputs of all the switches.
_SMALL_LOADS_AMPERES = 0.06
# Of an electrolytic and the diode and fuse ahead of it.
_CHARGING_OHMS = 0.5


def budgets(netlist: Netlist) -> list[Figure]:
    name = "Processor {}'s 3.3 V, with every input and output on"
    most = _PICO_3V3_PIN_AMPERES * 1000 / 2
    return [
        Figure(name.format(lane), _logic_amperes(netlist, lane) * 1000, "mA", most=most)
        for lane in LANES
    ]


def fuses(netlist: Netlist) -> list[Figure]:
    figures = []
    for ref, load in _loads(netlist).items():
        fuse = netlist[ref]
        rating, name = number(fuse.value), f"{ref} ({fuse.value})"
        times = [
            most
            for multiple, (_, most) in _CURVE_S.items()
            if multiple * rating <= SUPPLY_FAULT_AMPERES
        ]
        figures += [
            Figure(f"{name}: greatest load", load, "A", most=0.85 * rating),
            Figure(
                f"{name}: opens at {SUPPLY_FAULT_AMPERES} A within",
                min(times, default=3600),
                "s",
                most=3,
            ),
        ]
        for diode in _parts_on(netlist, fuse.nets["2"]):
            if diode.value in _DIODE_AMPERES:
                passes, most = min(_CURVE_S) * rating, _DIODE_AMPERES[diode.value]
                figures.append(
                    Figure(f"{name}: may pass for long to {diode.ref}", passes, "A", most=most)
                )
        if farads := _farads_behind(netlist, fuse.nets["2"]):
            heat = 1.2 * farads * HIGHEST_SUPPLY**2 / (2 * _CHARGING_OHMS)
            melts = (10 * rating) ** 2 * _CURVE_S[10][0]
            figures.append(Figure(f"{name}: switching on", heat, "A²s", most=melts / 2))
    return figures


def _loads(netlist: Netlist) -> dict[str, float]:
    # Two lamps and the alarm, the bell and the counter, and lane 1's permit circuit.
    loads = {
        "F2": 3 * LAMP_AMPERES + 2 * COIL_AMPERES + _SMALL_LOADS_AMPERES + PERMIT_AMPERES,
        "F3": COIL_AMPERES,
    }
    for lane in LANES:
        logic = _PICO_AMPERES + _logic_amperes(netlist, lane)
        loads[f"F{lane}001"] = input_amperes(netlist, lane) + _from_the_rail(logic)
        loads[f"F{lane}301"] = PERMIT_AMPERES
        loads[f"F{lane}401"] = _from_the_rail(_SHORTED_LINE_AMPERES)
    on_the_rail = [load for ref, load in loads.items() if netlist[ref].nets["1"] == "+24V"]
    return {"F1": sum(on_the_rail)} | loads


def _from_the_rail(logic_amperes: float) -> float:
    return logic_amperes * LOGIC_VOLTS / _EFFICIENCY / LOWEST_RAIL


def _logic_amperes(netlist: Netlist, lane: int) -> float:
    supply, pins = lane_net(lane, "3V3"), set(netlist[f"A{lane}001"].nets.values())
    amperes = sum(
        _CHIP_AMPERES[part.value] for part in _parts_on(netlist, supply) if part.ref[0] == "U"
    )
    for part in netlist.values():
        if part.symbol == "R" and part.nets["1"] == supply:
            amperes += LOGIC_VOLTS / number(part.value)
        elif part.symbol == "R" and part.nets["1"] in pins | {lane_net(lane, "SEND_PLUS")}:
            amperes += (LOGIC_VOLTS - LED_DARK_VOLTS) / number(part.value)
    return amperes


def _farads_behind(netlist: Netlist, net: str) -> float:
    """The electrolytics that charge through further fuses and diodes."""
    farads = 0.0
    for part in _parts_on(netlist, net):
        if part.symbol == "C_Polarized":
            farads += number(part.value)
        elif part.symbol == "Fuse" and part.nets["1"] == net:
            farads += _farads_behind(netlist, part.nets["2"])
        elif part.value in _DIODE_AMPERES and part.nets["2"] == net:
            (cathode,) = set(part.nets.values()) - {net}
            farads += _farads_behind(netlist, cathode)
    return farads


def _parts_on(netlist: Netlist, net: str) -> list[Component]:
    return [part for part in netlist.values() if net in part.nets.values()]
