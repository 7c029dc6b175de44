"""A train to a relay 64D, and one from it, relay by relay."""

from block64d_tools.boards.pulses.relay_set import RELAYS
from block64d_tools.language import Phrase
from block64d_tools.pages.panel.lessons.lesson import Lesson, Stage

_SET_UP = "set line pulses; set far relay"
_DARK = "expect A depart=dark receive=dark alarm=dark; expect B depart=dark receive=dark"


def _only(up: str, a_sends: str = "none", b_sends: str = "none") -> dict[str, str]:
    """Every other relay is down."""
    relays = {f"relay {name}": "up" if name in up.split() else "down" for name in RELAYS}
    return relays | {"A pulse": a_sends, "B pulse": b_sends}


_AT_REST = Phrase(
    "{east} has a relay 64D. At rest the line is dead, and only the block relay BSJ is up."
)

RECEIVING = Lesson(
    "relay-set-receives",
    Phrase("A relay 64D receives a train"),
    Phrase("Five pulses on the line, and the relays that each one moves."),
    _SET_UP,
    (
        Stage(_AT_REST, f"wait 5s; {_DARK}", _only("BSJ")),
        Stage(
            Phrase(
                "{west} asks with a + pulse. It picks up ZXJ, which rings the bell "
                "and picks up HDJ."
            ),
            "A press block then 2.1s; expect B receive=dark bell=yes",
            _only("BSJ ZXJ HDJ", a_sends="request"),
        ),
        Stage(
            Phrase(
                "The pulse ends, and ZXJ drops. HDJ is slow to release, and meanwhile picks up "
                "TJJ. Together they pick up FDJ, which sends the receipt, a − pulse."
            ),
            "wait 0.7s; expect A depart=dark",
            _only("BSJ HDJ TJJ FDJ", b_sends="receipt"),
        ),
        Stage(
            Phrase(
                "HDJ drops, and then FDJ, slowly: that gives the pulse its length. "
                "TJJ holds itself up, and both stations show yellow."
            ),
            "wait 3.5s; expect A depart=yellow; expect B receive=yellow",
            _only("BSJ TJJ"),
        ),
        Stage(
            Phrase(
                "{east} presses the block button. BSJ drops, which blocks the section and "
                "lights the green. ZDJ sends the accept, a + pulse."
            ),
            "B press block then 1.5s; expect A depart=yellow permit=no; expect B receive=green",
            _only("TJJ ZDJ", b_sends="accept"),
        ),
        Stage(
            Phrase("Once the whole pulse has come, {west} shows green and has the permit."),
            "wait 3.5s; expect A depart=green permit=yes",
            _only("TJJ"),
        ),
        Stage(
            Phrase(
                "The train leaves, and {west} sends a + pulse. ZXJ picks up TCJ, which lights "
                "the red. GDJ picks up to watch the track, and TJJ drops."
            ),
            "A exit set then 2s; expect A depart=red permit=no; expect B receive=red",
            _only("ZXJ TCJ GDJ", a_sends="departure"),
        ),
        Stage(
            Phrase(
                "{east} sets the reception route. When the train reaches the track circuit, "
                "GDJ drops and HDJ picks up: the second red says that it has arrived."
            ),
            "B home set then 11s; expect B depart=red receive=red",
            _only("TCJ HDJ") | {"B track": "occupied"},
        ),
        Stage(
            Phrase(
                "The train clears the track circuit, so GDJ picks up again. The route releases."
            ),
            "wait 5s; expect B depart=red receive=red",
            _only("TCJ HDJ GDJ") | {"train": "at B", "B home": "released"},
        ),
        Stage(
            Phrase(
                "{east} pulls the block button. FDJ sends the restore, a − pulse, and picks up "
                "FUJ. That picks up BSJ, and TCJ, GDJ and HDJ drop."
            ),
            "B press restore then 1.5s; expect A depart=red; expect B depart=dark receive=dark",
            _only("FDJ FUJ BSJ", b_sends="restore"),
        ),
        Stage(
            Phrase("The pulse ends, and {west} goes dark too. Again only BSJ is up."),
            f"wait 3.5s; {_DARK}",
            _only("BSJ"),
        ),
    ),
)

SENDING = Lesson(
    "relay-set-sends",
    Phrase("A relay 64D sends a train"),
    Phrase("How XZJ, ZKJ and KTJ give the permit, and the train takes it away."),
    _SET_UP,
    (
        Stage(_AT_REST, f"wait 5s; {_DARK}", _only("BSJ") | {"train": "at B"}, cue="train at B"),
        Stage(
            Phrase(
                "{east} presses the block button. ZDJ sends the request, a + pulse, and picks up "
                "XZJ, so that the next − pulse will count as a receipt."
            ),
            "B press block then 1.5s; expect B depart=dark",
            _only("BSJ ZDJ XZJ", b_sends="request"),
        ),
        Stage(
            Phrase(
                "{west} sends the receipt by itself, a − pulse. FXJ picks up ZKJ, and that "
                "picks up GDJ, as the track is clear. Both stations show yellow."
            ),
            "wait 2.3s; expect A receive=yellow; expect B depart=yellow",
            _only("BSJ XZJ FXJ ZKJ GDJ", a_sends="receipt"),
        ),
        Stage(
            Phrase(
                "{west} accepts with a + pulse. ZXJ picks up KTJ, which holds itself up. "
                "That is the permit, and both stations show green."
            ),
            "wait 2s; A press block; expect A receive=green; expect B depart=green permit=yes",
            _only("BSJ XZJ ZKJ GDJ ZXJ KTJ", a_sends="accept"),
        ),
        Stage(
            Phrase(
                "{east} sets the departure route, and the exit signal clears. "
                "XZJ drops, so the block cannot be cancelled while the route is set."
            ),
            "wait 1s; B exit set; B press restore then 3s; expect B depart=green permit=yes",
            _only("BSJ ZKJ GDJ KTJ") | {"B exit_signal": "clear"},
            cue="stop",
        ),
        Stage(
            Phrase(
                "The train drops GDJ, and that drops BSJ: red. ZDJ sends the departure, "
                "a + pulse. ZKJ and KTJ drop, so no second train can follow."
            ),
            "wait 1.8s; expect B depart=red permit=no",
            _only("ZDJ", b_sends="departure") | {"B exit_signal": "danger"},
            cue="go",
        ),
        Stage(
            Phrase(
                "{west} shows red, and takes the train in. All the relays at {east} are down, "
                "as after a power cut: a failure looks like a train in the section."
            ),
            "A home set then 16s; expect A depart=red receive=red; expect B depart=red",
            _only("") | {"train": "at A"},
        ),
        Stage(
            Phrase(
                "{west} restores with a − pulse. With XZJ down, FXJ now picks up FUJ, "
                "and that picks up BSJ. All lamps go dark."
            ),
            f"A press restore; {_DARK}",
            _only("FXJ FUJ BSJ", a_sends="restore"),
        ),
        Stage(
            Phrase("The pulse ends, and FXJ and FUJ drop. BSJ holds itself up."),
            f"wait 3s; {_DARK}",
            _only("BSJ"),
        ),
    ),
)
