"""Texts as unit vectors: of letter n-grams, word families, pairs of adjacent families, and meaning.

The first three parts are sparse and weighted by TF-IDF. The last is the weighted sum of the lemmas' bundled vectors.
Each part gives a fixed share of a cosine. The constants were chosen on the development sets.
"""

import math
from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix, hstack

from ..util.arrays import Array
from .background import ZIPF_OFFSET, Background, Term
from .matrices import Vectors, counts, row_sums, scaled, unit_array, unit_rows

#: Texts count as short up to this median number of words, and as long from this one.
_SHORT_WORDS, _LONG_WORDS = 12, 48
#: Beyond this log ratio to its general frequency, a lemma gains no weight.
_MAX_LOG_RATIO = 3
#: In long texts a lemma's weight is multiplied by this power of its noun score.
_NOUN_POWER = 0.8
#: The letters in an n-gram, and the power of their number that divides a lemma's n-grams.
_GRAM_SIZES, _GRAM_COUNT_POWER = (3, 4), 0.25
#: Each principal axis of the meanings is divided by this power of its variance, so that what all the texts of a field
#: talk about counts for less. It fades out in long texts. The variances are first raised by this share of their mean.
_WHITENING_POWER, _VARIANCE_FLOOR = 0.3, 0.5
#: The meanings' mean and variances are taken with this many more texts of no direction. Those of a few texts alone
#: would erase what the texts share.
_NEUTRAL_TEXTS = 30


class Weights(NamedTuple):
    """The weights that a model's threshold of fit depends on."""

    #: The share of a cosine that meaning gives, if all the words have vectors.
    meaning: float
    #: The weights of word families and of their pairs, beside 1 for letter n-grams. Pairs fade out in long texts.
    family: float
    pair: float
    #: The weight of a noun, beside 1 for other content words.
    noun: float
    #: For short texts and for long ones: the power of a lemma's log ratio to its general frequency, the power of the
    #: IDF, and the weight of a function word.
    ratio_powers: tuple[float, float]
    idf_powers: tuple[float, float]
    function_word: tuple[float, float]


_WEIGHTS = Weights(
    meaning=0.5,
    family=0.6,
    pair=0.2,
    noun=1.15,
    ratio_powers=(0.35, 0.35),
    idf_powers=(0.4, 1),
    function_word=(0.75, 0.1),
)
#: The tags and lemmas of Arabic dialects are less sure, so Arabic leans on them less.
_ARABIC_WEIGHTS = _WEIGHTS._replace(
    meaning=0.4, pair=0.4, noun=1, ratio_powers=(0.25, 0.35), function_word=(0.8, 0.1)
)


