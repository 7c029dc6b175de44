from dataclasses import replace
from itertools import pairwise

import pytest

from block64d.vital.timing import LONGEST_PERMIT_GAP_MS, RELAY_MS, SCAN_MS, STEADY_MS
from hardware.design.breadboard.circuit import breadboard
from hardware.design.calculations.power import PERMIT_AMPERES
from hardware.design.netlist import Component
from hardware.design.simulation import deck, permit
from hardware.design.simulation.deck import circuit_lines
from hardware.design.simulation.faults import Fault
from hardware.design.simulation.ktj import contact_faults, cut_off_s
from hardware.design.simulation.ngspice import SimulationError, transient
from hardware.design.simulation.permit import PermitCircuit
from hardware.design.simulation.stimulus import ENDINGS, Toggling

GAP = LONGEST_PERMIT_GAP_MS


def scale(capacitor, factor):
    capacitor.value = f"{float(capacitor.value[:-1]) * factor:g}{capacitor.value[-1]}"


def fuse_amperes(netlist, toggling, fault=None):
    """The heating current of lane 1's fuse, from 0.1 to 0.3 s."""
    parts = [*deck.supply_parts(netlist), *deck.permit_parts(netlist, 1)]
    lines = circuit_lines(parts, permit.RIPPLING, fault) + deck.supply_lines(permit.RIPPLING)
    lines += toggling.spice(deck.permit_pin_net(netlist, 1))
    across = ",".join(map(deck.node, netlist["F1301"].nets.values()))
    (trace,) = transient(lines, [across], 0.3)
    samples = [(time, volts / (0.13 / 0.4)) for time, volts in trace.samples if time > 0.1]
    heat = sum((end - start) * amperes**2 for (start, _), (end, amperes) in pairwise(samples))
    return (heat / 0.2) ** 0.5


def test_it_picks_up_and_holds_at_the_scan_rate_and_through_the_longest_gaps(results):
    patterns = {(run.toggling.high_ms, run.toggling.low_ms) for run in results.holding}
    assert {(gap, gap) for gap in (SCAN_MS, 2 * SCAN_MS, GAP, GAP * 1.25)} <= patterns
    for run in results.holding:
        assert run.pick_up_s <= 0.3, run
        assert run.lowest_volts >= 9, run


@pytest.mark.parametrize("ending", ENDINGS)
def test_it_releases_in_time_when_the_pin_stops(results, ending):
    run = results.release[ending]
    assert permit.OPERATE_VOLTS < run.highest_volts <= permit.MOST_COIL_VOLTS
    assert run.seconds <= 0.3
    assert run.seconds * 1000 + STEADY_MS + GAP < RELAY_MS


def test_the_watchdogs_reset_does_not_lift_it_again(results):
    assert results.watchdog.highest_volts > permit.OPERATE_VOLTS
    assert results.watchdog.seconds <= 0.3


def test_it_releases_in_time_when_the_supply_is_cut(results):
    assert results.power_cut.highest_volts > permit.OPERATE_VOLTS
    assert results.power_cut.seconds <= 0.3


def test_the_slowest_starter_still_picks_up_in_time(netlist):
    # Ceramics of 10 %, and C1371 loses a further 15 % to the voltage across it.
    scale(netlist["C1371"], 0.9 * 0.85)
    scale(netlist["C1372"], 1.1)
    assert PermitCircuit(netlist).hold(GAP, GAP).passed


def test_the_quickest_starter_still_ignores_one_edge(netlist):
    scale(netlist["C1371"], 1.1)
    scale(netlist["C1372"], 0.9)
    circuit = PermitCircuit(netlist)
    assert circuit.release(permit.SINGLE_EDGE).highest_volts < permit.RELEASE_VOLTS
    assert circuit.release(permit.HANG_AND_RESET).in_time


def test_one_edge_does_not_lift_it(results):
    assert results.single_edge.highest_volts < permit.RELEASE_VOLTS


def test_no_single_fault_keeps_ktj_fed_for_more_than_the_limit(results):
    times = {fault: outcome.ktj_s for fault, outcome in results.faults.items()} | results.contacts
    assert [fault for fault, seconds in times.items() if seconds is None or seconds > 0.3] == []
    assert results.passed


def test_no_single_fault_lets_hum_or_ripple_work_even_one_relay(results):
    assert max(outcome.last_volts for outcome in results.faults.values()) < permit.OPERATE_VOLTS / 4
    for ref in ("Q1301", "Q1302"):
        assert results.faults[Fault(ref, "base open", "open", ("1",))].relay_s <= 0.3


def test_the_short_that_leaves_some_ripple_on_the_coil_would_blow_the_fuse(netlist):
    fault = Fault("Q1361", "collector shorted to emitter", "short", ("2", "3"))
    assert fuse_amperes(netlist, Toggling(6), fault) > 4 * 0.4


def test_toggling_heats_the_fuse_no_more_than_its_calculation_allows(netlist):
    assert 0.03 < fuse_amperes(netlist, Toggling(30)) < PERMIT_AMPERES


