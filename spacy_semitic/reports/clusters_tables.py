"""Writing clusters: a summary, or the input's rows with their clusters."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..clusters.summary import NONE, Clustering
from ..io.cells import as_text
from ..io.tables import Table
from .tables import write_csv, write_jsonl, write_table
from .workbook import write_xlsx

#: The most characters that are shown of a text.
SHOWN_LENGTH = 600
#: The terms that the summary gives of a cluster.
_SUMMARY_TERMS = 5


class TextGroup(NamedTuple):
    """A cluster with its texts, or the texts that are in none."""

    label: int
    name: str
    texts: list[str]


@dataclass
class ClusteredRows:
    """The user's tables, with the clusters that were found in their column of text."""

    tables: Sequence[Table]
    #: One for each row of the tables.
    texts: list[str]
    found: Clustering
    lang: str

    @cached_property
    def groups(self) -> list[TextGroup]:
        """Each cluster's number, name and texts, and last the texts that fit nowhere. Blank cells are no texts."""
        texts: dict[int, list[str]] = {label: [] for label in [*self.found.names, NONE]}
        for text, label in zip(self.texts, self.found.labels, strict=True):
            if text.strip():
                texts[label].append(text)
        names = self.found.names | {NONE: "(no group)"}
        return [
            TextGroup(label, names[label], found) for label, found in texts.items() if found or label != NONE
        ]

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


def _summary(result: ClusteredRows) -> Iterator[list[Any]]:
    for label, name, texts in result.groups:
        terms, examples = result.found.terms.get(label, []), result.found.examples.get(label) or texts or [""]
        yield [
            label,
            len(texts),
            name,
            ", ".join(terms[:_SUMMARY_TERMS]),
            " ".join(examples[0].split())[:SHOWN_LENGTH],
        ]


_SUMMARY = ("cluster", "size", "name", "terms", "example")


def table(result: ClusteredRows, path: Path | None) -> None:
    write_table(path, _SUMMARY, _summary(result))


def csv(result: ClusteredRows, path: Path | None, separator: str = ",") -> None:
    header, rows = result.grid()
    write_csv(path, header, (list(map(as_text, row)) for row in rows), separator)


def tsv(result: ClusteredRows, path: Path | None) -> None:
    csv(result, path, "\t")


def jsonl(result: ClusteredRows, path: Path | None) -> None:
    header, rows = result.grid()
    dates = datetime.date, datetime.time, datetime.timedelta
    cells = ([as_text(cell) if isinstance(cell, dates) else cell for cell in row] for row in rows)
    write_jsonl(path, (dict(zip(header, row, strict=True)) for row in cells))


def xlsx(result: ClusteredRows, path: Path) -> None:
    """Write a sheet of the rows and one of the clusters."""
    write_xlsx(path, {"texts": result.grid(), "clusters": (_SUMMARY, _summary(result))})


WRITERS: dict[str, Callable[..., None]] = {
    "table": table,
    "csv": csv,
    "tsv": tsv,
    "jsonl": jsonl,
    "xlsx": xlsx,
}
