"""How far a result of ``sequence`` can be trusted, and probabilities that allow for that.

The Markov model's probabilities take the split for granted, so they are near 1 even in a split by topic. A result's
*reliability* r is the chance that they hold, and a unit's probability is r * p + (1 - r) / authors. The constants
maximise the likelihood of the true authors on development mixes of stories and of Biblical books.
``benchmarks/authors_calibration.py`` checks them on other mixes.
"""

import numpy as np
from scipy.special import expit

from ..util.arrays import Array
from . import number

#: The log odds of a split's reliability: a constant, and the weights of its weakest pair's log odds of two authors,
#: alternation and resumption. Stability adds nothing to these, since a split by topic is as stable as a true one.
_BIAS, _WEIGHTS = -0.58, (0.3, 0.62, 0.46)
#: The ranges of those three in which the weights were fitted.
_LOWEST, _HIGHEST = (-4, 0, 0), (4, 3.3, 6)
#: A verdict from samples has this reliability at most, since samples also differ in topic. It gets there when its
#: margin is ``_CLEAR_MARGIN`` of the samples' own.
_BEST_VERDICT, _CLEAR_MARGIN = 0.7, 0.35
#: A lower reliability gets a warning.
MIN_RELIABILITY = 0.7


def hedged(probabilities: Array, reliability: Array | float) -> Array:
    """Move probabilities, units by authors, towards even odds by the chance that they do not hold."""
    return reliability * probabilities + (1 - reliability) / probabilities.shape[1]


def of_split(pairs: list[number.Signs] | None) -> tuple[float, list[str]]:
    """Return the reliability of a split and its warnings, from the result of ``number.measure``."""
    reliability, odds = 0.0, number.distinctness(pairs)
    if pairs:
        weakest = odds, min(pair.alternation for pair in pairs), min(pair.resumption for pair in pairs)
        reliability = float(expit(np.clip(weakest, _LOWEST, _HIGHEST) @ _WEIGHTS + _BIAS))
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
