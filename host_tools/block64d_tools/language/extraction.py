"""Brings catalogues into line with the source: `make languages`, or `make languages NEW=de`."""

import io
import re
import sys
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

from block64d_tools.language import catalogues

_SOURCES = [("**.py", "python"), ("**.html", "jinja2")]
# A template that cannot be read must not pass for one with nothing to translate.
_OPTIONS = {"**.html": {"silent": "false"}}
_WITH_CONTEXT = ((1, "c"), 2)
_KEYWORDS = {"tr": None, "Phrase": None, "tr_in": _WITH_CONTEXT, "phrase_in": _WITH_CONTEXT}

# The files whose phrases the desk's pages and command can show.
DESK = (
    "boards/usb/",
    "cli.py",
    "commands/argparse_words.py",
    "commands/desk.py",
    "formats/journal/dating.py",
    "formats/journal/phrases.py",
    "formats/journal/pulse_phrases.py",
    "formats/journal/wording.py",
    "formats/textfile.py",
    "formats/whole_file.py",
    "formats/zones.py",
    "pages/desk/",
    "pages/web/",
)


def template() -> Catalog:
    """Every phrase in the host tools, with the files that use it."""
    found = Catalog()
    phrases = extract_from_dir(Path(__file__).parents[1], _SOURCES, _OPTIONS, _KEYWORDS)
    for file, _, english, _, context in phrases:
        if isinstance(english, str) and not re.fullmatch(r"\{\w+\}", english):
            found.add(english, locations=[(file, 0)], context=context)
    return found


def of_desk(phrases: Catalog) -> Catalog:
    found = Catalog()
    for message in phrases:
        if places := [place for place in message.locations if place[0].startswith(DESK)]:
            found.add(message.id, locations=places, context=message.context)
    return found


def update(path: Path, phrases: Catalog) -> None:
    """A translation whose English has changed is kept, marked fuzzy, to be checked."""
    catalogue = catalogues.read(path) if path.exists() else Catalog(path.stem, fuzzy=False)
    if catalogues.is_for_desk(catalogue):
        phrases = of_desk(phrases)
    catalogue.update(phrases, update_creation_date=False)
    body = io.BytesIO()
    write_po(
        body,
        catalogue,
        width=100,
        omit_header=True,
        sort_by_file=True,
        ignore_obsolete=True,
        include_lineno=False,
    )
    # No dates, so that an update which changes nothing changes no byte.
    header = (
        f'{catalogue.header_comment if path.exists() else "#"}\nmsgid ""\nmsgstr ""\n'
        f'"Language: {catalogue.locale_identifier}\\n"\n'
        '"MIME-Version: 1.0\\n"\n'
        '"Content-Type: text/plain; charset=utf-8\\n"\n'
        '"Content-Transfer-Encoding: 8bit\\n"\n\n'
    )
    path.write_bytes(header.encode() + body.getvalue().rstrip() + b"\n")


def main(new_languages: list[str]) -> None:
    phrases = template()
    new = (catalogues.FOLDER / f"{language}.po" for language in new_languages)
    for path in dict.fromkeys((*catalogues.files().values(), *new)):
        update(path, phrases)
        updated = catalogues.read(path)
        to_do = sum(not message.string or message.fuzzy for message in updated)
        print(f"{path}: {to_do} of {len(updated)} phrases to translate or check")


if __name__ == "__main__":
    main(sys.argv[1:])
