"""Clusters as a page: a bar chart of their sizes, and a panel of each one's terms and texts."""

from collections import Counter
from pathlib import Path
from typing import NamedTuple

from ..clusters.summary import Clustering
from .clusters_tables import SHOWN_LENGTH, ClusteredRows, TextGroup
from .page import write_page

#: The most texts that a panel lists under its examples.
_MAX_LISTED = 200
#: The examples of the texts that are in no group.
_UNGROUPED_EXAMPLES = 5
#: The most files that the title names.
_MAX_TITLED = 3


class _Panel(NamedTuple):
    group: TextGroup
    terms: list[str]
    examples: list[str]
    #: The other different texts, commonest first.
    others: list[str]
    #: How often each text occurs.
    copies: Counter[str]


def write(result: ClusteredRows, path: Path | None) -> None:
    """Write the page, which is titled after the input files."""
    names = [Path(table.name).name for table in result.tables[:_MAX_TITLED]]
    if len(result.tables) > _MAX_TITLED:
        names.append("…")
    write_page(
        path,
        "clusters",
        f"Groups in {', '.join(names)}",
        result.lang,
        result=result,
        largest=max([1, *(len(group.texts) for group in result.groups)]),
        panels=(_panel(group, result.found) for group in result.groups),
        max_listed=_MAX_LISTED,
        shown_length=SHOWN_LENGTH,
    )


def _panel(group: TextGroup, found: Clustering) -> _Panel:
    copies = Counter(group.texts)
    examples = found.examples.get(group.label, list(copies)[:_UNGROUPED_EXAMPLES])
    others = [text for text, _ in copies.most_common() if text not in examples]
    return _Panel(group, found.terms.get(group.label, []), examples, others, copies)
