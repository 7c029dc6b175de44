"""What `line = "pulses"` puts in the serial link's place. See docs/pulse-line.md.

wires.py sends and measures pulses, pulse_line.py gives them their meaning, and far_end.py tells
that to the block logic as a far instrument would. The rules stay in the block logic.
"""
