"""What the carrier asks of its surroundings, and the parts' ratings that calculations rest on.

The bill of materials says which of these were confirmed.
"""

LOWEST_SUPPLY = 21.6
HIGHEST_SUPPLY = 28.0
# Lost in two fuses and the diode, at full load.
SUPPLY_DROP = 0.9
LOWEST_RAIL = LOWEST_SUPPLY - SUPPLY_DROP
# What the supply must be able to give into a short.
SUPPLY_FAULT_AMPERES = 10
LAMP_AMPERES = 0.1
# The bell, the counter and the key lock, each.
COIL_AMPERES = 0.25
CONTACT_LOOP_OHMS = 100

# An optocoupler's LED is dark below the first, and never drops more than the second.
LED_DARK_VOLTS = 0.9
LED_VOLTS = 1.3
LOGIC_VOLTS = 3.3
# The RP2040 reads this as low.
LOW_VOLTS = 0.8


def number(value: str) -> float:
    """Of a part's value, such as 4.7k, 150u, 12V or T0.4A."""
    digits = value.removeprefix("T").rstrip("AV")
    scale = {"k": 1e3, "u": 1e-6, "n": 1e-9}.get(digits[-1])
    return float(digits[:-1]) * scale if scale else float(digits)
