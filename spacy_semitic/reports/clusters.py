"""Writing clusters: a summary, the input's rows with their clusters, or a report."""

import datetime
import io
import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from html import escape
from pathlib import Path
from typing import Any

from ..clusters.summary import NONE, Clustering
from ..errors import SemiticError
from ..io.atomic import replacing
from ..io.tables import Table, as_text
from .output import write_csv, write_jsonl, write_table
from .report import asset, write_page

#: The report lists this many of a cluster's texts, and this much of each.
_LISTED, _SHOWN = 200, 600
_EXCEL_ROWS, _EXCEL_COLUMNS, _EXCEL_CELL = 1_048_576, 16_384, 32_767
#: What XML cannot hold, and the underscore of text that only looks like XLSX's escape for it.
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass
class Result:
    tables: Sequence[Table]
    #: One for each row of the tables.
    texts: list[str]
    found: Clustering
    lang: str

    @cached_property
    def groups(self) -> list[tuple[int, str, list[str]]]:
        """Each cluster's number, name and texts, and last the texts that fit nowhere. Blank cells are no texts."""
        texts: dict[int, list[str]] = {label: [] for label in [*self.found.names, NONE]}
        for text, label in zip(self.texts, self.found.labels, strict=True):
            if text.strip():
                texts[label].append(text)
        names = self.found.names | {NONE: "(no group)"}
        return [(label, names[label], found) for label, found in texts.items() if found or label != NONE]

    @cached_property
    def total(self) -> int:
        return sum(len(texts) for _, _, texts in self.groups)

    @property
    def headline(self) -> str:
        counts = {"text": self.total, "group": len(self.found.names)}
        head = " in ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items())
        return head + "".join(f", {len(texts):,} in none" for label, _, texts in self.groups if label == NONE)

    def grid(self) -> tuple[list[str], Iterator[list[Any]]]:
        """Return the header and rows of all the tables, with columns of one name joined, and our own added."""
        keys = [_numbered(table.header) for table in self.tables]
        columns = list(dict.fromkeys(key for header in keys for key in header))
        several = len(self.tables) > 1
        header = _numbered([*columns, *["source"] * several, "cluster", "cluster_name"])

        def rows() -> Iterator[list[Any]]:
            labels = iter(self.found.labels)
            for table, own in zip(self.tables, keys, strict=True):
                for values, cells, label in zip(table.values, table.rows, labels, strict=False):
                    row = list(map(dict(zip(own, values, strict=True)).get, columns))
                    added = [*[table.name] * several, label, self.found.names.get(label)]
                    yield row + (added if "".join(cells).strip() else [None] * len(added))

        return header, rows()


def _numbered(header: Sequence[str]) -> list[str]:
    """Tell repeated headings apart: a, a_2."""
    found: dict[str, None] = {}
    for heading in header:
        name, number = heading, 1
        while name in found or (number > 1 and name in header):
            name = f"{heading}_{(number := number + 1)}"
        found[name] = None
    return list(found)


def _summary(result: Result) -> Iterator[list[Any]]:
    for label, name, texts in result.groups:
        terms, examples = result.found.terms.get(label, []), result.found.examples.get(label) or texts or [""]
        yield [label, len(texts), name, ", ".join(terms[:5]), " ".join(examples[0].split())[:_SHOWN]]


_SUMMARY = ("cluster", "size", "name", "terms", "example")


def table(result: Result, path: Path | None) -> None:
    write_table(path, _SUMMARY, _summary(result))


def csv(result: Result, path: Path | None, separator: str = ",") -> None:
    header, rows = result.grid()
    write_csv(path, header, (list(map(as_text, row)) for row in rows), separator)


def tsv(result: Result, path: Path | None) -> None:
    csv(result, path, "\t")


def jsonl(result: Result, path: Path | None) -> None:
    header, rows = result.grid()
    dates = datetime.date, datetime.time, datetime.timedelta
    cells = ([as_text(cell) if isinstance(cell, dates) else cell for cell in row] for row in rows)
    write_jsonl(path, (dict(zip(header, row, strict=True)) for row in cells))


