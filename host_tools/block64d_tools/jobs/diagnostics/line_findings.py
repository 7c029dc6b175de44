"""Judges the link and each of its channels. The words for each finding are in advice.py."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import median

from block64d.vital.settings import LONGEST_TIMEOUT_MS
from block64d_tools.boards.usb.status import Status
from block64d_tools.jobs.diagnostics import converters
from block64d_tools.jobs.diagnostics.advice import Finding
from block64d_tools.jobs.diagnostics.observation import ENOUGH_MS, Observation
from block64d_tools.language import tr

# A frame that was whole but is not the neighbour's, and what it shows.
STRANGERS = {
    "looped": "looped_line",
    "wrong_key": "wrong_key",
    "wrong_neighbour": "wrong_neighbour",
    "wrong_rules": "different_rules",
    "wrong_section": "different_section",
    "no_section_contact": "no_section_contact",
    "wrong_protocol": "different_protocol",
    "wrong_processors": "different_processors",
}
# An erase can cost a frame or two.
SOME_FRAMES = 3
_NOISY_PERCENT = 3
# Fewer come of a cut that has just been mended.
_LATE_SHARE = 0.2
# With less of the time-out left after a round trip, the link drops.
_SPARE_HEARTBEATS = 1.5

Counts = dict[str, int]


def of_link(seen: Observation) -> Iterator[Finding]:
    for index in range(len(seen.last.channels)):
        yield from _Channel(seen, index).findings()


class _Channel:
    def __init__(self, seen: Observation, index: int) -> None:
        self._seen = seen
        self._index = index
        self._worked = [sample.link_up and sample.channels[index].works for sample in seen.samples]
        # A channel that is down is judged by what has come since it went down.
        last_worked = max((n for n, worked in enumerate(self._worked) if worked), default=0)
        self._is_down = seen.last.uptime_ms - seen.samples[last_worked].uptime_ms >= ENOUGH_MS
        self._came = self._counted_since(seen.samples[0])
        self._came_lately = self._counted_since(seen.samples[last_worked if self._is_down else 0])

        came = self._came
        self._whole = came["good"] + came["stale"] + came["unheard"]
        # A frame that came too late is also missing between the good ones.
        self._bad = max(came["lost"] - came["stale"] - came["unheard"], 0) + came["damaged"]
        if seen.last.channels[index].damaged is None and not all(self._worked):
            self._bad = max(self._bad, came["noise"])  # the nearest that older firmware has
        self._percent = round(100 * self._bad / max(self._whole + self._bad, 1))
        streams = [sample.channels[index].noise for sample in seen.samples]
        self._earlier, self._streams = streams[0], set(streams) - {streams[0]}

    def findings(self) -> Iterator[Finding]:
        status = self._seen.last
        facts: dict[str, object] = {"channel": self._index + 1, "percent": self._percent}
        if self._is_down and status.link_up and any(line.works for line in status.channels):
            yield Finding("channel_down", facts)
        causes = list(self._causes())
        for code, more in causes or self._notes():
            yield Finding(code, facts | more)

    def _causes(self) -> Iterator[Finding]:
        lately = self._came_lately
        stranger = max(STRANGERS, key=lambda name: lately[name])
        # A converter that echoes, or a stranger, may be beside the neighbour and not in its place.
        from_neighbour = lately["good"] + lately["stale"] + lately["unheard"]
        if self._is_down and lately[stranger] and from_neighbour < SOME_FRAMES:
            yield Finding(STRANGERS[stranger], {})
            return
        found = [*self._damage(), *self._delay()]
        yield from found
        is_unheard = lately["unheard"] + lately["good"] > lately["stale"] + self._bad
        if self._is_down and not found:
            yield Finding(self._why_nothing_works(), {})
        elif self._is_down and is_unheard and [code for code, _ in found] == ["noisy_line"]:
            yield Finding("one_direction_cut", {})
        elif not found and self._comes_and_goes():
            yield Finding("intermittent_line", {})

    def _damage(self) -> Iterator[Finding]:
        if not self._bad:
            return
        if habit := converters.habit_shown(self._earlier, self._streams, self._bad):
            yield Finding(habit.code, {"habit": habit.words})
        elif self._bad >= SOME_FRAMES and self._percent >= _NOISY_PERCENT:
            lately = self._came_lately
            has_frames = lately["good"] + lately["stale"] + lately["unheard"]
            if has_frames:
                yield Finding("noisy_line", {})
            elif lately["noise"] and converters.come_in_frames(self._streams):
                yield Finding("damaged_frames", {})

    def _delay(self) -> Iterator[Finding]:
        """Also a round trip that leaves no room for the next frame, before it drops the link."""
        samples, status = self._seen.samples, self._seen.last
        # At the limit the link is up only for moments, while the channel's frames are all good.
        trips = [s.round_trip_ms for s in samples if s.channels[self._index].works]
        longest_ms = status.timeout_ms - _SPARE_HEARTBEATS * status.heartbeat_ms
        is_slow = bool(trips) and median(trips) >= longest_ms
        stale, lately = self._came["stale"], self._came_lately
        if self._is_down:
            is_late = lately["stale"] > lately["unheard"] or lately["stale"] >= 2 * SOME_FRAMES
            is_slow = is_slow and lately["good"] + lately["stale"] > lately["unheard"]
        else:
            is_late = stale >= SOME_FRAMES and stale >= _LATE_SHARE * self._whole
            is_late = is_late and self._comes_and_goes()
        if is_slow or is_late:
            lines = [sample.channels[self._index] for sample in samples]
            late = [b.late_ms for a, b in pairwise(lines) if b.counts["stale"] != a.counts["stale"]]
            late = [age for age in late if age >= status.timeout_ms]
            is_measured = bool(late) or (is_slow and not is_late)
            yield Finding("delayed_line", {"remedy": _remedy(status, trips + late, is_measured)})

    def _why_nothing_works(self) -> str:
        lately = self._came_lately
        # On one channel of two, the frames stay good and only say that ours are not heard.
        if lately["good"] + lately["unheard"] + lately["stale"] >= SOME_FRAMES:
            return "one_direction_cut"
        return "wrong_baud_rate" if lately["noise"] >= SOME_FRAMES else "silent_line"

    def _comes_and_goes(self) -> bool:
        went = any(was and not now for was, now in pairwise(self._worked))
        came_back = not self._worked[0] and bool(self._seen.drops(self._index))
        return went or came_back or not self._worked[-1] or self._seen.may_drop_again(self._index)

    def _notes(self) -> Iterator[Finding]:
        came = self._came
        if came["noise"] - 2 * self._bad >= SOME_FRAMES:
            yield Finding("stray_bytes", {})
        if all(self._worked) and sum(came[n] for n in (*STRANGERS, "stale")) >= SOME_FRAMES:
            yield Finding("other_frames", {})

    def _counted_since(self, then: Status) -> Counts:
        before, now = then.channels[self._index], self._seen.last.channels[self._index]
        came = {name: count - before.counts[name] for name, count in now.counts.items()}
        return came | {"damaged": (now.damaged or 0) - (before.damaged or 0)}


def _remedy(status: Status, trips_ms: list[int], is_measured: bool) -> str:
    if not is_measured:
        return tr(
            "The round trip is over {timeout_ms} ms and could not be measured. Install both "
            "stations with timeout_ms = {longest}, and read the round trip in block64d status.",
            timeout_ms=status.timeout_ms,
            longest=LONGEST_TIMEOUT_MS,
        )
    trip, heartbeat = max(trips_ms), max(status.heartbeat_ms, 200)
    if trip + _SPARE_HEARTBEATS * heartbeat >= LONGEST_TIMEOUT_MS:
        return tr(
            "The round trip takes up to {trip} ms, which no timeout_ms can serve: the longest is "
            "{longest}.",
            trip=trip,
            longest=LONGEST_TIMEOUT_MS,
        )
    # Room for the next frame, for a lost one, and for an operation's age.
    serving = min(-(-(trip + 3 * heartbeat) // 100) * 100, LONGEST_TIMEOUT_MS)
    return tr(
        "The round trip takes up to {trip} ms. If the line cannot be made faster, put timeout_ms "
        "= {serving} in both station files and install them; a permit then takes that long to "
        "drop after a cut.",
        trip=trip,
        serving=serving,
    )
