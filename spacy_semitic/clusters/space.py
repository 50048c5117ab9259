"""Texts as unit vectors of letter n-grams, word families and pairs of adjacent families.

Each of the three blocks of features is weighted by TF-IDF and scaled to a fixed share of the vector. The
weights below are part of the defaults that the development sets chose (see docs/figures.md).
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_matrix, hstack

from .matrices import counts, row_sums, scaled, unit_rows
from .words import Background, ClusterWord, Words

#: Texts count as short up to this median number of words, and as long from this one.
_SHORT_WORDS, _LONG_WORDS = 12, 48
#: Beyond this log ratio to its general frequency, a word gains no weight.
_MAX_LOG_RATIO = 3
#: The weights of word families and of their pairs, beside 1 for letter n-grams. Pairs fade out in long texts.
_FAMILY_WEIGHT, _PAIR_WEIGHT = 0.4, 0.15
#: The powers of that log ratio and of the IDF: each for short texts, then what long texts add.
_RATIO_POWER, _RATIO_POWER_RISE = 0.5, 0.2
_IDF_POWER, _IDF_POWER_RISE = 0.7, 0.3
#: In long texts a word's weight is multiplied by this power of its noun score, and a stop word's by this
#: factor.
_NOUN_POWER, _STOP_WORD_FACTOR = 0.8, 0.2
#: The letters in an n-gram, and the power of their number that divides a word's n-grams.
_GRAM_SIZES, _GRAM_COUNT_POWER = (3, 4), 0.25
#: A Zipf frequency is log10 of the uses in 10**9 words.
_ZIPF_OFFSET = 9


class Space:
    """The vector space that is fitted to a set of texts. ``vectors`` has a row for each of them.

    A word weighs more the commoner it is here than in the language at large. In long texts, stop words and
    words that are not nouns are also weighted down, since the subject lies in the nouns. In short texts they
    are not, since there is little else to go on.

    Args:
        texts: The texts, with only the words that have a base.
        background: The language's general frequencies and stems.
        domain: The counts of bases in further text of the same field.
    """

    def __init__(self, texts: Sequence[Words], background: Background, domain: Mapping[str, int]) -> None:
        self._background, self._size = background, len(texts)
        self._counts = Counter(word.base for text in texts for word in text) + Counter(domain)
        self._total = max(1, self._counts.total())
        median_words = max(1, np.median([len(text) for text in texts] or [1]))
        #: From 0 for a set of short texts to 1 for one of long texts.
        self.longness = float(
            np.clip(np.log(median_words / _SHORT_WORDS) / np.log(_LONG_WORDS / _SHORT_WORDS), 0, 1)
        )
        self._columns: list[dict[Hashable, int]] = [{}, {}, {}]
        blocks = self._blocks(texts, grow=True)
        self._frequencies = [block.getnnz(axis=0) for block in blocks]
        self.vectors = self._join(blocks)

    def place(self, texts: Sequence[Words]) -> csr_matrix:
        """Return the vectors of new texts in this space.

        Unknown features have no column but count in the norm, so a text that has many is far from all.
        """
        return self._join(self._blocks(texts, grow=False))

    def _weight(self, word: ClusterWord) -> float:
        """Return a word's weight, from the ratio of its frequency here to its general frequency."""
        background = self._background
        ratio = (
            max(1, self._counts[word.base]) / self._total / 10 ** (background.zipf(word.base) - _ZIPF_OFFSET)
        )
        topical = background.noun_score(word.base) ** _NOUN_POWER * (
            _STOP_WORD_FACTOR if background.is_stop(word) else 1
        )
        power = _RATIO_POWER + _RATIO_POWER_RISE * self.longness
        return min(_MAX_LOG_RATIO, np.log1p(ratio)) ** power * topical**self.longness

    def _grams(self, word: ClusterWord) -> Iterator[str]:
        """Yield the letter n-grams of a word's stem, with a space marking each end."""
        stem = f" {self._background.stem(word.base)} "
        return (stem[i : i + n] for n in _GRAM_SIZES for i in range(len(stem) - n + 1))

    def _blocks(self, texts: Sequence[Words], grow: bool) -> list[csr_matrix]:
        """Return the texts' matrices of n-grams, families and pairs. With ``grow``, keep new features."""
        types: dict[ClusterWord, int] = {}
        bags = counts(texts, types)
        bags.data = (1 + np.log(bags.data)) * np.array(list(map(self._weight, types)), np.float32)[
            bags.indices
        ]
        family = {word: self._background.family(word) for word in types}
        grams = counts(map(self._grams, types), self._columns[0], grow)
        return [
            # A long word has more n-grams, and should not weigh much more for that.
            bags @ scaled(grams, row_sums(grams).clip(1) ** -_GRAM_COUNT_POWER),
            bags @ counts(([name] for name in family.values()), self._columns[1], grow),
            counts((pairwise(map(family.__getitem__, text)) for text in texts), self._columns[2], grow),
        ]

    def _join(self, blocks: Iterable[csr_matrix]) -> csr_matrix:
        """Weight each block by IDF, scale it to its share of a unit vector, and join the blocks."""
        shares = np.array([1, _FAMILY_WEIGHT, _PAIR_WEIGHT * (1 - self.longness)])
        parts = []
        for block, known, share in zip(blocks, self._frequencies, shares / shares.sum(), strict=True):
            frequency = np.pad(known, (0, block.shape[1] - len(known)))[block.indices]
            idf = 1 + np.log((1 + self._size) / (1 + frequency.clip(1)))
            block.data *= idf ** (_IDF_POWER + _IDF_POWER_RISE * self.longness)
            parts.append(unit_rows(block)[:, : len(known)] * np.float32(share**0.5))
        return hstack(parts, "csr", np.float32)
