"""Morphs as a page: the fall of the description length, the affixes, and the words."""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from .morphs_tables import Listing
from .page import write_page
from .word_box import word_box

#: The curve has a point for each of this many first steps, and about as many for the rest.
_POINTS = 400
#: Each axis is divided into this many parts.
_DIVISIONS = 4


class _Plot:
    """The description length after each step, in percent of the plot's width and height."""

    def __init__(self, lengths: Sequence[float]) -> None:
        self._lengths, self._last_step = lengths, len(lengths) - 1
        self._low, self._high = min(lengths), max(lengths)

    def x(self, step: int) -> str:
        return f"{100 * step / max(self._last_step, 1):.2f}"

    def y(self, length: float) -> str:
        fall, whole_fall = self._high - length, self._high - self._low or 1
        return f"{100 * fall / whole_fall:.2f}"

    def step_ticks(self) -> list[int]:
        return sorted({round(self._last_step * part / _DIVISIONS) for part in range(_DIVISIONS + 1)})

    def length_ticks(self) -> list[float]:
        whole_fall = self._high - self._low
        return sorted({self._low + whole_fall * part / _DIVISIONS for part in range(_DIVISIONS + 1)})

    def points(self) -> str:
        """Return the points of the curve. The first steps save the most, so none of those is skipped."""
        last = self._last_step
        steps = sorted({*range(min(last, _POINTS)), *range(0, last, last // _POINTS + 1), last})
        return " ".join(f"{self.x(step)},{self.y(self._lengths[step])}" for step in steps)


def write(listing: Listing, path: Path | None) -> None:
    """Write the page. It runs from left to right, since the words may be of any language."""
    examples = ("".join(example) for affix in listing.affixes for example in affix.examples)
    write_page(
        path,
        "morphs",
        "Morphs",
        None,
        word_box=word_box(chain((word.text for word in listing.words), examples), None),
        data=_rows(listing),
        listing=listing,
        plot=_Plot(listing.morphs.description_lengths),
    )


def _rows(listing: Listing) -> dict[str, list[Any]]:
    """Return every word and affix, by kind, as the page's script reads them."""
    rows: dict[str, list[Any]] = {"suffix": [], "prefix": []}
    for affix in listing.affixes:
        rows[affix.kind].append((affix.text, round(affix.saving), affix.uses, affix.examples))
    return rows | {"word": [(word.frequency, *word.morphs) for word in listing.words]}
