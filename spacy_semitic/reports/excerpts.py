"""Hits as they are shown: where each stands, and a long text cut down to its matches and their context."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..search.ranking import Hit

#: A text of up to this many characters is given whole, and of a longer one this many.
WINDOW = 1000
#: An excerpt has this many characters on each side of a match, and at most this many matches.
_CONTEXT, _MAX_MATCHES = 60, 30
#: A concordance's context has this many words on each side, within this many characters.
_CONTEXT_WORDS, _CONTEXT_REACH = 8, 300
_NEAREST_WORDS = re.compile(rf"(?:\S+\s*){{1,{_CONTEXT_WORDS}}}")


class Window(NamedTuple):
    """The part of a hit's text that is given."""

    #: Where it starts in the whole text.
    offset: int
    text: str
    #: The matches in it, counted from its own start.
    spans: list[tuple[int, int]]


def is_of_file(hit: Hit) -> bool:
    """Tell a line of a file from a text that an application added."""
    return "file" in hit.metadata and "line" in hit.metadata


def place(hit: Hit) -> str:
    """Return the file and the line or verse of a hit, or else its id."""
    metadata = hit.metadata
    return f"{metadata['file']}:{metadata.get('reference', metadata['line'])}" if is_of_file(hit) else hit.id


def window(hit: Hit) -> Window:
    """Return a short text whole, and of a long one the stretch with the most matches, cut between words."""
    text, spans = hit.text, hit.spans
    if len(text) <= WINDOW:
        return Window(0, text, spans)
    ends = [end for _, end in spans]
    reaches = [
        max(bisect_right(ends, start + WINDOW - 2 * _CONTEXT), at + 1) for at, (start, _) in enumerate(spans)
    ]
    first = max(range(len(spans)), key=lambda at: reaches[at] - at)
    start, end = spans[first][0], min(ends[reaches[first] - 1], spans[first][0] + WINDOW)
    left = max(0, min(start - (WINDOW - (end - start)) // 2, len(text) - WINDOW))
    right = left + WINDOW
    if left and (space := text.find(" ", left - 1, start)) >= 0:
        left = space + 1
    if right < len(text) and (space := text.rfind(" ", end, right + 1)) >= 0:
        right = space
    inside = [(max(a, left) - left, min(b, right) - left) for a, b in spans if a < right and b > left]
    return Window(left, text[left:right], inside)


def whole(hit: Hit) -> Iterator[tuple[str, bool]]:
    """Yield the pieces of a hit's window, each with whether it is a match."""
    offset, text, spans = window(hit)
    done = 0
    yield "… " * bool(offset), False
    for start, end in spans:
        yield text[done:start], False
        yield text[start:end], True
        done = end
    yield text[done:] + " …" * (offset + len(text) < len(hit.text)), False


def excerpt(hit: Hit) -> Iterator[tuple[str, bool]]:
    """Yield the pieces of a hit's text, each with whether it is a match. Long stretches between are shortened."""
    text, done = hit.text, 0

    def opening(start: int, end: int) -> str:
        if end - start <= _CONTEXT:
            return text[start:end]
        return text[start : start + _CONTEXT].rpartition(" ")[0] + " …"

    for start, end in hit.spans[:_MAX_MATCHES]:
        if start - done > 2 * _CONTEXT:
            yield (
                f"{opening(done, start) if done else '…'} {text[start - _CONTEXT : start].partition(' ')[2]}",
                False,
            )
        else:
            yield text[done:start], False
        yield text[start : min(end, start + WINDOW)], True
        done = end
    yield opening(done, len(text)), False


def in_context(hit: Hit) -> Sequence[str]:
    """Return the words before a hit's first match, the match, and the words after it."""
    text, (start, end) = hit.text, hit.spans[0]
    before = text[max(start - _CONTEXT_REACH, 0) : start].rstrip()[::-1]
    after = text[end : end + _CONTEXT_REACH].lstrip()
    left, right = (
        found[0].rstrip() if (found := _NEAREST_WORDS.match(side)) else "" for side in (before, after)
    )
    return left[::-1], text[start:end], right
