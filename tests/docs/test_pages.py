import re
from pathlib import Path

import pytest

from block64d.vital.pins import BASIC_INPUTS, DEFAULT_PINS, OUTPUTS
from block64d_tools.cli import COMMANDS
from docs import state_diagram

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_the_state_diagram_is_that_of_the_code():
    assert state_diagram.diagram() in state_diagram.PAGE.read_text(encoding="utf-8")


def test_the_rules_give_the_default_pins():
    text = state_diagram.PAGE.read_text(encoding="utf-8")
    listed = {name: int(pin) for name, pin in re.findall(r"\| `(\w+)` \| (\d+) \|", text)}
    assert listed == {name: DEFAULT_PINS[name] for name in BASIC_INPUTS + OUTPUTS}


def test_every_command_is_listed_as_public():
    text = (ROOT / "docs" / "interfaces.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `block64d (\w+)", text, flags=re.M)) == set(COMMANDS)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
