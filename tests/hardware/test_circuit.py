"""The netlist against the firmware's pin maps, by following the copper rather than the names."""

import re
from itertools import product

import pytest

from block64d.vital.pins import BACK_CONTACTS_OF_LANE_2, INPUTS, OUTPUTS
from block64d.vital.settings import Settings
from hardware.design import pico
from hardware.design.circuit import parts
from hardware.design.circuit.board import Board
from hardware.design.circuit.kicad import FOOTPRINTS, RulesError, kicad_netlist
from hardware.design.islands import islands
from hardware.design.netlist import joined_to
from hardware.design.pico import LANES
from hardware.design.simulation.ktj import is_fed
from hardware.design.terminals import BACK_LABELS, LABELS, TERMINALS
from hardware.design.wiring import bench

# The header pins of GP0 to GP22 and GP26 to GP28, from the Pico's data sheet.
HEADER_PINS = [1, 2, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27, 29]
HEADER_PIN_OF_GP = dict(enumerate(HEADER_PINS)) | {26: 31, 27: 32, 28: 34}
OPTO = "TLP291"
STATION = {
    "format": 1,
    "station": "A",
    "neighbour": "B",
    "priority": True,
    "link_key": bytes(range(32)).hex(),
    "section": "checked",
}
LONE = 0
JUMPERS = {"serial": ("13", "24"), "pulses": ("35", "46")}
PANEL = [name for name in OUTPUTS if name not in ("permit", "send_plus", "send_minus")]


def firmware_pins(lane, line="serial"):
    values = {"board": "carrier"}
    if lane != LONE:
        values = {"processors": 2, "lane": lane, "clock_fitted": True}
        values["channels"] = 2 if line == "serial" else 1
    if line != "serial":
        values["line"] = line
    return Settings(STATION | values).pins


def pin_nets(netlist, lane, signal, line="serial"):
    """The nets that the firmware's pin is on, with the jumpers set and, if alone, the lead in."""
    joints = [
        tuple(netlist[f"JP{each}001"].nets[pin] for pin in pair)
        for each in LANES
        for pair in JUMPERS[line]
    ]
    if lane == LONE:
        ends = ((wire.left, wire.right) for wire in bench.lead().cables[0].wires)
        joints += [tuple(netlist[end.device].nets[end.pin] for end in pair) for pair in ends]
    pin = str(HEADER_PIN_OF_GP[firmware_pins(lane, line)[signal]])
    return joined_to(netlist[f"A{lane or 1}001"].nets[pin], joints)


def on(netlist, symbol, nets, pin=None):
    nets = {nets} if isinstance(nets, str) else nets
    return [
        netlist[ref]
        for (ref, number), net in netlist.net_of_pins().items()
        if net in nets and netlist[ref].symbol == symbol and pin in (None, number)
    ]


def only(netlist, symbol, nets, pin=None):
    (part,) = on(netlist, symbol, nets, pin)
    return part


def far_net(part, net):
    (other,) = set(part.nets.values()) - {net}
    return other


def pole_labels(netlist, net):
    return [
        TERMINALS[ref].poles[int(number) - 1].label
        for ref, number in netlist.pins_on(net)
        if ref in TERMINALS
    ]


def contact_net(netlist, lane, signal, line="serial"):
    opto = only(netlist, OPTO, pin_nets(netlist, lane, signal, line), pin="4")
    rail, cathode = opto.nets["1"], opto.nets["2"]
    assert only(netlist, "TMR2-4811WI", rail).nets["9"] == opto.nets["3"]
    (contact,) = {far_net(part, cathode) for part in on(netlist, "R", cathode)} - {rail}
    return contact


def lit(netlist, *driven):
    """The labels of the poles that are switched to 0 V while these (lane, signal) are high."""
    joints = []
    for lane, signal in driven:
        for resistor in on(netlist, "R", pin_nets(netlist, lane, signal), pin="1"):
            for opto in on(netlist, OPTO, resistor.nets["2"], pin="1"):
                switch = only(netlist, "Q_NMOS_GDS", opto.nets["3"], pin="1")
                joints.append((switch.nets["2"], switch.nets["3"]))
    return [
        label for net in joined_to("0V", joints) - {"0V"} for label in pole_labels(netlist, net)
    ]


