"""What an axle counter changes: the mistaken accident restore, and automatic block."""

from block64d.vital import events
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.lessons import ordinary
from block64d_tools.pages.panel.lessons.lesson import Lesson, Stage

_BREAK_DOWN = Stage(
    Phrase(
        "The train breaks down, out of sight of both stations. "
        "The red lamps are true, but the next shift takes them for left-over ones."
    ),
    "wait 7s; expect A depart=red; expect B receive=red",
    {"train": "stopped to B"},
    cue="stop",
)

MISTAKEN_RESTORE = Lesson(
    "mistaken-restore",
    Phrase("A mistaken accident restore, with no axle counter"),
    Phrase("The instrument cannot see the section, so it believes the officers."),
    "",
    (
        ordinary.GET_THE_BLOCK,
        ordinary.CLEAR_THE_SIGNAL,
        ordinary.DEPART,
        _BREAK_DOWN,
        Stage(
            Phrase(
                "{west} breaks the seal and presses the accident button. "
                "The instruments cannot see the section, so all lamps go dark with the train in it."
            ),
            f"wait 2s; A press accident then 5s; {ordinary.BOTH_DARK}; expect A count=1",
            {"train": "stopped to B"},
        ),
        ordinary.OPPOSING_PERMIT,
        Stage(
            Phrase(
                "Its signal clears, and two trains face each other on one line. "
                "Never press the accident button until you know that the section is empty."
            ),
            "B exit set then 8s; expect B depart=red",
            {"danger": "two trains"},
        ),
    ),
)

MISTAKEN_RESTORE_WITH_COUNTER = Lesson(
    "mistaken-restore-with-counter",
    Phrase("A mistaken accident restore, with an axle counter"),
    Phrase("The accident button is refused while the counter shows a train."),
    "set section checked",
    (
        Stage(
            Phrase(
                "An axle counter watches the whole section, and tells both instruments "
                "that it is clear."
            ),
            f"wait 5s; {ordinary.BOTH_DARK}",
            {"section": "clear"},
        ),
        ordinary.GET_THE_BLOCK,
        ordinary.CLEAR_THE_SIGNAL,
        ordinary.DEPART,
        _BREAK_DOWN,
        Stage(
            Phrase(
                "{west} presses the accident button. The press is counted, and refused: "
                "the axle counter shows the section occupied."
            ),
            "wait 2s; A press accident then 5s; expect A depart=red count=1; expect B receive=red",
            {"section": "occupied"},
            records=(("A", events.REFUSED, events.SECTION_OCCUPIED),),
        ),
        Stage(
            Phrase(
                "{east} tries too, and then asks for the block for a train of its own. "
                "Both presses are refused, and its signal stays at danger."
            ),
            "B press accident; B press block then 4s; expect B receive=red permit=no count=1",
            {"B exit_signal": "danger"},
            records=(
                ("B", events.REFUSED, events.SECTION_OCCUPIED),
                ("B", events.REFUSED, events.WRONG_PHASE),
            ),
        ),
        Stage(
            Phrase(
                "The train is repaired and runs into {east}. "
                "The section shows clear only when its last axle has been counted out."
            ),
            "B home set then 11s; expect B depart=red receive=red",
            {"train": "at B", "section": "clear"},
            cue="go",
        ),
        ordinary.RESTORE,
    ),
)

AUTOMATIC_TRAIN = Lesson(
    "automatic-train",
    Phrase("An automatic train"),
    Phrase("With automatic station block, the officers only set routes."),
    "set section automatic",
    (
        Stage(
            Phrase(
                "The axle counter shows the section clear. "
                "With automatic block, nobody will touch a block button."
            ),
            f"wait 5s; {ordinary.BOTH_DARK}",
            {"section": "clear"},
        ),
        Stage(
            Phrase(
                "{west} sets the departure route. Its instrument asks by itself, "
                "the one at {east} accepts by itself, and the exit signal clears."
            ),
            "wait 1s; A exit set then 6s; expect A depart=green permit=yes; expect B receive=green",
            {"A exit_signal": "clear"},
            cue="stop",
            records=(
                ("A", events.CONFIRMED, events.BY_ITSELF),
                ("B", events.CONFIRMED, events.BY_ITSELF),
            ),
        ),
        ordinary.DEPART,
        Stage(
            Phrase("The axle counter has counted the train in, and shows the section occupied."),
            "wait 5s; expect A depart=red; expect B receive=red",
            {"section": "occupied"},
        ),
        Stage(
            Phrase(
                "{east} sets the reception route. Once the train has arrived and the section "
                "is clear again, the instrument restores by itself."
            ),
            f"B home set then 9s; {ordinary.BOTH_DARK}",
            {"train": "at B", "section": "clear"},
            records=(("B", events.CONFIRMED, events.BY_ITSELF),),
        ),
    ),
)
