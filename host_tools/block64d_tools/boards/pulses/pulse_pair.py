"""Joins the boards of any target by a pulse line, and can put relay sets in their place."""

from collections.abc import Mapping

from block64d.vital.settings import Settings
from block64d_tools.boards.pair import Edge, Line, Pair, Usb
from block64d_tools.boards.pulses.pair_of_wires import PairOfWires, Stray
from block64d_tools.boards.pulses.relay_set import DEAD, MINUS, PLUS, RelaySet
from block64d_tools.boards.pulses.relay_station import RelayStation
from block64d_tools.formats.ends import STATIONS, BoardName, Station, station_of
from block64d_tools.formats.station.lanes import boards_of

# A board's pulse reaches the far end at most this much late.
_SLICE_MS = 10
# Less than this is rounding, which a target's clock may be too coarse to pass.
_INSTANT_MS = 0.001
_NAMES = {PLUS: "plus", MINUS: "minus"}


class BoardStation:
    """The line interface of one or two processors, whose sending contacts are in series."""

    def __init__(self, boards: Pair, station: Station, values: dict[str, object]) -> None:
        self._boards = boards
        self._pins = {
            board: Settings(given).pins for board, given in boards_of(station, values).items()
        }
        self._senders = {
            polarity: {(board, pins["send_" + name]) for board, pins in self._pins.items()}
            for polarity, name in _NAMES.items()
        }
        self._high: set[tuple[BoardName, int]] = set()
        self._hearing: set[int] = set()

    def note(self, edge: Edge) -> None:
        (self._high.add if edge.high else self._high.discard)((edge.board, edge.pin))

    @property
    def sending(self) -> int:
        return (self._senders[PLUS] <= self._high) - (self._senders[MINUS] <= self._high)

    def hear(self, polarities: set[int]) -> None:
        for polarity in polarities ^ self._hearing:
            for board, pins in self._pins.items():
                pin = pins["hear_" + _NAMES[polarity]]
                self._boards.set_contact(board, pin, polarity in polarities)
        self._hearing = polarities


class PulsePair:
    """A `Pair`. The board of a station that has a relay set is never switched on.

    `relay_sets`, `sending` and `hearing` say how things stand at `now_ms`.
    """

    def __init__(
        self,
        boards: Pair,
        stations: Mapping[Station, dict[str, object]],
        relay_sets: Mapping[Station, RelaySet],
    ) -> None:
        self.boards = boards
        self.relay_sets = relay_sets
        self.sending = dict.fromkeys(STATIONS, DEAD)
        self.hearing: dict[Station, set[int]] = {station: set() for station in STATIONS}
        self._wires = PairOfWires()
        self._relays = {
            station: RelayStation(station, Settings(stations[station]).pins, relays)
            for station, relays in relay_sets.items()
        }
        self._instruments = {
            station: BoardStation(boards, station, stations[station])
            for station in STATIONS
            if station not in relay_sets
        }

    @property
    def now_ms(self) -> float:
        return self.boards.now_ms

    def run(self, duration_ms: float) -> list[Edge]:
        now_ms = self.now_ms
        until_ms = now_ms + duration_ms
        edges: list[Edge] = []
        while until_ms - now_ms > _INSTANT_MS:
            moves = [relays.next_move_ms for relays in self.relay_sets.values()]
            change_ms = self._wires.next_change_ms(now_ms + _INSTANT_MS)
            stop_ms = min(until_ms, now_ms + _SLICE_MS, change_ms, *moves)
            edges += self.follow(self.boards.run(max(stop_ms - now_ms, _INSTANT_MS)))
            now_ms = self.now_ms
        return edges

    def follow(self, edges: list[Edge]) -> list[Edge]:
        """Take the boards' edges of a short time that has passed, and add the relay sets'."""
        now_ms = self.now_ms
        for edge in edges:
            self._instruments[edge.station].note(edge)
        for station, instrument in self._instruments.items():
            self.sending[station] = instrument.sending
        for station, relay_station in self._relays.items():
            edges += relay_station.run_until(now_ms)
            self.sending[station] = relay_station.relays.sending
        self._carry()
        return edges

    def put_stray(self, station: Station, polarity: int, length_ms: float) -> None:
        """On that station's receiver alone."""
        self._wires.strays.append(Stray(station, polarity, self.now_ms + length_ms))
        self._carry()

    def set_contact(self, board: BoardName, pin: int, closed: bool) -> None:
        if relay_station := self._relays.get(station_of(board)):
            relay_station.set_contact(pin, closed)
        else:
            self.boards.set_contact(board, pin, closed)

    def set_power(self, board: BoardName, on: bool) -> None:
        if relay_station := self._relays.get(station_of(board)):
            relay_station.set_power(on)
        else:
            self.boards.set_power(board, on)

    def set_line(self, line: Line, channel: int = 0) -> None:
        self._wires.line = line
        self._carry()

    def usb(self, board: BoardName) -> Usb:
        return self.boards.usb(board)

    def close(self) -> None:
        self.boards.close()

    def _carry(self) -> None:
        now_ms = self.now_ms + _INSTANT_MS
        for station in STATIONS:
            found = self.hearing[station] = self._wires.reaching(station, self.sending, now_ms)
            if station in self.relay_sets:
                # Two polarities cancel in its coils, and so do the two halves of hum.
                self.relay_sets[station].set_line(sum(found))
            else:
                # The harder case for the firmware: its receivers hear its own pulse too.
                direct = (found | {self.sending[station]}) - {DEAD}
                self._instruments[station].hear(direct or self._wires.hum(now_ms))
