from itertools import product

import pytest

from block64d.vital.settings import PULSE_TIMES
from hardware.design.calculations.pulse_line import heard, sent
from hardware.design.netlist import joined_to
from hardware.design.simulation import pulse_line

# The heel, back and front of each contact.
CONTACTS = [(ref, pins) for ref in ("K701", "K702") for pins in ("324", "675")]


def line_wires(netlist, fronts):
    """What each wire of the line is joined to, with these contacts at their fronts."""
    joints = [
        (netlist[ref].nets[pins[0]], netlist[ref].nets[pins[2 if front else 1]])
        for (ref, pins), front in zip(CONTACTS, fronts, strict=True)
    ]
    ends = {netlist["X11"].nets["3"]: "+", netlist["X11"].nets["4"]: "-"}
    ends |= {netlist["R701"].nets["1"]: "load", netlist["R2711"].nets["2"]: "load"}
    wires = (joined_to(netlist["X11"].nets[pole], joints) for pole in "12")
    return [" ".join(sorted(ends[net] for net in wire if net in ends)) for wire in wires]


def test_the_line_has_the_load_at_rest_and_the_supply_either_way_round_when_sending(netlist):
    assert line_wires(netlist, (0, 0, 0, 0)) == ["load", "load"]
    assert line_wires(netlist, (1, 1, 0, 0)) == ["+", "-"]
    assert line_wires(netlist, (0, 0, 1, 1)) == ["-", "+"]


def test_however_the_contacts_stand_or_weld_each_wire_has_one_thing_on_it(netlist):
    for fronts in product((0, 1), repeat=4):
        assert set(line_wires(netlist, fronts)) <= {"+", "-", "load"}


def test_one_welded_contact_sends_nothing_by_itself(netlist):
    for welded in range(4):
        assert "load" in line_wires(netlist, [place == welded for place in range(4)])


@pytest.mark.parametrize("corner", [pulse_line.DULL, pulse_line.KEEN])
def test_a_relay_works_only_while_both_processors_send_its_polarity_alone(netlist, corner):
    pins = ("1+", "1-", "2+", "2-")
    states = [
        " ".join(pin for pin, high in zip(pins, levels, strict=True) if high)
        for levels in product((0, 1), repeat=4)
    ]
    coils = pulse_line.sending(netlist, corner, [(0.2, state) for state in states])
    worked = {}
    for place, state in enumerate(states):
        for ref, coil in zip(("K701", "K702"), coils, strict=True):
            volts = coil.between(0.2 * place + 0.05, 0.2 * place + 0.19)
            if max(map(abs, volts)) >= pulse_line.SENDING_RELEASE_VOLTS:
                assert min(volts) >= pulse_line.SENDING_OPERATE_VOLTS
                worked.setdefault(state, []).append(ref)
    assert worked == {"1+ 2+": ["K701"], "1- 2-": ["K702"]}


def test_the_time_limit_outlasts_the_longest_pulse_that_can_be_set_and_a_flash_erase(netlist):
    assert sent(netlist)[1].value > PULSE_TIMES["pulse_ms"][1] / 1000 + 0.4


def test_a_sensor_that_is_the_wrong_way_round_is_found(netlist):
    nets = netlist["U2712"].nets
    nets["1"], nets["3"] = nets["3"], nets["1"]
    failed = [figure.name for figure in heard(netlist) if not figure.passed]
    assert "Deaf to the other polarity up to" in failed
