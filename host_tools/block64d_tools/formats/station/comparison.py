"""Whether two stations' settings make a pair."""

from block64d.vital.settings import Settings
from block64d_tools.formats.station.reader import key_fingerprint
from block64d_tools.formats.textfile import printable
from block64d_tools.language import tr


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
    if first.link_key != second.link_key:
        prints = key_fingerprint(first.link_key), key_fingerprint(second.link_key)
        found.append(_differs("link_key", *prints))
    for name in ("rules", "baud", "channels", "timeout_ms", "processors", "section"):
        if getattr(first, name) != getattr(second, name):
            found.append(_differs(name, getattr(first, name), getattr(second, name)))
    if all(end.section != "none" and not end.section_fitted for end in (first, second)):
        found.append(tr("section_fitted: neither has the section's contact; at least one must"))
    return list(dict.fromkeys(found))


def _differs(name: str, first: object, second: object) -> str:
    return tr("{name}: different, {first} and {second}", name=name, first=first, second=second)
