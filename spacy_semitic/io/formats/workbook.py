"""The rows of XLSX worksheets. A table is one sheet, and a command that reads units takes them all."""

import io
import re
import warnings
import zipfile
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from ...errors import SemiticError, cause_of
from ...util.archive import open_archive
from ..cells import Row, check_size, extent
from ..headers import TEXT_HEADINGS, heading_key
from ..source import MAX_BYTES, ZIP_SIGNATURE, Source
from ..tables import TABLE, Table, row_units
from ..units import UNITS, Unit
from . import Format, Precedence

#: A worksheet of at most this many rows, before a much longer one, is a cover.
_COVER = 10
#: The XML of a formula, and of the request to compute them all when the file is opened.
_FORMULA, _UNCOMPUTED = re.compile(rb"[<:]f[ >/]"), re.compile(rb'fullCalcOnLoad="(?:1|true)"')


class _Sheet(NamedTuple):
    #: Blank if there was no choice of sheets.
    title: str
    grid: list[Row]

    @property
    def size(self) -> int:
        return sum(1 for row in self.grid if extent(row))


def _recognises(source: Source) -> bool:
    return source.signature.startswith(ZIP_SIGNATURE)


def _table(source: Source) -> Table:
    best = _Sheet("", [])
    with closing(_sheets(source)) as sheets:
        for sheet in sheets:
            best = sheet if sheet.size > 2 * best.size else best
            if best.size > _COVER:
                break
    return _table_of(source, best)


def _units(source: Source) -> Iterator[Unit]:
    """Read every sheet that has the column of text and is no cover, and name the others."""
    sheets = [sheet for sheet in _sheets(source) if sheet.size]
    largest = max(sheets, key=lambda sheet: sheet.size, default=_Sheet("", []))
    found, faults = {}, {}
    wanted = {heading_key(source.options.column)} if source.options.column else TEXT_HEADINGS

    def is_headed(table: Table) -> bool:
        return table.has_header and (len(table.header) > 1 or heading_key(table.header[0]) in wanted)

    for sheet in sheets:
        try:
            table = _table_of(source, sheet)
            if sheet.size <= _COVER and 2 * sheet.size < largest.size and not is_headed(table):
                raise SemiticError("it looks like a cover: to read it, give --sheet")
            found[sheet.title] = row_units(source, table)
        except SemiticError as error:
            faults[sheet.title] = error
    if faults and not found:
        raise faults[largest.title]
    for title, fault in faults.items():
        source.reader.warn(f"skipped the sheet {title!r} of {source.name}: {fault}")
    for title, units in found.items():
        for unit in units:
            is_placed = unit.reference or len(found) == 1
            yield unit if is_placed else unit._replace(reference=f"{title}!{unit.line}")


def _table_of(source: Source, sheet: _Sheet) -> Table:
    table = Table.from_grid(source.name, sheet.grid, source.options.column)
    table.sheet = sheet.title
    return table


def _sheets(source: Source) -> Generator[_Sheet, None, None]:
    """Yield the sheet that the user named, or else each one that is not hidden."""
    asked = source.options.sheet
    with _opened(source, data_only=True) as book:
        pages = [page for page in book.worksheets if page.sheet_state == "visible"]
        if asked is not None:
            pages = [page for page in book.worksheets if heading_key(page.title) == heading_key(asked)]
            if not pages:
                raise SemiticError(f"{source.name} has no sheet {asked!r}; its sheets are {book.sheetnames}")
        with zipfile.ZipFile(io.BytesIO(source.hold())) as archive:
            has_formulas = _mentions(archive, "worksheets/", _FORMULA)
            is_computed = not _mentions(archive, "workbook.xml", _UNCOMPUTED)
        for page in pages:
            page.reset_dimensions()  # many programs state them wrongly
            with _quiet():
                grid = _rectangle(page.iter_rows(values_only=True), source.name)
                if has_formulas:
                    _check_formulas(source, page, is_computed)
            yield _Sheet(page.title if len(pages) > 1 else "", grid)


@contextmanager
def _opened(source: Source, data_only: bool) -> Iterator[Any]:
    """Open the workbook with its cells' saved values, or with its formulas. Report any failure as damage."""
    import openpyxl

    try:
        open_archive(source.hold(), source.name, MAX_BYTES).close()
        with _quiet():
            book = openpyxl.load_workbook(io.BytesIO(source.hold()), read_only=True, data_only=data_only)
        with closing(book):
            yield book
    except (SemiticError, MemoryError):
        raise
    except Exception as error:  # the zip, XML and workbook readers raise many kinds
        cause = cause_of(error)
        raise source.error(
            f"it is a damaged zip file, or one that is neither .docx nor .xlsx: save it as one ({cause})"
        ) from error


@contextmanager
def _quiet() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # of styles and extensions that it drops
        yield


def _mentions(archive: zipfile.ZipFile, part: str, pattern: re.Pattern[bytes]) -> bool:
    return any(pattern.search(archive.read(name)) for name in archive.namelist() if part in name)


def _check_formulas(source: Source, page: Any, is_computed: bool) -> None:
    """Warn of formulas that no spreadsheet has computed. A library that writes one saves no value, or 0."""
    with _opened(source, data_only=False) as book:
        written = book[page.title]
        written.reset_dimensions()
        places = [
            formula.coordinate
            for formulas, values in zip(written.iter_rows(), page.iter_rows(), strict=True)
            for formula, saved in zip(formulas, values, strict=True)
            if formula.data_type == "f"
            and ((saved.value is None and saved.data_type == "n") or (saved.value == 0 and not is_computed))
        ]
    if places:
        listed = ", ".join(places[:3]) + f" and {len(places) - 3:,} more" * (len(places) > 3)
        source.reader.warn(
            f"{source.name} has no saved value for the formula in {page.title}!{listed}: "
            "open it in a spreadsheet and save it again"
        )


def _rectangle(rows: Iterable[Sequence[Any]], name: str) -> list[Row]:
    from openpyxl.utils.escape import unescape

    grid, width, seen = [], 0, 0
    for row in rows:
        grid.append([unescape(cell) if isinstance(cell, str) else cell for cell in row[: extent(row)]])
        width = max(width, len(grid[-1]))
        seen += len(row)
        check_size(len(grid), max(seen, len(grid) * width), name)
    return [row + [None] * (width - len(row)) for row in grid]


FORMAT = Format(
    "an XLSX workbook", Precedence.CONTAINER, _recognises, {TABLE: _table, UNITS: _units}, (".xlsx",)
)
