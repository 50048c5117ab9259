"""Improving a split by the continuity of each author's stream: the author's blocks, joined in order.

A classifier separates two topics as well as it separates two authors. But if two texts were interleaved, each
one continues across the other's passages, so blocks that are close in a stream are alike even when they are
far apart in the text. A split by topic lacks this. So a local search moves whole passages to raise::

    merit = sum over pairs of blocks in one stream of weight(distance in the stream) * likeness
            - number of changes of author

Likeness has two parts: style, and shared vocabulary. The second is a partial correlation, which is high only
for what no other block explains, so a long list or one ritual's formulas do not outweigh the rest.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from ..util.arrays import Array

#: For each reach (the distance in a stream, in blocks, over which a pair's weight falls by a factor of e),
#: the weights of shared vocabulary and of style. Likeness of style over a long reach counts against a split,
#: since it shows a drifting subject. These weights and the next were fitted to rank the true splits of
#: development mixes above the search's wrong ones.
REACHES = {4: (0.4, 0.8), 40: (0.8, -0.4)}
#: The same two weights for all the pairs in a stream that are not neighbours in the text.
WHOLE = 3.3, -0.3
#: That sum is divided by the stream's blocks plus this many, so that a tiny stream cannot score high.
WHOLE_SHRINKAGE = 20
#: The cost of a known unit that has another label, where a change of author costs 1.
KNOWN_WEIGHT = 50.0
#: A split has lost an author if one has under this part of an even share.
MIN_SHARE = 0.05
#: Taken off the merit of such a split: enough to rank it last.
_LOST_AUTHOR_PENALTY = 1e6

# The rest bound the time and memory of the search.

#: Passages lie between the commonest changes of author in the starts. There are at most this many edges.
MAX_EDGES = 150
#: The most rounds of moves from one start, and the best moves that a round tries to combine.
MAX_ROUNDS, _COMBINED_MOVES = 12, 40
#: A move covers up to this many whole runs, or one of these numbers of passages within a run.
_MOVED_RUNS, _MOVED_PASSAGES = 4, (1, 2, 4, 8)
#: The moves that are scored at once.
_BATCH_MOVES = 200
#: A smaller gain is a rounding error.
_MIN_GAIN = 1e-6


def likeness(counts: sparse.csr_array, style: Array) -> Array:
    """Return two matrices of blocks by blocks: shared vocabulary, and style.

    Vocabulary is the partial correlation of the blocks' IDF-weighted features in ``counts``, and ``style`` is
    ``Blocks.similarity``. Both become standard scores, whose extremes are damped by arcsinh.
    """
    size = counts.shape[0]
    present = sparse.csr_array(counts.sign(), dtype=float)
    block_counts = present.sum(axis=0)
    values = sparse.csr_array(present * ((block_counts > 1) * np.log(size / np.maximum(block_counts, 1))))
    values = sparse.csr_array(values * ((values * values).sum(axis=1)[:, None] + 1e-9) ** -0.5)
    shared = centred((values @ values.T).toarray())
    inverse = np.linalg.inv(shared / (shared.diagonal().mean() + 1e-9) + np.eye(size) + 1)
    partial = -inverse / np.sqrt(np.outer(inverse.diagonal(), inverse.diagonal()))
    found = []
    for matrix in (partial, style):
        apart = 1 - np.eye(size)
        matrix = centred(matrix * apart) * apart
        scale = matrix.std(axis=0) + 1e-9
        matrix /= np.sqrt(np.outer(scale, scale))
        found.append(np.arcsinh(matrix / (matrix.std() + 1e-9)))
    return np.array(found)


def centred(matrix: Array) -> Array:
    """Subtract the means of the columns, and then those of the rows."""
    matrix = matrix - matrix.mean(axis=0)
    return matrix - matrix.mean(axis=1)[:, None]


class Streams:
    """A text as passages, which are runs of blocks that move between authors as one.

    Args:
        likeness_matrices: The result of ``likeness``.
        far: Blocks by blocks: which pairs are not neighbours in the text.
        starts: Labels, starts by blocks. Their commonest changes of author, and all those of the first start,
            are the passages' edges.
        known: Blocks by authors: the number of units whose author is known.
        text: The number of each block's text. No stream runs on into another text, and a change there is free.
    """

    def __init__(
        self, likeness_matrices: Array, far: Array, starts: Array, known: Array, text: Array
    ) -> None:
        size, self._authors = known.shape
        changes = starts[:, 1:] != starts[:, :-1]
        votes = changes.sum(axis=0) + len(starts) * (changes[0] | (np.diff(text) != 0))
        kept = np.argsort(-votes, kind="stable")[: min(MAX_EDGES, np.count_nonzero(votes))]
        edges = np.concatenate([[0], np.sort(kept) + 1, [size]])
        self._sizes = np.diff(edges)
        passage, block = np.repeat(np.arange(len(self._sizes)), self._sizes), np.arange(size)
        self._members = members = np.eye(len(self._sizes))[passage]
        # Weights fall off exponentially, so a pair of passages needs one number, whatever lies between them.
        self._near, self._joined = {}, np.diff(text[edges[:-1]]) == 0
        same_text = text[:, None] == text
        for reach, weights in REACHES.items():
            ends = members * np.exp((block + 1 - edges[passage + 1]) / reach)[:, None]
            beginnings = members * np.exp((edges[passage] - block) / reach)[:, None]
            pairs = ends.T @ (np.tensordot(weights, likeness_matrices, 1) * same_text) @ beginnings
            self._near[reach] = np.triu(pairs, 1) * (1 - np.exp(-1 / reach))
        self._far = members.T @ (np.tensordot(WHOLE, likeness_matrices, 1) * far) @ members
        self._known = members.T @ known

    def merit(self, labels: Array) -> Array:
        """Return the merit of each row of ``labels``, which gives an author to each passage."""
        own = (labels == np.arange(self._authors)[:, None, None]).astype(float)
        after = (own * self._sizes).cumsum(axis=2)
        total = after[:, :, -1:]
        found = ((own @ self._far) * own / (total + WHOLE_SHRINKAGE)).sum(axis=(0, 2))
        after -= total / 2  # keeps the exponentials in range
        for reach, pairs in self._near.items():
            first, second = own * np.exp(after / reach), own * np.exp((self._sizes - after) / reach)
            found += ((first @ pairs) * second).sum(axis=(0, 2))
        found += KNOWN_WEIGHT * self._known[np.arange(labels.shape[1]), labels].sum(axis=1)
        found -= ((labels[:, 1:] != labels[:, :-1]) & self._joined).sum(axis=1)
        # The number of authors is settled, so a split that has lost one comes last.
        return found - _LOST_AUTHOR_PENALTY * (
            total.min(axis=(0, 2)) < MIN_SHARE * self._sizes.sum() / self._authors
        )

    def improve(self, starts: Array, count: int) -> Array:
        """Climb from the ``count`` best distinct starts, and return their labels of blocks, best first."""
        labels = np.unique(
            (np.eye(self._authors)[starts].transpose(0, 2, 1) @ self._members).argmax(axis=1), axis=0
        )
        found = np.array(
            [self._climb(labels[at]) for at in np.argsort(-self.merit(labels), kind="stable")[:count]]
        )
        return found[np.argsort(-self.merit(found), kind="stable")].repeat(self._sizes, axis=1)

    def _climb(self, labels: Array) -> Array:
        """Apply the moves that raise the merit most, until none does. Return the passages' new labels."""
        for _ in range(MAX_ROUNDS):
            moves = self._moves(labels)
            gains = np.concatenate(
                [self.merit(part) for part in np.array_split(moves, 1 + len(moves) // _BATCH_MOVES)]
            )
            gains -= self.merit(labels[None])
            # Good moves that do not touch each other are tried together.
            steps, taken = [labels], np.zeros(len(labels), bool)
            for at in np.argsort(-gains, kind="stable")[:_COMBINED_MOVES]:
                changed = moves[at] != labels
                if gains[at] > _MIN_GAIN and not (taken & changed).any():
                    steps.append(np.where(changed, moves[at], steps[-1]))
                    taken |= np.convolve(changed, [1, 1, 1])[1:-1] > 0
            if len(steps) == 1:
                break
            labels = steps[self.merit(np.array(steps)).argmax()]
        return labels

    def _moves(self, labels: Array) -> Array:
        """Return the candidate labellings, one a row, that swap two authors within one stretch.

        A stretch is a few runs, a part of one run, or all that follows a point.
        """
        size = len(labels)
        edges = [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist(), size]
        stretches = {(start, size) for start in range(size)}
        for number, (start, end) in enumerate(pairwise(edges)):
            stretches |= {(start, later) for later in edges[number + 1 : number + 1 + _MOVED_RUNS]}
            for at in range(start, end):
                stretches |= {(start, at + 1), (at, end), *((at, min(at + n, end)) for n in _MOVED_PASSAGES)}
        first, last = np.array(sorted(stretches)).T[:, :, None]
        inside, one = (np.arange(size) >= first) & (np.arange(size) < last), labels[first]
        others = ((one + step) % self._authors for step in range(1, self._authors))
        return np.concatenate(
            [
                np.where(inside & ((labels == one) | (labels == other)), one + other - labels, labels)
                for other in others
            ]
        )
