"""Cutting running text into units."""

import re
from collections.abc import Iterator

from ..text.tokens import SENTENCE_ENDS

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
