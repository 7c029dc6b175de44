"""Stands in for the rig's Pico and its instrument, by the lines of on_board/rig.py."""

from collections import deque

from block64d_tools.jobs.bench.far_station import FarStation

REPORT_MS = 5


class SimulatedRig:
    def __init__(self, values):
        self.name = "rig"
        self._values = values

    def start(self, _function, _contacts, reset, _watched, _baud, channels):
        self._instrument = FarStation(self._values)
        for channel in self._instrument.pair.channels:
            channel.tamper = None  # this is the line that takes time
        self._reset = reset
        self._channels = range(len(channels))
        self._planned = deque()
        self._lines = deque()
        self._levels = 0

    def write_line(self, line):
        word, *rest = line.split()
        if word == "g":
            self._planned.append([int(number) for number in rest])
        elif word == "s":
            self._instrument.hear(int(rest[0]), bytes.fromhex(rest[1]))
        elif word == "q":
            self._lines.append("end 0")

    def read_line(self):
        if not self._lines:
            self._run()
        return self._lines.popleft().encode() + b"\r\n"

    def finish(self):
        pass

    def _run(self):
        pair = self._instrument.pair
        until = pair.now_ms + REPORT_MS
        edges = []
        while self._planned and self._planned[0][0] <= until:
            due, gp, grounded = self._planned.popleft()
            assert due >= pair.now_ms, "an order came late"
            edges += pair.run(due - pair.now_ms)
            if gp == self._reset:
                pair.set_power("B", not grounded)
            else:
                pair.set_contact("B", {4: 26}.get(gp, gp), bool(grounded))
        for edge in edges + pair.run(until - pair.now_ms):
            self._levels = self._levels & ~(1 << edge.pin) | edge.high << edge.pin
        received = [self._instrument.take_sent(channel).hex() or "-" for channel in self._channels]
        self._lines.append(f"{until:.0f} {self._levels} {' '.join(received)}")
