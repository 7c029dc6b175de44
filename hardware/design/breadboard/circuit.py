"""Two stations on a breadboard: buttons, switches and LEDs, straight on each Pico's pins."""

from .. import pico
from ..netlist import Component, Netlist

STATIONS = {"A": "B", "B": "A"}
BUTTONS = ("block", "restore", "accident")
SWITCHES = ("track", "exit", "home", "key", "case", "service")
LED_COLOURS = {
    "permit": "绿 green",
    "bell": "黄 yellow",
    "depart_yellow": "黄 yellow",
    "depart_green": "绿 green",
    "depart_red": "红 red",
    "receive_yellow": "黄 yellow",
    "receive_green": "绿 green",
    "receive_red": "红 red",
    "alarm": "红 red",
    "counter": "黄 yellow",
}


def reference(station: str, letter: str, signal: str) -> str:
    """A part is numbered after the GP that it serves."""
    return f"{letter}{pico.gp_name(signal).removeprefix('GP')}{station}"


def breadboard() -> Netlist:
    netlist = Netlist()
    for station, neighbour in STATIONS.items():
        _add_station(netlist, station, neighbour)
    return netlist


def _add_station(netlist: Netlist, station: str, neighbour: str) -> None:
    def add(ref: str, symbol: str, value: str, first: str, second: str) -> None:
        netlist.add(Component(ref, symbol, value, nets={"1": first, "2": second}))

    net = {
        signal: f"{station}_{signal.upper()}"
        for signal in (*BUTTONS, *SWITCHES, "proof", *LED_COLOURS)
    }
    net |= {"link1_tx": f"{station}→{neighbour}", "link1_rx": f"{neighbour}→{station}"}
    nets = {pico.signal_pin(signal): name for signal, name in net.items()}
    nets[pico.pin_named("GND")] = "GND"
    netlist.add(Component(station, "Pico", "Pico", nets=nets))

    for signal in BUTTONS + SWITCHES:
        symbol = "SW_Push" if signal in BUTTONS else "SW_SPST"
        add(reference(station, "S", signal), symbol, "", net[signal], "GND")
    for signal in LED_COLOURS:
        anode = net[signal] + "_LED"
        add(reference(station, "R", signal), "R", "470", net[signal], anode)
        add(reference(station, "L", signal), "LED", LED_COLOURS[signal], "GND", anode)

    # In place of the permit relay: toggling keeps the capacitor charged, and `proof` reads open.
    rectified = f"{station}_RECTIFIED"
    add(reference(station, "D", "permit"), "D_Schottky", "BAT85", rectified, net["permit"])
    add(reference(station, "RS", "proof"), "R", "100", rectified, net["proof"])
    add(reference(station, "C", "proof"), "C_Polarized", "22u", net["proof"], "GND")
    add(reference(station, "R", "proof"), "R", "4.7k", net["proof"], "GND")
