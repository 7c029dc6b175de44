"""Puts the world into the frames that the page draws. Each text is sent in every language."""

from collections.abc import Mapping
from functools import partial

from block64d.vital import events
from block64d.vital.timing import NOTICE_MS
from block64d_tools.formats.ends import STATIONS, BoardName, Station, station_of
from block64d_tools.formats.journal import wording
from block64d_tools.language import Phrase, in_each_language
from block64d_tools.pages.panel import controls, hints, set_up
from block64d_tools.pages.panel.explanations import explain
from block64d_tools.pages.panel.hint_phrases import PHRASES
from block64d_tools.pages.panel.lesson_play import LessonPlay
from block64d_tools.pages.panel.playback import Playback
from block64d_tools.pages.panel.timeline import Entry, Timeline
from block64d_tools.pages.panel.world import World

Frame = dict[str, object]

# The two instruments are asked in turn, so for a moment their answers may not fit together.
_HINT_STEADY_MS = 400
_SLOW_MOTION = 0.5
_TROUBLES = {
    events.LEFT_WITHOUT_BLOCK,
    events.RELAY_FAILED,
    events.LOCKED,
    events.LINK_DOWN,
    events.BUTTON_STUCK,
    events.FATAL_ERROR,
    events.JOURNAL_FAILED,
    events.TWIN_DIFFERS,
    events.TWIN_FAILED,
    events.LINE_WARNING,
}
# What an officer can see on the panel, or need not know.
_DETAILS = {
    events.PROPOSED,
    events.WARNING_HEARD,
    events.CONTACT_CLOSED,
    events.CONTACT_OPENED,
    events.CHANNEL_UP,
    events.CHANNEL_DOWN,
    events.LAMPS_CHANGED,
    events.ALARM_CHANGED,
    events.ACCIDENT_HEARD,
    events.CONTACTS_FOUND,
    events.CLOCK_READ,
    events.INSTALLED,
    events.TWIN_STARTED,
}


class View:
    def __init__(
        self, world: World, timeline: Timeline, names: Mapping[Station, str | Phrase]
    ) -> None:
        self._world = world
        self._timeline = timeline
        self._names = names
        self._hint = self._next_hint = hints.Hint("linking")
        self._next_hint_due_ms = 0.0
        self._rows: list[Frame] = []
        self._additions_seen = 0

    def frame(self, is_paused: bool = False) -> Frame:
        world, hint = self._world, self._steady_hint()
        return {
            "clock": self._clock(world.railway.pair.now_ms).partition(".")[0],
            "settings": set_up.choices_of(world.scenario),
            "parts": world.parts,
            "states": world.states()
            | {"link": self._link_state(), "wiring": controls.wiring_of(world.railway.line)},
            "chart": world.chart and world.chart.drawing(),
            "in_effect": list(controls.in_effect(world)),
            "trains": [
                {"at": round(train.middle_from_a, 1), "towards": train.destination}
                for train in world.interlocking.trains
            ],
            "hint": hint and self._say(hint),
            "advised": hint.control if hint else _about_to_be_worked(world.lesson),
            "playback": _progress(world.script) if isinstance(world.script, Playback) else None,
            "lesson": world.lesson and self._lesson(world.lesson, is_paused),
            "recording_full": world.recording.is_full,
            "timeline": self._timeline_rows(),
        }

    def _lesson(self, play: LessonPlay, is_paused: bool) -> Frame:
        explain_stage = partial(play.stage.text.say, west=self._names["A"], east=self._names["B"])
        return {
            "name": play.lesson.name,
            "title": in_each_language(play.lesson.title.say),
            "text": in_each_language(explain_stage),
            "step": play.index + 1,
            "steps": len(play.lesson.stages),
            "state": "paused" if play.is_playing and (is_paused or play.is_paused) else play.state,
            "failure": play.failure,
            "is_slow": 0 < play.pace < _SLOW_MOTION,
        }

    def _link_state(self) -> str:
        statuses = [follower.status for follower in self._timeline.followers.values()]
        return "up" if all(status and status.link_up for status in statuses) else "down"

    def _steady_hint(self) -> hints.Hint | None:
        if self._world.is_playing or self._world.lesson:
            return None
        now_ms = self._world.railway.pair.now_ms
        hint = hints.next_step(self._world, self._timeline)
        if hint != self._next_hint:
            # The second officer's press would be refused until the call has rung for this long.
            wait_ms = NOTICE_MS if hint.topic == "agree" else _HINT_STEADY_MS
            self._next_hint, self._next_hint_due_ms = hint, now_ms + wait_ms
        if now_ms >= self._next_hint_due_ms:
            self._hint = hint
        return self._hint

    def _say(self, hint: hints.Hint) -> dict[str, str]:
        name = self._name(hint.who or "A")
        return in_each_language(partial(PHRASES[hint.topic].say, station=name))

    def _name(self, who: BoardName) -> str | Phrase:
        name = self._names[station_of(who)]
        if who in STATIONS:
            return name
        return Phrase("{station} (processor {number})", station=name, number=who[1])

    def _timeline_rows(self) -> list[Frame]:
        """The same list for as long as nothing is added, so that it need not be sent again."""
        if self._additions_seen != self._timeline.additions:
            self._additions_seen = self._timeline.additions
            self._rows = [self._row(entry) for entry in reversed(self._timeline.entries)]
        return self._rows

    def _row(self, entry: Entry) -> Frame:
        record, explanation = entry.record, explain(entry)
        who = entry.boards[0] if len(entry.boards) == 1 else entry.station
        return {
            "id": f"{who} {record.start} {record.number} {entry.time_ms}",
            "time": self._clock(entry.time_ms),
            "station": entry.station,
            "name": in_each_language(lambda: self._names[entry.station]),
            "processor": who[1:],  # if its twin has no such record
            "text": in_each_language(record.describe),
            "explanation": explanation and in_each_language(explanation.say),
            "tone": _tone(record.kind),
        }

    def _clock(self, time_ms: float) -> str:
        minutes, tenths = divmod(int(time_ms - self._world.began_ms) // 100, 600)
        return f"{minutes}:{tenths / 10:04.1f}"


def _tone(kind: int) -> str:
    if kind in wording.REFUSALS or kind == events.DECLINED:
        return "refusal"
    if kind in _TROUBLES:
        return "trouble"
    return "detail" if kind in _DETAILS else "plain"


def _about_to_be_worked(play: LessonPlay | None) -> str:
    return str(play.playback.nearest_action or "") if play else ""


def _progress(playback: Playback) -> Frame:
    source = playback.scenario.source
    step = playback.step
    place = f"{source}:{step.line}"
    if seen := playback.seen:
        text = Phrase("Failed at {place}: {step}; seen {seen}", place=place, step=step, seen=seen)
    elif playback.state == "passed":
        text = Phrase("{source} passed.", source=source)
    elif playback.state == "stopped":
        text = Phrase("Stopped at {place}.", place=place)
    else:
        text = Phrase("Playing {place}: {step}", place=place, step=step)
    return {
        "state": playback.state,
        "text": in_each_language(text.say),
        "share": playback.steps_begun / len(playback.scenario.steps),
    }
