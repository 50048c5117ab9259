"""Files as a stream of units: the lines of a text, or the verses of OSIS XML."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..text.detection import with_language
from .formats import View, read
from .reader import Reader
from .source import Source

#: A very long line is analysed in pieces. The Doc of each has its offset in the line under this key of ``user_data``.
START = "start"


class Unit(NamedTuple):
    """A line or a verse, and where it stands."""

    text: str
    source: str
    #: Counted from 1. In OSIS it counts verses.
    line: int
    #: A verse's own reference, such as Gen.1.1.
    reference: str | None = None
    #: What else the file says of it: a row's other cells by their headings, or a verse's ``book``.
    fields: Mapping[str, str] | None = None

    @property
    def place(self) -> str:
        """The reference, or else the number of the line."""
        return self.reference or str(self.line)


UNITS = View[Iterator[Unit]]("text")


def read_units(reader: Reader, path: str, reading: str | None = None) -> Iterator[Unit]:
    """Yield the units of a file, which is opened when the first is asked for.

    Args:
        reader: Decodes the file, and holds the user's choices of column and reading.
        path: The file, or ``"-"`` for standard input.

    Raises:
        SemiticError: The file cannot be read as text.
    """
    yield from read(Source(reader, path), UNITS)


def peek_language(source: Source) -> str | None:
    """Return the language of a file, which is left unread; None if it has no text.

    Raises:
        SemiticError: The file cannot be read, or shows no supported language.
    """
    with source.peeking():
        return with_language(read(source, UNITS), None)[0]
