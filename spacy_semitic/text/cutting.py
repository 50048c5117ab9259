"""Cutting running text into units, and a very long line into pieces."""

import re
from collections.abc import Iterator

from .tokens import SENTENCE_ENDS

_BREAK = r"(?:\r\n|\r(?!\n)|\n)"
_BLANK_LINE = rf"{_BREAK}[^\S\r\n]*{_BREAK}"
_ENDS = re.escape("".join(sorted(end for end in SENTENCE_ENDS if len(end) == 1)))
#: What ends each kind of unit. A verse takes along the letter that marks a paragraph of the Bible.
_PATTERNS = {
    "sentence": re.compile(rf"""[{_ENDS}]["'”’»)\]]{{0,3}}(?=\s)|[。！？]|{_BLANK_LINE}"""),
    "verse": re.compile(r"׃(?: ?[({]?[פס][)}]?(?!\S))?"),
    "line": re.compile(_BREAK),
    "paragraph": re.compile(_BLANK_LINE),
}
UNITS = tuple(_PATTERNS)
#: Where a long line may be cut, best first: after its last sentence, and after its last white space.
_PIECE_ENDS = re.compile(r".*[.!?\u061f\u05c3] (?=\S)", re.DOTALL), re.compile(r".*\s(?=\S)", re.DOTALL)


def cut(text: str, unit: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each unit, without the white space around it.

    In a text with no sof pasuq a verse is a line, and so is a paragraph in one with no blank line.
    """
    pattern = _PATTERNS[unit]
    if unit in ("verse", "paragraph") and not pattern.search(text.strip()):
        pattern = _PATTERNS["line"]
    start = 0
    for end in [*(match.end() for match in pattern.finditer(text)), len(text)]:
        piece = text[start:end]
        if piece.strip():
            yield end - len(piece.lstrip()), start + len(piece.rstrip())
        start = end


def piece_edges(text: str, limit: int) -> Iterator[tuple[int, int]]:
    """Yield the start and end of pieces of at most ``limit`` characters, which together are the whole text.

    A piece ends after a sentence if one ends in its second half, else between words, else at the limit.

    >>> list(piece_edges("One two. Three four", 12))
    [(0, 9), (9, 19)]
    """
    start = 0
    while len(text) - start > limit:
        found = (pattern.match(text, start + limit // 2, start + limit) for pattern in _PIECE_ENDS)
        end = next((match.end() for match in found if match), start + limit)
        yield start, end
        start = end
    yield start, len(text)
