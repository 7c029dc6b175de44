"""A power cut, and a broken line."""

from block64d.vital import events
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.lessons import ordinary
from block64d_tools.pages.panel.lessons.lesson import Lesson, Stage

POWER_CUT = Lesson(
    "power-cut",
    Phrase("A power cut"),
    Phrase("An instrument that has lost its memory never says that the section is free."),
    "",
    (
        ordinary.GET_THE_BLOCK,
        ordinary.CLEAR_THE_SIGNAL,
        ordinary.DEPART,
        Stage(
            Phrase(
                "The power fails at {east}, and its lamps go out. "
                "{west} hears nothing from it, so lights its alarm and keeps its red."
            ),
            "B power off then 6s; expect A depart=red alarm=steady; expect B receive=dark",
        ),
        Stage(
            Phrase(
                "The power returns. The instrument at {east} cannot know of the train, "
                "so it starts locked, with a red lamp and the alarm. {west} locks too."
            ),
            "B power on then 7s; expect A depart=red alarm=steady;"
            "expect B depart=red receive=dark alarm=steady",
            records=(("A", events.LOCKED, events.FAR_END_STARTED),),
        ),
        Stage(
            Phrase("The home signal does not depend on the block, so {east} takes the train in."),
            "B home set then 6.5s; expect B depart=red alarm=steady",
            {"train": "at B"},
        ),
        Stage(
            Phrase("An ordinary restore is refused, because the section is locked."),
            "B press restore then 4s; expect A depart=red; expect B depart=red",
            records=(("B", events.REFUSED, events.SECTION_LOCKED),),
        ),
        Stage(
            Phrase(
                "The officers make sure that the section is empty. {east} breaks the seal and "
                "presses the accident button. Both are free, and the press is counted."
            ),
            f"wait 2s; B press accident then 5s; {ordinary.BOTH_DARK}; expect B count=1",
        ),
    ),
)

BROKEN_LINE = Lesson(
    "broken-line",
    Phrase("A broken line"),
    Phrase("The permit goes, the lamps stay, and working goes on after the repair."),
    "",
    (
        ordinary.GET_THE_BLOCK,
        Stage(
            Phrase(
                "The line is cut. Both alarms light, and {west} loses the permit. "
                "The lamps stay green."
            ),
            "wait 1s; link cut then 5s; expect A depart=green permit=no alarm=steady;"
            "expect B receive=green alarm=steady",
        ),
        Stage(
            Phrase(
                "{west} sets the departure route. A green lamp is not enough: "
                "with no permit, the exit signal stays at danger."
            ),
            "A exit set then 6s; expect A depart=green permit=no",
            {"A exit_signal": "danger", "train": "at A"},
        ),
        Stage(
            Phrase("The line is mended. The permit comes back by itself, and the signal clears."),
            "link mend; expect A permit=yes alarm=dark; expect B alarm=dark",
            {"A exit_signal": "clear"},
            cue="stop",
        ),
        ordinary.DEPART,
        Stage(
            Phrase("The line breaks again, with the train in the section. Both keep their red."),
            "link cut then 5s; expect A depart=red alarm=steady; expect B receive=red alarm=steady",
        ),
        ordinary.ARRIVE,
        Stage(
            Phrase("{east} cannot restore, because {west} would not hear it."),
            "B press restore then 4s; expect A depart=red; expect B depart=red receive=red",
            records=(("B", events.REFUSED, events.LINK_IS_DOWN),),
        ),
        Stage(
            Phrase(
                "Once the line is mended, an ordinary restore frees the section. "
                "No seal had to be broken."
            ),
            f"link mend then 3s; B press restore then 3s; {ordinary.BOTH_DARK};"
            "expect A count=0; expect B count=0",
        ),
    ),
)
