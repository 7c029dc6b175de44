"""The two ends of a section and their boards, as scenarios and targets name them."""

from typing import Literal

Station = Literal["A", "B"]
STATIONS: tuple[Station, Station] = ("A", "B")
OTHER: dict[Station, Station] = {"A": "B", "B": "A"}

# A station's only board has its name. With two processors, each has its number too.
BoardName = Literal["A", "B", "A1", "A2", "B1", "B2"]
TWINS: dict[Station, tuple[BoardName, BoardName]] = {"A": ("A1", "A2"), "B": ("B1", "B2")}


def station_of(board: BoardName) -> Station:
    return "A" if board.startswith("A") else "B"
