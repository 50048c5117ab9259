"""The search for a split, on blocks of about 50 words.

1. Blocks are compared by their features. One that comes in bursts, as a topic does, counts for less.
2. Starts are k-means clusterings of the leading directions of that similarity, smoothed along the text,
   and runs that are labelled at random.
3. Each start is refined in turns: ridge regression predicts a block's author from blocks that are not its
   neighbours, and the hidden Markov model turns those predictions into new labels.
4. The best start is chiefly the one under which each author's text, read by itself, runs on most smoothly.
   Likelihood would prefer a small, sharp topic.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import linear_sum_assignment
from scipy.special import logsumexp

from ..util.arrays import Array
from .hmm import posteriors
from .spectrum import leading
from .streams import centred, likeness

#: The words in a block: this many, fewer in a short text, and up to three times as many in a long one.
BLOCK = 50
#: A text with more blocks is searched in evenly spaced excerpts, so the search takes bounded time.
MAX_BLOCKS = 1000
EXCERPT = 25
#: Lengths in words: of the neighbourhood hidden from a prediction, of smoothing, of a typical run by one
#: author, and of the stretch over which the subject drifts.
HIDDEN, SMOOTH, RUN, DRIFT = 300, 75, 700, 1000
#: Blocks of more words than this, such as whole paragraphs, may each have a new author.
LONG = 65
BURST = 4.0
RIDGE = 0.5
TEMPER = 0.8
#: The weights of continuity and of the known labels in a start's merit, where predictability has one.
CONTINUITY, KNOWN = 200, 5
#: Continuity is measured over about this many blocks: a passage, and a subject.
REACHES = 2, 15
#: Starts from each set of directions, and from runs that are labelled at random.
STARTS, RANDOM_STARTS = 8, 24
ROUNDS, QUICK_ROUNDS = 15, 10


class Split(NamedTuple):
    #: Blocks by authors.
    shares: Array
    #: The labels that the next best starts ended in, starts by blocks.
    rivals: Array
    #: The same for all the starts, best first.
    starts: Array


def group(lengths: Array, known: Array) -> sparse.csr_array:
    """Return which units make up each block, as a matrix of blocks by units. ``known`` marks units to keep."""
    total = lengths.sum()
    size = min(total / 120, np.clip(total / MAX_BLOCKS, BLOCK, 3 * BLOCK))
    block = np.unique((lengths.cumsum() - lengths / 2) // size, return_inverse=True)[1]
    if block[-1] + 1 < min(len(block), 48):  # a few units hold most of the words
        block = np.arange(len(block)) * min(len(block), 120) // len(block)
    members = sparse.csr_array((np.ones(len(block), np.float32), (block, np.arange(len(block)))))
    if members.shape[0] > MAX_BLOCKS + 1:
        firsts = np.linspace(0, members.shape[0] - EXCERPT, MAX_BLOCKS // EXCERPT).astype(int)
        labelled = np.unique(block[known])
        members = members[
            np.union1d(firsts[:, None] + np.arange(EXCERPT), labelled[:: 1 + len(labelled) // 100])
        ]
    return members


def burstiness(counts: sparse.csr_array) -> tuple[Array, Array]:
    """Return each feature's variance over the rows, and its correlation with itself one or two rows on."""
    rows = counts.shape[0]
    mean = counts.sum(axis=0) / rows
    variance = (counts * counts).sum(axis=0) / rows - mean**2 + 1e-3
    again = sum((counts[lag:] * counts[:-lag]).sum(axis=0) for lag in (1, 2)) / (2 * rows)
    return variance, np.clip((again - mean**2) / variance, 0, 1)


def agreement(one: Array, other: Array) -> float:
    """Return the mean share of each part of ``one`` that ``other`` keeps, under the best renaming."""
    size = max(one.max(), other.max()) + 1
    table = np.bincount(one * size + other, minlength=size * size).reshape(size, size)
    kept = table / np.maximum(table.sum(axis=1, keepdims=True), 1)
    return float(kept[linear_sum_assignment(kept, maximize=True)].sum() / size)


