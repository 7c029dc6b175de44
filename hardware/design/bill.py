"""The bill of materials, as CSV."""

import csv
import io
from collections import defaultdict

from .circuit.board import Board
from .circuit.parts import TEST_POINT, Item

HEADINGS = (
    "位号 References",
    "数量 Quantity",
    "名称 Description",
    "值 Value",
    "厂家 Maker",
    "型号 Part number",
    "未核实 NOT CONFIRMED",
    "已核实 Confirmed (source)",
)


def bill_of_materials(board: Board) -> str:
    refs: dict[Item, list[str]] = defaultdict(list)
    values: dict[Item, str] = defaultdict(str)
    for ref in sorted(board.placed, key=_in_counting_order):
        kind = board.placed[ref].kind
        if kind is TEST_POINT:
            continue
        values[kind.item] = kind.value
        for item in (kind.item, *kind.accessories):
            refs[item].append(ref)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(HEADINGS)
    for item, its_refs in refs.items():
        where = (" ".join(dict.fromkeys(its_refs)), len(its_refs))
        what = (item.description, values[item], item.maker, item.part_number)
        writer.writerow((*where, *what, item.unconfirmed, item.confirmed))
    # Without the byte order mark, Excel garbles the Chinese.
    return "\ufeff" + text.getvalue()


def _in_counting_order(ref: str) -> tuple[str, int]:
    letters = ref.rstrip("0123456789")
    return letters, int(ref.removeprefix(letters))
