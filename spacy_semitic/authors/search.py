"""The search for a split, on blocks of about 50 words.

1. Blocks are compared by the cosine of their features. A feature that comes in bursts is weighted down, since
   it is likely to mark a topic.
2. Starts are k-means clusterings of the leading eigenvectors of that similarity, smoothed along the text, and
   runs that are labelled at random.
3. Each start is refined in rounds: ridge regression predicts a block's author from blocks that are not its
   neighbours, and the hidden Markov model turns those predictions into new labels.
4. The best start is chiefly the one with the highest continuity: the similarity of successive blocks once
   each author's blocks are joined. Likelihood alone would prefer a small, sharp topic.

The constants are empirical: the method was tuned on the development sets (see docs/figures.md).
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
from .passages import MIN_SHARE
from .spectrum import leading
from .streams import centred, likeness
from .texts import firsts

#: The words in a block. A long text has up to ``MAX_BLOCK_WORDS``, and a short one fewer, to give
#: ``TARGET_BLOCKS`` blocks.
BLOCK_WORDS, MAX_BLOCK_WORDS, TARGET_BLOCKS = 50, 150, 120
#: If grouping by words gives fewer blocks than this, units are grouped by their number instead.
MIN_BLOCKS = 48
#: A text with more blocks is searched in evenly spaced excerpts of this length, which bounds the time.
MAX_BLOCKS, EXCERPT_BLOCKS = 1000, 25
#: Up to this many blocks with known authors are added to those excerpts.
MAX_KNOWN_BLOCKS = 100

#: A feature counts in the similarity if this many blocks have it.
MIN_FEATURE_BLOCKS = 3
#: A feature's weight is variance ** -VARIANCE_POWER / (1 + BURST_PENALTY * burstiness).
VARIANCE_POWER, BURST_PENALTY = 0.35, 4.0
#: Added to each variance, so that a nearly constant feature gets no huge weight.
_VARIANCE_FLOOR = 1e-3
#: Burstiness is a feature's autocorrelation at these distances, in blocks.
_BURST_LAGS = (1, 2)
#: The features in a block's profile.
_PROFILE_FEATURES = 300

#: The similarity is smoothed over this many words for the starts.
SMOOTHING_WORDS = 75
#: Change over more than this many words, and blocks, is taken for drift of the subject.
DRIFT_WORDS, MIN_DRIFT_BLOCKS = 1000, 5
#: The filter that finds that drift is cut off at this many standard deviations.
_DRIFT_TRUNCATE = 3
#: Starts use this many more eigenvectors than there are authors. At least ``_CACHED_DIRECTIONS`` are
#: computed, to serve the other numbers of authors too.
EXTRA_DIRECTIONS, _CACHED_DIRECTIONS = 3, 12
#: The starts from each set of eigenvectors, and from runs that are labelled at random.
STARTS, RANDOM_STARTS = 8, 24
_K_MEANS_ROUNDS = 8

#: The rounds that refine each start, in a full search and in a quick one.
ROUNDS, QUICK_ROUNDS = 15, 10
#: A block's prediction leaves out this many words on each side, which share its subject; but at most one
#: block in ``_HELD_OUT_DIVISOR``.
HELD_OUT_WORDS, _HELD_OUT_DIVISOR = 300, 25
#: The ridge penalty, where a block's similarity to itself is 1 on average.
RIDGE = 0.5
#: Added to the diagonal of the discriminant's covariance, so that it has an inverse.
_COVARIANCE_FLOOR = 1e-4
#: The log likelihoods are multiplied by this before the Markov model reads them.
EVIDENCE_SCALE = 0.8
#: The expected words in a run by one author, which sets the Markov model's probability of staying.
RUN_WORDS = 700
#: Blocks of more words than this, such as whole paragraphs, may each have a new author. Their probability of
#: staying is estimated, from this first value.
LONG_BLOCK_WORDS, _LONG_BLOCK_STAY = 65, 0.5
#: The log likelihood that is added for an author whom a block's known units rule out.
_RULED_OUT = -20.0

#: The weights of continuity and of the known labels in a start's merit, where predictability has 1.
CONTINUITY_WEIGHT, KNOWN_WEIGHT = 200, 5
#: In continuity, a pair's weight falls by a factor of e over these numbers of blocks: a passage, and a
#: subject. Pairs further apart than ``MAX_REACH`` are left out.
REACHES, MAX_REACH = (2, 15), 40
#: Added to the probability of each known label, so that one miss cannot decide the merit.
_KNOWN_FLOOR = 0.05
#: Taken off the merit of a start that has lost an author: enough to rank it last.
_LOST_AUTHOR_PENALTY = 1e3
#: The best start's rivals are the rest of the best one in this many.
_RIVALS_DIVISOR = 4


class BlockSplit(NamedTuple):
    """The result of a search."""

    #: The best start's probabilities, blocks by authors.
    probabilities: Array
    #: The labels that the next best starts ended in, starts by blocks.
    rivals: Array
    #: The same for all the starts, best first.
    starts: Array


def group(lengths: Array, known: Array, text: Array) -> sparse.csr_array:
    """Group consecutive units into blocks, and return the 0/1 matrix of blocks by units.

    ``lengths`` holds each unit's words. In a very long text only excerpts are kept, along with some of the
    blocks that hold a unit of the mask ``known``. ``text`` numbers each unit's text: no block spans two.
    """
    total = lengths.sum()
    size = min(total / TARGET_BLOCKS, np.clip(total / MAX_BLOCKS, BLOCK_WORDS, MAX_BLOCK_WORDS))
    block = np.unique((lengths.cumsum() - lengths / 2) // size, return_inverse=True)[1]
    if block[-1] + 1 < min(len(block), MIN_BLOCKS):  # a few units hold most of the words
        block = np.arange(len(block)) * min(len(block), TARGET_BLOCKS) // len(block)
    block = np.unique(block + text, return_inverse=True)[1]
    members = sparse.csr_array((np.ones(len(block), np.float32), (block, np.arange(len(block)))))
    if members.shape[0] > MAX_BLOCKS + 1:
        firsts = np.linspace(0, members.shape[0] - EXCERPT_BLOCKS, MAX_BLOCKS // EXCERPT_BLOCKS).astype(int)
        labelled = np.unique(block[known])
        members = members[
            np.union1d(
                firsts[:, None] + np.arange(EXCERPT_BLOCKS),
                labelled[:: 1 + len(labelled) // MAX_KNOWN_BLOCKS],
            )
        ]
    return members


def burstiness(counts: sparse.csr_array) -> tuple[Array, Array]:
    """Return each feature's variance over the rows, and its autocorrelation one or two rows on (0 to 1)."""
    rows = counts.shape[0]
    mean = counts.sum(axis=0) / rows
    variance = (counts * counts).sum(axis=0) / rows - mean**2 + _VARIANCE_FLOOR
    autocovariance = sum((counts[lag:] * counts[:-lag]).sum(axis=0) for lag in _BURST_LAGS) / (
        len(_BURST_LAGS) * rows
    )
    return variance, np.clip((autocovariance - mean**2) / variance, 0, 1)


