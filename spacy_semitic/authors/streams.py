"""Improving a split by how well each author's text reads by itself, with the other authors' passages taken out.

A predictor of authors is as happy with two topics as with two hands. But an author resumes where he left off, and
a topic does not. So the merit of a split sums the likeness of the blocks in each author's own stream, near and far,
less a price for each change of author, and a local search moves whole passages while the merit rises.

Likeness has two parts: style, and shared vocabulary. The second is a partial correlation, which is high only for
what no other block explains, so a long list or one ritual's formulas do not outweigh the rest.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse

from ..util.arrays import Array

#: For each reach, in blocks of an author's own stream, the weights of shared vocabulary and of style. Likeness of
#: style over a long reach counts against a split, since it shows a drifting subject. A change of author costs 1.
#: The weights were fitted to rank the true splits of development mixes above the search's wrong ones.
REACHES = {4: (0.4, 0.8), 40: (0.8, -0.4)}
WHOLE = 3.3, -0.3
#: The cost of a known unit that has another label.
KNOWN = 50.0
#: The search moves the passages between the starts' commonest edges. It has at most this many edges.
MAX_EDGES = 150
ROUNDS = 12


def likeness(counts: sparse.csr_array, style: Array) -> Array:
    """Return the two matrices of likeness between blocks, in standard scores with softened extremes."""
    size = counts.shape[0]
    present = sparse.csr_array(counts.sign(), dtype=float)
    spread = present.sum(axis=0)
    values = sparse.csr_array(present * ((spread > 1) * np.log(size / np.maximum(spread, 1))))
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
    matrix = matrix - matrix.mean(axis=0)
    return matrix - matrix.mean(axis=1)[:, None]


class Streams:
    """The passages of one text. ``starts`` holds labels, starts by blocks, and all edges of the first are kept.

    ``far`` marks the pairs of blocks that are no neighbours, and ``known`` counts each block's known units by author.
    """

    def __init__(self, alike: Array, far: Array, starts: Array, known: Array) -> None:
        size, self._authors = known.shape
        changes = starts[:, 1:] != starts[:, :-1]
        votes = changes.sum(axis=0) + len(starts) * changes[0]
        kept = np.argsort(-votes, kind="stable")[: min(MAX_EDGES, np.count_nonzero(votes))]
        edges = np.concatenate([[0], np.sort(kept) + 1, [size]])
        self._sizes = np.diff(edges)
        passage, block = np.repeat(np.arange(len(self._sizes)), self._sizes), np.arange(size)
        self._members = members = np.eye(len(self._sizes))[passage]
        # Weights fall off exponentially, so a pair of passages needs one number, whatever lies between them.
        self._near = {}
        for reach, weights in REACHES.items():
            ends = members * np.exp((block + 1 - edges[passage + 1]) / reach)[:, None]
            beginnings = members * np.exp((edges[passage] - block) / reach)[:, None]
            pairs = ends.T @ np.tensordot(weights, alike, 1) @ beginnings
            self._near[reach] = np.triu(pairs, 1) * (1 - np.exp(-1 / reach))
        self._whole = members.T @ (np.tensordot(WHOLE, alike, 1) * far) @ members
        self._known = members.T @ known

    def merit(self, labels: Array) -> Array:
        """Score each row of labels of passages."""
        own = (labels == np.arange(self._authors)[:, None, None]).astype(float)
        after = (own * self._sizes).cumsum(axis=2)
        total = after[:, :, -1:]
        found = ((own @ self._whole) * own / (total + 20)).sum(axis=(0, 2))
        after -= total / 2  # keeps the exponentials in range
        for reach, pairs in self._near.items():
            first, second = own * np.exp(after / reach), own * np.exp((self._sizes - after) / reach)
            found += ((first @ pairs) * second).sum(axis=(0, 2))
        found += KNOWN * self._known[np.arange(labels.shape[1]), labels].sum(axis=1)
        found -= (labels[:, 1:] != labels[:, :-1]).sum(axis=1)
        # The number of authors is settled, so a split that has lost one comes last.
        return found - 1e6 * (total.min(axis=(0, 2)) < 0.05 * self._sizes.sum() / self._authors)

    def improve(self, starts: Array, count: int) -> Array:
        """Climb from the ``count`` best starts that differ. Return the labels of blocks, best first."""
        labels = np.unique(
            (np.eye(self._authors)[starts].transpose(0, 2, 1) @ self._members).argmax(axis=1), axis=0
        )
        found = np.array(
            [self._climb(labels[at]) for at in np.argsort(-self.merit(labels), kind="stable")[:count]]
        )
        return found[np.argsort(-self.merit(found), kind="stable")].repeat(self._sizes, axis=1)

    def _climb(self, labels: Array) -> Array:
        for _ in range(ROUNDS):
            moves = self._moves(labels)
            gains = np.concatenate(
                [self.merit(part) for part in np.array_split(moves, 1 + len(moves) // 200)]
            )
            gains -= self.merit(labels[None])
            # Good moves that do not touch each other are tried together.
            steps, taken = [labels], np.zeros(len(labels), bool)
            for at in np.argsort(-gains, kind="stable")[:40]:
                changed = moves[at] != labels
                if gains[at] > 1e-6 and not (taken & changed).any():
                    steps.append(np.where(changed, moves[at], steps[-1]))
                    taken |= np.convolve(changed, [1, 1, 1])[1:-1] > 0
            if len(steps) == 1:
                break
            labels = steps[self.merit(np.array(steps)).argmax()]
        return labels

    def _moves(self, labels: Array) -> Array:
        """Swap two authors in a stretch: a few runs, a part of one run, or all that follows a point."""
        size = len(labels)
        edges = [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist(), size]
        stretches = {(start, size) for start in range(size)}
        for number, (start, end) in enumerate(pairwise(edges)):
            stretches |= {(start, later) for later in edges[number + 1 : number + 5]}
            for at in range(start, end):
                stretches |= {(start, at + 1), (at, end), *((at, min(at + n, end)) for n in (1, 2, 4, 8))}
        first, last = np.array(sorted(stretches)).T[:, :, None]
        inside, one = (np.arange(size) >= first) & (np.arange(size) < last), labels[first]
        others = ((one + step) % self._authors for step in range(1, self._authors))
        return np.concatenate(
            [
                np.where(inside & ((labels == one) | (labels == other)), one + other - labels, labels)
                for other in others
            ]
        )
