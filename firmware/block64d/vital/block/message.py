"""What one end tells the other in every frame: its whole state, in 24 bits."""

# Fields, by their lowest bit.
PHASE_AT = 0  # 3 bits
OPERATION_AT = 3  # 3 bits
VERDICT_AT = 6  # 2 bits
WAIT_AT = 8  # 2 bits

# Flags.
LOCKED = 1 << 10
KEY_IN = 1 << 11
SERVICE_ON = 1 << 12
RELAY_FAULT = 1 << 13
OPERATION_NUMBER = 1 << 14
ANSWERED_NUMBER = 1 << 15
WARNING_NUMBER = 1 << 16
HEARD_NUMBER = 1 << 17

# With `section = "none"` the rest is zero. The link adds and compares the two settings.
SECTION_AT = 18  # 2 bits: the place of `section` in settings.SECTIONS
SECTION_FITTED = 1 << 20
SECTION_CLEAR = 1 << 21
BYPASS_ON = 1 << 22
ENTERED = 1 << 23


class Message:
    """A message taken apart."""

    def __init__(self, word: int) -> None:
        self.phase = word >> PHASE_AT & 7
        self.operation = word >> OPERATION_AT & 7
        self.verdict = word >> VERDICT_AT & 3
        self.wait = word >> WAIT_AT & 3
        self.locked = word & LOCKED != 0
        self.key_in = word & KEY_IN != 0
        self.service_on = word & SERVICE_ON != 0
        self.relay_fault = word & RELAY_FAULT != 0
        self.operation_number = word & OPERATION_NUMBER != 0
        self.answered_number = word & ANSWERED_NUMBER != 0
        self.warning_number = word & WARNING_NUMBER != 0
        self.heard_number = word & HEARD_NUMBER != 0
