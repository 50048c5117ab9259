"""How well a text fits the texts that were clustered.

A text's *closeness* is the mean, over its two nearest clustered texts, of::

    cosine - 0.4 * that neighbour's density

plus 0.06 times the logarithm of its number of lemmas. A text's density is its mean cosine with its own nearest texts:
a stock phrase is near everything, so being near it shows little. The bonus is there because a longer text has lower
cosines by its length alone. The threshold is a low quantile of the clustered texts' own closeness, each left out in
turn, and the score is a logistic curve that is 0.5 there. The constants were chosen on the development sets.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ..util.arrays import Array
from .matrices import Neighbours

#: A text with a lower score gets no cluster.
MIN_SCORE = 0.5

#: The neighbours that closeness and density are taken over.
_CLOSEST, _DENSITY_NEIGHBOURS = 2, 5
_DENSITY_WEIGHT, _LENGTH_BONUS = 0.4, 0.06
#: This share of the clustered texts would fall under the threshold as new texts.
_LEFT_OUT_SHARE = 0.135
#: The threshold is lowered by this, divided by the number of texts: a few texts show few of the ways to say a thing.
_SMALL_SET_MARGIN = 4
#: The threshold is never higher. In a set of texts from templates the quantile is, and any other wording would fail.
_MAX_THRESHOLD = 0.62
#: The odds of the score grow by a factor of e with each such step of closeness.
_SCORE_SCALE = 0.08


class Novelty(NamedTuple):
    """What tells a text that fits from one that does not."""

    #: Each clustered text's density.
    densities: Array
    #: The closeness at which a text fits. With None, only ``min_similarity`` counts.
    threshold: float | None
    #: The cosine that a text needs with its nearest clustered text.
    min_similarity: float

    def scores(self, neighbours: Neighbours, lengths: Array) -> Array:
        """Score texts from 0 to 1, given their nearest clustered texts and their numbers of different lemmas."""
        margins = neighbours.products.max(axis=1, initial=0) - self.min_similarity
        if self.threshold is not None:
            margins = np.minimum(margins, _closeness(neighbours, lengths, self.densities) - self.threshold)
        return expit(margins / _SCORE_SCALE)


def densities(neighbours: Neighbours) -> Array:
    """Return each text's density, given its nearest texts of its own set."""
    return (neighbours.products[:, :_DENSITY_NEIGHBOURS].sum(axis=1) / _DENSITY_NEIGHBOURS).astype(np.float16)


def calibrate(neighbours: Neighbours, lengths: Array, min_similarity: float) -> Novelty:
    """Find the threshold of a set of texts, given each one's nearest others and its number of different lemmas."""
    found = densities(neighbours)
    if not neighbours.products.size:
        return Novelty(found, None, min_similarity)
    quantile = np.quantile(_closeness(neighbours, lengths, found), _LEFT_OUT_SHARE)
    return Novelty(
        found, float(min(quantile - _SMALL_SET_MARGIN / len(found), _MAX_THRESHOLD)), min_similarity
    )


def _closeness(neighbours: Neighbours, lengths: Array, densities: Array) -> Array:
    discounted = neighbours.products - _DENSITY_WEIGHT * densities[neighbours.rows].astype(float)
    return np.sort(discounted, axis=1)[:, -_CLOSEST:].sum(axis=1) / _CLOSEST + _LENGTH_BONUS * np.log1p(
        lengths
    )
