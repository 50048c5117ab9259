"""CSV and its kin, with the separator told from the text."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import islice
from operator import itemgetter
from typing import Any

from ..cells import Row, check_size, extent
from ..headers import SAMPLE, heading_key, signs_of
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
    """Return the character that cuts most rows into equally many cells, or None for one column.

    Prose has commas too, so a file that is not said to be a table must be regular, and show a header.
    """
    column = heading_key(source.options.column or "")
    is_declared = source.suffix in _SUFFIXES or column.isdecimal()
    fits = []
    for separator in _SEPARATORS:
        parsed = (
            _loose_rows(text, separator)
            if separator == "\t"
            else _parser(_lines(text), separator, strict=False)
        )
        rows = list(islice(filter(extent, parsed), SAMPLE))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            continue
        width = max(widths, key=lambda width: (widths[width], width))
        start = next(i for i, row in enumerate(rows) if len(row) == width)
        share = widths[width] / (len(rows) - start)
        top = [(row, signs_of(row, rows[at + 1 :])) for at, row in enumerate(rows[:10]) if len(row) == width][
            :3
        ]
        asked = any(column in map(heading_key, row) for row, _ in top) if column else False
        headed = asked or bool(top and (top[0][1].labels or top[0][1].names_prose))
        # After a comma, prose has a space.
        tight = separator == "\t" or 2 * text.count(f"{separator} ", 0, 20_000) < text.count(
            separator, 0, 20_000
        )
        bare = headed and separator.join(rows[start]) in text[:20_000]
        named = asked or any(signs.show_a_header and (tight or bare or signs.contrasts) for _, signs in top)
        if is_declared:
            fit = (named and headed) or (bare and start == 0) or (headed and start == 0 and share == 1)
            fit = fit or (share >= 0.8 and widths[width] > start and (tight or bare))
        else:
            # Two short phrases above two longer ones are no evidence in a text file.
            brief = bare and tight and top[0][1].is_brief and (width > 2 or source.suffix != ".txt")
            numbered = tight and bool(top) and top[0][1].fits_in
            has_header = named or (
                brief and not top[0][1].fits_in and max(len(c.split()) for c in rows[start]) < 3
            )
            fit = (
                share >= 0.9
                and widths[width] > max(1, start)
                and (has_header or (separator == "\t" and numbered))
            )
        if fit:
            fits.append((named, headed, share, width, separator))
    return max(fits, key=lambda fit: fit[:-1])[-1] if fits else None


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
