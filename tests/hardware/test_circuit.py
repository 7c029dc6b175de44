"""The netlist against the firmware's pin map, by following the copper rather than the names."""

import re

import pytest

from block64d.vital.pins import BASIC_INPUTS, DEFAULT_PINS, OUTPUTS
from hardware.design import pico
from hardware.design.circuit import parts
from hardware.design.circuit.carrier import carrier
from hardware.design.circuit.kicad import FOOTPRINTS, RulesError, kicad_netlist
from hardware.design.simulation.permit import HIGHEST_SUPPLY, LOWEST_SUPPLY, SUPPLY_DROP
from hardware.design.terminals import LABELS, TERMINALS

# The header pins of GP0 to GP22 and GP26 to GP28, from the Pico's data sheet.
HEADER_PINS = [1, 2, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15, 16, 17, 19, 20, 21, 22, 24, 25, 26, 27, 29]
HEADER_PIN_OF_GP = dict(enumerate(HEADER_PINS)) | {26: 31, 27: 32, 28: 34}
OPTO = "SFH617A-3"
LED_VOLTS = 1.3


def pico_net(netlist, signal):
    return netlist["A1"].nets[str(HEADER_PIN_OF_GP[DEFAULT_PINS[signal]])]


def only(netlist, symbol, net, pin=None):
    """The one part of this sort on the net."""
    (ref,) = [
        ref
        for ref, number in netlist.pins_on(net)
        if netlist[ref].symbol == symbol and pin in (None, number)
    ]
    return netlist[ref]


def far_net(part, net):
    (other,) = set(part.nets.values()) - {net}
    return other


def pole_labels(netlist, net):
    return [
        TERMINALS[ref].poles[int(number) - 1].label
        for ref, number in netlist.pins_on(net)
        if ref in TERMINALS
    ]


def wetting_resistor(netlist, signal):
    opto = only(netlist, OPTO, pico_net(netlist, signal), pin="4")
    assert (opto.nets["1"], opto.nets["3"]) == ("+24V", "GND")
    cathode = opto.nets["2"]
    resistors = [netlist[ref] for ref, _ in netlist.pins_on(cathode) if ref.startswith("R")]
    (in_series,) = [part for part in resistors if far_net(part, cathode) != "+24V"]
    return in_series, cathode


def output_opto(netlist, signal):
    pin = pico_net(netlist, signal)
    return only(netlist, OPTO, far_net(only(netlist, "R", pin), pin), pin="1")


def test_the_header_is_that_of_the_data_sheet():
    assert {gp: int(pico.pin_named(f"GP{gp}")) for gp in HEADER_PIN_OF_GP} == HEADER_PIN_OF_GP
    assert [pico.pin_named(name) for name in ("RUN", "3V3", "VSYS")] == ["30", "36", "39"]


@pytest.mark.parametrize("signal", BASIC_INPUTS)
def test_each_input_leads_from_its_pole_to_the_firmwares_pin(netlist, signal):
    contact = far_net(*wetting_resistor(netlist, signal))
    if signal == "proof":
        relay = netlist["K301"].nets
        assert (relay["11"], relay["12"]) == (contact, "0V")
    else:
        assert pole_labels(netlist, contact) == [LABELS[signal]]


@pytest.mark.parametrize("signal", BASIC_INPUTS)
def test_each_contact_carries_10_to_15_milliamperes(netlist, signal):
    resistor, _ = wetting_resistor(netlist, signal)
    kilohms = float(resistor.value.removesuffix("k"))
    assert (LOWEST_SUPPLY - SUPPLY_DROP - LED_VOLTS) / kilohms >= 10
    assert (HIGHEST_SUPPLY - LED_VOLTS) / kilohms <= 15


@pytest.mark.parametrize("signal", [name for name in OUTPUTS if name != "permit"])
def test_each_driver_leads_from_the_firmwares_pin_to_its_pole_with_a_flyback_diode(netlist, signal):
    mosfet = only(netlist, "Q_NMOS_GDS", output_opto(netlist, signal).nets["3"], pin="1")
    drain = mosfet.nets["2"]
    assert mosfet.nets["3"] == "0V"
    assert pole_labels(netlist, drain) == [LABELS[signal]]
    assert only(netlist, "D_Schottky", drain, pin="2").nets["1"] == netlist["X3"].nets["1"]


