"""A short campaign with a check of the section, and proof that it can fail."""

import pytest

from block64d.vital.block import states
from block64d.vital.section.automatic import AutomaticBlock
from block64d.vital.section.checked import CheckedBlock
from tests.campaign.__main__ import work_shifts
from tests.campaign.monitor import BrokenPromiseError
from tests.campaign.planted import after
from tests.campaign.section_shift import AutomaticShift, CheckedShift

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("kind", [CheckedShift, AutomaticShift])
def test_a_shift_keeps_the_promises_and_meets_what_is_new(kind):
    seen = kind(0).work(1000)
    for name in ("permits", "restores", "accident presses with a vehicle in the section"):
        assert seen[name] > 3
    assert seen["clearings under bypass"] > 0
    assert (seen["blocks by the route"] > 3) == (kind is AutomaticShift)


def wanting(operation, condition):
    wanted = AutomaticBlock.wanted
    return AutomaticBlock, "wanted", lambda end: operation if condition(end) else wanted(end)


def planted(name, kind, promise, *patch, quick=False):
    return pytest.param(kind, promise, patch, id=name, marks=[pytest.mark.exhaustive] * (not quick))


@pytest.mark.parametrize(
    ("kind", "promise", "patch"),
    [
        planted(
            "the contacts are ignored",
            CheckedShift,
            "S8",
            *(CheckedBlock, "_contacts_show_occupied", lambda end: False),
            quick=True,
        ),
        planted(
            "one bypass switch is enough",
            CheckedShift,
            "S8",
            *(CheckedBlock, "bypassed", lambda end: end.bypass_on or end.far_bypass_on),
        ),
        planted(
            "a route is never used up",
            AutomaticShift,
            "S4",
            *after(AutomaticBlock, "_follow_route", lambda end: setattr(end, "route_unused", True)),
        ),
        planted(
            "a request needs no route",
            AutomaticShift,
            "S4",
            *wanting(states.REQUEST, lambda end: end.phase == states.IDLE and not end.locked),
        ),
        planted(
            "it gives an accident restore",
            AutomaticShift,
            "S4",
            *wanting(states.ACCIDENT, lambda end: end.locked),
        ),
        planted(
            "a restore needs no occupation",
            AutomaticShift,
            "S4",
            *wanting(states.RESTORE, lambda end: end.phase == states.RECEIVER_ARRIVED),
        ),
    ],
)
def test_a_planted_fault_breaks_a_promise(monkeypatch, kind, promise, patch):
    monkeypatch.setattr(*patch)
    with pytest.raises(BrokenPromiseError, match=f"^{promise} broken"):
        work_shifts(0, operations=10_000, bad_frames=0, kind=kind)
