"""Running the logic on sets of states gives just what running it on plain values gives."""

import operator
from itertools import product
from random import Random

import pytest
from oxidd.bcdd import BCDDManager

from block64d.vital.block import states
from block64d.vital.block.logic import Block
from block64d.vital.section.automatic import AutomaticBlock
from block64d_tools.jobs.verify import recovery
from block64d_tools.jobs.verify.check import Check, SectionCheck
from block64d_tools.jobs.verify.logic import FIRMWARE
from block64d_tools.jobs.verify.paths import Paths, UncheckableError
from block64d_tools.jobs.verify.section import TruthfulEnd
from block64d_tools.jobs.verify.word import from_bits, to_bits
from block64d_tools.jobs.verify.world import STEPS, World
from tests.host_tools.verify.faults import Fault, plant
from tests.host_tools.verify.walking import walk


@pytest.mark.parametrize("name", ["and_", "or_", "xor", "eq", "ne", "lt", "le", "gt", "ge"])
def test_words_compute_as_integers_do(name):
    manager = BCDDManager(1 << 12, 1 << 10, 1)
    bits = [manager.var(number) for number in manager.add_vars(7)]
    paths = Paths(manager, [])
    compute = getattr(operator, name)
    result = to_bits(
        paths, compute(~from_bits(paths, bits[:3]) << 1, from_bits(paths, bits[3:]) >> 1)
    )
    for left, right in product(range(-4, 4), range(-8, 8)):
        values = [(n, bool((left & 7 | right << 3) >> n & 1)) for n in range(7)]
        found = [bit.eval(values) for bit in result]
        number = sum(bit << n for n, bit in enumerate(found)) - (found[-1] << len(found))
        assert number == compute(~left << 1, right >> 1)


@pytest.mark.slow
@pytest.mark.exhaustive
def test_the_search_for_s8_follows_the_plain_firmware_and_leaves_nothing_out():
    check = SectionCheck(FIRMWARE, False, "automatic")
    exactly, contains = check.machine.variables.exactly, check.machine.variables.contains
    world = World(AutomaticBlock, False, kind=TruthfulEnd)
    taken = set()
    for before, action, breaches in walk(world, Random(1), trains=40):
        assert not breaches
        assert contains(check.states, before), action
        assert contains(check.machine.move_of(action).after(exactly(before)), world.values())
        taken.add(action.step.name)
    assert taken >= {"gives", "wagon_strays", "has_no_contact", "train_goes_on", "hear_held"}


def test_every_step_leads_where_the_plain_firmware_goes():
    machine = Check(FIRMWARE, vietnam=True).machine
    exactly = machine.variables.exactly
    world = World(Block, vietnam=True)
    moves = {}
    for before, action, _ in walk(world, Random(1), trains=25):
        if action not in moves:
            moves[action] = machine.move_of(action)
        assert moves[action].after(exactly(before)) == exactly(world.values()), action
    assert {action.step.name for action in moves} >= set(STEPS) - {"meet_missed_session"}


@pytest.mark.parametrize("vietnam", [False, True], ids=["border", "vietnam"])
def test_random_runs_beyond_the_bound_break_no_promise(vietnam):
    world = World(Block, vietnam, slots=4)
    seen = set()
    for _, action, breaches in walk(world, Random(2), trains=100):
        assert not breaches, action
        end = world.ends[action.step.station]
        held = sum(bool(slot.session) for slot in end.inbox)
        seen |= {
            ("phase", end.block.phase),
            ("held", held),
            (end.block.priority, end.block.permit()),
        }
    assert seen >= {("phase", phase) for phase in states.LAMPS}
    assert seen >= {("held", 4), (True, True), (False, True)}
    while any(end.inbox[0].session for end in world.ends.values()):
        for end in world.ends.values():
            if end.inbox[0].session:
                end.drop()
    script = recovery.restore_from("B")
    assert not any(world.play(action) for action in recovery.actions_of(script, world))
    assert script.goal(world)


@pytest.mark.parametrize(
    ("sound", "faulty", "named"),
    [
        ("if self.locked and self.phase ==", "if self.locked is True and self.phase ==", "`is`"),
        ("states.LAMPS[self.phase]", "states.LAMPS[self.phase + 0]", r"operand type\(s\) for \+"),
        ("self.locked = True  # rule 9", "self.locked, self.seen = True, set()", "Block.seen"),
        ("self._report(events.PROPOSED, operation, cause)", "self.pressed = True", "pressed"),
    ],
)
def test_code_that_cannot_be_followed_is_refused(sound, faulty, named, tmp_path):
    with pytest.raises(UncheckableError, match=named):
        Check(plant(Fault("logic.py", sound, faulty), tmp_path), vietnam=False)
