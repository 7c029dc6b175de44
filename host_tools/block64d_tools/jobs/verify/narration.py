"""Tells a violation in an officer's terms, by playing it on the logic with plain values."""

from collections.abc import Iterable, Iterator

from block64d.vital import events, pins
from block64d_tools.formats.journal import wording
from block64d_tools.jobs.verify import phrases, recovery
from block64d_tools.jobs.verify.paths import Crash
from block64d_tools.jobs.verify.promises import Breach
from block64d_tools.jobs.verify.trace import Trace
from block64d_tools.jobs.verify.world import (
    HEARING,
    SENSED_STEPS,
    STATIONS,
    Action,
    World,
)
from block64d_tools.language import tr

_INDENT = " " * 8


class Story:
    def __init__(self, world: World, trace: Trace, script: recovery.Script | None) -> None:
        """`world` is just switched on. `script` follows the trace, and misses its goal."""
        self.breaches: list[object] = []
        self._world = world
        self._events: list[tuple[int, int, int]] = []
        self._steps = 0
        for end in world.ends.values():
            end.observer.journal.listener = self._events.append

        if trace.start == world.values():
            self.lines = [tr("Both instruments have just started.")]
        else:
            self.lines = [
                tr("Both instruments are idle, with the link up and the contacts normal.")
            ]
        world.restore(trace.start)
        self.lines += self._tell(trace.actions)
        if script:
            self.lines.append(
                tr("From here on the link is sound. Steps that change nothing are left out.")
            )
            self.lines += self._tell(recovery.actions_of(script, world), skip_idle=True)
            if not script.goal(world):
                self.breaches.append(script.breach)
        self.breaches = list(dict.fromkeys(self.breaches))
        self.lines += map(_verdict, self.breaches)

    def _tell(self, actions: Iterable[Action], skip_idle: bool = False) -> Iterator[str]:
        world = self._world
        for action in actions:
            title = self._title(action)
            before, panels = world.values(), self._panels()
            self._events.clear()
            self.breaches += world.play(action)
            if skip_idle and not self._events and world.values() == before:
                continue
            self._steps += 1
            yield f"{self._steps:>4}. {title}"
            for event in self._events:
                yield _INDENT + wording.describe(*event)
            if self._panels() != panels:
                yield _INDENT + self._panels()

    def _title(self, action: Action) -> str:
        (own, name), value = action
        (far,) = set(STATIONS) - {own}
        late = name in HEARING and not value
        moved = (self._world.ends[own].sensed() ^ value) & self._world.steps[name]
        contacts = _contacts(moved, value) if name in SENSED_STEPS else ""
        if name == "contacts_move":
            contacts = contacts or tr("no contact moves")
            if value & pins.TRACK_CLEARING:
                contacts += tr(", as the track shows clear for a moment")
        elif contacts:
            contacts = tr(" ({contacts})", contacts=contacts)
        return phrases.STEPS[name].say(
            own=own,
            far=far,
            contacts=contacts,
            late=tr(", after its operation's time-out") if late else "",
        )

    def _panels(self) -> str:
        panels = []
        for station, end in self._world.ends.items():
            locked = events.SECTION_LOCKED if end.block.locked else events.NO_REASON
            lamps = wording.describe(events.LAMPS_CHANGED, end.block.phase, locked)
            permit = tr(", PERMIT ON") if end.block.permit() else ""
            panels.append(f"[{station}] {lamps}{permit}")
        return "   ".join(panels)


def _contacts(moved: int, closed: int) -> str:
    return tr(", ").join(
        wording.describe(kind, index, events.NO_REASON).lower()
        for index in range(len(pins.INPUTS))
        if moved >> index & 1
        for kind in [events.CONTACT_CLOSED if closed >> index & 1 else events.CONTACT_OPENED]
    )


def _verdict(breach: object) -> str:
    if isinstance(breach, Crash):
        return tr("The logic fails with {name}.", name=breach.name)
    assert isinstance(breach, Breach)
    return tr("{promise} is broken: {how}.", promise=breach.promise, how=phrases.BREACHES[breach])
