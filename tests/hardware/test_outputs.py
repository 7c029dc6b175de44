"""The committed outputs and the manual against the source. `make hardware` brings them in step."""

import csv
import re
from tempfile import gettempdir
from xml.etree import ElementTree

import pytest

from hardware.design.calculations import channels
from hardware.design.circuit.carrier import carrier
from hardware.design.circuit.kicad import SYMBOLS
from hardware.design.outputs import FOLDER, outputs
from hardware.design.terminals import TERMINALS
from hardware.design.wiring import line

MANUAL = FOLDER.parents[1] / "docs" / "fitting.md"
SIMULATED = ("permit-simulation.md", "calculations.md")
FIGURE = r"\d+\.(\d+)|\d+(?= Ω)"


@pytest.fixture(scope="module")
def fresh(netlist_text, results):
    return outputs(carrier(), netlist_text, results)


def committed(name):
    return (FOLDER / name).read_text(encoding="utf-8")


def words_and_colours(svg):
    """Graphviz lays a drawing out differently from one version or font to the next."""
    shapes = list(ElementTree.fromstring(svg.lstrip()).iter())
    words = sorted(shape.text for shape in shapes if shape.tag.endswith("}text"))
    return words, {shape.get("stroke") for shape in shapes if shape.tag.endswith("}path")}


def test_the_committed_files_are_those_that_the_source_gives(fresh):
    files = [path.relative_to(FOLDER).as_posix() for path in FOLDER.rglob("*.*")]
    assert sorted(files) == sorted(fresh)
    stale = []
    for name, text in fresh.items():
        if name.startswith("wiring/"):
            same = words_and_colours(text) == words_and_colours(committed(name))
        else:
            same = name in SIMULATED or text == committed(name)
        if not same:
            stale.append(name)
    assert stale == [], "run `make hardware`"


def test_no_output_tells_where_it_was_made(fresh):
    places = (FOLDER.parents[1], SYMBOLS, gettempdir())
    assert [name for name, text in fresh.items() if any(f"{p}/" in text for p in places)] == []


@pytest.mark.parametrize("name", SIMULATED)
def test_a_committed_simulation_page_is_that_of_these_runs(fresh, name):
    """Another processor may round a last digit the other way."""
    new, old = fresh[name], committed(name)
    assert re.sub(FIGURE, "", new) == re.sub(FIGURE, "", old)
    for one, other in zip(re.finditer(FIGURE, new), re.finditer(FIGURE, old), strict=True):
        assert float(one[0]) == pytest.approx(float(other[0]), abs=1.5 * 10 ** -len(one[1] or ""))


def test_the_bill_lists_every_part_of_the_netlist_with_its_ratings(fresh, netlist):
    _, *rows = csv.reader(fresh["bill-of-materials.csv"].splitlines())
    listed = {(ref, row[5]) for row in rows for ref in row[0].split()}
    bought = [part for part in netlist.values() if part.symbol != "TestPoint"]
    assert {(part.ref, part.part_number) for part in bought} <= listed
    for refs, quantity, _, _, maker, part_number, unconfirmed, confirmed in rows:
        assert int(quantity) >= len(refs.split())
        assert all([maker, part_number, unconfirmed or confirmed])
    # A spreadsheet would take such a cell for a formula.
    assert [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))] == []


@pytest.mark.parametrize("kind", [line.DIRECT, line.FIBRE, line.MODEM])
def test_the_manual_gives_the_firmwares_time_out_for_each_line(kind):
    row = f"| {kind.reach} | {kind.baud} | {kind.timeout_s:.1f} s |"
    assert row in MANUAL.read_text(encoding="utf-8")


def test_the_manual_states_the_calculated_leakage_and_names_only_real_parts(netlist):
    text = MANUAL.read_text(encoding="utf-8")
    assert f"more than {channels.inputs(netlist)[-1].value:.1f} kΩ" in text
    refs = set(re.findall(r"\b(?:F|K|R|TP|JP|J|X)\d+\b", text.replace("*n*", "2")))
    assert {ref for ref, part in netlist.items() if part.symbol == "Fuse"} <= refs <= set(netlist)


def test_the_manual_leads_to_every_output_and_names_every_terminal(fresh):
    text = MANUAL.read_text(encoding="utf-8")
    assert set(re.findall(r"\(\.\./hardware/outputs/([^)#]+)", text)) == set(fresh)
    for name, picture in fresh.items():
        if name.startswith(("wiring/", "schematic/")):
            assert re.search(r"Sheet [IS]\d+ / \d+ · 版次 Revision", picture), name
    for ref, terminal in TERMINALS.items():
        assert f"| {ref} | {len(terminal.poles)} | {terminal.title} |" in text
