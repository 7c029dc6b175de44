"""Whole stations of two processors, on simulated boards."""

import hmac
import re

import pytest

from block64d.vital import pins, state_check
from block64d.vital.settings import SettingError, Settings
from block64d_tools.boards.pair import Line
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.formats.station.lanes import board_values
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import scenario_stations
from tests.campaign.twin_section import TwinSection
from tests.campaign.variables import variables_of
from tests.firmware.link.reference import from_wire, to_wire
from tests.firmware.link.tools import CUT

# What the check of the state leaves out on purpose.
LEFT_OUT = re.compile(
    r"""twin\.wire\.  # can only spoil frames and reports
      | twin\.(report\.)?(aside|stranger|link_strained)  # decide nothing
      | twin\.report\.(mark|station)$  # used before the report is kept
    """,
    re.VERBOSE,
)


def instrument(section, board):
    return section.pair.ends[board].program.instrument


def test_each_board_has_a_key_of_its_own_and_never_the_link_key():
    values = scenario_stations(processors=2)["A"]
    key = bytes.fromhex(values["link_key"])
    assert [(board["lane"], board["link_key"]) for board in board_values(values)] == [
        (1, hmac.new(key, b"block64d lane 1", "sha256").hexdigest()),
        (2, hmac.new(key, b"block64d lane 2", "sha256").hexdigest()),
    ]


def test_a_processor_cannot_pass_its_own_frames_off_as_its_twins():
    section = TwinSection().open()

    def relabel(sender, data):
        signed = from_wire(data)
        if sender == "B":
            return [(data, 0)]
        lane_2 = to_wire(bytes([signed[0] | 0x20]) + signed[1:])
        return [(data, 0), (lane_2, 0)] if signed[0] >> 5 == 2 else []

    section.pair.channels[0].tamper = relabel
    section.run(2000)
    assert section.counts("B")["wrong_key"] > 5
    assert (instrument(section, "B1").link.up, instrument(section, "B2").link.up) == (True, False)
    assert section.ends["B"].indications.outputs["alarm"].high


@pytest.mark.parametrize("cut", [0, 1])
def test_either_line_serves_both_lanes(cut):
    section = TwinSection(channels=2).open()
    section.pair.set_line(CUT, cut)
    section.work_train("A", running_ms=1000, green_ms=2000)
    assert not section.seen["permits dropped"]
    for board in section.pair.ends:
        ups = [channel.up for channel in instrument(section, board).link.channels]
        assert ups == [cut != 0, cut != 1]


def test_one_line_is_one_channel_for_all_four():
    section = TwinSection().open()
    assert {len(instrument(section, board).link.channels) for board in section.pair.ends} == {1}


def test_a_far_request_waits_while_a_press_is_undecided():
    section = TwinSection().open()
    section.operate("A1", "press", "block")
    section.operate("B", "press", "block")
    section.run(400)
    assert section.lamps("A") == ("dark", "dark")
    section.run(3000)
    assert section.lamps("A") == ("dark", "yellow")


def test_a_press_that_waits_for_the_twin_is_as_old_as_its_own_button():
    section = TwinSection().open()
    lane = instrument(section, "A1")
    named = lane.link.echo_counter
    section.operate("A1", "hold", "block")
    section.run(400)
    section.operate("A", "exit", "set")
    section.run(10)
    section.operate("A", "exit", "released")
    section.operate("A2", "hold", "block")
    section.run(100)
    assert lane.link.own_operation_stamp == named != lane.link.echo_counter


def test_two_buttons_at_once_do_nothing_and_the_accident_button_is_counted_once():
    section = TwinSection().open()
    section.zero_counters()
    section.operate("A", "press", "block")
    section.operate("A", "press", "accident")
    section.run(2000)
    assert [end.program.instrument.block.phase for end in section.pair.ends.values()] == [0] * 4
    assert section.read("A")["count"] == "1"


def test_the_twins_consent_does_not_lift_the_hold_of_an_accident_restore():
    section = TwinSection().open()
    section.give_green("A")
    section.run(500)
    lane = instrument(section, "A1")
    lane.gate.hear = lambda word, in_time: None
    lane.gate.holds_permit = True
    lane.check.keep()
    section.run(110)
    assert (lane.block.permit(), lane.permit) == (True, False)


