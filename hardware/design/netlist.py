"""Reads a KiCad netlist. Drawings, simulations and tests all start from what it holds."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from simp_sexp import Sexp


class Pin(NamedTuple):
    ref: str
    number: str


@dataclass
class Component:
    ref: str
    symbol: str
    value: str
    footprint: str = ""
    part_number: str = ""
    # What it is for, such as "input track". Lane 0 is what the two lanes share.
    group: str = ""
    lane: int = 0
    # The net on each pin that is connected.
    nets: dict[str, str] = field(default_factory=dict)


class Netlist(dict[str, Component]):
    """The components, by reference."""

    def add(self, component: Component) -> None:
        self[component.ref] = component

    def net_of_pins(self) -> dict[Pin, str]:
        return {
            Pin(part.ref, number): net
            for part in self.values()
            for number, net in part.nets.items()
        }

    def pins_on(self, net: str) -> list[Pin]:
        return [pin for pin, its_net in self.net_of_pins().items() if its_net == net]


def joined_to(net: str, joints: list[tuple[str, str]]) -> set[str]:
    """The nets that closed contacts or wires join to this one, and itself."""
    reached = {net}
    while more := {end for joint in joints if reached & set(joint) for end in joint} - reached:
        reached |= more
    return reached


def read_netlist(text: str) -> Netlist:
    tree = Sexp(text)
    netlist = Netlist()
    for part in _children(_child(tree, "components"), "comp"):
        fields = {_text(entry, "name"): entry[-1] for entry in _child(part, "fields")[1:]}
        netlist.add(
            Component(
                ref=_text(part, "ref"),
                symbol=_text(_child(part, "libsource"), "part"),
                value=_text(part, "value"),
                footprint=_text(part, "footprint"),
                part_number=str(fields["MPN"]),
                group=str(fields["Group"]),
                lane=int(fields["Lane"]),
            )
        )
    for net in _children(_child(tree, "nets"), "net"):
        for node in _children(net, "node"):
            netlist[_text(node, "ref")].nets[_text(node, "pin")] = _text(net, "name")
    return netlist


def _children(parent: list[Any], keyword: str) -> list[list[Any]]:
    return [child for child in parent if isinstance(child, list) and child[0] == keyword]


def _child(parent: list[Any], keyword: str) -> list[Any]:
    return _children(parent, keyword)[0]


def _text(parent: list[Any], keyword: str) -> str:
    return str(_child(parent, keyword)[1])
