"""What the formats of running text share: each finds its units, and every view is made of those."""

import re
from collections.abc import Callable, Iterable, Iterator

from .cells import check_size, readable
from .formats import Format, Precedence
from .source import Source
from .tables import TABLE, Table
from .units import UNITS, Unit

#: The most bytes of a text with markup.
MAX_DOCUMENT = 256 << 20
#: Characters that only guide the layout: controls, the soft hyphen, and the marks of direction.
_LAYOUT = re.compile("[\x00-\x08\x0e-\x1b\x7f\xad\u061c\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")


def document_format(
    name: str,
    precedence: Precedence,
    recognises: Callable[[Source], bool],
    find_units: Callable[[Source], Iterable[Unit]],
) -> Format:
    """Make a format that every command reads.

    Args:
        name: As a message says it.
        precedence: When the format is asked.
        recognises: Tells whether a file is in this format.
        find_units: Gives a file's units in order. Their text is tidied afterwards, and blank ones are dropped.
    """

    def units(source: Source) -> Iterator[Unit]:
        return (unit._replace(text=text) for unit in find_units(source) if (text := tidy(unit.text)))

    return Format(
        name, precedence, recognises, {UNITS: units, TABLE: lambda source: table_of(source, units(source))}
    )


def tidy(text: str) -> str:
    """Return text with single spaces, and without the characters that only guide its layout."""
    return " ".join(readable(_LAYOUT.sub("", text)).split())


def text_of(source: Source, limit: int = MAX_DOCUMENT) -> str:
    """Return a document's whole text, with line feeds for its line endings."""
    source.hold(limit)
    return source.whole_text.replace("\r\n", "\n").replace("\r", "\n")


def numbered(source: Source, texts: Iterable[str]) -> Iterator[Unit]:
    """Make units of paragraphs, for a format in which the file's own lines mean nothing to a reader."""
    return (Unit(text, source.name, number) for number, text in enumerate(filter(tidy, texts), 1))


def table_of(source: Source, units: Iterable[Unit]) -> Table:
    """Make a table of units, with their references if they have any. Else a unit's row is its line."""
    held = []
    for unit in units:
        held.append(unit)
        check_size(len(held), 0, source.name)
    if any(unit.reference for unit in held):
        names = list(dict.fromkeys(name for unit in held for name in unit.fields or ()))
        rows = [[unit.place, *map((unit.fields or {}).get, names), unit.text] for unit in held]
        return Table(source.name, ["reference", *names, "text"], rows)
    lines: list[str] = []
    for unit in held:
        lines += [*[""] * (unit.line - 1 - len(lines)), unit.text]
    return Table.from_lines(source.name, lines)
