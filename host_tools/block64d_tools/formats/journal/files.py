"""A journal as a CSV or JSON Lines file. Both have the same fields: see docs/journal.md."""

import csv
import io
import json
import re
from collections.abc import Iterator, Mapping
from datetime import datetime, tzinfo
from pathlib import Path

from block64d_tools.formats import textfile
from block64d_tools.formats.journal import dating
from block64d_tools.formats.journal.dating import Entry, Gap, StationJournal
from block64d_tools.formats.journal.records import EVENT_NAMES, Record
from block64d_tools.formats.spreadsheet import Cell, to_csv
from block64d_tools.formats.textfile import FileError, quoted
from block64d_tools.formats.zones import local_time
from block64d_tools.language import tr

FORMAT = 1
FIELDS = (
    *("number", "time", "text", "time_source", "start", "uptime_ms", "event"),
    *("kind", "subject", "reason", "value", "station", "neighbour", "format"),
)
# The last field, where a station has two.
PROCESSOR = "processor"
GAP = "gap"
# A full journal takes under 10 MiB in UTF-8.
SIZE_LIMIT = 32 * 1024 * 1024

_NEEDED = {*Record._fields, "time", "time_source", "event", "station", "neighbour", "format"}
_BITS = Record(number=32, start=32, uptime_ms=40, kind=8, subject=8, reason=8, value=32)
_SOURCES = (dating.CHIP, dating.SET, dating.DOWNLOAD)
# As a spreadsheet may save a whole number again: 1,234 or 1 234 or 1234.0.
_WHOLE = re.compile(r"([0-9]{1,13}|[0-9]{1,3}(?:[, '][0-9]{3}){1,4})(?:[.,]0{1,2})?")
_LINES_BEFORE_HEADER = 20

Row = Mapping[str, object]


def as_csv(journal: StationJournal, zone: tzinfo) -> bytes:
    return to_csv([_common(journal), *(row.values() for row in _rows(journal, zone))])


def as_json_lines(journal: StationJournal, zone: tzinfo) -> bytes:
    lines = (json.dumps(row, ensure_ascii=False) + "\n" for row in _rows(journal, zone))
    return "".join(lines).encode()


def read(path: Path) -> StationJournal:
    """Either kind, whatever its name. Rows may have been sorted, or some deleted."""
    text = textfile.read_text(path, SIZE_LIMIT)
    rows = _json_rows(text, path) if text.lstrip().startswith("{") else _csv_rows(text, path)
    entries: dict[int, Entry] = {}
    names = None
    for line, row in rows:
        try:
            if _whole(row, "format", 32) != FORMAT:
                raise ValueError(tr("written by a newer block64d: upgrade it"))
            if _text(row, "event").lower() == GAP:
                continue  # found again from the numbers
            entry = _entry(row)
            station = (_text(row, "station"), _text(row, "neighbour"), _processor(row))
            names = names or station
            if station != names or entries.setdefault(entry.record.number, entry) != entry:
                raise ValueError(tr("this row is of another journal"))
        except ValueError as error:
            raise FileError(path, line, str(error)) from None
    if names is None:
        raise FileError(path, None, tr("it holds no records"))
    return StationJournal(*names[:2], [entries[number] for number in sorted(entries)], names[2])


def _common(journal: StationJournal) -> dict[str, Cell]:
    common: dict[str, Cell] = dict.fromkeys(FIELDS)
    common.update(station=journal.station, neighbour=journal.neighbour, format=FORMAT)
    if journal.processor:
        common[PROCESSOR] = journal.processor
    return common


def _rows(journal: StationJournal, zone: tzinfo) -> Iterator[dict[str, Cell]]:
    common = _common(journal)
    for item in dating.with_gaps(journal.entries):
        if isinstance(item, Gap):
            yield {**common, "event": GAP, "text": item.describe()}
            continue
        record, time_ms, source = item
        time = None if time_ms is None else local_time(time_ms, zone)
        yield {
            **common,
            **record._asdict(),
            "time": time.isoformat(" ", "milliseconds") if time else None,
            "time_source": source,
            "event": EVENT_NAMES.get(record.kind, "unknown"),
            "text": record.describe(),
        }


