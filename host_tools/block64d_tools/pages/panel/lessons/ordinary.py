"""A normal train, and the stages that other lessons share."""

from block64d.vital import events
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.lessons.lesson import Lesson, Stage

BOTH_DARK = (
    "expect A depart=dark receive=dark permit=no alarm=dark;"
    "expect B depart=dark receive=dark permit=no alarm=dark"
)

GET_THE_BLOCK = Stage(
    Phrase(
        "{west} asks for the block, and {east} accepts. Both show green, and {west} has the permit."
    ),
    "wait 1s; A press block; B press block then 3s;"
    "expect A depart=green permit=yes alarm=dark; expect B receive=green alarm=dark",
)
CLEAR_THE_SIGNAL = Stage(
    Phrase("{west} sets the departure route. With the permit, the exit signal clears."),
    "A exit set then 4s; expect A permit=yes",
    {"A exit_signal": "clear", "train": "at A"},
    cue="stop",
)
DEPART = Stage(
    Phrase(
        "The train leaves over the track circuit. The permit goes, the signal returns to danger, "
        "and both stations show red."
    ),
    "wait 6.5s; expect A depart=red permit=no; expect B receive=red",
    {"A exit_signal": "danger", "train": "running to B"},
    cue="go",
)
ARRIVE = Stage(
    Phrase(
        "{east} sets the reception route, and the train runs in. "
        "A second red lamp there says that it has arrived."
    ),
    "B home set then 11s; expect A depart=red; expect B depart=red receive=red",
    {"train": "at B", "B home": "released"},
    cue="go",
)
RESTORE = Stage(
    Phrase(
        "The officer at {east} sees that the whole train is in, and pulls the block button. "
        "All lamps go dark: the section is free."
    ),
    f"wait 1s; B press restore then 5s; {BOTH_DARK}",
)
OPPOSING_PERMIT = Stage(
    Phrase(
        "{east} has a train of its own. It asks, {west} accepts, "
        "and {east} gets a permit into an occupied section."
    ),
    "wait 1s; B press block; A press block then 3s; expect B depart=green permit=yes",
    {"train": "stopped to B", "second train": "at B"},
    cue="second train at B",
)

NORMAL_TRAIN = Lesson(
    "normal-train",
    Phrase("A normal train"),
    Phrase("Request, accept, departure, arrival and restore."),
    "",
    (
        Stage(
            Phrase(
                "All lamps are dark: the section is free. "
                "A train waits at {west}, whose exit signal cannot clear without a permit."
            ),
            f"wait 5s; {BOTH_DARK}",
            {"A exit_signal": "danger", "train": "at A"},
        ),
        Stage(
            Phrase(
                "{west} presses the block button to offer the train. "
                "The bell rings at {east}, and both show yellow."
            ),
            "wait 1s; A press block then 5s;"
            "expect A depart=yellow permit=no; expect B receive=yellow bell=yes",
        ),
        Stage(
            Phrase(
                "{east} presses its block button to accept. Both show green, "
                "and {west} has the permit, for one train."
            ),
            "wait 1s; B press block then 5s;"
            "expect A depart=green permit=yes; expect B receive=green permit=no",
        ),
        CLEAR_THE_SIGNAL,
        DEPART,
        Stage(
            Phrase(
                "While the lamps are red, nobody can get the block: a press at either station "
                "is refused. The train waits at the home signal."
            ),
            "A press block; B press block then 4s;"
            "expect A depart=red permit=no; expect B depart=dark receive=red permit=no",
            {"train": "held to B", "B home_signal": "danger"},
            records=(
                ("A", events.REFUSED, events.WRONG_PHASE),
                ("B", events.REFUSED, events.WRONG_PHASE),
            ),
        ),
        ARRIVE,
        RESTORE,
    ),
)
