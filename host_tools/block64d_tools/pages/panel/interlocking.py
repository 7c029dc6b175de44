"""What stands outside the instruments: routes, signals, track circuits, counter and trains."""

from collections.abc import Callable

from block64d_tools.formats.ends import STATIONS, Station
from block64d_tools.formats.scenario.steps import Operation
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.train import Train

OPPOSING_ROUTE = {"exit": "home", "home": "exit"}
# Longer than the instrument takes to believe a clear track, so that once the route has gone,
# a restore is not refused.
_RELEASE_MS = 1500


class RefusedError(Exception):
    """A control that cannot be worked now. It never stands for a refusal by an instrument."""

    def __init__(self, phrase: Phrase) -> None:
        super().__init__(phrase)
        self.phrase = phrase


class Interlocking:
    """Both stations' interlockings. They learn of the block through the permit relays alone."""

    def __init__(self, railway: Railway, act: Callable[[Operation], None]) -> None:
        """Every contact is moved through `act`."""
        self.trains = [Train("A")]  # only a lesson brings a second
        self.has_counter = any("section" in end.positions for end in railway.ends.values())
        self.counter_has_failed = False
        self.failed_tracks: set[Station] = set()  # occupied by something other than the train
        self._railway = railway
        self._act = act
        # Routes that the train has entered, and when each will release itself.
        self._releases_ms: dict[tuple[Station, str], float] = {}

    @property
    def train(self) -> Train | None:
        return self.trains[0] if self.trains else None

    @property
    def section_shows_occupied(self) -> bool:
        ends = self._railway.ends.values()
        return any(end.positions.get("section") == "occupied" for end in ends)

    @property
    def has_two_trains_in_section(self) -> bool:
        return sum(train.is_in_section for train in self.trains) > 1

    def is_set(self, station: Station, route: str) -> bool:
        return self._railway.ends[station].positions[route] == "set"

    def is_used(self, station: Station, route: str) -> bool:
        return (station, route) in self._releases_ms

    def signal_is_clear(self, station: Station, route: str) -> bool:
        end = self._railway.ends[station]
        return (
            self.is_set(station, route)
            and not self.is_used(station, route)
            and end.positions["track"] == "clear"
            and (route == "home" or end.ktj_is_up)
        )

    def set_route(self, station: Station, route: str) -> None:
        if self.is_set(station, OPPOSING_ROUTE[route]):
            raise RefusedError(
                Phrase("The interlocking refuses: the opposing route is set."),
            )
        self._move(station, route, "set")

    def release_route(self, station: Station, route: str) -> None:
        if self._train_is_on(station):
            raise RefusedError(
                Phrase("The interlocking refuses: the train is on this route."),
            )
        self._releases_ms.pop((station, route), None)
        self._move(station, route, "released")

    def fail_track(self, station: Station, failed: bool) -> None:
        if failed:
            self.failed_tracks.add(station)
        else:
            self.failed_tracks.discard(station)
        self._detect(station)

    def fail_counter(self, failed: bool) -> None:
        self.counter_has_failed = failed
        self._count_axles()

    def put_train(self, station: Station) -> None:
        if self.train and self.train.has_left:
            raise RefusedError(Phrase("The train is out on the line: bring it in first."))
        self.trains = [Train(station)]

    def add_train(self, station: Station) -> None:
        self.trains.append(Train(station))

    def stop_train(self, stopped: bool) -> None:
        self.trains[0].is_stopped = stopped

    def return_to_one_train(self) -> None:
        del self.trains[1:]
        if self.trains:
            self.stop_train(False)

    def run(self, duration_ms: float) -> None:
        """Catch up with time that has just passed on the railway."""
        now_ms = self._railway.pair.now_ms
        for train in self.trains:
            train.run(
                duration_ms,
                self.signal_is_clear(train.origin, "exit"),
                self.signal_is_clear(train.destination, "home"),
                next((other for other in self.trains if other.origin != train.origin), None),
            )
            for station in STATIONS:
                self._detect(station)
                if train.occupies(station):
                    route = "exit" if station == train.origin else "home"
                    self._releases_ms[station, route] = now_ms + _RELEASE_MS
            self._count_axles()
        for (station, route), due_ms in list(self._releases_ms.items()):
            if station in self.failed_tracks:
                self._releases_ms[station, route] = now_ms + _RELEASE_MS
            elif due_ms <= now_ms:
                self.release_route(station, route)

    def _train_is_on(self, station: Station) -> bool:
        return any(train.occupies(station) for train in self.trains)

    def _detect(self, station: Station) -> None:
        occupied = station in self.failed_tracks or self._train_is_on(station)
        self._move(station, "track", "occupied" if occupied else "clear")

    def _count_axles(self) -> None:
        occupied = self.counter_has_failed or any(train.is_in_section for train in self.trains)
        if self.has_counter and occupied != self.section_shows_occupied:
            self._act(Operation(STATIONS, "section", "occupied" if occupied else "clear"))

    def _move(self, station: Station, contact: str, position: str) -> None:
        if self._railway.ends[station].positions[contact] != position:
            self._act(Operation((station,), contact, position))
