"""What is done to the instruments, and the times read from their pins."""

import bisect
import itertools
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from block64d.vital import events
from block64d.vital.timing import NOTICE_MS, TRACK_CLEAR_MS
from block64d_tools.boards.pair import Line
from block64d_tools.formats.ends import OTHER, STATIONS, Station
from block64d_tools.jobs.benchmark.recorded_section import RecordedSection
from block64d_tools.jobs.scenarios.start import start

_CONTACT_MS = 60
_CLEAR_MS = TRACK_CLEAR_MS + _CONTACT_MS
# The relay must have picked up or dropped, or the next step would meet a different instrument.
_RELAY_MS = 180
# The journal is written just after the lamps change, when no officer presses again.
_BETWEEN_TRAINS_MS = 900
# The red lamps are lane 1's. No real train is so quick that lane 2 could miss it in an erase.
_SECOND_LANE_MS = 400
_FEED_TO_ERASE_MS = 0.3
_LINE_CUTS = (Line(cut_a_to_b=True, cut_b_to_a=True), Line(cut_a_to_b=True), Line(cut_b_to_a=True))


@dataclass
class Samples:
    """Milliseconds, but for the heap and the frame, which are in bytes."""

    far_lamp: list[float] = field(default_factory=list)
    far_green: list[float] = field(default_factory=list)
    far_lamp_slow_line: list[float] = field(default_factory=list)
    track_to_permit_off: list[float] = field(default_factory=list)
    track_to_last_lane_off: list[float] = field(default_factory=list)
    track_clear_to_permit: list[float] = field(default_factory=list)
    link_loss_to_permit_off: list[float] = field(default_factory=list)
    permit_gaps: list[float] = field(default_factory=list)
    scans: list[float] = field(default_factory=list)
    flash_scans: list[float] = field(default_factory=list)
    start_to_link: list[float] = field(default_factory=list)
    free_heap: list[int] = field(default_factory=list)
    frames: list[int] = field(default_factory=list)
    journal_records: list[int] = field(default_factory=list)
    status_answers: list[int] = field(default_factory=list)


