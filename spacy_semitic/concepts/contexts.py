"""Distributional word vectors: positive pointwise mutual information with nearby words, reduced by SVD.

The constants are among those of ``weighted``, which says where they were chosen.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from .corpus import BITS, MASK, Corpus

#: This many of the commonest words serve as contexts.
CONTEXTS = 10_000
#: Each half of a vector has one dimension for this many words, within these bounds.
WORDS_PER_DIMENSION, MIN_DIMENSIONS, MAX_DIMENSIONS = 10, 4, 250
#: A word seen this often has half of its full weight, since few uses give a noisy vector.
HALF_WEIGHT_COUNT = 5
#: Context counts are raised to this power, so that rare contexts do not get the highest information.
CONTEXT_SMOOTHING = 0.75
#: The distances, in content words, of a topical context.
TOPIC_DISTANCES = (1, 2, 3)
#: The power iterations of the randomised SVD.
_SVD_ITERATIONS = 2
#: A dimension whose singular value is under this share of the largest is rounding noise.
_MIN_SINGULAR_SHARE = 1e-4


def vectors(corpus: Corpus, chosen: Array) -> Array:
    """Return a row for each word of the mask ``chosen``, such that dot products are similarities.

    One half of a row comes from the two words on each side, by position, which tell how a word is used. The
    other comes from the three chosen words on each side, which tell what it is about.
    """
    counts = corpus.counts[chosen]
    weight = np.sqrt(counts / (counts + HALF_WEIGHT_COUNT) / 2).astype(np.float32)
    return (
        np.hstack([_reduced(corpus, chosen, keys) for keys in (_positional_keys, _topical_keys)])
        * weight[:, None]
    )


def _reduced(corpus: Corpus, chosen: Array, find: Callable[[Array, Array], Array]) -> Array:
    """Return centred unit vectors of the chosen words, from the word and context keys that ``find`` gives.

    The SVD lets two words be compared even if they have no context in common.
    """
    from sklearn.preprocessing import normalize
    from sklearn.utils.extmath import randomized_svd

    keys, counts = corpus.count(partial(find, chosen))
    size = np.count_nonzero(chosen)
    if not len(keys):
        return np.zeros((size, 1), np.float32)
    rows, columns = (np.cumsum(chosen) - 1)[keys >> BITS], keys & MASK
    weights = np.bincount(columns, counts) ** CONTEXT_SMOOTHING
    information = np.log(counts / np.bincount(rows, counts)[rows] * weights.sum() / weights[columns])
    matrix = sparse.csr_matrix(
        (information.clip(0).astype(np.float32), (rows, columns)), (size, len(weights))
    )
    del keys, counts, rows, columns, information
    matrix.eliminate_zeros()
    dimensions = min(MAX_DIMENSIONS, max(MIN_DIMENSIONS, size // WORDS_PER_DIMENSION), *matrix.shape)
    # Every dimension weighs the same, since the largest hold grammar more than meaning.
    found, values, _ = randomized_svd(matrix, dimensions, n_iter=_SVD_ITERATIONS, random_state=0)
    found = normalize(
        found * (values > _MIN_SINGULAR_SHARE * values[0]) * (matrix.getnnz(axis=1) > 0)[:, None]
    )
    return normalize((found - found.mean(axis=0)) * found.any(axis=1, keepdims=True))


def _positional_keys(chosen: Array, numbers: Array) -> Array:
    """Return a key for each chosen word with each of the two words on either side, and their position."""
    at = np.flatnonzero(chosen[numbers])
    padded, keys = np.pad(numbers, 2), []
    for side, (step, distance) in enumerate([(-1, 1), (-1, 2), (1, 1), (1, 2)]):
        context = padded[at + 2 + step * distance]
        kept = (context > 0) & (context < CONTEXTS) & (padded[at + 2 + step] > 0)
        keys.append((numbers[at] << BITS | side * CONTEXTS + context)[kept])
    return np.concatenate(keys)


def _topical_keys(chosen: Array, numbers: Array) -> Array:
    """Return a key for each chosen word with each of the chosen words near it, across sentence ends too."""
    words = numbers[chosen[numbers]]
    pairs = [(words[:-distance], words[distance:]) for distance in TOPIC_DISTANCES]
    return np.concatenate([(a << BITS | b)[b < CONTEXTS] for pair in pairs for a, b in (pair, pair[::-1])])
