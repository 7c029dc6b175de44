"""What a board maker and an assembler are sent, all made from the KiCad board."""

import csv
import io
import re
import zipfile
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

import pcbnew

from .geometry import COPPER_LAYERS, Item, position

GERBERS, POSITIONS, PARTS = "carrier-gerbers.zip", "carrier-positions.csv", "carrier-parts.csv"

_PLOTTED = (
    *COPPER_LAYERS,
    *(pcbnew.F_Mask, pcbnew.B_Mask, pcbnew.F_SilkS, pcbnew.B_SilkS),
    *(pcbnew.F_Paste, pcbnew.Edge_Cuts),
)
# The lines that tell when, and by which build of KiCad, a file was made.
_STAMP = re.compile(r"^.*(CreationDate|GenerationSoftware|Created by|DRILL file).*\n", re.MULTILINE)


def write_fabrication_files(board: Item, folder: Path) -> None:
    with zipfile.ZipFile(folder / GERBERS, "w") as archive:
        for name, text in gerbers(board).items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED, 9)
    for name, text in _lists(board).items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")


def stale_files(board: Item, folder: Path) -> list[str]:
    """The files in the folder that this board would not give, and those that are missing."""
    with zipfile.ZipFile(folder / GERBERS) as archive:
        kept = {name: archive.read(name).decode() for name in archive.namelist()}
    kept |= {name: (folder / name).read_text(encoding="utf-8") for name in (POSITIONS, PARTS)}
    fresh = gerbers(board) | _lists(board)
    return sorted(name for name in kept | fresh if kept.get(name) != fresh.get(name))


def gerbers(board: Item) -> dict[str, str]:
    """A Gerber file for each layer, and the drill files, by name."""
    with TemporaryDirectory() as scratch:
        plotter = pcbnew.PLOT_CONTROLLER(board)
        options = plotter.GetPlotOptions()
        options.SetOutputDirectory(scratch)
        options.SetUseAuxOrigin(True)
        options.SetUseGerberProtelExtensions(True)
        options.SetExcludeEdgeLayer(True)
        options.SetSubtractMaskFromSilk(True)
        options.SetDrillMarksType(options.NO_DRILL_SHAPE)
        for layer in _PLOTTED:
            plotter.SetLayer(layer)
            name = board.GetStandardLayerName(layer).replace(".", "_")
            plotter.OpenPlotfile(name, pcbnew.PLOT_FORMAT_GERBER, name)
            plotter.PlotLayer()
        plotter.ClosePlot()

        drills = pcbnew.EXCELLON_WRITER(board)
        drills.SetFormat(True)
        drills.SetOptions(False, False, board.GetDesignSettings().GetAuxOrigin(), False)
        drills.CreateDrillandMapFilesSet(scratch, True, False)
        paths = sorted(Path(scratch).iterdir())
        return {path.name: _STAMP.sub("", path.read_text(encoding="utf-8")) for path in paths}


def _lists(board: Item) -> dict[str, str]:
    """With the headings that assemblers' order forms look for."""
    left, bottom = position(board.GetDesignSettings().GetAuxOrigin())
    places = [("Designator", "Mid X", "Mid Y", "Rotation", "Layer", "Mounting")]
    kinds = defaultdict(list)
    for part in sorted(board.GetFootprints(), key=_in_counting_order):
        if part.GetAttributes() & pcbnew.FP_BOARD_ONLY:
            continue
        ref, fields = part.GetReference(), part.GetProperties()
        if not part.GetAttributes() & pcbnew.FP_EXCLUDE_FROM_BOM:
            footprint = str(part.GetFPID().GetLibItemName())
            kinds[part.GetValue(), footprint, fields["MPN"]].append(ref)
        if not part.GetAttributes() & pcbnew.FP_EXCLUDE_FROM_POS_FILES:
            x, y = position(part.GetPosition())
            angle = f"{part.GetOrientationDegrees() % 360:.0f}"
            side = "Bottom" if part.IsFlipped() else "Top"
            mounting = "SMD" if part.GetAttributes() & pcbnew.FP_SMD else "THT"
            places.append((ref, f"{x - left:.3f}", f"{bottom - y:.3f}", angle, side, mounting))
    parts = [("Designator", "Quantity", "Comment", "Footprint", "MPN")]
    parts += [(",".join(refs), str(len(refs)), *kind) for kind, refs in kinds.items()]
    return {POSITIONS: _csv(places), PARTS: _csv(parts)}


def _in_counting_order(part: Item) -> tuple[str, int, str]:
    ref = part.GetReference()
    return ref.rstrip("0123456789"), len(ref), ref


def _csv(rows: Item) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()
