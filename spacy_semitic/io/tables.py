"""Tables as analysts have them: lines of text, CSV with any separator, JSON lines and XLSX."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import SemiticError
from ..text.script import plain
from .cells import Row, as_text, check_size, extent
from .formats import View, is_named_as, read
from .headers import TEXT_HEADINGS, find_header, heading_key
from .reader import Reader
from .source import Source

_WORD = re.compile(r"[^\W\d_]{2,}")
#: The Markdown fence around a table that was copied from a chat.
_FENCED = re.compile(r"\s*```\w*(?=[\r\n])(.*[\r\n])```\s*", re.DOTALL)


@dataclass
class Table:
    """Every row is as wide as the header. A blank row between others is kept, so rows match the file's."""

    name: str
    header: list[str]
    #: The cells as the file has them: JSON and XLSX also have numbers, dates and None.
    values: list[Row]
    #: False if the file has no header, and the columns are named ``text`` or ``column 1`` and so on.
    has_header: bool = True
    #: The worksheet that was read, if there was a choice.
    sheet: str = ""
    #: The cells as text.
    rows: list[list[str]] = field(init=False)

    def __post_init__(self) -> None:
        check_size(len(self.values), len(self.values) * len(self.header), self.name)
        self.values = [(row + [None] * len(self.header))[: len(self.header)] for row in self.values]
        self.rows = [list(map(as_text, row)) for row in self.values]

    @classmethod
    def from_lines(cls, name: str, lines: Iterable[str]) -> "Table":
        """Make a table of running text: one column, with no header."""
        return cls(name, ["text"], [[line] for line in lines], has_header=False)

    @classmethod
    def from_grid(cls, name: str, grid: list[Row]) -> "Table":
        """Make a table of a file's rows, finding its header and passing over a title above that."""
        while grid and not extent(grid[-1]):
            grid.pop()
        if not grid:
            return cls(name, ["text"], [], has_header=False)
        start, has_header = find_header(grid)
        width = max(map(extent, grid[start:]))
        if has_header and width > len(grid[start]):
            number = next(i for i in range(start, len(grid)) if extent(grid[i]) > len(grid[start])) + 1
            raise SemiticError(
                f"cannot read {name}: row {number} has more cells than the header: quote text that holds the separator"
            )
        headings = [as_text(cell).strip() for cell in grid[start][:width]] if has_header else [""] * width
        header = [
            heading or ("text" if width == 1 else f"column {i}") for i, heading in enumerate(headings, 1)
        ]
        return cls(name, header, grid[start + has_header :], has_header)

    def text_column(self, name: str | None = None) -> int:
        """Return the index of the column with this heading or number (from 1), or of the only one with prose."""
        keys = list(map(heading_key, self.header))
        if name is not None:
            found = [i for i, heading in enumerate(self.header) if heading == name]
            found = found or [i for i, key in enumerate(keys) if key == heading_key(name)]
            if not found and name.isdecimal() and len(name) < 9 and 0 < int(name) <= len(keys):
                found = [int(name) - 1]
            problem = f"has several columns {name!r}: give the number" if found else f"has no column {name!r}"
        else:
            found = self._plausible()
            if len(found) > 1:
                found = [i for i in found if keys[i] in TEXT_HEADINGS] or found
            problem = f"has {'several columns' if found else 'no column'} of text: choose with --column"
        if len(found) != 1:
            listed = ", ".join(repr(heading[:40]) for heading in self.header[:40])
            raise SemiticError(f"{self.name} {problem}; its columns are {listed}")
        return found[0]

    def _plausible(self) -> list[int]:
        """Return the columns that have at least half as many words as the wordiest. A repeated value counts once."""
        if len(self.header) == 1 or not self.rows:
            return [0]
        sample = self.rows[:: 1 + len(self.rows) // 2000]
        words = [
            sum(len(cell.split()) for cell in set(column) if _WORD.search(plain(cell[:200])))
            for column in zip(*sample, strict=True)
        ]
        # A few single words that repeat are categories.
        for i, column in enumerate(zip(*sample, strict=True)):
            cells = [cell for cell in column if cell.strip()]
            if (
                words[i] <= len(set(cells)) <= len(cells) / 2
                and heading_key(self.header[i]) not in TEXT_HEADINGS
            ):
                words[i] = 0
        most = max(words)
        return [
            i
            for i, count in enumerate(words)
            if count and (2 * count >= most or heading_key(self.header[i]) in TEXT_HEADINGS)
        ]


TABLE = View[Table]("a table")


def read_table(reader: Reader, path: str | Path) -> Table:
    """Read a whole table, in the format that its content shows. Plain lines become one column named ``text``.

    Args:
        reader: Decodes the file, and holds the user's choice of worksheet.
        path: The file, or ``"-"`` for standard input.

    Raises:
        SemiticError: The file is damaged, or past a limit of size.
    """
    source = Source(reader, path)
    source.hold()
    return read(source, TABLE)


def table_text(source: Source) -> str:
    """Return the text for a format to parse as a table: within the limit of rows, and out of a Markdown fence."""
    text = source.whole_text
    check_size(max(text.count("\n"), text.count("\r")), 0, source.name)
    fenced = _FENCED.fullmatch(text) if is_named_as(source, TABLE) else None
    return fenced[1] if fenced else text
