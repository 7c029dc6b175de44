import re

import pytest

from block64d.vital.pins import BASIC_INPUTS, DEFAULT_PINS, OUTPUTS
from block64d_tools.jobs.bench import wiring
from hardware.design import pico
from hardware.design.circuit.breadboard import breadboard
from hardware.design.netlist import Component
from hardware.design.outputs import HARNESSES
from hardware.design.schematic.carrier import carrier_sheets
from hardware.design.schematic.connections import differences
from hardware.design.terminals import LABELS, TERMINALS
from hardware.design.wiring import bench, line, station

STATION = (station.buttons, station.lamps, station.supply_and_key, station.interlocking)


def drawn(netlist):
    return {name: sheet.connections for name, sheet in carrier_sheets(netlist).items()}


def gp_pairs(wires):
    return {tuple(pico.PIN_NAMES[end.pin] for end in (wire.left, wire.right)) for wire in wires}


def gp(signal):
    return f"GP{DEFAULT_PINS[signal]}"


def test_the_sheets_show_the_netlist_and_any_change_to_either_is_found(netlist):
    sheets = drawn(netlist)

    def found():
        return "\n".join(differences(list(sheets.values()), netlist))

    assert found() == ""

    diode = netlist["D354"].nets
    diode["1"], diode["2"] = diode["2"], diode["1"]
    assert "drawn joined: A_MINUS, NEGATIVE" in found()

    netlist.add(Component("R999", "R", "1k", nets={"1": "+24V", "2": "0V"}))
    assert "R999 pin 1 is not drawn" in found()

    sheets["inputs"].wires.clear()
    assert "TRACK_LED is drawn in pieces" in found()


def test_every_pole_is_wired_to_the_right_thing(netlist):
    reached = {}
    for wire in (wire for harness in STATION for wire in harness().wires):
        net = netlist[wire.left.device].nets[wire.left.pin]
        reached.setdefault(net, set()).add(" ".join(wire.right))
    commons = reached.pop("0V"), reached.pop("+24V_LAMPS")
    assert [len(ends) for ends in commons] == [12, 5]
    assert reached == {
        "SUPPLY": {"Supply P"},
        "IN_BLOCK": {"BSA 13"},
        "IN_RESTORE": {"BSA 23", "FUA 13"},
        "IN_ACCIDENT": {"SGA 13"},
        "IN_TRACK": {"GDJ 12"},
        "IN_EXIT": {"FSBJ 12"},
        "IN_HOME": {"JSBJ 12"},
        "IN_KEY": {"Key 14"},
        "IN_CASE": {"Case 13"},
        "IN_SERVICE": {"Service 13"},
        "OUT_BELL": {"Bell N"},
        "OUT_DEPART_YELLOW": {"FBD U"},
        "OUT_DEPART_GREEN": {"FBD L"},
        "OUT_DEPART_RED": {"FBD H"},
        "OUT_RECEIVE_YELLOW": {"JBD U"},
        "OUT_RECEIVE_GREEN": {"JBD L"},
        "OUT_RECEIVE_RED": {"JBD H"},
        "OUT_ALARM": {"Alarm N"},
        "OUT_COUNTER": {"JSQ N"},
        "KEY_LOCK": {"Key A1"},
        "KZ": {"Feed KZ"},
        "KF": {"Feed KF"},
        "KTJ+": {"KTJ 1"},
        "KTJ-": {"KTJ 4"},
    }


@pytest.mark.parametrize("name", HARNESSES)
def test_no_pin_of_a_wiring_drawing_is_left_without_a_wire(name):
    harness = HARNESSES[name]()
    pins = {(name, pin) for name, device in harness.devices.items() for pin in device.pins}
    assert {end for wire in harness.wires for end in (wire.left, wire.right)} == pins


@pytest.mark.parametrize("draw", [line.direct, line.fibre, line.modem])
def test_what_one_end_of_a_link_wire_sends_the_other_receives(draw):
    harness = draw()
    for wire in harness.wires:
        left, right = (harness.devices[end.device].pins[end.pin] for end in (wire.left, wire.right))
        if "ground" in left:
            assert left == right
        else:
            assert {re.search("[发收]", label)[0] for label in (left, right)} == {"发", "收"}
            assert left.endswith("+") == right.endswith("+")


def test_the_plug_is_the_one_that_the_self_test_expects():
    pairs = wiring.PLUG_INPUT_OF_OUTPUT | wiring.PLUG_RX_OF_TX
    assert gp_pairs(bench.plug().wires) == {(gp(out), gp(back)) for out, back in pairs.items()}
    assert len(pairs) == len(set(pairs.values())) == 12


def test_the_rig_is_the_one_that_its_runner_expects():
    through_resistors, plain = bench.rig().cables
    assert gp_pairs(through_resistors.wires) == {
        (gp(name), gp(name)) for name in BASIC_INPUTS + OUTPUTS
    }
    crossed = {("GP0", "GP1"), ("GP1", "GP0"), ("GP4", "GP5"), ("GP5", "GP4")}
    assert gp_pairs(plain.wires) == crossed | {("GP26", "RUN"), ("GND", "GND")}


def test_the_breadboard_uses_the_firmwares_pins_and_crosses_the_link():
    netlist = breadboard()
    one, other = ({pico.PIN_NAMES[n]: net for n, net in netlist[ref].nets.items()} for ref in "AB")
    for signal in BASIC_INPUTS + OUTPUTS:
        assert one[gp(signal)] == f"A_{signal.upper()}"
        assert len(netlist.pins_on(one[gp(signal)])) > 1
    assert one[gp("link1_tx")] == other[gp("link1_rx")] != one[gp("link1_rx")]
    assert other[gp("link1_tx")] == one[gp("link1_rx")]


def test_every_label_is_in_chinese_and_english():
    assert set(LABELS) == set(BASIC_INPUTS + OUTPUTS)
    poles = [pole.label for terminal in TERMINALS.values() for pole in terminal.poles]
    for label in [*LABELS.values(), *poles]:
        assert re.fullmatch(r"[一-鿿]+ [ -~]+", label)
