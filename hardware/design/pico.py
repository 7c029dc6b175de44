"""The Raspberry Pi Pico's 40 header pins, and what the carrier joins to each."""

from block64d.vital.pins import DEFAULT_PINS

# Seen from above with the USB socket at the top, pins 1 to 20 run down the left edge and pins 21
# to 40 up the right.
_LEFT_EDGE = "GP0 GP1 GND GP2 GP3 GP4 GP5 GND GP6 GP7 GP8 GP9 GND GP10 GP11 GP12 GP13 GND GP14 GP15"
_RIGHT_EDGE = (
    "GP16 GP17 GND GP18 GP19 GP20 GP21 GND GP22 RUN "
    "GP26 GP27 AGND GP28 ADC_VREF 3V3 3V3_EN GND VSYS VBUS"
)
PIN_NAMES = {
    str(number): name for number, name in enumerate(f"{_LEFT_EDGE} {_RIGHT_EDGE}".split(), start=1)
}
LEFT_PINS = list(PIN_NAMES)[:20]
RIGHT_PINS = list(PIN_NAMES)[:19:-1]

LANES = (1, 2)
# Copper cannot follow a change in the firmware, so this map is the board's own, and a test holds
# the two together. Jumpers give `line_out` and `line_in` to the serial line or to the pulse line.
_BOTH = {
    "line_out": 0,
    "line_in": 1,
    "block": 2,
    "restore": 3,
    "twin_tx": 4,
    "twin_rx": 5,
    "accident": 6,
    "track": 7,
    "exit": 8,
    "home": 9,
    "key": 10,
    "case": 11,
    "service": 12,
    "proof": 13,
    "permit": 14,
    "send_minus": 15,
    "depart_green": 17,
    "receive_green": 20,
    "alarm": 22,
    "section": 26,
    "bypass": 27,
    "hear_minus": 28,
}
CARRIER_PINS = {
    1: _BOTH | {"depart_yellow": 16, "depart_red": 18, "receive_yellow": 19, "receive_red": 21},
    2: _BOTH | {"bell": 16, "clock_sda": 18, "clock_scl": 19, "counter": 21},
}


def pin_named(name: str) -> str:
    """The number of the first header pin with this name."""
    return next(number for number in PIN_NAMES if PIN_NAMES[number] == name)


def gp_name(signal: str) -> str:
    """On a bare Pico, with the firmware's default pins."""
    return f"GP{DEFAULT_PINS[signal]}"


def signal_pin(signal: str) -> str:
    return pin_named(gp_name(signal))


def carrier_pin(lane: int, signal: str) -> str:
    return pin_named(f"GP{CARRIER_PINS[lane][signal]}")


def lane_net(lane: int, name: str) -> str:
    return f"P{lane}_{name.upper()}"


def signal_net(lane: int, signal: str) -> str:
    """The net on a processor's pin, or the one beyond the jumper that leads to it."""
    gp = CARRIER_PINS[lane].get(signal)
    return lane_net(lane, signal if gp is None else f"GP{gp}_{signal}")
