"""A pin as a technician looks for it: GP number, place on the Pico, and function."""

from block64d_tools.language import phrase_in, tr

# A translation keeps the name that the station file uses, beside its own.
_PHRASES = (
    phrase_in("pin", "block"),
    phrase_in("pin", "restore"),
    phrase_in("pin", "accident"),
    phrase_in("pin", "track"),
    phrase_in("pin", "exit"),
    phrase_in("pin", "home"),
    phrase_in("pin", "key"),
    phrase_in("pin", "case"),
    phrase_in("pin", "service"),
    phrase_in("pin", "proof"),
    phrase_in("pin", "section"),
    phrase_in("pin", "bypass"),
    phrase_in("pin", "permit"),
    phrase_in("pin", "bell"),
    phrase_in("pin", "depart_yellow"),
    phrase_in("pin", "depart_green"),
    phrase_in("pin", "depart_red"),
    phrase_in("pin", "receive_yellow"),
    phrase_in("pin", "receive_green"),
    phrase_in("pin", "receive_red"),
    phrase_in("pin", "alarm"),
    phrase_in("pin", "counter"),
    phrase_in("pin", "link1_tx"),
    phrase_in("pin", "link1_rx"),
    phrase_in("pin", "link2_tx"),
    phrase_in("pin", "link2_rx"),
    phrase_in("pin", "clock_sda"),
    phrase_in("pin", "clock_scl"),
    phrase_in("pin", "send_plus"),
    phrase_in("pin", "send_minus"),
    phrase_in("pin", "hear_plus"),
    phrase_in("pin", "hear_minus"),
    phrase_in("pin", "twin_tx"),
    phrase_in("pin", "twin_rx"),
    phrase_in("pin", "unused"),
    phrase_in("pin", "reset"),
)
_FUNCTIONS = {phrase.english: phrase for phrase in _PHRASES}
_ANALOGUE_PLACES = {26: 31, 27: 32, 28: 34}


def pin_name(gp: int, function: str) -> str:
    # Up to GP22, every fifth place from the third is a ground.
    place = _ANALOGUE_PLACES.get(gp, gp + 1 + (gp + 2) // 4)
    return tr("GP{gp} {function} (pin {place})", gp=gp, function=_FUNCTIONS[function], place=place)
