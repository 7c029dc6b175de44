import pytest

from hardware.design.calculations import channels, power, pulse_line
from hardware.design.calculations.page import calculations_page, failed_figures


def test_every_figure_keeps_its_limits(netlist):
    assert failed_figures(netlist) == []


def test_every_fuse_on_the_board_is_judged(netlist):
    judged = {figure.name.split()[0] for figure in power.fuses(netlist)}
    assert judged == {part.ref for part in netlist.values() if part.symbol == "Fuse"}


def test_the_leakage_threshold_is_that_worked_by_hand(netlist):
    # 0.9 V across 180 Ω is 5 mA, and 27.1 V drives that through 5,420 Ω, less the 1,800 in series.
    assert channels.inputs(netlist)[-1].value == pytest.approx(3.62)


@pytest.mark.parametrize(
    ("figures", "ref", "value", "complaint"),
    [
        (channels.inputs, "R2124", "470", "Leakage always reads as open"),
        (channels.inputs, "R1124", "130", "Transfer ratio that an input needs"),
        (channels.inputs, "R1101", "2.2k", "carries at least"),
        (channels.drivers, "D2208", "6.2V", "input reaches at most"),
        (channels.drivers, "R1221", "22k", "Current to spare"),
        (channels.links, "R2403", "1.5k", "idle bias"),
        (channels.links, "R1501", "10k", "twin link's edge"),
        (power.budgets, "R1201", "22", "Processor 1's 3.3 V"),
        (power.fuses, "F1", "T3.15A", "opens at 10 A"),
        (power.fuses, "F1", "T2A", "greatest load"),
        (power.fuses, "D2", "STPS3H100", "may pass for long to D2"),
        (power.fuses, "F2301", "T0.25A", "switching on"),
        (pulse_line.heard, "R2711", "82", "hear either polarity from"),
        (pulse_line.heard, "R1711", "1k", "Nothing is heard below"),
        (pulse_line.heard, "R701", "470", "Greatest load"),
        (pulse_line.sent, "R706", "330k", "lets a pulse last"),
        (pulse_line.sent, "R706", "2200k", "ends a pulse by"),
    ],
)
def test_a_wrong_value_is_found(netlist, figures, ref, value, complaint):
    netlist[ref].value = value
    assert any(complaint in figure.name for figure in figures(netlist) if not figure.passed)


def test_the_page_marks_a_figure_that_fails(netlist):
    netlist["R1124"].value = "470"
    assert "**12.4 kΩ: FAILS**" in calculations_page(netlist)
