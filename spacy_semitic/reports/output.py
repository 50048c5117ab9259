"""Writing results so that users' text stays text, in a terminal and in a spreadsheet."""

import csv
import io
import json
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Any, TextIO

from ..io.atomic import replacing

#: Control characters, and the marks that reorder or break the text after them.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@]")
_NUMBER = re.compile(r"[+-]?\d+(?:\.\d+)?")
_WIDEST = 40


def printable(text: str) -> str:
    """Write control characters as escapes, so that they cannot drive a terminal."""
    if text.isprintable():
        return text
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


@contextmanager
def open_output(path: str | Path | None, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Open a file that appears only once it is whole, or standard output for None."""
    if path is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
        yield sys.stdout
        sys.stdout.flush()
    else:
        with (
            replacing(path) as draft,
            draft.open("w", encoding=encoding, errors="backslashreplace", newline="") as file,
        ):
            yield file


def write_jsonl(path: str | Path | None, objects: Iterable[Any]) -> None:
    with open_output(path) as file:
        file.writelines(as_json(value) + "\n" for value in objects)


def as_json(value: Any) -> str:
    return _UNSAFE.sub(lambda match: f"\\u{ord(match[0]):04x}", json.dumps(value, ensure_ascii=False))


def write_csv(
    path: str | Path | None, header: Sequence[str], rows: Iterable[Sequence[Any]], separator: str = ","
) -> None:
    """A file starts with a byte order mark, for Excel. A cell that looks like a formula gets an apostrophe."""
    with open_output(path, "utf-8-sig") as file:
        writer = csv.writer(file, delimiter=separator)
        terminal = file.isatty()
        for row in chain([header], rows):
            cells = ["" if cell is None else _no_formula(str(cell)) for cell in row]
            writer.writerow(map(printable, cells) if terminal else cells)


def _no_formula(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def _tsv_cell(cell: str) -> str:
    """A spreadsheet opens .tsv too, and takes the quotes off a cell. A lone dash stands for no value."""
    bare = cell.lstrip('"')
    return cell if cell == "-" or _no_formula(bare) == bare else f"'{cell}"


def write_table(path: str | Path | None, header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """On a terminal the columns are aligned to the first rows; elsewhere tabs separate them."""
    lines = ([printable("" if cell is None else str(cell)) for cell in row] for row in chain([header], rows))
    if str(path).lower().endswith(".tsv"):
        lines = (list(map(_tsv_cell, cells)) for cells in lines)
    with open_output(path) as file:
        first = list(islice(lines, 501))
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
