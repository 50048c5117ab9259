"""Tables as analysts have them: lines of text, CSV with any separator, JSON and XLSX; and their rows as units."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from ..errors import SemiticError
from ..text.script import plain
from .cells import MAX_CELLS, Row, as_prose, as_text, check_size, extent, readable
from .formats import View, is_named_as, read
from .headers import TEXT_HEADINGS, find_header, heading_key
from .reader import Reader
from .source import Source
from .units import Unit

#: The rows of a stream that settle its columns.
ROW_SAMPLE = 10_000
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
    #: The number of the first row in the file, counted from 1.
    first_row: int = 1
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
    def from_grid(cls, name: str, grid: list[Row], heading: str | None = None) -> "Table":
        """Make a table of a file's rows, finding its header, which holds ``heading``, and passing over a title."""
        while grid and not extent(grid[-1]):
            grid.pop()
        if not grid:
            return cls(name, ["text"], [], has_header=False)
        start, has_header = find_header(grid, heading)
        width = max(map(extent, grid[start:]))
        for number, row in (
            enumerate(grid[start:], start + 1) if has_header and width > len(grid[start]) else ()
        ):
            _check_width(name, number, row, len(grid[start]))
        headings = [as_text(cell).strip() for cell in grid[start][:width]] if has_header else [""] * width
        header = [
            heading or ("text" if width == 1 else f"column {i}") for i, heading in enumerate(headings, 1)
        ]
        return cls(name, header, grid[start + has_header :], has_header, first_row=start + has_header + 1)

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

    def choice(self, column: int) -> str:
        """Say which column is read, and of which sheet."""
        return f"{self.name}: reading column {self.header[column]!r}" + f" of sheet {self.sheet!r}" * bool(
            self.sheet
        )

    def _plausible(self) -> list[int]:
        """Return the columns that have at least half as many words as the wordiest. A repeated value counts once."""
        if len(self.header) == 1 or not self.rows:
            return [0]
        sample = [[*map(as_prose, row)] for row in self.values[:: 1 + len(self.rows) // 2000]]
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


def _check_width(name: str, number: int, row: Row, width: int) -> None:
    if extent(row) > width:
        raise SemiticError(
            f"cannot read {name}: row {number} has more cells than the header: quote text that holds the separator"
        )


def _watched(source: Source, table: Table) -> Table:
    for _ in source.watched(table.rows[:ROW_SAMPLE], " ".join):
        pass
    return table


TABLE = View[Table]("a table", _watched, lambda source: Table.from_lines(source.name, ()))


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
    """Return the text for a format to parse as a table, within the limit of rows."""
    text = source.whole_text
    check_size(max(text.count("\n"), text.count("\r")), 0, source.name)
    return unfenced(source)


def unfenced(source: Source) -> str:
    """Return a file's text, out of its Markdown fence if its name says that it is a table."""
    fenced = _FENCED.fullmatch(source.whole_text) if is_named_as(source, TABLE) else None
    return fenced[1] if fenced else source.whole_text


def row_units(source: Source, table: Table, more: Iterable[Row] = ()) -> Iterator[Unit]:
    """Make a unit of each row that has text in the chosen column. Its line is the row's number in the file.

    Args:
        source: The file, with the user's choice of columns.
        table: The rows that settle the columns.
        more: The rows that follow them.

    Raises:
        SemiticError: There is no such column, or several hold text and the user chose none.
    """
    if not table.rows:
        return iter(())
    options = source.options
    column = table.text_column(options.column)
    reference = table.text_column(options.reference_column) if options.reference_column else None
    if (
        not options.column
        and len(table.header) > 1
        and heading_key(table.header[column]) not in TEXT_HEADINGS
    ):
        source.reader.note(table.choice(column))

    others = [(at, readable(name)) for at, name in enumerate(table.header) if at != column]
    blanks = [None] * len(table.header)

    def units() -> Iterator[Unit]:
        for number, cells in enumerate(chain(table.values, more), table.first_row):
            row = cells + blanks[len(cells) :]
            if (text := as_prose(row[column])).strip():
                fields = {name: readable(cell) for at, name in others if (cell := as_text(row[at]).strip())}
                place = None if reference is None else as_prose(row[reference]).strip() or None
                yield Unit(text, source.name, number, place, fields)

    return units()


def grid_units(source: Source, rows: Iterator[Row]) -> Iterator[Unit]:
    """Like ``row_units``, for a stream of rows that starts with any title and header."""
    sample = list(islice(rows, ROW_SAMPLE))
    table = Table.from_grid(source.name, [*sample], source.options.column)
    done = table.first_row - 1 + len(table.rows)

    width = len(sample[table.first_row - 2]) if table.has_header else MAX_CELLS

    def more() -> Iterator[Row]:
        for number, row in enumerate(chain(sample[done:], rows), done + 1):
            if len(row) > width:
                _check_width(source.name, number, row, width)
            yield row

    return row_units(source, table, more())
