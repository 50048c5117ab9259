"""Files as a stream of units: the lines of a text, or the verses of OSIS XML."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from ..errors import SemiticError
from ..text.detection import detect
from .formats.osis import is_osis, read_verses
from .reader import Reader, display_name, split_lines

_SAMPLE = 20_000
_NATIVE = re.compile("[\u05d0-\u06ff\ufb1d-\ufefc]")
#: A longer line is analysed in pieces. The Doc of each has its offset in the line under this key of ``user_data``.
PIECE, START = 200_000, "start"
_BREAKS = re.compile(r".*[.!?\u061f\u05c3] (?=\S)", re.DOTALL), re.compile(r".*\s(?=\S)", re.DOTALL)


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


def piece_edges(text: str) -> Iterator[tuple[int, int]]:
    """Cut a long text after a sentence, else between words, else anywhere."""
    start = 0
    while len(text) - start > PIECE:
        found = (pattern.match(text, start + PIECE // 2, start + PIECE) for pattern in _BREAKS)
        end = next((match.end() for match in found if match), start + PIECE)
        yield start, end
        start = end
    yield start, len(text)


def with_language(units: Iterable[Unit], lang: str | None) -> tuple[str | None, Iterator[Unit]]:
    """Return the language, told from the first native letters unless given. It is None if there is no text."""
    stream = iter(units)
    if lang:
        return lang, stream
    held, sample, size = [], "", 0
    for unit in stream:
        held.append(unit)
        size += len(unit.text) + 50
        if found := _NATIVE.search(unit.text):
            sample += unit.text[found.start() : found.start() + _SAMPLE]
        if len(sample) > _SAMPLE or size > 500 * _SAMPLE:
            break
    lang = detect(sample)
    if lang is None and any(unit.text.strip() for unit in held):
        raise SemiticError(
            f"cannot tell the language of {held[0].source}, which shows no Hebrew or Arabic: give --lang"
        )
    return lang, chain(held, stream)
