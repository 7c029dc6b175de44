"""What the user chooses to put at the two stations, and the parts that the page then has."""

from collections.abc import Mapping

from block64d.vital.settings import BELLS, LINES, RULES, SECTIONS
from block64d_tools.errors import UserError
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.language import tr

# Named as a scenario's `set` lines are. The first of each is the default.
CHOICES: dict[str, tuple[str, ...]] = {
    "rules": RULES,
    "bell": BELLS,
    "start": ("idle", "cold"),
    "processors": ("1", "2"),
    "section": SECTIONS,
    "line": LINES,
    "far": ("instrument", "relay"),
}


def opening_of(chosen: Mapping[str, str]) -> Scenario:
    """A scenario with no steps. Raises UserError for choices that do not go together."""
    values = {name: chosen.get(name, valid[0]) for name, valid in CHOICES.items()}
    if values["section"] == "automatic" and values["rules"] != "border":
        raise UserError(tr("Automatic block needs the border rules."))
    if values["far"] == "relay":
        if chosen.get("line") == "serial":
            raise UserError(tr("A relay set needs the pulse line."))
        values["line"] = "pulses"
    if values["line"] == "pulses" and values["rules"] != "border":
        raise UserError(tr("The pulse line needs the border rules."))
    if values["line"] == "pulses" and values["section"] == "automatic":
        raise UserError(tr("Automatic block needs the serial link."))
    return Scenario(
        "",
        (),
        rules=values["rules"],
        bell=values["bell"],
        cold=values["start"] == "cold",
        processors=int(values["processors"]),
        section=values["section"],
        line=values["line"],
        far=values["far"],
    )


def choices_of(scenario: Scenario) -> dict[str, str]:
    start = "cold" if scenario.cold else "idle"
    return {name: start if name == "start" else str(getattr(scenario, name)) for name in CHOICES}


def parts_of(railway: Railway) -> list[str]:
    """A control, or a piece of the page, names those of these that it needs."""
    relay_sets = railway.pulses.relay_sets if railway.pulses else {}
    parts = {"pulses" if railway.pulses else "serial"}
    for station, end in railway.ends.items():
        if station in relay_sets:
            parts.add("relays")
            continue
        processors = "twins" if len(end.lanes) == 2 else "single"
        parts |= {f"{station}-instrument", f"{station}-{processors}"}
        if end.settings.section != "none":
            parts |= {"section", f"{station}-bypass"}
    return sorted(parts)
