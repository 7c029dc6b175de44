"""Each lane's RS-422 link, and the link between the two processors."""

from ..pico import LANES, lane_net, signal_net
from . import parts
from .board import Board
from .supply import BRANCH_FUSE

LINK_WIRES = ("TX+", "TX-", "RX+", "RX-")


def add_link(board: Board, lane: int) -> None:
    board.begin("link", lane)
    line = f"L{lane}_"
    feed, supply, ground = lane_net(lane, "LINK_24V"), line + "3V3", line + "GND"
    # A fuse and a converter of its own, so that nothing on the line can reach the Pico's supply.
    board.between("F401", BRANCH_FUSE, "+24V", feed)
    nets = {"1": "0V", "2": feed, "6": supply, "9": ground}
    board.place("U402", parts.LINK_CONVERTER, nets, unused=("3", "7", "8"))
    board.between("C403", parts.RESERVOIR, supply, ground)
    board.fed_nets.append(feed)

    logic, logic_ground = lane_net(lane, "3V3"), lane_net(lane, "GND")
    transmit = signal_net(lane, "link_tx")
    nets = {"VDD1": logic, "GND1": logic_ground, "DE": logic, "4": logic_ground, "TxD": transmit}
    nets |= {"RxD": signal_net(lane, "link_rx"), "VDD2": supply, "GND2": ground}
    nets |= {pin: line + pin for pin in "YZAB"}
    board.place("U401", parts.TRANSCEIVER, nets, unused=("7", "10"))
    board.between("C401", parts.BYPASS, logic, logic_ground)
    board.between("C402", parts.BYPASS, supply, ground)
    # Keeps the line idle while the Pico is in reset.
    board.resistor("R401", "10k", logic, transmit)
    board.resistor("R402", "120", line + "A", line + "B", "1206")
    # An open line reads as idle.
    board.resistor("R403", "680", supply, line + "A")
    board.resistor("R404", "680", line + "B", ground)
    for number, (wire, pin) in enumerate(zip(LINK_WIRES, "YZAB", strict=True), start=405):
        board.between(f"R{number}", parts.LINK_RESISTOR, line + pin, line + wire)
    for number, (plus, minus) in enumerate((("Y", "Z"), ("A", "B")), start=401):
        nets = {"1": line + plus, "2": line + minus, "3": ground}
        board.place(f"D{number}", parts.LINE_TVS, nets)
    board.test_points(401, supply)


def add_twin_link(board: Board) -> None:
    """A processor that is dead or in reset gives its twin a steady low, and draws nothing."""
    nets = {"INB": signal_net(1, "twin_tx"), "OUTB": lane_net(2, "FROM_TWIN")}
    nets |= {"INA": signal_net(2, "twin_tx"), "OUTA": lane_net(1, "FROM_TWIN")}
    for lane in LANES:
        board.begin("twin", lane)
        supply, ground = lane_net(lane, "3V3"), lane_net(lane, "GND")
        nets |= {f"VCC{lane}": supply, f"GND{lane}": ground}
        board.between("C501", parts.BYPASS, supply, ground)
        # On the bench the pin is the counter's output, and works against the isolator's.
        board.resistor("R501", "1k", lane_net(lane, "FROM_TWIN"), signal_net(lane, "twin_rx"))
    board.begin("twin")
    board.place("U501", parts.TWIN_ISOLATOR, nets)
