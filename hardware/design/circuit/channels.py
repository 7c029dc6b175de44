"""The inputs, and the drivers of the lamps, bell and counter.

Each pole's suppressor goes to the positive rail, never to 0 V. One that fails short then opens a
contact or darkens a lamp, and cannot close the one or light the other.
"""

from ..pico import CARRIER_PINS, LANES, lane_net, signal_net
from ..terminals import input_net, output_net
from . import parts
from .board import Board

_FROM_OUTSIDE = "block restore accident track exit home key case service section bypass"
_FROM_THE_BOARD = ("proof", "hear_plus", "hear_minus")
_DRIVEN = (
    "depart_yellow depart_green depart_red receive_yellow receive_green receive_red "
    "alarm bell counter"
)
# The number in the references of each channel's parts.
INPUT_NUMBERS = {
    signal: number for number, signal in enumerate((*_FROM_OUTSIDE.split(), *_FROM_THE_BOARD), 101)
}
DRIVER_NUMBERS = {signal: number for number, signal in enumerate(_DRIVEN.split(), 201)}
# The two lanes' switches are in series for these, and side by side for the alarm.
NEED_BOTH = ("depart_green", "receive_green")


def add_inputs(board: Board, lane: int) -> None:
    rail = lane_net(lane, "24V")
    for signal, number in INPUT_NUMBERS.items():
        board.begin(f"input {signal}", lane)
        contact, led = input_net(lane, signal), lane_net(lane, f"{signal}_LED")
        pin, ground = signal_net(lane, signal), lane_net(lane, "GND")
        # Sets the current that keeps a relay contact clean.
        board.resistor(f"R{number}", "1.8k", contact, led, "2512")
        # Carries leakage and hum past the LED, which stays dark below about 5 mA.
        board.resistor(f"R{number + 20}", "180", rail, led)
        board.opto(f"U{number}", anode=rail, cathode=led, collector=pin, emitter=ground)
        # The Pico's own pull-up is weak enough for a hot optocoupler's leakage to matter.
        board.resistor(f"R{number + 40}", "10k", lane_net(lane, "3V3"), pin)
        if signal not in _FROM_THE_BOARD:
            board.diode(f"D{number}", parts.POLE_TVS, anode=contact, cathode=rail)
    board.begin("input proof", lane)
    board.test_points(101, input_net(lane, "proof"))


def add_drivers(board: Board) -> None:
    for signal, number in DRIVER_NUMBERS.items():
        pole, between = output_net(signal), f"{signal.upper()}_SERIES"
        board.begin(f"driver {signal}")
        # It is the load's flyback diode too.
        board.diode(f"D{number}", parts.POLE_TVS, anode=pole, cathode="+24V_LAMPS")
        for lane in LANES:
            if signal in NEED_BOTH:
                _add_switch(board, lane, signal, *{1: (pole, between), 2: (between, "0V")}[lane])
            elif signal in CARRIER_PINS[lane]:
                _add_switch(board, lane, signal, pole, "0V")


def _add_switch(board: Board, lane: int, signal: str, drain: str, source: str) -> None:
    """Only the pin can light the LED, so the switch is open in reset and with no Pico fitted."""
    board.begin(f"driver {signal}", lane)
    number = DRIVER_NUMBERS[signal]
    led, feed, gate = (lane_net(lane, f"{signal}_{place}") for place in ("LED", "FEED", "GATE"))
    board.resistor(f"R{number}", "330", signal_net(lane, signal), led)
    board.opto(f"U{number}", anode=led, cathode=lane_net(lane, "GND"), collector=feed, emitter=gate)
    board.resistor(f"R{number + 20}", "10k", "+24V_LAMPS", feed)
    board.resistor(f"R{number + 40}", "10k", gate, source)
    board.diode(f"D{number}", parts.zener(5.1), anode=source, cathode=gate)
    board.place(f"Q{number}", parts.PROTECTED_SWITCH, {"G": gate, "D": drain, "S": source})
