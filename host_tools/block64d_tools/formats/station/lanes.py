"""What goes on each board of a station."""

import hmac

from block64d.vital.pins import DEFAULT_PINS, LONE_CARRIER_PINS, PULSE_PINS, TWO_PROCESSOR_PINS
from block64d.vital.settings import LANE, Settings
from block64d_tools.formats.ends import TWINS, BoardName, Station


def board_values(values: dict[str, object]) -> list[dict[str, object]]:
    """The settings of each processor in turn, from those of a station file.

    Each of two gets a key of its own and never the link key, so it cannot make its twin's frames.
    """
    settings = Settings(values)
    if settings.processors == 1:
        return [values]
    if settings.line == "pulses":
        keyless = {name: value for name, value in values.items() if name != "link_key"}
        return [keyless | {LANE: lane} for lane in (1, 2)]
    return [
        values | {LANE: lane, "link_key": lane_key(settings.link_key, lane).hex()}
        for lane in (1, 2)
    ]


def lane_key(link_key: bytes, lane: int) -> bytes:
    return hmac.digest(link_key, f"block64d lane {lane}".encode(), "sha256")


def boards_of(station: Station, values: dict[str, object]) -> dict[BoardName, dict[str, object]]:
    boards = board_values(values)
    names: tuple[BoardName, ...] = TWINS[station] if len(boards) == 2 else (station,)
    return dict(zip(names, boards, strict=True))


def usual_pins(processors: int, board: str, line: str = "serial") -> dict[str, int]:
    """Of all that such a station can have, on either processor, with no [pins]."""
    pins = DEFAULT_PINS | PULSE_PINS
    absent = ["link"] if line == "pulses" else list(PULSE_PINS)
    if processors == 2:
        pins |= TWO_PROCESSOR_PINS
        absent += ["link2"]
    elif board == "carrier":
        pins |= LONE_CARRIER_PINS
        absent += ["link2", "clock"]
    return {name: pin for name, pin in pins.items() if not name.startswith(tuple(absent))}