class Trials:
    def __init__(
        self,
        section: RecordedSection,
        samples: Samples,
        seed: int,
        done: Callable[[], object],
        ask_status: bool = False,
    ) -> None:
        """`done` is called after each operation."""
        self._ask_status = ask_status
        self._section = section
        self._samples = samples
        self._random = random.Random(seed)
        self._done = done

    def trains(self, count: int) -> None:
        """In each direction by turns, as fast as the rules allow."""
        section = self._section
        if not self._ask_status:  # it takes as long as eight trains, so once is enough
            section.fill_journals()
        self._time_start()
        for board in section.boards.values():
            board.record_laps()
        section.boards["A"].uarts[0].tap()
        for sender in _by_turns(count):
            self._samples.far_lamp.append(self._request(sender))
            self._depart(sender, self._accept(sender))
            self._arrive(OTHER[sender])
            self._done()
        frames = section.boards["A"].uarts[0].read().split(b"\0")[1:-1]
        self._samples.frames += [len(frame) + 1 for frame in frames]
        for station in STATIONS:
            self._sort_scans(station)
        self._count_answers()

    def trains_with_two_processors(self, count: int) -> None:
        self._start()
        for sender in _by_turns(count):
            self._samples.far_lamp.append(self._request(sender))
            self._depart(sender, self._accept(sender))
            self._section.run(_SECOND_LANE_MS)
            self._arrive(OTHER[sender], _SECOND_LANE_MS)
            self._done()

    def cuts_and_shunts(self, count: int) -> None:
        """Under one green. The cuts are of both directions, then of each alone."""
        self._start()
        self._request("A")
        green_ms = self._accept("A")
        for cut in itertools.islice(itertools.cycle(_LINE_CUTS), count):
            green_ms = self._shunt(self._cut(cut, green_ms))
            self._done()
        self._count_answers()

    def _cut(self, cut: Line, green_ms: float) -> float:
        """Given when the permit came, it returns when it came back. So does `_shunt`."""
        section = self._section
        self._wait_for_random_phase()
        cut_ms = section.now_ms
        section.set_line(cut)
        self._samples.link_loss_to_permit_off.append(self._permit_ends("A", green_ms) - cut_ms)
        section.set_line(Line())
        return self._permit_begins("A")

    def _shunt(self, green_ms: float) -> float:
        section = self._section
        self._wait_for_random_phase()
        occupied_ms = section.now_ms
        section.operate("A", "track", "occupied")
        self._samples.track_to_permit_off.append(self._permit_ends("A", green_ms) - occupied_ms)
        clear_ms = section.now_ms
        section.operate("A", "track", "clear")
        green_ms = self._permit_begins("A")
        self._samples.track_clear_to_permit.append(green_ms - clear_ms)
        return green_ms

    def requests_on_slow_line(self, count: int) -> None:
        section = self._section
        self._start()
        for sender in _by_turns(count):
            self._samples.far_lamp_slow_line.append(self._request(sender))
            section.wait_for(sender, depart="yellow")
            section.operate(sender, "press", "restore")
            section.wait_for(sender, depart="dark")
            self._done()

    def _start(self) -> None:
        if self._ask_status:
            self._section.ask_status_throughout()
        start(self._section)

    def _count_answers(self) -> None:
        self._samples.status_answers += [asker.answers for asker in self._section.askers.values()]

    def _time_start(self) -> None:
        """A locked end's pins do not show the link, so its own journal is asked."""
        section = self._section
        switched_on_ms = section.now_ms
        self._start()
        for station in STATIONS:
            with section.borrowed_client(station) as client:
                status = client.status()
                records = list(client.records(since=status.next_number - 100))
            self._samples.journal_records.append(status.stored)
            first_ms = {r.kind: r.uptime_ms for r in reversed(records) if r.start == status.start}
            # The red lamp's going out is both on a pin and in the journal, which joins the clocks.
            locked_ms = first_ms[events.LAMPS_CHANGED] - first_ms[events.LINK_UP]
            link_up_ms = section.last_edge_ms(station, "depart_red") - locked_ms
            self._samples.start_to_link.append(link_up_ms - switched_on_ms)

    def _request(self, sender: Station) -> float:
        section = self._section
        self._wait_for_random_phase()
        closed_ms = section.now_ms
        section.operate(sender, "press", "block")
        section.wait_for(OTHER[sender], receive="yellow")
        return section.last_edge_ms(OTHER[sender], "receive_yellow") - closed_ms

    def _accept(self, sender: Station) -> float:
        section = self._section
        section.run(NOTICE_MS + _CONTACT_MS)
        self._wait_for_random_phase()
        closed_ms = section.now_ms
        section.operate(OTHER[sender], "press", "block")
        green_ms = self._permit_begins(sender)
        self._samples.far_green.append(section.last_edge_ms(sender, "depart_green") - closed_ms)
        return green_ms

    def _permit_begins(self, station: Station) -> float:
        """Waits for it, and returns the time of its first edge."""
        section = self._section
        since_ms = section.now_ms
        section.wait_for(station, permit="yes")
        section.run(_RELAY_MS)
        return max(edges[0] for edges in self._permit_edges(station, since_ms))

    def _permit_ends(self, station: Station, began_ms: float) -> float:
        """Likewise for its last edge, in the first lane to stop. It notes the longest gaps."""
        self._section.wait_for(station, permit="no")
        lanes = self._permit_edges(station, began_ms)
        for edges in lanes:
            self._samples.permit_gaps.append(max(b - a for a, b in itertools.pairwise(edges)))
        return min(edges[-1] for edges in lanes)

    def _permit_edges(self, station: Station, since_ms: float) -> list[list[float]]:
        section = self._section
        lanes = [section.edges_ms[lane.board, "permit"] for lane in section.ends[station].lanes]
        return [edges[bisect.bisect_left(edges, since_ms) :] for edges in lanes]

    def _depart(self, sender: Station, green_ms: float) -> None:
        section = self._section
        section.operate(sender, "exit", "set")
        self._wait_for_random_phase()
        occupied_ms = section.now_ms
        section.operate(sender, "track", "occupied")
        section.wait_for(OTHER[sender], receive="red")
        self._samples.track_to_permit_off.append(self._permit_ends(sender, green_ms) - occupied_ms)
        last_ms = max(edges[-1] for edges in self._permit_edges(sender, green_ms))
        self._samples.track_to_last_lane_off.append(last_ms - occupied_ms)
        section.operate(sender, "exit", "released")
        section.operate(sender, "track", "clear")

    def _arrive(self, receiver: Station, linger_ms: float = 0) -> None:
        section = self._section
        section.operate(receiver, "home", "set")
        section.run(_CONTACT_MS)
        section.operate(receiver, "track", "occupied")
        section.wait_for(receiver, depart="red")
        section.run(linger_ms)
        section.operate(receiver, "home", "released")
        section.operate(receiver, "track", "clear")
        clear_ms = section.now_ms
        # A frame between the board's collection and its measurement leaves garbage.
        with section.borrowed_client(section.ends[receiver].lanes[0].board) as client:
            self._samples.free_heap.append(max(client.status().free_heap for _ in range(3)))
        section.run(max(0, clear_ms + _CLEAR_MS - section.now_ms))
        section.operate(receiver, "press", "restore")
        section.wait_for(receiver, receive="dark")
        section.run(_BETWEEN_TRAINS_MS)

    def _sort_scans(self, station: Station) -> None:
        board = self._section.boards[station]
        writes_ms = [operation.time_ms for operation in board.flash.operations()]
        work_ms = 0.0
        for before, lap in itertools.pairwise(board.take_laps()):
            work_ms += lap.awake_ms
            written = bisect.bisect(writes_ms, lap.end_ms)
            # The watchdog is also fed just before an erase, in the middle of a scan.
            if bisect.bisect(writes_ms, lap.end_ms + _FEED_TO_ERASE_MS) == written:
                wrote = bisect.bisect(writes_ms, before.end_ms) != written
                (self._samples.flash_scans if wrote else self._samples.scans).append(work_ms)
                work_ms = 0

    def _wait_for_random_phase(self) -> None:
        """Of the scan and of the heartbeat."""
        self._section.run(self._random.uniform(0, self._section.ends["A"].settings.heartbeat_ms))


def _by_turns(count: int) -> Iterator[Station]:
    return itertools.islice(itertools.cycle(STATIONS), count)
