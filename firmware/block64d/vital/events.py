"""What the instrument reports. An event is (kind, subject, reason).

Journals store these numbers: add to them, and never change one.
"""

# From the block logic. The subject is an operation.
PROPOSED = 1  # the button was good, and the far end has been asked
CONFIRMED = 2  # our operation took effect
CARRIED_OUT = 3  # the far end's operation took effect
REFUSED = 4  # our operation changed nothing
DECLINED = 5  # the far end's operation changed nothing
ABANDONED = 6  # our operation was given up before the far end answered
# From the block logic, with no subject.
DEPARTED = 7
DEPARTURE_HEARD = 8
ARRIVED = 9
LEFT_WITHOUT_BLOCK = 10
RELAY_FAILED = 11
WARNING_HEARD = 12  # the far end saw a departure or a relay fault, or has started
LOCKED = 13
CALL_MADE = 14
CALL_HEARD = 15
CALL_ENDED = 16
# From the scan. The subject of the first five is an index into pins.INPUTS.
CONTACT_CLOSED = 17
CONTACT_OPENED = 18
PRESS_IGNORED = 19
PRESS_MISSED = 20  # it began and ended while the processor was stalled
BUTTON_STUCK = 21
REMINDER = 22  # the subject is the phase
LINK_UP = 23
LINK_DOWN = 24  # the reason is one of channel.COUNTERS, by index, or channel.SILENT
CHANNEL_UP = 25  # the subject is the channel, from 0
CHANNEL_DOWN = 26
LAMPS_CHANGED = 27  # the subject is the phase; the reason is SECTION_LOCKED while locked
ALARM_CHANGED = 28  # the subject is one of annunciator.ALARM_*
PERMIT_ON = 29
PERMIT_OFF = 30
ACCIDENT_COUNTED = 31
ACCIDENT_HEARD = 32  # the far end's, put on record before it is judged
CONTACTS_FOUND = 33  # after a start; the subject has a bit for each wired input past BASIC_INPUTS
# With a check of the section.
FAR_SECTION_CHANGED = 52  # the subject is 1 for clear
FAR_BYPASS_CHANGED = 53  # the subject is 1 for on
AUTOMATIC_DELAYED = 54  # the subject is the operation, which is tried for as long as it is due
# From the journal. docs/journal.md says what each record's value holds.
STARTED = 34  # the subject is the cause
FATAL_ERROR = 35  # it ended the run before; the subject is an index into ERROR_TYPES
INSTALLED = 36
MAINTENANCE = 37
CLOCK_READ = 38  # the subject is the source of the time
CLOCK_FAILED = 39
CHATTER_BEGAN = 40  # the subject and the reason are the kind and subject that are left out
CHATTER_COUNTED = 41
JOURNAL_FAILED = 42  # the subject is the trouble
JOURNAL_RECOVERED = 43
# With two processors. A subject is the number of a bit in twin/comparison.py.
TWIN_STARTED = 44  # or has been heard for the first time
TWIN_DIFFERS = 45
TWIN_AGREES = 46
TWIN_FAILED = 47  # and so this end locks
# What the twin tells of itself.
TWIN_RUN_BEGAN = 48  # the subject is the cause of its start
TWIN_LOCKED = 49
TWIN_PRESSED_ALONE = 50  # the subject is the button
TWIN_RELAY_FAILED = 51
# On a pulse line. The subject and the reason of the first two are in link/pulses/signals.py.
PULSE_SENT = 60  # the subject is the signal, and the reason the polarity
PULSE_HEARD = 61
LINE_WARNING = 62  # something that may have been a departure

# Causes of a start.
AFTER_POWER_ON = 0
AFTER_WATCHDOG = 1
AFTER_FATAL_ERROR = 2
AFTER_MAINTENANCE = 3

# Sources of the time.
FROM_CHIP = 1
FROM_HOST = 2
CARRIED_FORWARD = 3
BY_WAY_OF_TWIN = 1  # in place of a reason

# Troubles of the journal.
FLASH_FULL = 1
FLASH_FAILING = 2
NEWER_FORMAT = 3

ERROR_TYPES = (
    "Exception",
    "AssertionError",
    "AttributeError",
    "IndexError",
    "KeyError",
    "KeyboardInterrupt",
    "MemoryError",
    "NameError",
    "OSError",
    "OverflowError",
    "RuntimeError",
    "SessionExhaustedError",
    "TypeError",
    "ValueError",
    "ZeroDivisionError",
    "CorruptLogicError",
    "CorruptContactsError",
    "CorruptLinkError",
    "CorruptTimersError",
    "CorruptScanError",
    "CorruptTwinError",
)

# Reasons.
NO_REASON = 0
LINK_IS_DOWN = 1
BUSY = 2  # another operation awaits its answer
SECTION_LOCKED = 3
WRONG_PHASE = 4
SERVICE_OFF = 5
KEY_OUT = 6
TRACK_OCCUPIED = 7
EXIT_SET = 8
HOME_SET = 9
EXIT_WAS_SET = 10
REQUEST_TOO_NEW = 11
DEPARTURE_TOO_NEW = 12
DEPARTURE_NOT_HEARD = 13
RELAY_FAULT = 14
FAR_END_DECLINED = 15
TIMED_OUT = 16
CROSSED = 17  # an operation of the far end came first
DEPARTURE = 18
NO_CALL = 19
OTHER_BUTTON_CLOSED = 20
FAR_END_STARTED = 21
FAR_END_LOCKED = 22
ENDS_DISAGREE = 23
FAR_END_STOPPED_WAITING = 24
TRAIN_LEAVING = 25  # the track is occupied and the exit route set
CALL_TOO_NEW = 26
TWINS_DIFFER = 27
TWIN_IS_SILENT = 28
TWIN_HAS_STARTED = 29
TWIN_SAW_NO_PRESS = 30
TWIN_REFUSED = 31
# With a check of the section.
SECTION_OCCUPIED = 32
ONE_BYPASS_ON = 33
BY_ITSELF = 34  # with PROPOSED and CONFIRMED: no officer pressed
PULSE_UNEXPECTED = 40
PULSE_TOO_SHORT = 41
LINE_HELD_LIVE = 42
BOTH_POLARITIES = 43
NO_RECEIPT = 44
FAR_ACCIDENT_AWAITED = 45
