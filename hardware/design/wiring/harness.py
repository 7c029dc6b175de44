"""A wiring drawing as data, and its picture by way of WireViz."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

from wireviz import wireviz

from ..terminals import TERMINALS

FONT = "WenQuanYi Micro Hei"


class End(NamedTuple):
    device: str
    pin: str


@dataclass(frozen=True)
class Device:
    title: str
    # The label of each pin.
    pins: dict[str, str]
    notes: str = ""


@dataclass(frozen=True)
class Wire:
    left: End
    right: End
    # A WireViz colour code.
    colour: str
    label: str = ""


@dataclass(frozen=True)
class Cable:
    title: str
    wires: list[Wire]
    notes: str = ""


@dataclass
class Harness:
    title: str
    devices: dict[str, Device] = field(default_factory=dict)
    cables: list[Cable] = field(default_factory=list)

    @property
    def wires(self) -> list[Wire]:
        return [wire for cable in self.cables for wire in cable.wires]

    def add_terminal(self, ref: str, name: str = "", poles: Sequence[int] = ()) -> None:
        """With only these poles, if the others are on another sheet."""
        terminal = TERMINALS[ref]
        numbers = poles or range(1, len(terminal.poles) + 1)
        pins = {str(number): terminal.poles[number - 1].label for number in numbers}
        self.devices[name or ref] = Device(f"载板 Carrier: {terminal.title}", pins)

    def named_cables(self, sheet: int) -> dict[str, Cable]:
        """A name begins with its sheet's number, so that none comes twice in the set."""
        return {f"W{sheet}{place:02}": cable for place, cable in enumerate(self.cables, start=1)}

    def svg(self, sheet: int, title_block: str) -> str:
        cables = self.named_cables(sheet)
        source = {
            "options": {"fontname": FONT, "mini_bom_mode": False},
            "connectors": {name: _connector(device) for name, device in self.devices.items()},
            "cables": {name: _cable(cable) for name, cable in cables.items()},
            "connections": [
                [_end(wire.left), {name: number}, _end(wire.right)]
                for name, cable in cables.items()
                for number, wire in enumerate(cable.wires, start=1)
            ],
            "tweak": {"append": f"{heading(self.title, title_block)} ranksep=1.5"},
        }
        return str(wireviz.parse(source, return_types="svg"))


def heading(title: str, title_block: str) -> str:
    """As a graph's attributes. A new line in the title begins a smaller line."""
    first, *rest = map(escape, (*title.split("\n"), title_block))
    small = "".join(f"<br/>{line}" for line in (*rest, " "))
    return f'label=<<font point-size="22">{first}</font>{small}> labelloc=t fontsize=15'


def pole(ref: str, net: str) -> End:
    """The terminal's first pole on a net."""
    return End(ref, str([each.net for each in TERMINALS[ref].poles].index(net) + 1))


def _connector(device: Device) -> dict[str, object]:
    return {
        "type": device.title,
        "pins": [_pin(pin) for pin in device.pins],
        "pinlabels": list(device.pins.values()),
        "notes": device.notes or None,
        "show_pincount": False,
    }


def _cable(cable: Cable) -> dict[str, object]:
    labels = [wire.label for wire in cable.wires]
    return {
        "type": cable.title,
        "colors": [wire.colour for wire in cable.wires],
        "wirelabels": labels if any(labels) else [],
        "notes": cable.notes or None,
        "show_wirecount": False,
    }


def _end(end: End) -> dict[str, int | str]:
    return {end.device: _pin(end.pin)}


def _pin(pin: str) -> int | str:
    """WireViz turns a pin of digits into a number on one side only."""
    return int(pin) if pin.isdigit() else pin
