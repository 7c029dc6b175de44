"""Plays a scenario a little at a time, so that it can be watched."""

from collections.abc import Callable

from block64d_tools.formats.scenario.steps import Action, Expectation, Scenario, Step, Wait
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.runner import StepResult, play_step

INSTANT_MS = 0.001


class Playback:
    """Like `block64d run`, it stops at the first expectation that fails."""

    def __init__(self, scenario: Scenario, railway: Railway, act: Callable[[Action], None]) -> None:
        self.scenario = scenario
        self.state = "playing"  # then "passed", "failed" or "stopped"
        self.steps_begun = 0
        self.failed: StepResult | None = None
        self.due_ms = railway.pair.now_ms
        self._railway = railway
        self._act = act

    @property
    def is_playing(self) -> bool:
        return self.state == "playing"

    @property
    def step(self) -> Step:
        return self.scenario.steps[max(self.steps_begun - 1, 0)]

    @property
    def seen(self) -> str:
        """What the pins showed, in place of the expectation that failed."""
        if not (self.failed and isinstance(self.step.what, Expectation)):
            return ""
        return " ".join(f"{name}={self.failed.seen[name]}" for name in self.step.what.wanted)

    @property
    def nearest_action(self) -> Action | None:
        """The one under way or, during a wait, the next."""
        whats = [step.what for step in self.scenario.steps[max(self.steps_begun - 1, 0) :]]
        return next((what for what in whats if not isinstance(what, Expectation | Wait)), None)

    def stop(self) -> None:
        if self.is_playing:
            self.state = "stopped"

    def take_due_steps(self) -> None:
        now_ms = self._railway.pair.now_ms
        while self.is_playing and self.due_ms - now_ms <= INSTANT_MS:
            if self.steps_begun == len(self.scenario.steps):
                self.state = "passed"
                return
            self.steps_begun += 1
            step = self.step
            if not isinstance(step.what, Expectation):
                self._act(step.what)
                self.due_ms = now_ms + step.duration_ms
            elif (result := play_step(self._railway, step)).failure:
                self.state, self.failed = "failed", result
