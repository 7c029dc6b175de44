"""How the loopback plug and the rig are wired. The drawings in hardware/ are made from this.

Signals are named as in block64d.vital.pins, and sit on their default pins.
"""

from block64d.vital.pins import BASIC_INPUTS, OUTPUTS

# In series with a wire, so that two pins driving against each other do no harm.
SERIES_OHMS = 1000

# The plug goes on a bare Pico that is already in maintenance. Each output feeds one input through
# SERIES_OHMS, so a high output reads as an open contact.
#
# The same plug cannot be made at the carrier's 24 V terminals. There a high output would read as
# closed, so the alarm would shut `case`; `proof` has no terminal; and the permit is a relay contact
# that follows no steady level.
PLUG_INPUT_OF_OUTPUT = {
    "permit": "home",  # Not `proof`: a live panel makes that connection itself.
    "bell": "block",
    "depart_yellow": "restore",
    "depart_green": "exit",
    "depart_red": "service",
    "receive_yellow": "key",
    "receive_green": "track",
    "receive_red": "proof",
    "alarm": "case",  # High in maintenance, so the case still reads open.
    "counter": "accident",
}
# Also through SERIES_OHMS.
PLUG_RX_OF_TX = {"link1_tx": "link1_rx", "link2_tx": "link2_rx"}

# The rig is a second Pico, with its ground joined to the instrument's. These go to the same GP
# number on both, through SERIES_OHMS.
RIG_PIN_TO_PIN = BASIC_INPUTS + OUTPUTS
# Plain wires, each from a pin of the rig to a pin of the instrument.
RIG_CROSSED = {
    "link1_tx": "link1_rx",
    "link1_rx": "link1_tx",
    "link2_tx": "link2_rx",
    "link2_rx": "link2_tx",
}
# The rig's GP that goes to the instrument's RUN pin. Low holds the instrument in reset.
RIG_RESET_GP = 26
# With a check of the section: the rig's GP for the instrument's GP26 and GP27, through SERIES_OHMS.
# The rig's own GP26 is taken, so channel 2 gives up a pin.
RIG_GP_OF_SPARE_GP = {26: 4, 27: 27}
