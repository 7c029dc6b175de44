"""The committed board, as KiCad reads it. Nothing here routes: `make -C hardware board` does."""

import csv
import json
import math
import re
import shutil

import pcbnew
import pytest

from hardware.design.layout.checks import (
    barrier_breaches,
    design_rule_findings,
    netlist_differences,
)
from hardware.design.layout.fabrication import GERBERS, PARTS, POSITIONS, stale_files
from hardware.design.layout.floorplan import OUTLINE
from hardware.design.layout.geometry import courtyard, point, position, units
from hardware.design.layout.pictures import stale_pictures
from hardware.design.layout.placement import places
from hardware.design.layout.project import BOARD_FILE, FOLDER, project_files
from hardware.design.terminals import TERMINALS


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """KiCad leaves files of its own beside a board."""
    return shutil.copytree(FOLDER, tmp_path_factory.mktemp("kicad") / "board")


@pytest.fixture(scope="module")
def board(folder):
    return pcbnew.LoadBoard(str(folder / BOARD_FILE))


@pytest.fixture
def spoilt(folder):
    """A copy of its own, to plant faults in."""
    return pcbnew.LoadBoard(str(folder / BOARD_FILE))


def pad(board, ref, number):
    return board.FindFootprintByReference(ref).FindPadByNumber(number)


def middle(board, ref):
    return courtyard(board.FindFootprintByReference(ref)).centroid.coords[0]


def add_track(board, net, layer, start, end):
    track = pcbnew.PCB_TRACK(board)
    track.SetStart(point(*start))
    track.SetEnd(point(*end))
    track.SetWidth(units(0.4))
    track.SetLayer(layer)
    track.SetNet(board.FindNet(net))
    board.Add(track)


def add_spot(board, net, layer, x, y):
    add_track(board, net, layer, (x, y), (x + 0.01, y))


def test_kicad_finds_no_error_no_warning_and_nothing_unconnected(board):
    assert design_rule_findings(board) == []


def test_kicad_finds_a_cut_a_short_a_narrowed_barrier_and_printing_on_a_pad(spoilt):
    for track in spoilt.GetTracks():
        if track.GetNetname() == "P1_IN_TRACK":
            spoilt.Delete(track)
    ends = (position(pad(spoilt, "K1301", number).GetPosition()) for number in ("33", "34"))
    add_track(spoilt, "KTJ+", pcbnew.In1_Cu, *ends)
    add_spot(spoilt, "0V", pcbnew.F_Cu, *middle(spoilt, "U1104"))
    reference = spoilt.FindFootprintByReference("D1").Reference()
    reference.SetPosition(pad(spoilt, "D1", "1").GetPosition())
    spoilt.BuildConnectivity()
    findings = design_rule_findings(spoilt)
    for words in (
        ("unconnected_items", "P1_IN_TRACK"),
        ("clearance", "KTJ+", "KZ_SERIES"),
        ("clearance", "field to logic 1"),
        ("silk_over_copper", "D1"),
    ):
        assert any(all(word in finding for word in words) for finding in findings), words


def test_kicad_checks_by_the_rules_of_the_source(netlist):
    def holds(kept, wanted):
        """When KiCad saves a project, it adds settings of its own and drops empty lists."""
        if isinstance(wanted, dict):
            return all(holds(kept.get(key, []), value) for key, value in wanted.items())
        if isinstance(wanted, list):
            return len(kept) == len(wanted) and all(map(holds, kept, wanted))
        return kept == pytest.approx(wanted)

    (settings, wanted), (rules, text) = project_files(netlist).items()
    assert holds(json.loads((FOLDER / settings).read_text(encoding="utf-8")), json.loads(wanted))
    assert (FOLDER / rules).read_text(encoding="utf-8") == text


def test_the_board_matches_the_netlist(board, netlist):
    assert netlist_differences(board, netlist) == []


def test_a_wrong_net_a_wrong_value_and_a_missing_part_are_found(spoilt, netlist):
    pad(spoilt, "X5", "1").SetNet(spoilt.FindNet("KF"))
    spoilt.FindFootprintByReference("R1104").SetValue("18k")
    spoilt.Delete(spoilt.FindFootprintByReference("D301"))
    found = netlist_differences(spoilt, netlist)
    assert {line.split()[4].rstrip(":") for line in found} == {"X5", "R1104", "D301"}
    assert "only on the board: X5 pin 1 on KF" in found


def test_no_copper_crosses_a_barrier(board, netlist):
    assert barrier_breaches(board, netlist) == []


