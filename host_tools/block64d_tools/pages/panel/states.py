"""A word for each thing that the page shows. Lessons are checked against the same words."""

from block64d_tools.formats.ends import STATIONS, Station
from block64d_tools.formats.scenario.steps import COLOURS, CONTACTS
from block64d_tools.jobs.scenarios.end import Lane
from block64d_tools.jobs.scenarios.indications import Output, permit_pin_reading
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.pages.panel.interlocking import OPPOSING_ROUTE, Interlocking
from block64d_tools.pages.panel.pulse_watch import POLARITIES, PulseWatch
from block64d_tools.pages.panel.train import Train

# The inputs that the page shows for each of two processors.
LANE_INPUTS = ("track", "exit", "home", "section", "key", "block")

_ALARM_WORDS = {"just-lit": "steady", "just-out": "dark"}
_LIT = ("bell", "alarm", *(f"{lamp}_{c}" for lamp in ("depart", "receive") for c in COLOURS))


def read_states(railway: Railway, interlocking: Interlocking) -> dict[str, str]:
    states = {"danger": "two trains" if interlocking.has_two_trains_in_section else "none"}
    for name, train in zip(("train", "second train"), interlocking.trains, strict=False):
        states[name] = _train(train)
    if interlocking.has_counter:
        states["section"] = "occupied" if interlocking.section_shows_occupied else "clear"
    for station in STATIONS:
        states |= _named(station, _station(railway, interlocking, station))
        end = railway.ends[station]
        if len(end.lanes) > 1:
            for lane, pin in zip(end.lanes, end.indications.permit_pins, strict=True):
                states |= _named(lane.board, _lane(lane, pin, railway.pair.now_ms))
    return states


def pulse_states(watch: PulseWatch) -> dict[str, str]:
    states = {}
    for station in STATIONS:
        states[f"{station} pulse"] = watch.signals.get(station, "none")
        states[f"{station} polarity"] = POLARITIES.get(watch.pulses.sending[station], "dead")
        states[f"{station} stray"] = POLARITIES.get(watch.stray(station), "dead")
    if relays := watch.pulses.relay_sets.get("B"):
        states |= _named("relay", {name: "up" if up else "down" for name, up in relays.up.items()})
        states |= _named(
            "coil", {name: "fed" if fed else "dead" for name, fed in relays.coils().items()}
        )
    return states


def _named(who: str, states: dict[str, str]) -> dict[str, str]:
    return {f"{who} {name}": word for name, word in states.items()}


def _train(train: Train) -> str:
    if not train.has_left:
        return f"at {train.origin}"
    doing = "running" if train.is_moving else "held" if train.is_at_home_signal else "stopped"
    return f"{doing} to {train.destination}"


def _station(railway: Railway, interlocking: Interlocking, station: Station) -> dict[str, str]:
    end, readings = railway.ends[station], railway.read(station)
    states = {name: "on" if end.indications.outputs[name].high else "off" for name in _LIT}
    for route in OPPOSING_ROUTE:
        is_clear = interlocking.signal_is_clear(station, route)
        states[f"{route}_signal"] = "clear" if is_clear else "danger"
    return {
        **end.positions,
        **states,
        "power": "on" if any(lane.powered for lane in end.lanes) else "off",
        "depart": readings["depart"],
        "receive": readings["receive"],
        "alarm_reading": _ALARM_WORDS.get(readings["alarm"], readings["alarm"]),
        "permit": readings["permit"],
        "ktj": "up" if end.ktj_is_up else "down",
        "count": str(end.counted_before + int(readings["count"])).zfill(4),
    }


def _lane(lane: Lane, permit_pin: Output, now_ms: float) -> dict[str, str]:
    states = {
        "power": "on" if lane.powered else "off",
        "permit": "yes" if permit_pin_reading(permit_pin, now_ms) == "yes" else "no",
        "relay": "up" if lane.relay.picked_up else "down",
    }
    for name in LANE_INPUTS:
        closed, opened = CONTACTS.get(name, ("pressed", "released"))
        states[name] = closed if lane.reads_closed(name) else opened
    return states
