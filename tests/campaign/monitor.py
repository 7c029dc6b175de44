"""Watches the promises S1 to S4 of docs/safety.md from the pins.

It is told of contacts, power and stalls, and sees the output edges. It reads nothing inside the
firmware, and restates the rules' figures: taken from the firmware, they would follow its mistakes.
"""

import itertools
import math
from collections import Counter, deque
from dataclasses import dataclass, field

from block64d.vital.pins import DEFAULT_PINS

NAMES = {pin: name for name, pin in DEFAULT_PINS.items() if not name.startswith("clock")}
BUTTONS = ("block", "restore", "accident")
FAR = {"A": "B", "B": "A"}

SCAN_MS = 5
PERMIT_GAP_MS = 20
SETTLED_MS = 45
HUM_MS = 120
TRACK_CLEAR_MS = 1015
NOTICE_MS = 1000
HEADWAY_MS = 10_000 + TRACK_CLEAR_MS + 20
CALL_MS = 15_000

DARK = frozenset()
ASKING = frozenset({"depart_yellow"})
SENDING = frozenset({"depart_green"})
RED = frozenset({"depart_red"})
ASKED = frozenset({"receive_yellow"})
RECEIVING = frozenset({"receive_green"})
EXPECTING = frozenset({"receive_red"})
ARRIVED = EXPECTING | RED
# What may follow each indication without any kind of restore.
ONWARD = {
    DARK: (ASKING, SENDING, ASKED, RED),
    ASKING: (SENDING, RED),
    SENDING: (RED,),
    RED: (),
    ASKED: (RECEIVING, EXPECTING, RED),
    RECEIVING: (EXPECTING, RED),
    EXPECTING: (ARRIVED,),
    ARRIVED: (),
}


class BrokenPromiseError(AssertionError):
    def __init__(self, promise, time_ms, what):
        super().__init__(f"{promise} broken at {time_ms:.0f} ms: {what}")
        self.promise = promise


@dataclass
class Press:
    station: str
    button: str
    at_ms: float
    lamps: frozenset  # what its officer saw
    lamps_since_ms: float
    answered_at: set = field(default_factory=set)


@dataclass
class Train:
    station: str
    left_ms: float
    with_block: bool


class Panel:
    def __init__(self):
        self.powered = False
        self.lamps = DARK
        self.lamps_since_ms = 0
        self.green_ms = -math.inf  # when the depart lamp was last green
        self.no_request_ms = 0  # when the lamps last changed to anything but a request
        self.permit_ms = -math.inf
        self.closed = {}
        self.moved_ms = {}
        self.entered_ms = -math.inf  # a train came in past the home signal
        self.stalls = deque(maxlen=40)
        self.started_ms = 0
        self.awake_ms = math.inf  # it has scanned without a break since then
        self.sees_next_departure = False
        self.leaving_since_ms = None
        self.went_on_ms = None  # what stood on the track left it, with the exit route set

    def steady(self, contact, closed, now_ms):
        """For how long the instrument has certainly seen the contact so."""
        if self.closed.get(contact, False) != closed:
            return 0
        return self.seen_for(self.moved_ms.get(contact, 0), now_ms)

    def seen_for(self, moved_ms, now_ms):
        """A stall delays the first sight of a move. After that it counts as steady time."""
        if now_ms < self.awake_ms + SCAN_MS:
            return 0
        for start, end in self.stalls:
            if start - SCAN_MS <= moved_ms < end:
                moved_ms = end
        return now_ms - max(moved_ms, self.started_ms)

    def stalled_since(self, since_ms):
        return sum(end - max(start, since_ms) for start, end in self.stalls if end > since_ms)


