"""Speaks for the far end to the block logic, in the messages of a far instrument.

Pulses carry no state. So the far end is made to show the phase that belongs with ours, to have its
key in, its service switch on and its section contact clear, to follow our bypass switch, and to
have heard every warning. Nothing is kept here.
"""

from ...block import message, states

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ...block.logic import Block


def agree(block: "Block") -> None:
    """Say that nothing has happened, and that a withdrawn proposal was not carried out."""
    verdict = states.DECLINED if block.operation == states.WITHDRAWN else states.NO_VERDICT
    _say(block, block.phase, verdict=verdict)


def confirm(block: "Block") -> None:
    """Our proposal has been carried out."""
    _say(block, states.OWN_MOVES[block.operation][block.phase], verdict=states.DONE)


def call_officer(block: "Block") -> None:
    """Our accident restore must wait for the far officer's."""
    _say(block, block.phase, verdict=states.OFFICER_CALLED)


def propose(block: "Block", operation: int) -> bool:
    """True if the block logic carried it out."""
    agree(block)
    _say(block, block.phase, operation=operation)
    done = block.verdict == states.DONE
    agree(block)
    return done


def depart(block: "Block") -> None:
    _say(block, states.RECEIVER_RED)


def _say(block: "Block", own_phase: int, operation: int = 0, verdict: int = 0) -> None:
    """`own_phase` is ours once the message has been heard."""
    called = block.wait == states.CALLING or verdict == states.OFFICER_CALLED
    word = (
        states.PARTNERS[own_phase][0] << message.PHASE_AT
        | operation << message.OPERATION_AT
        | verdict << message.VERDICT_AT
        | (states.CALLED if called else states.NOT_WAITING) << message.WAIT_AT
        | message.KEY_IN
        | message.SERVICE_ON
        | message.SECTION_CLEAR
        | block.message() & message.BYPASS_ON
        | (message.OPERATION_NUMBER if block.answered_number != bool(operation) else 0)
        | (message.ANSWERED_NUMBER if block.operation_number == bool(verdict) else 0)
        | (message.HEARD_NUMBER if block.warning_number else 0)
    )
    block.hear(word, True)
