"""Finding a table's header, which may be missing or stand below a title.

A row is judged against the rows below it: a heading differs in kind from its column, and a value does not.
"""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, zip_longest
from statistics import median
from typing import Any, NamedTuple

from ..text.script import plain
from .cells import Row, as_text, extent

#: The rows that show a table's shape.
SAMPLE = 200
#: Headings that mark a column as the text. Each is also a word that a cell may hold.
TEXT_HEADINGS = frozenset(
    "text texts message messages body comment comments question questions sentence sentences feedback "
    "טקסט הודעה הודעות תוכן פנייה פניה نص النص رسالة الرسالة الرسائل".split()
)
#: Those of them that no message or category consists of.
_NO_VALUES = frozenset("text texts טקסט نص النص".split())
_USUAL_HEADINGS = TEXT_HEADINGS | frozenset(
    "id no ref reference book chapter verse section date time name author user title subject type category label "
    "status content description answer note notes מספר מזהה תאריך שם סוג נושא כותרת תיאור תשובה הערות ספר פרק פסוק "
    "رقم الرقم تاريخ التاريخ اسم الاسم نوع النوع عنوان العنوان وصف الوصف محتوى المحتوى".split()
)
_NUMERIC = re.compile(r"[\W_]*\d[\d\W_T]*").fullmatch
_DIGIT = re.compile(r"\d").search
#: The most words of a label, and the share of a column that makes it one of numbers, dates or codes.
_LABEL_WORDS, _MOSTLY = 4, 0.8


class Signs(NamedTuple):
    """What a row shows against the rows below it."""

    #: Every cell is a short label.
    labels: bool
    #: A heading such as "text" stands over a column of prose.
    names_prose: bool
    #: A cell without digits stands over numbers or codes, or most cells are usual headings.
    contrasts: bool
    #: A cell of a word or two stands over much longer ones.
    is_brief: bool
    #: A cell is one more of its column's numbers or categories.
    fits_in: bool

    @property
    def show_a_header(self) -> bool:
        """Whether there is evidence for a header, and none against."""
        return (self.names_prose or (self.labels and self.contrasts)) and not self.fits_in

    @property
    def may_head(self) -> bool:
        """Whether the first row of what is surely a table is its header. A survey's headings are whole questions."""
        return self.names_prose or not self.fits_in or (self.contrasts and self.labels)


def heading_key(heading: str) -> str:
    """Return the form in which headings are compared: plain, in lower case, with single spaces."""
    return " ".join(plain(heading).casefold().split())


def signs_of(row: Sequence[Any], below: Sequence[Sequence[Any]]) -> Signs:
    """Compare a row with a sample of the rows below it."""
    cells = _cells(row)
    others = [other for other in map(_cells, below) if other != cells]  # joined files repeat their header
    columns = [[*filter(None, column)] for column in zip_longest(*others, fillvalue="")]
    pairs = [(cell, columns[at] if at < len(columns) else []) for at, cell in enumerate(cells) if cell]
    words = [sum(len(value.split()) for value in {*column} if not _NUMERIC(value)) for _, column in pairs]
    coded = [
        cell
        for cell, column in pairs
        if column and sum(bool(_DIGIT(v)) and len(v.split()) < 3 for v in column) >= _MOSTLY * len(column)
    ]
    usual = sum(heading_key(cell) in _USUAL_HEADINGS for cell, _ in pairs)
    return Signs(
        labels=all(_is_label(cell) for cell, _ in pairs),
        names_prose=any(
            heading_key(cell) in TEXT_HEADINGS and 2 * count >= max(words)
            for (cell, _), count in zip(pairs, words, strict=True)
        ),
        contrasts=not all(map(_DIGIT, coded)) or usual > max(1, len(pairs) / 2),
        is_brief=any(
            column and 2 * len(cell.split()) < median(len(value.split()) for value in column)
            for cell, column in pairs
        ),
        fits_in=any(map(_NUMERIC, coded))
        or (bool(coded) and all(map(_DIGIT, coded)))
        or any(cell in column for cell, column in pairs),
    )


def find_header(grid: list[Row], heading: str | None = None) -> tuple[int, bool]:
    """Return where the table starts, below any title, and whether that row is a header.

    Args:
        grid: The rows, of which at least one is not blank.
        heading: The user's name of a column. A row near the top that holds it is the header.
    """
    filled = list(islice((i for i, row in enumerate(grid) if extent(row)), SAMPLE))
    extents = Counter(extent(grid[i]) for i in filled)
    usual = max(extents, key=lambda size: (extents[size], size))
    top = filled[:10]
    width = max(usual, min(2, max(extent(grid[i]) for i in top)))
    wide = [i for i in top if extent(grid[i]) >= width] or top

    def signs(at: int) -> Signs:
        return signs_of(grid[at], [grid[i] for i in filled if i > at])

    start, first = wide[0], signs(wide[0])

    def is_asked(at: int) -> bool:
        return bool(heading and not heading.isdecimal() and heading_key(heading) in _keys(grid[at]))

    if is_asked(start) or (first.names_prose and not first.fits_in):
        return start, True
    # A title may be as wide as the table. Then it stands apart, or a row below it is plainly the header.
    for i in wide[1:4]:
        later, is_after_gap = signs(i), i - 1 not in top
        stands_apart = i == wide[1] and is_after_gap and i + 1 in wide and later.labels
        if width == 1:
            is_plain = later.names_prose and (is_after_gap or not _NO_VALUES.isdisjoint(_keys(grid[i])))
        else:
            is_plain = later.names_prose and (later.contrasts or not first.labels)
        if not later.fits_in and (is_asked(i) or is_plain or stands_apart):
            return i, True
    if width == 1:
        return start, first.names_prose or (first.is_brief and first.labels)
    # Rows whose last cells are blank look like a title, unless a header follows them.
    while not signs(start).may_head and start - 1 in top and sum(map(bool, _cells(grid[start - 1]))) > 1:
        start -= 1
    return start, signs(start).may_head


def _cells(row: Sequence[Any]) -> list[str]:
    return [as_text(value).strip() for value in row]


def _keys(row: Sequence[Any]) -> list[str]:
    return [*map(heading_key, _cells(row))]


def _is_label(cell: str) -> bool:
    return len(cell.split()) <= _LABEL_WORDS and not _NUMERIC(cell) and cell[-1] not in "?!\u061f"
