"""Runs the program on a Pico, and owns both ways out of it: maintenance and the fatal path."""

import io
import sys

from . import collector
from .board.pico import Pico
from .installation import load_settings
from .journal.starts_and_stops import note_fatal
from .program import Program
from .vital import const
from .vital.events import AFTER_FATAL_ERROR
from .vital.settings import Settings

_FRAME = '  File "'
# Long enough for the alarm to be seen, and to slow a restart loop.
_ALARM_MS = const(1000)


def run() -> None:
    """Returns for maintenance only. Raises if the installation cannot be trusted."""
    board = Pico(collector.collect)
    settings = load_settings(board.read_file)
    alarm_pin = settings.pins["alarm"]
    board.set_up_pins(0, 1 << alarm_pin)
    board.make_safe(alarm_pin)
    try:
        _serve(board, settings, alarm_pin)
    except BaseException as error:
        board.make_safe(alarm_pin)
        try:
            _record_fatal(board, error)
        except MemoryError:
            board.note_out_of_memory()
        finally:
            board.restart(_ALARM_MS)
    board.make_safe(alarm_pin)
    board.hand_over()


def _serve(board: Pico, settings: Settings, alarm_pin: int) -> None:
    if board.take_out_of_memory_note():
        try:
            note_fatal(board, "MemoryError", "", "", 0)
        except OSError:
            pass  # the journal reports a failing flash
    program = Program(board, settings)
    board.collect_garbage()
    board.start_watchdog()
    has_twin = settings.lane != 0  # then the link cannot foresee its frames
    try:
        while program.step():
            board.rest(program.free_ms, wake_for_frames=has_twin)
    except BaseException:
        board.make_safe(alarm_pin)
        try:
            program.stop(AFTER_FATAL_ERROR)
        except Exception:
            pass  # the journal will show a gap, and the first error is the one to report
        raise


def _record_fatal(board: Pico, error: BaseException) -> None:
    """Its type and place, but not its message, which could quote the link key."""
    board.collect_garbage()
    trace = io.StringIO()
    sys.print_exception(error, trace)
    file = function = ""
    line = 0
    for row in trace.getvalue().split("\n"):
        if row.startswith(_FRAME):  # the last is the innermost
            file = row.split('"')[1].split("/")[-1]
            place, _, function = row.strip().partition(", in ")
            line = int(place.partition(", line ")[2] or 0)
    note_fatal(board, type(error).__name__, file, function, line)
