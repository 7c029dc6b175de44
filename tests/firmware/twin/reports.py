"""Reports of a twin, made from docs/two-processors.md and not by the firmware."""

from binascii import crc32

from block64d.vital.twin.report import Report


def report_bytes(closed=0, state=0, offers=(0, 0, 0), lane=2, names="A\0B", session=5, aside=b""):
    head = bytes([0xE0 | lane]) + (crc32(names.encode()) % 65536).to_bytes(2) + session.to_bytes(4)
    return head + closed.to_bytes(2) + bytes([state, *offers]) + aside.ljust(15, b"\0")


def report(**fields):
    return Report(report_bytes(**fields))
