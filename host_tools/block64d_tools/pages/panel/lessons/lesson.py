"""What a lesson is made of: a scenario in stages, each with its explanation.

The panel's train works the track and section contacts and releases the routes, so a script gives
only what the officers do and what fails. Whatever an explanation says, its stage must expect.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from block64d_tools.formats.ends import Station
from block64d_tools.formats.scenario.parser import parse_scenario
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.language import Phrase


@dataclass(frozen=True)
class Stage:
    text: Phrase  # {west} and {east} are the names of A and B
    script: str  # a scenario's lines, with ; between them
    shows: Mapping[str, str] = field(default_factory=dict)  # at its end, as states.py words it
    cue: str = ""  # to the trains, as it begins: a key of lesson_play.CUES
    # The station, kind and reason of records that it must bring. Only the tests wait for these.
    records: tuple[tuple[Station, int, int], ...] = ()


@dataclass(frozen=True)
class Lesson:
    name: str
    title: Phrase
    summary: Phrase
    set_up: str  # `set` lines, with ; between them
    stages: tuple[Stage, ...]

    @property
    def opening(self) -> Scenario:
        return replace(self.scenario(self.stages[0]), steps=())

    def scenario(self, stage: Stage) -> Scenario:
        return parse_scenario(f"{self.set_up};{stage.script}".replace(";", "\n"), self.name)
