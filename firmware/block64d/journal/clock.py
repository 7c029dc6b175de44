"""The time of day, for the journal alone: from a DS3231, a host or the twin, or not at all.

Times are Unix seconds, and the chip holds UTC. Registers are from the DS3231 data sheet.
"""

from ..vital import const, events

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..board.interface import Bus
    from .journal import Journal

# The chip counts two-digit years: 2020-01-01 to 2100-01-01.
EARLIEST = 1_577_836_800
LATEST = 4_102_444_800
MARK_EVERY_MS = 6 * 3_600_000

_ADDRESS = const(0x68)
_TIME = const(0x00)
_STATUS = const(0x0F)
_OSCILLATOR_STOPPED = const(0x80)
_DAY_S = const(86_400)
_YEAR_2000_S = const(946_684_800)
_MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


class Clock:
    def __init__(self, bus: "Bus | None", journal: "Journal") -> None:
        self.source = 0  # none
        self.chip_failed = False
        self.takings = 0  # from the chip or a host: a twin follows each
        self._bus = bus
        self._journal = journal
        self._start_ms = 0  # the time at which the uptime was zero

    def time_ms(self) -> int:
        return self._start_ms + self._journal.uptime() if self.source else 0

    def mark(self) -> None:
        """Put the time on record, so that no stored record is far from a mark."""
        seconds = self._read_chip(self._bus) if self._bus else 0
        if self._bus and not seconds and not self.chip_failed:
            self._journal.add(events.CLOCK_FAILED)
        self.chip_failed = self._bus is not None and not seconds
        if seconds:
            self._take(seconds, events.FROM_CHIP)
        elif self.source:
            self._journal.add(events.CLOCK_READ, events.CARRIED_FORWARD, 0, self.time_ms() // 1000)

    def set(self, seconds: int) -> None:
        self._take(seconds, events.FROM_HOST)
        self._write_chip(seconds)

    def take_from_twin(self, seconds: int, source: int) -> None:
        """`source` is where the twin has it from."""
        self._take(seconds, source, events.BY_WAY_OF_TWIN)
        if source == events.FROM_HOST:
            self._write_chip(seconds)

    def _write_chip(self, seconds: int) -> None:
        if self._bus:
            try:
                self._bus.writeto_mem(_ADDRESS, _TIME, to_registers(seconds))
                self._bus.writeto_mem(_ADDRESS, _STATUS, b"\0")
            except OSError:
                self.chip_failed = True
            else:
                self.chip_failed = not self._read_chip(self._bus)

    def _take(self, seconds: int, source: int, way: int = 0) -> None:
        self.source = source
        self.takings += not way
        self._start_ms = seconds * 1000 - self._journal.uptime()
        self._journal.add(events.CLOCK_READ, source, way, seconds)

    def _read_chip(self, bus: "Bus") -> int:
        try:
            registers = bus.readfrom_mem(_ADDRESS, _TIME, _STATUS + 1)
        except OSError:
            return 0
        return 0 if registers[_STATUS] & _OSCILLATOR_STOPPED else from_registers(registers)


def from_registers(registers: bytes) -> int:
    """Zero for what is not a time that we could have set, as in the chip's 12-hour mode."""
    if any(byte & 0xF > 9 for byte in registers[:7]):
        return 0
    second, minute, hour, _, day, month, year = [
        (byte >> 4) * 10 + (byte & 0xF) for byte in registers[:7]
    ]
    if second > 59 or minute > 59 or hour > 23 or not 1 <= month <= 12:
        return 0
    lengths = _month_lengths(year)
    days = year * 365 + (year + 3) // 4 + sum(lengths[: month - 1]) + day - 1
    seconds = _YEAR_2000_S + days * _DAY_S + hour * 3600 + minute * 60 + second
    return seconds if 1 <= day <= lengths[month - 1] and EARLIEST <= seconds < LATEST else 0


def to_registers(seconds: int) -> bytes:
    days, of_day = divmod(seconds - _YEAR_2000_S, _DAY_S)
    weekday = (days + 5) % 7 + 1  # 2000 began on a Saturday
    year = 4 * days // (4 * 365 + 1)
    days -= year * 365 + (year + 3) // 4
    month = 1
    for length in _month_lengths(year):
        if days < length:
            break
        days -= length
        month += 1
    fields = (of_day % 60, of_day // 60 % 60, of_day // 3600, weekday, days + 1, month, year)
    return bytes(field // 10 << 4 | field % 10 for field in fields)


def _month_lengths(year: int) -> list[int]:
    lengths = list(_MONTH_DAYS)
    if year % 4 == 0:
        lengths[1] = 29
    return lengths
