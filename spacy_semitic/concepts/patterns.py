"""Patterns of frequent words (H) around two slots for content words (C), and their graphs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..util.arrays import Array
from .corpus import BITS, MASK, Corpus

#: The meta-patterns: the four of Dinur et al. (2009), and one more that ``weighted`` uses.
PAPER_SHAPES = ("CHC", "CHCH", "CHHC", "HCHC")
SHAPES = (*PAPER_SHAPES, "CHHHC")
#: A pattern's key has room for this many frequent words, below the number of its shape.
_MAX_FREQUENT = 3
#: The fewest words in a concept.
MIN_CONCEPT_WORDS = 3


class Arcs(NamedTuple):
    """The graphs of several patterns, as parallel arrays that are sorted by pattern, ``x`` and ``y``.

    Each row says that the word ``x`` stood before the word ``y`` in the slots of ``pattern``, so many
    ``times``.
    """

    pattern: Array
    x: Array
    y: Array
    times: Array

    @classmethod
    def from_keys(cls, keys: Array, counts: Array) -> "Arcs":
        """Unpack the keys that ``pack`` made."""
        return cls(keys >> 2 * BITS, keys >> BITS & MASK, keys & MASK, counts)

    def where(self, kept: Array) -> "Arcs":
        """Return the arcs that the mask ``kept`` selects."""
        return Arcs(*(column[kept] for column in self))

    def of_patterns(self, kept: Array) -> "Arcs":
        """Return the graphs of the patterns in the mask ``kept``, which are numbered again from 0."""
        arcs = self.where(kept[self.pattern])
        return arcs._replace(pattern=(np.cumsum(kept) - 1)[arcs.pattern])

    def backward(self) -> Array:
        """Return each arc's count in the other direction, in the same pattern."""
        keys, back = pack(self.pattern, self.x, self.y), pack(self.pattern, self.y, self.x)
        places, found = look_up(keys, back)
        return self.times[places] * found


def pack(high: Array, middle: Array, low: Array) -> Array:
    """Join three arrays of numbers under ``2**BITS`` into one array of keys."""
    return high << 2 * BITS | middle << BITS | low


def look_up(table: Array, keys: Array) -> tuple[Array, Array]:
    """Return the place of each key in a sorted table, and whether it is there."""
    places = table.searchsorted(keys).clip(max=max(len(table) - 1, 0))
    return places, table[places] == keys if len(table) else np.zeros(len(keys), bool)


@dataclass(frozen=True)
class Matcher:
    """Finds the instances of patterns in a batch of word numbers.

    A pattern is an integer key that holds the number of its shape and the numbers of its frequent words.
    """

    shapes: tuple[str, ...]
    #: For each word, whether it is frequent, whether it may fill a slot, and whether it is skipped.
    frequent: Array
    content: Array
    omitted: Array

    def instances(self, numbers: Array) -> Iterator[tuple[Array, Array, Array, Array]]:
        """Yield four arrays for each shape: each instance's pattern, ``x``, ``y`` and offset in ``numbers``.

        An instance with the same word in both slots is left out.
        """
        places = np.flatnonzero(~self.omitted[numbers])
        words = numbers[places]
        fits = {"H": self.frequent[words], "C": self.content[words]}
        for shape in self.shapes:
            room = max(len(words) - len(shape) + 1, 0)
            at = np.flatnonzero(
                np.all([fits[symbol][i : i + room] for i, symbol in enumerate(shape)], axis=0)
            )
            at = at[words[at + shape.index("C")] != words[at + shape.rindex("C")]]
            keys = np.full(len(at), SHAPES.index(shape) << _MAX_FREQUENT * BITS)
            for slot, i in enumerate(i for i, symbol in enumerate(shape) if symbol == "H"):
                keys |= words[at + i] << slot * BITS
            yield keys, words[at + shape.index("C")], words[at + shape.rindex("C")], places[at]

    def common(self, corpus: Corpus, floor: float) -> Array:
        """Return the keys of the patterns that occur more than ``floor`` times."""
        keys, counts = corpus.count(self._pattern_keys)
        return keys[counts > floor]

    def graphs(self, corpus: Corpus, patterns: Array) -> Arcs:
        """Count the arcs of the sorted keys ``patterns``. An arc names its pattern by its index in those."""
        return Arcs.from_keys(*corpus.count(partial(self.arc_keys, patterns)))

    def arc_keys(self, patterns: Array, numbers: Array) -> Array:
        """Return the packed key of each arc of ``patterns`` in a batch."""
        return self.arcs_at(patterns, numbers)[0]

    def arcs_at(self, patterns: Array, numbers: Array) -> tuple[Array, Array]:
        """Return the packed key of each arc of ``patterns`` in a batch, and its offset in ``numbers``."""
        keys, x, y, at = map(np.concatenate, zip(*self.instances(numbers), strict=True))
        places, found = look_up(patterns, keys)
        return pack(places, x, y)[found], at[found]

    def _pattern_keys(self, numbers: Array) -> Array:
        return np.concatenate([keys for keys, *_ in self.instances(numbers)])


def spell(pattern: int, words: list[str]) -> str:
    """Return a pattern's key as text, such as ``x and y``."""
    frequent = (words[pattern >> slot * BITS & MASK] for slot in range(_MAX_FREQUENT))
    slots = iter("xy")
    return " ".join(
        next(slots if symbol == "C" else frequent) for symbol in SHAPES[pattern >> _MAX_FREQUENT * BITS]
    )


class Discovery(NamedTuple):
    """The patterns and concepts that a method found, with words still as numbers."""

    matcher: Matcher
    #: The keys of the symmetric patterns, sorted, and the graphs of those patterns.
    patterns: Array
    arcs: Arcs
    #: The words of each concept, best concept first, and each concept's score.
    concepts: list[list[int]]
    scores: list[float]
