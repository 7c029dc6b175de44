"""Seeded random working against a relay set whose times are varied."""

from block64d_tools.formats.ends import OTHER, STATIONS
from tests.pulses.section import DARK, Section

_LONGEST_WAIT_MS = 15_000


class StuckError(Exception):
    """Ordinary working did not get through."""


def _press_ms(rng):
    return rng.choice((200, 5000, rng.uniform(200, 800), rng.uniform(200, 5000)))


def work_in_turn(seed, rounds, **settings):
    """The officers wait for their lamps and bells. Each press must act at the first try."""
    section = Section(seed=seed, varied=True, **settings)
    rng = section.rng

    def step(action, sender_shows, receiver_shows):
        def is_done():
            busy = any(section.is_ringing(s) or section.is_pressing(s) for s in STATIONS)
            shown = section.lamps(sender), section.lamps(OTHER[sender])
            return not busy and shown == (sender_shows, receiver_shows)

        action()
        if not section.run_until(is_done, _LONGEST_WAIT_MS):
            raise StuckError(f"seed {seed}: no {sender_shows} at {sender}, {section.pair.now_ms}")
        section.run(rng.uniform(0, 2000))

    def press(station, button):
        return lambda: section.press(station, button, _press_ms(rng))

    for _ in range(rounds):
        sender = rng.choice(STATIONS)
        receiver = OTHER[sender]
        cancel_at = rng.choice(("yellow", "green", None, None, None, None))
        step(press(sender, "block"), ("yellow", "dark"), ("dark", "yellow"))
        if cancel_at != "yellow":
            step(press(receiver, "block"), ("green", "dark"), ("dark", "green"))
        if cancel_at:
            step(press(sender, "restore"), DARK, DARK)
            continue
        step(lambda s=sender: section.enter(s), ("red", "dark"), ("dark", "red"))
        section.clear_the_station(sender)
        step(section.arrive, ("red", "dark"), ("red", "red"))
        step(press(receiver, "restore"), DARK, DARK)
    return section


def race(seed, moves, relays="B", **settings):
    """Both officers press without waiting. Only the rule of the empty section is kept."""
    section = Section(relays, seed, varied=True, **settings)
    rng = section.rng
    unchanged, shown = 0, None
    for _ in range(moves):
        _move(section, rng.choice(STATIONS))
        section.run(rng.choice((rng.uniform(0, 400), rng.uniform(0, 2500), rng.uniform(2e3, 5e3))))
        before, shown = shown, [section.lamps(station) for station in STATIONS]
        unchanged = unchanged + 1 if shown == before else 0
        if unchanged >= 6 and not section.train_from:
            unchanged = 0
            section.run_until(lambda: not any(map(section.is_pressing, STATIONS)), 5000)
            section.accident_restore(rng.choice(STATIONS))
    return section


def _move(section, station):
    rng = section.rng
    if section.train_from and rng.random() < 0.2:
        section.clear_the_station(section.train_from)
        section.arrive()
    elif section.train_from and rng.random() < 0.3:
        section.clear_the_station(section.train_from)
    elif section.has_permit(station) and rng.random() < 0.7:
        section.enter(station)
    elif not section.is_pressing(station):
        likely = "restore" if section.lamps(station) == ("red", "red") else "block"
        button = rng.choices((likely, "restore", "accident"), (30, 5, 1))[0]
        if button != "accident" or not section.train_from:
            section.press(station, button, _press_ms(rng))
