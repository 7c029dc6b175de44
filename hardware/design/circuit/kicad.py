"""Builds a board in SKiDL from KiCad's symbols, checks its electrical rules, writes the netlist."""

import logging
import os
import re
from contextlib import chdir
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..pico import PIN_NAMES
from .board import Board, Placed
from .parts import OWN_LIBRARY

SYMBOLS = Path(os.environ.get("KICAD6_SYMBOL_DIR", "/usr/share/kicad/symbols"))
FOOTPRINTS = Path(os.environ.get("KICAD6_FOOTPRINT_DIR", "/usr/share/kicad/footprints"))

_RELAY_PINS = ("0", "1", "11", "12", "23", "24", "33", "34", "43", "44")
_PICO_POWER_PINS = {"3V3": "PWROUT", "VSYS": "PWRIN", "GND": "PWRIN", "AGND": "PWRIN"}


class RulesError(Exception):
    """The electrical rules check had something to say. A warning counts, as a loose part is one."""


class _Complaints(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.messages.append(record.getMessage())


def kicad_netlist(board: Board) -> str:
    skidl = _skidl()
    circuit = skidl.Circuit()
    circuit.no_files = True
    nets: dict[str, Any] = {}
    for ref, placed in board.placed.items():
        part = _part(circuit, ref, placed)
        for key, name in placed.nets.items():
            if name not in nets:
                nets[name] = skidl.Net(name, circuit=circuit)
            nets[name].connect(*_pins(part, key))
        for key in placed.unused:
            circuit.NC.connect(*_pins(part, key))
    for name in board.fed_nets:
        nets[name].drive = skidl.POWER

    complaints = _Complaints()
    skidl.erc_logger.handlers = [complaints]
    circuit.ERC()
    if complaints.messages:
        raise RulesError("\n".join(complaints.messages))

    text = str(circuit.generate_netlist(do_backup=False, track_src=False))
    # What would differ from one run to the next.
    text = re.sub(r'\(date "[^"]*"\)', '(date "")', text)
    text = re.sub(r'\(source "[^"]*"\)', '(source "hardware/design")', text)
    # One line for each component and each net keeps the file small and its changes readable.
    return re.sub(r"\s*\n {6,}", " ", text) + "\n"


@cache
def _skidl() -> Any:  # noqa: ANN401
    """SKiDL, without the log files and the warnings about other KiCads that its import brings."""
    if not SYMBOLS.is_dir():
        raise FileNotFoundError(f"no KiCad symbols in {SYMBOLS}: set KICAD6_SYMBOL_DIR")
    logging.disable(logging.WARNING)
    with TemporaryDirectory() as scratch, chdir(scratch):
        import skidl

        for logger in (skidl.logger.rt_logger, skidl.erc_logger):
            logger.stop_file_output()
    logging.disable(logging.NOTSET)
    skidl.logger.rt_logger.setLevel(logging.ERROR)
    skidl.set_default_tool(skidl.KICAD6)
    skidl.lib_search_paths[skidl.KICAD6] = [str(SYMBOLS)]
    return skidl


def _part(circuit: Any, ref: str, placed: Placed) -> Any:  # noqa: ANN401
    kind = placed.kind
    part = _symbol(kind.symbol).copy(circuit=circuit, ref=ref, tag=ref)
    part.value = kind.value
    part.footprint = kind.footprint
    part.fields = {"Manufacturer": kind.item.maker, "MPN": kind.item.part_number}
    part.fields |= {"Group": placed.group, "Lane": str(placed.lane)}
    return part


@cache
def _symbol(symbol: str) -> Any:  # noqa: ANN401
    skidl = _skidl()
    library, name = symbol.split(":")
    if library != OWN_LIBRARY:
        return skidl.Part(library, name, dest=skidl.TEMPLATE)
    if name == "Pico":
        pins = [(n, pin, _PICO_POWER_PINS.get(pin, "BIDIR")) for n, pin in PIN_NAMES.items()]
    else:
        pins = [(number, "~", "PASSIVE") for number in _RELAY_PINS]
    return skidl.Part(
        name=name,
        tool=skidl.SKIDL,
        dest=skidl.TEMPLATE,
        pins=[skidl.Pin(num=n, name=pin, func=skidl.Pin.types[use]) for n, pin, use in pins],
    )


def _pins(part: Any, key: str) -> list[Any]:  # noqa: ANN401
    pins = [pin for pin in part.pins if key in (str(pin.num), pin.name)]
    if not pins:
        raise RulesError(f"{part.ref} has no pin {key}")
    return pins
