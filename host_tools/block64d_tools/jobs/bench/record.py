"""What a run of scenarios found, and on what. It never holds a link key."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from block64d import VERSION
from block64d.installation import digest
from block64d.vital.pins import DEFAULT_PINS
from block64d.vital.settings import DEFAULTS, PULSE_TIMES, Settings
from block64d_tools.boards.install.bundle import program_files
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.formats.station.reader import key_fingerprint
from block64d_tools.formats.textfile import printable
from block64d_tools.jobs.bench.checks import Check, Verdict
from block64d_tools.jobs.bench.installed_firmware import firmware_hash
from block64d_tools.jobs.scenarios.runner import Result
from block64d_tools.jobs.scenarios.start import scenario_stations

if TYPE_CHECKING:
    from block64d_tools.jobs.bench.rig import Rig

FORMAT = 1


@dataclass
class Outcome:
    """Skipped until it has a result."""

    scenario: Scenario
    result: Result | None = None
    why_skipped: str = ""  # empty if it applies, though the run may have ended before it

    @property
    def name(self) -> str:
        return printable(self.scenario.source)

    @property
    def verdict(self) -> Verdict:
        if self.result is None:
            return "SKIP"
        return "FAIL" if self.result.failure else "PASS"

    @property
    def seconds(self) -> float:
        """By the target's clock, from switching on."""
        return self.result.steps[-1].time_ms / 1000 if self.result and self.result.steps else 0


@dataclass
class Record:
    target: str
    outcomes: list[Outcome]
    began: datetime = field(default_factory=lambda: datetime.now().astimezone())
    facts: dict[str, str] = field(default_factory=dict)  # by the names in docs/bench.md
    settings: dict[str, str] = field(default_factory=dict)
    wiring: list[Check] = field(default_factory=list)
    stopped: str = ""  # why the run ended early

    def describe_rig(self, rig: "Rig") -> None:
        installed = rig.installed
        self.facts = {
            "board_id": installed.board_id,
            "runtime": installed.runtime,
            "firmware_version": printable(installed.version),
            "firmware_sha256": firmware_hash(installed.digests),
            "rig_id": rig.board_id,
            "rig_port": rig.port,
        }
        self.settings = _shown_settings(rig.settings)
        self.wiring = rig.wiring

    def describe_simulation(self, seed: int) -> None:
        self.facts = {"seed": str(seed)}
        self.settings = _shown_settings(Settings(scenario_stations()["A"]))
        for name in ("rules", "bell"):
            used = {getattr(outcome.scenario, name) for outcome in self.outcomes}
            self.settings[name] = ", ".join(sorted(used))

    def describe_tools(self) -> None:
        """Their firmware is what runs at station B, and on any target but the rig at A too."""
        digests = {name: digest(data) for name, data in program_files().items()}
        self.facts |= {"tools_version": VERSION, "tools_firmware_sha256": firmware_hash(digests)}

    @property
    def verdicts(self) -> list[Verdict]:
        return [outcome.verdict for outcome in self.outcomes]

    @property
    def passed(self) -> bool:
        return not self.stopped and "PASS" in self.verdicts and "FAIL" not in self.verdicts


def _shown_settings(settings: Settings) -> dict[str, str]:
    """The key is shown only by its fingerprint."""
    switches = (
        "priority",
        *(name for name in DEFAULTS if name != "pins" and name not in PULSE_TIMES),
    )
    moved = {name: gp for name, gp in settings.pins.items() if gp != DEFAULT_PINS[name]}
    return {
        "station": printable(settings.station),
        "neighbour": printable(settings.neighbour),
        **{name: str(getattr(settings, name)).lower() for name in switches},
        **{f"pins.{name}": str(gp) for name, gp in moved.items()},
        "key_fingerprint": key_fingerprint(settings.link_key),
    }