def test_the_header_is_that_of_the_data_sheet():
    assert {gp: int(pico.pin_named(f"GP{gp}")) for gp in HEADER_PIN_OF_GP} == HEADER_PIN_OF_GP
    assert [pico.pin_named(name) for name in ("RUN", "3V3", "VSYS")] == ["30", "36", "39"]


@pytest.mark.parametrize("lane", [LONE, *LANES])
def test_each_contact_leads_from_a_pole_of_its_lane_to_the_firmwares_pin(netlist, lane):
    signals = [name for name in INPUTS if name != "proof" and not name.startswith("hear_")]
    assert len(signals) == 11
    for signal in signals:
        back = lane == 2 and signal in BACK_CONTACTS_OF_LANE_2
        contact = contact_net(netlist, lane, signal)
        assert pole_labels(netlist, contact) == [(BACK_LABELS if back else LABELS)[signal]]
        terminals = {ref for ref, _ in netlist.pins_on(contact)} & set(TERMINALS)
        assert terminals <= ({"X9", "X10"} if lane == 2 else {"X2", "X4", "X6"})


@pytest.mark.parametrize("lane", [LONE, *LANES])
def test_proof_is_the_back_contact_of_the_relay_that_the_permit_pin_works(netlist, lane):
    relay = only(netlist, "G7SA-3A1B", contact_net(netlist, lane, "proof"), pin="11")
    assert relay.nets["12"] == "0V"
    resistor = only(netlist, "R", pin_nets(netlist, lane, "permit"))
    assert (resistor.group, resistor.lane) == ("permit", relay.lane) == ("permit", lane or 1)


@pytest.mark.parametrize("signal", PANEL)
def test_a_green_needs_both_processors_and_anything_else_needs_one(netlist, signal):
    lanes = [lane for lane in LANES if signal in firmware_pins(lane)]
    assert len(lanes) == (2 if signal == "alarm" or "green" in signal else 1)
    assert lit(netlist, *((lane, signal) for lane in lanes)) == [LABELS[signal]]
    for lane in lanes:
        assert lit(netlist, (lane, signal)) == ([] if "green" in signal else [LABELS[signal]])


@pytest.mark.parametrize("signal", PANEL)
def test_with_the_bench_lead_processor_1_works_the_whole_panel(netlist, signal):
    assert lit(netlist, (LONE, signal)) == [LABELS[signal]]


@pytest.mark.parametrize("lane", LANES)
def test_nothing_but_its_pin_can_turn_an_output_on(netlist, lane):
    for signal in set(firmware_pins(lane)) & {"permit", *PANEL}:
        (pin,) = pin_nets(netlist, lane, signal)
        assert len([ref for ref, _ in netlist.pins_on(pin) if ref != "J1501"]) == 2
        opto = only(netlist, OPTO, far_net(only(netlist, "R", pin), pin), pin="1")
        assert len(netlist.pins_on(opto.nets["1"])) == 2
        assert opto.nets["2"] == netlist[f"A{lane}001"].nets["3"]
        gate = opto.nets["3"]
        (switch,) = [netlist[ref] for ref, _ in netlist.pins_on(gate) if ref[0] == "Q"]
        assert far_net(only(netlist, "R", gate), gate) == switch.nets["3"]
        assert switch.value == ("MJD122" if signal == "permit" else parts.PROTECTED_SWITCH.value)


