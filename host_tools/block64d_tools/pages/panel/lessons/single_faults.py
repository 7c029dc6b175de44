"""A single fault, with one processor and with two."""

from block64d.vital import events
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.lessons import ordinary
from block64d_tools.pages.panel.lessons.lesson import Lesson, Stage

_BOTH_RELAYS_UP = Stage(
    Phrase(
        "Both processors hold their relays up. Their two contacts in series feed KTJ, "
        "and the exit signal clears."
    ),
    "A exit set then 6s; expect A permit=yes",
    {"A1 relay": "up", "A2 relay": "up", "A ktj": "up", "A exit_signal": "clear"},
    cue="stop",
)

WITH_ONE_PROCESSOR = Lesson(
    "shorted-input",
    Phrase("A shorted input, with one processor"),
    Phrase("One hidden fault lets a second train in."),
    "",
    (
        Stage(
            Phrase(
                "The track input at {west} is shorted, and will always read clear. "
                "Nothing shows the fault."
            ),
            f"A track frozen then 5s; {ordinary.BOTH_DARK}",
        ),
        ordinary.GET_THE_BLOCK,
        ordinary.CLEAR_THE_SIGNAL,
        Stage(
            Phrase(
                "The train leaves, and the instrument never sees it. "
                "The lamps stay green and the permit stays on behind it, with no alarm."
            ),
            "wait 6.5s; expect A depart=green permit=yes alarm=dark;"
            "expect B receive=green alarm=dark",
            {"train": "running to B", "A ktj": "up"},
            cue="go",
        ),
        Stage(
            Phrase(
                "The train is delayed in the section. At {west} the green looks unused, "
                "so the next officer cancels it. All lamps go dark."
            ),
            f"wait 3s; A press restore then 4s; {ordinary.BOTH_DARK}",
            {"train": "stopped to B"},
            cue="stop",
        ),
        ordinary.OPPOSING_PERMIT,
        Stage(
            Phrase(
                "Two trains face each other, and no seal was broken. "
                "This is why one processor is for the bench, and not for a railway."
            ),
            "B exit set then 8s; expect A alarm=dark count=0; expect B alarm=dark count=0",
            {"danger": "two trains"},
        ),
    ),
)

WITH_TWO_PROCESSORS = Lesson(
    "shorted-input-two-processors",
    Phrase("A shorted input, with two processors"),
    Phrase("The sound processor takes the permit away, and the fault is shown."),
    "set processors 2",
    (
        Stage(
            Phrase(
                "Each station has two processors, each with its own inputs and relay. "
                "At {west}, the track input of processor 1 is shorted."
            ),
            f"A1 track frozen then 7s; {ordinary.BOTH_DARK}",
            {"A1 track": "clear", "A2 track": "clear"},
        ),
        ordinary.GET_THE_BLOCK,
        _BOTH_RELAYS_UP,
        Stage(
            Phrase(
                "The train leaves. Processor 1 still reads clear, but processor 2 sees it and "
                "opens its contact, so KTJ drops. The green goes out too, because it needs both."
            ),
            "wait 0.8s; expect A depart=dark permit=no",
            {"A1 track": "clear", "A2 track": "occupied", "A2 relay": "down", "A ktj": "down"},
            cue="go",
        ),
        Stage(
            Phrase(
                "The processors go on differing, so both stations lock and light their alarms. "
                "The journal names the input."
            ),
            "wait 5.7s; expect A depart=red permit=no alarm=steady;expect B permit=no alarm=steady",
            {"train": "running to B"},
            records=(
                ("A", events.TWIN_DIFFERS, events.NO_REASON),
                ("A", events.LOCKED, events.TWINS_DIFFER),
            ),
        ),
        Stage(
            Phrase(
                "Now {west} cannot cancel, and {east} cannot get the block. "
                "Its train stays behind a signal at danger."
            ),
            "A press restore; B press block; B exit set then 3s;"
            "expect A depart=red alarm=steady; expect B permit=no alarm=steady",
            {"second train": "at B", "B exit_signal": "danger", "danger": "none"},
            cue="second train at B",
        ),
    ),
)

WELDED_RELAY = Lesson(
    "welded-relay",
    Phrase("A welded relay, with two processors"),
    Phrase("The other contact in the series still drops KTJ."),
    "set processors 2",
    (
        ordinary.GET_THE_BLOCK,
        _BOTH_RELAYS_UP,
        Stage(
            Phrase("At {west}, the contact of processor 1 welds shut. Nothing shows it yet."),
            "A1 relay stuck then 4s; expect A permit=yes alarm=dark",
        ),
        Stage(
            Phrase(
                "The train leaves, and both processors take the permit away. The welded contact "
                "stays shut, but the other one opens, and KTJ drops."
            ),
            "wait 0.6s; expect A permit=no",
            {"A1 permit": "no", "A1 relay": "up", "A2 relay": "down", "A ktj": "down"},
            cue="go",
        ),
        Stage(
            Phrase(
                "Processor 1 finds that its relay has not dropped. Both stations lock and light "
                "their alarms, so the fault cannot wait unseen for a second one."
            ),
            "wait 7s; expect A permit=no alarm=steady; expect B permit=no alarm=steady",
            records=(("A", events.RELAY_FAILED, events.NO_REASON),),
        ),
    ),
)
