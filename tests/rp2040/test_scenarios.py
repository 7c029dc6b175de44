"""A choice of scenarios on real MicroPython. `make scenarios` runs all but the long waits."""

from functools import partial
from pathlib import Path

import pytest

from block64d_tools.boards.targets import open_pair
from block64d_tools.formats.scenario.parser import read_scenario
from block64d_tools.jobs.scenarios.runner import run_scenario

FOLDER = Path(__file__).parents[1] / "scenarios"
SLOW = (
    "power-cut-with-train",
    "vietnam-power-up",
    "permit-relay-welded",
    "section/automatic-cancel",
)


@pytest.mark.parametrize(
    "name", ["normal-train", *(pytest.param(name, marks=pytest.mark.slow) for name in SLOW)]
)
def test_scenario(name):
    scenario = read_scenario(FOLDER / f"{name}.scn")
    assert run_scenario(scenario, partial(open_pair, "rp2040")).failure is None
