"""The results of the permit runs, as a Markdown page."""

from collections import Counter

from block64d.vital.timing import LONGEST_PERMIT_GAP_MS, SCAN_MS

from ..tables import table
from . import permit
from .deck import Corner
from .faults import LEAK_OHMS
from .permit import Outcome, Release, Results, in_time

_FOUND_BY = {
    "proof": "The back contact stays open with the permit off, and the instrument locks",
    "next green": "The relay stays down, and the instrument locks, if it runs at all",
    "KTJ stays down": "The exit signal does not clear at a green",
    "hidden: timing": "The relay works, but releases late. The periodic test of each relay's time",
    "hidden: one edge": "One edge can lift the relay for an instant. The periodic single-edge test",
    "hidden: contacts": "Three other contacts still cut KTJ. The periodic test of each contact",
    "hidden": "Nothing. The relay still releases in time, though it may hold less well",
}


def report(results: Results) -> str:
    sections = [
        _method(),
        _holding(results),
        _release(results),
        _faults(results),
        _contacts(results),
    ]
    return "\n\n".join(sections) + "\n"


def _method() -> str:
    corners = {"weak": permit.WEAK, "strong": permit.STRONG, "rippling": permit.RIPPLING}
    headings = ["Corner", "Supply, V", "Electrolytics", "Zeners", "Opto transfer", "Q1371", "Coil"]
    return f"""# The permit circuit, simulated

`make hardware` writes this page from ngspice runs of the parts and values in `carrier.net`. The
[models](../design/simulation/models.lib) are typical ones at 27 °C. Nothing here was measured.

"Coil" is the coil's current times its resistance. The relay counts as held only at or above its
must-operate voltage, {permit.OPERATE_VOLTS:g} V, and as released only below its must-release
voltage, {permit.RELEASE_VOLTS:.1f} V. Times include {permit.ARMATURE_S:g} s for the armature.
In the weak corner the rest of the board draws its full load through the same fuse and diode.
Resistors and ceramic capacitors are at their nominal values. In every run every node, and every
pin that a fault cuts loose, picks up 230 V mains through 10 pF.

{table(headings, ([name, *_corner(corner)] for name, corner in corners.items()))}"""


def _holding(results: Results) -> str:
    headings = ["Pin high, ms", "Pin low, ms", "Picks up in, s", "Lowest coil, V", "Holds"]
    rows = (
        [
            f"{run.toggling.high_ms:g}",
            f"{run.toggling.low_ms:g}",
            "never" if run.pick_up_s is None else f"{run.pick_up_s:.2f}",
            f"{run.lowest_volts:.1f}",
            "yes" if run.passed else "**NO**",
        ]
        for run in results.holding
    )
    return f"""## Picking up and holding

Weak corner, each pattern over and over. The firmware changes the pin every {SCAN_MS} ms, and may
leave it for {LONGEST_PERMIT_GAP_MS} ms at most. The limit for picking up is {permit.LIMIT_S} s,
and the lowest coil voltage counts from then on.

{table(headings, rows)}"""


def _release(results: Results) -> str:
    runs = {f"Toggles, then stays {ending}": run for ending, run in results.release.items()}
    runs["Toggles, then floats as the supply is cut"] = results.power_cut
    hang = f"Toggles, stays high, and floats after the watchdog's {permit.HANG_AND_RESET.hang_s} s"
    runs[hang] = results.watchdog
    runs["Goes high once from idle, and stays"] = results.single_edge
    rows = ([name, f"{run.highest_volts:.1f}", _seconds(run)] for name, run in runs.items())
    return f"""## Releasing

Strong corner. The limit is {permit.LIMIT_S} s.

{table(["The pin", "Highest coil, V", "Released after, s"], rows)}"""


def _faults(results: Results) -> str:
    headings = ["Part", "Fault", "Its own relay, s", "KTJ's feed, s", "Highest coil, V", "Found by"]
    rows = (
        [
            fault.ref,
            fault.name,
            _own_relay(outcome),
            _ktj(outcome.ktj_s),
            f"{outcome.highest_volts:.1f}",
            outcome.found_by,
        ]
        for fault, outcome in results.faults.items()
    )
    times = [outcome.ktj_s for outcome in results.faults.values()]
    late = sum(not in_time(each) for each in times)
    slow = sum(not in_time(outcome.relay_s) for outcome in results.faults.values())
    counts = Counter(outcome.found_by for outcome in results.faults.values())
    counts.update(fault.found_by for fault in results.contacts)
    kinds = ([name, str(counts[name]), meaning] for name, meaning in _FOUND_BY.items())
    return f"""## One part failed

Rippling corner: the supply swings over its whole range at 100 Hz. Both lanes run on their one
supply. A part of that supply, or of lane 1, fails while both relays are up; lane 2 is the same
circuit. A leak is {LEAK_OHMS // 1000} kΩ across the part. Both pins give two more pulses and stop,
high in one run and floating in another, and the slower time is shown. KTJ's feed ends when the
netlist's contacts no longer complete its circuit. Fuses never blow in these runs, even where a
short draws ten times their rating.

Of {len(times)} faults, **{late} hold KTJ's feed for over {permit.LIMIT_S} s**. With {slow}, the \
lane's own relay takes longer than that (in bold), and only the other lane keeps the limit. With
one processor there is no other lane.

A further run has the fault from the start, and gives one edge and then a green. It decides the last
column, which the next table counts together with the contacts' faults.

{table(["Found by", "Faults", "Meaning"], kinds)}

{table(headings, rows)}"""


def _contacts(results: Results) -> str:
    rows = (
        [fault.ref, fault.name, _ktj(seconds), fault.found_by]
        for fault, seconds in results.contacts.items()
    )
    return f"""## One contact failed

Calculated from the netlist's contacts and the times above. A weld is taken to keep both of that
relay's front contacts closed. The last column is reasoned, not simulated.

{table(["Part", "Fault", "KTJ's feed, s", "Found by"], rows)}"""


def _own_relay(outcome: Outcome) -> str:
    if outcome.relay_s is None:
        return f"**still {outcome.last_volts:.1f} V**"
    return f"{outcome.relay_s:.2f}" if in_time(outcome.relay_s) else f"**{outcome.relay_s:.1f}**"


def _ktj(seconds: float | None) -> str:
    if seconds is None:
        return "**HELD**"
    return f"{seconds:.2f}" if in_time(seconds) else f"**{seconds:.2f}**"


def _corner(corner: Corner) -> list[str]:
    volts = dict.fromkeys(f"{each:g}" for each in (corner.lowest_volts, corner.highest_volts))
    scales = (corner.capacitor_scale, corner.zener_scale, corner.transfer_ratio)
    coil = f"{corner.coil_ohms:g} Ω, {corner.coil_henries:g} H"
    percentages = (f"{scale * 100:.0f} %" for scale in scales)
    return [" to ".join(volts), *percentages, f"{corner.threshold_volts:g} V threshold", coil]


def _seconds(run: Release) -> str:
    if run.seconds is None:
        return "**HELD**"
    if run.highest_volts < permit.RELEASE_VOLTS:
        return "stays down"
    return f"{run.seconds:.2f}" if run.in_time else f"**{run.seconds:.2f}**"
