"""A decomposition as a page: the passages, the evidence, the method, and the text in its authors' colours."""

import base64
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from ..authors.evidence import PARTS, SynonymChoice
from . import authors_figure, authors_markers, authors_tables
from .authors_work import AuthorRange, SplitWork
from .page import write_page
from .tables import as_csv

#: A smaller p-value is shown as "under this".
_LEAST_P = 0.001


def write(path: Path | None, work: SplitWork) -> None:
    """Write the page, which holds the figure and the tables of passages and markers as files to save."""
    found, figure = work.found, authors_figure.svg(work)
    # Whole words are the easiest to judge, so they stand first.
    ordered = sorted(found.markers, key=lambda marker: (marker.author, marker.kind not in ("word", "phrase")))
    by_author = groupby(ordered, lambda marker: marker.author)
    write_page(
        path,
        "authors",
        work.title,
        work.lang,
        work=work,
        found=found,
        stability=authors_tables.stability(found),
        hues=authors_figure.HUES,
        unassigned_hue=authors_figure.UNASSIGNED_HUE,
        ribbon=authors_figure.ribbon(work),
        figure=figure,
        files={
            "figure.svg": _address("image/svg+xml", figure.encode()),
            "passages.csv": _address("text/csv", as_csv(*authors_tables.passage_rows(work))),
            "markers.csv": _address("text/csv", as_csv(*authors_tables.marker_rows(work))),
        },
        markers=[(label, list(map(authors_markers.marker_row, own))) for label, own in by_author],
        parts=PARTS,
        strong_q=authors_markers.STRONG_Q,
        moderate_p=authors_markers.MODERATE_P,
        percent=authors_tables.percent,
        p_value=_p_value,
        uses=_uses,
        runs=_runs(work),
    )


def _address(media_type: str, content: bytes) -> str:
    """Return a URL that holds a file, so that saving it needs no script."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _p_value(p: float) -> str:
    return f"<{_LEAST_P}" if p < _LEAST_P else f"{p:.3f}"


def _uses(choice: SynonymChoice, label: int) -> list[tuple[int, str]]:
    """Return the count and the text of each synonym that an author uses, commonest first."""
    uses = ((counts[label], word) for word, counts in choice.counts.items() if counts[label])
    return sorted(uses, reverse=True)


def _runs(work: SplitWork) -> Iterator[tuple[AuthorRange, range]]:
    """Yield each passage with the units to print under it, which include those that have no words."""
    starts = [passage.units[0] for passage in work.ranges[1:]]
    return zip(work.ranges, map(range, [0, *starts], [*starts, len(work.passages)]), strict=True)
