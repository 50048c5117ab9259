"""Finding a table's header, which may be missing or stand below a title."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import Any

from ..text.script import plain
from .cells import Row, as_text, extent

#: The rows that show a table's shape.
SAMPLE = 200
#: Headings that mark a column as the text, and so mark their row as a header.
TEXT_HEADINGS = frozenset(
    "text texts message messages body comment comments question questions sentence sentences feedback "
    "טקסט הודעה הודעות תוכן פנייה פניה نص النص رسالة الرسالة الرسائل".split()
)
_NUMERIC = re.compile(r"[\W_]*\d[\d\W_T]*").fullmatch


def heading_key(heading: str) -> str:
    """Return the form in which headings are compared: plain, in lower case, with single spaces."""
    return " ".join(plain(heading).casefold().split())


def is_header(row: Sequence[Any]) -> bool:
    """Tell whether a row reads as headings: it names a column of text, or has only short labels."""
    cells = [cell for cell in (as_text(value).strip() for value in row) if cell]
    if any(heading_key(cell) in TEXT_HEADINGS for cell in cells):
        return True
    return all(len(cell.split()) <= 4 and not _NUMERIC(cell) and cell[-1] not in "?!\u061f" for cell in cells)


def find_header(grid: list[Row]) -> tuple[int, bool]:
    """Return where the table starts, below any title, and whether that row is a header."""
    filled = list(islice((i for i, row in enumerate(grid) if extent(row)), SAMPLE))
    extents = Counter(extent(grid[i]) for i in filled)
    usual = max(extents, key=lambda size: (extents[size], size))
    top = filled[:10]
    width = max(usual, min(2, max(extent(grid[i]) for i in top)))
    wide = [i for i in top if extent(grid[i]) >= width] or top
    for i in wide[:4] if width > 1 else top[:3]:
        if any(heading_key(as_text(cell)) in TEXT_HEADINGS for cell in grid[i]):
            return i, True
    start = wide[0]
    # A title as wide as the table stands apart from it.
    if len(wide) > 2 and wide[1] > start + 1 and wide[2] == wide[1] + 1 and is_header(grid[wide[1]]):
        start = wide[1]
    below = [grid[i] for i in filled if i > start]
    if width == 1:
        lengths = sorted(len(as_text(row[0]).split()) for row in below) or [0]
        brief = 2 * len(as_text(grid[start][0]).split()) < lengths[len(lengths) // 2]
        return start, brief and is_header(grid[start])
    # A survey's headings are whole questions, but a row of data has its numbers and categories where others do.
    cells = [as_text(cell).strip() for cell in grid[start]]
    repeats = any(
        cell and cell == as_text(other) for row in below for cell, other in zip(cells, row, strict=False)
    )
    return start, is_header(cells) or not (repeats or any(map(_NUMERIC, cells)))
