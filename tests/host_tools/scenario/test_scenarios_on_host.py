import re
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

from block64d_tools.boards.targets import open_pair
from block64d_tools.formats.scenario.parser import parse_scenario, read_scenario
from block64d_tools.jobs.scenarios.runner import run_scenario

FOLDER = Path(__file__).parents[2] / "scenarios"
PATHS = sorted(FOLDER.rglob("*.scn"))
# Which end has priority decides the first, and the others are long. A relay set stands at B.
MIRRORED = [
    path
    for path in PATHS
    if not path.stem.startswith(("both-request", "reminders")) and path.parent.name != "pulses"
]


def failure_of(scenario, seed):
    return run_scenario(scenario, partial(open_pair, "host", seed=seed)).failure


def test_the_scenarios_are_found():
    assert "normal-train" in [path.stem for path in MIRRORED]


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_scenario(path):
    assert failure_of(read_scenario(path), seed=0) is None


@pytest.mark.slow
@pytest.mark.parametrize("path", MIRRORED, ids=lambda path: path.stem)
def test_scenario_with_the_stations_swapped(path):
    text = re.sub(
        r"\b[AB](?=[12]?\b)", lambda m: "B" if m[0] == "A" else "A", path.read_text("utf-8")
    )
    assert failure_of(parse_scenario(text, f"{path} (swapped)"), seed=1) is None


# With a relay fault `permit` is KTJ, which welded relays hold up.
WITH_SOUND_RELAYS = [
    path
    for path in sorted([*FOLDER.glob("*.scn"), *FOLDER.glob("section/*.scn")])
    if "relay stuck" not in path.read_text("utf-8")
]


@pytest.mark.slow
@pytest.mark.parametrize("path", WITH_SOUND_RELAYS, ids=lambda path: path.stem)
def test_two_processors_give_the_same_result(path):
    assert failure_of(replace(read_scenario(path), processors=2), seed=2) is None
