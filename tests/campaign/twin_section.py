"""Two stations of two processors each. The monitor is left out: it knows one board each."""

from collections import Counter

from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.campaign.section import Section


class TwinSection(Section):
    def __init__(self, seed=0, processors=2, **settings):
        stations = scenario_stations(processors=processors, **settings)
        Railway.__init__(self, SimulatedPair(stations, seed), stations)
        self.settings = self.ends["A"].settings
        self.timeout_ms = self.settings.timeout_ms
        self.seen = Counter()

    def work_train(self, *arguments, **times):
        super().work_train(*arguments, **times)
        self.seen.update(["departures with block", "restores"])

    def link(self, station):
        """Lane 2's, whose frames cross all four boards."""
        return self.pair.ends[self.ends[station].lanes[-1].board].program.instrument.link

    def is_locked(self):
        return any(end.program.instrument.block.locked for end in self.pair.ends.values())

    def _wait_at_green(self, sender, duration_ms):
        held = True
        for _ in range(duration_ms // 20):
            self.run(20)
            held &= self.read(sender)["permit"] == "yes"
        self.seen["permits dropped"] += not held
