"""Writing clusters: a summary, the input's rows with their clusters, and the sizes by another column."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from ..clusters import sheet, trends
from ..clusters.breakdown import Breakdown
from ..clusters.summary import EXAMPLES, NONE, Clustering
from ..clusters.weeks import Comparison
from ..io.cells import as_text
from ..io.tables import Table
from .tables import write_csv, write_jsonl, write_table
from .workbook import write_xlsx

#: The most characters that are shown of a text.
SHOWN_LENGTH = 600
#: The terms that the summary gives of a cluster.
_SUMMARY_TERMS = 5
#: The change of the texts that are like those of a deleted cluster.
DELETED = "deleted"
#: What a worksheet's title cannot hold, and the part of Excel's 31 characters that leaves room for a number.
_NOT_IN_TITLE, _TITLE_LENGTH = re.compile(r"[\W_]+"), 27

Grid = tuple[Sequence[str], Iterable[Sequence[Any]]]


class TextGroup(NamedTuple):
    """A cluster, or texts that are in none."""

    label: int
    name: str
    #: The rows of its texts, counted through all the tables.
    rows: list[int]
    #: A word of ``trends``, ``DELETED``, or None if there is nothing to compare.
    change: str | None
    #: Its size in the saved week, if that is known.
    previous: int | None


@dataclass
class ClusteredRows:
    """The user's tables, with the clusters that were found in their column of text."""

    tables: Sequence[Table]
    #: One for each row of the tables.
    texts: list[str]
    found: Clustering
    lang: str
    #: What tells each cluster's row in an edited sheet.
    keys: Mapping[int, str] = field(default_factory=dict)
    #: None unless the texts were assigned to a saved model.
    comparison: Comparison | None = None
    breakdowns: Sequence[Breakdown] = ()

    @cached_property
    def groups(self) -> list[TextGroup]:
        """The clusters, the texts that fit nowhere, and those like deleted clusters. Blank cells are no texts."""
        before, changes, set_aside = self.comparison or Comparison(None, {}, frozenset())
        rows: dict[int, list[int]] = {label: [] for label in [*self.found.names, NONE]}
        for row, (text, label) in enumerate(zip(self.texts, self.found.labels, strict=True)):
            if text.strip() and row not in set_aside:
                rows[label].append(row)
        groups = [
            TextGroup(
                label, name, rows[label], changes.get(label), before.sizes.get(label, 0) if before else None
            )
            for label, name in self.found.names.items()
        ]
        rest = [
            TextGroup(NONE, sheet.NO_GROUP, rows[NONE], None, before.ungrouped if before else None),
            TextGroup(NONE, sheet.SET_ASIDE, sorted(set_aside), DELETED, None),
        ]
        return groups + [group for group in rest if group.rows]

    @cached_property
    def total(self) -> int:
        return sum(len(group.rows) for group in self.groups)

    @property
    def previous_total(self) -> int | None:
        """The texts of the saved week, if that is known."""
        return self.comparison.before.total if self.comparison and self.comparison.before else None

    @property
    def headline(self) -> str:
        counts = {"text": self.total, "group": len(self.found.names)}
        head = " in ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items())
        changes = Counter(group.change for group in self.groups)
        if told := [f"{changes[change]:,} {change}" for change in trends.REPORTED if changes[change]]:
            head += f" ({', '.join(told)})"
        for group in (group for group in self.groups if group.label == NONE):
            head += f", {len(group.rows):,} {'like deleted groups' if group.change else 'in none'}"
        return head

    def examples(self, group: TextGroup) -> list[str]:
        """Return a cluster's most typical texts, or the commonest of those that are in none."""
        if group.label != NONE:
            return self.found.examples[group.label]
        return [text for text, _ in Counter(self.texts[row] for row in group.rows).most_common(EXAMPLES)]

    def grid(self) -> tuple[list[str], Iterator[list[Any]]]:
        """Return the header and rows of all the tables, with columns of one name joined, and our own added."""
        keys = [_numbered(table.header) for table in self.tables]
        columns = list(dict.fromkeys(key for header in keys for key in header))
        several, compared = len(self.tables) > 1, self.comparison is not None
        ours = [
            *["source"] * several,
            "cluster",
            "cluster_name",
            "cluster_score",
            *["cluster_change"] * compared,
        ]
        changes = {row: group.change for group in self.groups if group.change for row in group.rows}

        def rows() -> Iterator[list[Any]]:
            results = enumerate(zip(self.found.labels, self.found.scores, strict=True))
            for table, own in zip(self.tables, keys, strict=True):
                for values, cells, (at, (label, score)) in zip(
                    table.values, table.rows, results, strict=False
                ):
                    row = list(map(dict(zip(own, values, strict=True)).get, columns))
                    added = [*[table.name] * several, label, self.found.names.get(label), score]
                    added += [changes.get(at)] * compared
                    yield row + (added if "".join(cells).strip() else [None] * len(added))

        return _numbered([*columns, *ours]), rows()


