"""Judges a finished board, whoever drew it. Each check returns its complaints."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pcbnew
import shapely
from shapely import Geometry, STRtree

from ..netlist import Netlist
from .geometry import COPPER_LAYERS, Item, bounding_box, pad_shape, polygons, track_shape
from .rules import SCREW_HEAD, SCREWS, Domain, domains, gap_between


def design_rule_findings(board: Item) -> list[str]:
    """KiCad's own check, with the project's rules. A warning counts, as does a missing track."""
    with TemporaryDirectory() as scratch:
        path = Path(scratch, "report.txt")
        pcbnew.WriteDRCReport(board, str(path), pcbnew.EDA_UNITS_MILLIMETRES, True)
        report = path.read_text(encoding="utf-8")
    if "End of Report" not in report:
        return ["KiCad did not finish its report"]
    return re.findall(r"^\[\w+\].*(?:\n +.*)*", report, re.MULTILINE)


def netlist_differences(board: Item, netlist: Netlist) -> list[str]:
    wanted, found = set(), set()
    for part in netlist.values():
        wanted.add(f"{part.ref}: {part.value}, {part.part_number}, {part.footprint}")
        wanted |= {f"{part.ref} pin {pin} on {net}" for pin, net in part.nets.items()}
    refs = [footprint.GetReference() for footprint in board.GetFootprints()]
    for ref, footprint in zip(refs, board.GetFootprints(), strict=True):
        if not footprint.GetAttributes() & pcbnew.FP_BOARD_ONLY:
            number = footprint.GetProperties().get("MPN")
            name = footprint.GetFPID().GetUniStringLibId()
            found.add(f"{ref}: {footprint.GetValue()}, {number}, {name}")
        for pad in footprint.Pads():
            if pad.GetNetname():
                found.add(f"{ref} pin {pad.GetNumber()} on {pad.GetNetname()}")
    return [
        *(f"twice on the board: {ref}" for ref in sorted(set(refs)) if refs.count(ref) > 1),
        *(f"only in the netlist: {each}" for each in sorted(wanted - found)),
        *(f"only on the board: {each}" for each in sorted(found - wanted)),
    ]


def barrier_breaches(board: Item, netlist: Netlist) -> list[str]:
    breaches = []
    for (one, other), line in narrowest_gaps(board, netlist).items():
        if line.length < (gap := gap_between(one, other)):
            x, y = line.centroid.coords[0]
            where = f"{line.length:.2f} mm apart at ({x:.1f}, {y:.1f})"
            breaches.append(f"{one} and {other} are {where}, and need {gap} mm")
    return breaches


def narrowest_gaps(board: Item, netlist: Netlist) -> dict[tuple[Domain, Domain], Geometry]:
    """The shortest line across each barrier.

    Between islands, all four layers count as one. The field's lanes may cross on different layers.
    """
    copper = _copper_by_domain(board, domains(netlist))
    gaps = {}
    for one, other in combinations(sorted(copper), 2):
        if gap_between(one, other):
            same_island = one.island == other.island
            views = [{layer} for layer in COPPER_LAYERS] if same_island else [set(COPPER_LAYERS)]
            lines = (_shortest_line(copper[one], copper[other], view) for view in views)
            gaps[one, other] = min(filter(None, lines), key=shapely.length)
    return gaps


class _Piece(NamedTuple):
    net: str
    layers: set[int]
    shape: Geometry


def _shortest_line(one: list[_Piece], other: list[_Piece], view: set[int]) -> Geometry | None:
    here, there = (
        shapely.GeometryCollection([piece.shape for piece in pieces if piece.layers & view])
        for pieces in (one, other)
    )
    shapely.prepare(here)
    return shapely.shortest_line(here, there)


def _copper_by_domain(board: Item, domain_of: dict[str, Domain]) -> dict[Domain, list[_Piece]]:
    pieces = list(_copper(board))
    known = [piece for piece in pieces if piece.net in domain_of]
    index = STRtree([piece.shape for piece in known])
    copper = defaultdict(list)
    for piece in pieces:
        # An unused pin or a stray drawing belongs to whatever it is nearest to.
        net = piece.net if piece.net in domain_of else known[index.nearest(piece.shape)].net
        copper[domain_of[net]].append(piece)
    for pad in board.GetPads():
        if pad.GetAttribute() == pcbnew.PAD_ATTRIB_NPTH:
            head = pad_shape(pad).centroid.buffer(SCREW_HEAD / 2)
            copper[SCREWS].append(_Piece("", set(COPPER_LAYERS), head))
    return copper


def _copper(board: Item) -> Iterator[_Piece]:
    def layers(item: Item) -> set[int]:
        return set(filter(item.IsOnLayer, COPPER_LAYERS))

    for track in board.GetTracks():
        shape = bounding_box(track) if track.GetClass() == "PCB_ARC" else track_shape(track)
        yield _Piece(track.GetNetname(), layers(track), shape)
    for pad in board.GetPads():
        if layers(pad) and pad.GetAttribute() != pcbnew.PAD_ATTRIB_NPTH:
            yield _Piece(pad.GetNetname(), layers(pad), pad_shape(pad))
    for zone in board.Zones():
        for layer in filter(zone.HasFilledPolysForLayer, COPPER_LAYERS):
            for shape in polygons(zone.GetFilledPolysList(layer)):
                yield _Piece(zone.GetNetname(), {layer}, shape)
    drawings = [each for footprint in board.GetFootprints() for each in footprint.GraphicalItems()]
    for drawing in filter(layers, (*drawings, *board.GetDrawings())):
        yield _Piece("", layers(drawing), bounding_box(drawing))
