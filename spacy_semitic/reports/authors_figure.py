"""The authors' probabilities along a work: the ribbon of the page, and a figure in SVG that stands alone."""

import re
from bisect import bisect_left
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..util.arrays import Array
from .authors_work import SplitWork
from .escaping import printable
from .output import open_output
from .page import render

#: Each author's colour. The first six are Okabe and Ito's, which colour-blind readers tell apart.
HUES = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"),
    *("#7b52c7", "#b8b000", "#8c564b", "#e0245e", "#5f7f1f", "#506070"),
)
UNASSIGNED_HUE = "#999999"
#: The most columns in a chart; past that, units share one.
_MAX_COLUMNS = 1500
#: The most references under the figure, and the least share of its width between two of them.
_TICKS, _TICK_GAP = 8, 0.12
#: The most characters that fit in a reference, an author's name and the title.
_TICK_LENGTH, _NAME_LENGTH, _TITLE_LENGTH = 16, 60, 80
#: XML cannot hold these, even as escapes.
_NOT_XML = re.compile("[\ufffe\uffff]")


class Ribbon(NamedTuple):
    """The authors' probabilities along the work, stacked in a chart 100 high."""

    #: The first unit of each column.
    columns: list[int]
    #: Each author's label, and the points around that author's share and those of the authors before.
    outlines: list[tuple[int, str]]


class _Band(NamedTuple):
    """An author's row of the figure."""

    name: str
    amount: str
    hue: str
    outline: str


class _Tick(NamedTuple):
    #: How far along the work it is, from 0 to 1.
    position: float
    text: str
    #: Stands under the reference, where that needs it.
    file: str


def ribbon(work: SplitWork) -> Ribbon:
    """Return the chart that stays at the top of the page."""
    columns = _columns(work)
    tops = np.cumsum(_means(work, columns), axis=1)
    return Ribbon([int(column[0]) for column in columns], list(enumerate(map(_outline, tops.T))))


def svg(work: SplitWork) -> str:
    """Return the figure. Each author has a named row, so it can be printed without colour."""
    columns = _columns(work)
    heights: dict[int | None, Array] = dict(enumerate(_means(work, columns).T))
    heights[None] = np.array([np.mean([work.found.labels[u] is None for u in units]) for units in columns])
    bands = [
        _Band(
            _fitted(work.name(label), _NAME_LENGTH),
            work.amount(size),
            UNASSIGNED_HUE if label is None else HUES[label],
            _outline(heights[label]),
        )
        for label, size in work.sizes.items()
    ]
    return render(
        "authors.svg",
        title=_fitted(work.title, _TITLE_LENGTH),
        provenance=work.provenance,
        columns=len(columns),
        bands=bands,
        ticks=_ticks(work),
    )


def write(path: Path | None, work: SplitWork) -> None:
    """Write the figure."""
    with open_output(path) as file:
        file.write(svg(work))


def _columns(work: SplitWork) -> list[Array]:
    """Return the units of each column, as evenly many as can be."""
    size, count = len(work.units), min(len(work.units), _MAX_COLUMNS)
    return np.split(np.array(work.units), np.arange(1, count) * size // count)


def _means(work: SplitWork, columns: list[Array]) -> Array:
    """Return the mean probabilities, as columns by authors."""
    return np.array([np.mean([work.found.probabilities[u] for u in units], axis=0) for units in columns])


def _outline(heights: Array) -> str:
    """Return the points of a polygon around columns of these heights, which run from 0 to 1 in a chart 100 high."""
    tops = np.rint(100 - 100 * heights).astype(int)
    edges = [*np.flatnonzero(np.diff(tops, prepend=-1)), len(tops)]
    steps = (f"{start},{tops[start]} {end},{tops[start]}" for start, end in pairwise(edges))
    return f"0,100 {' '.join(steps)} {len(tops)},100"


def _ticks(work: SplitWork) -> list[_Tick]:
    """Choose references that do not crowd: the starts of files, of long passages, of chapters, or any."""
    units, chapters = work.units, [chapter.first_unit for chapter in work.chapters]
    files = [b for a, b in pairwise(units) if work.passages[a].source != work.passages[b].source]
    longest = sorted(work.ranges, key=lambda passage: -len(passage.units))[:_TICKS]
    even = [units[len(units) * step // _TICKS] for step in range(_TICKS)]
    chosen: list[_Tick] = []
    for unit in (units[0], units[-1], *files, *(passage.units[0] for passage in longest), *chapters, *even):
        position = 1 if unit == units[-1] else bisect_left(units, unit) / len(units)
        if all(abs(position - tick.position) >= _TICK_GAP for tick in chosen):
            text = _fitted(work.citations.unit(unit), _TICK_LENGTH, keep_end=True)
            chosen.append(_Tick(position, text, _fitted(work.citations.file(unit), _TICK_LENGTH)))
    return sorted(chosen)


def _fitted(text: str, length: int, keep_end: bool = False) -> str:
    """Return users' text as XML can hold it, in at most this many characters."""
    text = _NOT_XML.sub("\ufffd", printable(text))
    if len(text) <= length:
        return text
    return f"…{text[1 - length :]}" if keep_end else f"{text[: length - 1]}…"
