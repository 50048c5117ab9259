"""Cutting running text into units, and a very long line into pieces."""

import re
from collections.abc import Iterator

from .sentences import sentence_starts
from .tokens import find_tokens

_BREAK = r"(?:\r\n|\r(?!\n)|\n)"
#: What ends each kind of unit. A verse takes along the letter that marks a paragraph of the Bible.
_PATTERNS = {
    "verse": re.compile(r"׃(?: ?[({]?[פס][)}]?(?!\S))?"),
    "line": re.compile(_BREAK),
    "paragraph": re.compile(rf"{_BREAK}[^\S\r\n]*{_BREAK}"),
}
UNITS = ("sentence", *_PATTERNS)
#: Sentences are sought in pieces of this many characters, which bounds memory.
_PIECE = 1_000_000
#: Where a long line may be cut, best first: after its last sentence, and after its last white space.
_PIECE_ENDS = re.compile(r".*[.!?\u061f\u05c3] (?=\S)", re.DOTALL), re.compile(r".*\s(?=\S)", re.DOTALL)


def cut(text: str, unit: str) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each unit, without the white space around it.

    In a text with no sof pasuq a verse is a line, and so is a paragraph in one with no blank line.
    """
    start = 0
    for end in [*(_sentence_offsets(text) if unit == "sentence" else _unit_ends(text, unit)), len(text)]:
        piece = text[start:end]
        if piece.strip():
            yield end - len(piece.lstrip()), start + len(piece.rstrip())
        start = end


def _unit_ends(text: str, unit: str) -> Iterator[int]:
    pattern = _PATTERNS[unit]
    if not pattern.search(text.strip()):
        pattern = _PATTERNS["line"]
    return (match.end() for match in pattern.finditer(text))


def _sentence_offsets(text: str) -> Iterator[int]:
    """Yield where each sentence starts, by the rules of the pipeline."""
    for first, last in piece_edges(text, _PIECE):
        tokens, spaces, offsets, end = [], [], [], first
        for match in find_tokens(text[first:last]):
            if gap := text[end : first + match.start()].removeprefix(" "):
                tokens.append(gap)
                spaces.append(False)
                offsets.append(end)
            end = first + match.end()
            tokens.append(match[0])
            spaces.append(text[end : end + 1] == " ")
            offsets.append(first + match.start())
        yield from (offsets[start] for start in sentence_starts(tokens, spaces))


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
