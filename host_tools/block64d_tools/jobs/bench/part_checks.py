"""Judges a board's flash, clocks and watchdog. on_board/parts.py must be loaded."""

import errno
import secrets
from collections.abc import Mapping

from block64d_tools.errors import UserError
from block64d_tools.jobs.bench.board import BenchBoard
from block64d_tools.jobs.bench.checks import Check, Verdict
from block64d_tools.jobs.bench.installed_firmware import Installed
from block64d_tools.jobs.bench.pin_names import pin_name
from block64d_tools.language import tr

_FLASH_KIB = 16
_CLOCK_MS = 1000
# What USB allows a full-speed device.
_CLOCK_TOLERANCE_PERCENT = 0.25
_WATCHDOG_MS = 400
_WATCHDOG_TOLERANCE_MS = 40
_RESTART_PATIENCE_S = 30


def check_installation(installed: Installed) -> Check:
    subject = tr("installed files")
    if installed.damaged:
        names = ", ".join(installed.damaged)
        finding = tr("damaged or missing: {names}", names=names)
        return Check("FAIL", subject, finding + tr("; install again"))
    if not installed.digests:
        return Check("SKIP", subject, tr("block64d is not installed"))
    count = len(installed.digests)
    return Check("PASS", subject, tr("all {count} are whole", count=count))


def check_flash(board: BenchBoard) -> Check:
    subject = tr("flash")
    outcome = board.call("try_flash", _FLASH_KIB)
    if outcome == "sound":
        finding = tr("{flash_kib} KiB written and read back", flash_kib=_FLASH_KIB)
        return Check("PASS", subject, finding)
    if outcome == "differs":
        finding = tr("a file did not read back as it was written")
    elif outcome == str(errno.ENOSPC):
        finding = tr("full, or no block takes a write any more")
    else:
        finding = tr("writing failed with error {outcome}", outcome=outcome)
    return Check("FAIL", subject, finding)


def check_crystal(board: BenchBoard) -> Check:
    subject = tr("processor clock")
    frames, microseconds = board.call("time_usb_frames", _CLOCK_MS)
    if not frames:
        return Check("FAIL", subject, tr("no USB frames to time it by"))
    percent = (microseconds / (1000 * frames) - 1) * 100
    return Check(
        "PASS" if abs(percent) <= _CLOCK_TOLERANCE_PERCENT else "FAIL",
        subject,
        tr(
            "{percent:+.2f}% against the computer's (limit {clock_tolerance_percent}%)",
            percent=percent,
            clock_tolerance_percent=_CLOCK_TOLERANCE_PERCENT,
        ),
    )


def check_clock_chip(board: BenchBoard, pins: Mapping[str, int]) -> Check:
    sda, scl = (pin_name(pins[name], name) for name in ("clock_sda", "clock_scl"))
    outcomes: dict[str, tuple[Verdict, str]] = {
        "sound": ("PASS", tr("runs, and has kept its time")),
        "unset": (
            "PASS",
            tr("runs, but is new or has lost its time: set it with block64d clock"),
        ),
        "stopped": ("FAIL", tr("answers, but stands still")),
        "absent": (
            "SKIP",
            tr("none answers on {sda} and {scl}", sda=sda, scl=scl),
        ),
    }
    verdict, finding = outcomes[board.call("try_ds3231", pins["clock_sda"], pins["clock_scl"])]
    return Check(verdict, tr("DS3231 clock (optional)"), finding)


def check_watchdog(board: BenchBoard) -> Check:
    """It resets the board, so it comes last."""
    subject = tr("watchdog")
    mark = secrets.randbits(28) + 1
    board.start("starve_watchdog", _WATCHDOG_MS, mark)
    try:
        board.reconnect(_RESTART_PATIENCE_S)
    except UserError as error:
        finding = tr("the board did not come back: ")
        return Check("FAIL", subject, f"{finding}{error}")
    board.load("parts")
    found_mark, unfed_ms, by_timer = board.call("watchdog_outcome")
    if found_mark != mark:
        finding = tr("the board was reset while it was still fed")
        return Check("FAIL", subject, finding)
    if not by_timer or unfed_ms >= 3 * _WATCHDOG_MS:
        return Check("FAIL", subject, tr("it did not reset the board"))
    return Check(
        "PASS" if abs(unfed_ms - _WATCHDOG_MS) <= _WATCHDOG_TOLERANCE_MS else "FAIL",
        subject,
        tr(
            "reset the board after {unfed_ms} ms, set to {watchdog_ms}",
            unfed_ms=unfed_ms,
            watchdog_ms=_WATCHDOG_MS,
        ),
    )
