"""Distributional word vectors: positive pointwise mutual information with contexts, reduced by SVD.

A word has three kinds of context. *Positional*: each of the two words on either side. *Phrasal*: the next content
word on either side, with the function word that joins them, as in "drive to _". *Topical*: the three content words
on either side. The first two tell how a word is used, and the third what it is about.

The constants were chosen on the Hebrew corpora, by how many of a word's five nearest are close in the wordnets.
"""

from functools import partial

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from .corpus import BITS, MASK, Corpus
from .patterns import MIN_CONCEPT_WORDS, pack
from .thesaurus import MIN_OCCURRENCES

#: A word has a vector if it occurs this often, and once in this many words or else ``MIN_OCCURRENCES`` times.
MIN_COUNT, WORDS_PER_USE = 4, 1_500_000
#: This many of the commonest words serve as positional and topical contexts.
CONTEXTS = 10_000
#: Each part of a vector has one dimension for this many words, and at least so many.
WORDS_PER_DIMENSION, MIN_DIMENSIONS = 10, 4
#: The most dimensions of the part for use and of that for topic, and the first one's share of a similarity.
USE_DIMENSIONS, TOPIC_DIMENSIONS, USE_SHARE = 300, 200, 0.6
#: A word seen this often has half of its full weight, since few uses give a noisy vector.
HALF_WEIGHT_COUNT = 5
#: Context counts are raised to this power, so that rare contexts do not get the highest information.
CONTEXT_SMOOTHING = 0.75
#: The distances, in content words, of a topical context.
TOPIC_DISTANCES = (1, 2, 3)
#: The most function words between a word and its phrasal context.
MAX_GAP = 2
#: The power iterations of the randomised SVD.
_SVD_ITERATIONS = 2
#: A dimension whose singular value is under this share of the largest is rounding noise.
_MIN_SINGULAR_SHARE = 1e-4
#: A key of a word and a context holds the word above this many bits: a side, a function word and a content word.
_CONTEXT_BITS = 2 * BITS + 1


class WordSpace:
    """The contexts of a corpus's words, but for the rarest.

    Attributes:
        chosen: A mask of the corpus's words that have a row here.
        words: The word of each row.
        rows: The row of each chosen word.
        vectors: Dense rows, whose dot products are similarities.
        uses: The information of each positional and phrasal context, in rows of length 1.
        phrases: The salience of each phrasal context: its information times the logarithm of its count.
            Punctuation and numbers have none, since they tell a reader nothing.
        adjacent: How often each two words stand side by side, in either order.
    """

    def __init__(self, corpus: Corpus) -> None:
        from sklearn.preprocessing import normalize

        floor = np.clip(corpus.size / WORDS_PER_USE, MIN_COUNT, MIN_OCCURRENCES)
        self.chosen = chosen = corpus.lexical & (corpus.counts >= floor)
        self.words, self.rows = np.flatnonzero(chosen), np.cumsum(chosen) - 1
        self._spellings = corpus.words

        keys, counts = corpus.count(partial(_phrasal_keys, chosen, corpus.function))
        self.adjacent = self._adjacent(keys, counts)
        phrasal, self._phrase_keys = self._table(keys, counts)
        information = _information(phrasal)
        self.phrases = sparse.csr_matrix(information.multiply(phrasal.log1p()))
        self.phrases.data *= corpus.lexical[self._phrase_keys & MASK][self.phrases.indices]
        self.phrases.eliminate_zeros()
        positional = _information(self._table(*corpus.count(partial(_positional_keys, chosen)))[0])
        uses = sparse.hstack([information, positional], format="csr")
        del keys, counts, phrasal, information, positional
        use = _reduced(uses, USE_DIMENSIONS)
        self.uses = normalize(uses, copy=False) if uses.nnz else uses

        topical = self._table(*corpus.count(partial(_topical_keys, chosen & ~corpus.function)))[0]
        topic = _reduced(_information(topical), TOPIC_DIMENSIONS)
        counts = corpus.counts[chosen]
        weight = np.sqrt(counts / (counts + HALF_WEIGHT_COUNT)).astype(np.float32)
        self.vectors = np.hstack([use * USE_SHARE**0.5, topic * (1 - USE_SHARE) ** 0.5]) * weight[:, None]

    def phrase(self, column: int) -> str:
        """Return a column of ``phrases`` as text, with ``_`` in the word's place."""
        key = int(self._phrase_keys[column])
        joint, other = self._spellings[key >> BITS & MASK], self._spellings[key & MASK]
        return " ".join(filter(None, [other, joint, "_"] if key >> 2 * BITS else ["_", joint, other]))

    def _table(self, keys: Array, counts: Array) -> tuple[sparse.csr_matrix, Array]:
        """Return counts as words by contexts, and each column's key. A context of too few words is dropped."""
        contexts, columns = np.unique(keys & (1 << _CONTEXT_BITS) - 1, return_inverse=True)
        shared = np.flatnonzero(np.bincount(columns) >= MIN_CONCEPT_WORDS)
        places = self.rows[keys >> _CONTEXT_BITS], columns
        table = sparse.csr_matrix((counts.astype(np.float32), places), (len(self.words), len(contexts)))
        return table[:, shared], contexts[shared]

    def _adjacent(self, keys: Array, counts: Array) -> sparse.csr_matrix:
        """Add up the phrasal contexts that have no function word."""
        kept = (keys >> BITS & MASK == 0) & self.chosen[keys & MASK]
        places = self.rows[keys[kept] >> _CONTEXT_BITS], self.rows[keys[kept] & MASK]
        return sparse.csr_matrix((counts[kept], places), (len(self.words),) * 2)


