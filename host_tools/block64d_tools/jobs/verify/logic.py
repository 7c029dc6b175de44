"""Loads the firmware's block logic, from its own source files, ready to be run on Words."""

import dis
import importlib
import inspect
import sys
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from types import CodeType, FunctionType, ModuleType

import block64d
from block64d.vital.block.logic import Block
from block64d_tools.jobs.verify.paths import UncheckableError, joins_paths

FIRMWARE = Path(block64d.__file__).parent

# A Word cannot answer `is`, and only the attributes of a Block are kept apart from path to path.
_UNCHECKABLE = {"IS_OP": "is", "STORE_GLOBAL": "global", "STORE_SUBSCR": "[...] ="}
_CLASSES = {
    "none": ("block.logic", "Block"),
    "checked": ("section.checked", "CheckedBlock"),
    "automatic": ("section.automatic", "AutomaticBlock"),
}
_copies = count()


def load_logic(directory: Path, section: str = "none") -> type[Block]:
    """The setting's class, from a private copy of the package whose functions join their paths."""
    package = ModuleType(f"_block64d_under_check_{next(_copies)}")
    package.__path__ = [str(directory)]
    sys.modules[package.__name__] = package
    module, class_name = _CLASSES[section]
    block: type[Block] = getattr(
        importlib.import_module(f"{package.__name__}.vital.{module}"), class_name
    )
    conditions = importlib.import_module(f"{package.__name__}.vital.block.conditions")
    for name, value in vars(block(False, False)).items():
        if name != "events" and not isinstance(value, int):
            raise UncheckableError(f"Block.{name} ({type(value).__name__})")
    for owner in (*block.__mro__, conditions):
        functions = {name: it for name, it in vars(owner).items() if inspect.isfunction(it)}
        for name, function in functions.items():
            _refuse_uncheckable(function)
            if name != "__init__":
                setattr(owner, name, joins_paths(function))
    return block


def _refuse_uncheckable(function: FunctionType) -> None:
    for code in _code_within(function.__code__):
        used = {instruction.opname for instruction in dis.get_instructions(code)}
        for operation in used & _UNCHECKABLE.keys():
            raise UncheckableError(f"`{_UNCHECKABLE[operation]}` ({function.__qualname__})")
    if function.__code__.co_exceptiontable:
        raise UncheckableError(f"`try` ({function.__qualname__})")


def _code_within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _code_within(constant)
