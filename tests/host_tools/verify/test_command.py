import re
from pathlib import Path
from random import Random

import pytest

from block64d.vital.block.logic import Block
from block64d.vital.section.automatic import AutomaticBlock
from block64d.vital.section.checked import CheckedBlock
from block64d_tools import language
from block64d_tools.cli import main
from block64d_tools.commands import verify as command
from block64d_tools.jobs.verify import logic, phrases, variables
from block64d_tools.jobs.verify.check import Check
from block64d_tools.jobs.verify.promises import Breach
from block64d_tools.jobs.verify.section import CheckedEnd, TruthfulEnd
from block64d_tools.jobs.verify.world import End, World
from tests.host_tools.verify.faults import FAULTS, SECTION_FAULTS, Fault, plant
from tests.host_tools.verify.walking import walk

PAGE = (Path(__file__).parents[3] / "docs" / "verify.md").read_text(encoding="utf-8")
# CI has time for one of the section's.
ONLY_LOCALLY = SECTION_FAULTS.keys() - {"the buttons ignore the section"}


@pytest.fixture
def verify(monkeypatch, capsys, tmp_path):
    def run(fault, *options, lang="en"):
        monkeypatch.setattr(logic, "FIRMWARE", plant(fault, tmp_path))
        rules = "vietnam" if fault.vietnam else "border"
        options += ("--section", fault.section)
        return main(["verify", "--rules", rules, "--lang", lang, *options]), capsys.readouterr().out

    yield run
    language.choose(None)


@pytest.fixture
def checks(monkeypatch):
    """Those that the command makes."""
    made = []
    monkeypatch.setattr(command, "Check", lambda *given: made.append(Check(*given)) or made[-1])
    return made


@pytest.mark.slow
@pytest.mark.exhaustive  # CI runs `make verify` itself
@pytest.mark.parametrize(
    ("rules", "section", "block"),
    [
        ("border", "none", Block),
        ("vietnam", "none", Block),
        ("border", "checked", CheckedBlock),
        ("vietnam", "checked", CheckedBlock),
        ("border", "automatic", AutomaticBlock),
    ],
)
def test_the_shipped_logic_keeps_every_promise(rules, section, block, checks, capsys):
    assert main(["verify", "--rules", rules, "--section", section, "--lang", "en"]) == 0
    language.choose(None)
    output = capsys.readouterr().out
    assert (
        re.findall(r"(S\d) holds", output)
        == list(phrases.PROMISES)[: 6 if section == "none" else 7]
    )
    assert all(str(bound) in output for bound in (phrases.LINE_BOUNDS[1], *phrases.BOUNDS))
    counts = re.search(r"([\d,]+) states \(([\d,]+) .*\), ([\d,]+) transitions", output).groups()
    assert f"| `{rules}` | `{section}` | {' | '.join(counts)} |" in PAGE

    # The search has left out no state that the plain firmware reaches.
    known = checks[0].reach.known(1)
    world = World(block, rules == "vietnam", kind=End if section == "none" else CheckedEnd)
    for before, action, _ in walk(world, Random(3), trains=50, bounded=True):
        assert checks[0].machine.variables.contains(known, before), action


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.exhaustive] * (name in ONLY_LOCALLY))
        for name in FAULTS
    ],
)
def test_a_planted_fault_is_caught(name, verify):
    fault = FAULTS[name]
    status, output = verify(fault)
    assert status == 1
    assert fault.breach in output
    assert "holds:" not in output
    assert len(re.findall(r"^ +\d+\. ", output, flags=re.M)) == fault.steps
    assert not re.search(r"^(.+)\n\1$", output, flags=re.M), "an event is told twice"


@pytest.mark.slow
@pytest.mark.exhaustive
def test_a_logic_that_never_gives_a_permit_does_not_pass(verify, checks):
    useless = Fault("states.py", "{IDLE: SENDER_YELLOW}", "{IDLE: SENDER_GREEN}")
    status, output = verify(useless, "--deep")
    assert status == 1
    assert "never gives a permit" in output
    assert "holds:" not in output

    # This logic has few states, so it also serves to try the deep search.
    assert str(phrases.LINE_BOUNDS[2]) in output
    (check,) = checks
    world = check.make_world()
    both_held = 0
    for before, action, _ in walk(world, Random(4), trains=30):
        assert check.machine.variables.contains(check.reach.known(2), before), action
        both_held += all(end.inbox[0].session for end in world.ends.values())
    assert both_held


def test_a_trace_is_told_as_the_manual_shows_it(verify):
    status, output = verify(FAULTS["the number of an operation is ignored"])
    assert status == 1
    assert f"```\n{output.split('Bounds')[0].strip()}\n```" in PAGE


def test_a_trace_is_told_in_chinese(verify):
    status, output = verify(FAULTS["a late operation is carried out"], lang="zh")
    assert status == 1
    assert "1. A 站按下闭塞按钮" in output
    assert "2. B 站收到 A 站的报文（其中的操作已超时）" in output
    assert "违反 S4：操作超时后仍然有效。" in output
    assert set(re.findall(r"[A-Za-z]{2,}", output)) == {"rules", "border"}


def test_running_out_of_room_is_an_error_and_no_verdict(monkeypatch, capsys):
    monkeypatch.setattr(variables, "_NODES", 1 << 10)
    assert main(["verify", "--lang", "en"]) == 2
    language.choose(None)
    output = capsys.readouterr()
    assert "ran out of room" in output.err
    assert "holds" not in output.out


def test_automatic_block_is_not_checked_under_rules_that_refuse_it(capsys):
    assert main(["verify", "--section", "automatic", "--rules", "vietnam", "--lang", "en"]) == 2
    language.choose(None)
    assert "needs --rules border" in capsys.readouterr().err


def test_every_step_and_breach_has_its_words():
    assert set(phrases.STEPS) == set(World(AutomaticBlock, False, kind=TruthfulEnd).steps)
    assert set(phrases.BREACHES) == set(Breach)


@pytest.mark.parametrize("name", FAULTS)
def test_the_manual_lists_each_planted_fault(name, tmp_path):
    plant(FAULTS[name], tmp_path)
    assert re.search(rf"\| {name} \|.*\| {FAULTS[name].steps} \|", PAGE, flags=re.I)
