"""Whether two stations' settings make a pair."""

from block64d.vital.settings import Settings
from block64d_tools.formats.station.reader import key_fingerprint
from block64d_tools.formats.textfile import printable
from block64d_tools.language import tr

# A flash erase can hide this much of a pulse.
_PULSE_MARGIN_MS = 400


def mismatches(first: Settings, second: Settings) -> list[str]:
    """One sentence for each thing that keeps the two from working together."""
    found = []
    for near, far in ((first, second), (second, first)):
        if near.neighbour != far.station:
            station, wanted, other = map(printable, (near.station, near.neighbour, far.station))
            found.append(
                tr(
                    'neighbour: "{station}" expects "{wanted}", but the other file is for '
                    '"{other}"',
                    station=station,
                    wanted=wanted,
                    other=other,
                )
            )
    if first.priority and second.priority:
        found.append(tr("priority: both have priority; exactly one must"))
    elif first.priority == second.priority:
        found.append(tr("priority: neither has priority; exactly one must"))
    if "pulses" in (first.line, second.line):
        return list(dict.fromkeys(found + _pulse_mismatches(first, second)))
    if first.link_key != second.link_key:
        prints = key_fingerprint(first.link_key), key_fingerprint(second.link_key)
        found.append(_differs("link_key", *prints))
    for name in ("rules", "baud", "channels", "timeout_ms", "processors", "section"):
        if getattr(first, name) != getattr(second, name):
            found.append(_differs(name, getattr(first, name), getattr(second, name)))
    if all(end.section != "none" and not end.section_fitted for end in (first, second)):
        found.append(tr("section_fitted: neither has the section's contact; at least one must"))
    return list(dict.fromkeys(found))


def _pulse_mismatches(first: Settings, second: Settings) -> list[str]:
    """Pulses tell nothing of the far end's other settings, so those may differ."""
    if first.line != second.line:
        return [_differs("line", first.line, second.line)]
    return [
        tr(
            'pulse_ms: "{station}" sends {length}, but the other accepts {shortest} to {longest}',
            station=printable(near.station),
            length=near.pulse_ms,
            shortest=far.shortest_pulse_ms,
            longest=far.longest_pulse_ms,
        )
        + tr("; leave {margin} to spare at each end", margin=_PULSE_MARGIN_MS)
        for near, far in ((first, second), (second, first))
        if near.pulse_ms - _PULSE_MARGIN_MS < far.shortest_pulse_ms
        or near.pulse_ms + _PULSE_MARGIN_MS > far.longest_pulse_ms
    ]


def _differs(name: str, first: object, second: object) -> str:
    return tr("{name}: different, {first} and {second}", name=name, first=first, second=second)
