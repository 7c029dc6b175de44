"""The pulse line's hearing and sending circuits in ngspice."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..netlist import Netlist
from ..pico import LANES, signal_net
from ..ratings import HIGHEST_SUPPLY, LOGIC_VOLTS, LOWEST_RAIL, number
from ..terminals import input_net
from .deck import Corner, circuit_lines, node
from .ngspice import Trace, transient
from .permit import STRONG, WEAK

SWEEP_VOLTS = 200
SENDING_OPERATE_VOLTS = 0.7 * 24
SENDING_RELEASE_VOLTS = 0.1 * 24


@dataclass(frozen=True)
class PulseCorner:
    parts: Corner
    rail_volts: float
    led_volts: float
    trigger_amperes: float
    load_scale: float
    timer_scale: float


# The timer's ceramic loses some 15 % to the voltage across it.
DULL = PulseCorner(
    replace(WEAK, threshold_volts=2.5, coil_ohms=1440 * 0.9, coil_henries=1),
    rail_volts=LOWEST_RAIL,
    led_volts=1.3,
    trigger_amperes=0.001,
    load_scale=1.05,
    timer_scale=0.9 * 0.85,
)
KEEN = PulseCorner(
    replace(STRONG, zener_scale=1.05, threshold_volts=1, coil_ohms=1440 * 1.1, coil_henries=1),
    rail_volts=HIGHEST_SUPPLY,
    led_volts=1.0,
    trigger_amperes=0.0001,
    load_scale=0.95,
    timer_scale=1.1,
)


@dataclass(frozen=True)
class Hearing:
    """At one voltage on the line."""

    volts: float
    amperes: float
    led_amperes: float
    # (lane, polarity)
    closed: frozenset[tuple[int, str]]


def hearing(netlist: Netlist, corner: PulseCorner) -> list[Hearing]:
    """A slow sweep from one polarity to the other, with both sending relays released."""
    lines = _lines(netlist, ("pulse load", "pulse hearing"), corner)
    first, second = (netlist["K702"].nets[pin] for pin in "27")
    lines += [f"Vline line 0 pwl(0 {-SWEEP_VOLTS} 4 {SWEEP_VOLTS})", f"Rmeter line {first} 1"]
    lines += [f"Vreturn {second} 0 0", "Vwet wet 0 24"]
    inputs = [(lane, polarity) for lane in LANES for polarity in ("plus", "minus")]
    contacts = [input_net(lane, f"hear_{polarity}") for lane, polarity in inputs]
    lines += [f"Rwet{net} wet {net} 2k" for net in contacts]
    led_resistor = netlist["R1712"]
    probes = ["line", f"line,{first}", ",".join(led_resistor.nets.values()), *contacts]
    columns = [trace.between(0, 4) for trace in transient(lines, probes, 4)]
    return [
        Hearing(
            volts,
            amperes,
            abs(led) / number(led_resistor.value),
            frozenset(each for each, level in zip(inputs, levels, strict=True) if level < 12),
        )
        for volts, amperes, led, *levels in zip(*columns, strict=True)
    ]


def sending(
    netlist: Netlist, corner: PulseCorner, steps: Sequence[tuple[float, str]]
) -> list[Trace]:
    """The coils of K701 and K702. A step is its length and the pins that are high, as "1+ 2+"."""
    lines = _lines(netlist, ("pulse sending", "pulse relays", "pulse limit"), corner)
    lines.append(f"Vrail {node('+24V_LAMPS')} 0 {corner.rail_volts}")
    for lane in LANES:
        for sign, polarity in (("+", "plus"), ("-", "minus")):
            points, now = ["0 0"], 0.0
            for seconds, high in steps:
                volts = LOGIC_VOLTS * (f"{lane}{sign}" in high.split())
                points.append(f"{now + 0.001:g} {volts} {now + seconds:g} {volts}")
                now += seconds
            pin = signal_net(lane, f"send_{polarity}")
            lines += [f"V{pin} pad_{pin} 0 pwl({' '.join(points)})", f"R{pin} pad_{pin} {pin} 100"]
    return transient(lines, ["pull_K701", "pull_K702"], now, step=0.005)


def _lines(netlist: Netlist, groups: tuple[str, ...], corner: PulseCorner) -> list[str]:
    parts = []
    for part in netlist.values():
        if part.group in groups:
            scale = corner.load_scale if part.group == "pulse load" else 1
            scale = corner.timer_scale if part.symbol == "C" else scale
            parts.append(
                part if scale == 1 else replace(part, value=f"{number(part.value) * scale}")
            )
    photorelay = f".param led_volts={corner.led_volts} trigger_amperes={corner.trigger_amperes}"
    return [photorelay, *circuit_lines(parts, corner.parts)]
