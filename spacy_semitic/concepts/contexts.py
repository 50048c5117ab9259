"""Vectors of the company that words keep."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from .corpus import BITS, MASK, Corpus

#: So many of the commonest words serve as contexts.
CONTEXTS = 10_000
#: Each half of a vector has one dimension for ten words, up to this many.
DIMENSIONS = 250
#: A word seen this often has half of its full weight.
HALF_TRUSTED = 5


def vectors(corpus: Corpus, chosen: Array) -> Array:
    """Return a row for each word of the mask ``chosen``, in order. The product of two is their similarity.

    One half of a row comes from the two words on each side, by position, which tell how a word is used. The
    other comes from the three chosen words on each side, which tell what it is about.
    """
    counts = corpus.counts[chosen]
    trust = np.sqrt(counts / (counts + HALF_TRUSTED) / 2).astype(np.float32)
    return np.hstack([_reduced(corpus, chosen, keys) for keys in (_uses, _topics)]) * trust[:, None]


def _reduced(corpus: Corpus, chosen: Array, find: Callable[[Array, Array], Array]) -> Array:
    """Positive pointwise mutual information, reduced so that words with no context in common can be compared."""
    from sklearn.preprocessing import normalize
    from sklearn.utils.extmath import randomized_svd

    keys, counts = corpus.count(partial(find, chosen))
    size = np.count_nonzero(chosen)
    if not len(keys):
        return np.zeros((size, 1), np.float32)
    rows, columns = (np.cumsum(chosen) - 1)[keys >> BITS], keys & MASK
    weights = np.bincount(columns, counts) ** 0.75
    information = np.log(counts / np.bincount(rows, counts)[rows] * weights.sum() / weights[columns])
    matrix = sparse.csr_matrix(
        (information.clip(0).astype(np.float32), (rows, columns)), (size, len(weights))
    )
    del keys, counts, rows, columns, information
    matrix.eliminate_zeros()
    dimensions = min(DIMENSIONS, max(4, size // 10), *matrix.shape)
    # Every dimension weighs the same, since the largest hold grammar more than meaning.
    found, values, _ = randomized_svd(matrix, dimensions, n_iter=2, random_state=0)
    found = normalize(found * (values > 1e-4 * values[0]) * (matrix.getnnz(axis=1) > 0)[:, None])
    return normalize((found - found.mean(axis=0)) * found.any(axis=1, keepdims=True))


def _uses(chosen: Array, numbers: Array) -> Array:
    at = np.flatnonzero(chosen[numbers])
    padded, keys = np.pad(numbers, 2), []
    for side, (step, distance) in enumerate([(-1, 1), (-1, 2), (1, 1), (1, 2)]):
        context = padded[at + 2 + step * distance]
        kept = (context > 0) & (context < CONTEXTS) & (padded[at + 2 + step] > 0)
        keys.append((numbers[at] << BITS | side * CONTEXTS + context)[kept])
    return np.concatenate(keys)


def _topics(chosen: Array, numbers: Array) -> Array:
    words = numbers[chosen[numbers]]
    pairs = [(words[:-distance], words[distance:]) for distance in (1, 2, 3)]
    return np.concatenate([(a << BITS | b)[b < CONTEXTS] for pair in pairs for a, b in (pair, pair[::-1])])