def counts(rows: Iterable[int], breakdown: Breakdown) -> list[int]:
    """Count rows in each part of a breakdown."""
    found = Counter(breakdown.of_row[row] for row in rows)
    return [found[part] for part in range(len(breakdown.parts))]


def _numbered(header: Sequence[str]) -> list[str]:
    """Tell repeated headings apart: a, a_2."""
    found: dict[str, None] = {}
    for heading in header:
        name, number = heading, 1
        while name in found or (number > 1 and name in header):
            name = f"{heading}_{(number := number + 1)}"
        found[name] = None
    return list(found)


def _summary(result: ClusteredRows) -> tuple[list[str], list[list[Any]]]:
    """Return a row for each group. Against a saved model it has the change, and any sizes of the saved week."""
    header = ["cluster", "size", "name", "terms", "example"]
    if result.comparison:
        header += ["change", "percent", "previous_size", "previous_percent"]
    rows = []
    for group in result.groups:
        terms = ", ".join(result.found.terms.get(group.label, [])[:_SUMMARY_TERMS])
        example = " ".join(next(iter(result.examples(group)), "").split())[:SHOWN_LENGTH]
        row = [group.label, len(group.rows), group.name, terms, example, group.change]
        row += [_percent(len(group.rows), result.total), group.previous]
        rows.append([*row, _percent(group.previous, result.previous_total)][: len(header)])
    return header, rows


def _percent(size: int | None, total: int | None) -> float | None:
    return None if size is None or not total else round(100 * size / total, 1)


def table(result: ClusteredRows, path: Path | None) -> None:
    """Write the summary, with a column for each part of each breakdown."""
    header, rows = _summary(result)
    for breakdown in result.breakdowns:
        header += [f"{breakdown.heading}: {part}" for part in breakdown.parts]
        for row, group in zip(rows, result.groups, strict=True):
            row += counts(group.rows, breakdown)
    write_table(path, header, rows)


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
    """Write a sheet of the rows, one of the clusters that the user may edit, and one for each breakdown."""
    header, rows = _summary(result)
    editable = [[*row, None, None, result.keys.get(row[0])] for row in rows]
    sheets: dict[str, Grid] = {"texts": result.grid(), sheet.TITLE: ([*header, *sheet.COLUMNS], editable)}
    titles = [_NOT_IN_TITLE.sub(" ", f"by {found.heading}").lower() for found in result.breakdowns]
    titles = _numbered([title[:_TITLE_LENGTH].strip() for title in titles])
    for title, breakdown in zip(titles, result.breakdowns, strict=True):
        sheets[title] = (
            ["cluster", "cluster_name", "size", *breakdown.parts],
            [
                [group.label, group.name, len(group.rows), *counts(group.rows, breakdown)]
                for group in result.groups
            ],
        )
    write_xlsx(path, sheets)


WRITERS: dict[str, Callable[..., None]] = {
    "table": table,
    "csv": csv,
    "tsv": tsv,
    "jsonl": jsonl,
    "xlsx": xlsx,
}
