"""Plays a scenario's steps on a railway, and judges its expectations."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field

from block64d_tools.boards.pair import Pair
from block64d_tools.boards.pulses.relay_set import RelaySet
from block64d_tools.formats.ends import Station
from block64d_tools.formats.scenario.steps import Expectation, Scenario, Step
from block64d_tools.formats.textfile import printable
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.start import StartError, scenario_stations, start
from block64d_tools.language import tr

OpenPair = Callable[[dict[Station, dict[str, object]]], Pair]


@dataclass(frozen=True)
class StepResult:
    step: Step
    time_ms: float  # the pair's clock when the step ended
    seen: dict[str, str] = field(default_factory=dict)  # every reading, for an expectation

    @property
    def failure(self) -> str | None:
        expectation = self.step.what
        if not isinstance(expectation, Expectation):
            return None
        wrong = [name for name, value in expectation.wanted.items() if self.seen[name] != value]
        if not wrong:
            return None
        wanted = " ".join(f"{name}={expectation.wanted[name]}" for name in wrong)
        seen = " ".join(f"{name}={self.seen[name]}" for name in wrong)
        station = expectation.station
        return tr(
            "expected {station} {wanted}, seen {seen}", station=station, wanted=wanted, seen=seen
        )


@dataclass(frozen=True)
class Result:
    scenario: Scenario
    steps: tuple[StepResult, ...]  # up to and including the first failure
    start_failure: str | None = None

    @property
    def failure(self) -> str | None:
        """None for a pass; otherwise file, line, expected and seen."""
        source = printable(self.scenario.source)
        if self.start_failure:
            return f"{source}: {self.start_failure}"
        for result in self.steps:
            if result.failure:
                return f"{source}:{result.step.line}: {result.failure}"
        return None


def run_scenario(scenario: Scenario, open_pair: OpenPair) -> Result:
    with open_railway(scenario, open_pair) as railway:
        return run_on(railway, scenario)


@contextmanager
def open_railway(scenario: Scenario, open_pair: OpenPair) -> Iterator[Railway]:
    """On a pair of its own, with what the scenario asks for. It is still switched off."""
    stations = scenario_stations(**scenario.settings)
    relay_sets: dict[Station, RelaySet] = {"B": RelaySet()} if scenario.far == "relay" else {}
    with closing(open_pair(stations)) as pair:
        yield Railway(pair, stations, relay_sets)


def run_on(railway: Railway, scenario: Scenario) -> Result:
    """On a railway that is still switched off, and whose settings suit the scenario."""
    try:
        start(railway, scenario.cold)
    except StartError as error:
        return Result(scenario, (), str(error))
    return Result(scenario, tuple(play(railway, scenario)))


def play(railway: Railway, scenario: Scenario) -> Iterator[StepResult]:
    """On a started railway. Stops at a failure, as later steps would only repeat it."""
    for step in scenario.steps:
        result = play_step(railway, step)
        yield result
        if result.failure:
            return


def play_step(railway: Railway, step: Step) -> StepResult:
    if isinstance(step.what, Expectation):
        return StepResult(step, railway.pair.now_ms, railway.read(step.what.station))
    railway.act(step.what)
    railway.run(step.duration_ms)
    return StepResult(step, railway.pair.now_ms)