class Space:
    """The vector space that is fitted to a set of texts. ``vectors`` has a row for each of them.

    A lemma weighs more the commoner it is here than in the language at large. In long texts, words that are not
    nouns fade, since the subject lies in the nouns. In short texts they do not, since there is little else to go on.

    Args:
        texts: The texts, as terms.
        background: The language's frequencies and vectors.
        domain: The counts of lemmas in further text of the same field.
        emphasis: A factor for the weight of some lemmas.
        weights: Other weights than the language's own.
    """

    def __init__(
        self,
        texts: Sequence[Sequence[Term]],
        background: Background,
        domain: Mapping[str, int] | None = None,
        emphasis: Mapping[str, float] | None = None,
        weights: Weights | None = None,
    ) -> None:
        self._background, self._size = background, len(texts)
        self._emphasis = emphasis or {}
        self._weights = weights or (_ARABIC_WEIGHTS if background.lang == "ar" else _WEIGHTS)
        self._counts = Counter(term.lemma for text in texts for term in text) + Counter(domain)
        self._text_counts = Counter(lemma for text in texts for lemma in {term.lemma for term in text})
        self._total = max(1, self._counts.total())
        median_words = max(1, np.median([len(text) for text in texts] or [1]))
        #: From 0 for a set of short texts to 1 for one of long texts.
        self.longness = float(
            np.clip(np.log(median_words / _SHORT_WORDS) / np.log(_LONG_WORDS / _SHORT_WORDS), 0, 1)
        )
        self._columns: list[dict[Hashable, int]] = [{}, {}, {}]
        terms, bags = self._bags(texts)
        blocks = self._blocks(texts, terms, bags, grow=True)
        self._frequencies = [block.getnnz(axis=0) for block in blocks]
        meanings, coverage = self._meanings(terms, bags)
        self._centre, self._whitening = _whitening(meanings, _WHITENING_POWER * (1 - self.longness))
        self.vectors = self._join(blocks, meanings, coverage)

    def place(self, texts: Sequence[Sequence[Term]]) -> Vectors:
        """Return the vectors of new texts in this space.

        Unknown features have no column but count in the norm, so a text that has many is far from all.
        """
        terms, bags = self._bags(texts)
        return self._join(self._blocks(texts, terms, bags, grow=False), *self._meanings(terms, bags))

    def _bags(self, texts: Sequence[Sequence[Term]]) -> tuple[list[Term], csr_matrix]:
        """Return the texts' different terms, and the weight of each in each text."""
        terms: dict[Term, int] = {}
        bags = counts(texts, terms)
        bags.data = (1 + np.log(bags.data)) * np.array(list(map(self._weight, terms)), np.float32)[
            bags.indices
        ]
        return list(terms), bags

    def _weight(self, term: Term) -> float:
        """Return a term's weight, from the ratio of its frequency here to its general one, and from its tag."""
        general = 10 ** (self._background.zipf(term.lemma) - ZIPF_OFFSET)
        ratio = max(1, self._counts[term.lemma]) / self._total / general
        short, long = self._weights.function_word if term.is_function else (1, 1)
        long *= self._background.noun_score(term.lemma) ** _NOUN_POWER
        return (
            min(_MAX_LOG_RATIO, math.log1p(ratio)) ** self._by_length(*self._weights.ratio_powers)
            * short ** (1 - self.longness)
            * long**self.longness
            * (self._weights.noun if term.nominal else 1)
            * self._emphasis.get(term.lemma, 1.0)
        )

    @staticmethod
    def _grams(term: Term) -> list[str]:
        """Return the letter n-grams of a term's spellings, with a space marking each end.

        One that both spellings have counts once.
        """
        found: list[str] = []
        for letters in map(" {} ".format, term.spellings):
            grams = (letters[i : i + n] for n in _GRAM_SIZES for i in range(len(letters) - n + 1))
            found += [gram for gram in grams if gram not in found]
        return found

    def _blocks(
        self, texts: Sequence[Sequence[Term]], terms: list[Term], bags: csr_matrix, grow: bool
    ) -> list[csr_matrix]:
        """Return the texts' matrices of n-grams, families and pairs. With ``grow``, keep new features."""
        grams = counts(map(self._grams, terms), self._columns[0], grow)
        return [
            # A long word has more n-grams, and should not weigh much more for that.
            bags @ scaled(grams, row_sums(grams).clip(1) ** -_GRAM_COUNT_POWER),
            bags @ counts(([term.family] for term in terms), self._columns[1], grow),
            counts((pairwise(term.family for term in text) for text in texts), self._columns[2], grow),
        ]

    def _idf(self, text_counts: Array) -> Array:
        idf = 1 + np.log((1 + self._size) / (1 + text_counts.clip(1)))
        return (idf ** self._by_length(*self._weights.idf_powers)).astype(np.float32)

    def _by_length(self, short: float, long: float) -> float:
        return short + (long - short) * self.longness

    def _meanings(self, terms: list[Term], bags: csr_matrix) -> tuple[Array, Array]:
        """Return the unit sum of each text's word vectors, and the share of its weight in words that have one."""
        if not (self._weights.meaning and self._background.has_vectors):
            return np.zeros((bags.shape[0], 0), np.float32), np.zeros(bags.shape[0])
        vectors = self._background.vectors([term.lemma for term in terms])
        idf = self._idf(np.array([self._text_counts[term.lemma] for term in terms]))
        weights = unit_rows(csr_matrix(bags.multiply(idf)))
        return unit_array(weights @ vectors), weights.multiply(weights) @ vectors.any(axis=1).astype(
            np.float32
        )

    def _join(self, blocks: Sequence[csr_matrix], meanings: Array, coverage: Array) -> Vectors:
        """Weight each block by IDF, whiten the meanings, and scale each part to its share of a unit vector."""
        shares = np.array([1, self._weights.family, self._weights.pair * (1 - self.longness)])
        parts = []
        for block, known, share in zip(blocks, self._frequencies, shares / shares.sum(), strict=True):
            block.data *= self._idf(np.pad(known, (0, block.shape[1] - len(known)))[block.indices])
            parts.append(unit_rows(block)[:, : len(known)] * np.float32(share**0.5))
        whitened = unit_array((meanings - self._centre) @ self._whitening)
        return Vectors.of(hstack(parts, "csr", np.float32)).joined(whitened, self._weights.meaning * coverage)


def _whitening(meanings: Array, power: float) -> tuple[Array, Array]:
    """Return the centre of unit rows, and the matrix that evens out the variances of their principal axes."""
    count, size = meanings.shape
    centre = meanings.sum(axis=0) / (count + _NEUTRAL_TEXTS)
    variances, axes = np.linalg.eigh((meanings - centre).T @ (meanings - centre))
    floor = (_VARIANCE_FLOOR * count + _NEUTRAL_TEXTS) / max(1, size)
    return centre, axes * (variances + floor) ** -power
