"""The relay 64D's line. It is an island that touches only the field and, by arresters, the earth.

The line passes through the changeover contacts of K701, then those of K702, and only then reaches
the load that listens. So however the relays stand, the line has one polarity or none, the line
supply is never shorted, and the instrument does not hear its own pulse.
"""

from ..pico import LANES, lane_net, signal_net
from ..terminals import input_net
from . import parts
from .board import Board

POLARITIES = {"plus": 701, "minus": 702}


def add_pulse_line(board: Board) -> None:
    board.begin("pulse arresters")
    # The varistors put the tube out again, which the line's direct current would keep alight.
    board.between("RV701", parts.VARISTOR, "LINE_A", "LINE_STAR")
    board.between("RV702", parts.VARISTOR, "LINE_B", "LINE_STAR")
    board.between("E701", parts.ARRESTER, "LINE_STAR", "EARTH")
    board.between("RV703", parts.VARISTOR, "LINE_SUPPLY+", "LINE_SUPPLY-")
    _add_relays(board)
    _add_time_limit(board)
    board.begin("pulse load")
    board.between("R701", parts.LINE_LOAD, "HEAR_A", "LOAD_1")
    board.between("R702", parts.LINE_LOAD, "LOAD_1", "LOAD_2")
    board.between("R703", parts.LINE_LOAD, "LOAD_2", "SENSE_1")
    _add_hearing(board, 1, "SENSE_1", "SENSE_2")
    _add_hearing(board, 2, "SENSE_2", "HEAR_B")
    for lane in LANES:
        _add_sending(board, lane)


def _add_relays(board: Board) -> None:
    board.begin("pulse relays")
    plus, minus = "LINE_SUPPLY+", "LINE_SUPPLY-"
    # Each contact's heel, back and front.
    contacts = {
        "plus": ("LINE_A", "THROUGH_A", plus, "LINE_B", "THROUGH_B", minus),
        "minus": ("THROUGH_A", "HEAR_A", minus, "THROUGH_B", "HEAR_B", plus),
    }
    for polarity, number in POLARITIES.items():
        coil = f"COIL_{polarity.upper()}"
        nets = dict(zip("324675", contacts[polarity], strict=True))
        board.place(f"K{number}", parts.SENDING_RELAY, nets | {"1": coil, "8": "COIL_RETURN"})
        board.diode(f"D{number}", parts.SMALL_DIODE, anode="COIL_RETURN", cathode=coil)


def _add_time_limit(board: Board) -> None:
    """Q701 conducts only while C701 charges, so no fault ahead of it holds the line live."""
    board.begin("pulse limit")
    board.diode("D703", parts.SMALL_DIODE, anode="COIL_PLUS", cathode="SENDING")
    board.diode("D704", parts.SMALL_DIODE, anode="COIL_MINUS", cathode="SENDING")
    board.resistor("R704", "2.2k", "SENDING", "LIMIT_STEP", "1206")
    board.diode("D705", parts.zener(15), anode="0V", cathode="LIMIT_STEP")
    board.resistor("R705", "10k", "LIMIT_STEP", "0V")
    board.between("C701", parts.PULSE_TIMER, "LIMIT_STEP", "LIMIT_GATE")
    board.resistor("R706", "820k", "LIMIT_GATE", "0V")
    board.diode("D706", parts.SMALL_DIODE, anode="0V", cathode="LIMIT_GATE")
    board.place("Q701", parts.SMALL_MOSFET, {"G": "LIMIT_GATE", "D": "COIL_RETURN", "S": "0V"})


def _add_hearing(board: Board, lane: int, first: str, second: str) -> None:
    """It senses the line's current, as a relay does, and closes one of the lane's inputs."""
    board.begin("pulse hearing", lane)
    leds = f"SENSE_{lane}_LEDS"
    board.resistor("R711", "150", first, second, "2512")
    board.between("D711", parts.HEARING_CLAMP, first, second)
    board.resistor("R712", "330", first, leds, "1206")
    plus, minus = ((input_net(lane, f"hear_{polarity}"), "0V") for polarity in POLARITIES)
    board.photorelay("U711", anode=leds, cathode=second, switched=plus)
    board.photorelay("U712", anode=second, cathode=leds, switched=minus)


def _add_sending(board: Board, lane: int) -> None:
    """The two LEDs lie head to tail between the two pins, so they cannot both light."""
    board.begin("pulse sending", lane)
    leds, minus_pin = lane_net(lane, "SEND_LEDS"), signal_net(lane, "send_minus")
    board.resistor("R701", "330", signal_net(lane, "send_plus"), leds)
    for polarity, (anode, cathode) in {
        "plus": (leds, minus_pin),
        "minus": (minus_pin, leds),
    }.items():
        chain = ("+24V_LAMPS", f"{polarity.upper()}_SERIES", f"COIL_{polarity.upper()}")
        switched = (chain[lane - 1], chain[lane])
        board.photorelay(
            f"U{POLARITIES[polarity]}", anode=anode, cathode=cathode, switched=switched
        )