def test_a_relay_is_timed_from_the_moment_that_the_twin_takes_its_permit_away():
    section = TwinSection().open()
    section.give_green("A")
    section.run(500)
    lane = instrument(section, "A1")
    section.operate("A1", "proof", "frozen")
    section.set_line(CUT)
    section.run(100)
    lane.twin.allows_permit = lambda now: False
    section.run(620)
    assert lane.block.relay_fault


def test_a_neighbour_with_one_processor_keeps_the_link_down():
    stations = {"A": scenario_stations(processors=2)["A"], "B": scenario_stations()["B"]}
    railway = Railway(SimulatedPair(stations), stations)
    for station in stations:
        railway.operate(station, "power", "on")
    railway.run(3000)
    links = {board: instrument(railway, board).link for board in railway.pair.ends}
    assert not any(link.up for link in links.values())
    assert links["A1"].channels[0].trouble == links["B"].channels[0].trouble == 11


def test_a_cut_between_the_twins_takes_the_permit_and_locks_both_stations():
    section = TwinSection().open()
    section.give_green("A")
    section.run(500)
    section.pair.twin_wires["A"].line = Line(cut_b_to_a=True)
    section.run(700)
    assert section.read("A")["permit"] == "no"
    section.run(2300)
    assert section.lamps("A") == section.lamps("B") == ("red", "dark")


def test_a_processor_that_withholds_the_permit_that_it_reports_is_found_by_its_relay():
    section = TwinSection().open()
    instrument(section, "A1").twin.allows_permit = lambda now: False
    section.give_green("A")
    section.run(2500)
    assert instrument(section, "A2").block.locked
    assert section.ends["A"].indications.outputs["alarm"].high


def test_hum_on_a_back_contact_counts_as_occupied():
    section = TwinSection().open()
    for step in range(16):
        section.pair.set_contact("A2", pins.DEFAULT_PINS["track"], step % 2 == 0)
        section.run(10)
    assert not instrument(section, "A2").contacts.closed & pins.TRACK_CLEAR


def test_an_accident_restore_outlasts_slow_erases_at_all_four():
    section = TwinSection().switch_on()
    for board, end in section.pair.ends.items():
        end.board.before_write = lambda name, board=board: section.pair.stall(board, 400)
    section.run(8000)
    section.accident_restore("A")
    section.run(2000)
    assert section.is_idle()


def test_each_variable_of_the_twin_is_checked():
    section = TwinSection().open()
    section.operate("A2", "case", "frozen")
    section.operate("A", "case", "open")
    section.operate("A1", "hold", "block")
    section.run(500)
    lane = instrument(section, "A1")
    found = [it for it in variables_of(lane) if it.name.startswith("twin.")]
    checked = [variable for variable in found if not LEFT_OUT.match(variable.name)]
    assert len(checked) > 30
    for variable in checked:
        for bit in range(variable.width):
            variable.set(variable.flipped(bit))
            with pytest.raises(state_check.CorruptTwinError):
                lane.check.test()
        variable.set(variable.value)


@pytest.mark.parametrize(
    ("given", "refused"),
    [
        ({"processors": 2, "baud": 4800}, "baud"),
        ({"processors": 2, "timeout_ms": 1079}, "timeout_ms"),
        ({"processors": 2, "lane": 2, "pins": {"bell": 17}}, "pins.depart_green"),
        ({"processors": 3}, "processors"),
        ({"board": "carrier", "channels": 2}, "channels"),
        ({"board": "carrier", "clock_fitted": True}, "clock_fitted"),
        ({"pins": {"twin_tx": 8}}, "pins.twin_tx"),
    ],
)
def test_settings_that_cannot_work_are_refused(given, refused):
    with pytest.raises(SettingError, match=f"^{refused}: "):
        Settings(scenario_stations(**given)["A"])


def test_the_timings():
    settings = Settings(scenario_stations(processors=2, timeout_ms=1080)["A"])
    assert (settings.turn_ms, settings.heartbeat_ms) == (68, 144)
