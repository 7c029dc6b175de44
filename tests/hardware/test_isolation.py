"""Only parts that are made for it cross a barrier, and the lanes are alike but apart."""

import re

import pytest

from hardware.design.islands import ISLAND_NETS, BarrierError, islands, lane_of
from hardware.design.netlist import Component
from hardware.design.terminals import TERMINALS


def test_every_net_is_on_one_of_eight_islands(netlist):
    assert set(islands(netlist).values()) == set(ISLAND_NETS)
    assert len(ISLAND_NETS) == 8


def test_no_pico_or_its_usb_reaches_a_terminal(netlist):
    island_of = islands(netlist)
    reached = {island_of[net] for ref in TERMINALS for net in netlist[ref].nets.values()}
    assert set(ISLAND_NETS) - reached == {"logic 1", "logic 2"}


def test_only_the_twin_isolator_touches_both_lanes_and_each_side_has_its_own_supply(netlist):
    """So a dead processor can neither draw on the other nor be fed by it."""
    both = [part for part in netlist.values() if {1, 2} <= set(map(lane_of, part.nets.values()))]
    assert [part.ref for part in both] == ["U501"]
    assert [lane_of(net) for _, net in sorted(both[0].nets.items())] == [1] * 4 + [2] * 4


def test_no_part_of_one_lane_is_on_a_net_of_the_other(netlist):
    for part in netlist.values():
        if part.lane:
            assert set(map(lane_of, part.nets.values())) <= {0, part.lane}, part.ref


def test_the_two_permit_circuits_are_alike_but_for_their_feeds_and_contacts(netlist):
    def described(lane):
        return {
            (re.sub(r"\d", "", part.ref, count=1), part.value, pin, net.removeprefix(f"P{lane}_"))
            for part in netlist.values()
            if (part.group, part.lane) == ("permit", lane)
            for pin, net in part.nets.items()
        }

    differing = {(ref, pin) for ref, _, pin, _ in described(1) ^ described(2)}
    assert differing == {("F301", "1"), ("K301", "34"), ("K301", "44")}


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("P1_GND", "0V"),
        ("P1_GP7_TRACK", "P2_GP7_TRACK"),
        ("L1_TX+", "L2_GND"),
        ("KF", "0V"),
        ("HEAR_B", "COIL_PLUS"),
        ("EARTH", "0V"),
        ("ADRIFT", "LOOSE"),
    ],
)
def test_one_capacitor_across_a_barrier_or_on_no_island_is_found(netlist, one, other):
    netlist.add(Component("C999", "C", "1n", nets={"1": one, "2": other}))
    with pytest.raises(BarrierError):
        islands(netlist)
