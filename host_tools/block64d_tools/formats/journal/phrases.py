"""The words for the firmware's numbers."""

from block64d import annunciator
from block64d.vital import events
from block64d.vital.block import states
from block64d.vital.link import channel
from block64d_tools.formats.journal import pulse_phrases
from block64d_tools.language import Phrase, phrase_in

# The blanks are filled in wording.py.
EVENTS: dict[int, Phrase] = {
    events.PROPOSED: Phrase("{operation}: sent to the other station"),
    events.CONFIRMED: Phrase("{operation}: done"),
    events.CARRIED_OUT: Phrase("{operation} by the other station: done"),
    events.REFUSED: Phrase("{operation} refused: {reason}"),
    events.DECLINED: Phrase("{operation} by the other station refused: {reason}"),
    events.ABANDONED: Phrase("{operation} abandoned: {reason}"),
    events.DEPARTED: Phrase("Train departed"),
    events.DEPARTURE_HEARD: Phrase("Train departed from the other station"),
    events.ARRIVED: Phrase("Train arrived"),
    events.LEFT_WITHOUT_BLOCK: Phrase("A train left without block"),
    events.RELAY_FAILED: Phrase("The permit relay did not follow the permit"),
    events.WARNING_HEARD: Phrase(
        "The other station reported a departure, a relay fault or a start"
    ),
    events.LOCKED: Phrase("Locked: {reason}"),
    events.CALL_MADE: Phrase("Accident restore: waiting for the other station's officer"),
    events.CALL_HEARD: Phrase(
        "The other station asks for an accident restore: press restore or accident to agree"
    ),
    events.CALL_ENDED: Phrase("The wait for the second officer ended: {reason}"),
    events.CONTACT_CLOSED: Phrase("{closed}"),
    events.CONTACT_OPENED: Phrase("{opened}"),
    events.PRESS_IGNORED: Phrase("{contact} ignored: {reason}"),
    events.PRESS_MISSED: Phrase(
        "{contact}: a short press fell in a pause of the processor and did not act"
    ),
    events.BUTTON_STUCK: Phrase("{contact} closed for over 30 s"),
    events.REMINDER: Phrase("Reminder: {reminder}"),
    events.LINK_UP: Phrase("Link up"),
    events.LINK_DOWN: Phrase("Link down: {trouble}"),
    events.CHANNEL_UP: Phrase("Channel {channel} up"),
    events.CHANNEL_DOWN: Phrase("Channel {channel} down"),
    events.LAMPS_CHANGED: Phrase("Lamps: {lamps}"),
    events.ALARM_CHANGED: Phrase("Alarm lamp {alarm}"),
    events.PERMIT_ON: Phrase("Permit on"),
    events.PERMIT_OFF: Phrase("Permit off: {no_permit}"),
    events.ACCIDENT_COUNTED: Phrase("Accident counter stepped{count}"),
    events.ACCIDENT_HEARD: Phrase("{operation} by the other station: received"),
    events.CONTACTS_FOUND: Phrase("Contacts after the start{contacts}"),
    events.FAR_SECTION_CHANGED: Phrase("The other station's contact shows the section {section}"),
    events.FAR_BYPASS_CHANGED: Phrase("The other station's bypass switch is {bypass}"),
    events.AUTOMATIC_DELAYED: Phrase("{operation} (automatic) waits: {reason}"),
    events.STARTED: Phrase("Started {start}"),
    events.FATAL_ERROR: Phrase("A fatal error ended the run before: {error}"),
    events.INSTALLED: Phrase("Firmware or settings installed{version}"),
    events.MAINTENANCE: Phrase("Stopped for maintenance over USB"),
    events.CLOCK_READ: Phrase("{clock}"),
    events.CLOCK_FAILED: Phrase("The clock chip gave no valid time"),
    events.CHATTER_BEGAN: Phrase("Too frequent, and only counted from here on: {source}"),
    events.CHATTER_COUNTED: Phrase("Counted but not listed: {source}{count}"),
    events.JOURNAL_FAILED: Phrase("The journal cannot be stored: {flash}"),
    events.JOURNAL_RECOVERED: Phrase("The journal is being stored again"),
    events.TWIN_STARTED: Phrase("The other processor is heard, in a new run"),
    events.TWIN_DIFFERS: Phrase("The two processors differ: {difference}{reading}"),
    events.TWIN_AGREES: Phrase("The two processors no longer differ: {difference}"),
    events.TWIN_FAILED: Phrase("The cross-check failed: {reason}"),
    events.TWIN_RUN_BEGAN: Phrase("The other processor's run began {start}"),
    events.TWIN_LOCKED: Phrase("The other processor locked, and gives as its reason: {reason}"),
    events.TWIN_PRESSED_ALONE: Phrase("{contact} ignored: only the other processor saw a press"),
    events.TWIN_RELAY_FAILED: Phrase("The other processor's permit relay has not released"),
    **pulse_phrases.EVENTS,
}
# By kind and reason, where a check of the section has brought the event about.
SECTION_EVENTS: dict[tuple[int, int], Phrase] = {
    (events.PROPOSED, events.BY_ITSELF): Phrase(
        "{operation} (automatic): sent to the other station"
    ),
    (events.CONFIRMED, events.BY_ITSELF): Phrase("{operation} (automatic): done"),
    (events.DEPARTURE_HEARD, events.SECTION_OCCUPIED): Phrase(
        "The section is occupied: taken for the other station's departure"
    ),
}

