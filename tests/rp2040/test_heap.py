"""With each setting that loads more code, a collection is short enough to keep the permit."""

import pytest

from block64d_tools.boards.emulator import Emulator
from block64d_tools.boards.installed_image import program_image
from block64d_tools.jobs.scenarios.start import scenario_stations

# As main.py and the supervisor start it, but with no scan.
COLLECT = """
import gc, time
gc.threshold(24_000)
from block64d import collector, supervisor
def measure(values):
    program = supervisor.Program(supervisor.Pico(), supervisor.Settings(values))
    collector.collect()
    began = time.ticks_us()
    collector.collect()
    print(time.ticks_diff(time.ticks_us(), began), gc.mem_free())
measure({values!r})
"""
OVERFLOWED_US = 13_000  # a sound one takes 9 ms, and one that overflows 16 or more


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"section": "automatic", "processors": 2, "channels": 2},
        {"section": "checked", "processors": 2, "line": "pulses"},
    ],
    ids=["plain", "automatic", "pulses"],
)
def test_the_collectors_stack_does_not_overflow(settings):
    with Emulator(boards=1) as emulator:
        (board,) = emulator.boards
        board.flash.set_image(program_image(None))
        board.set_power(True)
        emulator.run(1500)
        code = COLLECT.format(values=scenario_stations(**settings)["A"])
        took_us, free_bytes = map(int, board.execute(code, timeout=30).split())
    assert took_us < OVERFLOWED_US
    assert free_bytes > 70_000
