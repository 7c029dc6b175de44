"""The runs that the permit circuits must pass."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from block64d.vital.timing import LONGEST_PERMIT_GAP_MS, SCAN_MS, WATCHDOG_MS

from ..netlist import Netlist
from ..pico import LANES
from ..ratings import HIGHEST_SUPPLY, LOWEST_SUPPLY
from .deck import (
    Corner,
    circuit_lines,
    node,
    permit_parts,
    permit_pin_net,
    supply_lines,
    supply_parts,
)
from .faults import Fault, faults_of
from .ktj import ContactFault, contact_faults, cut_off_s
from .ngspice import Trace, transient
from .stimulus import ENDINGS, FIRST_EDGE_S, Ending, Toggling

LIMIT_S = 0.3

# The relay may change over anywhere between these two. So it counts as held only at or above the
# first, and as released only below the second.
OPERATE_VOLTS = 0.75 * 12
RELEASE_VOLTS = 0.10 * 12
MOST_COIL_VOLTS = 1.10 * 12
COIL_OHMS = 400
ARMATURE_S = 0.02

# The coil's inductance is not published, so each corner takes a far end of what is likely.
WEAK = Corner(
    lowest_volts=LOWEST_SUPPLY,
    highest_volts=LOWEST_SUPPLY,
    load_ohms=10,
    capacitor_scale=0.8,
    zener_scale=0.95,
    threshold_volts=4,
    transfer_ratio=0.5,
    coil_ohms=COIL_OHMS * 0.85,
    coil_henries=0.1,
)
STRONG = Corner(
    lowest_volts=HIGHEST_SUPPLY,
    highest_volts=HIGHEST_SUPPLY,
    # Only two closed inputs, so that a supply that is cut sinks as slowly as it can.
    load_ohms=900,
    capacitor_scale=1.2,
    zener_scale=1.05,
    threshold_volts=2,
    transfer_ratio=6,
    coil_ohms=COIL_OHMS * 1.15,
    coil_henries=4.0,
)
RIPPLING = replace(STRONG, lowest_volts=LOWEST_SUPPLY)

_GAP_MS = LONGEST_PERMIT_GAP_MS
_MARGIN_GAP_MS = _GAP_MS * 1.25
# The firmware starts the next scan at once after a late one, which leaves little time to charge.
_CATCH_UP_MS = 1
HOLDING_PATTERNS = (
    (SCAN_MS, SCAN_MS),
    (2 * SCAN_MS, 2 * SCAN_MS),
    (_GAP_MS, _GAP_MS),
    (_GAP_MS, _CATCH_UP_MS),
    (_CATCH_UP_MS, _GAP_MS),
    (_MARGIN_GAP_MS, _MARGIN_GAP_MS),
    (_MARGIN_GAP_MS, SCAN_MS),
    (SCAN_MS, _MARGIN_GAP_MS),
)
HANG_AND_RESET = Toggling(20, ending="floating", hang_s=WATCHDOG_MS / 1000)
SINGLE_EDGE = Toggling(0, ending="high")
# A pin that is let go falls low, and picks up hum besides.
FAULT_ENDINGS: tuple[Ending, ...] = ("high", "floating")
# A fault strikes when the relay is up, with two pulses still to come.
_PULSES_WITH_FAULT = 6
_FAULT_S = FIRST_EDGE_S + 0.0425
# One edge, a wait, and then toggling, with the fault there from the start.
_NEXT_GREEN = Toggling(7, first_s=0.05)
_HOLD_MS = 1000
WATCH_S = 0.7
# A relay counts as released only if it has stayed so for this long when the run ends.
_QUIET_S = 0.1


@dataclass(frozen=True)
class Holding:
    toggling: Toggling
    pick_up_s: float | None
    # From the end of the time allowed for picking up.
    lowest_volts: float

    @property
    def passed(self) -> bool:
        return in_time(self.pick_up_s) and self.lowest_volts >= OPERATE_VOLTS


@dataclass(frozen=True)
class Release:
    highest_volts: float
    # From the end of toggling until the contacts have opened. None if the relay is held.
    seconds: float | None
    # The most that is left on the coil as the run ends.
    last_volts: float

    @property
    def in_time(self) -> bool:
        return in_time(self.seconds)


@dataclass(frozen=True)
class Outcome:
    """Of one fault. Each time is that of the slower ending, and None is never."""

    # The coil of the failed part's lane, or of lane 1 if the part is shared.
    highest_volts: float
    last_volts: float
    relay_s: float | None
    ktj_s: float | None
    picks_up_again: bool
    one_edge_lifts: bool

    @property
    def found_by(self) -> str:
        if not self.picks_up_again:
            return "next green"
        if self.last_volts >= OPERATE_VOLTS:
            return "proof"
        if not in_time(self.relay_s):
            return "hidden: timing"
        return "hidden: one edge" if self.one_edge_lifts else "hidden"


@dataclass(frozen=True)
class Results:
    holding: list[Holding]
    release: dict[Ending, Release]
    power_cut: Release
    watchdog: Release
    single_edge: Release
    faults: dict[Fault, Outcome]
    # When KTJ loses its feed.
    contacts: dict[ContactFault, float | None]

    @property
    def passed(self) -> bool:
        return (
            all(run.passed for run in self.holding)
            and all(run.in_time for run in (*self.release.values(), self.power_cut, self.watchdog))
            and self.single_edge.highest_volts < RELEASE_VOLTS
            and all(in_time(outcome.ktj_s) for outcome in self.faults.values())
            and all(map(in_time, self.contacts.values()))
        )


def in_time(seconds: float | None) -> bool:
    return seconds is not None and seconds <= LIMIT_S


class PermitCircuit:
    """Both lanes on their one supply. They are alike, so lane 1 stands for either."""

    def __init__(self, netlist: Netlist) -> None:
        self._netlist = netlist
        self._supply = supply_parts(netlist)
        self._parts = {lane: permit_parts(netlist, lane) for lane in LANES}

    def hold(self, high_ms: float, low_ms: float) -> Holding:
        toggling = Toggling(round(_HOLD_MS / (high_ms + low_ms)), high_ms, low_ms)
        (trace,) = self._run([1], WEAK, toggling, toggling.stop_s)
        operated = trace.first_at_least(OPERATE_VOLTS)
        if operated is None:
            return Holding(toggling, None, 0.0)
        lowest = min(trace.between(FIRST_EDGE_S + LIMIT_S - ARMATURE_S, toggling.stop_s))
        return Holding(toggling, operated - FIRST_EDGE_S + ARMATURE_S, lowest)

    def release(self, toggling: Toggling, fault: Fault | None = None, cut: bool = False) -> Release:
        cut_s = toggling.stop_s if cut else None
        (trace,) = self._run([1], STRONG, toggling, _end_s(toggling), fault, cut_s=cut_s)
        return _release(trace, toggling)

    def power_cut(self) -> Release:
        return self.release(Toggling(20, ending="floating"), cut=True)

    def with_fault(self, fault: Fault) -> Outcome:
        lane = self._netlist[fault.ref].lane or 1
        own, ktj = [], []
        for ending in FAULT_ENDINGS:
            toggling = Toggling(_PULSES_WITH_FAULT, ending=ending)
            traces = self._run(LANES, RIPPLING, toggling, _end_s(toggling), fault, _FAULT_S)
            runs = {n: _release(trace, toggling) for n, trace in zip(LANES, traces, strict=True)}
            own.append(runs[lane])
            ktj.append(cut_off_s(self._netlist, {n: run.seconds for n, run in runs.items()}))
        (again,) = self._run([lane], RIPPLING, _NEXT_GREEN, _NEXT_GREEN.stop_s, fault)
        first_pulse_s = _NEXT_GREEN.edges[1]
        return Outcome(
            highest_volts=max(run.highest_volts for run in own),
            last_volts=max(run.last_volts for run in own),
            relay_s=_slowest([run.seconds for run in own]),
            ktj_s=_slowest(ktj),
            picks_up_again=max(again.between(first_pulse_s, _NEXT_GREEN.stop_s)) >= RELEASE_VOLTS,
            one_edge_lifts=max(again.between(0, first_pulse_s)) >= RELEASE_VOLTS,
        )

    def faults(self) -> list[Fault]:
        return [fault for part in (*self._supply, *self._parts[1]) for fault in faults_of(part)]

    def run_all(self) -> Results:
        release = {end: self.release(Toggling(20, ending=end)) for end in ENDINGS}
        sound = dict.fromkeys(LANES, _slowest([run.seconds for run in release.values()]))
        return Results(
            holding=[self.hold(*pattern) for pattern in HOLDING_PATTERNS],
            release=release,
            power_cut=self.power_cut(),
            watchdog=self.release(HANG_AND_RESET),
            single_edge=self.release(SINGLE_EDGE),
            faults={fault: self.with_fault(fault) for fault in self.faults()},
            contacts={
                fault: cut_off_s(self._netlist, sound, fault.joints)
                for fault in contact_faults(self._netlist)
            },
        )

    def _run(
        self,
        lanes: Sequence[int],
        corner: Corner,
        toggling: Toggling,
        seconds: float,
        fault: Fault | None = None,
        fault_s: float = 0,
        cut_s: float | None = None,
    ) -> list[Trace]:
        # A part that joins the lanes is reached from both.
        parts = {part.ref: part for lane in lanes for part in self._parts[lane]}
        lines = circuit_lines([*self._supply, *parts.values()], corner, fault, fault_s)
        lines += supply_lines(corner, cut_s)
        for lane in lanes:
            lines += toggling.spice(node(permit_pin_net(self._netlist, lane)))
        return transient(lines, [f"pull_K{lane}301" for lane in lanes], seconds)


def _end_s(toggling: Toggling) -> float:
    return toggling.stop_s + toggling.hang_s + WATCH_S


def _release(trace: Trace, toggling: Toggling) -> Release:
    end = _end_s(toggling)
    highest = max(abs(volts) for volts in trace.between(0, end))
    last = max(abs(volts) for volts in trace.between(end - _QUIET_S, end))
    settled = trace.settles_below(RELEASE_VOLTS)
    if settled is None or last >= RELEASE_VOLTS:
        return Release(highest, None, last)
    if settled == 0:
        return Release(highest, 0.0, last)
    return Release(highest, max(0.0, settled - toggling.stop_s + ARMATURE_S), last)


def _slowest(times: list[float | None]) -> float | None:
    return None if None in times else max(each or 0.0 for each in times)
