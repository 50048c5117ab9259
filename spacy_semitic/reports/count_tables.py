"""Writing word counts as a table, CSV, a workbook or JSON lines."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from ..search.counts import Node, Selection
from ..search.keyness import Row
from .search_tables import counted
from .tables import write_csv, write_jsonl, write_table
from .workbook import write_xlsx


class Listing(NamedTuple):
    """Ranked words, and what they are."""

    rows: Sequence[Row]
    selection: Selection
    #: How many words of each language were counted: in all the text, or near the node.
    totals: Counter[str]
    #: What the text is compared with, in a ranking by keyness.
    reference: str | None = None
    #: The word whose collocates these are, and how often it occurs.
    node: Node | None = None
    node_uses: int = 0
    #: How many rows there were before the limit.
    listed: int = 0

    @property
    def score(self) -> str | None:
        """The heading of the log-likelihood ratio; None in a list by frequency."""
        return "association" if self.node else "keyness" if self.reference else None

    @property
    def summary(self) -> str:
        """One line that says what is listed."""
        tags = f" ({', '.join(sorted(self.selection.tags))})" if self.selection.tags else ""
        rows = f"{len(self.rows):,} of {counted(self.listed, self.selection.by)}{tags}"
        text = f"{rows} in a text of {counted(self.totals.total(), 'word')}"
        if self.node:
            uses = f"{counted(self.node_uses, 'use')} of {self.node.heading}"
            return f"{rows} within {counted(self.node.window, 'word')} of {uses}"
        return f"{text}, by keyness against {self.reference}" if self.reference else text

    def header(self) -> list[str]:
        compared = ["expected", self.score, "log_ratio"] if self.score else []
        return [self.selection.by, "count", "per_million", "pos", *compared]

    def cells(self) -> Iterator[list[Any]]:
        for row in self.rows:
            yield [
                round(cell, 2) + 0.0 if isinstance(cell, float) else cell for cell in row if cell is not None
            ]


def table(listing: Listing, path: Path | None) -> None:
    write_table(path, listing.header(), listing.cells())


def csv(listing: Listing, path: Path | None) -> None:
    write_csv(path, listing.header(), listing.cells())


def jsonl(listing: Listing, path: Path | None) -> None:
    header = listing.header()
    write_jsonl(path, (dict(zip(header, cells, strict=True)) for cells in listing.cells()))


def xlsx(listing: Listing, path: Path) -> None:
    write_xlsx(path, {"counts": (listing.header(), listing.cells())})


WRITERS: dict[str, Callable[..., None]] = {"table": table, "csv": csv, "jsonl": jsonl, "xlsx": xlsx}
