"""Search results as they are shown: in groups, and each line cut down to its matches and their context."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..io.reader import display_name
from ..search.hits import Hit

#: How many characters are shown on each side of a match.
_CONTEXT = 60
_MAX_MATCHES = 30


class HitGroup(NamedTuple):
    """The uses of one form of a root. A ranked list is one group whose form is ""."""

    form: str
    #: How many hits there are, of which ``hits`` are shown.
    uses: int
    hits: Sequence[Hit]


def place(hit: Hit) -> str:
    """Return the file and the line or verse of a hit."""
    return f"{display_name(hit.unit.source)}:{hit.unit.place}"


def excerpt(hit: Hit) -> Iterator[tuple[str, bool]]:
    """Yield the pieces of a hit's line, each with whether it is a match. Long stretches between are shortened."""
    text, done = hit.unit.text, 0

    def opening(start: int, end: int) -> str:
        if end - start <= _CONTEXT:
            return text[start:end]
        return text[start : start + _CONTEXT].rpartition(" ")[0] + " …"

    for start, end in hit.matches[:_MAX_MATCHES]:
        gap = text[done:start]
        if len(gap) > 2 * _CONTEXT:
            gap = f"{opening(done, start) if done else '…'} {gap[-_CONTEXT:].partition(' ')[2]}"
        yield gap, False
        yield text[start:end], True
        done = end
    yield opening(done, len(text)), False
