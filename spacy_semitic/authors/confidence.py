"""How far a result of ``sequence`` can be trusted, and probabilities that allow for that.

The Markov model's probabilities take the split for granted, so they are near 1 even in a split by topic. A unit's
*reliability* r is the chance that they hold there, and its probability is r * p + (1 - r) / authors. The constants
maximise the likelihood of the true authors on development mixes of stories and of Biblical books.
``benchmarks/authors_calibration.py`` checks them on other mixes.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ..util.arrays import Array
from . import number


class _Curve(NamedTuple):
    """A logistic curve: a constant, and the weights of three signs."""

    bias: float
    #: The lowest log odds of two authors, and the lowest alternation, among a split's pairs of parts.
    distinctness: float
    alternation: float
    #: The share of the searches on resampled features that agree.
    agreement: float

    def __call__(self, pairs: list[number.Signs] | None, agreed: Array) -> Array:
        if not pairs:
            return np.zeros_like(agreed)
        odds = np.clip(number.distinctness(pairs), -_MAX_ODDS, _MAX_ODDS)
        turns = min(_MAX_ALTERNATION, *(pair.alternation for pair in pairs))
        return expit(
            self.bias + self.distinctness * odds + self.alternation * turns + self.agreement * agreed
        )


#: The chance that a split labels nine units in ten rightly, and the chance that one unit's probabilities hold.
_SPLIT, _UNIT = _Curve(-8.02, 0.48, 0.87, 7.44), _Curve(-1.59, 0.41, 0.71, 1.86)
#: The limits within which those curves were fitted.
_MAX_ODDS, _MAX_ALTERNATION = 6, np.log(8)
#: A verdict from samples has this reliability at most, since samples also differ in topic. It gets there when its
#: margin is ``_CLEAR_MARGIN`` of the samples' own.
_BEST_VERDICT, _CLEAR_MARGIN = 0.7, 0.35
#: A lower reliability gets a warning.
MIN_RELIABILITY = 0.7


def hedged(probabilities: Array, reliability: Array | float) -> Array:
    """Move probabilities, units by authors, towards even odds by the chance that they do not hold."""
    return reliability * probabilities + (1 - reliability) / probabilities.shape[1]


def of_units(pairs: list[number.Signs] | None, agreed: Array) -> Array:
    """Return each unit's reliability, from the result of ``number.measure`` and the resamples' agreement there."""
    return _UNIT(pairs, agreed)


def of_split(pairs: list[number.Signs] | None, agreed: float) -> tuple[float, list[str]]:
    """Return a split's reliability and warnings, from the result of ``number.measure`` and its stability."""
    reliability = float(_SPLIT(pairs, np.array(agreed)))
    if reliability >= MIN_RELIABILITY:
        return reliability, []
    return reliability, [
        f"the split is unreliable ({reliability:.0%}): two of the parts could be one author on two topics, "
        "so there may be fewer authors"
    ]


def of_verdicts(
    scores: Array, labels: Array, is_known: Array, lengths: Array, text: Array
) -> tuple[Array, list[str]]:
    """Return the reliability of each unit's label where samples alone teach, and the warnings.

    It is one value for all that a text gives to one author, and grows with that author's margin a word over the
    next best. ``scores`` is units by authors, and the other arguments have a value for each unit.
    """

    def margin(rows: Array, author: int) -> float:
        totals = scores[rows].sum(axis=0) / lengths[rows].sum()
        return float(totals[author] - np.delete(totals, author).max())

    usual = np.mean([margin(is_known & (labels == author), author) for author in range(scores.shape[1])])
    reliabilities = np.full(len(labels), _BEST_VERDICT * (usual > 0))
    for part, author in np.unique(np.c_[text, labels][~is_known], axis=0) if usual > 0 else ():
        rows = ~is_known & (text == part) & (labels == author)
        reliabilities[rows] *= np.clip(margin(rows, author) / (_CLEAR_MARGIN * usual), 0, 1)
    unclear = lengths[~is_known & (reliabilities < MIN_RELIABILITY)].sum()
    warning = f"the samples do not tell clearly who wrote {unclear:,} of the other words"
    return reliabilities, [warning] if unclear else []
