"""What the stories of test_state_check.py never reach."""

import re

import pytest

from block64d.vital.block.logic import Block
from block64d.vital.section.automatic import AutomaticBlock
from block64d.vital.state_check import CorruptionError
from block64d.vital.timers import Timers
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.campaign.variables import variables_of


@pytest.mark.parametrize("logic", [Block, AutomaticBlock])
def test_no_variable_of_the_logic_hides_behind_one_that_is_false(logic):
    end = logic(priority=False, vietnam=False)
    word = end.check_word()
    for name in vars(end).keys() - {"events"}:
        setattr(end, name, getattr(end, name) ^ 1)
        assert end.check_word() != word, name
        setattr(end, name, getattr(end, name) ^ 1)


def test_each_of_several_timers_counts():
    words = set()
    for began in ((0, 0), (1, 0), (0, 2)):
        timers = Timers()
        for timer, now in enumerate(began):
            timers.start(timer, now, 500)
        words.add(timers.check_word())
    assert len(words) == 3


def lane_1(section):
    pair = SimulatedPair(scenario_stations(processors=2, section=section))
    pair.set_power("A1", True)
    pair.run(600)
    return pair.ends["A1"].program.instrument


@pytest.mark.parametrize("section", ["none", "automatic"])
def test_what_a_check_of_the_section_adds_hides_nothing(section):
    instrument = lane_1(section)
    for part, name in ((instrument, "_rest_ms"), (instrument.twin, "_heard_at")):
        word = part.check_word()
        setattr(part, name, getattr(part, name) ^ 1)
        assert part.check_word() != word


def test_each_bit_of_what_automatic_block_adds_counts():
    instrument = lane_1("automatic")
    instrument.section._timers.start(0, 12, 2000)
    instrument.check.keep()
    found = {
        it.name: it for it in variables_of(instrument) if re.search(r"section\b|auto", it.name)
    }
    assert {"twin.automatic._ready_at", "section._timers._running[0][0]"} <= found.keys()
    for variable in found.values():
        for bit in range(variable.width):
            variable.set(variable.flipped(bit))
            with pytest.raises(CorruptionError):
                instrument.check.test()
        variable.set(variable.value)
