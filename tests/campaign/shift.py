"""A shift of random working: officers who mostly mean well, and everything else going wrong."""

import random

from block64d.vital.settings import (
    BAUD_RATES,
    LONGEST_TIMEOUT_MS,
    RULES,
    shortest_timeout_ms,
    usual_timeout_ms,
)
from block64d.vital.timing import TICKS_MASK
from block64d_tools.boards.pair import Line
from block64d_tools.formats.ends import STATIONS
from block64d_tools.jobs.scenarios.railway import NORMAL_POSITIONS
from tests.campaign.bad_line import MOODS, BadLine
from tests.campaign.monitor import BUTTONS, FAR, BrokenPromiseError
from tests.campaign.section import Section

OPERATIONS_BETWEEN_RECOVERIES = 200
UNUSUAL_POSITIONS = {
    "track": "occupied",
    "exit": "set",
    "home": "set",
    "key": "out",
    "service": "off",
    "case": "open",
    "relay": "stuck",
}
LINES = (
    Line(cut_a_to_b=True),
    Line(cut_b_to_a=True),
    Line(cut_a_to_b=True, cut_b_to_a=True),
    Line(looped=True),
    Line(noise=0.02),
    Line(delay_ms=400),
)


class Shift:
    """The seed fixes everything. Even and odd seeds take turns with the rules."""

    def __init__(self, seed):
        self._rng = rng = random.Random(seed)
        both, *ends = self._settings(seed)
        self.section = section = Section(seed, *ends, **both)
        self._pair = pair = section.pair
        self._lines = [BadLine(rng, pair) for _ in range(section.settings.channels)]
        for channel, line in zip(pair.channels, self._lines, strict=False):
            channel.tamper = line
        for station, end in pair.ends.items():
            end.board.first_tick = TICKS_MASK - rng.randrange(60_000)
            end.board.before_write = lambda name, station=station: self._erase(station)
        self._repairs = []  # each with the time at which it is due

    def _settings(self, seed):
        """Those of both ends, of A and of B."""
        rng = self._rng
        baud = rng.choice((9600, rng.choice(BAUD_RATES)))
        # In one shift of three each end has a time-out of its own choosing.
        timeouts = (shortest_timeout_ms(baud), usual_timeout_ms(baud), LONGEST_TIMEOUT_MS)
        ends = [{"timeout_ms": rng.choice(timeouts)} if seed % 3 == 2 else {} for _ in STATIONS]
        return {"rules": RULES[seed % 2], "baud": baud, "channels": rng.choice((1, 1, 2))}, *ends

    def work(self, operations):
        """Returns counts of what happened."""
        section, rng = self.section, self._rng
        weights = {
            self._work_properly: 67,
            self._send_another: 1,
            self._work_into_a_cut: 2,
            self._press_any: 12,
            self._upset: 6,
            self._spoil_line: 8,
            self._halt: 4,
        }
        section.switch_on()
        for done in range(1, operations + 1):
            self._repair(self._pair.now_ms)
            rng.choices(list(weights), list(weights.values()))[0](rng.choice(STATIONS))
            section.seen["operations"] += 1
            section.run(rng.randint(0, rng.choice((40, 300, 300, 1200))))
            if done % OPERATIONS_BETWEEN_RECOVERIES == 0:
                self._recover()
        for line in self._lines:
            section.seen.update({f"frames {kind}": n for kind, n in line.injected.items()})
        return section.seen

    def _work_properly(self, station):
        """The next step of a train, taken without waiting for the last to show."""
        section, rng = self.section, self._rng
        depart, receive = section.lamps(station)
        far_lamps = section.lamps(FAR[station])
        positions = section.ends[station].positions
        if depart == "green":
            if rng.random() < 0.1:
                self._press(station, "restore")
            else:
                self._move_train(station, "exit")
        elif receive == "red" and depart == "dark" and positions["track"] == "clear":
            self._move_train(station, "home")
        elif any(positions[name] != NORMAL_POSITIONS[name] for name in ("track", "exit", "home")):
            for name in ("exit", "home", "track"):
                section.operate(station, name, NORMAL_POSITIONS[name])
        elif receive == "red":
            self._press(station, "restore" if rng.random() < 0.9 else "accident")
        elif depart == "red" and far_lamps[1] == "dark":
            self._press(station, rng.choice(("accident", "restore")))
        elif depart == "dark" and receive != "green":
            self._press(station, "block")
        else:
            self._work_at_far_end(station)

    def _work_into_a_cut(self, station):
        """The line comes back slow, so that a fresh frame may carry an operation that is not."""
        section, rng = self.section, self._rng
        section.set_line(Line(cut_a_to_b=station == "A", cut_b_to_a=station == "B"))
        section.run(rng.randrange(section.timeout_ms * 2 // 3))
        self._work_properly(station)
        section.run(section.timeout_ms - rng.randrange(100, 500))
        section.set_line(Line(delay_ms=rng.randrange(200, 600)))
        section.run(1000)  # another press would excuse a late lamp
        section.set_line(Line())
        section.seen["link faults"] += 1

    def _send_another(self, station):
        """On a route that stays set: a second train, or one that stood through a restore."""
        section = self.section
        for sender in STATIONS:
            if section.lamps(sender)[0] == "green":
                station = sender
        section.operate(station, "exit", "set")
        section.operate(station, "track", "occupied")
        section.run(1200)
        if self._rng.random() < 0.5:
            section.accident_restore(FAR[station])
            section.operate(station, "track", "clear")
            section.run(1200)
        else:
            section.operate(station, "track", "clear")
            section.run(11_500)
            section.operate(station, "track", "occupied")

    def _work_at_far_end(self, station):
        if self._rng.random() < 0.9:
            self._work_properly(FAR[station])
        else:
            self._press_any(station)

    def _move_train(self, station, route):
        if self.section.ends[station].positions[route] == "set":
            self.section.operate(station, "track", "occupied")
        else:
            self.section.operate(station, route, "set")

    def _press(self, station, button):
        """Presses are short, or those that follow closely would run together."""
        section = self.section
        for held in list(section.ends[station].buttons_closed):
            section.operate(station, "release", held)
            section.run(self._rng.randint(20, 60))
        section.operate(station, "press", button)

    def _press_any(self, station):
        button = self._rng.choices(BUTTONS, weights=(3, 3, 1))[0]
        for presser in STATIONS if self._rng.random() < 0.3 else [station]:
            self.section.operate(presser, "press", button)

    def _upset(self, station):
        names = self._rng.choice([[name] for name in UNUSUAL_POSITIONS] + [["exit", "track"]])
        for name in names:
            self.section.operate(station, name, UNUSUAL_POSITIONS[name])
            self._later(self.section.operate, station, name, NORMAL_POSITIONS[name])

    def _spoil_line(self, station):
        rng = self._rng
        for index, line in enumerate(self._lines):
            if rng.random() < 0.3:
                self._pair.set_line(rng.choice(LINES), index)
                self._later(self._pair.set_line, Line(), index)
            else:
                line.set_mood(rng.choice(MOODS))
                self._later(line.set_mood, rng.choice((None, "hostile")))
        self.section.seen["link faults"] += 1

    def _halt(self, station):
        if self._rng.random() < 0.8:
            self._pair.stall(station, self._rng.randint(10, 400))
            self.section.seen["stalls"] += 1
            return
        self.section.operate(station, "power", "off")
        if self._rng.random() < 0.2:
            self._pair.ends[station].board.files.clear()
        if self._rng.random() < 0.5:
            self.section.operate(station, "power", "on")
        self._later(self.section.operate, station, "power", "on")
        self.section.seen["restarts"] += 1

    def _erase(self, station):
        self._pair.stall(station, 400 if self._rng.random() < 0.02 else 45)

    def _later(self, repair, *arguments):
        due_ms = self._pair.now_ms + self._rng.randint(0, self._rng.choice((100, 1000, 3000)))
        self._repairs.append((due_ms, repair, arguments))

    def _repair(self, now_ms):
        for due_ms, repair, arguments in self._repairs:
            if due_ms <= now_ms:
                repair(*arguments)
        self._repairs = [repair for repair in self._repairs if repair[0] > now_ms]

    def _recover(self):
        """S6: with a sound link and normal contacts, one accident restore frees both ends."""
        section = self.section
        self._repair(float("inf"))
        for line in self._lines:
            line.set_mood(None)
        for station in STATIONS:
            for name, position in NORMAL_POSITIONS.items():
                section.operate(station, name, position)
        section.run(3000 + 2 * section.timeout_ms)
        # A press that falls inside an erase is missed, and says nothing about dead ends.
        for end in self._pair.ends.values():
            end.board.before_write = lambda name: None
        section.run(400)
        section.accident_restore(self._rng.choice(STATIONS))
        if not section.is_idle():
            shown = {station: section.read(station) for station in STATIONS}
            raise BrokenPromiseError("S6", self._pair.now_ms, f"not idle: {shown}")
        section.seen["recoveries (S6)"] += 1
        for station, end in self._pair.ends.items():
            end.board.before_write = lambda name, station=station: self._erase(station)
