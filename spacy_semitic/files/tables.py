"""Tables as analysts have them: lines of text, CSV with any separator, JSON lines and XLSX."""

import csv
import datetime
import io
import json
import re
import warnings
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ..errors import SemiticError
from ..script import plain
from .reader import Reader, display_name, split_lines

MAX_ROWS = 2_000_000
MAX_CELLS = 50_000_000
#: Of a file, once unpacked.
MAX_BYTES = 2**30

_SEPARATORS = "\t,;|\u060c\u061b"
_SAMPLE = 200
#: A worksheet of at most this many rows, before a much longer one, is a cover.
_COVER = 10
#: Headings that mark a column as the text, and so mark their row as a header.
_TEXT_HEADINGS = frozenset(
    "text texts message messages body comment comments question questions sentence sentences feedback "
    "טקסט הודעה הודעות תוכן פנייה פניה نص النص رسالة الرسالة الرسائل".split()
)
_WORD = re.compile(r"[^\W\d_]{2,}")
_NUMERIC = re.compile(r"[\W_]*\d[\d\W_T]*").fullmatch

Row = list[Any]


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
        _check_size(len(self.values), len(self.values) * len(self.header), self.name)
        self.values = [(row + [None] * len(self.header))[: len(self.header)] for row in self.values]
        self.rows = [list(map(as_text, row)) for row in self.values]

    def text_column(self, name: str | None = None) -> int:
        """Return the index of the column with this heading or number (from 1), or of the only one with prose."""
        keys = list(map(_key, self.header))
        if name is not None:
            found = [i for i, heading in enumerate(self.header) if heading == name]
            found = found or [i for i, key in enumerate(keys) if key == _key(name)]
            if not found and name.isdecimal() and len(name) < 9 and 0 < int(name) <= len(keys):
                found = [int(name) - 1]
            problem = f"has several columns {name!r}: give the number" if found else f"has no column {name!r}"
        else:
            found = self._plausible()
            if len(found) > 1:
                found = [i for i in found if keys[i] in _TEXT_HEADINGS] or found
            problem = f"has {'several columns' if found else 'no column'} of text: choose with --column"
        if len(found) != 1:
            listed = ", ".join(repr(heading[:40]) for heading in self.header[:40])
            raise SemiticError(f"{self.name} {problem}; its columns are {listed}")
        return found[0]

    def _plausible(self) -> list[int]:
        """The columns that have at least half as many words as the wordiest. A repeated value counts once."""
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
            if words[i] <= len(set(cells)) < len(cells) / 4 and _key(self.header[i]) not in _TEXT_HEADINGS:
                words[i] = 0
        most = max(words)
        return [
            i
            for i, count in enumerate(words)
            if count and (2 * count >= most or _key(self.header[i]) in _TEXT_HEADINGS)
        ]


def as_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return str(value.date())
    return json.dumps(value, ensure_ascii=False) if isinstance(value, (dict, list, bool)) else str(value)


def read_table(reader: Reader, path: str | Path, sheet: str | None = None) -> Table:
    """Read a whole table, in the format that its content shows. A title above the header is passed over.

    Plain lines become one column named ``text``. ``sheet`` chooses a worksheet; the default is the first one
    that is not a cover.
    """
    name, data = display_name(path), _whole(reader, path)
    if data.startswith(b"PK\x03\x04"):
        title, grid = _worksheet(data, name, sheet)
        table = _from_grid(name, grid)
        table.sheet = title
        return table
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise SemiticError(
            f"cannot read {name}: it is an old or encrypted Office file: save it as .xlsx or CSV"
        )
    text = "".join(_Held(reader.encoding, reader.lang, data=data).text(path))
    _check_size(max(text.count("\n"), text.count("\r")), 0, name)
    suffix = Path(str(path).lower().removesuffix(".gz")).suffix
    if suffix in (".jsonl", ".ndjson", ".json") or re.match(r'\s*(?:\[\s*)?\{\s*"', text):
        return _from_json(name, text)
    declared = suffix in (".csv", ".tsv", ".tab")
    if stated := re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE):
        return _from_grid(name, _cells(text[stated.end() :], stated[1], name))
    if separator := _separator(text, declared):
        return _from_grid(name, _cells(text, separator, name))
    if not declared:
        return Table(name, ["text"], [[line] for line in _lines(text, name)], has_header=False)
    try:  # one column, whose cells may be quoted, or may hold bare commas
        grid = _cells(text, "\x1f", name)
    except SemiticError:
        grid = [[line] for line in _lines(text, name)]
    return _from_grid(name, grid)


