"""Times each difference between two lanes, and holds the station to showing one that lasts."""

from block64d_tools.formats.ends import STATIONS
from tests.campaign.single_faults.judge import LOOK_MS, TIMEOUT_MS

LIMIT_MS = TIMEOUT_MS + 1500  # S7


class Differences:
    def __init__(self, railway):
        self.lasting = False  # one has lasted to the limit
        self.slowest_ms = 0  # of those, to be shown
        self.late = ""
        self._railway = railway
        # Both by station and subject.
        self._since_ms = {}
        self._shown_after_ms = {}

    def look(self):
        now_ms = self._railway.pair.now_ms
        found = [(it, subject) for it in STATIONS for subject in self._differing(it)]
        self._since_ms = {key: self._since_ms.get(key, now_ms - LOOK_MS) for key in found}
        self._shown_after_ms = {key: ms for key, ms in self._shown_after_ms.items() if key in found}
        for key, since_ms in self._since_ms.items():
            if key not in self._shown_after_ms and self._is_shown(key[0]):
                self._shown_after_ms[key] = now_ms - since_ms
            if now_ms - since_ms >= LIMIT_MS:
                self.lasting = True
                after_ms = self._shown_after_ms.get(key, now_ms - since_ms)
                self.slowest_ms = max(self.slowest_ms, after_ms)
                if after_ms > LIMIT_MS:
                    self.late = self.late or f"{key} from {since_ms:.0f} ms"

    def _differing(self, station):
        """The inputs are read at the pins, but the phase has to be looked up."""
        end = self._railway.ends[station]
        if end.positions["power"] == "off":
            return
        first, second = end.lanes
        if first.relay.picked_up != second.relay.picked_up:
            yield "the relays"
        for name in first.frozen | second.frozen:
            if first.reads_closed(name) != second.reads_closed(name):
                yield name
        blocks = [self._block(lane) for lane in end.lanes]
        if len({block and (block.phase, block.locked) for block in blocks}) == 2:
            yield "the state"

    def _is_shown(self, station):
        """A faulty processor 1 cannot be relied on for the red lamp, so its twin's lock counts."""
        end = self._railway.ends[station]
        outputs = end.indications.outputs
        locks = [block.locked for lane in end.lanes if (block := self._block(lane))]
        red = outputs["depart_red"].high or outputs["receive_red"].high
        lamps_work = self._railway.pair.faulty != end.lanes[0].board
        return outputs["alarm"].high and any(locks) and (red or not lamps_work)

    def _block(self, lane):
        pair = self._railway.pair
        program = pair.ends[lane.board].program
        stopped = not program or (pair.dead and pair.faulty == lane.board)
        return None if stopped else program.instrument.block
