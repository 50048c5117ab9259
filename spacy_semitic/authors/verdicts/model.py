"""How well a text fits each candidate, and the probability that follows.

A passage is the square roots of its habits' rates, which makes the noise of common and of rare habits alike. Each
is standardised over the samples and weighted by its kind. A ridge regression, in which every candidate counts the
same, gives each candidate a direction in that space. Unlike Burrows's Delta, it discounts habits that rise and fall
together, as those of dialogue do.

The regression only compares candidates. To allow for someone else, each candidate gets the ``Signs`` of a fit, and

    P(candidate) = exp(WEIGHTS · signs) / (1 + Σ exp(WEIGHTS · signs of each candidate))

where the 1 stands for someone else.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.special import softmax
from sklearn.linear_model import Ridge
from sklearn.metrics.pairwise import euclidean_distances

from ...util.arrays import Array
from .habits import KINDS, PASSAGE_WORDS
from .samples import Passages, Samples


class Signs(NamedTuple):
    """What bears on whether a candidate wrote a text. Each is an array over the candidates, or else its weight."""

    #: The text's length along the candidate's direction, over what a random direction would give; times ``rivals``,
    #: since to stand out among many candidates says more than to lead a few.
    alignment: Any
    #: The regression's score, as a share of the gap between the candidate's own samples and the others'.
    score: Any
    #: The log of the text's squared distance from the candidate, over that of the candidate's own passages.
    remoteness: Any
    #: The log of the length of the text's passages, over that of the samples'. Short ones lie farther by chance.
    length: Any
    #: Whether the candidate has one sample only, whose passages lie closer together than two works would.
    one_sample: Any
    #: One over the square root of the candidate's number of passages, less the mean of that over the candidates.
    #: It makes up for the regression's leaning towards those with more samples.
    scarcity: Any
    #: The log of the number of candidates.
    rivals: Any
    constant: Any


#: From ``python -m training.attribution_weights``, which takes a third of all texts to be by someone else.
WEIGHTS = Signs(
    alignment=0.18,
    score=3.97,
    remoteness=-1.0,
    length=-0.72,
    one_sample=0.61,
    scarcity=5.14,
    rivals=-1.49,
    constant=0.14,
)
#: The share of the probability that always goes to someone else: no finer doubt could be measured.
_LEAST_DOUBT = 0.001
#: The ridge penalty, as a share of the total variance. On dev sets, half or twice this does about as well.
_PENALTY = 0.004
#: Added to each rate: a quarter of an occurrence in a passage.
_SMOOTHING = 0.25 / PASSAGE_WORDS
#: The least standard deviation of a habit: a fifth of what chance alone gives a common one.
_LEAST_SPREAD = 0.1 / PASSAGE_WORDS**0.5
#: Keeps ratios finite when passages do not differ at all.
_TINY = 1e-9


class StyleModel:
    """The styles of the candidates, fitted to their samples."""

    def __init__(self, samples: Samples) -> None:
        roots, candidates = _roots(samples.passages), len(samples.names)
        is_by = np.eye(candidates)[samples.author]
        # Each passage's share of its candidate's words, passages by candidates.
        shares = is_by * samples.passages.words[:, None]
        shares /= shares.sum(axis=0)
        balanced = shares.mean(axis=1)

        self._emphasis = np.sqrt([KINDS[habit[0]].weight for habit in samples.habits])
        self._profiles = shares.T @ roots
        self._centre = self._profiles.mean(axis=0)
        self._spread = np.maximum(np.sqrt(balanced @ (roots - self._centre) ** 2), _LEAST_SPREAD)
        standard = self._standardised(roots)
        penalty = _PENALTY * (balanced @ standard**2).sum() + _TINY
        regression = Ridge(penalty, fit_intercept=False).fit(standard, is_by - 1 / candidates, balanced)
        self._directions = regression.coef_

        own_score = (shares * (standard @ self._directions.T)).sum() / candidates
        self._gap = own_score * candidates / (candidates - 1) + _TINY
        # The division gives a passage's distance from the profile that its candidate would have without it.
        self._own_distance = (shares * self._distances(roots) / (1 - shares) ** 2).sum(axis=0) + _TINY
        self._passage_words = samples.passages.words.mean()
        self._one_sample = samples.has_one_sample()
        scarcity = np.linalg.norm(shares, axis=0)
        self._scarcity = scarcity - scarcity.mean()

    def signs(self, text: Passages) -> Array:
        """Return the ``Signs`` of a text, candidates by signs."""
        position = self._position(text)
        scores = self._directions @ position
        by_chance = np.linalg.norm(self._directions, axis=1) * np.sqrt(np.mean(position**2))
        distances = np.average(self._distances(_roots(text)), axis=0, weights=text.words)
        rivals = np.log(len(scores))
        signs = Signs(
            alignment=rivals * scores / (by_chance + _TINY),
            score=scores / self._gap,
            remoteness=np.log((distances + _TINY) / self._own_distance),
            length=np.log(text.words.mean() / self._passage_words),
            one_sample=self._one_sample,
            scarcity=self._scarcity,
            rivals=rivals,
            constant=1,
        )
        return np.column_stack(np.broadcast_arrays(*signs))

    def probabilities(self, text: Passages) -> Array:
        """Return the probability of each candidate. The rest of 1 is that of someone else."""
        return (1 - _LEAST_DOUBT) * softmax([*self.signs(text) @ WEIGHTS, 0])[:-1]

    def contributions(self, text: Passages, candidate: int, rival: int) -> Array:
        """Return each habit's part in the amount by which a candidate's score exceeds a rival's."""
        return self._position(text) * (self._directions[candidate] - self._directions[rival]) / self._gap

    def departures(self, text: Passages, candidate: int) -> Array:
        """Return each habit's share of the squared distance between a text and a candidate."""
        squares = ((_mean_roots(text) - self._profiles[candidate]) * self._emphasis) ** 2
        return squares / (squares.sum() + _TINY)

    def _standardised(self, roots: Array) -> Array:
        return (roots - self._centre) / self._spread * self._emphasis

    def _position(self, text: Passages) -> Array:
        return self._standardised(_mean_roots(text))

    def _distances(self, roots: Array) -> Array:
        """Return squared distances, passages by candidates. They are not standardised, which would flatter samples."""
        return euclidean_distances(roots * self._emphasis, self._profiles * self._emphasis, squared=True)


def _roots(passages: Passages) -> Array:
    return np.sqrt(passages.counts / passages.words[:, None] + _SMOOTHING)


def _mean_roots(text: Passages) -> Array:
    return np.average(_roots(text), axis=0, weights=text.words)