@dataclass
class _Held(Reader):
    """Decodes bytes that have been read already, since standard input cannot be read twice."""

    data: bytes = b""

    def chunks(self, path: str | Path) -> Iterator[bytes]:
        return (self.data[start : start + 2**16] for start in range(0, len(self.data), 2**16))


def _whole(reader: Reader, path: str | Path) -> bytes:
    name, data = display_name(path), io.BytesIO()
    try:
        for chunk in reader.chunks(path):
            if data.tell() + len(chunk) > MAX_BYTES:
                raise SemiticError(f"{name} is past the limit of {MAX_BYTES >> 30} GB for a table")
            data.write(chunk)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or f"damaged gzip data ({error})"
        raise SemiticError(f"cannot read {name}: {cause}") from error
    return data.getvalue()


def _key(heading: str) -> str:
    return " ".join(plain(heading).casefold().split())


def _check_size(rows: int, cells: int, name: str) -> None:
    if rows > MAX_ROWS or cells > MAX_CELLS:
        raise SemiticError(f"{name} is past the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")


def _lines(text: str, name: str) -> Iterator[str]:
    return split_lines([text] if text else [], name)


def _parser(text: str, separator: str, **dialect: Any) -> Any:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, **dialect)


def _separator(text: str, declared: bool) -> str | None:
    """Return the character that cuts most rows into equally many cells, or None for one column.

    Prose has commas too, so a file that is not named as a table must be regular, and show a header.
    """
    fits = []
    for separator in _SEPARATORS:
        rows = list(islice(filter(_extent, _parser(text[:1_000_000], separator)), _SAMPLE))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            continue
        width = max(widths, key=lambda width: (widths[width], width))
        start = next(i for i, row in enumerate(rows) if len(row) == width)
        share = widths[width] / (len(rows) - start)
        headed = start < 10 and _is_header(rows[start])
        # After a comma, prose has a space.
        tight = separator == "\t" or 2 * text.count(f"{separator} ", 0, 20_000) < text.count(
            separator, 0, 20_000
        )
        named = headed and any(_key(cell) in _TEXT_HEADINGS for cell in rows[start])
        bare = headed and separator.join(rows[start]) in text[:20_000]
        if declared:
            fit = (
                named or (bare and start == 0) or (share >= 0.8 and widths[width] > start and (tight or bare))
            )
            fit = fit or (headed and start == 0 and share == 1)
        else:
            fit = share >= 0.9 and widths[width] > max(1, start) and (named or bare or separator == "\t")
        if fit:
            fits.append((named, headed, share, width, separator))
    return max(fits, key=lambda fit: fit[:-1])[-1] if fits else None


def _cells(text: str, separator: str, name: str) -> list[Row]:
    parser, rows, line = _parser(text, separator, strict=True), [], 1
    try:
        for row in parser:
            rows.append(row)
            line = parser.line_num + 1
    except csv.Error as error:
        if separator == "\t":  # tab-separated files often do no quoting
            return [line.split("\t") for line in _lines(text, name)]
        raise SemiticError(
            f"cannot read {name}: the row at line {line} has a stray quote ({error})"
        ) from error
    return rows


def _extent(row: Sequence[Any]) -> int:
    """The number of cells up to the last one that is not blank."""
    return next((i for i in range(len(row), 0, -1) if as_text(row[i - 1]).strip()), 0)


def _is_header(row: Sequence[Any]) -> bool:
    cells = [cell for cell in (as_text(value).strip() for value in row) if cell]
    if any(_key(cell) in _TEXT_HEADINGS for cell in cells):
        return True
    return all(len(cell.split()) <= 4 and not _NUMERIC(cell) and cell[-1] not in "?!\u061f" for cell in cells)


