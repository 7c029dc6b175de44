"""What a scenario is made of. Each part prints as a scenario file spells it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

from block64d_tools.formats.ends import BoardName, Station

FORMAT = 1
BUTTONS = ("block", "restore", "accident")
# The first position of each closes the contact.
CONTACTS = {
    "track": ("clear", "occupied"),
    "exit": ("released", "set"),
    "home": ("set", "released"),
    "key": ("in", "out"),
    "service": ("on", "off"),
    "case": ("shut", "open"),
    "section": ("clear", "occupied"),
    "bypass": ("on", "off"),
}
OPERATIONS: dict[str, tuple[str, ...]] = {
    "press": BUTTONS,
    "hold": BUTTONS,
    "release": BUTTONS,
    **CONTACTS,
    "relay": ("stuck", "free"),
    "power": ("off", "on"),
}
INPUT_FAULTS = ("frozen", "sound")
# What a file can do to a station.
STATION_OPERATIONS = OPERATIONS | {name: (*CONTACTS[name], *INPUT_FAULTS) for name in CONTACTS}
# What can be done to one of two processors alone.
LANE_OPERATIONS: dict[str, tuple[str, ...]] = {
    **OPERATIONS,
    **dict.fromkeys((*BUTTONS, *CONTACTS, "proof"), INPUT_FAULTS),
}
COLOURS = ("yellow", "green", "red")
# What `expect` can name, beside `count`.
READINGS = {
    "depart": ("dark", *COLOURS),
    "receive": ("dark", *COLOURS),
    "permit": ("yes", "no"),
    "bell": ("yes", "no"),
    "alarm": ("dark", "steady", "flashing"),
}

ACTION_MS = 2000
SLOW_ACTION_MS = 4000
STRAY_MS = 2000.0


@dataclass(frozen=True)
class Operation:
    """Something done at one station, or at both in the same instant: `A track occupied`."""

    stations: tuple[BoardName, ...]  # or one processor alone
    subject: str  # a key of OPERATIONS, or of LANE_OPERATIONS
    choice: str

    @property
    def usual_ms(self) -> float:
        return SLOW_ACTION_MS if self.subject == "power" else ACTION_MS

    def __str__(self) -> str:
        who = self.stations[0] if len(self.stations) == 1 else "both"
        return f"{who} {self.subject} {self.choice}"


@dataclass(frozen=True)
class LinkChange:
    change: str  # cut, cut A>B, cut B>A, loop, delay, noise, swap, hum or mend
    amount: float = 0  # milliseconds of delay, or the chance that a byte is damaged
    usual_ms: ClassVar[float] = SLOW_ACTION_MS

    def __str__(self) -> str:
        if self.change == "delay":
            return f"link delay {_seconds(self.amount)}"
        if self.change == "noise":
            return f"link noise {_decimal(self.amount * 100)}%"
        return f"link {self.change}"


@dataclass(frozen=True)
class StrayPulse:
    """On one station's receiver alone."""

    station: Station
    polarity: str  # plus or minus
    length_ms: float = STRAY_MS
    change: ClassVar[str] = "stray"
    usual_ms: ClassVar[float] = SLOW_ACTION_MS

    def __str__(self) -> str:
        length = "" if self.length_ms == STRAY_MS else f" for {_seconds(self.length_ms)}"
        return f"link stray {self.station} {self.polarity}{length}"


@dataclass(frozen=True)
class Wait:
    """Only time passes."""


@dataclass(frozen=True)
class Expectation:
    station: Station
    wanted: Mapping[str, str]

    def __str__(self) -> str:
        pairs = " ".join(f"{name}={value}" for name, value in self.wanted.items())
        return f"expect {self.station} {pairs}"


Action = Operation | LinkChange | StrayPulse | Wait


@dataclass(frozen=True)
class Step:
    what: Action | Expectation
    duration_ms: float = 0
    line: int = 0

    def __str__(self) -> str:
        if isinstance(self.what, Wait):
            return f"wait {_seconds(self.duration_ms)}"
        if isinstance(self.what, Expectation) or self.duration_ms == self.what.usual_ms:
            return str(self.what)
        return f"{self.what} then {_seconds(self.duration_ms)}"


@dataclass(frozen=True)
class Scenario:
    source: str
    steps: tuple[Step, ...]
    rules: str = "border"
    bell: str = "rules"
    cold: bool = False
    processors: int = 1
    section: str = "none"
    contact: str = "both"  # the stations that have the section's contact
    line: str = "serial"
    far: str = "instrument"  # or "relay": what stands at B

    @property
    def settings(self) -> dict[str, object]:
        """Its `set` lines, as `scenario_stations` takes them."""
        settings: dict[str, object] = {"rules": self.rules, "bell": self.bell}
        if self.processors != 1:
            settings["processors"] = self.processors
        if self.section != "none":
            settings |= {"section": self.section, "contact": self.contact}
        if self.line != "serial":
            settings |= {"line": self.line, "far": self.far}
        return settings

    @property
    def duration_ms(self) -> float:
        return sum(step.duration_ms for step in self.steps)

    def __str__(self) -> str:
        lines = [
            f"format {FORMAT}",
            *(f"set {name} {value}" for name, value in self.settings.items()),
        ]
        if self.cold:
            lines.append("start cold")
        return "".join(f"{line}\n" for line in (*lines, *self.steps))


def _seconds(milliseconds: float) -> str:
    return _decimal(milliseconds / 1000) + "s"


def _decimal(number: float) -> str:
    return f"{number:.6f}".rstrip("0").rstrip(".")