OPERATIONS: dict[int, Phrase] = {
    states.REQUEST: Phrase("Request"),
    states.ACCEPT: Phrase("Accept"),
    states.RESTORE: Phrase("Restore"),
    states.CANCEL: Phrase("Cancel"),
    states.ACCIDENT: Phrase("Accident restore"),
    states.SECOND_ACCIDENT: Phrase("Consent to accident restore"),
    states.WITHDRAWN: Phrase("An operation already given up"),
}

REASONS: dict[int, Phrase] = {
    events.NO_REASON: Phrase("no reason given"),
    events.LINK_IS_DOWN: Phrase("the link is down"),
    events.BUSY: Phrase("another operation awaits its answer"),
    events.SECTION_LOCKED: Phrase("the section is locked, and needs an accident restore"),
    events.WRONG_PHASE: Phrase("the lamps do not allow it now"),
    events.SERVICE_OFF: Phrase("a service switch is off"),
    events.KEY_OUT: Phrase("a key token is out"),
    events.TRACK_OCCUPIED: Phrase("the track circuit is occupied"),
    events.EXIT_SET: Phrase("the departure route is still set"),
    events.HOME_SET: Phrase("the reception route is still set"),
    events.EXIT_WAS_SET: Phrase("the departure route has been set during this green"),
    events.REQUEST_TOO_NEW: Phrase("the request had been shown for less than 1 s"),
    events.DEPARTURE_TOO_NEW: Phrase(
        "a departure, a relay fault or a start was reported less than 1 s before"
    ),
    events.DEPARTURE_NOT_HEARD: Phrase(
        "that station had not yet heard of a departure, a relay fault or a start here"
    ),
    events.RELAY_FAULT: Phrase("a permit relay is faulty"),
    events.FAR_END_DECLINED: Phrase("the other station's instrument declined"),
    events.TIMED_OUT: Phrase("the time allowed ran out"),
    events.CROSSED: Phrase("an operation of the other station came first"),
    events.DEPARTURE: Phrase("a train has left"),
    events.NO_CALL: Phrase("no accident restore was waiting for consent"),
    events.OTHER_BUTTON_CLOSED: Phrase("another button is pressed too"),
    events.FAR_END_STARTED: Phrase("the other station's instrument has started"),
    events.FAR_END_LOCKED: Phrase("the other station is locked"),
    events.ENDS_DISAGREE: Phrase("the two stations' states do not agree"),
    events.FAR_END_STOPPED_WAITING: Phrase("the other station stopped waiting"),
    events.SECTION_OCCUPIED: Phrase("the section shows occupied"),
    events.ONE_BYPASS_ON: Phrase("only one station's bypass switch is on"),
    events.BY_ITSELF: Phrase("the instrument gave it by itself"),
    events.TRAIN_LEAVING: Phrase("the track circuit is occupied with the departure route set"),
    events.CALL_TOO_NEW: Phrase("the other station's call had rung for less than 1 s"),
    events.TWINS_DIFFER: Phrase("the two processors differ"),
    events.TWIN_IS_SILENT: Phrase("the other processor is silent"),
    events.TWIN_HAS_STARTED: Phrase("the other processor has started"),
    events.TWIN_SAW_NO_PRESS: Phrase("the other processor saw no press"),
    events.TWIN_REFUSED: Phrase("the other processor refused it"),
    **pulse_phrases.REASONS,
}
# Where a reason reads differently for the permit.
AGAINST_PERMIT: dict[int, Phrase] = REASONS | {
    events.WRONG_PHASE: Phrase("the depart lamp is not green"),
    events.KEY_OUT: Phrase("the other station's key token is out"),
    events.TWIN_REFUSED: Phrase("the other processor gives none"),
}

# By index into pins.INPUTS: the name, closed, open.
CONTACTS: tuple[tuple[Phrase, Phrase, Phrase], ...] = (
    (Phrase("Block button"), Phrase("pressed"), phrase_in("button", "released")),
    (Phrase("Restore button"), Phrase("pressed"), phrase_in("button", "released")),
    (Phrase("Accident button"), Phrase("pressed"), phrase_in("button", "released")),
    (Phrase("Track circuit"), Phrase("clear"), Phrase("occupied")),
    (Phrase("Departure route"), Phrase("released"), Phrase("set")),
    (Phrase("Reception route"), Phrase("set"), Phrase("released")),
    (Phrase("Key token"), Phrase("in"), Phrase("out")),
    (Phrase("Case"), Phrase("shut"), phrase_in("case", "open")),
    (Phrase("Service switch"), Phrase("on"), Phrase("off")),
    (Phrase("Permit relay"), phrase_in("relay", "released"), Phrase("picked up")),
    (phrase_in("contact", "Section"), Phrase("clear"), Phrase("occupied")),
    (Phrase("Bypass switch"), Phrase("on"), Phrase("off")),
    *pulse_phrases.CONTACTS,
)

