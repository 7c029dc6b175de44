"""TOML as people type it: any letter case, full-width punctuation, curly quotes."""

import re
import tomllib
from pathlib import Path

from block64d.vital.settings import DEFAULTS, REQUIRED
from block64d_tools.formats.station.spellings import ALL_PINS, PIN, toml_value, what_to_write
from block64d_tools.formats.textfile import FileError, fold
from block64d_tools.language import tr

# tomllib takes quadratic time over one long dotted key.
LONGEST_LINE = 1000

_TOKEN = re.compile(
    r"""
      (?P<string>  \"\"\"[\s\S]*?\"\"\" | '''[\s\S]*?''' | "(?:[^"\\\n]|\\.)*" | '[^'\n]*' )
    | (?P<curly>   ["“”„＂][^"“”＂\n]*["“”＂] | [‘’＇][^\n#＃]*[‘’＇] )
    | (?P<comment> [#＃].* )
    | (?P<other>   [^"'“”„＂‘’＇#＃]+ )
    """,
    re.VERBOSE,
)
_CHINESE_BRACKETS = str.maketrans("【】", "[]")
# A line that is no TOML, as its writer may have meant it.
_LOOSE_LINE = re.compile(r"\s*([\w.]+)\s*[=:＝：]*([^#＃]*)")
_AROUND_A_VALUE = " \t\xa0\u3000\"'“”„＂‘’＇「」`,，;；。"


class Document:
    """A parsed file that can still say on which line a setting stands."""

    def __init__(self, text: str, source: Path | str) -> None:
        self._source = source
        for number, line in enumerate(text.split("\n"), 1):
            if len(line) > LONGEST_LINE:
                problem = tr(
                    "the line is longer than {longest_line} characters", longest_line=LONGEST_LINE
                )
                raise FileError(source, number, problem)
        self._typed = text.split("\n")
        tidy = _TOKEN.sub(_tidy_token, text)
        self._lines = tidy.split("\n")
        try:
            self.table: dict[str, object] = tomllib.loads(tidy + "\n")
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise self._syntax_error(str(error)) from None

    def line_of(self, setting: str) -> int | None:
        """`setting` is a name such as `baud` or `pins.bell`."""
        table = ""
        for number, line in enumerate(self._lines, 1):
            name = re.sub(r"""[\s"']""", "", fold(line.partition("=")[0]))
            if name.startswith("["):
                name = name.strip("[]")
                table = name + "."
            else:
                name = table + name
            if name == setting:
                return number
        return None

    def _syntax_error(self, complaint: str) -> FileError:
        # Neither the complaint nor the line is repeated: either may hold the link key.
        place = re.search(r"\(at line (\d+), column \d+\)$", complaint)
        if complaint.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
            problem = tr("this setting is given twice")
        elif place and (advice := self._advice_for(int(place[1]))):
            problem = tr("not valid TOML") + advice
        else:
            problem = tr(
                'not valid TOML; write name = value, with text in quotes: rules = "border", baud '
                "= 9600, priority = true"
            )
        return FileError(self._source, int(place[1]) if place else None, problem)

    def _advice_for(self, number: int) -> str:
        loose = _LOOSE_LINE.match(self._typed[number - 1]) if number <= len(self._typed) else None
        if not loose:
            return ""
        name, value = fold(loose[1]), loose[2].strip(_AROUND_A_VALUE)
        headings = [line.strip() for line in self._lines[:number] if line.lstrip().startswith("[")]
        if name != "pins" and "=" in fold(value):
            return tr("; write one setting on each line")
        if name in ALL_PINS and (headings[-1:] == ["[pins]"] or name not in DEFAULTS):
            return what_to_write("pins." + name, value)
        return what_to_write(name, value) if name in REQUIRED or name in DEFAULTS else ""


def _tidy_token(token: re.Match[str]) -> str:
    if token["string"]:
        return token[0]
    if token["curly"]:
        return toml_value(token[0][1:-1])
    if token["comment"]:
        return ""
    plain = fold(token[0]).translate(_CHINESE_BRACKETS)
    return re.sub(r"=[ \t]*" + PIN, r'= "gp\1"', plain)
