"""The inputs, the drivers and the links, each at the worst of its kind."""

from block64d.vital.twin.wire import BAUD

from ..circuit.channels import DRIVER_NUMBERS, INPUT_NUMBERS
from ..netlist import Netlist
from ..pico import LANES
from ..ratings import (
    CONTACT_LOOP_OHMS,
    HIGHEST_SUPPLY,
    LED_DARK_VOLTS,
    LED_VOLTS,
    LOGIC_VOLTS,
    LOW_VOLTS,
    LOWEST_RAIL,
    number,
)
from .figure import Figure

_PAD_PULL_OHMS = 50_000
# What is left of a pin's 3.3 V when it feeds two LEDs, as on the bench.
_PAD_VOLTS = 2.62
_SWITCH_INPUT_AMPERES = 0.0004
_PIN_AND_TRACK_FARADS = 30e-12


def inputs(netlist: Netlist) -> list[Figure]:
    least, most, transfer, leakage = [], [], [], []
    for series, shunt, pull_up in _input_resistors(netlist):
        closed = (LOWEST_RAIL - LED_VOLTS) / (series + CONTACT_LOOP_OHMS)
        least.append(closed)
        most.append((HIGHEST_SUPPLY - LED_DARK_VOLTS) / series)
        needed = (LOGIC_VOLTS - LOW_VOLTS) * (1 / pull_up + 1 / _PAD_PULL_OHMS)
        transfer.append(needed / max(closed - LED_VOLTS / shunt, 1e-9))
        leakage.append((HIGHEST_SUPPLY - LED_DARK_VOLTS) / (LED_DARK_VOLTS / shunt) - series)
    return [
        Figure("A closed contact carries at least", min(least) * 1000, "mA", least=10),
        Figure("A closed contact carries at most", max(most) * 1000, "mA", most=16),
        Figure("Transfer ratio that an input needs", max(transfer) * 100, "%", most=20),
        Figure("Leakage always reads as open above", max(leakage) / 1000, "kΩ", most=4),
    ]


def input_amperes(netlist: Netlist, lane: int) -> float:
    """With every contact closed."""
    return sum(
        HIGHEST_SUPPLY / number(netlist[f"R{lane}{n}"].value) for n in INPUT_NUMBERS.values()
    )


def drivers(netlist: Netlist) -> list[Figure]:
    spare, transfer, gates = [], [], []
    for lane in LANES:
        for n in DRIVER_NUMBERS.values():
            if f"Q{lane}{n}" not in netlist:
                continue
            led, feed, pull_down = (number(netlist[f"R{lane}{n + k}"].value) for k in (0, 20, 40))
            gate = number(netlist[f"D{lane}{n}"].value) * 1.05
            needed = gate / pull_down + _SWITCH_INPUT_AMPERES
            spare.append((LOWEST_RAIL - gate) / feed - needed)
            transfer.append(needed / ((_PAD_VOLTS - LED_VOLTS) / led))
            gates.append(gate)
    return [
        Figure("Current to spare at a switch's input", min(spare) * 1000, "mA", least=0.2),
        Figure("Transfer ratio that a driver needs", max(transfer) * 100, "%", most=50),
        Figure("A switch's input reaches at most", max(gates), "V", least=3, most=6),
    ]


def links(netlist: Netlist) -> list[Figure]:
    idle, edges = [], []
    for lane in LANES:
        ending, up, down = (number(netlist[f"R{lane}{n}"].value) for n in (402, 403, 404))
        idle.append(LOGIC_VOLTS * 0.95 * ending / (up + ending + down))
        edges.append(2.2 * number(netlist[f"R{lane}501"].value) * _PIN_AND_TRACK_FARADS)
    return [
        Figure("An open line's idle bias", min(idle) * 1000, "mV", least=200),
        Figure(
            f"A twin link's edge, of one bit at {BAUD:,} baud",
            max(edges) * BAUD * 100,
            "%",
            most=10,
        ),
    ]


def _input_resistors(netlist: Netlist) -> list[list[float]]:
    return [
        [number(netlist[f"R{lane}{n + step}"].value) for step in (0, 20, 40)]
        for lane in LANES
        for n in INPUT_NUMBERS.values()
    ]
