"""`block64d benchmark`."""

import argparse
import json
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from rich import box
from rich.console import Console
from rich.progress import Progress
from rich.table import Table

from block64d_tools.boards.emulator.world import CACHE_MISS_CYCLES
from block64d_tools.commands.target_options import add_emulator_options
from block64d_tools.errors import UserError
from block64d_tools.jobs.benchmark import figures
from block64d_tools.jobs.benchmark.figures import BAUD, SLOW_BAUD, Figure
from block64d_tools.jobs.benchmark.recorded_section import RecordedSection
from block64d_tools.jobs.benchmark.trials import Samples, Trials
from block64d_tools.language import tr

FORMAT = 1
FEWEST, MOST = 4, 10_000


class _CalledOffError(Exception):
    """Another trial has failed, or the user has pressed Ctrl-C."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help=tr("print JSON"))
    parser.add_argument(
        "--operations",
        metavar="N",
        type=int,
        default=20,
        help=tr("of each kind (default 20)"),
    )
    parser.add_argument(
        "--trains",
        metavar="N",
        type=int,
        help=tr("another number of trains, such as 1000 for the heap's trend"),
    )
    add_emulator_options(parser)


def run(arguments: argparse.Namespace) -> int:
    operations = arguments.operations
    trains = operations if arguments.trains is None else arguments.trains
    for option, count in (("--operations", operations), ("--trains", trains)):
        if not FEWEST <= count <= MOST:
            raise UserError(
                tr(
                    "{option} must be from {fewest} to {most}",
                    option=option,
                    fewest=FEWEST,
                    most=MOST,
                )
            )
    plain, loaded, two = _sample(arguments, trains, operations)
    measured = figures.measured(plain, loaded) + figures.measured_with_two(two)
    calculated = figures.calculated()
    if arguments.json:
        report = {
            "format": FORMAT,
            "emulated": True,
            "cache_miss_cycles": CACHE_MISS_CYCLES,
            "trains": trains,
            "operations": operations,
            "loaded_trains": _under_load(trains),
            "loaded_operations": _under_load(operations),
            "status_answers": sum(loaded.status_answers),
            "journal_records": min(plain.journal_records),
            **_by_key(measured),
            "missed": [figure.key for figure in measured if figure.missed],
            "calculated": _by_key(calculated),
        }
        print(json.dumps(report, indent=2))
    else:
        _print_tables(measured, calculated, trains, operations)
    return 0


def _under_load(count: int) -> int:
    """Half as many again: the emulator takes twice as long over a busy board."""
    return count // 2


def _sample(arguments: argparse.Namespace, trains: int, operations: int) -> tuple[Samples, ...]:
    """Plain; with two channels and the status being asked throughout; with two processors."""
    plain, loaded, two = Samples(), Samples(), Samples()
    plan: list[tuple[Callable[[Trials, int], None], int, dict[str, int], Samples]] = [
        (Trials.trains, trains, {}, plain),
        (Trials.trains, _under_load(trains), {"channels": 2}, loaded),
        (Trials.cuts_and_shunts, operations, {}, plain),
        (Trials.cuts_and_shunts, _under_load(operations), {"channels": 2}, loaded),
        (Trials.requests_on_slow_line, operations, {"baud": SLOW_BAUD}, plain),
        (Trials.trains_with_two_processors, _under_load(operations), {"processors": 2}, two),
    ]
    called_off = threading.Event()
    console = Console(stderr=True)
    bar = Progress(console=console, transient=True, disable=not console.is_terminal)
    task = bar.add_task(tr("Measuring"), total=sum(count for _, count, _, _ in plan))

    def done() -> None:
        bar.advance(task)
        if called_off.is_set():
            raise _CalledOffError

    def work(
        trial: Callable[[Trials, int], None], count: int, changes: dict[str, int], into: Samples
    ) -> None:
        settings = {"baud": BAUD, "channels": 1, **changes}
        with RecordedSection(settings, arguments.seed, arguments.uf2) as section:
            trial(Trials(section, into, arguments.seed, done, ask_status=into is loaded), count)

    # Each trial has a Node.js process of its own, so threads are enough.
    with bar, ThreadPoolExecutor() as pool:
        jobs = [pool.submit(work, *trial) for trial in plan]
        try:
            for job in wait(jobs, return_when=FIRST_EXCEPTION).done:
                job.result()
        finally:
            called_off.set()
    return plain, loaded, two


def _by_key(shown: list[Figure]) -> dict[str, float]:
    return {figure.key: round(figure.value, 2) for figure in shown}


def _print_tables(
    measured: list[Figure], calculated: list[Figure], trains: int, operations: int
) -> None:
    console = Console(highlight=False)
    console.print(
        tr(
            "Emulated RP2040 at 125 MHz and {baud} baud: {trains} trains with full journals, "
            "{operations} line cuts and shunts, {operations} requests at {slow_baud} baud. The "
            "worst cases include half as many trains, cuts and shunts with two channels and the "
            "status being asked throughout. A flash cache miss costs {cycles} cycles.",
            cycles=CACHE_MISS_CYCLES,
            baud=BAUD,
            trains=trains,
            operations=operations,
            slow_baud=SLOW_BAUD,
        )
    )
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column(tr("Emulated"))
    for heading in (tr("Value"), tr("Target")):
        table.add_column(heading, justify="right", no_wrap=True)
    table.add_column(no_wrap=True)
    for figure in measured:
        table.add_row(figure.meaning, _amount(figure, figure.value), *_verdict(figure))
    baselines = Table(box=box.SIMPLE_HEAD)
    baselines.add_column(tr("Calculated, for comparison"))
    baselines.add_column(tr("Value"), justify="right", no_wrap=True)
    for figure in calculated:
        baselines.add_row(figure.meaning, _amount(figure, figure.value))
    console.print(table, baselines)


def _verdict(figure: Figure) -> tuple[str, ...]:
    verdict = tr("[bold red]MISSED") if figure.missed else tr("met")
    if figure.at_most is not None:
        return "≤ " + _amount(figure, figure.at_most), verdict
    if figure.at_least is not None:
        return "≥ " + _amount(figure, figure.at_least), verdict
    return ()


def _amount(figure: Figure, value: float) -> str:
    if "_bytes" in figure.key:
        return f"{value:,.0f} B"
    return f"{value:,.{2 if value < 10 else 1}f} ms"
