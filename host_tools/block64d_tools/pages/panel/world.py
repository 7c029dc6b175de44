"""Everything that the page shows, from one fresh start to the next."""

from block64d_tools.formats.ends import STATIONS, Station, station_of
from block64d_tools.formats.scenario.steps import Action, Operation, Scenario
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.pages.panel.interlocking import Interlocking
from block64d_tools.pages.panel.playback import INSTANT_MS, Playback
from block64d_tools.pages.panel.recording import Recording

STRIDE_MS = 20


class World:
    def __init__(self, railway: Railway, scenario: Scenario) -> None:
        """`railway` has been started as `scenario` asks. If that has steps, they are played."""
        self.railway = railway
        self.scenario = scenario
        # After a cold start, the start itself is part of the story.
        self.began_ms = 0 if scenario.cold else railway.pair.now_ms
        self.recording = Recording(railway)
        self.interlocking = Interlocking(railway, self.act)
        self.broken_seals: set[Station] = set()
        self.playback: Playback | None = None
        if scenario.steps:
            # A scenario works the track contacts itself, often as no one train could.
            self.interlocking.train = None
            self.playback = Playback(scenario, railway, self._act_as_scripted)

    @property
    def is_playing(self) -> bool:
        return self.playback is not None and self.playback.is_playing

    def take_over(self) -> None:
        """After a scenario. The page's buttons spring back, so none may be left held."""
        if self.playback is None:
            return
        self.playback = None
        for station, end in self.railway.ends.items():
            for button in sorted(end.buttons_closed):
                self.act(Operation((station,), "release", button))

    def act(self, action: Action) -> None:
        self.recording.note(action)
        self.railway.act(action)

    def run(self, duration_ms: float) -> None:
        pair = self.railway.pair
        until_ms = pair.now_ms + duration_ms
        while until_ms - pair.now_ms > INSTANT_MS:
            stop_ms = min(until_ms, pair.now_ms + STRIDE_MS)
            if self.playback:
                self.playback.take_due_steps()
                if self.playback.is_playing:
                    stop_ms = min(stop_ms, self.playback.due_ms)
            stride_ms = stop_ms - pair.now_ms
            self.railway.run(stride_ms)
            self.interlocking.run(stride_ms)

    def _act_as_scripted(self, action: Action) -> None:
        self.act(action)
        if isinstance(action, Operation) and action.choice == "accident":
            self.broken_seals.update(map(station_of, action.stations))
        self.interlocking.failed_tracks = {
            station
            for station in STATIONS
            if self.railway.ends[station].positions["track"] == "occupied"
        }
