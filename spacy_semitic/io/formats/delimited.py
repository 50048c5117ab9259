"""CSV and its kin, with the separator told from the text."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import islice
from operator import itemgetter
from typing import Any, NamedTuple

from ..cells import Row, check_size, extent
from ..headers import SAMPLE, Signs, heading_key, signs_of
from ..source import MAX_BYTES, Source
from ..tables import TABLE, Table, grid_units, table_text, unfenced
from ..units import UNITS, Unit
from . import Format, Precedence

_SEPARATORS = "\t,;|\u060c\u061b"
#: A separator that no text holds, for a table of one column.
_NONE = "\x1f"
_TAB_SUFFIXES = (".tsv", ".tab")
_SUFFIXES = (".csv", *_TAB_SUFFIXES)
#: Excel's first line that names the separator.
_STATED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
#: The characters that show the separator.
_OPENING = 1_000_000
#: The characters that show how separators are spaced, and the most rows of a title.
_GLANCE, _TITLE_ROWS = 20_000, 10


class _Cut(NamedTuple):
    """The start of a file as one separator cuts it."""

    separator: str
    #: The usual number of cells; the first row that has so many; and the number and share of such rows from there.
    width: int
    start: int
    full_rows: int
    share: float
    #: What that first row shows, and whether each of its cells is a word or two.
    signs: Signs
    is_terse: bool
    #: No space follows most separators, nor any in the first row. After a comma, prose has a space.
    is_tight: bool
    is_bare: bool
    #: The first row could be a header; a row near it plainly is one.
    is_headed: bool
    is_named: bool

    def is_plausible(self) -> bool:
        """Tell whether a file that is said to be a table has these columns, and not just one."""
        opens_with_header = self.start == 0 and (self.is_bare or (self.is_headed and self.share == 1))
        is_regular = self.share >= 0.8 and self.full_rows > self.start and (self.is_tight or self.is_bare)
        return (self.is_named and self.is_headed) or opens_with_header or is_regular

    def is_convincing(self, suffix: str) -> bool:
        """Tell whether any other file is a table. Prose has commas too, so it must be regular and show a header."""
        # In a text file, two short phrases above two longer ones are no evidence.
        is_brief = self.is_terse and self.signs.is_brief and (self.width > 2 or suffix != ".txt")
        has_header = self.is_named or (is_brief and self.is_bare and self.is_tight and not self.signs.fits_in)
        needs_none = self.separator == "\t" and self.signs.fits_in
        return self.share >= 0.9 and self.full_rows > max(1, self.start) and (has_header or needs_none)


def _recognises(source: Source) -> bool:
    if source.suffix in _SUFFIXES:
        return True
    text = ""
    for piece in source.text():
        if len(text := text + piece) > _OPENING:
            break
    first = next(_lines(text.lstrip()), "").strip().strip('"')
    heads_one_column = source.options.column and heading_key(first) == heading_key(source.options.column)
    return bool(heads_one_column or _STATED.match(text) or _separator(source, text))


def _table(source: Source) -> Table:
    rows = _rows(source, table_text(source), is_bounded=True)
    return Table.from_grid(source.name, list(rows), source.options.column)


def _units(source: Source) -> Iterator[Unit]:
    return grid_units(source, _rows(source, unfenced(source), is_bounded=False))


def _rows(source: Source, text: str, is_bounded: bool) -> Iterator[Row]:
    """Cut the text into cells. ``is_bounded``: they will all be held, so there is a limit on their number."""
    stated = _STATED.match(text)
    text = text[stated.end() :] if stated else text
    separator = stated[1] if stated else _separator(source, text[:_OPENING]) or _NONE
    check_size(0, text.count(separator) * is_bounded, source.name)
    if separator in ("\t", _NONE):
        # With one column, nothing shows whether a quote spans lines. CSV says that it does, and TSV does not.
        spans_lines = separator == "\t" or source.suffix not in _TAB_SUFFIXES or '""' in text
        return _loose_rows(text, separator, spans_lines)
    return _quoted_rows(source, text, separator)


def _lines(text: str) -> Iterator[str]:
    return map(itemgetter(0), _LINE.finditer(text))


def _parser(lines: Iterator[str], separator: str, strict: bool = True) -> Any:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _separator(source: Source, text: str) -> str | None:
    """Return the character that cuts most rows into equally many cells, or None for one column."""
    column = heading_key(source.options.column or "")
    cuts = filter(None, (_cut(text, separator, column) for separator in _SEPARATORS))
    if source.suffix in _SUFFIXES or column.isdecimal():
        fitting = [cut for cut in cuts if cut.is_plausible()]
    else:
        fitting = [cut for cut in cuts if cut.is_convincing(source.suffix)]
    best = max(fitting, key=lambda cut: (cut.is_named, cut.is_headed, cut.share, cut.width), default=None)
    return best.separator if best else None


def _cut(text: str, separator: str, column: str) -> _Cut | None:
    """Try a separator on the first rows. ``column`` is the user's heading, if any. None if it cuts no row."""
    parsed = _loose_rows(text, "\t") if separator == "\t" else _parser(_lines(text), separator, strict=False)
    rows = list(islice(filter(extent, parsed), SAMPLE))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return None
    width = max(widths, key=lambda width: (widths[width], width))
    full = [at for at, row in enumerate(rows) if len(row) == width]
    start, opening = full[0], text[:_GLANCE]
    top = [signs_of(rows[at], rows[at + 1 :]) for at in full[:3]]
    is_asked = bool(column) and any(column in map(heading_key, rows[at]) for at in full[:3])
    is_headed = start < _TITLE_ROWS and (is_asked or top[0].labels or top[0].names_prose)
    is_tight = separator == "\t" or 2 * opening.count(f"{separator} ") < opening.count(separator)
    is_bare = is_headed and separator.join(rows[start]) in opening
    is_shown = any(signs.show_a_header and (is_tight or is_bare or signs.contrasts) for signs in top)
    return _Cut(
        separator,
        width,
        start,
        full_rows=len(full),
        share=len(full) / (len(rows) - start),
        signs=top[0],
        is_terse=all(len(cell.split()) <= 2 for cell in rows[start]),
        is_tight=is_tight,
        is_bare=is_bare,
        is_headed=is_headed,
        is_named=start < _TITLE_ROWS and (is_asked or is_shown),
    )


