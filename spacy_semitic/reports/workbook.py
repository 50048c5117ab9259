"""Writing rows as an XLSX workbook, in which every string is stored as text, so that none is a formula."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import ExitStack, suppress
from itertools import chain
from pathlib import Path
from typing import Any

from ..errors import SemiticError
from ..io.atomic import replacing
from ..io.cells import as_text

_EXCEL_ROWS, _EXCEL_COLUMNS, _EXCEL_CELL = 1_048_576, 16_384, 32_767
#: What XML cannot hold, and the underscore of text that only looks like XLSX's escape for it.
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write_xlsx(path: Path, sheets: Mapping[str, tuple[Sequence[str], Iterable[Sequence[Any]]]]) -> None:
    """Write a sheet for each title, from its header and its rows.

    Raises:
        SemiticError: A sheet or a cell is larger than Excel allows.
    """
    from openpyxl import Workbook

    def close() -> None:
        """After a failed write, openpyxl would complain of each open sheet when it is collected."""
        for sheet in book.worksheets:
            with suppress(Exception):
                sheet.close()

    book = Workbook(write_only=True)
    with replacing(path) as draft, ExitStack() as stack:
        stack.callback(close)
        for title, (header, rows) in sheets.items():
            sheet = book.create_sheet(title)
            sheet.freeze_panes = "A2"
            for number, row in enumerate(chain([header], rows), 1):
                if number > _EXCEL_ROWS or len(row) > _EXCEL_COLUMNS or any(map(_is_too_long, row)):
                    raise SemiticError(
                        f"cannot write {path}: Excel has no room for so many rows or so long a cell: use .csv"
                    )
                sheet.append([_cell(sheet, value) for value in row])
        # In memory first, since openpyxl leaves its archive open when a write fails.
        book.save(whole := io.BytesIO())
        draft.write_bytes(whole.getbuffer())


def _is_too_long(value: Any) -> bool:
    """Excel counts in UTF-16, where an emoji is two characters."""
    return len(as_text(value).encode("utf-16-le", "surrogatepass")) > 2 * _EXCEL_CELL


def _cell(sheet: Any, value: Any) -> Any:
    from openpyxl.cell import WriteOnlyCell

    # Excel keeps 15 digits of a number, so a longer id goes as text.
    inexact = (isinstance(value, int) and abs(value) >= 10**15) or (
        isinstance(value, float) and not math.isfinite(value)
    )
    if not (inexact or isinstance(value, (str, list, dict))):
        return value
    cell = WriteOnlyCell(sheet)
    # The public setter would cut the text at Excel's limit, counting each escape as seven characters.
    cell._value = _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", as_text(value))
    cell.data_type = "s"
    return cell
