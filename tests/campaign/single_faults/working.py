"""Brisk random working, in short steps, so that a fault can strike at any moment of it.

The officers go by the lamps, and are often impatient. The drivers sometimes ignore the signal.
"""

from block64d_tools.boards.pair import Line
from block64d_tools.formats.ends import OTHER, STATIONS

CUT = Line(cut_a_to_b=True, cut_b_to_a=True)


class Working:
    """Each method that yields gives the milliseconds that are to pass before it goes on."""

    def __init__(self, railway, judge, rng):
        self._railway = railway
        self._judge = judge
        self._rng = rng

    def steps(self):
        rng = self._rng
        mischief = (self._press_any, self._press_any, self._leave, self._close, self._cut)
        while True:
            station = rng.choice(STATIONS)
            chance = rng.random()
            if chance < 0.015:
                yield from self._power_cut(station)
            elif chance < 0.15:
                yield from rng.choice(mischief)(station)
            else:
                yield from self._work_properly(station)

    def _work_properly(self, first):
        railway, rng = self._railway, self._rng
        lamps = {station: railway.read(station) for station in (first, OTHER[first])}
        for station in lamps:
            if railway.ends[station].ktj_is_up:
                yield rng.randrange(300)
                leaves = rng.random() < 0.85
                yield from self._leave(station) if leaves else self._press(station, "restore")
                return
        for station, shown in lamps.items():
            if shown["receive"] == "yellow":
                yield rng.choice((0, 1000, 1000, 1000, 1000, 2000))
                yield from self._press(station, "block")
                return
        for train in self._judge.trains:
            if rng.random() < 0.2:
                yield from self._press(first, rng.choice(("restore", "block", "block", "accident")))
                return
            if not train.arrived:
                yield from self._arrive(OTHER[train.sender])
                return
        for station, shown in lamps.items():
            if shown["receive"] == shown["depart"] == "red":
                yield from self._press(station, "restore" if rng.random() < 0.8 else "accident")
                return
        if lamps[first]["depart"] == "red":
            yield from self._press(first, "accident")
            if railway.ends[first].settings.rules == "vietnam":
                yield 900
                yield from self._press(OTHER[first], "restore")
        else:
            yield from self._press(first, "block")

    def _press(self, station, button):
        self._do(station, "press", button)
        yield 400

    def _press_any(self, station):
        yield from self._press(station, self._rng.choice(("block", "restore", "accident")))

    def _leave(self, station):
        self._do(station, "exit", "set")
        yield 150
        self._do(station, "track", "occupied")
        yield self._rng.randrange(200, 700)
        self._do(station, "track", "clear")
        self._do(station, "exit", "released")
        yield 100

    def _arrive(self, station):
        self._do(station, "home", "set")
        yield 100
        self._do(station, "track", "occupied")
        yield 200
        self._do(station, "track", "clear")
        self._do(station, "home", "released")
        yield 1050

    def _close(self, station):
        contact, unusual, normal = self._rng.choice(
            (
                ("service", "off", "on"),
                ("key", "out", "in"),
                ("case", "open", "shut"),
                ("track", "occupied", "clear"),
            )
        )
        self._do(station, contact, unusual)
        yield self._rng.choice((300, 300, 3200))
        self._do(station, contact, normal)

    def _cut(self, station):
        self._railway.set_line(CUT)
        yield from self._rng.choice((self._leave, self._work_properly))(station)
        yield self._rng.randrange(2000)
        self._railway.set_line(Line())
        yield 300

    def _power_cut(self, station):
        self._do(station, "power", "off")
        yield 300
        self._do(station, "power", "on")
        yield 1900

    def _do(self, station, subject, choice):
        self._judge.note(station, subject, choice)
        self._railway.operate(station, subject, choice)
