"""What the user chooses to put at the two stations, and the parts that the page then has."""

from collections.abc import Mapping

from block64d.vital.settings import BELLS, RULES, SECTIONS
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import STATIONS
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.language import tr

# Named as a scenario's `set` lines are. The first of each is the default.
CHOICES: dict[str, tuple[str, ...]] = {
    "rules": RULES,
    "bell": BELLS,
    "start": ("idle", "cold"),
    "processors": ("1", "2"),
    "section": SECTIONS,
}


def opening_of(chosen: Mapping[str, str]) -> Scenario:
    """A scenario with no steps. Raises UserError for choices that do not go together."""
    values = {name: chosen.get(name, valid[0]) for name, valid in CHOICES.items()}
    if values["section"] == "automatic" and values["rules"] != "border":
        raise UserError(tr("Automatic block needs the border rules."))
    return Scenario(
        "",
        (),
        rules=values["rules"],
        bell=values["bell"],
        cold=values["start"] == "cold",
        processors=int(values["processors"]),
        section=values["section"],
    )


def choices_of(scenario: Scenario) -> dict[str, str]:
    start = "cold" if scenario.cold else "idle"
    return {name: start if name == "start" else str(getattr(scenario, name)) for name in CHOICES}


def parts_of(scenario: Scenario) -> list[str]:
    """A control, or a piece of the page, names those of these that it needs."""
    parts = ["section"] if scenario.section != "none" else []
    for station in STATIONS:
        parts.append(f"{station}-twins" if scenario.processors == 2 else f"{station}-single")
    return parts