class Monitor:
    def __init__(self, timeout_ms, vietnam):
        self.seen = Counter()
        self.permit_breaks = 0
        self.panels = {station: Panel() for station in FAR}
        self._timeout_ms = timeout_ms
        self._vietnam = vietnam
        self._presses = deque(maxlen=120)
        self._trains = []

    def contact(self, now_ms, station, pin, closed):
        panel, name = self.panels[station], NAMES[pin]
        if panel.closed.get(name, False) == closed:
            return
        stood = min(panel.steady(it, False, now_ms) for it in ("track", "exit")) >= HUM_MS
        panel.closed[name] = closed
        panel.moved_ms[name] = now_ms
        if name in BUTTONS and closed:
            self._presses.append(Press(station, name, now_ms, panel.lamps, panel.lamps_since_ms))
        elif name in ("track", "exit"):
            if name == "track" and not closed:
                panel.entered_ms = now_ms
            leaving = not (panel.closed.get("track") or panel.closed.get("exit"))
            panel.leaving_since_ms = now_ms if leaving and panel.sees_next_departure else None
            panel.sees_next_departure &= not leaving
            went_on = name == "track" and closed and stood and not panel.lamps & ARRIVED
            panel.went_on_ms = now_ms if went_on else None

    def power(self, now_ms, station, on):
        panel = self.panels[station]
        if on != panel.powered:
            panel.powered = on
            panel.awake_ms = math.inf  # until its lamps light
            panel.sees_next_departure = False
            panel.leaving_since_ms = panel.went_on_ms = None
            panel.lamps = DARK
            panel.no_request_ms = panel.lamps_since_ms = now_ms

    def stall(self, now_ms, station, duration_ms):
        panel = self.panels[station]
        panel.stalls.append((now_ms, now_ms + duration_ms))
        panel.awake_ms = max(panel.awake_ms, now_ms + duration_ms)

    def watch(self, edges, until_ms):
        """Take the edges up to this time. Those of one scan are one change."""
        for (time_ms, station), group in itertools.groupby(edges, key=lambda edge: edge[:2]):
            panel = self.panels[station]
            lamps, permit, first_scan = panel.lamps, False, False
            for edge in group:
                name = NAMES[edge.pin]
                first_scan |= edge.high and panel.awake_ms == math.inf
                if name == "permit":
                    permit = edge.high
                elif name.startswith(("depart", "receive")):
                    lamps = lamps | {name} if edge.high else lamps - {name}
            if lamps != panel.lamps or first_scan:
                self._check_lamps(time_ms, station, lamps)
            if permit:
                self._check_permit(time_ms, station)
        for station in FAR:
            self._follow_trains(until_ms, station)

    def _follow_trains(self, now_ms, station):
        """Only a movement that the instrument cannot have missed counts as a departure."""
        panel = self.panels[station]
        left_ms = panel.leaving_since_ms
        if left_ms is not None and panel.seen_for(left_ms, now_ms) >= SETTLED_MS:
            with_block = panel.lamps == SENDING or panel.green_ms >= left_ms
            self._trains.append(Train(station, left_ms, with_block))
            self.seen["departures with block" if with_block else "departures without block"] += 1
            panel.leaving_since_ms = None
        clear_ms = panel.steady("track", True, now_ms)
        if panel.went_on_ms is not None and clear_ms >= TRACK_CLEAR_MS:
            self._trains.append(Train(station, panel.went_on_ms, with_block=False))
            self.seen["standing trains that went on"] += 1
            panel.went_on_ms = None
        # Behind a train that has just left, the track may bob.
        needed_ms = HEADWAY_MS if panel.lamps == RED else TRACK_CLEAR_MS
        if panel.steady("exit", True, now_ms) >= SETTLED_MS or clear_ms >= needed_ms:
            panel.sees_next_departure = True

    def _check_permit(self, now_ms, station):
        panel = self.panels[station]
        if now_ms - self.panels[FAR[station]].permit_ms <= PERMIT_GAP_MS:
            raise BrokenPromiseError("S1", now_ms, "both permits are on")
        if panel.lamps != SENDING:
            raise BrokenPromiseError("S2", now_ms, f"{station} has a permit without a green")
        for train in self._trains:
            if train.station == station and train.left_ms >= panel.lamps_since_ms:
                raise BrokenPromiseError("S2", now_ms, f"{station}'s permit outlives {train}")
            if train.station == station or self._is_over(train.left_ms + SETTLED_MS, now_ms):
                raise BrokenPromiseError("S3", now_ms, f"{station} has a permit after {train}")
        self.seen["permits"] += now_ms - panel.permit_ms > 1000
        self.permit_breaks += now_ms - panel.permit_ms > PERMIT_GAP_MS
        panel.permit_ms = now_ms

    def _check_lamps(self, now_ms, station, lamps):
        panel, far = self.panels[station], FAR[station]
        if lamps not in ONWARD:
            raise BrokenPromiseError("S4", now_ms, f"{station} shows {sorted(lamps)}")
        if panel.awake_ms == math.inf:
            if lamps != RED:
                raise BrokenPromiseError("S3", now_ms, f"{station} did not start locked")
            panel.started_ms = panel.awake_ms = now_ms + SCAN_MS
        if lamps not in ONWARD[panel.lamps]:
            self._check_restore(now_ms, station)
        if lamps in (ASKING, ASKED):
            self._check_yellow(now_ms, station, station if lamps == ASKING else far)
        elif lamps in (SENDING, RECEIVING):
            self._check_green(now_ms, station, lamps)

        if panel.lamps == SENDING:
            panel.green_ms = now_ms
        if lamps != ASKING:
            panel.no_request_ms = now_ms
        panel.lamps, panel.lamps_since_ms = lamps, now_ms

    def _check_yellow(self, now_ms, station, sender):
        self._answer(now_ms, station, self._recent(now_ms, sender))

    def _check_green(self, now_ms, station, lamps):
        receiver = station if lamps == RECEIVING else FAR[station]
        presses = self._recent(now_ms, receiver)
        stalled = self.panels[receiver].stalled_since

        def had_notice(press):
            # The yellow does not blink when one frame ends a request and brings the next.
            shown_ms = max(press.lamps_since_ms, self.panels[station].no_request_ms)
            return press.at_ms - shown_ms + stalled(shown_ms - SCAN_MS) >= NOTICE_MS - SCAN_MS

        consents = [press for press in presses if press.lamps == ASKED and had_notice(press)]
        if presses and not consents:
            raise BrokenPromiseError("S2", now_ms, f"{station}'s green answers another request")
        self._answer(now_ms, station, consents)
        self.seen["greens"] += lamps == SENDING

    def _answer(self, now_ms, station, presses):
        """One press of the block button lights one lamp at each end."""
        for press in presses:
            if station not in press.answered_at:
                press.answered_at.add(station)
                return
        raise BrokenPromiseError("S4", now_ms, f"{station} lit a lamp that nobody just asked for")

    def _check_restore(self, now_ms, station):
        before = self.panels[station].lamps
        presses = [
            press
            for end in FAR
            for button in ("restore", "accident")
            for press in self._recent(now_ms, end, button)
        ]
        accidents = [press for press in presses if press.button == "accident"]
        if self._vietnam and presses:  # the second officer answers a call
            accidents = [
                press
                for press in self._presses
                if press.button == "accident" and not self._is_over(press.at_ms, now_ms, CALL_MS)
            ]
        # The arrival may have been shown between the closing of the button and its acting.
        restores = [
            press
            for press in presses
            if press.button == "restore" and press.lamps in (EXPECTING, ARRIVED)
        ]
        cancels = [press for press in presses if press.button == "restore"]
        if not (accidents or (restores if before & ARRIVED else cancels)):
            raise BrokenPromiseError("S4", now_ms, f"{station} was restored unasked, or late")
        kind = "restores" if before == ARRIVED and restores else "other clearings of a lamp"
        self.seen[kind] += 1
        self._trains = [
            train for train in self._trains if not self._clears(train, restores, accidents)
        ]

    def _clears(self, train, restores, accidents):
        receiver = FAR[train.station]
        arrived = (
            train.with_block and self.panels[receiver].entered_ms >= train.left_ms - SETTLED_MS
        )
        if arrived and any(press.station == receiver for press in restores):
            return True
        return any(
            press.lamps & ARRIVED and press.at_ms >= train.left_ms + NOTICE_MS
            for press in accidents
        )

    def _recent(self, now_ms, station, button="block"):
        return [
            press
            for press in self._presses
            if (press.station, press.button) == (station, button)
            and not self._is_over(press.at_ms, now_ms)
        ]

    def _is_over(self, since_ms, now_ms, call_ms=0):
        """A stalled processor neither sees a contact nor lights a lamp, so stalls are added."""
        allowed_ms = self._timeout_ms + SCAN_MS + (call_ms and call_ms + self._timeout_ms)
        stalled_ms = sum(panel.stalled_since(since_ms) for panel in self.panels.values())
        return now_ms - since_ms > allowed_ms + stalled_ms