PHASES: dict[int, Phrase] = {
    states.IDLE: Phrase("dark"),
    states.SENDER_YELLOW: Phrase("depart yellow"),
    states.SENDER_GREEN: Phrase("depart green"),
    states.SENDER_RED: Phrase("depart red"),
    states.RECEIVER_YELLOW: Phrase("receive yellow"),
    states.RECEIVER_GREEN: Phrase("receive green"),
    states.RECEIVER_RED: Phrase("receive red"),
    states.RECEIVER_ARRIVED: Phrase("receive red and depart red"),
}

ALARMS: dict[int, Phrase] = {
    annunciator.ALARM_DARK: phrase_in("alarm lamp", "dark"),
    annunciator.ALARM_FLASHING: Phrase("flashing"),
    annunciator.ALARM_STEADY: Phrase("steady"),
}

REMINDERS: dict[int, Phrase] = {
    states.RECEIVER_YELLOW: Phrase("the request has not been answered"),
    states.SENDER_GREEN: Phrase("the green has not been used"),
    states.RECEIVER_ARRIVED: Phrase("the arrival has not been restored"),
}

LINK_TROUBLES: dict[int, Phrase] = {
    channel.SILENT: Phrase("nothing is heard"),
    channel.NOISE: Phrase("damaged frames"),
    channel.WRONG_PROTOCOL: Phrase("frames of another protocol version"),
    channel.WRONG_KEY: Phrase("frames made with another key"),
    channel.WRONG_NEIGHBOUR: Phrase("frames of another station"),
    channel.LOOPED: Phrase("the line is looped back"),
    channel.WRONG_RULES: Phrase("the two stations have different rules"),
    channel.WRONG_SECTION: Phrase("the two stations check the section differently"),
    channel.NO_SECTION_CONTACT: Phrase("neither station has the section's contact"),
    channel.STALE: Phrase("frames come too late"),
    channel.UNHEARD: Phrase("the other station does not hear this one"),
    channel.REPEATED: Phrase("repeated frames"),
    channel.LOST: Phrase("lost frames"),
    channel.WRONG_PROCESSORS: Phrase("the two stations have different numbers of processors"),
}

STARTS: dict[int, Phrase] = {
    events.AFTER_POWER_ON: Phrase("at power-on"),
    events.AFTER_WATCHDOG: Phrase("by the watchdog or a reset"),
    events.AFTER_FATAL_ERROR: Phrase("after a fatal error"),
    events.AFTER_MAINTENANCE: Phrase("after maintenance"),
}

# Fatal errors that have words, by their names in events.ERROR_TYPES.
ERRORS: dict[str, Phrase] = {
    "CorruptLogicError": Phrase("the block logic's memory was corrupt"),
    "CorruptContactsError": Phrase("the contacts' memory was corrupt"),
    "CorruptLinkError": Phrase("the link's memory was corrupt"),
    "CorruptTimersError": Phrase("the timers' memory was corrupt"),
    "CorruptScanError": Phrase("the permit's or lamps' memory was corrupt"),
    "CorruptTwinError": Phrase("the cross-check's memory was corrupt"),
}

CLOCKS: dict[int, Phrase] = {
    events.FROM_CHIP: Phrase("Time read from the clock chip"),
    events.FROM_HOST: Phrase("Clock set over USB"),
    events.CARRIED_FORWARD: Phrase("Time mark"),
}

FLASH_TROUBLES: dict[int, Phrase] = {
    events.FLASH_FULL: Phrase("the flash is full"),
    events.FLASH_FAILING: Phrase("the flash is failing"),
    events.NEWER_FORMAT: Phrase("it was written by newer firmware"),
}

# What a run of events that are only counted is called, where no event's own words will do.
CHATTER: dict[int, Phrase] = {
    events.PROPOSED: Phrase("{operation}"),
    events.CONTACT_CLOSED: Phrase("{contact}"),
    events.LINK_UP: Phrase("link up and down"),
    events.CHANNEL_UP: Phrase("channel {channel} up and down"),
    events.PERMIT_ON: Phrase("permit on and off"),
    events.ALARM_CHANGED: Phrase("alarm lamp"),
    events.CLOCK_READ: Phrase("clock"),
    events.CALL_MADE: Phrase("calls for the second officer"),
    events.JOURNAL_FAILED: Phrase("flash trouble"),
    events.PULSE_SENT: Phrase("pulses sent"),
    events.PULSE_HEARD: Phrase("pulses heard"),
    events.LINE_WARNING: Phrase("warnings from the line"),
}

# By the words of dating.py and timeline.py.
TIME_SOURCES: dict[str, Phrase] = {
    "chip": Phrase("clock chip"),
    "set": Phrase("clock set over USB"),
    "download": Phrase("computer at download"),
    "none": Phrase("no clock"),
    "neighbour": Phrase("other station"),
    "corrected": Phrase("own clock, corrected"),
}
