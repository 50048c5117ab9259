"""Writing rows as a table, CSV or JSON lines, so that users' text stays text in a terminal and in a spreadsheet.

Each writer takes the path of a file, or None for standard output, and consumes its rows as a stream.
"""

import csv
import io
import json
import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any, TextIO

from .escaping import printable
from .output import open_output

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?\d+(?:\.\d+)?")
#: On a terminal, columns are as wide as their cells in the first rows, up to a limit.
_ALIGNED_ROWS, _WIDEST = 500, 40


def write_jsonl(path: str | Path | None, objects: Iterable[Any]) -> None:
    """Write each object as a line of JSON."""
    with open_output(path) as file:
        file.writelines(as_json(value) + "\n" for value in objects)


def as_json(value: Any) -> str:
    """Return a value as one line of JSON, with its letters unescaped. NaN and infinity, which JSON lacks, are null."""
    try:
        text = json.dumps(value, ensure_ascii=False, allow_nan=False)
    except ValueError:
        text = json.dumps(json.loads(json.dumps(value), parse_constant=lambda _: None), ensure_ascii=False)
    return printable(text, "json")


def write_csv(
    path: str | Path | None, header: Sequence[str], rows: Iterable[Sequence[Any]], separator: str = ","
) -> None:
    """Write CSV for Excel: with a byte order mark, and an apostrophe before a cell that looks like a formula."""
    with open_output(path, "utf-8-sig") as file:
        _write_rows(file, chain([header], rows), separator)


def as_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """Return the file that ``write_csv`` would write."""
    text = io.StringIO(newline="")
    _write_rows(text, chain([header], rows), ",")
    return text.getvalue().encode("utf-8-sig", "backslashreplace")


def _write_rows(file: TextIO, rows: Iterable[Sequence[Any]], separator: str) -> None:
    writer, terminal = csv.writer(file, delimiter=separator), file.isatty()
    for row in rows:
        cells = ["" if cell is None else _no_formula(str(cell)) for cell in row]
        writer.writerow(map(printable, cells) if terminal else cells)


def _no_formula(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def _tsv_cell(cell: str) -> str:
    """Guard against a formula, even in quotes, which a spreadsheet takes off. A lone dash stands for no value."""
    bare = cell.lstrip('"')
    return cell if cell == "-" or _no_formula(bare) == bare else f"'{cell}"


def write_table(path: str | Path | None, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Write columns that are aligned on a terminal, and separated by tabs elsewhere."""
    lines = ([printable("" if cell is None else str(cell)) for cell in row] for row in chain([header], rows))
    if str(path).lower().endswith((".tsv", ".tab", ".csv")):
        lines = (list(map(_tsv_cell, cells)) for cells in lines)
    with open_output(path) as file:
        first = list(islice(lines, 1 + _ALIGNED_ROWS))
        if not file.isatty():
            file.writelines("\t".join(cells) + "\n" for cells in chain(first, lines))
            return
        widths = [min(_WIDEST, max(map(_width, column))) for column in zip(*first, strict=True)]
        for cells in chain(first, lines):
            # A left-to-right mark after each cell keeps right-to-left cells in their columns.
            padded = (
                f"{cell}\u200e{' ' * (width - _width(cell))}"
                for cell, width in zip(cells, widths, strict=True)
            )
            file.write("  ".join(padded).rstrip() + "\n")


def _width(text: str) -> int:
    return sum(unicodedata.category(char) not in ("Mn", "Cf") for char in text)
