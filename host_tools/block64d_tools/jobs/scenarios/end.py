"""All that stands round one instrument: for each processor, its inputs and its permit relay."""

from block64d.vital.settings import Settings
from block64d_tools.boards.pair import Pair
from block64d_tools.formats.ends import BoardName, Station
from block64d_tools.formats.station.lanes import boards_of
from block64d_tools.jobs.scenarios.indications import Indications, permit_pin_reading
from block64d_tools.jobs.scenarios.permit_relay import PermitRelay

# This restates the wiring. Taken from the firmware, it would follow its mistakes.
_BACK_CONTACTS_OF_PROCESSOR_2 = ("track", "exit", "home", "section")


class Lane:
    """One processor's share."""

    def __init__(self, pair: Pair, board: BoardName, settings: Settings) -> None:
        self.board = board
        self.settings = settings
        self.relay = PermitRelay()
        self.powered = False
        self.frozen: set[str] = set()  # inputs that no longer follow their contacts
        self._pair = pair
        self._closed: dict[str, bool] = {}
        self._read: dict[str, bool] = {}

    def reads_closed(self, name: str) -> bool:
        """What its input says of the front contact."""
        return self._read.get(name, False)

    def set_contact(self, name: str, closed: bool) -> None:
        """`closed` is what the front contact does."""
        self._closed[name] = closed
        if name not in self.frozen:
            self._drive(name, closed)

    def freeze(self, name: str, closed: bool | None = None) -> None:
        """At its present reading, unless another is given."""
        self.frozen.add(name)
        if closed is not None:
            self._drive(name, closed)

    def mend(self, name: str) -> None:
        self.frozen.discard(name)
        self._drive(name, self._closed.get(name, False))

    def set_power(self, on: bool) -> None:
        self.powered = on
        self._pair.set_power(self.board, on)

    def _drive(self, name: str, closed: bool) -> None:
        self._read[name] = closed
        if name in self.settings.pins:  # not all are fitted
            back = self.settings.lane == 2 and name in _BACK_CONTACTS_OF_PROCESSOR_2
            self._pair.set_contact(self.board, self.settings.pins[name], closed != back)


class End:
    def __init__(self, pair: Pair, station: Station, values: dict[str, object]) -> None:
        boards = boards_of(station, values)
        self.lanes = [Lane(pair, board, Settings(given)) for board, given in boards.items()]
        self.settings = self.lanes[0].settings
        self.indications = Indications({lane.board: lane.settings.pins for lane in self.lanes})
        self.positions = {"power": "off"}  # in a scenario's words: "track" is "clear"
        self.buttons_closed: set[str] = set()
        self.counted_before = 0  # the counter's steps before a scenario's `count` began

    @property
    def ktj_is_up(self) -> bool:
        """The permit relays' contacts are in series."""
        return all(lane.relay.picked_up for lane in self.lanes)

    def read(self, now_ms: float) -> dict[str, str]:
        return self.indications.read(now_ms, self._permit(now_ms))

    def _permit(self, now_ms: float) -> str:
        """With two processors it is KTJ, but as quick as the pins, to read as it does with one."""
        pins = [permit_pin_reading(pin, now_ms) for pin in self.indications.permit_pins]
        if len(pins) == 1:
            return pins[0]
        feeds = [
            lane.relay.picked_up if lane.relay.stuck else pin == "yes"
            for lane, pin in zip(self.lanes, pins, strict=True)
        ]
        return "yes" if all(feeds) else "stuck-high" if "stuck-high" in pins else "no"