def _json_rows(text: str, path: Path) -> Iterator[tuple[int, Row]]:
    for line, content in enumerate(text.split("\n"), 1):
        if content.strip():
            try:
                row = json.loads(content)
            except (ValueError, RecursionError):
                row = None
            if not isinstance(row, dict):
                problem = tr("not a whole JSON object")
                raise FileError(path, line, problem)
            yield line, row


def _csv_rows(text: str, path: Path) -> Iterator[tuple[int, Row]]:
    skipped, delimiter = _find_header(text, path)
    rest = text.split("\n", skipped)[-1]
    reader = csv.reader(io.StringIO(rest), delimiter=delimiter, skipinitialspace=True)
    try:
        names = [textfile.fold(name).strip() for name in next(reader)]
        for cells in reader:
            is_header = [textfile.fold(cell).strip() for cell in cells] == names
            if "".join(cells).strip() and not is_header:
                yield (
                    skipped + reader.line_num,
                    dict(zip(names, map(_unguarded, cells), strict=False)),
                )
    except csv.Error:
        problem = tr("not a well-formed CSV row")
        raise FileError(path, skipped + reader.line_num, problem) from None


def _find_header(text: str, path: Path) -> tuple[int, str]:
    """How many lines come before it, and what separates its cells."""
    for skipped, line in enumerate(text.split("\n", _LINES_BEFORE_HEADER)[:_LINES_BEFORE_HEADER]):
        for delimiter in ",;\t|":
            if {textfile.fold(cell).strip(' "') for cell in line.split(delimiter)} >= _NEEDED:
                return skipped, delimiter
    problem = tr(
        "not a journal: give a .csv or .jsonl file from block64d journal, with all its columns"
    )
    raise FileError(path, None, problem)


def _unguarded(cell: str) -> str:
    """Without the apostrophes that keep a spreadsheet from taking text for a formula."""
    return re.sub(r"""(?:^|(?<=;))'(?=[ "]*[=+\-@＝＋－＠0-9.])""", "", cell)


def _entry(row: Row) -> Entry:
    record = Record(*(_whole(row, name, bits) for name, bits in _BITS._asdict().items()))
    source = textfile.fold(_text(row, "time_source"))
    if source == dating.UNDATED:
        return Entry(record, None, source)
    if source not in _SOURCES:
        raise _bad(row, "time_source", ", ".join([*_SOURCES, dating.UNDATED]))
    try:
        time = datetime.fromisoformat(_text(row, "time"))
    except ValueError:
        time = None
    # Without its offset the time could be any zone's.
    if time is None or time.tzinfo is None or not 2000 <= time.year < 2200:
        raise _bad(row, "time", "2026-01-31 08:00:00.000+08:00")
    return Entry(record, round(time.timestamp() * 1000), source)


def _processor(row: Row) -> int:
    if PROCESSOR not in row or not _text(row, PROCESSOR):
        return 0
    if (number := _whole(row, PROCESSOR, 8)) not in (1, 2):
        raise _bad(row, PROCESSOR, "1, 2")
    return number


def _text(row: Row, name: str) -> str:
    if name not in row:
        raise ValueError(tr("{name} is missing", name=name))
    return "" if row[name] is None else str(row[name]).strip()


def _whole(row: Row, name: str, bits: int) -> int:
    match = _WHOLE.fullmatch(textfile.fold(_text(row, name)))
    number = int(re.sub("[^0-9]", "", match[1])) if match else -1
    if not 0 <= number < 1 << bits:
        raise _bad(row, name, tr("a whole number"))
    return number


def _bad(row: Row, name: str, wanted: str) -> ValueError:
    found = quoted(_text(row, name))
    return ValueError(
        tr(
            "{name} is {found} and should be like: {wanted}; use the file as it was downloaded",
            name=name,
            found=found,
            wanted=wanted,
        )
    )
