"""Texts as unit vectors of letter n-grams, word families and pairs of families."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_matrix, hstack

from .matrices import counts, row_sums, scaled, unit_rows
from .words import Lexicon, Text, Word

#: Texts of up to this many words count as short, and from this many as long.
_SHORT, _LONG = 12, 48
#: Beyond this log ratio to its general frequency, a word gains no weight.
_MOST_EXCESS = 3
#: The weights of word families and of their pairs, beside 1 for letter n-grams.
_FAMILIES, _PAIRS = 0.4, 0.15


class Space:
    """The vectors of a set of texts, and of new texts beside them. The texts hold only words with a base.

    A word weighs more the commoner it is here than in the language at large. A short text has no word to
    spare, but the subject of a long one is in its nouns, so with length the other words fade.
    """

    def __init__(self, texts: Sequence[Text], lexicon: Lexicon, domain: Mapping[str, int]) -> None:
        self._lexicon, self._size = lexicon, len(texts)
        self._counts = Counter(word.base for text in texts for word in text) + Counter(domain)
        self._total = max(1, self._counts.total())
        usual = max(1, np.median([len(text) for text in texts] or [1]))
        #: From 0 for a set of short texts to 1 for one of long texts.
        self.length = float(np.clip(np.log(usual / _SHORT) / np.log(_LONG / _SHORT), 0, 1))
        self._columns: list[dict[Hashable, int]] = [{}, {}, {}]
        blocks = self._blocks(texts, grow=True)
        self._frequencies = [block.getnnz(axis=0) for block in blocks]
        self.vectors = self._join(blocks)

    def place(self, texts: Sequence[Text]) -> csr_matrix:
        """Features that are new still count in a text's length, so that a strange text is far from all."""
        return self._join(self._blocks(texts, grow=False))

    def _weight(self, word: Word) -> float:
        lexicon = self._lexicon
        excess = max(1, self._counts[word.base]) / self._total / 10 ** (lexicon.zipf(word.base) - 9)
        topical = lexicon.nominal(word.base) ** 0.8 * (0.2 if lexicon.is_stop(word) else 1)
        return min(_MOST_EXCESS, np.log1p(excess)) ** (0.5 + 0.2 * self.length) * topical**self.length

    def _grams(self, word: Word) -> Iterator[str]:
        stem = f" {self._lexicon.stem(word.base)} "
        return (stem[i : i + n] for n in (3, 4) for i in range(len(stem) - n + 1))

    def _blocks(self, texts: Sequence[Text], grow: bool) -> list[csr_matrix]:
        types: dict[Word, int] = {}
        bags = counts(texts, types)
        bags.data = (1 + np.log(bags.data)) * np.array(list(map(self._weight, types)), np.float32)[
            bags.indices
        ]
        family = {word: self._lexicon.family(word) for word in types}
        grams = counts(map(self._grams, types), self._columns[0], grow)
        return [
            # A long word has more n-grams, and should not weigh much more for that.
            bags @ scaled(grams, row_sums(grams).clip(1) ** -0.25),
            bags @ counts(([name] for name in family.values()), self._columns[1], grow),
            counts((pairwise(map(family.__getitem__, text)) for text in texts), self._columns[2], grow),
        ]

    def _join(self, blocks: Iterable[csr_matrix]) -> csr_matrix:
        shares = np.array([1, _FAMILIES, _PAIRS * (1 - self.length)])
        parts = []
        for block, known, share in zip(blocks, self._frequencies, shares / shares.sum(), strict=True):
            frequency = np.pad(known, (0, block.shape[1] - len(known)))[block.indices]
            rarity = 1 + np.log((1 + self._size) / (1 + frequency.clip(1)))
            block.data *= rarity ** (0.7 + 0.3 * self.length)
            parts.append(unit_rows(block)[:, : len(known)] * np.float32(share**0.5))
        return hstack(parts, "csr", np.float32)
