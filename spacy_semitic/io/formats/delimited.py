"""CSV and its kin, with the separator told from the text."""

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

from ...errors import SemiticError
from ..cells import Row, check_size, extent
from ..headers import SAMPLE, TEXT_HEADINGS, heading_key, is_header
from ..reader import split_lines
from ..source import MAX_BYTES, Source
from ..tables import TABLE, Table, table_text
from . import Format, Precedence

_SEPARATORS = "\t,;|\u060c\u061b"
_SUFFIXES = (".csv", ".tsv", ".tab")
#: Excel's first line that names the separator.
_STATED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def _recognises(source: Source) -> bool:
    if source.suffix in _SUFFIXES:
        return True
    text = table_text(source)
    return bool(_STATED.match(text) or _separator(text, declared=False))


def _table(source: Source) -> Table:
    return Table.from_grid(source.name, _rows(table_text(source), source.name, source.suffix in _SUFFIXES))


def _rows(text: str, name: str, declared: bool) -> list[Row]:
    """Cut the text into cells. ``declared`` is true if the file's name says that it is a table."""
    if stated := _STATED.match(text):
        return _cells(text[stated.end() :], stated[1], name)
    if separator := _separator(text, declared):
        return _cells(text, separator, name)
    try:  # one column, whose cells may be quoted, or may hold bare commas
        return _cells(text, "\x1f", name)
    except SemiticError:
        return [[line] for line in split_lines([text], name)]


def _parser(text: str, separator: str, **dialect: Any) -> Any:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, **dialect)


def _separator(text: str, declared: bool) -> str | None:
    """Return the character that cuts most rows into equally many cells, or None for one column.

    Prose has commas too, so a file that is not named as a table must be regular, and show a header.
    """
    fits = []
    for separator in _SEPARATORS:
        rows = list(islice(filter(extent, _parser(text[:1_000_000], separator)), SAMPLE))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        if not widths:
            continue
        width = max(widths, key=lambda width: (widths[width], width))
        start = next(i for i, row in enumerate(rows) if len(row) == width)
        share = widths[width] / (len(rows) - start)
        headed = start < 10 and is_header(rows[start])
        # After a comma, prose has a space.
        tight = separator == "\t" or 2 * text.count(f"{separator} ", 0, 20_000) < text.count(
            separator, 0, 20_000
        )
        named = headed and any(heading_key(cell) in TEXT_HEADINGS for cell in rows[start])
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
    check_size(0, text.count(separator), name)
    parser, rows, line = _parser(text, separator, strict=True), [], 1
    try:
        for row in parser:
            rows.append(row)
            line = parser.line_num + 1
    except csv.Error as error:
        if separator == "\t":  # tab-separated files often do no quoting
            return [line.split("\t") for line in split_lines([text], name)]
        raise SemiticError(
            f"cannot read {name}: the row at line {line} has a stray quote ({error})"
        ) from error
    return rows


FORMAT = Format("CSV", Precedence.GUESSED, _recognises, {TABLE: _table}, _SUFFIXES)