def test_each_fault_strikes_a_relay_that_is_up_and_has_its_effect(results):
    for fault, outcome in results.faults.items():
        assert fault.kind == "drift" or outcome.highest_volts > permit.OPERATE_VOLTS, fault
    outcomes = {(fault.ref, fault.name): outcome for fault, outcome in results.faults.items()}
    assert outcomes["K1301", "coil open"].found_by == "next green"
    assert outcomes["Q1303", "collector shorted to emitter"].highest_volts > permit.MOST_COIL_VOLTS
    assert outcomes["C1351", "value x 2"].found_by == "hidden: timing"
    assert outcomes["Q1371", "drain shorted to source"].found_by == "hidden: one edge"
    assert outcomes["D1303", "open"].found_by == "hidden"


def test_every_part_of_the_permit_circuit_and_its_supply_is_opened_and_shorted(netlist, results):
    groups = {("permit", 1), ("supply", 0)}
    refs = {ref for ref, part in netlist.items() if (part.group, part.lane) in groups}
    for kind in ("open", "short"):
        failed = {fault.ref for fault in results.faults if fault.kind == kind}
        assert failed == {ref for ref in refs if not ref.startswith("TP")}


# The rest spoil the circuit, to show that the runs can fail and why each part is there.


def test_a_smaller_capacitor_fails_to_hold(netlist):
    netlist["C1351"].value = "68u"
    assert not PermitCircuit(netlist).hold(GAP, GAP).passed


def test_a_larger_capacitor_releases_too_late(netlist):
    netlist["C1361"].value = "220u"
    assert not PermitCircuit(netlist).release(Toggling(20)).in_time


def test_a_steady_path_through_the_coil_is_seen_to_hold_it(netlist):
    netlist.add(Component("R998", "R", "330", nets={"1": "P1_PUMP", "2": "P1_COIL+"}))
    netlist.add(Component("R999", "R", "1", nets={"1": "P1_COIL-", "2": "0V"}))
    del netlist["Q1371"]
    assert PermitCircuit(netlist).release(Toggling(8)).seconds is None


def test_a_mosfet_with_its_gate_open_would_let_hum_hold_one_relay_but_not_ktj(
    netlist, monkeypatch, tmp_path
):
    models = tmp_path / "models.lib"
    mosfet = ".subckt MOS g d s\nM1 d g s n\n"
    mosfet += ".model n VDMOS(vto=2 kp=1 cgs=160p cgdmax=60p cgdmin=15p)\n.ends\n"
    models.write_text(deck.MODELS.read_text(encoding="utf-8") + mosfet, encoding="utf-8")
    monkeypatch.setattr(deck, "MODELS", models)
    netlist["Q1301"].symbol = "MOS"
    outcome = PermitCircuit(netlist).with_fault(Fault("Q1301", "gate open", "open", ("1",)))
    assert (outcome.relay_s, outcome.found_by) == (None, "proof")
    assert outcome.ktj_s <= 0.3


def test_with_the_second_relay_linked_out_one_fault_is_too_many(netlist):
    netlist["K1301"].nets |= {"33": "KZ", "43": "KF"}
    slow = PermitCircuit(netlist).with_fault(Fault("C1351", "", "drift", factor=2))
    assert slow.ktj_s > 0.3
    weld = next(fault for fault in contact_faults(netlist) if fault.ref == "K1301")
    assert cut_off_s(netlist, {1: 0.2, 2: 0.2}, weld.joints) is None


def test_without_the_starter_the_watchdogs_reset_lifts_it_again(netlist):
    bypassed = Fault("Q1371", "drain shorted to source", "short", ("2", "3"))
    run = PermitCircuit(netlist).release(permit.HANG_AND_RESET, fault=bypassed)
    assert run.seconds > permit.HANG_AND_RESET.hang_s


def test_without_the_supply_watch_a_power_cut_releases_it_too_late(netlist):
    del netlist["Q1372"]
    assert not PermitCircuit(netlist).power_cut().in_time


def test_a_run_that_does_not_finish_is_an_error():
    with pytest.raises(SimulationError, match="did not finish"):
        transient(["X1 a 0 no_such_model"], ["a"], 0.1)


@pytest.mark.parametrize("capacitor_scale", [0.8, 1.2])
def test_the_breadboards_proof_follows_the_permit(capacitor_scale):
    netlist = breadboard()
    parts = [netlist[ref] for ref in ("D14A", "RS13A", "C13A", "R13A")]
    toggling = Toggling(10, GAP, GAP)
    lines = circuit_lines(parts, replace(permit.WEAK, capacitor_scale=capacitor_scale), None)
    lines += [*toggling.spice("A_PERMIT"), "V3 pull_up 0 3.3", "Rpad pull_up A_PROOF 50k"]
    (trace,) = transient(lines, ["A_PROOF"], toggling.stop_s + 1)
    # The RP2040 reads 2 V as high and 0.8 V as low.
    assert min(trace.between(0.1, toggling.stop_s)) > 2
    assert trace.settles_below(0.8) - toggling.stop_s < (RELAY_MS - STEADY_MS - GAP) / 1000