def _quoted_rows(source: Source, text: str, separator: str) -> Iterator[Row]:
    """Cut CSV, in which a quote that is never closed is an error."""
    parser, line = _parser(_lines(text), separator), 1
    try:
        for row in parser:
            if parser.line_num > line + 1 and _is_regular(separator.join(row), separator, len(row)):
                source.reader.warn(
                    f"lines {line} to {parser.line_num} of {source.name} look like rows, but quotes make them one"
                )
            yield row
            line = parser.line_num + 1
    except csv.Error as error:
        raise source.error(f"the row at line {line} has a stray quote ({error})") from error


def _is_regular(text: str, separator: str, width: int) -> bool:
    return all(line.count(separator) == width - 1 for line in _lines(text))


def _loose_rows(text: str, separator: str, spans_lines: bool = True) -> Iterator[Row]:
    """Cut a table that may or may not be quoted: Excel quotes the cells of a TSV file, and most programs do not.

    A line is taken as it stands if its quotes are not well formed, or if they would swallow other rows: lines that
    have separators of their own, inside the quotes.
    """
    unread, ahead, taken = _lines(text), deque[str](), list[str]()

    def take() -> str | None:
        line = ahead.popleft() if ahead else next(unread, None)
        taken.extend(filter(None, [line]))
        return line

    def record(first: str) -> Iterator[str]:
        yield first
        yield from iter(take, None) if spans_lines else ()

    while line := take():
        try:
            row = next(_parser(record(line), separator)) if '"' in line else None
        except csv.Error:
            row = None
        if row is None or (taken[1:] and _are_rows(taken, row, separator)):
            row = line.rstrip("\r\n").split(separator)
            ahead.extendleft(reversed(taken[1:]))
        taken.clear()
        yield row


def _are_rows(lines: list[str], cells: Row, separator: str) -> bool:
    """Tell whether the lines that were read as one row of these cells are each a row."""
    filled = [line for line in lines if line.strip()]
    return any(separator in cell for cell in cells) and 2 * sum(separator in line for line in filled) > len(
        filled
    )


FORMAT = Format("CSV", Precedence.GUESSED, _recognises, {TABLE: _table, UNITS: _units}, _SUFFIXES, (UNITS,))
