"""Improving a split by the continuity of each author's stream: the author's blocks, joined in order.

A classifier separates two topics as well as it separates two authors. But if two texts were interleaved, each
one continues across the other's passages, so blocks that are close in a stream are alike even when they are
far apart in the text. A split by topic lacks this. ``passages`` has the merit that measures it.

Likeness has two parts: shared vocabulary, and style. The second is a partial correlation, which is high only
for what no other block explains, so a long list or one ritual's formulas do not outweigh the rest.
"""

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from .passages import Pairs, Passages

#: For each reach, in blocks, the weight of shared vocabulary in continuity. Over a long reach it counts against
#: a split, since it shows a drifting subject. These weights and the next were chosen to rank the true splits
#: of development mixes above the search's wrong ones.
REACHES = {8: 0.85, 40: -0.42}
#: The weights of shared vocabulary and of style in unity, which leaves out neighbours in the text.
UNITY = 0.17, 0.9

#: Up to this many of the starts' commonest changes of author are edges of passages, and at most one in
#: ``_BLOCKS_PER_EDGE`` blocks.
MAX_EDGES, _BLOCKS_PER_EDGE = 150, 6
#: A stretch that holds together has at most this many blocks.
_LONGEST_STRETCH = 16
#: Its pairs' likeness is divided by its blocks plus one, and plus one more for each this many blocks of the
#: text. So a long text has longer stretches, which bounds the time.
_BLOCKS_PER_SHRINKAGE = 200
#: The labellings that a beam keeps. Four times as many found no better splits of development mixes.
BEAM_WIDTH = 60
#: A climb moves the passages between the changes of author in this many of the best labellings of each kind.
_CLIMBED_EDGES_FROM = 8


def likeness(vocabulary: sparse.csr_array, style: Array) -> Array:
    """Return two matrices of blocks by blocks: shared vocabulary, and style.

    The first is the cosine of the IDF-weighted features in ``vocabulary``, which holds a feature's weight
    where a block has it. The second is the partial correlation under the similarity ``style``. Both become
    standard scores, whose extremes are damped by arcsinh.
    """
    size = vocabulary.shape[0]
    block_counts = vocabulary.sign().sum(axis=0)
    values = sparse.csr_array(vocabulary * ((block_counts > 1) * np.log(size / np.maximum(block_counts, 1))))
    values = sparse.csr_array(values * ((values * values).sum(axis=1)[:, None] + 1e-9) ** -0.5)
    inverse = np.linalg.inv(style + np.eye(size) + 1)
    partial = -inverse / np.sqrt(np.outer(inverse.diagonal(), inverse.diagonal()))
    found, apart = [], 1 - np.eye(size)
    for matrix in (centred((values @ values.T).toarray().astype(float)), partial):
        matrix = centred(matrix * apart) * apart
        scale = matrix.std(axis=0) + 1e-9
        matrix /= np.sqrt(np.outer(scale, scale))
        found.append(np.arcsinh(matrix / (matrix.std() + 1e-9)))
    return np.array(found)


def centred(matrix: Array) -> Array:
    """Subtract the means of the columns, and then those of the rows."""
    matrix = matrix - matrix.mean(axis=0)
    return matrix - matrix.mean(axis=1)[:, None]


def weighed(likeness_matrices: Array, far: Array, text: Array) -> Pairs:
    """Return what each two blocks add to the merit. The arguments are those of ``Streams``."""
    within_texts = likeness_matrices[0] * (text[:, None] == text)
    continuity = {reach: weight * within_texts for reach, weight in REACHES.items()}
    return Pairs(continuity, np.tensordot(UNITY, likeness_matrices, 1) * far)


def stretches(alike: Array) -> Array:
    """Cut the blocks into the short stretches that hold together best, and return the first block of each.

    This is kernel change-point detection on the likeness ``alike``, by dynamic programming. It needs no
    labels, so it also finds the changes of author that every start has missed.
    """
    size = len(alike)
    sums, shrinkage = np.pad(alike.cumsum(axis=0).cumsum(axis=1), (1, 0)), 1 + size // _BLOCKS_PER_SHRINKAGE
    best, start_of = np.zeros(size + 1), np.zeros(size + 1, int)
    for end in range(1, size + 1):
        start = np.arange(max(0, end - _LONGEST_STRETCH), end)
        within = sums[end, end] - 2 * sums[start, end] + sums[start, start]
        scores = best[start] + within / (end - start + shrinkage)
        best[end], start_of[end] = scores.max(), start[scores.argmax()]
    firsts = [start_of[size]]
    while firsts[-1]:
        firsts.append(start_of[firsts[-1]])
    return np.array(firsts[::-1])


class Streams:
    """The search for the split of highest merit.

    Args:
        likeness_matrices: The result of ``likeness``.
        far: Blocks by blocks: which pairs are not neighbours in the text.
        starts: Labels, starts by blocks. Their commonest changes of author, and all those of the first start,
            are edges of passages, as are those of the ``stretches``.
        known: Blocks by authors: the number of units whose author is known.
        text: The number of each block's text. No stream runs on into another text.

    Attributes:
        passages: The text, cut at all those edges.
    """

    def __init__(
        self, likeness_matrices: Array, far: Array, starts: Array, known: Array, text: Array
    ) -> None:
        self._pairs = weighed(likeness_matrices, far, text)
        self._known, self._text = known, text
        votes = (starts[:, 1:] != starts[:, :-1]).sum(axis=0)
        most = min(MAX_EDGES // 2, len(text) // _BLOCKS_PER_EDGE, np.count_nonzero(votes))
        voted = np.argsort(-votes, kind="stable")[:most] + 1
        edges = np.concatenate([voted, _changes(starts[:1]), stretches(likeness_matrices.sum(axis=0))])
        self.passages = Passages(self._pairs, edges, known, text)

    def improve(self, starts: Array, count: int) -> Array:
        """Return the blocks' labels after several climbs, best first.

        The climbs begin at the results of a beam search in each direction, and at the best of ``starts``.
        A greater ``count`` takes more of the starts.
        """
        fine = self.passages
        beams = [fine.beam(BEAM_WIDTH, backwards) for backwards in (False, True)]
        forwards, backwards, given = (
            rows[np.argsort(-fine.merit(rows), kind="stable")[:_CLIMBED_EDGES_FROM]].repeat(
                fine.sizes, axis=1
            )
            for rows in (*beams, np.unique(fine.labelled(starts), axis=0))
        )
        edges = _changes(np.vstack([forwards, backwards, given[:count]]))
        coarse = Passages(self._pairs, edges, self._known, self._text)
        begun = coarse.labelled(np.vstack([forwards[0], backwards[0], given[: (count + 1) // 2]]))
        found = np.array([coarse.climb(labels) for labels in begun])
        return found[np.argsort(-coarse.merit(found), kind="stable")].repeat(coarse.sizes, axis=1)


def _changes(labels: Array) -> Array:
    """Return the blocks at which any row of ``labels`` has a new author."""
    return np.flatnonzero((labels[:, 1:] != labels[:, :-1]).any(axis=0)) + 1
