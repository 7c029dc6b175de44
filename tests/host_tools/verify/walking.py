"""Seeded random runs of a World on plain values."""

from block64d.vital import pins
from block64d_tools.jobs.verify import recovery
from block64d_tools.jobs.verify.paths import ImpossibleError
from block64d_tools.jobs.verify.world import HEARING, SENSED_STEPS, STATIONS, Action, Step

NORMAL = recovery.NORMAL_CONTACTS
LEAVING = NORMAL & ~pins.EXIT_RELEASED
ENTERING = NORMAL | pins.HOME_SET
WEIGHTS = {"hold": 8, "hear_held": 8, "drop": 3, "press_accident": 3}
WEIGHTS |= dict.fromkeys(("train_goes_on", "train_returns", "bob_begins", "bob_ends"), 3)


def walk(world, chance, trains, bounded=False):
    """Officers work trains while random steps cut in. Yields (before, action, breaches).

    `bounded` keeps to one held message at a time.
    """
    for _ in range(trains):
        trouble = chance.choice((0.05, 0.3, 0.6))
        for action in _one_train(world, *chance.sample(STATIONS, 2)):
            actions = [action]
            while chance.random() < trouble:
                actions.insert(0, _any_action(chance, world.steps))
            for taken in actions:
                holding = any(end.inbox[0].session for end in world.ends.values())
                if bounded and holding and taken.step.name == "hold":
                    continue
                before = world.values()
                try:
                    breaches = world.play(taken)
                except ImpossibleError:
                    continue
                yield before, taken, breaches


def _one_train(world, sender, receiver):
    def talk():
        for station in (sender, receiver) * 2:
            if world.ends[station].inbox[0].session:
                yield Action(Step(station, "hear_held"), True)
                yield Action(Step(station, "drop"))
            yield Action(Step(station, "hear_at_once"), True)

    if any(end.block.lamps() for end in world.ends.values()):
        yield from talk()
        yield from (line.action for line in recovery.restore_from(sender).lines)
    for station, name, value in (
        (sender, "press_block", 0),
        (receiver, "notice_times_out", 0),
        (receiver, "press_block", 0),
        (sender, "vehicle_comes", LEAVING),
        (sender, "train_goes_on", 0),
        (sender, "track_clears", NORMAL),
        (receiver, "train_arrives", ENTERING),
        (receiver, "vehicle_draws_in", 0),
        (receiver, "track_clears", NORMAL),
        (receiver, "press_restore", 0),
    ):
        yield Action(Step(station, name), value)
        yield from talk()


def _any_action(chance, steps):
    (name,) = chance.choices(list(steps), [WEIGHTS.get(name, 1) for name in steps])
    value = 0
    if name in SENSED_STEPS:
        value = chance.choice((NORMAL, LEAVING, ENTERING, chance.getrandbits(16) & steps[name]))
    elif name in HEARING:
        value = chance.random() < 0.9
    return Action(Step(chance.choice(STATIONS), name), value)
