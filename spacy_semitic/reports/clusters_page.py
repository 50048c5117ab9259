"""Clusters as a page: what has changed, a bar chart of their sizes, breakdowns, and each one's terms and texts."""

from collections import defaultdict
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from ..clusters import trends
from ..clusters.summary import NONE
from ..morphology.analyser import Analyser
from .clusters_tables import SHOWN_LENGTH, ClusteredRows, TextGroup, counts
from .page import write_page
from .word_box import word_box

#: The most files that the title names.
_MAX_TITLED = 3


class _Panel(NamedTuple):
    #: Its id in the page.
    anchor: str
    group: TextGroup
    terms: list[str]
    examples: list[str]
    #: For each breakdown, its texts in each part.
    counts: list[list[int]]


def write(result: ClusteredRows, path: Path | None, analyser: Analyser | None = None) -> None:
    """Write the page, which is titled after the input files. ``analyser`` knows the user's words, for the word box."""
    names = [Path(table.name).name for table in result.tables[:_MAX_TITLED]]
    if len(result.tables) > _MAX_TITLED:
        names.append("…")
    ranked = sorted(result.groups, key=lambda group: (group.label == NONE, -len(group.rows)))
    panels = [_panel(group, result) for group in ranked]
    shares = [len(group.rows) / (result.total or 1) for group in ranked]
    shares += [(group.previous or 0) / (result.previous_total or 1) for group in ranked]
    searched = chain(result.texts, result.found.names.values(), *result.found.terms.values())
    write_page(
        path,
        "clusters",
        f"Groups in {', '.join(names)}",
        result.lang,
        word_box=word_box(searched, result.lang, analyser),
        data={
            "shownLength": SHOWN_LENGTH,
            "groups": {panel.anchor: _texts(panel, result) for panel in panels},
        },
        result=result,
        panels=panels,
        changed={change: [p for p in panels if p.group.change == change] for change in trends.REPORTED},
        largest_share=max(shares, default=0) or 1,
        shown_length=SHOWN_LENGTH,
        max_chance=trends.MAX_CHANCE,
        min_factor=trends.MIN_FACTOR,
    )


def _panel(group: TextGroup, result: ClusteredRows) -> _Panel:
    anchor = "deleted" if group.label == NONE and group.change else f"c{group.label}"
    terms = result.found.terms.get(group.label, [])
    return _Panel(
        anchor, group, terms, result.examples(group), [counts(group.rows, by) for by in result.breakdowns]
    )


def _texts(panel: _Panel, result: ClusteredRows) -> list[tuple[str, list[list[int | None]]]]:
    """Return each different text of a group with its copies: the examples first, then the commonest.

    A copy is the list of its parts in the breakdowns.
    """
    copies = defaultdict[str, list[list[int | None]]](list)
    for row in panel.group.rows:
        copies[result.texts[row]].append([breakdown.of_row[row] for breakdown in result.breakdowns])
    rank = {text: at for at, text in enumerate(panel.examples)}
    return sorted(copies.items(), key=lambda item: (rank.get(item[0], len(rank)), -len(item[1])))
