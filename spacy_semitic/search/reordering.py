"""Two measures that reorder the best hits of a long query, and never make a hit."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..lang import LANGUAGES
from ..text.script import plain
from ..util.arrays import Array
from .terms import QueryWord

#: The stretch of words in which a query's words count as standing together.
_STRETCH = 10
#: BM25's b for trigrams.
_B = 0.25
_VARIANTS = [
    pair for each in LANGUAGES.values() for pair in {**each.variants, **each.search_variants}.items()
]
_BETWEEN_WORDS = re.compile(r"\W+")


def densest(positions: Sequence[Sequence[int]], weights: Sequence[float]) -> float:
    """Return the greatest total weight of a query's words that one stretch of a text has.

    Args:
        positions: For each word, where the text has it.
        weights: The weight of each word, which counts once in a stretch.

    Example:
        >>> densest([[0, 50], [52], [30]], [1.0, 2.0, 2.5])
        3.0
    """
    uses = sorted({(position, word) for word, own in enumerate(positions) for position in own})
    inside, first, total, best = [0] * len(weights), 0, 0.0, 0.0
    for position, word in uses:
        total += 0 if inside[word] else weights[word]
        inside[word] += 1
        while uses[first][0] <= position - _STRETCH:
            leaving = uses[first][1]
            inside[leaving] -= 1
            total -= 0 if inside[leaving] else weights[leaving]
            first += 1
        best = max(best, total)
    return best


def shared_trigrams(words: Sequence[QueryWord], texts: Sequence[str]) -> Array:
    """Score each text by the runs of three letters that it shares with a query.

    This credits misspellings, relatives that the analyser does not join, and the query's own prefixes and order. A
    trigram counts for more the fewer of these texts have it, and twice if it is in the base of a content word.
    """
    weights = Counter(_trigrams(" ".join(word.text for word in words)))
    weights.update(
        list({trigram: None for word in words if not word.is_stop for trigram in _trigrams(word.base)})
    )
    folded = list(map(_folded, texts))
    has = np.array([[trigram in text for text in folded] for trigram in weights])
    idf = 1 + np.log((len(texts) + 1) / (has.sum(axis=1) + 0.5))
    lengths = np.array(list(map(len, folded)))
    return (idf * list(weights.values())) @ has / (1 - _B + _B * lengths / lengths.mean())


def _trigrams(text: str) -> list[str]:
    """List the different trigrams of a text, in which a space stands for the edge of a word."""
    text = _folded(text)
    return list(dict.fromkeys(text[at : at + 3] for at in range(len(text) - 2)))


def _folded(text: str) -> str:
    text = _BETWEEN_WORDS.sub(" ", f" {plain(text).casefold()} ")
    for letter, other in _VARIANTS:  # on a long text this is several times faster than translate
        text = text.replace(letter, other)
    return text
