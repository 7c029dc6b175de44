"""Four simulated boards, with the faults that only they can have."""

from block64d.vital.settings import Settings
from block64d_tools.formats.station.lanes import board_values
from tests.host_tools.diagnostics.section import Section, stations_with


class TwoProcessors(Section):
    def __init__(self, cold=False, b=None, **both):
        super().__init__({"processors": 2, **both}, b=b, cold=cold)

    def board(self, station="A1"):
        return super().board("A1" if station == "A" else station)

    def reinstall(self, board, station, processor, **changes):
        values = stations_with({"processors": 2, **changes})[station]
        self.pair.ends[board].settings = Settings(board_values(values)[processor - 1])
        self.power_cycle(board)
