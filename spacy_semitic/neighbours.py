"""How well a reading of a word suits the words beside it, by counts from a large, automatically tagged text.

Each relation pairs something about the left word with something about the right one. Its score is their
pointwise mutual information, shrunk towards 0 where counts are low::

    log (seen + k) / (expected + k)
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from math import exp
from zlib import crc32

import numpy as np

from .languages import Cut
from .store import Array
from .tokens import SENTENCE_ENDS

_SHRINK = 0.7
_SLIGHT = 0.15
_MASK = (1 << 32) - 1


#: What the neighbours see of a reading, as four hashes: the word; the base, or whatever stands for its meaning;
#: the first prefix, the article and the kind; and the article and the kind alone.
Tag = tuple[int, int, int, int]


def _hash(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


@lru_cache(maxsize=4096)
def _shape(cut: Cut, kind: int, article: str) -> tuple[int, int]:
    tail = f"{article in cut or (len(cut) > 1 and cut[-1] == article[-1]):d} {kind}"
    return _hash(f"{cut[0]} {tail}" if cut else tail), _hash(tail)


def word_tag(word: str, base: str, cut: Cut, kind: int, article: str) -> Tag:
    return crc32(word.encode()), crc32(base.encode()), *_shape(cut, kind, article)


def other_tag(text: str) -> Tag:
    """Tag punctuation, a number or a foreign word."""
    first = text[:1]
    name = "." if text in SENTENCE_ENDS or first.isspace() else "0" if first.isdigit() else first
    value = _hash("a" if first.isalpha() else name)
    return value, value, value, value


BOUNDARY = other_tag(".")
#: Each relation pairs a field of the left tag with a field of the right one.
_RELATIONS = ((0, 2), (3, 2), (3, 0), (1, 1), (1, 2), (3, 1))
#: Each score's relation, and whether the word in doubt is the right one of the pair.
_SCORED = [*((r, True) for r in (0, 1, 3, 5)), *((r, False) for r in (1, 2, 3, 4))]
SCORES = len(_SCORED)
# A pair, its left member and its right member are counted in one table, under keys mixed with these.
_TOTAL, _PAIR, _LEFT, _RIGHT = 0, 0x9E3779B1, 0x5BD1E995, 0x27D4EB2F
_PLAN = [
    (r, *_RELATIONS[r], _LEFT + _RELATIONS[r][0], _RIGHT + _RELATIONS[r][1], side) for r, side in _SCORED
]


def _keys(left: Tag, right: Tag) -> Iterator[int]:
    for relation, (i, j) in enumerate(_RELATIONS):
        a, b = left[i], right[j]
        yield from ((a * _PAIR + b + relation) & _MASK, a ^ (_LEFT + i), b ^ (_RIGHT + j))


def count(sentences: Iterable[Sequence[Tag | None]]) -> Counter[int]:
    """Count the pairs of neighbours. None stands for a word whose reading is in doubt."""
    pairs = Counter(pair for tags in sentences for pair in pairwise([BOUNDARY, *tags, BOUNDARY]))
    counts: Counter[int] = Counter()
    for (left, right), n in pairs.items():
        if left and right and (left, right) != (BOUNDARY, BOUNDARY):
            for key in {_TOTAL, *_keys(left, right)}:
                counts[key] += n
    return counts


def commonest(counts: Mapping[int, int], most: int) -> dict[int, int]:
    """Keep at most ``most`` counts, and none of 1."""
    floor = 1 if len(counts) <= most else max(1, sorted(counts.values())[-most - 1])
    return {key: n for key, n in counts.items() if n > floor}


class Neighbours:
    def __init__(self, counts: Mapping[int, int]) -> None:
        self.counts, self._plan = counts, _PLAN

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> "Neighbours":
        return cls(dict(zip(np.cumsum(arrays["keys"]).tolist(), arrays["counts"].tolist(), strict=True)))

    def to_arrays(self) -> dict[str, Array]:
        keys = sorted(self.counts)
        counts = np.array([self.counts[key] for key in keys], np.uint32)
        return {"keys": np.diff(keys, prepend=0).astype(np.uint32), "counts": counts}

    def keep(self, weights: list[float]) -> list[float]:
        """Stop looking up the relations that weigh next to nothing. Return the prior's weight and the others."""
        self._plan = [step for step, weight in zip(_PLAN, weights[1:], strict=True) if weight >= _SLIGHT]
        return weights[:1] + [weight for weight in weights[1:] if weight >= _SLIGHT]

    def odds(self, left: Tag, tag: Tag, right: Tag) -> list[float]:
        """Return how much commoner than chance each relation's pair is. The scores are the logs of these."""
        get = self.counts.get
        total = get(_TOTAL) or 1
        found = []
        for relation, i, j, left_salt, right_salt, is_right in self._plan:
            a, b = (left[i], tag[j]) if is_right else (tag[i], right[j])
            expected = get(a ^ left_salt, 0) * get(b ^ right_salt, 0) / total
            found.append((get((a * _PAIR + b + relation) & _MASK, 0) + _SHRINK) / (expected + _SHRINK))
        return found


def softmax(scores: Sequence[float]) -> list[float]:
    top = max(scores)
    odds = [exp(score - top) for score in scores]
    total = sum(odds)
    return [value / total for value in odds]
