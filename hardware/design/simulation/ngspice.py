"""Runs one deck in ngspice and reads some nodes' voltages."""

import subprocess
from collections.abc import Sequence
from dataclasses import dataclass


class SimulationError(Exception):
    pass


@dataclass(frozen=True)
class Trace:
    # (seconds, volts)
    samples: list[tuple[float, float]]

    def between(self, start: float, end: float) -> list[float]:
        return [volts for time, volts in self.samples if start <= time <= end]

    def first_at_least(self, level: float) -> float | None:
        return next((time for time, volts in self.samples if volts >= level), None)

    def settles_below(self, level: float) -> float | None:
        """From when its size stays below the level. None if it has not by the end."""
        settled = None
        for time, volts in reversed(self.samples):
            if abs(volts) >= level:
                break
            settled = time
        return settled


def transient(
    lines: list[str], nodes: Sequence[str], seconds: float, step: float = 0.001
) -> list[Trace]:
    try:
        return _transient(lines, nodes, seconds, step, "gear")
    except SimulationError:
        # Now and then one way of integrating founders on a sharp edge that the other passes.
        return _transient(lines, nodes, seconds, step, "trap")


def _transient(
    lines: list[str], nodes: Sequence[str], seconds: float, step: float, method: str
) -> list[Trace]:
    deck = [
        "block64d",
        *lines,
        # The shunts give a node that a fault has cut loose somewhere to settle.
        f".options nopage noinit noacct method={method} rshunt=1e9 cshunt=1p itl4=100",
        # A third of the time of the default tolerances.
        ".options reltol=0.01 vntol=100u abstol=10n chgtol=1e-11",
        f".tran {step} {seconds}",
        ".width out=256",
        ".print tran " + " ".join(f"v({node})" for node in nodes),
        # Its threads only get in each other's way on a circuit this small.
        ".control",
        "set num_threads=1",
        ".endc",
        ".end",
    ]
    result = subprocess.run(
        ["ngspice", "--batch", "--no-spiceinit"],
        input="\n".join(deck),
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    rows = (line.split() for line in result.stdout.splitlines())
    samples = [
        [float(each) for each in row[1:]]
        for row in rows
        if len(row) == 2 + len(nodes) and row[0].isdigit()
    ]
    # A run that gave up early must never pass for a relay that stayed down.
    if not samples or samples[-1][0] < seconds * 0.999:
        raise SimulationError(f"ngspice did not finish:\n{result.stderr}")
    return [Trace([(row[0], row[1 + column]) for row in samples]) for column in range(len(nodes))]
