"""The instrument's fixed times, and arithmetic on a tick counter that wraps."""

SCAN_MS = 5
LONGEST_PERMIT_GAP_MS = 20
# With no news and nothing due, the whole scan is still made this often.
ATTEND_MS = 100
# A gap between two scans that is longer than this is a stall.
STALL_MS = 10
# Outlasts the few flash erases of one file operation, at 400 ms each.
WATCHDOG_MS = 2500

STEADY_MS = 30
UNSTEADY_MS = 100
TRACK_CLEAR_MS = 1000
# A far operation must have this much of its life left, so that it also takes effect in time.
OPERATION_MARGIN_MS = 50
STUCK_BUTTON_MS = 30_000

NOTICE_MS = 1000
RELAY_MS = 500
CALL_MS = 15_000
OWN_TRAIN_MS = 10_000
DEPARTURE_MS = 2000
RETRY_MS = 1000

# With two processors.
TWIN_REPORT_MS = 150  # and then at the next full scan
TWIN_SILENT_MS = 500
TWIN_DOUBT_MS = 400
TWIN_MARGIN_MS = 300  # a difference locks when it has lasted the link's time-out and this
OFFER_MS = 900  # less than NOTICE_MS, so that no press acts on what was shown after it
OFFER_AFTER_RELEASE_MS = 150
OFFER_REPEAT_MS = 50

# On a pulse line.
SPIKE_MS = 200  # anything shorter is nothing
PULSE_GAP_MS = 300  # of dead line before each pulse of ours
PULSE_DEAF_MS = 100  # after it, while the interface's relays let go
LISTEN_MS = 250  # from a press to its pulse
YIELDING_LISTEN_MS = 600  # at the station without priority

STROKE_MS = 1500
COUNT_MS = 200
GAP_MS = 200
FLASH_PERIOD_MS = 1000

REQUEST_REMINDER_MS = 5 * 60_000
GREEN_REMINDER_MS = 15 * 60_000
VIETNAM_GREEN_REMINDER_MS = 20 * 60_000
ARRIVAL_REMINDER_MS = 15 * 60_000

# MicroPython's ticks_ms counts modulo 2**30, which is 12.4 days.
TICKS_MASK = 0x3FFF_FFFF


def elapsed(now: int, then: int) -> int:
    """Milliseconds from `then` to `now`, which must be less than one wrap apart."""
    return (now - then) & TICKS_MASK
