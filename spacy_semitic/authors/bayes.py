"""Naive Bayes scores of single units, and their scale. The constants were tuned on the development sets."""

import numpy as np
from scipy import sparse
from scipy.optimize import minimize_scalar
from scipy.special import log_softmax

from ..util.arrays import Array

#: An author's rates are smoothed towards the whole text's, with the weight of this share of an average
#: author's text.
PRIOR_SHARE = 0.3
#: A unit is scored by each author's rates in this many units on each side, which follow the present subject.
#: Those are smoothed towards the author's overall rates, with the weight of this many features.
WINDOW_UNITS, WINDOW_PRIOR = 30, 10_000
#: Taken off a feature's total count in place of the held-out unit's own use.
_OWN_USE = 0.5
#: The scale of the scores is fitted within these bounds, to this tolerance.
_SCALE_BOUNDS, _SCALE_TOLERANCE = (0, 2), 0.003
#: The fitted scale is then multiplied by this.
EVIDENCE_SCALE = 0.7


def scaling(scores: Array, probabilities: Array, lengths: Array) -> tuple[float, Array]:
    """Return the scale of naive Bayes scores that best predicts the labels, and each author's bias a word.

    Features overlap (a word, its base, its ending), so the raw scores count the same evidence several times.
    """
    sizes = probabilities.sum(axis=0) + 1e-6
    bias = -(probabilities.T @ scores / (lengths @ probabilities + 1e-6)[:, None]).mean(axis=0)
    centred = scores + np.outer(lengths, bias)

    def loss(scale: float) -> float:
        return -(probabilities * log_softmax(scale * centred + np.log(sizes), axis=1)).sum()

    fitted = minimize_scalar(
        loss, bounds=_SCALE_BOUNDS, method="bounded", options={"xatol": _SCALE_TOLERANCE}
    )
    scale = EVIDENCE_SCALE * float(fitted.x)
    return scale, scale * bias


class NaiveBayes:
    """Naive Bayes over the features that each unit has. Its methods take soft labels, units by authors.

    Args:
        present: Units by features, 1 where the unit has the feature.
        feature_weights: A factor on each feature's evidence, which is lower for a bursty one.
        text: The number of each unit's text. A window stays within one.
    """

    def __init__(self, present: sparse.csr_array, feature_weights: Array, text: Array) -> None:
        self.present, self.feature_weights, self.sizes = present, feature_weights, present.sum(axis=1)
        # One entry per feature of each unit, ordered by feature and then by unit.
        by_feature, units = present.tocsc(), present.shape[0]
        self.unit = by_feature.indices
        self.feature = np.repeat(np.arange(present.shape[1]), np.diff(by_feature.indptr))
        self.window = (
            np.maximum(np.arange(units) - WINDOW_UNITS, np.searchsorted(text, text)),
            np.minimum(np.arange(units) + WINDOW_UNITS + 1, np.searchsorted(text, text, "right")),
        )
        offsets = self.feature * units
        first, last = (
            np.searchsorted(offsets + self.unit, offsets + edge[self.unit]) for edge in self.window
        )
        self.near = first, last
        self.totals = by_feature.sum(axis=0)

    def weights(self, probabilities: Array) -> Array:
        """Return the centred log rates, features by authors, which score text that was not counted."""
        prior = PRIOR_SHARE * self.sizes.sum() / probabilities.shape[1]
        overall_rate = self.totals[:, None] / self.sizes.sum()
        logs = np.log(
            (self.present.T @ probabilities + prior * overall_rate) / (self.sizes @ probabilities + prior)
        )
        return self.feature_weights[:, None] * (logs - logs.mean(axis=1, keepdims=True))

    def held_out(self, probabilities: Array) -> Array:
        """Return log likelihoods, units by authors, from rates that leave the unit itself out."""
        prior = PRIOR_SHARE * self.sizes.sum() / probabilities.shape[1]
        overall_rate = (self.totals[self.feature] - _OWN_USE) / (self.sizes.sum() - self.sizes + 1)[self.unit]
        scores = np.empty(probabilities.shape)
        for author, share in enumerate(probabilities.T):
            own, size = share[self.unit], share * self.sizes
            count = np.maximum((self.present.T @ share)[self.feature] - own, 0)
            rate = (count + prior * overall_rate) / (size.sum() - size + prior)[self.unit]
            nearby = np.maximum(range_sums(own, self.near) - own, 0)
            rate = (nearby + WINDOW_PRIOR * rate) / (range_sums(size, self.window) - size + WINDOW_PRIOR)[
                self.unit
            ]
            scores[:, author] = np.bincount(
                self.unit, self.feature_weights[self.feature] * np.log(rate), len(probabilities)
            )
        return scores - scores.mean(axis=1, keepdims=True)


def range_sums(values: Array, ranges: tuple[Array, Array]) -> Array:
    """Return the sum of ``values`` over each range, given as arrays of starts and of ends."""
    running = np.concatenate([[0], values.cumsum()])
    return running[ranges[1]] - running[ranges[0]]