def test_copper_in_a_barrier_is_found_on_any_layer_and_of_any_kind(spoilt, netlist):
    add_spot(spoilt, "P2_GND", pcbnew.In1_Cu, *middle(spoilt, "U501"))
    add_spot(spoilt, "EARTH", pcbnew.B_Cu, *middle(spoilt, "E701"))
    add_spot(spoilt, "EARTH", pcbnew.In2_Cu, *middle(spoilt, "H6"))
    x, y = position(pad(spoilt, "X4", "1").GetPosition())
    add_spot(spoilt, "P2_IN_TRACK", pcbnew.B_Cu, x, y + 3)
    # Lettering in copper, which is on no net.
    text = pcbnew.PCB_TEXT(spoilt)
    text.SetText("1")
    text.SetLayer(pcbnew.B_Cu)
    text.SetPosition(point(*middle(spoilt, "U1401")))
    spoilt.Add(text)
    # A pour that has slipped.
    (pour,) = [zone for zone in spoilt.Zones() if zone.GetNetname() == "L2_3V3"]
    pour.Move(point(0, -1))
    assert {line.split(" are ")[0] for line in barrier_breaches(spoilt, netlist)} >= {
        "logic 1 and logic 2",
        "earth and pulse line",
        "earth and mounting screws",
        "field lane 1 and field lane 2",
        "link 1 and logic 1",
        "link 2 and logic 2",
    }


def test_the_fabrication_files_and_pictures_are_those_of_the_board(board):
    assert stale_files(board, FOLDER) + stale_pictures(FOLDER) == [], "make -C hardware fabrication"


def test_files_that_missed_a_change_are_found(spoilt, tmp_path):
    spoilt.FindFootprintByReference("C1").Move(point(0.1, 0))
    spoilt.FindFootprintByReference("R1104").SetValue("18k")
    stale = set(stale_files(spoilt, FOLDER))
    assert stale >= {"carrier-F_Cu.gtl", "carrier-PTH.drl", POSITIONS, PARTS}
    assert "carrier-Edge_Cuts.gm1" not in stale
    for picture in FOLDER.glob("*.png"):
        shutil.copy(picture, tmp_path)
    (tmp_path / GERBERS).write_bytes(b"other Gerbers")
    assert stale_pictures(tmp_path) == ["front.png", "back.png"]


def test_the_assembler_is_told_of_every_part_but_the_test_points(netlist):
    def designators(name):
        rows = csv.DictReader((FOLDER / name).read_text(encoding="utf-8").splitlines())
        return sorted(ref for row in rows for ref in row["Designator"].split(","))

    fitted = sorted(ref for ref in netlist if not ref.startswith("TP"))
    assert designators(POSITIONS) == designators(PARTS) == fitted


@pytest.mark.parametrize(
    ("nets", "width"),
    [
        ("SUPPLY", 2),
        ("LINE_(A|B|STAR)", 1.5),
        ("K[ZF].*|KTJ.", 1),
        ("OUT_.*", 0.55),
        ("P._PUMP", 0.7),
    ],
)
def test_no_track_that_carries_a_load_is_narrowed(board, nets, width):
    tracks = [each for each in board.GetTracks() if each.GetClass() == "PCB_TRACK"]
    widths = [each.GetWidth() for each in tracks if re.fullmatch(nets, each.GetNetname())]
    assert min(widths) >= units(width)


def test_the_placement_has_every_part_for_the_next_routing(netlist):
    assert places().keys() == netlist.keys()


@pytest.mark.parametrize("ref", TERMINALS)
def test_each_terminal_faces_out_and_has_its_labels_at_its_poles(board, ref):
    footprint = board.FindFootprintByReference(ref)
    assert OUTLINE.exterior.distance(courtyard(footprint)) < 0.5
    # The pins are at the back of a header.
    pins = {pin.GetNumber(): position(pin.GetPosition()) for pin in footprint.Pads()}
    assert (
        min(min(x, y, OUTLINE.bounds[2] - x, OUTLINE.bounds[3] - y) for x, y in pins.values()) > 7
    )
    texts = [item for item in board.GetDrawings() if isinstance(item, pcbnew.PCB_TEXT)]
    printed = set()
    for text in texts:
        place = position(text.GetPosition())
        nearest = min(pins, key=lambda number: math.dist(pins[number], place))
        if math.dist(pins[nearest], place) < 12:
            printed.add((nearest, text.GetText()))
    for number, pole in enumerate(TERMINALS[ref].poles, start=1):
        assert {(str(number), words) for words in pole.label.split(" ", 1)} <= printed
