"""Brings two instruments from switched off to where a scenario begins."""

import hashlib
from collections.abc import Callable

from block64d.vital.settings import FORMAT, usual_timeout_ms
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import STATIONS, Station
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.language import tr

IDLE = {"depart": "dark", "receive": "dark", "permit": "no", "alarm": "dark"}

_LONGEST_BOOT_MS = 20_000
# The pins of a locked end do not show whether the link is up, so this time is simply allowed.
# A slow line gets its time-out.
_FINDING_MS = 2000
# For so long after hearing that the far end has started, an end refuses an accident restore.
_NOTICE_MS = 1000
_ANSWER_MS = 1500
_LONGEST_SETTLING_MS = 8000
# Longer than the gap between two strokes.
_SILENCE_MS = 300
_POLL_MS = 100


class StartError(UserError):
    """The instruments did not reach the state in which a scenario begins."""

    def __init__(self, message: str) -> None:
        super().__init__(message, exit_status=1)


def scenario_stations(
    rules: object = "border",
    bell: object = "rules",
    contact: object = "both",
    far: object = "instrument",
    **settings: object,
) -> dict[Station, dict[str, object]]:
    """The settings of a scenario's two stations. Their key is public: never install them."""
    shared = {
        "format": FORMAT,
        "link_key": hashlib.sha256(b"block64d scenarios").hexdigest(),
        "rules": rules,
        "bell": bell,
        **settings,
    }
    stations: dict[Station, dict[str, object]] = {
        "A": {**shared, "station": "A", "neighbour": "B", "priority": True},
        "B": {**shared, "station": "B", "neighbour": "A", "priority": False},
    }
    if contact != "both":
        for name, values in stations.items():
            values["section_fitted"] = name == contact
    if settings.get("line") == "pulses":
        for values in stations.values():
            del values["link_key"]
            if not values.pop("section_fitted", True):
                values["section"] = "none"  # the far contact cannot be heard
    if far == "relay":
        stations["B"] |= {"processors": 1, "section": "none"}  # they only number its terminals
    return stations


def start(railway: Railway, cold: bool = False) -> None:
    """Switch both on and, unless `cold`, free them with an accident restore."""
    for station in STATIONS:
        railway.operate(station, "power", "on")
    if not _run_until(railway, _shows_locked, _LONGEST_BOOT_MS):
        problem = tr("the instruments did not both start locked")
        raise StartError(f"{problem}: {_describe(railway)}")
    finding_ms = max(_FINDING_MS, usual_timeout_ms(railway.ends["A"].settings.baud))
    railway.run(finding_ms + _NOTICE_MS)
    if not cold:
        _restore(railway)
    railway.forget_bells()
    railway.zero_counters()


def _restore(railway: Railway) -> None:
    railway.operate("A", "press", "accident")
    railway.run(_ANSWER_MS)
    if railway.pulses:
        railway.run(railway.ends["A"].settings.pulse_ms)
        railway.operate("B", "press", "accident")
    elif railway.ends["A"].settings.rules == "vietnam":
        railway.operate("B", "press", "restore")
    if not _run_until(railway, _is_at_rest, _LONGEST_SETTLING_MS):
        problem = tr("the accident restore after starting did not leave both ends idle and silent")
        raise StartError(f"{problem}: {_describe(railway)}")


def _run_until(
    railway: Railway, condition: Callable[[Railway, Station], bool], limit_ms: float
) -> bool:
    deadline_ms = railway.pair.now_ms + limit_ms
    while not all(condition(railway, station) for station in STATIONS):
        if railway.pair.now_ms >= deadline_ms:
            return False
        railway.run(_POLL_MS)
    return True


def _shows_locked(railway: Railway, station: Station) -> bool:
    return railway.read(station)["depart"] == "red"


def _is_at_rest(railway: Railway, station: Station) -> bool:
    bell = railway.ends[station].indications.outputs["bell"]
    is_silent = not bell.high and railway.pair.now_ms - bell.last_edge_ms >= _SILENCE_MS
    return is_silent and IDLE.items() <= railway.read(station).items()


def _describe(railway: Railway) -> str:
    return "; ".join(
        " ".join([station, *(f"{name}={railway.read(station)[name]}" for name in IDLE)])
        for station in STATIONS
    )
