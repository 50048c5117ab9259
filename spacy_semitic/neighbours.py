"""How well a reading of a word suits the words beside it, by counts from a large, automatically tagged text.

Each relation pairs something about the left word with something about the right one. Its score is their
pointwise mutual information, shrunk towards 0 where counts are low::

    log (seen + k) / (expected + k)
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import exp, log
from typing import NamedTuple
from zlib import crc32

import numpy as np

from .languages import Cut
from .store import Array
from .tokens import SENTENCE_ENDS

_SHRINK = 0.7
_MASK = (1 << 32) - 1


class Tag(NamedTuple):
    """What the neighbours see of a reading. Each field is the hash of a string."""

    word: int
    #: The base, or whatever stands for the word's meaning.
    base: int
    #: The first prefix, whether there is an article, and the kind.
    head: int
    #: Whether there is an article, and the kind.
    tail: int


def _hash(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


def word_tag(word: str, base: str, cut: Cut, kind: int, article: str) -> Tag:
    tail = f"{article in cut or (len(cut) > 1 and cut[-1] == article[-1]):d} {kind}"
    return Tag(_hash(word), _hash(base), _hash(f"{cut[0]} {tail}" if cut else tail), _hash(tail))


def other_tag(text: str) -> Tag:
    """Tag punctuation, a number or a foreign word."""
    first = text[:1]
    name = "." if text in SENTENCE_ENDS or first.isspace() else "0" if first.isdigit() else first
    return Tag(*[_hash("a" if first.isalpha() else name)] * 4)


BOUNDARY = other_tag(".")
#: The field of the left tag and the field of the right tag in each relation.
_RELATIONS = ((0, 2), (3, 2), (3, 0), (1, 1), (1, 2), (3, 1))
#: The relations that tell the readings of a word apart, when it is on the right and when it is on the left.
_AS_RIGHT, _AS_LEFT = (0, 1, 3, 5), (1, 2, 3, 4)
SCORES = len(_AS_RIGHT) + len(_AS_LEFT)
_TOTAL = 0


def _keys(relation: int, left: Tag, right: Tag) -> tuple[int, int, int]:
    """Return the keys of the pair, of its left member and of its right member."""
    i, j = _RELATIONS[relation]
    a, b = left[i], right[j]
    return (a * 0x9E3779B1 + b + relation) & _MASK, a ^ (0x5BD1E995 + i), b ^ (0x27D4EB2F + j)


def count(sentences: Iterable[Sequence[Tag | None]]) -> Counter[int]:
    """Count the pairs of neighbours. None stands for a word whose reading is in doubt."""
    pairs = Counter(pair for tags in sentences for pair in pairwise([BOUNDARY, *tags, BOUNDARY]))
    counts: Counter[int] = Counter()
    for (left, right), n in pairs.items():
        if left and right and (left, right) != (BOUNDARY, BOUNDARY):
            for key in {_TOTAL, *(key for r in range(len(_RELATIONS)) for key in _keys(r, left, right))}:
                counts[key] += n
    return counts


class Neighbours:
    def __init__(self, counts: Mapping[int, int]) -> None:
        self.counts = counts

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> "Neighbours":
        return cls(dict(zip(np.cumsum(arrays["keys"]).tolist(), arrays["counts"].tolist(), strict=True)))

    def to_arrays(self) -> dict[str, Array]:
        keys = sorted(self.counts)
        counts = np.array([self.counts[key] for key in keys], np.uint32)
        return {"keys": np.diff(keys, prepend=0).astype(np.uint32), "counts": counts}

    def scores(self, left: Tag, readings: Sequence[tuple[Tag, float]], right: Tag) -> list[float]:
        """Score each relation for a word that is a mixture of readings, given with their probabilities."""
        get = self.counts.get
        total = get(_TOTAL, 1) or 1
        sums = [0.0] * SCORES
        for tag, probability in readings:
            place = 0
            for relations, a, b in ((_AS_RIGHT, left, tag), (_AS_LEFT, tag, right)):
                for relation in relations:
                    pair, first, second = _keys(relation, a, b)
                    expected = get(first, 0) * get(second, 0) / total
                    sums[place] += probability * (get(pair, 0) + _SHRINK) / (expected + _SHRINK)
                    place += 1
        return [log(value) for value in sums]


def softmax(scores: Sequence[float]) -> list[float]:
    top = max(scores)
    odds = [exp(score - top) for score in scores]
    total = sum(odds)
    return [value / total for value in odds]
