"""What a pulse can be. Journals store these numbers."""

from ...block import states

# Polarities.
PLUS = 1
MINUS = 2
BOTH = PLUS | MINUS

# Signals. Those that a button gives have their operation's number.
NO_SIGNAL = 0
REQUEST = states.REQUEST
ACCEPT = states.ACCEPT
RESTORE = states.RESTORE
CANCEL = states.CANCEL
ACCIDENT = states.ACCIDENT
RECEIPT = 8
DEPARTURE = 9
TOO_SHORT = 10
FOREIGN = 11  # too long, or of both polarities

POLARITY = {
    REQUEST: PLUS,
    RECEIPT: MINUS,
    ACCEPT: PLUS,
    DEPARTURE: PLUS,
    RESTORE: MINUS,
    CANCEL: MINUS,
    ACCIDENT: MINUS,
}
# What an end sends by itself on coming to a phase.
SENT_IN_PHASE = {states.RECEIVER_YELLOW: RECEIPT, states.SENDER_RED: DEPARTURE}
# The far end's operation that a pulse stands for, by its polarity and our phase.
HEARD_IN_PHASE = {
    PLUS: {states.IDLE: REQUEST, states.SENDER_YELLOW: ACCEPT},
    MINUS: {
        states.RECEIVER_YELLOW: CANCEL,
        states.RECEIVER_GREEN: CANCEL,
        states.SENDER_RED: RESTORE,
    },
}
