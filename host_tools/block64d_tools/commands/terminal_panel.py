"""Draws a station's panel in the terminal. Colour only repeats what the words say."""

from collections.abc import Mapping

from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from block64d_tools.formats.textfile import printable
from block64d_tools.language import Phrase, phrase_in

PANEL_WIDTH = 38

_LABELS = {
    "depart": Phrase("Depart lamp"),
    "receive": Phrase("Receive lamp"),
    "permit": Phrase("Permit"),
    "bell": Phrase("Bell"),
    "alarm": Phrase("Alarm lamp"),
    "count": Phrase("Accident count"),
    "track": Phrase("Track circuit"),
    "exit": Phrase("Exit route"),
    "home": Phrase("Home route"),
    "key": Phrase("Key token"),
    "service": Phrase("Service switch"),
    "case": Phrase("Case"),
    "section": phrase_in("contact", "Section"),
    "bypass": Phrase("Bypass switch"),
}
# A reading, or a reading of one row: its words and style. Marks are ASCII, because
# Chinese terminals draw a circle two cells wide and others one.
_WORDS = {
    "dark": (Phrase("( ) dark"), "dim"),
    "yellow": (Phrase("(*) YELLOW"), "bold yellow"),
    "green": (Phrase("(*) GREEN"), "bold green"),
    "red": (Phrase("(*) RED"), "bold red"),
    "steady": (Phrase("(*) STEADY"), "bold red"),
    "flashing": (Phrase("(*) FLASHING"), "bold yellow"),
    "unknown": (Phrase("(?) not known"), "bold"),
    "permit yes": (Phrase("(*) ON"), "bold green"),
    "permit no": (Phrase("( ) off"), "dim"),
    "bell yes": (Phrase("(*) RINGS"), "bold"),
    "bell no": (Phrase("( ) silent"), "dim"),
    "clear": (Phrase("clear"), ""),
    "occupied": (Phrase("OCCUPIED"), "bold"),
    "released": (Phrase("released"), ""),
    "set": (Phrase("SET"), "bold"),
    "in": (Phrase("in"), ""),
    "out": (Phrase("OUT"), "bold"),
    "on": (Phrase("on"), ""),
    "off": (Phrase("OFF"), "bold"),
    "bypass on": (phrase_in("switch", "ON"), "bold yellow"),
    "bypass off": (Phrase("off"), ""),
    "shut": (Phrase("shut"), ""),
    "open": (Phrase("OPEN"), "bold"),
}


def station_panel(name: str, readings: Mapping[str, str]) -> Panel:
    """A row for each reading, in a scenario's words: `{"depart": "green", "track": "clear"}`.

    A name or a value that is not one of those words is shown as it stands.
    """
    rows = Table.grid(padding=(0, 2))
    for row, value in readings.items():
        label = _LABELS[row].say() if row in _LABELS else printable(row)
        rows.add_row(Text(label), _reading(row, value))
    return Panel(rows, title=Text(printable(name), "bold"), width=PANEL_WIDTH)


def side_by_side(panels: list[Panel], width: int) -> Table:
    """One below another where the terminal is too narrow."""
    grid = Table.grid(padding=(0, 1))
    if width >= (PANEL_WIDTH + 1) * len(panels):
        grid.add_row(*panels)
    else:
        for panel in panels:
            grid.add_row(panel)
    return grid


def _reading(row: str, value: str) -> Text:
    words = _WORDS.get(f"{row} {value}") or _WORDS.get(value)
    if words is None:
        return Text(printable(value))
    phrase, style = words
    return Text(phrase.say(), style)