@pytest.mark.parametrize(("lane", "terminal"), [(LONE, "X7"), (1, "X7"), (2, "X8")])
def test_each_link_leads_from_its_uart_through_resistors_to_its_terminal(netlist, lane, terminal):
    chip = only(netlist, "ADM2484E", pin_nets(netlist, lane, "link1_tx"), pin="6")
    assert chip.nets["3"] in pin_nets(netlist, lane, "link1_rx")
    for pin, label in {"11": "发 TX+", "12": "发 TX-", "14": "收 RX+", "13": "收 RX-"}.items():
        beyond = {far_net(part, chip.nets[pin]) for part in on(netlist, "R", chip.nets[pin])}
        (wire,) = beyond & set(netlist[terminal].nets.values()) - {chip.nets["15"]}
        assert pole_labels(netlist, wire) == [label]
        assert only(netlist, "SM712_SOT23", chip.nets[pin]).nets["3"] == chip.nets["15"]


@pytest.mark.parametrize("lane", LANES)
def test_a_links_line_side_shares_no_fuse_or_converter_with_a_pico(netlist, lane):
    converter = only(netlist, "TMR2-4810WI", netlist[f"U{lane}401"].nets["16"], pin="6")
    feed = converter.nets["2"]
    assert len(netlist.pins_on(feed)) == 2
    assert far_net(only(netlist, "Fuse", feed), feed) == "+24V"


@pytest.mark.parametrize(("lane", "twin", "pins"), [(1, 2, "36"), (2, 1, "72")])
def test_what_one_processor_sends_its_twin_receives(netlist, lane, twin, pins):
    isolator = only(netlist, "ISO7321FC", pin_nets(netlist, lane, "twin_tx"), pin=pins[0])
    output = isolator.nets[pins[1]]
    assert {far_net(only(netlist, "R", output), output)} == pin_nets(netlist, twin, "twin_rx")


@pytest.mark.parametrize("lane", [LONE, *LANES])
@pytest.mark.parametrize(("polarity", "number"), [("plus", 1), ("minus", 2)])
def test_the_pulse_pins_lead_to_their_photorelays(netlist, lane, polarity, number):
    """test_pulse_line.py goes on from there, to the line."""
    contact = contact_net(netlist, lane, f"hear_{polarity}", "pulses")
    assert only(netlist, "TLP175A", contact).ref == f"U{lane or 1}71{number}"
    sending = pin_nets(netlist, lane, f"send_{polarity}", "pulses")
    for each in LANES if lane == LONE else [lane]:
        assert pico.signal_net(each, f"send_{polarity}") in sending


@pytest.mark.parametrize("lane", [LONE, *LANES])
def test_with_the_jumpers_at_serial_no_frame_can_send_a_pulse(netlist, lane):
    transmit = pin_nets(netlist, lane, "link1_tx")
    assert [ref for net in transmit for ref, _ in netlist.pins_on(net) if "701" in ref] == []


def test_the_clock_is_on_processor_2s_bus(netlist):
    clock = only(netlist, "DS3231M", pin_nets(netlist, 2, "clock_sda"), pin="15")
    assert {clock.nets["16"]} == pin_nets(netlist, 2, "clock_scl")


def test_ktj_is_fed_only_with_both_relays_up_and_each_cuts_both_its_wires(netlist):
    assert [is_fed(netlist, up) for up in ([], [1], [2], [1, 2])] == [False, False, False, True]
    kz, kf, plus, minus = (netlist["X5"].nets[pole] for pole in "1234")
    for lane, stray in product(LANES, [(kz, plus), (kf, minus)]):
        assert not is_fed(netlist, [lane], [stray])


def test_the_bench_links_take_the_place_of_the_only_contact_that_closes_lane_2s_proof(netlist):
    relay = netlist["K2301"].nets
    links = [(relay[wire.left.pin], relay[wire.right.pin]) for wire in bench.lead().cables[1].wires]
    assert [is_fed(netlist, up, links) for up in ([], [1])] == [False, True]
    proof = contact_net(netlist, 2, "proof")
    assert {ref for ref, _ in netlist.pins_on(proof)} == {"K2301", "R2112", "TP2101"}
    assert joined_to(proof, links) == {proof}


