"""The rows of an XLSX worksheet."""

import io
import warnings
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from typing import Any

from ...errors import SemiticError
from ...util.archive import open_archive
from ..cells import Row, check_size, extent
from ..headers import heading_key
from ..source import MAX_BYTES, Source
from ..tables import TABLE, Table
from . import Format, Precedence

#: A worksheet of at most this many rows, before a much longer one, is a cover.
_COVER = 10
_ZIP_SIGNATURE = b"PK\x03\x04"


def _recognises(source: Source) -> bool:
    return source.signature.startswith(_ZIP_SIGNATURE)


def _table(source: Source) -> Table:
    title, grid = _worksheet(source.hold(), source.name, source.options.sheet)
    table = Table.from_grid(source.name, grid)
    table.sheet = title
    return table


def _worksheet(data: bytes, name: str, sheet: str | None) -> tuple[str, list[Row]]:
    """Return the sheet's title, if there was a choice, and its rows."""
    import openpyxl

    try:
        open_archive(data, name, MAX_BYTES).close()
        with warnings.catch_warnings(), ExitStack() as stack:
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it drops
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            stack.callback(book.close)
            sheets = [page for page in book.worksheets if page.sheet_state == "visible"]
            if sheet is not None:
                sheets = [page for page in book.worksheets if heading_key(page.title) == heading_key(sheet)]
                if not sheets:
                    raise SemiticError(f"{name} has no sheet {sheet!r}; its sheets are {book.sheetnames}")
            best: tuple[int, str, list[Row]] = 0, "", []
            for page in sheets:
                page.reset_dimensions()  # many programs state them wrongly
                grid = _rectangle(page.iter_rows(values_only=True), name)
                filled = sum(1 for row in grid if extent(row))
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

    grid, width, seen = [], 0, 0
    for row in rows:
        grid.append([unescape(cell) if isinstance(cell, str) else cell for cell in row[: extent(row)]])
        width = max(width, len(grid[-1]))
        seen += len(row)
        check_size(len(grid), max(seen, len(grid) * width), name)
    return [row + [None] * (width - len(row)) for row in grid]


FORMAT = Format("an XLSX workbook", Precedence.CONTAINER, _recognises, {TABLE: _table}, (".xlsx",))
