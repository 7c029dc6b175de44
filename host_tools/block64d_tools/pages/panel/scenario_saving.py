"""Turns a recording into a scenario file that passes when it is replayed.

A replay has other scan and heartbeat phases, so it can come out otherwise wherever the user acted
at the very edge of a time limit. Rather than restate those limits, this module rehearses the
recording on simulated boards, hurried, slowed and unevenly. A reading becomes an `expect` only if
the pins showed it and every rehearsal agrees.
"""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from block64d_tools.boards.targets import open_pair
from block64d_tools.formats.ends import STATIONS, Station
from block64d_tools.formats.scenario.steps import (
    ACTION_MS,
    READINGS,
    SLOW_ACTION_MS,
    Action,
    Expectation,
    LinkChange,
    Operation,
    Scenario,
    Step,
    Wait,
)
from block64d_tools.jobs.scenarios.runner import open_railway
from block64d_tools.jobs.scenarios.start import start
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.recording import Moment, Readings, read_both

_LAMPS = ("depart", "receive")
# Not the bell: a stroke that waits its turn can begin on either side of any moment.
_CHECKED = (*_LAMPS, "permit", "alarm", "count")
# How far a rehearsal moves the next action: more than a few scans, or, where the link has to
# fail or recover, more than a heartbeat each way.
_SCAN_MARGIN_MS = 60
_LINK_MARGIN_MS = 450
_UNEVEN_REHEARSALS = 4
# Until then, how a changed alarm lamp reads depends on the phase of its flash.
_ALARM_SETTLES_MS = 1500
# After this only reminders are left, and they only ring.
_LONGEST_REHEARSED_MS = 35_000
# With a delay between these, whether a frame is in time depends on the heartbeats' phases.
_MARGINAL_DELAY_MS = (300, 1600)

_UNCHECKED = Phrase("Nothing is checked from here on: noise or close timing lets a replay differ.")


def scenario_lines(opening: Scenario, moments: Sequence[Moment]) -> Iterator[str]:
    """`opening` gives the settings and the kind of start. Each line is rehearsed when asked for."""
    yield str(replace(opening, steps=())).rstrip() + "\n"
    is_checked = True
    for moment, checks in zip_longest(moments, _checks(opening, moments)):
        if checks is None and is_checked:
            is_checked = False
            yield f"# {_UNCHECKED}\n"
        if moment.duration_ms or not isinstance(moment.action, Wait):
            yield f"{Step(moment.action, moment.duration_ms)}\n"
        for check in checks or ():
            yield f"{check}\n"


def _checks(opening: Scenario, moments: Sequence[Moment]) -> Iterator[list[Expectation]]:
    """What to expect after each moment, up to the first whose outcome is a matter of chance."""
    rehearsals = [_rehearse(opening, moments, seed, lean) for seed, lean in enumerate(_leanings())]
    earlier = [moments[0], *moments[:-1]] if moments else []
    for before, moment, *rehearsed in zip(earlier, moments, *rehearsals, strict=True):
        if _is_chancy(moment.action):
            break
        if moment is not moments[0] and not _has_settled(moment):
            yield []
            continue
        agreed = {station: _agreed(station, moment.seen, rehearsed) for station in STATIONS}
        if not all(lamp in wanted for wanted in agreed.values() for lamp in _LAMPS):
            break
        for station, wanted in agreed.items():
            has_changed = before.seen[station]["alarm"] != moment.seen[station]["alarm"]
            is_relay_set = station == "B" and opening.far == "relay"
            if is_relay_set or (has_changed and moment.duration_ms < _ALARM_SETTLES_MS):
                wanted.pop("alarm", None)
        yield [Expectation(station, wanted) for station, wanted in agreed.items()]


def _agreed(station: Station, seen: Readings, rehearsed: list[Readings]) -> dict[str, str]:
    return {
        name: value
        for name, value in seen[station].items()
        if name in _CHECKED
        and (name == "count" or value in READINGS[name])
        and all(readings[station][name] == value for readings in rehearsed)
    }


def _leanings() -> list[Callable[[], float]]:
    """For each rehearsal, what gives the share of its margin by which the next action is late."""
    rng = random.Random(0)
    return [lambda: -1, lambda: 1, *[lambda: rng.choice((-1, 1))] * _UNEVEN_REHEARSALS]


def _rehearse(
    opening: Scenario, moments: Sequence[Moment], seed: int, lean: Callable[[], float]
) -> Iterator[Readings]:
    with open_railway(opening, partial(open_pair, "host", seed=seed)) as railway:
        start(railway, opening.cold)
        for moment in moments:
            railway.act(moment.action)
            if moment.duration_ms:
                margin_ms = _LINK_MARGIN_MS if _upsets_link(moment.action) else _SCAN_MARGIN_MS
                railway.run(min(moment.duration_ms, _LONGEST_REHEARSED_MS) + lean() * margin_ms)
            yield read_both(railway)


def _upsets_link(action: Action) -> bool:
    return isinstance(action, LinkChange) or (
        isinstance(action, Operation) and action.subject == "power"
    )


def _has_settled(moment: Moment) -> bool:
    return moment.duration_ms >= (SLOW_ACTION_MS if _upsets_link(moment.action) else ACTION_MS / 2)


def _is_chancy(action: Action) -> bool:
    if not isinstance(action, LinkChange):
        return False
    if action.change == "delay":
        return _MARGINAL_DELAY_MS[0] < action.amount < _MARGINAL_DELAY_MS[1]
    return action.change == "noise" and action.amount > 0
