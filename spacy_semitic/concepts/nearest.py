"""Ranking the nearest words of each word, by shared contexts and by the symmetric patterns that join them.

The dense vectors propose candidates of the word's own class. Each is then scored by a weighted mean of::

    the dot product of the dense vectors;
    the cosine of the two words' positional and phrasal contexts, unreduced;
    n / (n + HALF_LINKS + a + HALF_CHANCE * e), for a pair that patterns join n times, where chance would give e,
    and that stands side by side a times.

The weights were chosen as the constants of ``contexts`` were.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from .contexts import WordSpace
from .corpus import Corpus
from .evidence import Evidence, pair_keys
from .patterns import Arcs
from .thesaurus import MAX_NEIGHBOURS, MIN_OCCURRENCES, SIMILARITY_PARTS, Tables, Thesaurus
from .weighted import HALF_CHANCE

#: The candidates that are scored for a word.
CANDIDATES = 60
#: The weights of the three terms.
DENSE_WEIGHT, SPARSE_WEIGHT, LINK_WEIGHT = 0.2, 0.73, 0.07
#: A pair that is joined this often has half of the last term, if chance does not explain it.
HALF_LINKS = 3
#: The shared contexts that are kept for a pair, as its evidence.
SHARED_CONTEXTS = 3
#: The words whose dot products with all others are computed at once, which bounds memory.
_BATCH_WORDS = 256


class Ranked(NamedTuple):
    """Pairs of near words, as parallel arrays that are sorted by word, and then with the nearest first."""

    word: Array
    neighbour: Array
    similarity: Array
    #: For each pair, ``SHARED_CONTEXTS`` columns of ``WordSpace.phrases``, the most salient first; -1 for none.
    contexts: Array


def rank(corpus: Corpus, space: WordSpace, arcs: Arcs) -> Ranked:
    """Return the nearest words of each word that occurs often enough, given the symmetric patterns' arcs."""
    links, none = _link_scores(corpus, space, arcs), np.zeros(0, np.int64)
    parts = [Ranked(none, none, np.zeros(0), none.reshape(0, SHARED_CONTEXTS))]
    heads = np.flatnonzero(_headwords(corpus)[space.words])
    lexemes = np.full(len(space.words), -1)
    lexemes[heads] = np.unique([corpus.lexeme(word) for word in space.words[heads]], return_inverse=True)[1]
    uses, phrases, linked = _Row(space.uses), _Row(space.phrases), _Row(links)
    for row, others, dense in _candidates(corpus, space, heads):
        scores = DENSE_WEIGHT * dense + SPARSE_WEIGHT * (space.uses[others] @ uses(row))
        scores += LINK_WEIGHT * linked(row)[others]
        scores[lexemes[others] == lexemes[row]] = 0
        best = np.argsort(-scores, kind="stable")[: min(MAX_NEIGHBOURS, np.count_nonzero(scores > 0))]
        shared = _shared(space.phrases[others[best]], phrases(row))
        parts.append(
            Ranked(np.full(len(best), space.words[row]), space.words[others[best]], scores[best], shared)
        )
    return Ranked(*map(np.concatenate, zip(*parts, strict=True)))


def thesaurus(corpus: Corpus, space: WordSpace, ranked: Ranked, evidence: Evidence) -> Thesaurus:
    """Join the ranked pairs with their evidence, in tables that need the corpus no more."""
    places = np.cumsum(corpus.lexical) - 1
    columns = np.unique(ranked.contexts[ranked.contexts >= 0])
    patterns = {name: number for number, name in enumerate(evidence.patterns)}
    sentences: dict[str, int] = {}
    examples, links = np.full(len(ranked.word), -1), []
    for at, pair in enumerate(pair_keys(ranked.word, ranked.neighbour).tolist()):
        if pair in evidence.examples:
            examples[at] = sentences.setdefault(evidence.examples[pair], len(sentences))
            links += [(at, patterns[name], n) for name, n in evidence.uses[pair].most_common()]
    tables = Tables(
        corpus.counts[corpus.lexical],
        places[list(corpus.forms.values())],
        places[ranked.word],
        places[ranked.neighbour],
        (ranked.similarity * SIMILARITY_PARTS).round(),
        np.where(ranked.contexts < 0, -1, columns.searchsorted(ranked.contexts)),
        examples,
        *np.array(links).reshape(-1, 3).T,
    )
    return Thesaurus(
        [corpus.marked[word] for word in np.flatnonzero(corpus.lexical)],
        list(corpus.forms),
        list(map(space.phrase, columns)),
        evidence.patterns,
        list(sentences),
        Tables(
            *(column.astype(np.int32 if column.max(initial=0) < 2**31 else np.int64) for column in tables)
        ),
    )


