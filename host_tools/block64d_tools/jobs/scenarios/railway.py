"""Works a `Pair` in railway terms: buttons, contacts, relays and lamps instead of pins."""

from collections.abc import Mapping
from dataclasses import replace

from block64d_tools.boards.pair import Edge, Line, Pair
from block64d_tools.boards.pulses.pulse_pair import PulsePair
from block64d_tools.boards.pulses.relay_set import MINUS, PLUS, RelaySet
from block64d_tools.formats.ends import STATIONS, BoardName, Station, station_of
from block64d_tools.formats.scenario.steps import (
    BUTTONS,
    CONTACTS,
    INPUT_FAULTS,
    Action,
    LinkChange,
    Operation,
    StrayPulse,
)
from block64d_tools.jobs.scenarios.end import End, Lane
from block64d_tools.jobs.scenarios.permit_relay import RESPONSE_MS

PRESS_MS = 300
NORMAL_POSITIONS = {
    "track": "clear",
    "exit": "released",
    "home": "released",
    "key": "in",
    "service": "on",
    "case": "shut",
    "relay": "free",
}
SECTION_POSITIONS = {"section": "clear", "bypass": "off"}
_HUM_HZ = 50
# Less than this is rounding, which a target's clock may be too coarse to pass.
_INSTANT_MS = 0.001


class Railway:
    """Begins with normal contacts and the power off. It must see all of the pair's edges."""

    def __init__(
        self,
        pair: Pair,
        stations: Mapping[Station, dict[str, object]],
        relay_sets: Mapping[Station, RelaySet] | None = None,
    ) -> None:
        """On a pulse line, `relay_sets` stand in the place of those stations' boards."""
        self.pulses: PulsePair | None = None
        if stations["A"].get("line") == "pulses":
            pair = self.pulses = PulsePair(pair, stations, relay_sets or {})
        self.pair = pair
        self.ends = {station: End(pair, station, stations[station]) for station in STATIONS}
        self.lanes = {lane.board: lane for end in self.ends.values() for lane in end.lanes}
        self.line = Line()
        self._releases_ms: dict[tuple[BoardName, str], float] = {}
        for station in STATIONS:
            self._set_contact(station, "proof", True)
            for subject, position in NORMAL_POSITIONS.items():
                self.operate(station, subject, position)
            if self.ends[station].settings.section != "none":
                for subject, position in SECTION_POSITIONS.items():
                    self.operate(station, subject, position)

    def act(self, action: Action) -> None:
        """Begin an action, which takes no time. From here on, `bell` tells of new strokes."""
        self.forget_bells()
        if isinstance(action, Operation):
            for station in action.stations:
                self.operate(station, action.subject, action.choice)
        elif isinstance(action, LinkChange):
            self.set_line(_changed(self.line, action))
        elif isinstance(action, StrayPulse) and self.pulses:
            polarity = PLUS if action.polarity == "plus" else MINUS
            self.pulses.put_stray(action.station, polarity, action.length_ms)

    def operate(self, who: BoardName, subject: str, choice: str) -> None:
        """The words are a scenario's: `operate("A", "press", "block")`."""
        if choice in BUTTONS:
            self._set_button(who, choice, closed=subject != "release")
            if subject == "press":
                self._releases_ms[who, choice] = self.pair.now_ms + PRESS_MS
            return
        for lane in self._lanes_of(who):
            if subject == "power":
                lane.set_power(choice == "on")
            elif subject == "relay":
                lane.relay.stuck = choice == "stuck"
            elif choice == "frozen":
                lane.freeze(subject)
            elif choice == "sound":
                lane.mend(subject)
            else:
                lane.set_contact(subject, choice == CONTACTS[subject][0])
        if who in STATIONS and choice not in INPUT_FAULTS:
            self.ends[station_of(who)].positions[subject] = choice

    def set_line(self, line: Line) -> None:
        """Put every channel in this condition."""
        self.line = line
        for channel in range(max(end.settings.channels for end in self.ends.values())):
            self.pair.set_line(line, channel)

    def run(self, duration_ms: float) -> list[Edge]:
        """Let time pass. Returns the edges of all outputs but the permit pins."""
        until_ms = self.pair.now_ms + duration_ms
        edges: list[Edge] = []
        while until_ms - self.pair.now_ms > _INSTANT_MS:
            edges += self.follow(self.pair.run(self._next_stop_ms(until_ms) - self.pair.now_ms))
        return edges

    def follow(self, edges: list[Edge]) -> list[Edge]:
        """In place of `run`, when something else lets the pair's time pass in short slices."""
        others = self._note(edges)
        self._move_what_is_due()
        return others

    def read(self, station: Station) -> dict[str, str]:
        """Every key of `expect`, as the pins show it now."""
        return self.ends[station].read(self.pair.now_ms)

    def forget_bells(self) -> None:
        for end in self.ends.values():
            end.indications.outputs["bell"].rises = 0

    def zero_counters(self) -> None:
        for end in self.ends.values():
            end.counted_before += end.indications.outputs["counter"].rises
            end.indications.outputs["counter"].rises = 0

    def _next_stop_ms(self, until_ms: float) -> float:
        # No edge still to come can move a relay sooner than its response time, so strides of
        # that length lose nothing.
        now_ms = self.pair.now_ms
        moves = [lane.relay.next_move_ms() for lane in self.lanes.values()]
        stops = (until_ms, now_ms + RESPONSE_MS, *moves, *self._releases_ms.values())
        return min(stop for stop in stops if stop - now_ms > _INSTANT_MS or stop == until_ms)

    def _note(self, edges: list[Edge]) -> list[Edge]:
        others = []
        for edge in edges:
            if self.ends[edge.station].indications.note(edge) == "permit":
                self.lanes[edge.board].relay.note_edge(edge.time_ms)
            else:
                others.append(edge)
        return others

    def _move_what_is_due(self) -> None:
        now_ms = self.pair.now_ms + _INSTANT_MS
        for lane in self.lanes.values():
            if lane.relay.follow(now_ms):
                lane.set_contact("proof", not lane.relay.picked_up)
        for (who, button), due_ms in list(self._releases_ms.items()):
            if due_ms <= now_ms:
                self._set_button(who, button, closed=False)

    def _set_button(self, who: BoardName, button: str, closed: bool) -> None:
        self._releases_ms.pop((who, button), None)
        self._set_contact(who, button, closed)
        if who in STATIONS:
            held = self.ends[station_of(who)].buttons_closed
            (held.add if closed else held.discard)(button)

    def _set_contact(self, who: BoardName, name: str, closed: bool) -> None:
        for lane in self._lanes_of(who):
            lane.set_contact(name, closed)

    def _lanes_of(self, who: BoardName) -> list[Lane]:
        return self.ends[station_of(who)].lanes if who in STATIONS else [self.lanes[who]]


def _changed(line: Line, link: LinkChange) -> Line:
    return {
        "cut": replace(line, cut_a_to_b=True, cut_b_to_a=True, looped=False),
        "cut A>B": replace(line, cut_a_to_b=True),
        "cut B>A": replace(line, cut_b_to_a=True),
        "loop": replace(line, looped=True),
        "delay": replace(line, delay_ms=link.amount),
        "noise": replace(line, noise=link.amount),
        "swap": replace(line, swapped=not line.swapped),
        "hum": replace(line, hum_hz=_HUM_HZ),
        "mend": Line(),
    }[link.change]
