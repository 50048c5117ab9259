"""``method="sequence"``: find a split on blocks of the text, and then label each unit.

``splitting`` chooses the number of authors and splits the blocks. Naive Bayes and the hidden Markov model
then place the changes of author at units. The constants are empirical: the method was tuned on the
development sets (see docs/figures.md).
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.optimize import minimize_scalar
from scipy.special import log_softmax

from ..util.arrays import Array
from . import number, search, splitting, words
from .attribution import Attribution, Stability
from .hmm import posteriors

#: Stability is measured over this many further searches, each on this share of the features.
RESAMPLES, RESAMPLED_SHARE = 4, 0.5
#: A larger number of authors that failed with log odds above this (a probability of .18) gets a warning.
CLOSE_CALL_ODDS = -1.5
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
#: The rounds of scoring and relabelling units. There is one more if the search read only excerpts.
ROUNDS = 2


def decompose(
    units: Sequence[words.Unit],
    lang: str,
    authors: int | None,
    most: int,
    known: Array,
    rng: np.random.Generator,
) -> Attribution:
    """Split units among their authors, and measure how stable the split is.

    Args:
        units: The units, in reading order.
        lang: The language code.
        authors: The number of authors, or None to choose it.
        most: The largest number that may be chosen.
        known: Each unit's known author, or -1.
        rng: Draws the starts and the resamples.
    """
    counts, features = words.count(words.style(units, lang))
    lengths = np.array(list(map(words.length, units)))
    given = (known[:, None] == np.arange(known.max() + 1)).astype(float)
    members = search.group(lengths, known >= 0)
    by_block, size, known_by_block = members @ counts, float((members @ lengths).mean()), members @ given
    blocks = search.Blocks(by_block, size)
    warnings, chosen = [], authors is None
    if authors is None:
        authors, best_rejected = splitting.choose(blocks, most, known_by_block, rng)
        if best_rejected > CLOSE_CALL_ODDS:
            warnings.append("the number of authors is a close call: there may be more")
    if authors == 1:
        again = (
            splitting.choose(_resampled(by_block, size, rng), 2, known_by_block, rng)[0]
            for _ in range(RESAMPLES)
        )
        agreed = float(np.mean([other == 1 for other in again])) if chosen else 1.0
        ones, no_weights = np.ones((len(units), 1)), np.zeros((0, 1))
        return Attribution(
            np.zeros(len(units), int), ones, Stability(None, agreed), warnings, [], no_weights, np.zeros(1)
        )

    split = splitting.split(blocks, authors, rng, known_by_block)
    labels = split.probabilities.argmax(axis=1)
    if number.distinctness(blocks, labels, authors) < 0:
        warnings.append("two of the parts could be one author on two topics: there may be fewer authors")
    others = (
        splitting.split(_resampled(by_block, size, rng), authors, rng, known_by_block)
        for _ in range(RESAMPLES)
    )
    stability = Stability(
        float(np.mean([search.agreement(labels, rival) for rival in split.rivals])),
        float(np.mean([search.agreement(labels, other.probabilities.argmax(axis=1)) for other in others])),
    )

    excluded = np.where((known[:, None] >= 0) & (known[:, None] != np.arange(authors)), -np.inf, 0)
    bayes = _NaiveBayes(counts.sign(), 1 / (1 + search.BURST_PENALTY * search.burstiness(by_block.sqrt())[1]))
    probabilities, stay = members.T @ split.probabilities, float(np.exp(-lengths.mean() / search.RUN_WORDS))
    for _ in range(ROUNDS + (not probabilities.any(axis=1).all())):
        scores = bayes.held_out(probabilities)
        scale, bias = _calibration(scores, probabilities, lengths)
        probabilities, stay = posteriors(scale * scores + np.outer(lengths, bias) + excluded, stay)
    weights = scale * bayes.weights(probabilities)
    return Attribution(
        probabilities.argmax(axis=1), probabilities, stability, warnings, features, weights, bias, stay
    )


def _resampled(counts: sparse.csr_array, size: float, rng: np.random.Generator) -> search.Blocks:
    """Return the same blocks with a random part of the features."""
    return search.Blocks(counts[:, np.flatnonzero(rng.random(counts.shape[1]) < RESAMPLED_SHARE)], size)


def _calibration(scores: Array, probabilities: Array, lengths: Array) -> tuple[float, Array]:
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


class _NaiveBayes:
    """Naive Bayes over the features that each unit has. Its methods take soft labels, units by authors.

    Args:
        present: Units by features, 1 where the unit has the feature.
        feature_weights: A factor on each feature's evidence, which is lower for a bursty one.
    """

    def __init__(self, present: sparse.csr_array, feature_weights: Array) -> None:
        self.present, self.feature_weights, self.sizes = present, feature_weights, present.sum(axis=1)
        # One entry per feature of each unit, ordered by feature and then by unit.
        by_feature, units = present.tocsc(), present.shape[0]
        self.unit = by_feature.indices
        self.feature = np.repeat(np.arange(present.shape[1]), np.diff(by_feature.indptr))
        keys = self.feature * (units + WINDOW_UNITS) + self.unit
        self.near = (
            np.searchsorted(keys, keys - WINDOW_UNITS),
            np.searchsorted(keys, keys + WINDOW_UNITS, "right"),
        )
        self.window = (
            np.maximum(np.arange(units) - WINDOW_UNITS, 0),
            np.minimum(np.arange(units) + WINDOW_UNITS + 1, units),
        )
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
            nearby = np.maximum(_sums(own, self.near) - own, 0)
            rate = (nearby + WINDOW_PRIOR * rate) / (_sums(size, self.window) - size + WINDOW_PRIOR)[
                self.unit
            ]
            scores[:, author] = np.bincount(
                self.unit, self.feature_weights[self.feature] * np.log(rate), len(probabilities)
            )
        return scores - scores.mean(axis=1, keepdims=True)


def _sums(values: Array, ranges: tuple[Array, Array]) -> Array:
    """Return the sum of ``values`` over each range, given as arrays of starts and of ends."""
    running = np.concatenate([[0], values.cumsum()])
    return running[ranges[1]] - running[ranges[0]]
