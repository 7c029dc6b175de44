"""What each wire does, and where it is by default.

An input is a dry contact to ground, so closed reads low. Outputs are active high.
"""

# A signal's bit in a word of contacts or outputs is its place in these tuples.
BASIC_INPUTS = (
    "block",
    "restore",
    "accident",
    "track",
    "exit",
    "home",
    "key",
    "case",
    "service",
    "proof",
)
INPUTS = BASIC_INPUTS + ("section", "bypass", "hear_plus", "hear_minus")
OUTPUTS = (
    "permit",
    "bell",
    "depart_yellow",
    "depart_green",
    "depart_red",
    "receive_yellow",
    "receive_green",
    "receive_red",
    "alarm",
    "counter",
)

# Contacts: the bit is set while the contact is closed.
BLOCK_BUTTON = 1 << 0
RESTORE_BUTTON = 1 << 1
ACCIDENT_BUTTON = 1 << 2
TRACK_CLEAR = 1 << 3
EXIT_RELEASED = 1 << 4
HOME_SET = 1 << 5
KEY_IN = 1 << 6
CASE_SHUT = 1 << 7
SERVICE_ON = 1 << 8
RELAY_RELEASED = 1 << 9
SECTION_CLEAR = 1 << 10
BYPASS_ON = 1 << 11
HEAR_AT = 12
HEARING = 3 << HEAR_AT  # plus and minus on a pulse line
BUTTONS = BLOCK_BUTTON | RESTORE_BUTTON | ACCIDENT_BUTTON
# No wire of its own: the track contact has closed, but not yet for the 1 s that makes it clear.
TRACK_CLEARING = 1 << 15

PERMIT = 1 << 0
BELL = 1 << 1
DEPART_YELLOW = 1 << 2
DEPART_GREEN = 1 << 3
DEPART_RED = 1 << 4
RECEIVE_YELLOW = 1 << 5
RECEIVE_GREEN = 1 << 6
RECEIVE_RED = 1 << 7
ALARM = 1 << 8
COUNTER = 1 << 9
LAMPS = DEPART_YELLOW | DEPART_GREEN | DEPART_RED | RECEIVE_YELLOW | RECEIVE_GREEN | RECEIVE_RED

DEFAULT_PINS = {
    "block": 2,
    "restore": 3,
    "accident": 6,
    "track": 7,
    "exit": 8,
    "home": 9,
    "key": 10,
    "case": 11,
    "service": 12,
    "proof": 13,
    "section": 26,
    "bypass": 27,
    "permit": 14,
    "bell": 15,
    "depart_yellow": 16,
    "depart_green": 17,
    "depart_red": 18,
    "receive_yellow": 19,
    "receive_green": 20,
    "receive_red": 21,
    "alarm": 22,
    "counter": 28,
    "link1_tx": 0,
    "link1_rx": 1,
    "link2_tx": 4,
    "link2_rx": 5,
    "clock_sda": 26,
    "clock_scl": 27,
}
# A pulse line has these in place of the serial link's.
PULSE_PINS = {"send_plus": 0, "hear_plus": 1, "send_minus": 4, "hear_minus": 5}

# The carrier has room for two processors, which share out the lamps, bell, counter and clock.
# A green lamp lights only when both drive it, and the alarm when either does.
TWO_PROCESSOR_PINS = {
    "twin_tx": 4,
    "twin_rx": 5,
    "send_minus": 15,
    "hear_minus": 28,
    "bell": 16,
    "counter": 21,
    "clock_sda": 18,
    "clock_scl": 19,
}
NOT_ON_LANE = {
    1: ("bell", "counter", "clock_sda", "clock_scl"),
    2: ("depart_yellow", "depart_red", "receive_yellow", "receive_red"),
}
# So that one stray wire cannot make both processors read "clear".
BACK_CONTACTS_OF_LANE_2 = ("track", "exit", "home", "section")
# With processor 1 alone on the carrier, its wires to the twin reach these instead.
LONE_CARRIER_PINS = {"bell": 4, "counter": 5, "send_minus": 15, "hear_minus": 28}

# GP23, 24, 25 and 29 belong to the radio of a Pico W.
USABLE_PINS = tuple(range(23)) + (26, 27, 28)

# Where the RP2040 can route UART0, UART1 and I2C1.
PERIPHERAL_PINS = {
    "link1_tx": (0, 12, 16, 28),
    "link1_rx": (1, 13, 17),
    "link2_tx": (4, 8, 20),
    "link2_rx": (5, 9, 21),
    "twin_tx": (4, 8, 20),
    "twin_rx": (5, 9, 21),
    "clock_sda": (2, 6, 10, 14, 18, 22, 26),
    "clock_scl": (3, 7, 11, 15, 19, 27),
}
