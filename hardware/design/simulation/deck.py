"""Turns parts of the netlist, sound or with one fault, into SPICE."""

from dataclasses import dataclass
from math import log10
from pathlib import Path

from ..netlist import Component, Netlist
from ..pico import carrier_pin
from ..ratings import number
from .faults import COIL_PINS, LEAK_OHMS, OPTO, Fault, modelled_nets

MODELS = Path(__file__).with_name("models.lib")

_GROUNDS = ("0V", "GND", "P1_GND", "P2_GND")
_RAILS = ("+24V", "+24V_LAMPS")
_WITH_VALUE = ("R", "C", "C_Polarized", "D_Zener", "Fuse")


@dataclass(frozen=True)
class Corner:
    """The supply and the part tolerances of one run."""

    lowest_volts: float
    highest_volts: float
    # All else that the supply feeds.
    load_ohms: float
    capacitor_scale: float
    zener_scale: float
    threshold_volts: float
    transfer_ratio: float
    coil_ohms: float
    coil_henries: float


def permit_pin_net(netlist: Netlist, lane: int) -> str:
    return netlist[f"A{lane}001"].nets[carrier_pin(lane, "permit")]


def permit_parts(netlist: Netlist, lane: int) -> list[Component]:
    """Every part that the permit pin reaches short of the supply rails, so none can be left out."""
    return _reached(netlist, permit_pin_net(netlist, lane), (*_GROUNDS, *_RAILS))


def supply_parts(netlist: Netlist) -> list[Component]:
    return [part for part in netlist.values() if part.group == "supply" and len(part.nets) > 1]


def _reached(netlist: Netlist, start: str, ends: tuple[str, ...]) -> list[Component]:
    found: dict[str, Component] = {}
    waiting = [start]
    while waiting:
        for ref, _ in netlist.pins_on(waiting.pop()):
            if netlist[ref].symbol != "Pico" and ref not in found:
                found[ref] = netlist[ref]
                waiting += [net for net in modelled_nets(netlist[ref]).values() if net not in ends]
    return [found[ref] for ref in sorted(found)]


def supply_lines(corner: Corner, cut_s: float | None = None) -> list[str]:
    """With the ripple of a rectified 50 Hz supply, or steady until it is cut."""
    middle = (corner.highest_volts + corner.lowest_volts) / 2
    volts = f"sin({middle} {corner.highest_volts - middle} 100)"
    if cut_s is not None:
        volts = f"pwl(0 {corner.highest_volts} {cut_s} {corner.highest_volts} {cut_s + 0.001} 0)"
    return [
        f"Vsupply battery 0 {volts}",
        "Rcable battery SUPPLY 0.05",
        f"Rload {node(_RAILS[0])} 0 {corner.load_ohms}",
    ]


def circuit_lines(
    parts: list[Component], corner: Corner, fault: Fault | None = None, fault_s: float = 0
) -> list[str]:
    """A drift is there from the start. Any other fault strikes at the time given."""
    lines = [f".param {name}={value}" for name, value in vars(corner).items()]
    lines.append(MODELS.read_text(encoding="utf-8"))
    every_node = set()
    for part in parts:
        nodes = {pin: node(net) for pin, net in modelled_nets(part).items()}
        every_node |= set(nodes.values())
        own = fault if fault and fault.ref == part.ref else None
        if own and own.kind == "open":
            lines += _changing_joint(nodes[own.pins[0]], "loose", 1e-2, 1e12, fault_s)
            nodes[own.pins[0]] = "loose"
            every_node.add("loose")
        elif own and own.kind != "drift":
            ohms = LEAK_OHMS if own.kind == "leak" else 1e-2
            lines += _changing_joint(nodes[own.pins[0]], nodes[own.pins[1]], 1e12, ohms, fault_s)
        lines.append(_instance(part, list(nodes.values()), own.factor if own else 1))
    # Hum on every node is hum on whichever ones a fault leaves floating.
    lines.append("Vmains mains 0 sin(0 325 50)")
    return lines + [f"Chum_{each} mains {each} 10p" for each in sorted(every_node - {"0"})]


def node(net: str) -> str:
    if net in _GROUNDS:
        return "0"
    return net.replace("+", "_plus_").replace("-", "_minus_")


def _instance(part: Component, nodes: list[str], factor: float) -> str:
    model, parameters = part.symbol.replace("-", "_"), ""
    if part.value.startswith("SM"):
        model = part.value.replace(".", "_")
    elif part.symbol in _WITH_VALUE:
        parameters = f" value={number(part.value) * factor:g}"
    elif part.symbol == OPTO:
        parameters = f" value={factor}"
    elif part.symbol in COIL_PINS:
        nodes = [*nodes, f"pull_{part.ref}"]
    return f"X{part.ref} {' '.join(nodes)} {model}{parameters}"


def _changing_joint(one: str, other: str, before: float, after: float, at_s: float) -> list[str]:
    """It goes from one resistance to the other by powers of ten, which is gentle on the solver."""
    if not at_s:
        return [f"Rfault {one} {other} {after}"]
    first, last = -log10(before), -log10(after)
    return [
        f"Vfault exponent 0 pwl(0 {first} {at_s} {first} {at_s + 0.001} {last})",
        f"Bfault {one} {other} i=v({one}, {other}) * pow(10, v(exponent))",
    ]
