"""Plays a lesson's stages in turn, each as a scenario, and can wait between two."""

from collections.abc import Callable

from block64d_tools.formats.scenario.steps import Action
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.pages.panel.interlocking import Interlocking
from block64d_tools.pages.panel.lessons.lesson import Lesson, Stage
from block64d_tools.pages.panel.playback import Playback

CUES: dict[str, Callable[[Interlocking], None]] = {
    "stop": lambda interlocking: interlocking.stop_train(True),
    "go": lambda interlocking: interlocking.stop_train(False),
    "train at B": lambda interlocking: interlocking.put_train("B"),
    "second train at B": lambda interlocking: interlocking.add_train("B"),
}

_READING_MS_A_LETTER = 50


class LessonPlay:
    """It stops at the first stage that does not show what its explanation says."""

    def __init__(
        self,
        lesson: Lesson,
        railway: Railway,
        interlocking: Interlocking,
        act: Callable[[Action], None],
        read_states: Callable[[], dict[str, str]],
    ) -> None:
        self.lesson = lesson
        self.state = "playing"  # then "passed" or "failed"
        self.failure = ""  # in a scenario's words
        self.is_paused = False
        self._is_stepping = False
        self._railway = railway
        self._interlocking = interlocking
        self._act = act
        self._read_states = read_states
        self._begin(0)

    @property
    def is_playing(self) -> bool:
        return self.state == "playing"

    @property
    def stage(self) -> Stage:
        return self.lesson.stages[self.index]

    @property
    def due_ms(self) -> float:
        return self.playback.due_ms

    @property
    def pace(self) -> float:
        """A stage that is over before its explanation can be read goes in slow motion."""
        if not self.is_playing:
            return 1
        reading_ms = len(self.stage.text.english) * _READING_MS_A_LETTER
        return 0 if self.is_paused else min(self.playback.scenario.duration_ms / reading_ms, 1)

    def go_on(self, one_step: bool = False) -> None:
        """A step ends where a stage does, with that stage's result in view."""
        self.is_paused, self._is_stepping = False, one_step

    def pause(self) -> None:
        self.is_paused = self.is_playing

    def take_due_steps(self) -> None:
        while self.is_playing and not self.is_paused:
            if not self.playback.is_playing:
                self._begin(self.index + 1)
            self.playback.take_due_steps()
            if self.playback.is_playing:
                return
            self._end_stage()

    def _begin(self, index: int) -> None:
        self.index = index
        if self.stage.cue:
            CUES[self.stage.cue](self._interlocking)
        self.playback = Playback(self.lesson.scenario(self.stage), self._railway, self._act)

    def _end_stage(self) -> None:
        self.failure = self._find_failure()
        if self.failure:
            self.state = "failed"
        elif self.index + 1 == len(self.lesson.stages):
            self.state = "passed"
        else:
            self.is_paused = self._is_stepping

    def _find_failure(self) -> str:
        if self.playback.failed:
            return f"{self.playback.step} ≠ {self.playback.seen}"
        states = self._read_states()
        return "; ".join(
            f"{name}={word} ≠ {states.get(name)}"
            for name, word in self.stage.shows.items()
            if states.get(name) != word
        )