def _information(counts: sparse.csr_matrix) -> sparse.csr_matrix:
    """Return the positive pointwise mutual information of a table of words by contexts."""
    weights = np.bincount(counts.indices, counts.data) ** CONTEXT_SMOOTHING
    totals = np.repeat(np.asarray(counts.sum(axis=1)).ravel(), np.diff(counts.indptr))
    found = counts.copy()
    found.data[:] = np.log(counts.data / totals * weights.sum() / weights[counts.indices]).clip(0)
    found.eliminate_zeros()
    return found


def _reduced(matrix: sparse.csr_matrix, most: int) -> Array:
    """Return centred unit vectors of the rows. The SVD lets two words be alike with no context in common."""
    from sklearn.preprocessing import normalize
    from sklearn.utils.extmath import randomized_svd

    size = matrix.shape[0]
    if not matrix.nnz:
        return np.zeros((size, 1), np.float32)
    dimensions = min(most, max(MIN_DIMENSIONS, size // WORDS_PER_DIMENSION), *matrix.shape)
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
        keys.append((numbers[at] << _CONTEXT_BITS | side * CONTEXTS + context)[kept])
    return np.concatenate(keys)


def _phrasal_keys(chosen: Array, function: Array, numbers: Array) -> Array:
    """Return a key for each chosen word with the next content word on either side, and the last word between."""
    at = np.flatnonzero(~function[numbers])
    first, second, gap = numbers[at[:-1]], numbers[at[1:]], np.diff(at) - 1
    joint, near = numbers[at[1:] - 1] * (gap > 0), (gap <= MAX_GAP) & (first > 0) & (second > 0)
    return np.concatenate(
        [
            (word << _CONTEXT_BITS | pack(np.full_like(word, is_before), joint, other))[near & chosen[word]]
            for is_before, (word, other) in enumerate([(first, second), (second, first)])
        ]
    )


def _topical_keys(content: Array, numbers: Array) -> Array:
    """Return a key for each content word with each of those near it, across sentence ends too."""
    words = numbers[content[numbers]]
    pairs = [(words[:-distance], words[distance:]) for distance in TOPIC_DISTANCES]
    return np.concatenate(
        [(a << _CONTEXT_BITS | b)[b < CONTEXTS] for pair in pairs for a, b in (pair, pair[::-1])]
    )
