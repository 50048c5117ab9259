"""``method="sequence"``: search for a split on blocks, judge it, and then place its edges unit by unit."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.optimize import minimize_scalar
from scipy.special import log_softmax

from ..util.arrays import Array
from . import number, search, splitting, words
from .attribution import Attribution, Stability
from .hmm import posteriors

RESAMPLES = 4
#: The log odds above which a number of authors that failed is worth a warning.
CLOSE = -1.5
#: An author's rates are drawn towards the whole text's, by this share of an average author's text.
SHRINK = 0.3
#: The units on each side that show an author's present subject, and the features' worth of his whole text
#: that they are weighed against.
AROUND, WHOLE = 30, 10_000
TEMPER = 0.7
ROUNDS = 2


def decompose(
    units: Sequence[words.Unit],
    lang: str,
    authors: int | None,
    most: int,
    known: Array,
    rng: np.random.Generator,
) -> Attribution:
    """``known`` has each unit's author, or -1. Without ``authors``, choose a number up to ``most``."""
    counts, features = words.count(words.style(units, lang))
    lengths = np.array(list(map(words.length, units)))
    given = (known[:, None] == np.arange(known.max() + 1)).astype(float)
    members = search.group(lengths, known >= 0)
    by_block, size, hints = members @ counts, float((members @ lengths).mean()), members @ given
    blocks = search.Blocks(by_block, size)
    warnings, chosen = [], authors is None
    if authors is None:
        authors, passed_over = splitting.choose(blocks, most, hints, rng)
        if passed_over > CLOSE:
            warnings.append("the number of authors is a close call: there may be more")
    if authors == 1:
        again = (
            splitting.choose(_resampled(by_block, size, rng), 2, hints, rng)[0] for _ in range(RESAMPLES)
        )
        alone = float(np.mean([other == 1 for other in again])) if chosen else 1.0
        ones, nothing = np.ones((len(units), 1)), np.zeros((0, 1))
        return Attribution(
            np.zeros(len(units), int), ones, Stability(None, alone), warnings, [], nothing, np.zeros(1)
        )

    split = splitting.split(blocks, authors, rng, hints)
    labels = split.shares.argmax(axis=1)
    if number.distinctness(blocks, labels, authors) < 0:
        warnings.append("two of the parts could be one author on two topics: there may be fewer authors")
    others = (splitting.split(_resampled(by_block, size, rng), authors, rng, hints) for _ in range(RESAMPLES))
    stability = Stability(
        float(np.mean([search.agreement(labels, rival) for rival in split.rivals])),
        float(np.mean([search.agreement(labels, other.shares.argmax(axis=1)) for other in others])),
    )

    excluded = np.where((known[:, None] >= 0) & (known[:, None] != np.arange(authors)), -np.inf, 0)
    rates = _Rates(counts.sign(), 1 / (1 + search.BURST * search.burstiness(by_block.sqrt())[1]))
    shares, stay = members.T @ split.shares, float(np.exp(-lengths.mean() / search.RUN))
    for _ in range(ROUNDS + (not shares.any(axis=1).all())):
        scores = rates.held_out(shares)
        scale, bias = _calibration(scores, shares, lengths)
        shares, stay = posteriors(scale * scores + np.outer(lengths, bias) + excluded, stay)
    weights = scale * rates.weights(shares)
    return Attribution(shares.argmax(axis=1), shares, stability, warnings, features, weights, bias, stay)


def _resampled(counts: sparse.csr_array, size: float, rng: np.random.Generator) -> search.Blocks:
    return search.Blocks(counts[:, np.flatnonzero(rng.random(counts.shape[1]) < 0.5)], size)


def _calibration(scores: Array, shares: Array, lengths: Array) -> tuple[float, Array]:
    """Features overlap, so their evidence is too strong. Return its scale, and a bias per word for each author."""
    sizes = shares.sum(axis=0) + 1e-6
    bias = -(shares.T @ scores / (lengths @ shares + 1e-6)[:, None]).mean(axis=0)
    centred = scores + np.outer(lengths, bias)

    def loss(scale: float) -> float:
        return -(shares * log_softmax(scale * centred + np.log(sizes), axis=1)).sum()

    scale = TEMPER * float(minimize_scalar(loss, bounds=(0, 2), method="bounded", options={"xatol": 0.003}).x)
    return scale, scale * bias


class _Rates:
    """Naive Bayes over the features that each unit has. ``trust`` weighs each feature."""

    def __init__(self, present: sparse.csr_array, trust: Array) -> None:
        self.present, self.trust, self.sizes = present, trust, present.sum(axis=1)
        # One entry per feature of each unit, ordered by feature and then by unit.
        by_feature, units = present.tocsc(), present.shape[0]
        self.unit = by_feature.indices
        self.feature = np.repeat(np.arange(present.shape[1]), np.diff(by_feature.indptr))
        keys = self.feature * (units + AROUND) + self.unit
        self.near = np.searchsorted(keys, keys - AROUND), np.searchsorted(keys, keys + AROUND, "right")
        self.window = (
            np.maximum(np.arange(units) - AROUND, 0),
            np.minimum(np.arange(units) + AROUND + 1, units),
        )
        self.totals = by_feature.sum(axis=0)

    def weights(self, shares: Array) -> Array:
        """Return the log rates, features by authors, for text that was not counted."""
        prior = SHRINK * self.sizes.sum() / shares.shape[1]
        usual = self.totals[:, None] / self.sizes.sum()
        logs = np.log((self.present.T @ shares + prior * usual) / (self.sizes @ shares + prior))
        return self.trust[:, None] * (logs - logs.mean(axis=1, keepdims=True))

    def held_out(self, shares: Array) -> Array:
        """Score each unit for each author, by rates that the unit itself has no part in."""
        prior = SHRINK * self.sizes.sum() / shares.shape[1]
        usual = (self.totals[self.feature] - 0.5) / (self.sizes.sum() - self.sizes + 1)[self.unit]
        scores = np.empty(shares.shape)
        for author, share in enumerate(shares.T):
            own, size = share[self.unit], share * self.sizes
            count = np.maximum((self.present.T @ share)[self.feature] - own, 0)
            rate = (count + prior * usual) / (size.sum() - size + prior)[self.unit]
            nearby = np.maximum(_sums(own, self.near) - own, 0)
            rate = (nearby + WHOLE * rate) / (_sums(size, self.window) - size + WHOLE)[self.unit]
            scores[:, author] = np.bincount(self.unit, self.trust[self.feature] * np.log(rate), len(shares))
        return scores - scores.mean(axis=1, keepdims=True)


def _sums(values: Array, ranges: tuple[Array, Array]) -> Array:
    running = np.concatenate([[0], values.cumsum()])
    return running[ranges[1]] - running[ranges[0]]
