"""A model of the relay 64D. It shares no code with the firmware, and was never held to a real set.

The relays' names, their order in a request and the lamps are published. The circuits and the
times are recalled: see docs/pulse-line.md. A relay moves once its coil has been fed, or starved,
for its whole time without a break.
"""

import math
import random
from collections.abc import Mapping
from typing import NamedTuple

RELAYS = (
    "ZXJ",  # hears +
    "FXJ",  # hears -
    "ZDJ",  # sends +
    "FDJ",  # sends -
    "BSJ",  # up while the section is free
    "HDJ",  # times the receipt, and notes the arrival
    "TJJ",  # a request has come
    "TCJ",  # a train has left the far station
    "XZJ",  # we have asked, and may still cancel
    "ZKJ",  # the receipt has come
    "KTJ",  # the permit
    "FUJ",  # restores
    "GDJ",  # the track is clear
)
# True while: the button is pressed, the track is clear, no exit route is set, the home route is.
INPUTS = ("block", "restore", "accident", "track", "exit", "home")

# Polarities.
PLUS = 1
DEAD = 0
MINUS = -1

_SLOW_RELEASE_MS = {"ZDJ": 1600, "FDJ": 1600, "HDJ": 600, "ZKJ": 320, "XZJ": 320}


class RelayTime(NamedTuple):
    pick_up_ms: float
    release_ms: float


class Move(NamedTuple):
    time_ms: float
    relay: str
    up: bool


USUAL_TIMES = {name: RelayTime(100, _SLOW_RELEASE_MS.get(name, 40)) for name in RELAYS}


def varied_times(rng: random.Random, share: float = 0.3) -> dict[str, RelayTime]:
    """Each time drawn by itself, within that share of the usual one."""
    return {
        name: RelayTime(*(ms * rng.uniform(1 - share, 1 + share) for ms in usual))
        for name, usual in USUAL_TIMES.items()
    }


class RelaySet:
    """Built switched off, with every relay down. Each change takes effect at `now_ms`."""

    def __init__(self, times: Mapping[str, RelayTime] = USUAL_TIMES) -> None:
        self.times = dict(times)
        self.now_ms = 0.0
        self.up = dict.fromkeys(RELAYS, False)
        self.inputs = dict.fromkeys(INPUTS, False)
        self.powered = False
        self.line = DEAD  # what the pair brings to its terminals
        self.next_move_ms = math.inf
        self._moves_at: dict[str, float] = {}

    def set_input(self, name: str, closed: bool) -> None:
        self.inputs[name] = closed
        self._plan()

    def set_line(self, polarity: int) -> None:
        if polarity != self.line:
            self.line = polarity
            self._plan()

    def set_power(self, on: bool) -> None:
        self.powered = on
        if not on:
            self.up = dict.fromkeys(RELAYS, False)
        self._plan()

    def run_until(self, time_ms: float) -> list[Move]:
        moves = []
        while self.next_move_ms <= time_ms:
            self.now_ms = self.next_move_ms
            for name in [name for name, at_ms in self._moves_at.items() if at_ms <= self.now_ms]:
                del self._moves_at[name]
                self.up[name] = not self.up[name]
                moves.append(Move(self.now_ms, name, self.up[name]))
            self._plan()
        self.now_ms = time_ms
        return moves

    @property
    def sending(self) -> int:
        return self.up["ZDJ"] - self.up["FDJ"]

    @property
    def permit(self) -> bool:
        return self.up["KTJ"]

    def shown(self) -> dict[str, bool]:
        """The six lamps and the bell."""
        zxj, fxj, _, fdj, bsj, hdj, tjj, tcj, _, zkj, ktj, _, gdj = self.up.values()
        return {
            "depart_yellow": bsj and zkj and gdj and not ktj,
            "depart_green": bsj and ktj,
            "depart_red": self.powered and not bsj and not tjj and (not tcj or hdj),
            "receive_yellow": bsj and tjj and not hdj and not fdj,
            "receive_green": not bsj and tjj and not tcj,
            "receive_red": tcj,
            "bell": zxj or fxj,
        }

    def coils(self) -> dict[str, bool]:
        """Which coils are fed. A relay that differs from its coil is about to move."""
        if not self.powered:
            return dict.fromkeys(RELAYS, False)
        zxj, fxj, zdj, fdj, bsj, hdj, tjj, tcj, xzj, zkj, ktj, fuj, gdj = self.up.values()
        bsaj, fuaj, sgaj, track_clear, fsbj, jsbj = self.inputs.values()
        listening = not zdj and not fdj
        quiet = not zxj and not fxj
        feed = bsj and not fdj and not fuj

        request = bsaj and not hdj and bsj and not zkj and not tjj
        accept = bsaj and not hdj and not bsj and tjj
        departure = not bsj and ktj
        receipt = bsj and tjj and hdj
        cancel = fuaj and gdj and zkj and xzj
        restore = fuaj and gdj and tcj and hdj and not jsbj
        arrival = tcj and (hdj or (not gdj and not tjj and jsbj))
        return {
            "ZXJ": listening and self.line == PLUS,
            "FXJ": listening and self.line == MINUS,
            "ZDJ": not fdj and quiet and (request or accept or departure),
            "FDJ": not zdj and (sgaj or (quiet and (receipt or cancel or restore))),
            "BSJ": fuj or (bsj and not (tjj and bsaj) and (not ktj or gdj or xzj)),
            "HDJ": (zxj and bsj and not zkj and not tjj) or arrival,
            "TJJ": not fuj and ((bsj and hdj and not zxj) or (tjj and not gdj)),
            "TCJ": not bsj and ((zxj and tjj) or tcj),
            "XZJ": feed and (zdj or (xzj and not ktj) or (ktj and fsbj)),
            "ZKJ": feed and ((fxj and xzj) or zkj),
            "KTJ": zkj and ((zxj and gdj) or ktj),
            "FUJ": (fxj and not xzj and (not tcj or fuaj)) or (fdj and (gdj or sgaj or fuj)),
            "GDJ": track_clear and (zkj or tcj),
        }

    def _plan(self) -> None:
        for name, fed in self.coils().items():
            if fed == self.up[name]:
                self._moves_at.pop(name, None)
            elif name not in self._moves_at:
                pick_up_ms, release_ms = self.times[name]
                self._moves_at[name] = self.now_ms + (pick_up_ms if fed else release_ms)
        self.next_move_ms = min(self._moves_at.values(), default=math.inf)