def renamed(labels: Array, like: Array, authors: int) -> Array:
    """Return ``labels`` with the authors numbered to agree best with the labels ``like``."""
    members = np.eye(authors)
    return linear_sum_assignment(members[labels].T @ members[like], maximize=True)[1][labels]


def agreement(one: Array, other: Array) -> float:
    """Compare two labellings: return the mean share of each part of ``one`` that ``other`` keeps together.

    The labels of the two are first matched one to one, in the way that agrees best.
    """
    size = max(one.max(), other.max()) + 1
    table = np.bincount(one * size + other, minlength=size * size).reshape(size, size)
    kept = table / np.maximum(table.sum(axis=1, keepdims=True), 1)
    return float(kept[linear_sum_assignment(kept, maximize=True)].sum() / size)


class Blocks:
    """The blocks of one text, and the search for their authors.

    Args:
        counts: Blocks by features.
        words: The mean number of words in a block.
        emphasis: A factor on each feature in the similarity.
        text: The number of each block's text.
        vocabulary: A factor on each feature in shared vocabulary. By default all count alike.

    Attributes:
        similarity: Blocks by blocks: the centred cosines of their weighted features.
        lag: Blocks by blocks: their distance in the text.
        held_out: The blocks on each side that a block's prediction leaves out.
    """

    def __init__(
        self,
        counts: sparse.csr_array,
        words: float,
        emphasis: Array,
        text: Array,
        vocabulary: Array | None = None,
    ) -> None:
        self._emphasis, self.text = emphasis, text
        self._vocabulary = np.ones_like(emphasis) if vocabulary is None else vocabulary
        self._counts, self.words, self.size = counts, float(words), counts.shape[0]
        values, emphasis = counts[:, emphasis > 0].sqrt(), emphasis[emphasis > 0]
        variance, burst = burstiness(values)
        common = np.bincount(values.indices, minlength=values.shape[1]) >= MIN_FEATURE_BLOCKS
        values = sparse.csr_array(
            values * (emphasis * common * variance**-VARIANCE_POWER / (1 + BURST_PENALTY * burst))
        )
        values = sparse.csr_array(values * ((values * values).sum(axis=1)[:, None] + 1e-9) ** -0.5)
        similarity = centred((values @ values.T).toarray().astype(float))
        self.similarity = similarity / (similarity.diagonal().mean() + 1e-9)
        self.lag: Array = abs(np.arange(self.size)[:, None] - np.arange(self.size))
        self.held_out = min(round(HELD_OUT_WORDS / words), self.size // _HELD_OUT_DIVISOR)
        self._directions: list[Array] = []

    def resampled(self, share: float, rng: np.random.Generator) -> "Blocks":
        """Return the same blocks with a random ``share`` of the features."""
        kept = np.flatnonzero(rng.random(self._counts.shape[1]) < share)
        return Blocks(
            self._counts[:, kept], self.words, self._emphasis[kept], self.text, self._vocabulary[kept]
        )

    @cached_property
    def predictor(self) -> Array:
        """The matrix that maps labels to kernel ridge predictions, each without the block and its neighbours.

        Each row has a closed form in the inverse of the whole kernel, so no regression is fitted again.
        """
        inverse = np.linalg.inv(self.similarity + RIDGE * np.eye(self.size) + 1)
        predictor = np.zeros((self.size, self.size), np.float32)
        for block in range(self.size):
            near = slice(max(0, block - self.held_out), block + self.held_out + 1)
            predictor[block] = -np.linalg.inv(inverse[near, near])[block - near.start] @ inverse[near]
            predictor[block, near] = 0
        return predictor

    @cached_property
    def likeness(self) -> Array:
        """The matrices that ``streams`` reads. They are kept, since every number of authors needs them."""
        words = np.flatnonzero(self._vocabulary)
        return likeness(
            sparse.csr_array(self._counts[:, words].sign() * self._vocabulary[words]), self.similarity
        )

    @cached_property
    def profiles(self) -> Array:
        """Blocks by the commonest features: the square roots of their shares, with no weight for bursts."""
        commonest = np.argsort(-self._counts.sum(axis=0), kind="stable")[:_PROFILE_FEATURES]
        counts = self._counts[:, commonest].toarray()
        return np.sqrt(counts / (counts.sum(axis=1, keepdims=True) + 1e-9))

    def continuity(self, labels: Array) -> Array:
        """Return, for each row of labels, the similarity of nearby blocks once each author's are joined."""
        order = np.argsort(labels, axis=1, kind="stable")
        author, found = np.take_along_axis(labels, order, axis=1), np.zeros(len(labels))
        within_texts = self.similarity * (self.text[:, None] == self.text)
        for step in range(1, MAX_REACH + 1):
            alike = within_texts[order[:, step:], order[:, :-step]] * (author[:, step:] == author[:, :-step])
            found += sum(np.exp(-step / reach) / reach for reach in REACHES) * alike.sum(axis=1)
        return found / self.size

    def split(self, authors: int, rng: np.random.Generator, known: Array, quick: bool = False) -> BlockSplit:
        """Refine many starts at once, and rank them by merit.

        Args:
            authors: The number of parts.
            rng: Draws the starts.
            known: Blocks by known authors: the number of units that are known to be theirs.
            quick: Use fewer rounds and no random starts, as when choosing the number of authors.
        """
        known = np.pad(known, ((0, 0), (0, authors - known.shape[1])))
        starts = list(self._starts(authors, rng, known))
        for _ in range(0 if quick else RANDOM_STARTS):
            run = (rng.random(self.size) < 2 * self.words / RUN_WORDS).cumsum()
            starts.append(np.eye(authors)[rng.integers(authors, size=self.size + 1)[run]])
        probabilities = np.stack([_aligned_to_known(start, known) for start in starts], axis=1)
        excluded = _RULED_OUT * (known.any(axis=1, keepdims=True) & (known == 0))[:, None]
        long_blocks = self.words > LONG_BLOCK_WORDS
        stay = _LONG_BLOCK_STAY if long_blocks else float(np.exp(-self.words / RUN_WORDS))
        for _ in range(QUICK_ROUNDS if quick else ROUNDS):
            probabilities, implied = posteriors(
                EVIDENCE_SCALE * self.evidence(probabilities) + excluded, stay, firsts(self.text)
            )
            stay = implied if long_blocks else stay
        evidence = self.evidence(probabilities)
        prior = np.log(probabilities.mean(axis=0) + 1e-9)
        gain = evidence - logsumexp(evidence + prior, axis=2, keepdims=True)
        labels = probabilities.argmax(axis=2).T
        merit = (
            CONTINUITY_WEIGHT * self.continuity(labels) + (gain * probabilities).sum(axis=(0, 2)) / self.size
        )
        if not quick:  # the number is settled, so a start that has lost an author comes last
            smallest_share = np.eye(authors)[labels].mean(axis=1).min(axis=1)
            merit -= _LOST_AUTHOR_PENALTY * (smallest_share < MIN_SHARE / authors)
        if known.any():  # how well a start would have found the known labels by itself
            unconstrained = posteriors(EVIDENCE_SCALE * evidence, stay, firsts(self.text))[0]
            merit += (
                KNOWN_WEIGHT
                * (np.log(unconstrained + _KNOWN_FLOOR) * known[:, None]).sum(axis=(0, 2))
                / known.sum()
            )
        best = np.argsort(-merit, kind="stable")
        return BlockSplit(
            probabilities[:, best[0]], labels[best[1 : len(best) // _RIVALS_DIVISOR]], labels[best]
        )

    def evidence(self, probabilities: Array) -> Array:
        """Return each block's log likelihood of each author, by a linear discriminant on its predictions.

        ``probabilities`` are the present soft labels. They and the result are blocks by starts by authors.
        """
        predictions: Array = (
            self.predictor @ probabilities.reshape(self.size, -1).astype(np.float32)
        ).reshape(probabilities.shape)
        predictions = predictions - predictions.mean(axis=0)
        # Holding blocks out makes arbitrary labels predict their opposite, which is no evidence for them.
        predictions *= ((predictions * probabilities).sum(axis=(0, 2)) > 0)[:, None]
        predictions, probabilities = (
            predictions[:, :, :-1].transpose(1, 0, 2).astype(float),
            probabilities.transpose(1, 2, 0),
        )
        sums = probabilities @ predictions
        means = sums / (probabilities.sum(axis=2, keepdims=True) + 1e-6)
        within = (predictions.transpose(0, 2, 1) @ predictions - sums.transpose(0, 2, 1) @ means) / self.size
        weights = means @ np.linalg.inv(within + _COVARIANCE_FLOOR * np.eye(predictions.shape[2]))
        scores = predictions @ weights.transpose(0, 2, 1) - (weights * means).sum(axis=2)[:, None] / 2
        return scores.transpose(1, 0, 2)

    def _starts(self, authors: int, rng: np.random.Generator, known: Array) -> Iterator[Array]:
        """Yield one-hot labellings, by k-means on the first eigenvectors and on random mixtures of them.

        If every author has known units, their means give one more start.
        """
        for directions in self._leading(authors + EXTRA_DIRECTIONS):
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
        """Return sets of ``count`` scaled eigenvectors, each as blocks by directions.

        One is of the smoothed similarity, and one of that without its slow drift. Long blocks also get a set
        of the similarity as it is.
        """
        if not self._directions or self._directions[0].shape[1] < min(count, self.size):
            smooth = self.similarity * (self.lag > self.held_out // 2)
            for axis in (0, 1):
                smooth = gaussian_filter1d(smooth, SMOOTHING_WORDS / self.words, axis=axis)
            detrended, drift = smooth, max(MIN_DRIFT_BLOCKS, DRIFT_WORDS / self.words)
            for axis in (0, 1):
                detrended = detrended - gaussian_filter1d(
                    detrended, drift, axis=axis, truncate=_DRIFT_TRUNCATE
                )
            self._directions = []
            for matrix in [smooth, detrended] + [self.similarity * (self.lag > 0)] * (
                self.words > LONG_BLOCK_WORDS
            ):
                values, vectors = leading(matrix, max(count, _CACHED_DIRECTIONS))
                self._directions.append(vectors * np.sqrt(abs(values)))
        return [directions[:, :count] for directions in self._directions]


def _k_means(points: Array, centres: Array, rounds: int = _K_MEANS_ROUNDS) -> Array:
    """Return the labels after a few rounds of Lloyd's algorithm. An empty cluster keeps its centre."""
    for _ in range(rounds):
        labels = ((centres**2).sum(axis=1) - 2 * points @ centres.T).argmin(axis=1)
        members = np.eye(len(centres))[labels]
        centres = (members.T @ points + 1e-6 * centres) / (members.sum(axis=0)[:, None] + 1e-6)
    return labels


def _aligned_to_known(probabilities: Array, known: Array) -> Array:
    """Reorder the columns of authors to agree best with the known labels."""
    return (
        probabilities[:, linear_sum_assignment(known.T @ probabilities, maximize=True)[1]]
        if known.any()
        else probabilities
    )
