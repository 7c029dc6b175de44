"""The two ends must check the section alike."""

import pytest

from block64d.vital.link.channel import COUNTERS
from tests.firmware.test_scan import End, Section

NONE, CHECKED, AUTOMATIC = ({"section": name} for name in ("none", "checked", "automatic"))
UNFITTED = CHECKED | {"section_fitted": False}


@pytest.mark.parametrize(
    ("at_a", "at_b", "trouble"),
    [
        (NONE, CHECKED, "wrong_section"),
        (AUTOMATIC, NONE, "wrong_section"),
        (CHECKED, AUTOMATIC, "wrong_section"),
        (UNFITTED, UNFITTED, "no_section_contact"),
        (CHECKED, UNFITTED, None),
        (AUTOMATIC, AUTOMATIC, None),
        (NONE, NONE | {"section_fitted": False}, None),
    ],
)
def test_the_link_is_up_at_both_ends_or_at_neither(at_a, at_b, trouble):
    section = Section("", **at_a)
    section.b = End(section, "B", at_b)
    section.do("1000")
    for end in (section.a, section.b):
        link = end.instrument.link
        counted = {name for name, n in zip(COUNTERS, link.channels[0].counts, strict=True) if n}
        assert link.up == (not trouble)
        assert counted == {trouble} if trouble else counted <= {"good", "unheard"}
