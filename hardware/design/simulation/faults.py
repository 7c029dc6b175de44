"""The ways in which one part can fail."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from ..netlist import Component

RELAY = "G7SA-3A1B"
OPTO = "TLP291"
COIL_PINS = {RELAY: ("0", "1"), "G2RL-2-DC24": ("1", "8")}
LEAK_OHMS = 10_000

_TRANSISTOR_PINS = {
    "Q_PMOS_GDS": ("gate", "drain", "source"),
    "Q_NPN_Darlington_BCE": ("base", "collector", "emitter"),
    "Q_PNP_BCE": ("base", "collector", "emitter"),
}
_DRIFTS = {"R": (0.5, 2), "C": (0.5, 2), "C_Polarized": (0.5, 2), "D_Zener": (0.7, 1.3)}


@dataclass(frozen=True)
class Fault:
    ref: str
    name: str
    kind: Literal["open", "short", "leak", "drift"]
    # The pin that is open, or the two that are joined.
    pins: tuple[str, ...] = ()
    # Of a value that has drifted.
    factor: float = 1


def modelled_nets(part: Component) -> dict[str, str]:
    """Of a relay, only the coil."""
    pins = COIL_PINS.get(part.symbol) or sorted(part.nets, key=int)
    return {pin: part.nets[pin] for pin in pins}


def faults_of(part: Component) -> list[Fault]:
    ref, pins = part.ref, tuple(modelled_nets(part))
    if part.symbol in _TRANSISTOR_PINS:
        names = dict(zip(pins, _TRANSISTOR_PINS[part.symbol], strict=True))
        faults = [Fault(ref, f"{names[pin]} open", "open", (pin,)) for pin in pins]
        for one, other in combinations(pins, 2):
            faults.append(
                Fault(ref, f"{names[one]} shorted to {names[other]}", "short", (one, other))
            )
        return [*faults, Fault(ref, "leaks", "leak", pins[1:])]
    if part.symbol == OPTO:
        return [
            *_open_and_short(ref, "LED ", pins[:2]),
            *_open_and_short(ref, "transistor ", pins[2:]),
            Fault(ref, "transistor leaks", "leak", pins[2:]),
            Fault(ref, "transfer x 0.01", "drift", factor=0.01),
        ]
    # The supply's diode has two anode pins, and its cathode last.
    ends = (pins[-1], pins[0])
    faults = _open_and_short(ref, "coil " if part.symbol == RELAY else "", ends)
    if part.symbol.startswith(("C", "D")):
        faults.append(Fault(ref, "leaks", "leak", ends))
    if part.value[0].isdigit():
        for factor in _DRIFTS.get(part.symbol, ()):
            faults.append(Fault(ref, f"value x {factor}", "drift", factor=factor))
    return faults


def _open_and_short(ref: str, side: str, pins: tuple[str, ...]) -> list[Fault]:
    return [Fault(ref, side + "open", "open", pins[:1]), Fault(ref, side + "short", "short", pins)]
