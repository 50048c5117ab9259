"""Files as a stream of units: the lines of a text, or the verses of OSIS XML."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from .formats.osis import is_osis, read_verses
from .reader import Reader, display_name, split_lines

#: A very long line is analysed in pieces. The Doc of each has its offset in the line under this key of ``user_data``.
START = "start"


class Unit(NamedTuple):
    text: str
    source: str
    #: Counted from 1. In OSIS it counts verses.
    line: int
    #: A verse's own reference, such as Gen.1.1.
    reference: str | None = None

    @property
    def place(self) -> str:
        return self.reference or str(self.line)


def read_units(reader: Reader, path: str, reading: str = "qere") -> Iterator[Unit]:
    pieces, name = reader.text(path), display_name(path)
    head = next(pieces, "")
    text = chain([head] if head else [], pieces)
    if is_osis(head):
        for number, verse in enumerate(read_verses(text, name, reading), 1):
            yield Unit(verse.text, name, number, verse.reference)
    else:
        for number, line in enumerate(split_lines(text, name), 1):
            yield Unit(line, name, number)
