"""Files as a stream of units: lines, paragraphs, verses or the rows of a table."""

from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import NamedTuple

from ..errors import SemiticError
from ..text.detection import with_language
from .formats import View, read
from .reader import Reader
from .source import Source

#: A very long line is analysed in pieces. The Doc of each has its offset in the line under this key of ``user_data``.
START = "start"


class Unit(NamedTuple):
    """A line, a paragraph, a verse or a row, and where it stands."""

    text: str
    source: str
    #: Counted from 1. It counts rows in a table, and units where a file's lines mean nothing.
    line: int
    #: The file's own name for the place, such as Gen.1.1, a page or a time.
    reference: str | None = None
    #: What else the file says of it: a row's other cells by their headings, or a verse's ``book``.
    fields: Mapping[str, str] | None = None

    @property
    def place(self) -> str:
        """The reference, or else the number of the line."""
        return self.reference or str(self.line)


def _watched(source: Source, units: Iterator[Unit]) -> Iterator[Unit]:
    """Read the first unit now, so that a file that fails at its start can be skipped whole."""
    return source.watched(chain(list(islice(units, 1)), units), lambda unit: unit.text)


UNITS = View[Iterator[Unit]]("text", _watched, lambda source: iter(()))


def read_units(reader: Reader, path: str) -> Iterator[Unit]:
    """Yield the units of a file, which is opened when the first is asked for.

    Args:
        reader: Decodes the file, and holds the user's choices of column and reading.
        path: The file, or ``"-"`` for standard input.

    Raises:
        SemiticError: The file cannot be read as text.
    """
    yield from read(Source(reader, path), UNITS)


def units_with_language(source: Source, lang: str | None) -> tuple[str | None, Iterator[Unit]]:
    """Return the language of a file, unless it is given, and its units. A file with no text has no language.

    Raises:
        SemiticError: The file cannot be read, or shows no supported language, and may not be skipped.
    """
    try:
        return with_language(read(source, UNITS), lang)
    except SemiticError as error:
        source.reader.skip(source.path, error)
        return None, iter(())


def peek_language(source: Source) -> str | None:
    """Return what ``units_with_language`` finds of a file's language, and leave the file unread."""
    with source.peeking():
        return units_with_language(source, None)[0]
