"""What a bad line, or a stranger on it, does to the frames of a simulated channel."""

from collections import Counter

from block64d_tools.boards.pair import Line
from tests.campaign.monitor import FAR
from tests.firmware.link.reference import from_wire, to_wire

LINES = {"cut": Line(cut_a_to_b=True, cut_b_to_a=True), "mend": Line()}
MOODS = ("lossy", "jittery", "holding", "creeping", "hostile")
_RECORDED_FRAMES = 5000


def lose(rng, chance):
    return lambda sender, data: [] if rng.random() < chance else [(data, 0)]


def damage(rng, data):
    at = rng.randrange(len(data))
    return rng.choice(
        [
            data[:at] + bytes([data[at] ^ 1 << rng.randrange(8)]) + data[at + 1 :],
            data[:at] + data[at + 1 :],
            data[: max(at, 1)],
            data[:at] + rng.randbytes(len(data) - at),
        ]
    )


def forge(rng, data):
    """Well formed, with a sound check word: all that can be done without the key."""
    signed = bytearray(from_wire(data))
    if rng.random() < 0.5:
        signed[rng.randrange(len(signed))] ^= 1 << rng.randrange(8)
    else:
        signed[16:] = rng.randbytes(len(signed) - 16)
    return to_wire(bytes(signed))


class BadLine:
    """A channel's `tamper`. It records in every mood, so replays reach across restarts."""

    def __init__(self, rng, pair):
        self.injected = Counter()
        self.mood = None
        self._rng = rng
        self._pair = pair
        self._since_ms = self._hold_ms = 0
        self._recorded = {station: [] for station in FAR}

    def set_mood(self, mood):
        self.mood = mood
        self._since_ms = self._pair.now_ms
        self._hold_ms = self._rng.uniform(200, 3000)

    def __call__(self, sender, data):
        rng = self._rng
        if from_wire(data):
            recorded = self._recorded[sender]
            recorded.append(data)
            if len(recorded) > _RECORDED_FRAMES:
                del recorded[::2]
        passed_ms = self._pair.now_ms - self._since_ms
        if self.mood == "lossy":
            return [] if rng.random() < 0.4 else [(data, 0)]
        if self.mood == "jittery":
            return [(data, rng.uniform(0, self._hold_ms)) for _ in range(rng.randint(1, 2))]
        if self.mood == "holding":
            return [(data, self._hold_ms - passed_ms % self._hold_ms)]
        if self.mood == "creeping":
            return [(data, min(passed_ms / 4, self._hold_ms))]
        if self.mood == "hostile" and all(self._recorded.values()):
            genuine = [(data, 0)] if rng.random() < 0.9 else []
            if self._pair.ends[FAR[sender]].program:
                return genuine + [(self._inject(sender), rng.uniform(0, 200)) for _ in range(16)]
        return [(data, 0)]

    def _inject(self, sender):
        rng = self._rng
        kind = rng.choice(("damaged", "replayed", "replayed", "forged", "reflected"))
        self.injected[kind] += 1
        recorded = self._recorded[FAR[sender] if kind == "reflected" else sender]
        data = rng.choice(recorded[-12:] if rng.random() < 0.6 else recorded)
        if kind == "damaged":
            return damage(rng, data)
        return forge(rng, data) if kind == "forged" else data
