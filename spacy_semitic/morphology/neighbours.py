"""How well a reading of a word suits the words beside it, by counts from a large, automatically tagged text.

Each relation pairs something about the left word with something about the right one. Its score is their
pointwise mutual information, shrunk towards 0 where counts are low::

    log (seen + k) / (expected + k)

Options are packed as bytes, so those of a whole batch join into one array at next to no cost.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import compress, pairwise
from math import exp
from operator import itemgetter
from struct import Struct
from typing import Any, TypeVar
from zlib import crc32

import numpy as np

from ..lang import Cut
from ..text.tokens import SENTENCE_ENDS
from ..util.arrays import Array
from .wordtable import places

Result = TypeVar("Result")

#: What the neighbours see of a reading: the word; the base, or whatever stands for its meaning; and its shape.
#: It is packed as four hashes, when a neighbour needs it.
Tag = tuple[str, str, bytes]
#: A reading in doubt: its packed tag, the shape for a second kind, that kind's share, and its prior.
Option = bytes
#: A word type before its neighbours are heard: its likeliest result, its options (none if it is sure), its
#: likeliest tag, and what its method needs to make another result. These are plain tuples all the way down, which
#: the garbage collector stops tracking; named ones would make it walk the whole heap every few thousand words.
Entry = tuple[Result, tuple[Option, ...], Tag, Any]

_SHRINK = 0.7
_SLIGHT = 0.15
_MASK = (1 << 32) - 1
_TWO, _FOUR, _ODDS = Struct("=2I"), Struct("=4I"), Struct("=2f")
#: A row is the left tag, the right tag and an option, in this many 32-bit columns.
_WIDTH = 16
_BLOCK = 2048
_result, _options = itemgetter(0), itemgetter(1)


def _hash(text: str) -> int:
    return crc32(text.encode())


def packed(word: str, base: str, rest: bytes) -> bytes:
    """Pack a tag, or with an ``option_part`` an option."""
    return _TWO.pack(crc32(word.encode()), crc32(base.encode())) + rest


@lru_cache(maxsize=4096)
def shape_part(cut: Cut, kind: int, article: str) -> bytes:
    """Hash the first prefix, the article and the kind; and the article and the kind alone."""
    tail = f"{article in cut or (len(cut) > 1 and cut[-1] == article[-1]):d} {kind}"
    return _TWO.pack(_hash(f"{cut[0]} {tail}" if cut else tail), _hash(tail))


def option_part(cut: Cut, probability: float, kind: int, second: int, share: float, article: str) -> bytes:
    """Return what follows the word and the base in an option. It starts with the shape."""
    shapes = shape_part(cut, kind, article) + shape_part(cut, second, article)
    return shapes + _ODDS.pack(share, probability)


def other_tag(text: str) -> Tag:
    """Tag punctuation, a number or a foreign word."""
    first = text[:1]
    name = "." if text in SENTENCE_ENDS or first.isspace() else "0" if first.isdigit() else first
    name = "a" if first.isalpha() else name.encode(errors="replace").decode()
    return name, name, _TWO.pack(_hash(name), _hash(name))


BOUNDARY = other_tag(".")
#: Each relation pairs a field of the left tag with a field of the right one.
_RELATIONS = ((0, 2), (3, 2), (3, 0), (1, 1), (1, 2), (3, 1))
#: Each score's relation, and whether the word in doubt is the right one of the pair.
_SCORED = [*((r, True) for r in (0, 1, 3, 5)), *((r, False) for r in (1, 2, 3, 4))]
SCORES = len(_SCORED)
# A pair, its left member and its right member are counted in one table, under keys mixed with these.
_TOTAL, _PAIR, _LEFT, _RIGHT = 0, 0x9E3779B1, 0x5BD1E995, 0x27D4EB2F


def count(sentences: Iterable[Sequence[Tag | None]]) -> Counter[int]:
    """Count the pairs of neighbours. None stands for a word whose reading is in doubt."""
    pairs = Counter(pair for tags in sentences for pair in pairwise([BOUNDARY, *tags, BOUNDARY]))
    counts: Counter[int] = Counter()
    for (left, right), n in pairs.items():
        if left and right and (left, right) != (BOUNDARY, BOUNDARY):
            a, b, keys = _FOUR.unpack(packed(*left)), _FOUR.unpack(packed(*right)), {_TOTAL}
            for relation, (i, j) in enumerate(_RELATIONS):
                keys |= {(a[i] * _PAIR + b[j] + relation) & _MASK, (a[i] + _LEFT + i) & _MASK}
                keys.add((b[j] + _RIGHT + j) & _MASK)
            counts.update(dict.fromkeys(keys, n))
    return counts


def commonest(counts: Mapping[int, int], most: int) -> dict[int, int]:
    """Keep at most ``most`` counts, and none of 1."""
    floor = 1 if len(counts) <= most else max(1, sorted(counts.values())[-most - 1])
    return {key: n for key, n in counts.items() if n > floor}


def pack(counts: Mapping[int, int]) -> dict[str, Array]:
    keys = sorted(counts)
    values = np.array([counts[key] for key in keys], np.uint32)
    return {"keys": np.diff(keys, prepend=0).astype(np.uint32), "counts": values}


def unpack(arrays: Mapping[str, Array]) -> dict[int, int]:
    return dict(zip(np.cumsum(arrays["keys"]).tolist(), arrays["counts"].tolist(), strict=True))


def rows(entries: Sequence[Entry[Any]], at: int) -> bytes:
    """Return a row for each option of one token."""
    left, right = (
        entries[at - 1][2] if at else BOUNDARY,
        entries[at + 1][2] if at + 1 < len(entries) else BOUNDARY,
    )
    around = packed(*left) + packed(*right)
    return around + around.join(entries[at][1])


class Neighbours:
    """``weights`` are those of the prior and of each score. A score that weighs next to nothing is left out."""

    def __init__(self, arrays: Mapping[str, Array], weights: Array | None = None) -> None:
        keys = np.cumsum(arrays["keys"], dtype=np.uint32)
        # Each key is followed by the next number, which starts a gap, so one search finds a count or 0.
        self._edges = np.column_stack([keys, np.maximum(keys, keys + 1)]).ravel()
        self._counts = np.zeros(len(self._edges) + 1, np.float32)
        self._counts[1::2] = arrays["counts"]
        self._total = float(self._counts[self._edges.searchsorted(np.uint32(_TOTAL), "right")]) or 1.0
        weights = np.ones(1 + SCORES) if weights is None else weights.reshape(1 + SCORES).astype(float)
        kept = np.flatnonzero(weights[1:] >= _SLIGHT)
        self._weights = weights[[0, *kept + 1]]
        # A key is a weighted sum of a row's columns, plus a constant. These are those of the pair and of its two
        # members, for each of the option's kinds and each score.
        sums = np.zeros((3, 2, len(kept), _WIDTH + 1), np.uint32)
        for kind, own in enumerate(([8, 9, 10, 11], [8, 9, 12, 13])):
            for step, (relation, is_right) in enumerate(_SCORED[score] for score in kept):
                i, j = _RELATIONS[relation]
                a, b = (i, own[j]) if is_right else (own[i], 4 + j)
                pair, left, right = sums[:, kind, step]
                pair[[a, b, -1]], left[[a, -1]], right[[b, -1]] = (
                    (_PAIR, 1, relation),
                    (1, _LEFT + i),
                    (1, _RIGHT + j),
                )
        distinct, self._which = np.unique(sums.reshape(-1, _WIDTH + 1), axis=0, return_inverse=True)
        self._which = self._which.reshape(sums.shape[:3])
        self._factors, self._constants = distinct[:, :-1].copy(), distinct[:, -1:]

    def evidence(self, data: bytes, hidden: Mapping[int, int] | None = None) -> list[list[float]]:
        """Return the log prior and the scores of each row. ``hidden`` is taken off the counts."""
        return np.log(self._odds(data, hidden)).tolist()

    def _odds(self, data: bytes, hidden: Mapping[int, int] | None = None) -> Array:
        columns = np.ndarray((_WIDTH, len(data) // (4 * _WIDTH)), np.uint32, data, order="F")
        keys = self._factors @ columns + self._constants
        counts = self._counts.take(places(self._edges, keys))
        if hidden:
            counts -= np.reshape([hidden.get(key, 0) for key in keys.ravel().tolist()], keys.shape)
        counts = counts.take(self._which, 0)
        odds = (counts[0] + _SHRINK) / (counts[1] * counts[2] / self._total + _SHRINK)
        last = columns[-2:].view(np.float32)
        found = np.empty((len(last[0]), len(self._weights)))
        found[:, 0] = last[1]
        found.T[1:] = odds[0] + last[0] * (odds[1] - odds[0])
        return found

    def settle(
        self, texts: Sequence[Sequence[Entry[Result]]], choose: Callable[[Entry[Result], list[float]], Result]
    ) -> list[list[Result]]:
        """Return each token's result. For one in doubt, ``choose`` makes it from the scores of its options."""
        results = [list(map(_result, entries)) for entries in texts]
        doubts = [
            (entries, at, found)
            for entries, found in zip(texts, results, strict=True)
            for at in compress(range(len(entries)), map(_options, entries))
        ]
        for start in range(0, len(doubts), _BLOCK):
            block, end = doubts[start : start + _BLOCK], 0
            odds = self._odds(b"".join([rows(entries, at) for entries, at, _ in block]))
            scores = np.add.reduce(np.log(odds) * self._weights, 1).tolist()
            for entries, at, found in block:
                entry = entries[at]
                found[at] = choose(entry, scores[end : (end := end + len(entry[1]))])
        return results


def softmax(scores: Sequence[float]) -> list[float]:
    top = max(scores)
    odds = [exp(score - top) for score in scores]
    total = sum(odds)
    return [value / total for value in odds]
