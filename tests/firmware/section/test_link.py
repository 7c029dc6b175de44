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
        (NONE, UNFITTED, "wrong_section"),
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


def test_an_end_with_none_never_acts_on_the_section_s_bits():
    section = Section("")
    section.b.instrument.link._section = 0b111111 << 18
    section.b.instrument.check.test = lambda: None
    section.b.instrument.link._authenticate = lambda signed, _: (
        section.b.instrument.link._codec.decode(signed)
    )
    section.do("1000")
    assert section.a.instrument.link.up
