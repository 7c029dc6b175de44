"""A shift on a line whose section is checked: with stray wagons, failing counters and bypasses."""

from block64d_tools.formats.ends import STATIONS
from block64d_tools.jobs.scenarios.railway import SECTION_POSITIONS
from tests.campaign.shift import Shift


class CheckedShift(Shift):
    """In two shifts of five, only one end has the contact."""

    SETTINGS = (("section", "checked"),)

    def _settings(self, seed):
        both, *ends = super()._settings(seed)
        if seed % 5 in (1, 3):
            ends[seed % 5 // 2]["section_fitted"] = False
        return both | dict(self.SETTINGS), *ends

    def _move_train(self, station, route):
        moves = self.section.ends[station].positions[route] == "set"
        counted = moves and self._rng.random() < 0.9
        if counted and route == "exit" and self._rng.random() < 0.3:
            self._show("occupied")  # its head is counted ahead of the block track
            self.section.run(self._rng.randrange(1000))
        super()._move_train(station, route)
        if counted and route == "exit":
            self._show("occupied")
            self._repairs.append((self._pair.now_ms + 6000, self._show, ["clear"]))
        elif counted:
            self._show("clear")

    def _upset(self, station):
        section, rng = self.section, self._rng
        choice = rng.random()
        if choice < 0.3:
            ends = rng.choice((STATIONS, STATIONS, [station]))
            self._show("occupied", ends)
            if rng.random() < 0.5:  # the mistake that has killed
                section.run(rng.choice((0, 200, 2 * section.timeout_ms)))
                self._press(rng.choice(STATIONS), "accident")
                section.run(500)
            self._later(self._show, "clear", ends)
        elif choice < 0.45:
            due_ms = self._pair.now_ms + rng.randrange(12_000)
            for end in rng.choice((STATIONS, STATIONS, [station])):
                section.operate(end, "bypass", "on")
                self._repairs.append((due_ms, section.operate, (end, "bypass", "off")))
        else:
            super()._upset(station)

    def _show(self, position, stations=STATIONS):
        for station in stations:
            self.section.operate(station, "section", position)

    def _recover(self):
        for station in STATIONS:
            for name, position in SECTION_POSITIONS.items():
                self.section.operate(station, name, position)
        super()._recover()


class AutomaticShift(CheckedShift):
    """The officers mostly leave the buttons alone."""

    SETTINGS = (("section", "automatic"), ("rules", "border"))

    def _press(self, station, button):
        at_rest = self.section.lamps(station) == ("dark", "dark")
        if button == "accident" or self._rng.random() < 0.2:
            super()._press(station, button)
        elif button == "block" and at_rest:
            self.section.operate(station, "exit", "set")
            self.section.run(self._rng.randrange(600))
