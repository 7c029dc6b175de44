"""The two sheets of the installation set that show no wires: plug coding, and the barriers."""

from collections import defaultdict
from html import escape

import graphviz

from ..islands import ISLAND_NETS, SIDES, islands
from ..netlist import Netlist
from ..terminals import TERMINALS
from .harness import FONT, heading

_ISLAND_NAMES = {
    "field": "现场 Field, 24 V",
    "logic 1": "处理器1及其 USB Processor 1 and its USB",
    "logic 2": "处理器2及其 USB Processor 2 and its USB",
    "link 1": "通道1 Link 1",
    "link 2": "通道2 Link 2",
    "KTJ": "KTJ 电路 KTJ's circuit",
    "pulse line": "闭塞外线 Pulse line, 130 V",
    "earth": "大地 Earth",
}


def plug_coding(title_block: str) -> str:
    title = (
        "插头鉴别  Plug coding\n"
        "● 插座装鉴别件，并切去插头同一位的凸筋；其余凸筋保留\n"
        "● Put a coding piece in the header, and cut off the plug's rib there. Leave all other ribs"
    )
    rows = []
    for ref, terminal in TERMINALS.items():
        cells = [
            f'<td align="left">{escape(text)}</td>'
            for text in (ref, terminal.title, terminal.family)
        ]
        for number in range(1, len(terminal.poles) + 1):
            coded = number in terminal.coded
            mark, colour = ("●", "#ffd54f") if coded else ("", "white")
            cells.append(f'<td width="44" bgcolor="{colour}">{number}{mark}</td>')
        rows.append(f"<tr>{''.join(cells)}</tr>")
    table = (
        f'<table border="0" cellborder="1" cellspacing="0" cellpadding="6">{"".join(rows)}</table>'
    )
    return _svg(title, title_block, [f"table [shape=plain label=<{table}>]"])


def barriers(netlist: Netlist, title_block: str) -> str:
    title = (
        "隔离带  Isolation barriers\n"
        "只有图中所列元件可跨越；任何导线、屏蔽层或仪器都不得连通两个区域\n"
        "Only these parts cross. No wire, screen or instrument may join two islands"
    )
    island_of = islands(netlist)
    lines = []
    for island, net in ISLAND_NETS.items():
        refs = [ref for ref in TERMINALS if island_of[netlist[ref].nets["1"]] == island]
        label = "\\n".join(filter(None, (_ISLAND_NAMES[island], net, " ".join(refs))))
        lines.append(
            f'"{island}" [shape=box style=filled fillcolor="#eef3f9" margin=0.2 label="{label}"]'
        )
    crossing: dict[tuple[str, ...], dict[str, int]] = defaultdict(lambda: defaultdict(int))
    for part in netlist.values():
        if part.symbol in SIDES:
            sides = {island_of[net] for net in part.nets.values()}
            crossing[tuple(each for each in ISLAND_NETS if each in sides)][part.value] += 1
    for (one, other), counts in sorted(crossing.items()):
        label = "".join(f" {count} × {value} \\l" for value, count in sorted(counts.items()))
        lines.append(f'"{one}" -- "{other}" [style=dashed color="#c0392b" label="{label}"]')
    return _svg(title, title_block, lines)


def _svg(title: str, title_block: str, lines: list[str]) -> str:
    fonts = [f'{kind} [fontname="{FONT}"]' for kind in ("graph", "node", "edge")]
    body = "\n".join([*fonts, "pad=0.3 nodesep=0.6", heading(title, title_block), *lines])
    return str(graphviz.Source(f"graph {{\n{body}\n}}").pipe(format="svg", encoding="utf-8"))
