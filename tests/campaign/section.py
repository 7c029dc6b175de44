"""Two whole ends on the simulated target, with the promises watched all the time."""

from block64d.vital.link.channel import COUNTERS
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.formats.ends import STATIONS
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import IDLE, scenario_stations
from tests.campaign.monitor import FAR, Monitor
from tests.campaign.section_monitor import AutomaticMonitor, SectionMonitor


class WatchedPair(SimulatedPair):
    def __init__(self, stations, seed):
        super().__init__(stations, seed)
        self.timeout_ms = max(end.settings.timeout_ms for end in self.ends.values())
        settings = self.ends["A"].settings
        given = (self.timeout_ms, settings.rules == "vietnam")
        if settings.section == "none":
            self.monitor = Monitor(*given)
        else:
            fitted = [name for name, end in self.ends.items() if end.settings.section_fitted]
            kind = AutomaticMonitor if settings.section == "automatic" else SectionMonitor
            self.monitor = kind(*given, fitted)

    def run(self, duration_ms):
        edges = super().run(duration_ms)
        self.monitor.watch(edges, self.now_ms)
        return edges

    def set_contact(self, station, pin, closed):
        self.monitor.contact(self.now_ms, station, pin, closed)
        super().set_contact(station, pin, closed)

    def set_power(self, station, on):
        super().set_power(station, on)
        self.monitor.power(self.now_ms, station, on)

    def stall(self, station, duration_ms):
        if self.ends[station].program:
            self.monitor.stall(self._clock(), station, duration_ms)
        super().stall(station, duration_ms)


class Section(Railway):
    """Switched off at first. `both` changes the settings of both ends, the others those of one."""

    def __init__(self, seed=0, at_a=None, at_b=None, **both):
        stations = {name: given | both for name, given in scenario_stations().items()}
        stations["A"] |= at_a or {}
        stations["B"] |= at_b or {}
        super().__init__(WatchedPair(stations, seed), stations)
        self.settings = self.ends["A"].settings
        self.timeout_ms = self.pair.timeout_ms
        self.seen = self.pair.monitor.seen

    def switch_on(self):
        for station in STATIONS:
            self.operate(station, "power", "on")
        self.run(2 * self.timeout_ms + 1000)
        return self

    def open(self):
        """From switched off to idle."""
        self.switch_on().accident_restore("A")
        assert self.is_idle()
        return self

    def accident_restore(self, station):
        self.press(station, "accident")
        if self.settings.rules == "vietnam":
            self.run(max(0, 1500 - self.timeout_ms))  # the call must have rung for 1 s
            self.press(FAR[station], "restore")
        self.run(1100)  # the alarm lamp is judged over a second

    def restart(self, station):
        self.operate(station, "power", "off")
        self.operate(station, "power", "on")

    def press(self, station, button):
        self.operate(station, "press", button)
        self.run(self.timeout_ms)

    def give_green(self, sender):
        self._press_until(sender, "block", ("yellow", "dark"))
        self.run(1000)
        self._press_until(FAR[sender], "block", ("dark", "green"))

    def work_train(self, sender, running_ms=0, green_ms=0):
        receiver = FAR[sender]
        self.give_green(sender)
        self.operate(sender, "exit", "set")
        assert self.run_until(lambda: self.read(sender)["permit"] == "yes")
        self._wait_at_green(sender, green_ms)
        self._pass_over_track(sender, "exit")
        self.run(running_ms)
        assert self.run_until(lambda: self.lamps(receiver) == ("dark", "red"))
        self.operate(receiver, "home", "set")
        self.run(100)
        self._pass_over_track(receiver, "home")
        self.run(1100)
        self._press_until(receiver, "restore", ("dark", "dark"))
        assert self.lamps(sender) == ("dark", "dark")

    def run_until(self, condition, limit_ms=10_000):
        until_ms = self.pair.now_ms + limit_ms
        while not condition() and self.pair.now_ms < until_ms:
            self.run(20)
        return condition()

    def lamps(self, station):
        indications = self.ends[station].indications
        return indications.lamp("depart"), indications.lamp("receive")

    def is_idle(self):
        return all(IDLE.items() <= self.read(station).items() for station in STATIONS)

    def link(self, station):
        return self.pair.ends[station].program.instrument.link

    def counts(self, station, channel=0):
        return dict(zip(COUNTERS, self.link(station).channels[channel].counts, strict=True))

    def _wait_at_green(self, sender, duration_ms):
        monitor = self.pair.monitor
        before = monitor.permit_breaks
        self.run(duration_ms)
        held = monitor.permit_breaks == before and self.read(sender)["permit"] == "yes"
        self.seen["permits dropped"] += not held

    def _pass_over_track(self, station, route):
        self.operate(station, "track", "occupied")
        self.run(500)
        self.operate(station, "track", "clear")
        self.operate(station, route, "released")

    def _press_until(self, station, button, lamps):
        """As an officer would, press again if nothing happens."""
        for _ in range(3):
            self.operate(station, "press", button)
            self.run(400)
            if self.run_until(lambda: self.lamps(station) == lamps, 2 * self.timeout_ms):
                return
            self.seen["presses repeated"] += 1
        raise AssertionError(f"{button} at {station} left {self.lamps(station)}, not {lamps}")