def xlsx(result: Result, path: Path) -> None:
    """One sheet has the rows and another the clusters. Every string is stored as text, so none is a formula."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell

    header, rows = result.grid()
    longest = max(
        (len(cell) for table in result.tables for row in [table.header, *table.rows] for cell in row),
        default=0,
    )
    if len(result.texts) >= _EXCEL_ROWS or len(header) > _EXCEL_COLUMNS or longest > _EXCEL_CELL:
        raise SemiticError(
            f"cannot write {path}: Excel has no room for so many rows or so long a cell: use .csv"
        )

    def cell(sheet: Any, value: Any) -> Any:
        # Excel keeps 15 digits of a number, so a longer id goes as text.
        inexact = (isinstance(value, int) and abs(value) >= 10**15) or (
            isinstance(value, float) and not math.isfinite(value)
        )
        if not (inexact or isinstance(value, (str, list, dict))):
            return value
        found = WriteOnlyCell(sheet, _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", as_text(value)))
        found.data_type = "s"
        return found

    def close() -> None:
        """After a failed write, openpyxl would complain of each open sheet when it is collected."""
        for sheet in book.worksheets:
            with suppress(Exception):
                sheet.close()

    book = Workbook(write_only=True)
    with replacing(path) as draft, ExitStack() as stack:
        stack.callback(close)
        for title, head, body in (("texts", header, rows), ("clusters", _SUMMARY, _summary(result))):
            sheet = book.create_sheet(title)
            sheet.freeze_panes = "A2"
            sheet.append([cell(sheet, value) for value in head])
            for row in body:
                sheet.append([cell(sheet, value) for value in row])
        # In memory first, since openpyxl leaves its archive open when a write fails.
        book.save(whole := io.BytesIO())
        draft.write_bytes(whole.getbuffer())


def html(result: Result, path: Path | None) -> None:
    title = "Groups in " + ", ".join(Path(table.name).name for table in result.tables[:3])
    title += ", …" * (len(result.tables) > 3)
    write_page(path, title, _report(result), result.lang, asset("clusters.css"), asset("clusters.js"))


def _report(result: Result) -> Iterator[str]:
    yield (
        f'<p lang="en" dir="ltr">{result.headline}. <span id="shown" class="faint" role="status"></span></p>'
        '<input id="filter" type="search" dir="auto" placeholder="Filter by any word" aria-label="Filter">'
        '<table id="chart">'
    )
    largest = max([1, *(len(texts) for _, _, texts in result.groups)])
    for label, name, texts in result.groups:
        yield (
            f'<tr data-for="c{label}"><th><a href="#c{label}"><bdi>{escape(name)}</bdi></a></th>'
            f'<td class="bar"><div style="width:{100 * len(texts) / largest:.1f}%"></div></td>'
            f'<td>{len(texts):,}</td><td class="faint">{len(texts) / max(1, result.total):.1%}</td></tr>'
        )
    yield "</table>"
    for label, name, texts in result.groups:
        copies = Counter(texts)
        examples = result.found.examples.get(label, list(copies)[:5])
        others = [text for text, _ in copies.most_common() if text not in examples]
        terms = " ".join(f"<bdi>{escape(term)}</bdi>" for term in result.found.terms.get(label, []))
        yield (
            f'<section id="c{label}" class="panel"><h2><bdi>{escape(name)}</bdi> '
            f'<small class="faint" lang="en" dir="ltr">cluster {label}, size {len(texts):,}</small></h2>'
            f'<p class="terms">{terms}</p>{_items(examples, copies)}'
        )
        if others:
            count = f"{_LISTED} of {len(others):,}" if len(others) > _LISTED else len(others)
            yield f'<details><summary><bdi lang="en">{count} more</bdi></summary>'
            yield f"{_items(others[:_LISTED], copies)}</details>"
        yield "</section>\n"


def _items(texts: Sequence[str], copies: Counter[str]) -> str:
    items = (
        f"<li><bdi>{escape(text[:_SHOWN])}{'…' * (len(text) > _SHOWN)}</bdi>"
        + (f' <bdi class="faint">×{copies[text]:,}</bdi>' if copies[text] > 1 else "")
        + "</li>"
        for text in texts
    )
    return f"<ul>{''.join(items)}</ul>"