@pytest.mark.parametrize("signal", OUTPUTS)
def test_nothing_but_its_pin_can_turn_an_output_on(netlist, signal):
    opto = output_opto(netlist, signal)
    assert len(netlist.pins_on(pico_net(netlist, signal))) == 2
    assert len(netlist.pins_on(opto.nets["1"])) == 2
    assert opto.nets["2"] == "GND"
    gate = opto.nets["3"]
    resistors = [netlist[ref] for ref, _ in netlist.pins_on(gate) if ref.startswith("R")]
    assert {far_net(resistor, gate) for resistor in resistors} == {"0V"}


@pytest.mark.parametrize(("channel", "terminal"), [(1, "X7"), (2, "X8")])
def test_each_link_leads_from_its_uart_to_its_terminal(netlist, channel, terminal):
    chip = only(netlist, "ADM2587E", pico_net(netlist, f"link{channel}_tx"), pin="7")
    assert chip.nets["4"] == pico_net(netlist, f"link{channel}_rx")
    for pin, label in {"13": "发 TX+", "15": "发 TX-", "18": "收 RX+", "17": "收 RX-"}.items():
        assert pole_labels(netlist, chip.nets[pin]) == [label]
        assert chip.nets[pin] in netlist[terminal].nets.values()


def test_the_clock_is_on_the_firmwares_bus(netlist):
    clock = only(netlist, "DS3231M", pico_net(netlist, "clock_sda"), pin="15")
    assert clock.nets["16"] == pico_net(netlist, "clock_scl")


def test_ktj_and_the_key_lock_are_fed_only_through_the_relays_front_contacts(netlist):
    relay, permit = netlist["K301"].nets, netlist["X5"].nets
    assert [relay[pin] for pin in ("33", "43", "34", "44")] == [permit[pole] for pole in "1234"]
    assert all(len(netlist.pins_on(net)) == 2 for net in permit.values())
    lock = netlist["X6"].nets["1"]
    assert sorted(netlist.pins_on(lock)) == [("D304", "1"), ("K301", "24"), ("X6", "1")]


def test_the_supply_meets_a_fuse_then_a_suppressor_and_a_diode(netlist):
    supply = netlist["X1"].nets["1"]
    assert len(netlist.pins_on(supply)) == 2
    fused = far_net(only(netlist, "Fuse", supply), supply)
    assert far_net(only(netlist, "D_TVS", fused), fused) == netlist["X1"].nets["2"]
    assert only(netlist, "D_Schottky", fused, pin="2").nets["1"] == "+24V"
    assert len(netlist.pins_on(fused)) == 3


def test_usb_and_the_converter_cannot_feed_each_other(netlist):
    board = netlist["A1"].nets
    assert "40" not in board
    assert len(netlist.pins_on(board["39"])) == 2
    assert only(netlist, "D_Schottky", board["39"], pin="1").nets["2"] == netlist["U1"].nets["6"]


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
    assert not_in_kicad_6 == {"A1", "K301"}


def test_the_terminals_order_numbers_are_those_in_kicads_library(netlist):
    for ref in TERMINALS:
        library, name = netlist[ref].footprint.split(":")
        text = (FOOTPRINTS / f"{library}.pretty" / f"{name}.kicad_mod").read_text(encoding="utf-8")
        assert f"order number: {netlist[ref].part_number} 12A" in text


@pytest.mark.parametrize(
    ("nets", "complaint"),
    [
        ({}, "Unconnected pin"),
        ({"1": "+24V", "2": "MISSPELT"}, "MISSPELT"),
        ({"9": "0V"}, "R999 has no pin 9"),
    ],
)
def test_a_loose_part_fails_the_rules_check(nets, complaint):
    board = carrier()
    board.place("R999", parts.resistor("10k"), nets)
    with pytest.raises(RulesError, match=complaint):
        kicad_netlist(board)
