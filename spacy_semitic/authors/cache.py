"""A cache language model for each author, which scores single units and so places the changes of author.

A unit is compared with each author's whole text, and with the words just before and after it in that author's
stream. Those may lie far off, beyond another author's passage: the words that the author stopped at, and those
that the author resumes with. For one such stretch of ``size`` words, a feature of the unit scores::

    log((uses in the stretch / rate in the whole text + prior) / (size + prior))

The unit itself is left out of every count. The weights come from a logistic regression on development mixes.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from .bayes import range_sums


class Weights(NamedTuple):
    """The factors on one type of feature."""

    #: In an author's whole text.
    whole: float
    #: In each of the ``WINDOWS``.
    nearby: float


#: By the codes of ``words.FEATURE_TYPES`` and ``words.CONTEXT_TYPES``. Other types add nothing. Names and
#: narrative forms are no part of style, so they count only nearby.
WEIGHTS = {
    "l": Weights(0.15, 0.17),
    "b": Weights(0.11, 0.17),
    "w": Weights(0.08, 0.03),
    "g": Weights(0.1, 0.1),
    "x": Weights(0.44, 0.26),
    "p": Weights(0.47, 0.1),
    **dict.fromkeys("hst", Weights(0.09, 0.04)),
    **dict.fromkeys("cmq", Weights(0.0, 0.03)),
    "v": Weights(0.0, 0.3),
    "n": Weights(0.0, 0.7),
}
#: The prior of an author's whole text, in words.
WHOLE_PRIOR = 1500
#: The words on each side in a stream that a window holds, and its prior.
WINDOWS = {100: 500, 400: 1000}
#: A factor on the scores, since neighbouring units repeat each other's evidence.
EVIDENCE_SCALE = 0.7
#: Taken off a feature's total count in place of the held-out unit's own use.
_OWN_USE = 0.5


class CacheModel:
    """Scores each unit by each author's other units.

    Args:
        counts: Units by features. Only presence counts.
        types: The code of each feature's type.
        lengths: Each unit's words.
        text: The number of each unit's text. A window stays within one.
    """

    def __init__(self, counts: sparse.csr_array, types: Array, lengths: Array, text: Array) -> None:
        weights = np.array([WEIGHTS.get(code, (0, 0)) for code in types]).reshape(-1, 2)
        by_feature = counts[:, weights.any(axis=1)].tocsc()
        # One entry for each feature of each unit, ordered by feature and then by unit.
        uses, self._unit = np.diff(by_feature.indptr), by_feature.indices
        self._feature = np.repeat(np.arange(len(uses)), uses)
        self._whole, self._nearby = weights[weights.any(axis=1)][self._feature].T
        self._rate = (uses[self._feature] - _OWN_USE) / (lengths.sum() - lengths + 1)[self._unit]
        self._lengths, self._text = lengths, text

    def held_out(self, probabilities: Array) -> Array:
        """Return centred log likelihoods, units by authors, given soft labels in that shape."""
        scores = np.stack([self._of_author(share) for share in probabilities.T], axis=1)
        return EVIDENCE_SCALE * (scores - scores.mean(axis=1, keepdims=True))

    def _of_author(self, share: Array) -> Array:
        """Return each unit's score under the author who has this share of each."""
        own, size = share[self._unit], share * self._lengths

        def log_ratios(uses: Array, words: Array, prior: int) -> Array:
            return np.log(
                (np.maximum(uses - own, 0) / self._rate + prior) / (words - size + prior)[self._unit]
            )

        found = self._whole * log_ratios(
            np.bincount(self._feature, own)[self._feature], size.sum(), WHOLE_PRIOR
        )
        offsets = self._feature * len(share)
        entries = offsets + self._unit
        for reach, prior in WINDOWS.items():
            # Texts lie further apart than any window reaches.
            place = size.cumsum() + 2 * (reach + self._lengths.max()) * self._text
            window = (
                np.searchsorted(place, place - size - reach),
                np.searchsorted(place, place + reach, "right"),
            )
            first, last = (np.searchsorted(entries, offsets + edge[self._unit]) for edge in window)
            found += self._nearby * log_ratios(
                range_sums(own, (first, last)), range_sums(size, window), prior
            )
        return np.bincount(self._unit, found, len(share))