def _find_header(grid: list[Row]) -> tuple[int, bool]:
    """Return where the table starts, below any title, and whether that row is a header."""
    filled = list(islice((i for i, row in enumerate(grid) if _extent(row)), _SAMPLE))
    extents = Counter(_extent(grid[i]) for i in filled)
    usual = max(extents, key=lambda extent: (extents[extent], extent))
    top = filled[:10]
    width = max(usual, min(2, max(_extent(grid[i]) for i in top)))
    wide = [i for i in top if _extent(grid[i]) >= width] or top
    for i in wide[:4] if width > 1 else top[:3]:
        if any(_key(as_text(cell)) in _TEXT_HEADINGS for cell in grid[i]):
            return i, True
    start = wide[0]
    # A title as wide as the table stands apart from it.
    if len(wide) > 2 and wide[1] > start + 1 and wide[2] == wide[1] + 1 and _is_header(grid[wide[1]]):
        start = wide[1]
    below = [grid[i] for i in filled if i > start]
    if width == 1:
        lengths = sorted(len(as_text(row[0]).split()) for row in below) or [0]
        brief = 2 * len(as_text(grid[start][0]).split()) < lengths[len(lengths) // 2]
        return start, brief and _is_header(grid[start])
    # A survey's headings are whole questions, but a row of data has its numbers and categories where others do.
    cells = [as_text(cell).strip() for cell in grid[start]]
    repeats = any(
        cell and cell == as_text(other) for row in below for cell, other in zip(cells, row, strict=False)
    )
    return start, _is_header(cells) or not (repeats or any(map(_NUMERIC, cells)))


def _from_grid(name: str, grid: list[Row]) -> Table:
    while grid and not _extent(grid[-1]):
        grid.pop()
    if not grid:
        return Table(name, ["text"], [], has_header=False)
    start, has_header = _find_header(grid)
    width = max(map(_extent, grid[start:]))
    if has_header and width > len(grid[start]):
        number = next(i for i in range(start, len(grid)) if _extent(grid[i]) > len(grid[start])) + 1
        raise SemiticError(
            f"cannot read {name}: row {number} has more cells than the header: quote text that holds the separator"
        )
    headings = [as_text(cell).strip() for cell in grid[start][:width]] if has_header else [""] * width
    header = [heading or ("text" if width == 1 else f"column {i}") for i, heading in enumerate(headings, 1)]
    return Table(name, header, grid[start + has_header :], has_header)


def _from_json(name: str, text: str) -> Table:
    """Read one object or string per line, or one array of them."""
    whole = text.lstrip().startswith("[")
    records: list[dict[str, Any]] = []
    for number, line in enumerate([text] if whole else _lines(text, name), 1):
        try:
            value = json.loads(line) if line.strip() else {}
        except (ValueError, RecursionError) as error:
            number += getattr(error, "lineno", 1) - 1
            raise SemiticError(f"cannot read {name}: line {number} is not valid JSON") from error
        for record in value if whole else [value]:
            if not isinstance(record, (dict, str)):
                raise SemiticError(
                    f"cannot read {name}: record {len(records) + 1} is not an object or a string"
                )
            records.append(record if isinstance(record, dict) else {"text": record})
    header = list(dict.fromkeys(chain.from_iterable(records))) or ["text"]
    _check_size(len(records), len(records) * len(header), name)
    return Table(name, header, [[record.get(key) for key in header] for record in records])


def _worksheet(data: bytes, name: str, sheet: str | None) -> tuple[str, list[Row]]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise SemiticError(f"{name} unpacks to more than the limit of {MAX_BYTES >> 30} GB")
        with (
            warnings.catch_warnings(),
            closing(openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
        ):
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it drops
            sheets = [page for page in book.worksheets if page.sheet_state == "visible"]
            if sheet is not None:
                sheets = [page for page in book.worksheets if _key(page.title) == _key(sheet)]
                if not sheets:
                    raise SemiticError(f"{name} has no sheet {sheet!r}; its sheets are {book.sheetnames}")
            best: tuple[int, str, list[Row]] = 0, "", []
            for page in sheets:
                page.reset_dimensions()  # many programs state them wrongly
                grid = _rectangle(page.iter_rows(values_only=True), name)
                filled = sum(1 for row in grid if _extent(row))
                if filled > 2 * best[0]:
                    best = filled, page.title if len(sheets) > 1 else "", grid
                if best[0] > _COVER:
                    break
            return best[1:]
    except (SemiticError, MemoryError):
        raise
    except Exception as error:  # the zip, XML and workbook readers raise many kinds
        cause = " ".join(str(error).split())[:120]
        raise SemiticError(f"cannot read {name}: it is damaged, or is no XLSX workbook ({cause})") from error


def _rectangle(rows: Iterable[Sequence[Any]], name: str) -> list[Row]:
    from openpyxl.utils.escape import unescape

    grid, width = [], 0
    for row in rows:
        grid.append([unescape(cell) if isinstance(cell, str) else cell for cell in row[: _extent(row)]])
        width = max(width, len(grid[-1]))
        _check_size(len(grid), len(grid) * width, name)
    return [row + [None] * (width - len(row)) for row in grid]