def _headwords(corpus: Corpus) -> Array:
    """Return a mask of the words that get neighbours.

    Where a lemma or a written form occurs often enough only over several readings, the commonest stands for it.
    """
    totals: Counter[str] = Counter()
    for word, count in zip(corpus.words, corpus.counts.tolist(), strict=True):
        totals[word] += count
    first_counts = np.array([totals.pop(word, 0) for word in corpus.words])
    chosen = np.maximum(corpus.counts, first_counts) >= MIN_OCCURRENCES
    chosen[list(corpus.forms.values())] = True
    return chosen


def _candidates(corpus: Corpus, space: WordSpace, heads: Array) -> Iterator[tuple[int, Array, Array]]:
    """Yield each of the rows ``heads`` with the nearest of those in its class, and their dot products."""
    classes = (corpus.verbs + 2 * corpus.function * corpus.splitter.lemmas)[space.words[heads]]
    vectors = space.vectors[heads]
    for start in range(0, len(heads), _BATCH_WORDS):
        for at, products in enumerate(vectors[start : start + _BATCH_WORDS] @ vectors.T, start):
            others = np.flatnonzero(classes == classes[at])
            if len(others) > CANDIDATES:
                others = np.sort(others[np.argpartition(-products[others], CANDIDATES)[:CANDIDATES]])
            yield heads[at], heads[others], products[others]


def _link_scores(corpus: Corpus, space: WordSpace, arcs: Arcs) -> sparse.csr_matrix:
    """Return the last term of the score for each two rows that patterns join."""
    arcs = arcs.where(space.chosen[arcs.x] & space.chosen[arcs.y])
    seen = sparse.csr_matrix((arcs.times, (space.rows[arcs.x], space.rows[arcs.y])), space.adjacent.shape)
    links, counts = (seen + seen.T).tocoo(), corpus.counts[space.words]
    if links.nnz:
        chance = counts[links.row] / corpus.size * counts[links.col]
        adjacent = np.asarray(space.adjacent[links.row, links.col]).ravel()
        links.data = links.data / (links.data + HALF_LINKS + adjacent + HALF_CHANCE * chance)
    return links.tocsr()


def _shared(neighbours: sparse.csr_matrix, own: Array) -> Array:
    """Return, for each row of ``neighbours``, the columns where the lesser of it and ``own`` is greatest."""
    salience = np.minimum(neighbours.data, own[neighbours.indices])
    kept = np.flatnonzero(salience)
    rows = neighbours.indptr.searchsorted(kept, "right") - 1
    columns = neighbours.indices[kept[np.lexsort((-salience[kept], rows))]]
    ranks = np.arange(len(rows)) - rows.searchsorted(rows)
    found, top = np.full((neighbours.shape[0], SHARED_CONTEXTS), -1), ranks < SHARED_CONTEXTS
    found[rows[top], ranks[top]] = columns[top]
    return found


class _Row:
    """Gives one row of a sparse matrix at a time as a dense array, at the cost of its entries alone."""

    def __init__(self, matrix: sparse.csr_matrix) -> None:
        self._matrix, self._dense, self._filled = matrix, np.zeros(matrix.shape[1], np.float32), slice(0)

    def __call__(self, row: int) -> Array:
        self._dense[self._matrix.indices[self._filled]] = 0
        self._filled = slice(*self._matrix.indptr[row : row + 2])
        self._dense[self._matrix.indices[self._filled]] = self._matrix.data[self._filled]
        return self._dense
