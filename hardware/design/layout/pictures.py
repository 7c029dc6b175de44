"""Pictures of both sides, drawn by gerbv from the very files that the maker gets."""

import hashlib
import subprocess
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageOps
from PIL.PngImagePlugin import PngInfo

from .fabrication import GERBERS
from .floorplan import HEIGHT, WIDTH

_SIDES = {"front.png": "F", "back.png": "B"}
_DOTS_PER_INCH = 400
_BARE, _COPPER, _PAD, _INK, _HOLE = "#0b3d22", "#1c7040", "#d9b45a", "#ffffff", "#101010"


def write_pictures(folder: Path) -> None:
    notes = PngInfo()
    notes.add_text(GERBERS, _digest(folder))
    with TemporaryDirectory() as scratch, zipfile.ZipFile(folder / GERBERS) as archive:
        archive.extractall(scratch)
        for name, side in _SIDES.items():
            layers = {f"{side}_Cu": _COPPER, f"{side}_Mask": _PAD, f"{side}_Silkscreen": _INK}
            picture = Image.new("RGB", (_dots(WIDTH), _dots(HEIGHT)), _BARE)
            for layer, colour in (layers | {"PTH": _HOLE, "NPTH": _HOLE}).items():
                (path,) = Path(scratch).glob(f"carrier-{layer}.*")
                picture.paste(colour, mask=_drawn(path, picture.size))
            if side == "B":
                picture = ImageOps.mirror(picture)
            dots = (_DOTS_PER_INCH, _DOTS_PER_INCH)
            picture.quantize(16).save(folder / name, optimize=True, pnginfo=notes, dpi=dots)


def stale_pictures(folder: Path) -> list[str]:
    """Each picture holds a digest of the Gerbers that it shows."""
    return [name for name in _SIDES if Image.open(folder / name).info[GERBERS] != _digest(folder)]


def _digest(folder: Path) -> str:
    return hashlib.sha256((folder / GERBERS).read_bytes()).hexdigest()


def _dots(millimetres: float) -> int:
    return round(millimetres / 25.4 * _DOTS_PER_INCH)


def _drawn(path: Path, size: tuple[int, int]) -> Image.Image:
    """White on black. The outline, in black, makes every layer's picture the board's size."""
    output, outline = path.with_name("layer.png"), path.with_name("carrier-Edge_Cuts.gm1")
    view = ["--border=0", f"--dpi={_DOTS_PER_INCH}", "--antialias"]
    colours = ["--background=#000000", "--foreground=#FFFFFFFF", "--foreground=#000000FF"]
    command = ["gerbv", "--export=png", f"--output={output}", *view, *colours]
    subprocess.run([*command, path, outline], check=True, capture_output=True)
    return Image.open(output).convert("L").crop((0, 0, *size))
