"""A trigram model with Good-Turing discounts and Katz back-off.

    P(c | a b) = d(n) n / count(a b)     if a b c was seen n times
               = alpha(a b) P(c | b)     otherwise

and likewise for bigrams. ``d`` is Katz's form of the Good-Turing discount, and ``alpha`` hands the mass that
it frees to the unseen words. Words are numbered from 1; 0 is the unknown word.
"""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from ...util.arrays import Array
from ...util.counting import tally

BITS = 21
MAX_WORDS = (1 << BITS) - 1
UNKNOWN = math.log(1e-9)
#: Counts above this are trusted as they are.
_RELIABLE = 7


class Trigrams:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        def table(keys: str, values: str) -> dict[int, float]:
            return dict(zip(np.cumsum(arrays[keys]).tolist(), arrays[values].tolist(), strict=True))

        self._unigram: list[float] = [UNKNOWN, *arrays["p1"][1:].tolist()]
        self._alpha1: list[float] = arrays["alpha1"].tolist()
        self._bigram, self._alpha2 = table("keys2", "p2"), table("keys2", "alpha2")
        self._trigram = table("keys3", "p3")
        if len(self._alpha1) != len(self._unigram):
            raise ValueError("the n-gram tables do not match")

    def __len__(self) -> int:
        return len(self._unigram) - 1

    def log_probability(self, a: int, b: int, c: int) -> float:
        """Return log P(c | a b). At the start of a sentence, pass 0 for the missing words."""
        if not c:
            return UNKNOWN
        history = a << BITS | b
        found = self._trigram.get(history << BITS | c)
        if found is not None:
            return found
        found = self._bigram.get(b << BITS | c)
        return self._alpha2.get(history, 0.0) + (
            self._alpha1[b] + self._unigram[c] if found is None else found
        )


def count_grams(sentences: Iterable[Iterable[int]]) -> tuple[tuple[Array, Array], tuple[Array, Array]]:
    """Count the bigrams and the trigrams of one batch."""
    ids = np.array([word for sentence in sentences for word in (*sentence, 0)], np.int64)
    pairs, whole = ids[:-1] << BITS | ids[1:], (ids[:-1] > 0) & (ids[1:] > 0)
    return tally(pairs[whole]), tally((pairs[:-1] << BITS | ids[2:])[whole[:-1] & whole[1:]])


def estimate(
    unigrams: Array, bigrams: tuple[Array, Array], trigrams: tuple[Array, Array], min_count: int = 1
) -> dict[str, Array]:
    """Return the arrays of a model, given the count of each word, and the n-grams with their counts.

    Bigrams seen under ``min_count`` times, and trigrams seen once, are left to back off.
    """
    p1 = unigrams / unigrams.sum()
    keys2, p2 = _discounted(*bigrams, min_count)
    keys3, p3 = _discounted(*trigrams, max(2, min_count))
    # Pruning may have dropped a bigram and kept a trigram that holds it.
    whole = np.isin(keys3 >> BITS, keys2) & np.isin(keys3 & (1 << 2 * BITS) - 1, keys2)
    keys3, p3 = keys3[whole], p3[whole]
    alpha1 = _alpha(keys2 >> BITS, p2, p1[keys2 & MAX_WORDS], len(p1))
    lower = p2[keys2.searchsorted(keys3 & (1 << 2 * BITS) - 1)]
    alpha2 = _alpha(keys2.searchsorted(keys3 >> BITS), p3, lower, len(keys2))
    logs = {"p1": p1, "p2": p2, "p3": p3, "alpha1": alpha1, "alpha2": alpha2}
    # Differences between sorted keys compress far better than the keys.
    keys = {"keys2": np.diff(keys2, prepend=0), "keys3": np.diff(keys3, prepend=0)}
    return keys | {name: np.log(np.maximum(p, 1e-9)).astype(np.float16) for name, p in logs.items()}


def discounts(counts: Array) -> Array:
    """Return d(n) for n from 0 to 8, where 8 stands for all higher counts."""
    n = np.bincount(np.minimum(counts, _RELIABLE + 2), minlength=_RELIABLE + 3).astype(float)
    r = np.arange(_RELIABLE + 2)
    with np.errstate(divide="ignore", invalid="ignore"):
        common = (_RELIABLE + 1) * n[_RELIABLE + 1] / n[1]
        d = ((r + 1) * n[1:] / (r * n[:-1]) - common) / (1 - common)
    # A small corpus can give an estimate that is no discount; such a count is left as it is.
    return np.where((d > 0) & (d <= 1) & (r <= _RELIABLE), d, 1.0)


def _discounted(keys: Array, counts: Array, min_count: int) -> tuple[Array, Array]:
    _, history = np.unique(keys >> BITS, return_inverse=True)
    mass = discounts(counts)[np.minimum(counts, _RELIABLE + 1)] * counts
    kept = counts >= min_count
    totals = np.bincount(history, counts)
    # Where nothing was discounted, one more count leaves room for unseen words.
    totals = totals + (np.bincount(history, mass * kept) >= totals)
    return keys[kept], (mass / totals[history])[kept]


def _alpha(history: Array, seen: Array, lower: Array, size: int) -> Array:
    return (1 - np.bincount(history, seen, size)) / np.maximum(1 - np.bincount(history, lower, size), 1e-9)
