"""A rig with its instrument: finds both, proves the wiring, and runs scenarios on them."""

import sys
import time
from contextlib import closing

from block64d.vital.settings import Settings
from block64d_tools.boards.simulated.pair import SimulatedPair
from block64d_tools.boards.usb import port_names
from block64d_tools.errors import UserError
from block64d_tools.formats.ends import Station
from block64d_tools.formats.scenario.steps import Scenario
from block64d_tools.formats.textfile import printable
from block64d_tools.jobs.bench import rig_wiring
from block64d_tools.jobs.bench.board import BenchBoard
from block64d_tools.jobs.bench.far_station import neighbour_of
from block64d_tools.jobs.bench.installed_firmware import Installed, read_installed
from block64d_tools.jobs.bench.rig_pair import RigPair
from block64d_tools.jobs.scenarios.railway import Railway
from block64d_tools.jobs.scenarios.runner import Result, run_on, run_scenario
from block64d_tools.jobs.scenarios.start import scenario_stations
from block64d_tools.language import tr

# Later than this, a short pulse may not have had the length that the scenario gives it.
LATEST_MS = 12
_ATTEMPTS = 3
# Until the rig lets go of RUN, the instrument may not be there.
_APPEARANCE_S = 5
# The settings, beside `rules` and `bell`, on which a scenario's expectations can rest.
_ASSUMED = (
    "priority",
    "baud",
    "channels",
    "timeout_ms",
    "key_fitted",
    "case_fitted",
    "section",
    "section_fitted",
)


class Rig:
    """Every method raises UserError."""

    def __init__(self, board: BenchBoard, instrument_port: str | None) -> None:
        """`board` is the rig's Pico. With no port, the instrument is the one other Pico."""
        own = read_installed(board)
        if own.version or own.damaged:
            raise UserError(
                tr(
                    "the board on {name} has block64d installed. --port names the rig, which is a "
                    "Pico with MicroPython alone; --instrument names the instrument.",
                    name=board.name,
                )
            )
        rig_wiring.let_go(board)
        if not instrument_port or port_names.is_auto(instrument_port):
            instrument_port = _other_pico(own)
        with BenchBoard(instrument_port, _APPEARANCE_S) as instrument:
            self.installed = read_installed(instrument)
            self._values = _settings_of(instrument, self.installed)
            self.settings = Settings(self._values)
            if self.settings.line == "pulses":
                raise UserError(tr("the rig cannot play a pulse line, which this station has."))
            rig_wiring.refuse_unwired_pins(self.settings.pins)
            self.wiring = rig_wiring.check_rig_wiring(board, instrument, self.settings.pins)
        self.board_id = own.board_id
        self.port = board.name
        self._board = board
        board.load("rig")

    def why_unsuited(self, scenario: Scenario) -> str:
        """Empty if it applies. The instrument is tested as installed, and never changed."""
        return why_unsuited(scenario, {"A": self._values, "B": neighbour_of(self._values)})

    def run(self, scenario: Scenario) -> Result:
        return run_on_rig(self._board, self._values, scenario)


def run_on_rig(board: BenchBoard, values: dict[str, object], scenario: Scenario) -> Result:
    """A run in which the computer fell behind proves nothing either way, and is repeated."""
    for _ in range(_ATTEMPTS):
        pair = RigPair(board, values)
        try:
            result = run_on(Railway(pair, {"A": values, "B": neighbour_of(values)}), scenario)
        except BaseException:
            pair.abandon()
            raise
        pair.close()
        if pair.late_ms <= LATEST_MS:
            return result
        late = tr(
            "the computer fell {late_ms} ms behind the rig, so this run does not count",
            late_ms=pair.late_ms,
        )
        print(f"{printable(scenario.source)}: {late}", file=sys.stderr)
    raise UserError(
        tr(
            "the computer cannot keep up with the rig: close other programs, and plug the rig in "
            "without a hub."
        ),
        1,
    )


def why_unsuited(scenario: Scenario, stations: dict[Station, dict[str, object]]) -> str:
    usual_stations = scenario_stations(**scenario.settings)
    own, usual = Settings(stations["A"]), Settings(usual_stations["A"])
    differing = [
        name
        for name in ("line", "rules", "bell", "processors")
        if getattr(own, name) != getattr(usual, name)
    ]
    if usual.section not in ("none", own.section):
        differing.append("section")
    if not differing and scenario.contact != "both" and _fails_only_with(stations, scenario):
        return tr("written for {needed}", needed="contact = " + scenario.contact)
    if not differing:
        differing = [name for name in _ASSUMED if getattr(own, name) != getattr(usual, name)]
        # Most scenarios do not rest on these. A rehearsal on simulated boards shows which do.
        if not differing or not _fails_only_with(stations, scenario):
            return ""
    needed = ", ".join(f"{name} = {str(getattr(usual, name)).lower()}" for name in differing)
    return tr("written for {needed}", needed=needed)


def _fails_only_with(stations: dict[Station, dict[str, object]], scenario: Scenario) -> bool:
    with closing(SimulatedPair(stations)) as pair:
        rehearsal = run_on(Railway(pair, stations), scenario)
    return bool(rehearsal.failure) and not run_scenario(scenario, SimulatedPair).failure


def _settings_of(instrument: BenchBoard, installed: Installed) -> dict[str, object]:
    if installed.values is None:
        damaged = f" ({', '.join(installed.damaged)})" if installed.damaged else ""
        raise UserError(
            tr(
                "the board on {name} has no whole installation{damaged}: run block64d install.",
                name=instrument.name,
                damaged=damaged,
            ),
            1,
        )
    if Settings(installed.values).lane:
        raise UserError(
            tr(
                "the board on {name} is one of two processors, and the rig works only a lone "
                "one. Try it with block64d selftest, and the station with block64d peer.",
                name=instrument.name,
            ),
            1,
        )
    return installed.values


def _other_pico(rig: Installed) -> str:
    deadline = time.monotonic() + _APPEARANCE_S
    while True:
        # MicroPython gives a Pico's id as its USB serial number.
        others = [
            port.device
            for port in port_names.attached()
            if port_names.is_pico(port) and (port.serial_number or "").lower() != rig.board_id
        ]
        if len(others) == 1:
            return others[0]
        if others or time.monotonic() >= deadline:
            found = ", ".join(map(printable, sorted(others))) or tr("none")
            raise UserError(
                tr(
                    "plug in the instrument's USB too, and name its port with --instrument (other "
                    "Picos attached: {found}).",
                    found=found,
                )
            )
        time.sleep(0.2)
