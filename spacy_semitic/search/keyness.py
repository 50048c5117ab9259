"""Ranking counted words: by frequency, or by how much more often they occur than in a reference.

A word that occurs a times in n words, and b times in the m words of a reference, has the log-likelihood ratio

    G2 = 2 * sum of O * ln(O / E), over the four cells a, n - a, b and m - b,

where E is what a cell would hold if both texts had one rate. It is negative here if the word is the rarer in the first
text. A collocate is a word that is key in the text around a node, beside the rest of the same corpus.

Dunning, "Accurate Methods for the Statistics of Surprise and Coincidence", 1993.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..lang import LANGUAGES
from ..morphology.analyser import Analyser
from ..morphology.family import spell
from .counts import Counts, Selection
from .spelling import is_native
from .terms import TermReader

#: The general language is taken as a text of this many words, so large that only the corpus's size bears on G2.
_GENERAL_WORDS = 10**9
#: Of the general language's written words, all that are this common are analysed, and a sample of the rarer. No
#: lemma is taken to be rarer than this.
_LEAST_SHARE = 1e-6
#: The count that stands for none in a ratio. It is less in a reference so small that under one use is expected.
_UNSEEN = 0.5
_MILLION = 1_000_000


class Row(NamedTuple):
    """A listed word. The last three are None in a list by frequency."""

    word: str
    uses: int
    #: Its uses in a million of all the words, listed or not.
    per_million: float
    #: Its parts of speech, commonest first, between spaces.
    pos: str
    #: The uses that it would have at the reference's rate.
    expected: float | None = None
    log_likelihood: float | None = None
    #: The binary logarithm of the ratio of the two rates: 3 means eight times as common.
    log_ratio: float | None = None


def by_frequency(counts: Counts) -> list[Row]:
    """List the words, commonest first."""
    rows = (
        Row(word, tags.total(), tags.total() / counts.totals.total * _MILLION, _commonest_first(tags))
        for word, tags in counts.by_heading().items()
    )
    return sorted(rows, key=lambda row: (-row.uses, row.word))


def _commonest_first(tags: Counter[str]) -> str:
    return " ".join(sorted(tags, key=lambda tag: (-tags[tag], tag)))


def against_corpus(counts: Counts, reference: Counts) -> list[Row]:
    """List the words by their keyness beside another text, which must have words."""
    other = {word: tags.total() for word, tags in reference.by_heading().items()}
    sizes = counts.totals.total, reference.totals.total
    return _by_keyness([_compared(row, other.get(row.word, 0), *sizes) for row in by_frequency(counts)])


def against_language(counts: Counts, selection: Selection, reader: TermReader) -> list[Row]:
    """List the Hebrew and Arabic words by their keyness beside the word frequencies of the bundled analyser."""
    rows, listed = [], by_frequency(counts)
    for lang, language in LANGUAGES.items():
        if size := counts.totals.counts[lang]:
            shares = general_shares(reader.analyser(lang), selection)
            for row in listed:
                if is_native(row.word, language):
                    share = max(shares.get(row.word, 0), _LEAST_SHARE)
                    rows.append(_compared(row, share * _GENERAL_WORDS, size, _GENERAL_WORDS))
    return _by_keyness(rows)


def general_shares(analyser: Analyser, selection: Selection) -> Mapping[str, float]:
    """Return the share of the general language that each heading has.

    The model knows how common each written word is. That is divided among the word's readings by their
    probabilities without context. Rare words are sampled at even steps of their added shares, so each that is
    taken stands for ``_LEAST_SHARE``.
    """
    lexicon = analyser.bundle.lattice.lexicon
    stored = analyser.bundle.model.part("shares")["alone"]
    nodes = np.flatnonzero(stored)
    shares = np.exp([lexicon.log_probability(byte) for byte in range(256)])[stored[nodes]]
    shares /= shares.sum()
    taken = np.diff(np.minimum(shares / _LEAST_SHARE, 1).cumsum().astype(int), prepend=0) > 0
    found: dict[str, float] = defaultdict(float)
    words = spell(lexicon.trie, nodes[taken].tolist())
    for word, share in zip(words, shares[taken].clip(_LEAST_SHARE).tolist(), strict=True):
        record = analyser.alone(word)
        for analysis, probability in zip(record.analyses, record.probabilities, strict=True):
            reading = record._replace(chosen=analysis)
            if probability and selection.lists(reading) and (heading := selection.heading(reading)):
                found[heading] += share * probability
    return found


def _compared(row: Row, other: float, size: int, other_size: int) -> Row:
    """Add to a row how its word compares with ``other`` uses in a reference."""
    rate = (row.uses + other) / (size + other_size)
    cells = [
        (row.uses, size * rate),
        (size - row.uses, size * (1 - rate)),
        (other, other_size * rate),
        (other_size - other, other_size * (1 - rate)),
    ]
    g2 = 2 * sum(observed * math.log(observed / expected) for observed, expected in cells if observed > 0)
    expected = size * other / other_size
    at_same_rate = row.uses / size * other_size
    return row._replace(
        expected=expected,
        log_likelihood=math.copysign(g2, row.uses - expected),
        log_ratio=math.log2(at_same_rate / (other or _UNSEEN * min(1, at_same_rate))),
    )


def _by_keyness(rows: list[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: -(row.log_likelihood or 0))
