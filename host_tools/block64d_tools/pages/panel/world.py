"""Everything that the page shows, from one fresh start to the next."""

from block64d_tools.formats.ends import STATIONS, Station, station_of
from block64d_tools.formats.scenario.steps import BUTTONS, Action, Operation, Scenario
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.pages.panel.interlocking import Interlocking
from block64d_tools.pages.panel.lesson_play import LessonPlay
from block64d_tools.pages.panel.lessons.lesson import Lesson
from block64d_tools.pages.panel.playback import INSTANT_MS, Playback
from block64d_tools.pages.panel.pulse_watch import PulseWatch
from block64d_tools.pages.panel.recording import Recording
from block64d_tools.pages.panel.relay_chart import RelayChart
from block64d_tools.pages.panel.set_up import parts_of
from block64d_tools.pages.panel.states import LANE_INPUTS, pulse_states, read_states

STRIDE_MS = 20


class World:
    def __init__(self, railway: Railway, scenario: Scenario, lesson: Lesson | None = None) -> None:
        """`railway` has been started as `scenario` asks. Its steps, or the lesson, are played."""
        self.railway = railway
        self.scenario = scenario
        self.parts = parts_of(railway)
        # After a cold start, the start itself is part of the story.
        self.began_ms = 0 if scenario.cold else railway.pair.now_ms
        self.recording = Recording(railway)
        self.interlocking = Interlocking(railway, self.act)
        self.pulse_watch = PulseWatch(railway, railway.pulses) if railway.pulses else None
        self.chart: RelayChart | None = None
        if self.pulse_watch and (relays := self.pulse_watch.pulses.relay_sets.get("B")):
            self.chart = RelayChart(relays, self.pulse_watch)
        self.broken_seals: set[Station] = set()  # of the accident buttons
        self.unsealed_bypasses: set[Station] = set()
        self.script: Playback | LessonPlay | None = None
        if lesson:
            self.script = LessonPlay(
                lesson, railway, self.interlocking, self._act_unsealed, self.states
            )
        elif scenario.steps:
            # A scenario works the track contacts itself, often as no one train could.
            self.interlocking.trains.clear()
            self.script = Playback(scenario, railway, self._act_as_scripted)

    @property
    def is_playing(self) -> bool:
        return self.script is not None and self.script.is_playing

    @property
    def lesson(self) -> LessonPlay | None:
        return self.script if isinstance(self.script, LessonPlay) else None

    @property
    def pace(self) -> float:
        """The share of the chosen speed at which time should pass."""
        return self.lesson.pace if self.lesson else 1

    def states(self) -> dict[str, str]:
        states = read_states(self.railway, self.interlocking)
        return states | pulse_states(self.pulse_watch) if self.pulse_watch else states

    def take_over(self) -> None:
        """After a script. Nothing may stay held or stuck that the page's controls cannot free."""
        if self.script is None:
            return
        self.script = None
        self.interlocking.return_to_one_train()
        for station, end in self.railway.ends.items():
            for button in sorted(end.buttons_closed):
                self.act(Operation((station,), "release", button))
        for board, lane in self.railway.lanes.items():
            shown = LANE_INPUTS if lane.settings.lane else ("track",)
            for name in sorted(lane.frozen.difference(shown)):
                self.act(Operation((board,), name, "sound"))
            for button in BUTTONS:
                if lane.reads_closed(button) and button not in lane.frozen:
                    self.act(Operation((board,), "release", button))

    def act(self, action: Action) -> None:
        self.recording.note(action)
        self.railway.act(action)

    def run(self, duration_ms: float) -> None:
        """It ends early if a lesson pauses."""
        pair = self.railway.pair
        until_ms = pair.now_ms + duration_ms
        while until_ms - pair.now_ms > INSTANT_MS:
            stop_ms = min(until_ms, pair.now_ms + STRIDE_MS)
            if self.script:
                self.script.take_due_steps()
                if not self.pace:
                    return
                if self.script.is_playing:
                    stop_ms = min(stop_ms, self.script.due_ms)
            stride_ms = stop_ms - pair.now_ms
            self.railway.run(stride_ms)
            for part in (self.interlocking, self.pulse_watch, self.chart):
                if part:
                    part.run(stride_ms)

    def _act_unsealed(self, action: Action) -> None:
        self.act(action)
        if isinstance(action, Operation) and action.choice == "accident":
            self.broken_seals.update(map(station_of, action.stations))
        if isinstance(action, Operation) and action.subject == "bypass":
            self.unsealed_bypasses.update(map(station_of, action.stations))

    def _act_as_scripted(self, action: Action) -> None:
        self._act_unsealed(action)
        positions = {station: self.railway.ends[station].positions for station in STATIONS}
        self.interlocking.failed_tracks = {
            station for station in STATIONS if positions[station]["track"] == "occupied"
        }
        self.interlocking.counter_has_failed = self.interlocking.section_shows_occupied
