"""Fetches an instrument's whole journal, and dates it."""

import time
from collections.abc import Callable

from block64d_tools.boards.usb.client import Client
from block64d_tools.formats.journal import dating

# A record holds only the low 16 bits of its start's number.
_STARTS = 1 << 16


def download(
    client: Client, on_progress: Callable[[int, int], None] = lambda done, total: None
) -> dating.StationJournal:
    status = client.status()
    now = dating.Mark(status.uptime_ms, round(time.time() * 1000), dating.DOWNLOAD)
    records = []
    for record in client.records():
        # The instrument may have started again since the status.
        behind = (status.start + 1 - record.start) % _STARTS
        start = status.start + 1 - behind
        records.append(record._replace(start=start) if start > 0 else record)
        on_progress(len(records), max(status.stored + status.waiting, len(records)))
    entries = dating.date(records, status.start, now)
    return dating.StationJournal(status.station, status.neighbour, entries, status.processor)
