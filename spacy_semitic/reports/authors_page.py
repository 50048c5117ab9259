"""A decomposition as a page: a ribbon of the whole work, the evidence, and the text in its authors' colours."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..authors.decomposition import Decomposition
from ..authors.evidence import Marker, SynonymChoice
from ..io.passages import Passage
from ..text.detection import detect, sample_of
from .authors_tables import stability
from .page import write_page

#: The most columns in the ribbon; past that, units share one.
_MAX_COLUMNS = 1500
#: The references under the ribbon: how many there are, and the most characters of each.
_TICKS, _TICK_LENGTH = 5, 30
#: How a marker of each kind is written, if it is not a whole word.
_AFFIXES = {"prefix": "{}+", "beginning": "{}…", "ending": "…{}"}


class _Ribbon(NamedTuple):
    """The authors' probabilities along the work, stacked in a chart 100 high."""

    #: The first unit of each column.
    columns: list[int]
    #: Each author's label, and the SVG path around that author's share and those of the authors before.
    outlines: list[tuple[int, str]]
    ticks: list[str]


class _MarkerRow(NamedTuple):
    text: str
    kind: str
    #: Uses per thousand words: by its author, and by the other author who uses it most.
    rate: float
    others_rate: float


class _AuthorRun(NamedTuple):
    """Consecutive units of one author in one file."""

    label: int | None
    #: The file's name, if the work has several.
    file: str | None
    units: Iterator[int]


def write(
    path: Path | None, title: str, passages: Sequence[Passage], found: Decomposition, lang: str | None
) -> None:
    """Write the page. ``lang`` is told from the passages if it is None."""
    labels: list[int | None] = [*range(found.authors), *([None] if None in found.labels else [])]
    by_author = groupby(found.markers, lambda marker: marker.author)
    write_page(
        path,
        "authors",
        title,
        lang or detect(sample_of([passage.text for passage in passages])),
        found=found,
        passages=passages,
        sizes={label: found.labels.count(label) for label in labels},
        stability=stability(found),
        ribbon=_ribbon(passages, found),
        markers=[(label, list(map(_marker_row, markers))) for label, markers in by_author],
        uses=_uses,
        runs=_runs(passages, found),
    )


def _ribbon(passages: Sequence[Passage], found: Decomposition) -> _Ribbon:
    units = [unit for unit, shares in enumerate(found.probabilities) if shares]
    columns = np.array_split(units, min(len(units), _MAX_COLUMNS))
    means = [np.mean([found.probabilities[unit] for unit in column], axis=0) for column in columns]
    outlines = []
    for label, tops in enumerate(np.cumsum(means, axis=1).T):
        steps = "".join(f"V{100 - 100 * top:.0f}h1" for top in tops)
        outlines.append((label, f"M0 100{steps}V100z"))
    ticked = (units[(len(units) - 1) * tick // (_TICKS - 1)] for tick in range(_TICKS))
    ticks = [passages[unit].reference[:_TICK_LENGTH] for unit in ticked]
    return _Ribbon([int(column[0]) for column in columns], outlines, ticks)


def _marker_row(marker: Marker) -> _MarkerRow:
    text = _AFFIXES.get(marker.kind, "{}").format(marker.text)
    others_rate = max(rate for other, rate in enumerate(marker.rates) if other != marker.author)
    return _MarkerRow(text, marker.kind, marker.rates[marker.author], others_rate)


def _uses(choice: SynonymChoice, label: int) -> list[tuple[int, str]]:
    """Return the count and the text of each synonym that an author uses, commonest first."""
    uses = ((counts[label], word) for word, counts in choice.counts.items() if counts[label])
    return sorted(uses, reverse=True)


def _runs(passages: Sequence[Passage], found: Decomposition) -> Iterator[_AuthorRun]:
    several_files = len({passage.source for passage in passages}) > 1
    runs = groupby(range(len(passages)), lambda unit: (found.labels[unit], passages[unit].source))
    for (label, source), units in runs:
        yield _AuthorRun(label, Path(source).name if several_files else None, units)
