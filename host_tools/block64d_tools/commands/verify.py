"""`block64d verify`: checks the safety promises in every state of the installed block logic."""

import argparse
import time

from oxidd.util import DDMemoryError

from block64d.vital.settings import SECTIONS
from block64d_tools.errors import UserError
from block64d_tools.jobs.verify import logic, phrases
from block64d_tools.jobs.verify.check import Check, SectionCheck, Violation
from block64d_tools.jobs.verify.narration import Story
from block64d_tools.jobs.verify.reach import Size
from block64d_tools.jobs.verify.trace import TooLargeError
from block64d_tools.language import tr

_RULES = ("border", "vietnam")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--rules",
        choices=_RULES,
        type=str.lower,
        help=tr("check only these rules (default: both, or border with a check of the section)"),
    )
    parser.add_argument(
        "--section",
        choices=SECTIONS,
        default="none",
        type=str.lower,
        help=tr("the setting of section to check, which adds S8 (default: none)"),
    )
    parser.add_argument(
        "--deep",
        action="store_true",
        help=tr("let the line hold a message back in both directions at once (takes minutes)"),
    )


def run(arguments: argparse.Namespace) -> int:
    most_held = 2 if arguments.deep else 1
    section = arguments.section
    if (section, arguments.rules) == ("automatic", "vietnam"):
        raise UserError(tr("--section automatic needs --rules border"))
    usual = _RULES if section == "none" else ("border",)
    chosen = [arguments.rules] if arguments.rules else usual
    shown = [_check(rules, section, most_held) for rules in chosen]
    further = () if section == "none" else phrases.SECTION_BOUNDS
    print(tr("Bounds and assumptions:"))
    for bound in (phrases.LINE_BOUNDS[most_held], *phrases.BOUNDS, *further):
        print(f"  - {bound.say()}")
    return 0 if all(shown) else 1


def _check(rules: str, section: str, most_held: int) -> bool:
    further = "" if section == "none" else f', section = "{section}"'
    print(f'rules = "{rules}"{further}', flush=True)
    began = time.process_time()
    try:
        result = _search(rules == "vietnam", section, most_held)
    except (DDMemoryError, TooLargeError) as error:
        raise UserError(
            tr("the search ran out of room, so no promise is shown: see docs/verify.md")
        ) from error
    if isinstance(result, Story):
        stopped = tr(
            "VIOLATION. The search stopped here, so no promise is shown. The shortest trace:"
        )
        lines = [stopped, *result.lines]
    else:
        lines = _findings(result, section, time.process_time() - began)
    print("".join(f"  {line}\n" for line in lines), flush=True)
    return isinstance(result, Size) and result.permitting > 0


def _search(vietnam: bool, section: str, most_held: int) -> Size | Story:
    """S8 first, because it is much the quicker."""
    if section != "none":
        of_s8 = SectionCheck(logic.FIRMWARE, vietnam, section)
        if violation := of_s8.run():
            return Story(of_s8.make_world(), *violation)
    check = Check(logic.FIRMWARE, vietnam, section)
    result = check.run(most_held)
    return Story(check.make_world(), *result) if isinstance(result, Violation) else result


def _findings(size: Size, section: str, seconds: float) -> list[str]:
    figures = tr(
        "{states:,} states ({permitting:,} can give a permit), {transitions:,} transitions, "
        "{seconds:.0f} s of processor time",
        states=size.states,
        permitting=size.permitting,
        transitions=size.transitions,
        seconds=seconds,
    )
    if not size.permitting:
        useless = tr("FAILED. The logic never gives a permit, so the promises would say nothing.")
        return [useless, figures]
    promises = [
        tr("{name} holds: {promise}", name=name, promise=promise)
        for name, promise in phrases.PROMISES.items()
        if name != "S8" or section != "none"
    ]
    return [*promises, figures]
