import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise, product

import pytest

from block64d.vital.pins import BASIC_INPUTS, DEFAULT_PINS, OUTPUTS
from block64d_tools.jobs.bench import wiring
from hardware.design import pico
from hardware.design.breadboard import holes
from hardware.design.breadboard.circuit import breadboard
from hardware.design.netlist import Component, joined_to
from hardware.design.outputs import HARNESSES
from hardware.design.schematic.carrier import carrier_sheets
from hardware.design.schematic.connections import differences
from hardware.design.terminals import LABELS, TERMINALS
from hardware.design.wiring import bench, line, station

STATION = (
    station.buttons,
    station.lamps,
    station.supply_and_earth,
    station.interlocking,
    station.permit,
    station.key_token,
    line.pulses,
)


def station_wires():
    return [wire for harness in STATION for wire in harness().wires]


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

    diode = netlist["D2354"].nets
    diode["1"], diode["2"] = diode["2"], diode["1"]
    assert "drawn joined: P2_A_MINUS, P2_NEGATIVE" in found()

    netlist.add(Component("R999", "R", "1k", nets={"1": "+24V", "2": "0V"}))
    assert "R999 pin 1 is not drawn" in found()

    sheets["inputs-1"].wires.clear()
    assert "P1_TRACK_LED is drawn in pieces" in found()


def test_every_pole_is_wired_to_the_right_thing(netlist):
    reached = {}
    for wire in station_wires():
        for near, far in ((wire.left, wire.right), (wire.right, wire.left)):
            if near.device in TERMINALS:
                reached.setdefault(netlist[near.device].nets[near.pin], set()).add(" ".join(far))
    switches = {"BLOCK": "BSA", "RESTORE": "FUA", "ACCIDENT": "SGA", "KEY": "Key"}
    switches |= {"CASE": "Case", "SERVICE": "Service", "BYPASS": "Bypass"}
    relays = {"TRACK": "GDJ", "EXIT": "FSBJ", "HOME": "JSBJ", "SECTION": "QGJ"}
    returns = {"Supply N", "Key A2"}
    # A relay's x1 is its heel, x2 its front and x3 its back.
    for devices, pins in ((switches, ("13", "14", "23", "24")), (relays, ("12", "11", "23", "21"))):
        for signal, device in devices.items():
            assert reached.pop(f"P1_IN_{signal}") == {f"{device} {pins[0]}"}
            assert reached.pop(f"P2_IN_{signal}") == {f"{device} {pins[2]}"}
            returns |= {f"{device} {pins[1]}", f"{device} {pins[3]}"}
    assert reached == {
        "0V": returns,
        "SUPPLY": {"Supply P"},
        "EARTH": {"Bar 1", "Screens X7", "Screens X8", "Screens X11"},
        "+24V_LAMPS": {"XT In"},
        "OUT_BELL": {"Bell N"},
        "OUT_DEPART_YELLOW": {"FBD U"},
        "OUT_DEPART_GREEN": {"FBD L"},
        "OUT_DEPART_RED": {"FBD H"},
        "OUT_RECEIVE_YELLOW": {"JBD U"},
        "OUT_RECEIVE_GREEN": {"JBD L"},
        "OUT_RECEIVE_RED": {"JBD H"},
        "OUT_ALARM": {"Alarm N"},
        "OUT_COUNTER": {"JSQ N"},
        "+24V_KEY": {"KTJ 21"},
        "KEY_LOCK": {"KTJ 22", "Key A1"},
        "KZ": {"Feed KZ"},
        "KF": {"Feed KF"},
        "KTJ+": {"KTJ 1"},
        "KTJ-": {"KTJ 4"},
        "LINE_A": {"Line a"},
        "LINE_B": {"Line b"},
        "LINE_SUPPLY+": {"Line supply P"},
        "LINE_SUPPLY-": {"Line supply N"},
    }


def test_every_pole_takes_one_wire_and_so_does_every_other_screw():
    ends = Counter(end for wire in station_wires() for end in (wire.left, wire.right))
    assert set(ends.values()) == {1}
    poles = {(ref, str(n + 1)) for ref, each in TERMINALS.items() for n in range(len(each.poles))}
    assert {pole for pole in poles - set(ends) if pole[0] not in ("X7", "X8")} == {("X6", "6")}


def test_no_cable_carries_contacts_of_both_lanes():
    for cable in (cable for harness in STATION for cable in harness().cables):
        ends = [end for wire in cable.wires for end in (wire.left, wire.right)]
        assert len({end.device for end in ends if end.device in TERMINALS}) <= 1


def test_no_cable_name_comes_twice():
    sheets = enumerate(HARNESSES.values(), start=1)
    names = [name for number, harness in sheets for name in harness().named_cables(number)]
    assert len(set(names)) == len(names) > len(HARNESSES)


def test_no_coded_plug_goes_into_another_header_at_any_place():
    def goes_in(plug, header):
        span = range(1, len(plug.poles) + 1)
        return plug.family == header.family and any(
            all(pole in plug.coded for pole in span if pole + shift in header.coded)
            for shift in range(len(header.poles) - len(plug.poles) + 1)
        )

    fitting = [pair for pair in product(TERMINALS, repeat=2) if goes_in(*map(TERMINALS.get, pair))]
    assert fitting == [(ref, ref) for ref in TERMINALS]
    assert goes_in(TERMINALS["X7"], replace(TERMINALS["X2"], coded=()))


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


def test_the_breadboards_holes_make_its_circuit_with_one_leg_in_each():
    board, netlist = holes.layout(), breadboard()
    legs = {(ref, pin): hole for ref, pins in board.legs.items() for pin, hole in pins.items()}
    used = [*legs.values(), *(end for jumper in board.jumpers for end in jumper[:2])]
    assert len(set(used)) == len(used)
    assert all(row in (holes.RAIL_ROWS if "-" in column else holes.ROWS) for column, row in used)
    assert [hole for hole in used if hole.row <= 20 and hole.column in "defg"] == []

    joints = [(jumper.start.strip, jumper.end.strip) for jumper in board.jumpers]
    grounds = [legs["A", pin].strip for pin, name in pico.PIN_NAMES.items() if name == "GND"]
    joints += pairwise(grounds)
    wanted = {pin: net for pin, net in netlist.net_of_pins().items() if pin.ref.endswith("A")}
    for pin, net in wanted.items():
        strips = joined_to(legs[pin].strip, joints)
        joined = {other for other, hole in legs.items() if hole.strip in strips}
        if net == "GND":
            joined -= {
                ("A", number) for number, name in pico.PIN_NAMES.items() if name == "GND"
            } - {("A", "3")}
        assert joined == {other for other, its in wanted.items() if its == net}


def test_every_label_is_in_chinese_and_english():
    poles = [pole.label for terminal in TERMINALS.values() for pole in terminal.poles]
    for label in [*LABELS.values(), *poles]:
        assert re.fullmatch(r"[一-鿿]+ [ -~]+", label)
