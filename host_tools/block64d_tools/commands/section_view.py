"""What a check of the section adds to a status in the terminal."""

from block64d.vital import pins
from block64d_tools.boards.usb.status import Status
from block64d_tools.formats.journal import phrases, wording
from block64d_tools.language import tr


def section_rows(status: Status) -> list[tuple[str, str]]:
    """The panel above them has this station's own contact and switch."""
    section = status.section
    if not section.is_checked:
        return []
    check = section.setting + (tr(", BYPASSED") if status.bypassed else "")
    if status.pulses:  # nothing is known of the far station
        return [(tr("Section check"), check)]
    far_clear = status.section_readings()[1]
    if far_clear is None:
        contact = tr("not fitted") if status.link_up else tr("unknown")
    else:
        contact = wording.contact_position(pins.INPUTS.index("section"), far_clear)
    switch = wording.contact_position(pins.INPUTS.index("bypass"), section.far_bypass_on)
    rows = [
        (tr("Section check"), check),
        (tr("Far section contact"), contact),
        (tr("Far bypass switch"), switch + ("" if status.link_up else tr(", as last heard"))),
    ]
    if section.against_due:
        operation = wording.look_up(phrases.OPERATIONS, section.due)
        reason = wording.describe_reason(section.against_due)
        waits = tr("{operation}, because {reason}", operation=operation, reason=reason)
        rows.append((tr("Waiting to give"), waits))
    return rows
