"""Keeps the world running against the wall clock, on the one thread that may touch it."""

import queue
import threading
import time
import traceback
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from typing import Any, TypeVar

from block64d_tools.errors import UserError
from block64d_tools.formats.ends import Station
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.jobs.scenarios.runner import OpenPair, open_railway
from block64d_tools.jobs.scenarios.start import start
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.interlocking import RefusedError
from block64d_tools.pages.panel.lessons.lesson import Lesson
from block64d_tools.pages.panel.timeline import Timeline
from block64d_tools.pages.panel.view import Frame, View
from block64d_tools.pages.panel.world import STRIDE_MS, World

SPEEDS = (0, 0.25, 1, 4, 30)
FRAME_S = 0.04
# A target that has fallen further behind than this does not rush to make it up.
_LONGEST_LAG_S = 0.2
_PACE_WINDOW_S = 2
# Emulated boards that are still starting cannot be interrupted. They end with the process.
_CLOSING_S = 3
_USUAL = Scenario("", ())

Result = TypeVar("Result")
Job = tuple[Callable[[World], object], Future[Any]]


class _WorldOverError(Exception):
    """Unwinds whatever is being asked of a pair that is about to be closed."""


class Driver:
    """Its public methods are for other threads. Time stands still while nobody watches."""

    def __init__(self, open_pair: OpenPair, names: Mapping[Station, str | Phrase]) -> None:
        self.frame: Frame = {"status": "starting"}  # replaced whole, and never changed
        self.speed: float = 1
        self.watchers = 0
        self._open_pair = open_pair
        self._names = names
        self._jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._opening: Scenario | Lesson = _USUAL
        self._is_over = threading.Event()
        self._is_closing = False
        self._first_start: Future[None] = Future()
        self._thread = threading.Thread(target=self._work, name="railway", daemon=True)
        self._stride_due_s = self._frame_due_s = 0.0
        self._pace = _Pace()

    def open(self, opening: Scenario | Lesson = _USUAL) -> None:
        """Returns once the instruments have started, or raises what kept them from it."""
        self._opening = opening
        self._thread.start()
        self._first_start.result()

    def close(self) -> None:
        self._is_closing = True
        self._is_over.set()
        self._thread.join(_CLOSING_S)

    def start_afresh(self, opening: Scenario | Lesson) -> None:
        with self._lock:
            self._opening = opening
            self._is_over.set()
            self.frame = {"status": "starting"}
        self.speed = self.speed or 1

    def submit(self, job: Callable[[World], Result]) -> Future[Result]:
        """Have `job` done between two strides."""
        future: Future[Result] = Future()
        with self._lock:
            if self.frame["status"] == "running":
                self._jobs.put((job, future))
            else:
                future.set_exception(_not_running())
        return future

    def _work(self) -> None:
        while not self._is_closing:
            try:
                self._live()
            except _WorldOverError:
                pass
            except Exception as error:
                self._report(error)
            while not self._jobs.empty():
                future = self._jobs.get()[1]
                if future.set_running_or_notify_cancel():
                    future.set_exception(_not_running())
            if not self._is_closing:
                self._is_over.wait()

    def _live(self) -> None:
        with self._lock:
            opening = self._opening
            self._is_over.clear()
        lesson = opening if isinstance(opening, Lesson) else None
        scenario = opening.opening if isinstance(opening, Lesson) else opening
        with open_railway(scenario, self._open_pair) as railway:
            start(railway, scenario.cold)
            world = World(railway, scenario, lesson)
            timeline = Timeline(world, lambda: self._take_stride(world, view))
            view = View(world, timeline, self._names)
            self._show(view)
            if not self._first_start.done():
                self._first_start.set_result(None)
            while True:
                timeline.catch_up()

    def _report(self, error: Exception) -> None:
        if not self._first_start.done():
            self._first_start.set_exception(error)
            return
        if not isinstance(error, UserError):
            traceback.print_exception(error)
        self._publish({"status": "broken", "cause": str(error) or type(error).__name__})

    def _take_stride(self, world: World, view: View) -> None:
        while True:
            if self._is_closing or self._is_over.is_set():
                raise _WorldOverError
            if time.monotonic() >= self._frame_due_s:
                self._show(view)
            speed = self.speed * world.pace if self.watchers else 0
            if not speed:
                self._pace.forget()
            early_s = self._stride_due_s - time.monotonic() if speed else FRAME_S
            if not self._do_next_job(world, max(early_s, 0)) and speed:
                break
        world.run(STRIDE_MS)
        self._pace.note(STRIDE_MS, speed)
        earliest_s = time.monotonic() - _LONGEST_LAG_S
        self._stride_due_s = max(self._stride_due_s + STRIDE_MS / 1000 / speed, earliest_s)

    def _do_next_job(self, world: World, patience_s: float) -> bool:
        try:
            job, future = self._jobs.get(timeout=patience_s)
        except queue.Empty:
            return False
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(job(world))
            except RefusedError as refusal:
                future.set_exception(refusal)
            except Exception:
                future.set_exception(_not_running())
                raise
        return True

    def _show(self, view: View) -> None:
        self._frame_due_s = time.monotonic() + FRAME_S
        pace = {"status": "running", "speed": self.speed, "reached": self._pace.shortfall}
        self._publish(view.frame(is_paused=not self.speed) | pace)

    def _publish(self, frame: Frame) -> None:
        with self._lock:
            if not self._is_over.is_set():
                self.frame = frame


class _Pace:
    """Measures how fast the pair's clock really runs."""

    def __init__(self) -> None:
        self.forget()

    def forget(self) -> None:
        self.shortfall: float | None = None  # the speed reached, if well below the one asked for
        self._speed = 0.0
        self._began_s = time.monotonic()
        self._run_ms = 0.0

    def note(self, run_ms: float, speed: float) -> None:
        if speed != self._speed:
            self.forget()
            self._speed = speed
        self._run_ms += run_ms
        now_s = time.monotonic()
        if now_s - self._began_s >= _PACE_WINDOW_S:
            reached = self._run_ms / 1000 / (now_s - self._began_s)
            self.shortfall = round(reached, 2) if reached < 0.9 * speed else None
            self._began_s, self._run_ms = now_s, 0


def _not_running() -> RefusedError:
    return RefusedError(Phrase("The instruments are not running."))