class Blocks:
    """The blocks of one text. ``counts`` is blocks by features, and ``words`` their mean length."""

    def __init__(self, counts: sparse.csr_array, words: float) -> None:
        self._counts, self.words, self.size = counts, float(words), counts.shape[0]
        values = counts.sqrt()
        variance, burst = burstiness(values)
        common = np.bincount(values.indices, minlength=values.shape[1]) >= 3
        values = sparse.csr_array(values * (common * variance**-0.35 / (1 + BURST * burst)))
        values = sparse.csr_array(values * ((values * values).sum(axis=1)[:, None] + 1e-9) ** -0.5)
        similar = centred((values @ values.T).toarray().astype(float))
        self.similar = similar / (similar.diagonal().mean() + 1e-9)
        self.lag: Array = abs(np.arange(self.size)[:, None] - np.arange(self.size))
        self.hidden = min(round(HIDDEN / words), self.size // 25)
        self._directions: list[Array] = []

    @cached_property
    def predictor(self) -> Array:
        """The matrix that takes labels to ridge predictions, each made without the block and its neighbours."""
        inverse = np.linalg.inv(self.similar + RIDGE * np.eye(self.size) + 1)
        predictor = np.zeros((self.size, self.size), np.float32)
        for block in range(self.size):
            near = slice(max(0, block - self.hidden), block + self.hidden + 1)
            predictor[block] = -np.linalg.inv(inverse[near, near])[block - near.start] @ inverse[near]
            predictor[block, near] = 0
        return predictor

    @cached_property
    def alike(self) -> Array:
        """What ``streams`` reads, for every number of authors that is tried."""
        return likeness(self._counts, self.similar)

    def continuity(self, labels: Array) -> Array:
        """For each row of labels: how alike successive blocks are, once each author's text is read by itself."""
        order = np.argsort(labels, axis=1, kind="stable")
        author, found = np.take_along_axis(labels, order, axis=1), np.zeros(len(labels))
        for step in range(1, 41):
            alike = self.similar[order[:, step:], order[:, :-step]] * (author[:, step:] == author[:, :-step])
            found += sum(np.exp(-step / reach) / reach for reach in REACHES) * alike.sum(axis=1)
        return found / self.size

    def split(self, authors: int, rng: np.random.Generator, known: Array, quick: bool = False) -> Split:
        """``known`` counts each block's units of each known author. A ``quick`` search has no random starts."""
        known = np.pad(known, ((0, 0), (0, authors - known.shape[1])))
        starts = list(self._starts(authors, rng, known))
        for _ in range(0 if quick else RANDOM_STARTS):
            run = (rng.random(self.size) < 2 * self.words / RUN).cumsum()
            starts.append(np.eye(authors)[rng.integers(authors, size=self.size + 1)[run]])
        shares = np.stack([_renamed(start, known) for start in starts], axis=1)
        excluded = -20.0 * (known.any(axis=1, keepdims=True) & (known == 0))[:, None]
        loose = self.words > LONG
        stay = 0.5 if loose else float(np.exp(-self.words / RUN))
        for _ in range(QUICK_ROUNDS if quick else ROUNDS):
            shares, implied = posteriors(TEMPER * self.evidence(shares) + excluded, stay)
            stay = implied if loose else stay
        evidence = self.evidence(shares)
        prior = np.log(shares.mean(axis=0) + 1e-9)
        gain = evidence - logsumexp(evidence + prior, axis=2, keepdims=True)
        labels = shares.argmax(axis=2).T
        merit = CONTINUITY * self.continuity(labels) + (gain * shares).sum(axis=(0, 2)) / self.size
        if not quick:  # the number is settled, so a start that has lost an author comes last
            merit -= 1e3 * (np.eye(authors)[labels].mean(axis=1).min(axis=1) < 0.05 / authors)
        if known.any():  # how well a start would have found the known labels by itself
            free = posteriors(TEMPER * evidence, stay)[0]
            merit += KNOWN * (np.log(free + 0.05) * known[:, None]).sum(axis=(0, 2)) / known.sum()
        best = np.argsort(-merit, kind="stable")
        return Split(shares[:, best[0]], labels[best[1 : len(best) // 4]], labels[best])

    def evidence(self, shares: Array) -> Array:
        """Return log likelihoods, blocks by starts by authors: a linear discriminant on the predictions."""
        guess: Array = (self.predictor @ shares.reshape(self.size, -1).astype(np.float32)).reshape(
            shares.shape
        )
        guess = guess - guess.mean(axis=0)
        # Holding blocks out makes arbitrary labels predict their opposite, which is no evidence for them.
        guess *= ((guess * shares).sum(axis=(0, 2)) > 0)[:, None]
        guess, shares = guess[:, :, :-1].transpose(1, 0, 2).astype(float), shares.transpose(1, 2, 0)
        sums = shares @ guess
        means = sums / (shares.sum(axis=2, keepdims=True) + 1e-6)
        within = (guess.transpose(0, 2, 1) @ guess - sums.transpose(0, 2, 1) @ means) / self.size
        weights = means @ np.linalg.inv(within + 1e-4 * np.eye(guess.shape[2]))
        scores = guess @ weights.transpose(0, 2, 1) - (weights * means).sum(axis=2)[:, None] / 2
        return scores.transpose(1, 0, 2)

    def _starts(self, authors: int, rng: np.random.Generator, known: Array) -> Iterator[Array]:
        for directions in self._leading(authors + 3):
            for number in range(STARTS):
                if number % 2:
                    points = directions @ rng.normal(size=(directions.shape[1], authors - 1))
                else:
                    points = directions[:, : authors - 1 + number // 2]
                yield np.eye(authors)[_k_means(points, points[rng.choice(self.size, authors, replace=False)])]
            if known.any(axis=0).all():
                yield np.eye(authors)[
                    _k_means(directions, known.T @ directions / known.sum(axis=0)[:, None], 1)
                ]

    def _leading(self, count: int) -> list[Array]:
        """Return the main directions of the similarity, with and without the slow drift of the subject."""
        if not self._directions or self._directions[0].shape[1] < min(count, self.size):
            smooth = self.similar * (self.lag > self.hidden // 2)
            for axis in (0, 1):
                smooth = gaussian_filter1d(smooth, SMOOTH / self.words, axis=axis)
            level = smooth
            for axis in (0, 1):
                level = level - gaussian_filter1d(level, max(5, DRIFT / self.words), axis=axis, truncate=3)
            self._directions = []
            for matrix in [smooth, level] + [self.similar * (self.lag > 0)] * (self.words > LONG):
                values, vectors = leading(matrix, max(count, 12))
                self._directions.append(vectors * np.sqrt(abs(values)))
        return [directions[:, :count] for directions in self._directions]


def _k_means(points: Array, centres: Array, rounds: int = 8) -> Array:
    for _ in range(rounds):
        labels = ((centres**2).sum(axis=1) - 2 * points @ centres.T).argmin(axis=1)
        members = np.eye(len(centres))[labels]
        centres = (members.T @ points + 1e-6 * centres) / (members.sum(axis=0)[:, None] + 1e-6)
    return labels


def _renamed(shares: Array, known: Array) -> Array:
    """Order the authors to agree with the known labels."""
    return shares[:, linear_sum_assignment(known.T @ shares, maximize=True)[1]] if known.any() else shares
