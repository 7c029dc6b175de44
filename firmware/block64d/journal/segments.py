"""The journal's records on the flash: a few large files, each named after its first record.

Files only grow or go, and littlefs does either whole or not at all, so a power cut harms nothing
that was stored before it.
"""

from . import record
from .record import RECORD_BYTES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

    from ..board.interface import Files

FOLDER = "journal"
KEPT_RECORDS = 20_000
# Fills ten blocks of 4096 bytes, less the pointers that littlefs keeps in them.
SEGMENT_RECORDS = 2040
RECORDS_A_READ = 48


class Segment:
    def __init__(self, first: int, size: int) -> None:
        self.first = first
        self.count = size // RECORD_BYTES
        self.ragged = size % RECORD_BYTES != 0  # never by our doing; nothing is added to it
        self.name = f"{FOLDER}/{first:010d}.v{record.FORMAT}"


class Segments:
    def __init__(self, files: "Files") -> None:
        self.newer_format = False
        self._files = files
        self._segments: list[Segment] = []
        self.survey()

    def survey(self) -> None:
        try:
            sizes = self._files.list_files(FOLDER)
        except OSError:
            return
        self._segments = []
        for name in sorted(sizes):
            first, _, version = name.partition(".v")
            if len(first) != 10 or not first.isdigit() or not version.isdigit():
                continue
            if int(version) == record.FORMAT:
                self._segments.append(Segment(int(first), sizes[name]))
            else:
                self.newer_format = True

    def count(self) -> int:
        return sum(segment.count for segment in self._segments)

    def room(self) -> int:
        """How many records the next `append` can take."""
        newest = self._open_segment()
        return SEGMENT_RECORDS - (newest.count if newest else 0)

    def append(self, records: bytes) -> "Iterator[None]":
        """In steps, each of which may erase. Raises OSError."""
        segment = self._open_segment() or Segment(record.number_of(records), 0)
        yield from self._files.append_file(segment.name, records)
        segment.count += len(records) // RECORD_BYTES
        if segment not in self._segments:
            self._segments.append(segment)

    def spare(self) -> int:
        """How many records would be left without the oldest file."""
        return self.count() - self._segments[0].count if self._segments else 0

    def drop_oldest(self) -> None:
        self._files.remove_file(self._segments[0].name)
        del self._segments[0]

    def read(self, number: int) -> "Iterator[bytes]":
        """Records from about `number` on, with one read of the flash for each step."""
        segment = self._after(-1)
        for candidate in self._segments:
            if candidate.first <= number:
                segment = candidate
        index = (yield from self._find(segment, number)) if segment else 0
        while segment:
            # The list may change between steps, and the newest file may grow.
            data = self._read(segment, index, RECORDS_A_READ)
            if data:
                index += len(data) // RECORD_BYTES
                yield data
            else:
                segment = self._after(segment.first)
                index = 0

    def newest_first(self) -> "Iterator[tuple[int, int, int, int, int, int, int]]":
        """Every undamaged record. Only for the start: going far back takes seconds."""
        for segment in reversed(self._segments):
            for index in reversed(range(0, segment.count, RECORDS_A_READ)):
                for data in reversed(record.split(self._read(segment, index, RECORDS_A_READ))):
                    fields = record.decode(data)
                    if fields:
                        yield fields

    def _find(self, segment: Segment, number: int) -> "Generator[bytes, None, int]":
        """An index at or before the record's. Numbers only rise, but some are skipped."""
        low, high = 0, min(segment.count, number - segment.first)
        while high - low > RECORDS_A_READ // 2:
            middle = (low + high) // 2
            fields = record.decode(self._read(segment, middle, 1))
            if fields and fields[0] <= number:
                low = middle
            else:
                high = middle
            yield b""
        return low

    def _read(self, segment: Segment, index: int, count: int) -> bytes:
        """What cannot be read is left out, and the host shows the gap in the numbers."""
        count = min(count, segment.count - index)
        if count <= 0:
            return b""
        try:
            data = self._files.read_part(segment.name, index * RECORD_BYTES, count * RECORD_BYTES)
        except OSError:
            return b""
        return data if len(data) == count * RECORD_BYTES else b""

    def _after(self, first: int) -> "Segment | None":
        for segment in self._segments:
            if segment.first > first:
                return segment
        return None

    def _open_segment(self) -> "Segment | None":
        newest = self._segments[-1] if self._segments else None
        return newest if newest and newest.count < SEGMENT_RECORDS and not newest.ragged else None
