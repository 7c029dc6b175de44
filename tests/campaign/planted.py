"""Faults to plant in the running firmware."""

from typing import NamedTuple

from block64d.vital import events, timing
from block64d.vital.accident_gate import AccidentGate
from block64d.vital.block import conditions, states
from block64d.vital.block import logic as block_module
from block64d.vital.block.logic import Block
from block64d.vital.link.frame import Hmac


def after(owner, name, extra):
    original = getattr(owner, name)

    def changed(self, *arguments):
        original(self, *arguments)
        extra(self)

    return owner, name, changed


def overlooking(check, reason):
    original = getattr(conditions, check)

    def changed(*arguments):
        found = original(*arguments)
        return events.NO_REASON if found == reason else found

    return conditions, check, changed


class Planted(NamedTuple):
    name: str
    promise: str  # that it must break
    patch: tuple  # what `setattr` takes
    quick: bool = False


_hear = AccidentGate.hear
_depart = Block._depart


PLANTED = [
    Planted(
        "a permit at yellow",
        "S2",
        (Block, "permit", lambda block: block.phase == states.SENDER_YELLOW),
        quick=True,
    ),
    Planted("a hasty press is consent", "S2", (timing, "NOTICE_MS", 1)),
    Planted("no departure is seen", "S[23]", (Block, "_depart", lambda block: None)),
    Planted(
        "a start does not lock",
        "S3",
        after(Block, "__init__", lambda block: setattr(block, "locked", False)),
        quick=True,
    ),
    Planted(
        "a departure without block is ignored",
        "S3",
        (Block, "_depart", lambda block: block.phase == states.SENDER_GREEN and _depart(block)),
    ),
    Planted(
        "a second train is taken for the first",
        "S3",
        (Block, "own_train_timed_out", lambda block: None),
    ),
    Planted("a standing train is forgotten", "S3", (block_module, "_VACATED", 0)),
    Planted(
        "an accident restore erases a new departure",
        "S3",
        overlooking("against_own", events.DEPARTURE_TOO_NEW),
    ),
    Planted(
        "the safety code is a constant",
        "S[2346]",
        (Hmac, "digest", lambda hmac, data: bytes(32)),
    ),
    Planted(
        "an operation is never too old",
        "S4",
        (AccidentGate, "hear", lambda gate, word, in_time: _hear(gate, word, True)),
    ),
    Planted(
        "a relay fault never clears",
        "S6",
        after(Block, "sense", lambda block: setattr(block, "relay_fault", True)),
        quick=True,
    ),
]