def test_the_key_lock_has_a_fuse_of_its_own_and_touches_no_relay_on_the_board(netlist):
    lock, back, out = (netlist["X6"].nets[pole] for pole in "157")
    assert lock == back != out
    assert {ref for ref, _ in netlist.pins_on(lock)} == {"X6", "D5"}
    assert {ref for ref, _ in netlist.pins_on(out)} == {"X6", "D4", "F3"}
    assert netlist["F3"].nets["1"] == "+24V"


def test_the_supply_meets_a_fuse_then_a_suppressor_and_a_diode(netlist):
    supply = netlist["X1"].nets["1"]
    assert len(netlist.pins_on(supply)) == 2
    fused = far_net(only(netlist, "Fuse", supply), supply)
    assert far_net(only(netlist, "D_TVS", fused), fused) == netlist["X1"].nets["2"]
    assert only(netlist, "D_Schottky_AAK", fused, pin="2").nets["3"] == "+24V"
    assert len({ref for ref, _ in netlist.pins_on(fused)}) == 3


def test_every_pole_has_a_suppressor_on_it_or_one_fuse_or_resistor_away(netlist):
    def guarded(net):
        return any(
            netlist[ref].value.startswith(("SM", "S10K", "GDT")) for ref, _ in netlist.pins_on(net)
        )

    for net in {net for ref in TERMINALS for net in netlist[ref].nets.values()}:
        in_series = [netlist[ref] for ref, _ in netlist.pins_on(net) if ref[0] in "FR"]
        alone = len(netlist.pins_on(net)) == 2 and in_series
        assert guarded(far_net(in_series[0], net) if alone else net), net


def test_a_shorted_suppressor_can_neither_close_an_input_nor_light_a_lamp(netlist):
    suppressors = [
        part for part in netlist.values() if part.value == "SMF30A" and part.group != "key lock"
    ]
    assert len(suppressors) == 2 * 11 + len(PANEL)
    for part in suppressors:
        assert only(netlist, "Fuse", part.nets["1"], pin="2").nets["1"] == "+24V"


@pytest.mark.parametrize("lane", LANES)
def test_usb_and_the_converter_cannot_feed_each_other(netlist, lane):
    board = netlist[f"A{lane}001"].nets
    assert "40" not in board
    assert len(netlist.pins_on(board["39"])) == 2
    converter = only(
        netlist, "TMR2-4811WI", only(netlist, "D_Schottky", board["39"], pin="1").nets["2"]
    )
    assert islands(netlist)[converter.nets["6"]] == f"logic {lane}"


def test_the_footprints_have_a_pad_for_every_pin(netlist):
    not_in_kicad_6 = set()
    for part in netlist.values():
        library, name = part.footprint.split(":")
        path = FOOTPRINTS / f"{library}.pretty" / f"{name}.kicad_mod"
        if path.exists():
            pads = re.findall(r'\(pad "?(\w+)', path.read_text(encoding="utf-8"))
            assert set(part.nets) <= set(pads), part.ref
        else:
            not_in_kicad_6.add(part.ref)
    assert not_in_kicad_6 == {"A1001", "A2001", "K1301", "K2301"}


def test_the_terminals_order_numbers_are_those_in_kicads_library(netlist):
    for ref in TERMINALS:
        library, name = netlist[ref].footprint.split(":")
        text = (FOOTPRINTS / f"{library}.pretty" / f"{name}.kicad_mod").read_text(encoding="utf-8")
        assert f"order number: {netlist[ref].part_number} " in text


@pytest.mark.parametrize(
    ("nets", "complaint"),
    [
        ({}, "Unconnected pin"),
        ({"1": "+24V", "2": "MISSPELT"}, "MISSPELT"),
        ({"9": "0V"}, "R999 has no pin 9"),
    ],
)
def test_a_loose_part_fails_the_rules_check(nets, complaint):
    board = Board()
    for ref in ("R1", "R2"):
        board.resistor(ref, "1k", "+24V", "0V")
    kicad_netlist(board)
    board.place("R999", parts.resistor("10k"), nets)
    with pytest.raises(RulesError, match=complaint):
        kicad_netlist(board)
