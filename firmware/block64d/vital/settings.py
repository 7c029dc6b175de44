"""One station's settings, range-checked. The board and the host tools share this check."""

from binascii import unhexlify

from .pins import (
    DEFAULT_PINS,
    LONE_CARRIER_PINS,
    NOT_ON_LANE,
    PERIPHERAL_PINS,
    PULSE_PINS,
    TWO_PROCESSOR_PINS,
    USABLE_PINS,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Choice = TypeVar("Choice")

FORMAT = 1
RULES = ("border", "vietnam")
BELLS = ("rules", "relay")
LINES = ("serial", "pulses")
BOARDS = ("breadboard", "carrier")
SECTIONS = ("none", "checked", "automatic")
BAUD_RATES = (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)
KEY_BYTES = 32
LONGEST_NAME = 40
FRAME_BYTES = 32
LONGEST_TIMEOUT_MS = 5000
SLOWEST_BAUD_FOR_TWO = 9600
# The least and the most of each time of a pulse line. The carrier cuts a pulse off after 4 s.
PULSE_TIMES = {
    "pulse_ms": (1000, 3000),
    "shortest_pulse_ms": (300, 2500),
    "longest_pulse_ms": (3000, 30_000),
    "receipt_ms": (1000, 10_000),
}

REQUIRED = ("format", "station", "neighbour", "priority", "link_key")
DEFAULTS: dict[str, object] = {
    "rules": "border",
    "bell": "rules",
    "line": "serial",
    "baud": 9600,
    "channels": 1,
    "timeout_ms": None,  # by the baud rate
    "pulse_ms": 2000,
    "shortest_pulse_ms": 1000,
    "longest_pulse_ms": 10_000,
    "receipt_ms": 2000,
    "processors": 1,
    "board": "breadboard",
    "key_fitted": True,
    "case_fitted": True,
    "clock_fitted": False,
    "section": "none",
    "section_fitted": True,
    "pins": {},
}
# No part of a station file: `install` tells each of two processors which it is.
LANE = "lane"


class SettingError(ValueError):
    """A setting that cannot be used. The arguments are its name and what is wrong with it."""

    def __str__(self) -> str:
        return f"{self.args[0]}: {self.args[1]}"


class Settings:
    def __init__(self, given: dict[str, object]) -> None:
        # First, because a newer format may well have settings that are unknown here.
        if "format" in given:
            _choose(given, "format", (FORMAT,))
        for name in given:
            if name not in REQUIRED and name not in DEFAULTS and name != LANE:
                raise SettingError(name, "unknown setting")
        values = dict(DEFAULTS)
        values.update(given)
        self.line = _choose(values, "line", LINES)
        for name in REQUIRED:
            if name not in given and (name, self.line) != ("link_key", "pulses"):
                raise SettingError(name, "missing")

        self.station = _station_name(values, "station")
        self.neighbour = _station_name(values, "neighbour")
        if self.station == self.neighbour:
            raise SettingError("neighbour", "must differ from station")
        self.priority = _choose(values, "priority", (True, False))
        self.link_key = _link_key(given["link_key"]) if "link_key" in given else b""
        self.rules = _choose(values, "rules", RULES)
        self.bell = _choose(values, "bell", BELLS)
        self.section = _choose(values, "section", SECTIONS)
        self.section_fitted = _choose(values, "section_fitted", (True, False))
        if self.section == "automatic" and self.rules != "border":
            raise SettingError("section", 'automatic needs rules = "border"')
        self.baud = _choose(values, "baud", BAUD_RATES)
        self.channels = _choose(values, "channels", (1, 2))
        self.key_fitted = _choose(values, "key_fitted", (True, False))
        self.case_fitted = _choose(values, "case_fitted", (True, False))
        self.clock_fitted = _choose(values, "clock_fitted", (True, False))
        self.processors = _choose(values, "processors", (1, 2))
        self.lane = 0
        if self.processors == 2:
            self.lane = _choose({LANE: given.get(LANE, 1)}, LANE, (1, 2))
        self.board = _choose(values, "board", BOARDS)
        if self.line == "pulses":
            self._check_pulse_line()
        self.pins = _pin_map(self._default_pins(), values["pins"], self._not_fitted())

        self.frame_ms = _frame_ms(self.baud)
        self.turn_ms = self.processors * self.frame_ms  # the line takes a frame of each lane
        self.timeout_ms = _timeout_ms(
            given.get("timeout_ms", usual_timeout_ms(self.baud)), self.baud, self.processors
        )
        # Seven or more to a time-out, but leaving half the line free.
        self.heartbeat_ms = max(min(200, self.timeout_ms * 2 // 15), 2 * self.turn_ms)

        self.pulse_ms = _pulse_time(values, "pulse_ms")
        self.shortest_pulse_ms = _pulse_time(values, "shortest_pulse_ms")
        self.longest_pulse_ms = _pulse_time(values, "longest_pulse_ms")
        self.receipt_ms = _pulse_time(values, "receipt_ms")
        self.operation_ms = self.timeout_ms  # after which an operation is abandoned
        if self.line == "pulses":
            # It may wait for a pulse of each end, and then for its own and the receipt.
            self.operation_ms = 2 * (self.pulse_ms + self.longest_pulse_ms + self.receipt_ms)

    def _check_pulse_line(self) -> None:
        for name, unsuited in (
            ("rules", self.rules != "border"),
            ("channels", self.channels != 1),
            ("section", self.section == "automatic"),
            ("section_fitted", self.section != "none" and not self.section_fitted),
        ):
            if unsuited:
                raise SettingError(name, 'this value does not go with line = "pulses"')

    def _default_pins(self) -> dict[str, int]:
        pins = dict(DEFAULT_PINS)
        pins.update(PULSE_PINS)
        if self.processors == 2:
            if self.baud < SLOWEST_BAUD_FOR_TWO and self.line == "serial":
                problem = f"must be at least {SLOWEST_BAUD_FOR_TWO} with two processors"
                raise SettingError("baud", problem)
            pins.update(TWO_PROCESSOR_PINS)
        elif self.board == "carrier":
            if self.channels == 2 or self.clock_fitted:
                name = "clock_fitted" if self.clock_fitted else "channels"
                raise SettingError(name, "needs the carrier's second processor")
            pins.update(LONE_CARRIER_PINS)
        return pins

    def _not_fitted(self) -> list[str]:
        names = []
        if not self.key_fitted:
            names.append("key")
        if not self.case_fitted:
            names.append("case")
        if self.channels == 1 or self.lane:
            names += ["link2_tx", "link2_rx"]
        # Each processor has one serial line at most, on link1's pins.
        if self.lane > self.channels or self.line == "pulses":
            names += ["link1_tx", "link1_rx"]
        if self.line == "serial":
            names += list(PULSE_PINS)
        names += NOT_ON_LANE.get(self.lane, ())
        if not self.clock_fitted:
            names += ["clock_sda", "clock_scl"]
        if self.section == "none" or not self.section_fitted:
            names.append("section")
        if self.section == "none":
            names.append("bypass")
        return names


def usual_timeout_ms(baud: int) -> int:
    frame_ms = _frame_ms(baud)
    return 1500 if baud >= 9600 else 1100 + 2 * max(200, 2 * frame_ms) + 2 * frame_ms


def shortest_timeout_ms(baud: int, processors: int = 1) -> int:
    """Room for a slow flash erase, and for the frames that it costs in each direction."""
    return min(max(750, 400 + 10 * processors * _frame_ms(baud)), usual_timeout_ms(baud))


def _frame_ms(baud: int) -> int:
    """Ten bits a byte, rounded up."""
    return (FRAME_BYTES * 10_000 + baud - 1) // baud


def _timeout_ms(value: object, baud: int, processors: int) -> int:
    shortest = shortest_timeout_ms(baud, processors)
    if not isinstance(value, int) or not shortest <= value <= LONGEST_TIMEOUT_MS:
        problem = f"must be a whole number from {shortest} to {LONGEST_TIMEOUT_MS} at {baud} baud"
        raise SettingError("timeout_ms", problem)
    return value


def _pulse_time(values: dict[str, object], name: str) -> int:
    value = values[name]
    least, most = PULSE_TIMES[name]
    if not isinstance(value, int) or not least <= value <= most:
        raise SettingError(name, f"must be a whole number from {least} to {most}")
    return value


def _choose(values: dict[str, object], name: str, choices: "tuple[Choice, ...]") -> "Choice":
    for choice in choices:
        # True equals 1, so the type must match too.
        if values[name] == choice and type(values[name]) is type(choice):
            return choice
    raise SettingError(name, "must be one of " + ", ".join(str(c).lower() for c in choices))


def _station_name(values: dict[str, object], name: str) -> str:
    text = values[name]
    if not isinstance(text, str) or not text.strip() or len(text) > LONGEST_NAME:
        raise SettingError(name, f"must be a name of 1 to {LONGEST_NAME} characters")
    if any(letter < " " or "\x7f" <= letter <= "\x9f" for letter in text):
        raise SettingError(name, "must not hold control characters")
    return text


def _link_key(text: object) -> bytes:
    try:
        key = unhexlify(text) if isinstance(text, str) else b""
    except ValueError:
        key = b""
    if len(key) != KEY_BYTES:
        raise SettingError("link_key", f"must be {2 * KEY_BYTES} hexadecimal digits")
    if len(set(key)) < KEY_BYTES // 4:
        raise SettingError("link_key", "is not random")
    return key


def _pin_map(pins: dict[str, int], changes: object, not_fitted: list[str]) -> dict[str, int]:
    """The pin of each function that is fitted."""
    if not isinstance(changes, dict):
        raise SettingError("pins", "must be a table")
    for name, pin in changes.items():
        if name not in pins:
            raise SettingError("pins." + name, "unknown setting")
        label = "pins." + name
        pins[name] = _choose({label: pin}, label, PERIPHERAL_PINS.get(name, USABLE_PINS))
    for name in not_fitted:
        pins.pop(name, None)
    users: dict[int, str] = {}
    for name in sorted(pins):
        pin = pins[name]
        if pin in users:
            raise SettingError("pins." + name, f"GP{pin} is also used by {users[pin]}")
        users[pin] = name
    return pins
