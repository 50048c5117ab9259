"""Patterns of frequent words (H) around two slots for content words (C), and their graphs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..util.arrays import Array
from .corpus import BITS, MASK, Corpus

#: The meta-patterns. The first four are those of the paper.
SHAPES = ("CHC", "CHCH", "CHHC", "HCHC", "CHHHC")


class Arcs(NamedTuple):
    """The graphs of several patterns: ``x`` stood before ``y`` in a pattern, so many ``times``."""

    pattern: Array
    x: Array
    y: Array
    times: Array

    @classmethod
    def from_keys(cls, keys: Array, counts: Array) -> "Arcs":
        return cls(keys >> 2 * BITS, keys >> BITS & MASK, keys & MASK, counts)

    def where(self, kept: Array) -> "Arcs":
        return Arcs(*(column[kept] for column in self))

    def backward(self) -> Array:
        """Return each arc's count in the other direction, in the same pattern."""
        keys, back = pack(self.pattern, self.x, self.y), pack(self.pattern, self.y, self.x)
        places, found = look_up(keys, back)
        return self.times[places] * found


def pack(high: Array, middle: Array, low: Array) -> Array:
    return high << 2 * BITS | middle << BITS | low


def look_up(table: Array, keys: Array) -> tuple[Array, Array]:
    """Return the place of each key in a sorted table, and whether it is there."""
    places = table.searchsorted(keys).clip(max=max(len(table) - 1, 0))
    return places, table[places] == keys if len(table) else np.zeros(len(keys), bool)


@dataclass(frozen=True)
class Matcher:
    """Finds instances. A pattern's key holds the number of its shape and those of its frequent words."""

    shapes: tuple[str, ...]
    #: For each word, whether it is frequent, whether it may fill a slot, and whether it is read over.
    frequent: Array
    content: Array
    omitted: Array

    def instances(self, numbers: Array) -> Iterator[tuple[Array, Array, Array, Array]]:
        """Yield, for each shape, the pattern, ``x``, ``y`` and place in ``numbers`` of each instance."""
        places = np.flatnonzero(~self.omitted[numbers])
        words = numbers[places]
        fits = {"H": self.frequent[words], "C": self.content[words]}
        for shape in self.shapes:
            room = max(len(words) - len(shape) + 1, 0)
            at = np.flatnonzero(np.all([fits[kind][i : i + room] for i, kind in enumerate(shape)], axis=0))
            at = at[words[at + shape.index("C")] != words[at + shape.rindex("C")]]
            keys = np.full(len(at), SHAPES.index(shape) << 3 * BITS)
            for slot, i in enumerate(i for i, kind in enumerate(shape) if kind == "H"):
                keys |= words[at + i] << slot * BITS
            yield keys, words[at + shape.index("C")], words[at + shape.rindex("C")], places[at]

    def common(self, corpus: Corpus, floor: float) -> Array:
        """Return the keys of the patterns that occur more than ``floor`` times."""
        keys, counts = corpus.count(self._pattern_keys)
        return keys[counts > floor]

    def graphs(self, corpus: Corpus, patterns: Array) -> Arcs:
        """Count the arcs of ``patterns``, which the arcs name by their place there."""
        return Arcs.from_keys(*corpus.count(partial(self.arc_keys, patterns)))

    def arc_keys(self, patterns: Array, numbers: Array) -> Array:
        return self.arcs_at(patterns, numbers)[0]

    def arcs_at(self, patterns: Array, numbers: Array) -> tuple[Array, Array]:
        """Return the key and the place of each arc of ``patterns``."""
        keys, x, y, at = map(np.concatenate, zip(*self.instances(numbers), strict=True))
        places, found = look_up(patterns, keys)
        return pack(places, x, y)[found], at[found]

    def _pattern_keys(self, numbers: Array) -> Array:
        return np.concatenate([keys for keys, *_ in self.instances(numbers)])


def spell(pattern: int, words: list[str]) -> str:
    """Write a pattern as people do: ``x and y``."""
    frequent = (words[pattern >> slot * BITS & MASK] for slot in range(3))
    slots = iter("xy")
    return " ".join(next(slots if kind == "C" else frequent) for kind in SHAPES[pattern >> 3 * BITS])


class Found(NamedTuple):
    """What a method finds."""

    matcher: Matcher
    #: The keys of the symmetric patterns, sorted, and the graphs of those patterns.
    patterns: Array
    arcs: Arcs
    #: The words of each concept, best concept first, and each concept's score.
    concepts: list[list[int]]
    scores: list[float]
