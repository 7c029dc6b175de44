"""The pulse line's figures, from its simulation."""

from block64d.vital.timing import PULSE_GAP_MS

from ..netlist import Netlist
from ..pico import LANES
from ..ratings import number
from ..simulation.pulse_line import (
    DULL,
    KEEN,
    SENDING_OPERATE_VOLTS,
    SENDING_RELEASE_VOLTS,
    SWEEP_VOLTS,
    hearing,
    sending,
)
from .figure import Figure

LINE_VOLTS = (24, 130)
REST_S = PULSE_GAP_MS / 1000
_STUCK_S = 20


def heard(netlist: Netlist) -> list[Figure]:
    points = [point for corner in (DULL, KEEN) for point in hearing(netlist, corner)]
    unheard, wrongly, closing = [0.0], [], [float(SWEEP_VOLTS)]
    for point in points:
        right = {(lane, "plus" if point.volts > 0 else "minus") for lane in LANES}
        if not right <= point.closed:
            unheard.append(abs(point.volts))
        if point.closed:
            closing.append(abs(point.volts))
        if point.closed - right:
            wrongly.append(abs(point.volts))
    working = [point for point in points if LINE_VOLTS[0] <= abs(point.volts) <= LINE_VOLTS[1]]
    ohms = [point.volts / point.amperes for point in working]
    load = max(number(part.value) for part in netlist.values() if part.group == "pulse load")
    watts = max(point.amperes**2 for point in working) * load * KEEN.load_scale
    led = max(point.led_amperes for point in working)
    span = "from {} to {} V".format(*LINE_VOLTS)
    return [
        Figure("Both lanes hear either polarity from", max(unheard), "V", most=16),
        Figure("Nothing is heard below", min(closing), "V", least=4),
        Figure(
            "Deaf to the other polarity up to", min(wrongly, default=SWEEP_VOLTS), "V", least=200
        ),
        Figure(f"Least load on the line, {span}", min(ohms), "Ω", least=850),
        Figure(f"Greatest load on the line, {span}", max(ohms), "Ω", most=1150),
        Figure("Each load resistor, with the line held live", watts, "W", most=7),
        Figure("A photorelay's LED carries at most", led * 1000, "mA", most=25),
    ]


def sent(netlist: Netlist) -> list[Figure]:
    # The second of two pulses, because the timer has had the least time to empty.
    before = [(3.0, "1- 2-"), (REST_S, "")]
    start = sum(seconds for seconds, _ in before)
    dull, keen = (
        sending(netlist, each, [*before, (_STUCK_S, "1+ 2+")])[0] for each in (DULL, KEEN)
    )
    held = dull.settles_below(SENDING_OPERATE_VOLTS) or 0
    ended = keen.settles_below(SENDING_RELEASE_VOLTS) or start + _STUCK_S
    coil = min(dull.between(start + 0.1, start + 1))
    return [
        Figure("A sending relay's coil gets at least", coil, "V", least=SENDING_OPERATE_VOLTS),
        Figure("The time limit lets a pulse last at least", held - start, "s", least=3.5),
        Figure("The time limit ends a pulse by", ended - start, "s", most=15),
    ]
