"""Faults to plant in a copy of the firmware."""

import shutil
from typing import NamedTuple

from block64d_tools.jobs.verify.logic import FIRMWARE


class Fault(NamedTuple):
    file: str
    sound: str
    faulty: str
    breach: str = ""  # what the trace must say
    steps: int = 0
    vietnam: bool = False
    also: tuple[tuple[str, str], ...] = ()
    section: str = "none"


_PERMIT = "self.phase == states.SENDER_GREEN and not conditions.against_permit(self)"
FAULTS = {
    "either green gives a permit": Fault(
        "logic.py",
        _PERMIT,
        "self.link_up and self.phase in (states.SENDER_GREEN, states.RECEIVER_GREEN)",
        "S1 is broken",
        6,
    ),
    "yellow gives a permit": Fault(
        "logic.py",
        _PERMIT,
        "self.link_up and self.phase == states.SENDER_YELLOW",
        "S2 is broken",
        3,
    ),
    "a departure leaves the green lit": Fault(
        "states.py", "{SENDER_GREEN: SENDER_RED}", "{SENDER_GREEN: SENDER_GREEN}", "S3 is broken", 7
    ),
    "restore is allowed before the arrival": Fault(
        "states.py",
        "{RECEIVER_ARRIVED: IDLE}",
        "{RECEIVER_ARRIVED: IDLE, RECEIVER_RED: IDLE}",
        "S3 is broken: a permit is on though no restore",
        18,
    ),
    "a departure without block does not lock": Fault(
        "logic.py", "self._lock(events.DEPARTURE)", "pass", "S3 is broken", 2
    ),
    "an accident restore outlives a warning": Fault(
        "logic.py",
        "if self.operation in states.ACCIDENT_RESTORES:",
        "if False:",
        "S3 is broken: a permit is on though no restore",
        13,
    ),
    "own train is never forgotten": Fault(
        "logic.py",
        'another train."""\n        self.own_train = False',
        'another train."""',
        "S3 is broken: no red lamp",
        18,
    ),
    "a standing train that goes on is forgotten": Fault(
        "logic.py",
        "was_leaving and contacts & _VACATED",
        "False",
        "while a train is in the section",
        13,
    ),
    "a route released before the track counts as clear hides a standing train": Fault(
        "logic.py",
        "contacts & _VACATED",
        "contacts & pins.TRACK_CLEAR",
        "while a train is in the section",
        13,
    ),
    "accept is allowed while a train is leaving": Fault(
        "conditions.py",
        "(states.ACCEPT, states.RESTORE)",
        "(states.RESTORE,)",
        "while a train stands on a block track",
        11,
    ),
    "two warnings look like none": Fault(
        "logic.py", "if self.warning_unheard:", "if False:", "S3 is broken: no red lamp", 5
    ),
    "a lost link is not noticed": Fault(
        "logic.py",
        "self._forget_far_end()\n        self._end_wait",
        "self._end_wait",
        "S3 is broken: the permit does not depend",
        1,
    ),
    "the number of a verdict is ignored": Fault(
        "logic.py",
        "far.answered_number != self.operation_number",
        "not far.verdict",
        "S4 is broken: an operation took effect",
        5,
    ),
    "the number of an operation is ignored": Fault(
        "logic.py",
        "is_new = far.operation_number != self.answered_number",
        "is_new = True",
        "S4 is broken: an operation took effect",
        3,
    ),
    "a late operation is carried out": Fault(
        "conditions.py", " or not in_time", "", "S4 is broken: an operation outlived", 2
    ),
    "crossed operations have no tie-break": Fault(
        "logic.py", " and self.priority", "", "S4 is broken: the stations have neither", 2
    ),
    # Only messages that truly cross on the line show this one.
    "both of two crossed requests stand": Fault(
        "logic.py",
        " or (ours == theirs and self.priority)",
        "",
        "hears the message that was held back",
        6,
        also=(("self._withdraw(events.CROSSED)", "pass"),),
    ),
    "a start is not locked": Fault(
        "logic.py", "self.locked = True  # rule 9", "self.locked = False", "S5 is broken", 1
    ),
    "a relay fault does not lock": Fault(
        "logic.py", "self._lock(events.RELAY_FAULT)", "pass", "S5 is broken", 1
    ),
    "a relay fault never clears": Fault(
        "logic.py", "if contacts & pins.RELAY_RELEASED:", "if False:", "S6 is broken", 11
    ),
    "the second officer cannot answer": Fault(
        "logic.py", "if self.wait == states.CALLED:", "if False:", "S6 is broken", 15, vietnam=True
    ),
    "an operation's phase is not checked": Fault(
        "conditions.py", "end.phase not in moves[operation]", "False", "fails with KeyError", 2
    ),
}


def _of_section(file, sound, faulty, breach, steps, section="checked"):
    return Fault(file, sound, faulty, breach, steps, section=section)


_CHECKED, _AUTOMATIC = "../section/checked.py", "../section/automatic.py"
SECTION_FAULTS = {
    "the buttons ignore the section": _of_section(
        "conditions.py",
        "if end.section_occupied():\n        return events.SECTION_OCCUPIED\n    if not keys_in",
        "if not keys_in",
        "S8 is broken: the section was freed",
        5,
    ),
    "the permit ignores the section": _of_section(
        "conditions.py",
        "if end.section_occupied():\n        return events.SECTION_OCCUPIED\n    if end.operation",
        "if end.operation",
        "S8 is broken: a permit is on",
        10,
    ),
    "the far contact is ignored": _of_section(
        _CHECKED, " or (self.link_up and not self.far_section_clear)", "", "S8 is broken", 6
    ),
    "one bypass switch is enough": _of_section(
        _CHECKED, "self.bypass_on and self.far", "self.bypass_on or self.far", "S8 is broken", 5
    ),
    "a restore under way outlives an occupation": _of_section(
        _CHECKED, "self.operation in _FREEING", "False", "S8 is broken: the section was freed", 6
    ),
    "a departure that was never heard is restored": _of_section(
        "conditions.py", "_RESTORES = (states.RESTORE, ", "_RESTORES = (", "S3 is broken", 15
    ),
    "a green sender waits for ever": _of_section(
        _CHECKED, "if self.awaits_departure():\n", "if False:\n", "S4 is broken: the stations", 9
    ),
    "the instrument gives an accident restore": _of_section(
        _AUTOMATIC,
        "if self.locked or self.bypassed():\n            return states.NO_OPERATION",
        "if self.locked:\n            return states.ACCIDENT",
        "S4 is broken: the instrument gave",
        3,
        "automatic",
    ),
    "the instrument accepts against its own exit route": _of_section(
        _AUTOMATIC,
        "elif not self.contacts & pins.EXIT_RELEASED:",
        "elif not self.contacts & pins.EXIT_RELEASED and self.phase != states.RECEIVER_YELLOW:",
        "S4 is broken: the instrument gave",
        4,
        "automatic",
    ),
}
FAULTS |= SECTION_FAULTS


def plant(fault, folder):
    """A copy of the firmware with this one fault."""
    copy = shutil.copytree(FIRMWARE, folder / "block64d", ignore=shutil.ignore_patterns("*.pyc"))
    file = copy / "vital" / "block" / fault.file
    source = file.read_text(encoding="utf-8")
    for sound, faulty in ((fault.sound, fault.faulty), *fault.also):
        assert source.count(sound) == 1, f"{fault.file} no longer has {sound!r} just once"
        source = source.replace(sound, faulty)
    file.write_text(source, encoding="utf-8")
    return copy
