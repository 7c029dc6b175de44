"""How the state's bits lie in the decision diagrams. This decides the speed, never the verdict.

A diagram stays small when bits that go together lie together. So a field of a message lies between
the attribute that it is made from and the one that it is heard into.
"""

from collections.abc import Iterator

from block64d.vital import pins
from block64d.vital.block import message
from block64d_tools.jobs.verify.world import STATIONS, Field, World

Bit = tuple[Field, int]
_Group = tuple[str | tuple[str, int], ...]

_ROUTE_INPUTS = pins.TRACK_CLEARING | pins.EXIT_RELEASED | pins.HOME_SET

# The bits of one station, in groups; a plain name is a flag. `far.slot0` holds what this one sent.
_TRACKED: tuple[_Group, ...] = (
    ("link.has_met", ("far.slot0.session", 3)),
    ("block.locked", ("far.slot0.word", message.LOCKED), ("observer.train", 7)),
    (
        ("block.phase", 7),
        ("far.slot0.word", 7 << message.PHASE_AT),
        "far.block.far_shows_green",
        ("observer.request", 3),
    ),
    (
        "block.operation_number",
        ("far.slot0.word", message.OPERATION_NUMBER),
        "far.block.answered_number",
        ("slot0.word", message.ANSWERED_NUMBER),
        ("block.operation", 7),
        ("far.slot0.word", 7 << message.OPERATION_AT),
        "observer.served",
        ("far.block.verdict", 3),
        ("slot0.word", 3 << message.VERDICT_AT),
        "observer.may_free",
    ),
    (("block.wait", 3), ("far.slot0.word", 3 << message.WAIT_AT)),
    (
        "far.observer.untold",
        "far.slot0.tells_of_departure",
        "block.warning_waiting",
        "block.warning_unheard",
        "block.warning_number",
        ("far.slot0.word", message.WARNING_NUMBER),
        "far.block.heard_number",
        ("slot0.word", message.HEARD_NUMBER),
    ),
    ("block.priority",),
)
# The vehicles are searched first, with only these of the tracked bits...
_WITH_VEHICLES: tuple[_Group, ...] = ((("observer.train", 7), "observer.may_free"),)
# ...and then take every value that was found with them, before every step.
_VEHICLES: tuple[_Group, ...] = (
    (
        ("track.sent", 3),
        "track.vehicle",
        "track.exit_set",
        ("block.contacts", pins.EXIT_RELEASED),
        "track.counts_clear",
        ("block.contacts", pins.TRACK_CLEAR),
        "track.route_used",
        "block.own_train",
        "block.route_unused",
    ),
)
# The search lets these take any value before every step, which covers all that they really do.
_FREE: tuple[_Group, ...] = (
    ("block.link_up", "block.new_request", "block.new_departure", "block.new_call"),
    (("input.value", 1),),
    (("input.value", _ROUTE_INPUTS), ("block.contacts", pins.HOME_SET), "block.exit_was_set"),
    *(
        (("input.value", contact), ("block.contacts", contact), *own, ("far.slot0.word", flag), far)
        for contact, own, flag, far in (
            (
                pins.RELAY_RELEASED,
                ("block.relay_fault",),
                message.RELAY_FAULT,
                "far.block.far_relay_fault",
            ),
            (pins.KEY_IN, (), message.KEY_IN, "far.block.far_key_in"),
            (pins.SERVICE_ON, (), message.SERVICE_ON, "far.block.far_service_on"),
        )
    ),
)
# With a check of the section these are free too. A world has only some of them.
_SECTION_CONTACTS: tuple[_Group, ...] = (
    ("link.stray", "link.has_contact", "link.held_vehicle", "link.told_vehicle"),
    (
        ("input.value", pins.SECTION_CLEAR),
        "link.contact_closed",
        "block.section_clear",
        ("far.slot0.word", message.SECTION_CLEAR),
        "far.block.far_section_clear",
    ),
    (
        ("input.value", pins.BYPASS_ON),
        "link.switch_on",
        "block.bypass_on",
        ("far.slot0.word", message.BYPASS_ON),
        "far.link.held_switch_on",
        "far.block.far_bypass_on",
        "far.link.told_switch_on",
    ),
)
_SECTION_FLAGS: tuple[_Group, ...] = (
    ("block.entered", ("far.slot0.word", message.ENTERED), "far.block.far_entered"),
    ("block.sender_may_follow", "block.route_was_set", "block.resting"),
)
# S8 is searched with only these and the section's contacts, and every other bit free.
_WITH_CONTACTS: tuple[_Group, ...] = ((("slot0.session", 3), ("track.sent", 3)),)


def bits_of(mask: int) -> list[int]:
    """The highest first."""
    return [1 << place for place in reversed(range(mask.bit_length())) if mask >> place & 1]


def _bits(groups: tuple[_Group, ...]) -> Iterator[Bit]:
    for group in groups:
        for station, far in (STATIONS, STATIONS[::-1]):
            for entry in group:
                name, mask = (entry, 1) if isinstance(entry, str) else entry
                *is_far, part, attribute = name.split(".")
                field = Field(f"{far if is_far else station}.{part}", attribute)
                yield from ((field, bit) for bit in bits_of(mask))


_OF_SECTION = (*_bits(_SECTION_CONTACTS), *_bits(_SECTION_FLAGS))
FREE = (*_bits(_VEHICLES), *_bits(_FREE), *_OF_SECTION)
RAILWAY = (*_bits(_WITH_VEHICLES), *_bits(_VEHICLES))
FOR_S8 = tuple(
    bit for bit in _bits(_WITH_CONTACTS + _SECTION_CONTACTS) if bit[0].attribute != "value"
)


def order(world: World) -> list[Bit]:
    """A bit that is not listed is found by the machine, and tracked."""
    fields = world.values()
    checked = Field("A.block", "section_clear") in fields
    return [
        (field, bit)
        for field, bit in (*_bits(_TRACKED), *FREE)
        if (field in fields or field.part.endswith("input"))
        and (checked or (field, bit) not in _OF_SECTION)
    ]
