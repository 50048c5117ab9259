"""Every distinct substring of a word list, numbered, so that all their cuts can be weighed as arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..util.arrays import Array

#: The two sides of a stem, as indexes into every array that is "by side".
SUFFIX, PREFIX = 0, 1
SIDES = SUFFIX, PREFIX


class Level(NamedTuple):
    """The substrings of one length, and the pieces that each cut of them gives.

    Arrays hold substring numbers (nodes), with a column for each substring. The methods return a row for each
    cut. For "walks" cut before the suffix "s", the stem is "walk", the affix "s", the branch "walks" and the
    joint "ks".
    """

    #: The numbers of these substrings.
    nodes: slice
    #: Row k of ``heads`` is the first k + 1 letters; row k of ``tails`` is the letters from offset k on.
    heads: Array
    tails: Array

    def stems(self, side: int) -> Array:
        """Return the stem of each cut, if the affix is on ``side``."""
        return self.heads[:-1] if side == SUFFIX else self.tails[1:]

    def affixes(self, side: int) -> Array:
        """Return the affix of each cut, if it is on ``side``."""
        return self.stems(1 - side)

    def branches(self, side: int) -> Array:
        """Return each cut's stem with the nearest letter of its affix."""
        return self.heads[1:] if side == SUFFIX else self.tails[:-1]

    def joints(self, side: int) -> Array:
        """Return each cut's affix with the nearest letter of its stem."""
        return self.branches(1 - side)


class Substrings:
    """Numbers every distinct substring of the words, by length and then alphabetically.

    Single letters come first, so the numbers below ``letters`` are the alphabet. ``size`` is the number of
    substrings, and ``words`` holds the number of each whole word.
    """

    def __init__(self, words: Sequence[str]) -> None:
        self._text = "".join(words)
        sizes = np.array([len(word) for word in words])
        ends = sizes.cumsum()
        codes = np.frombuffer(self._text.encode("utf-32-le", "surrogatepass"), np.uint32)
        alphabet, letters = np.unique(codes, return_inverse=True)
        room = ends.repeat(sizes) - np.arange(len(letters))
        #: The number of the substring of each length that starts at each place.
        numbers = np.zeros((sizes.max() + 1, len(letters)), np.int32)
        levels, starts, self.size = [], [], 0
        for length in range(1, len(numbers)):
            places = np.flatnonzero(room >= length)
            keys = numbers[length - 1, places].astype(np.int64) * len(alphabet) + letters[places + length - 1]
            _, firsts, found = np.unique(keys, return_index=True, return_inverse=True)
            numbers[length, places] = found + self.size
            start, row = places[firsts], np.arange(length)[:, None]
            heads, tails = numbers[row + 1, start], numbers[length - row, start + row]
            nodes = slice(self.size, self.size + len(start))
            levels.append(Level(nodes, heads.astype(np.intp), tails.astype(np.intp)))
            starts.append(start)
            self.size = nodes.stop

        self.letters = len(alphabet)
        #: The substrings that can be cut, shortest first.
        self.levels = levels[1:]
        self.words: Array = numbers[sizes, ends - sizes]
        self._starts = np.concatenate(starts)
        self.lengths: Array = np.arange(1, len(numbers)).repeat([len(start) for start in starts])
        #: By side: each substring's last letter, and its first.
        self.edge: list[Array] = [letters[self._starts + self.lengths - 1], letters[self._starts]]
        #: By side: each substring without that letter. For a lone letter the value means nothing.
        self.shorter: list[Array] = [np.zeros(self.size, np.intp) for _ in SIDES]
        #: Each substring's first two letters. For a lone letter the value means nothing.
        self.opening: Array = np.zeros(self.size, np.intp)
        for level in self.levels:
            self.opening[level.nodes] = level.heads[1]
            self.shorter[SUFFIX][level.nodes] = level.heads[-2]
            self.shorter[PREFIX][level.nodes] = level.tails[1]

    def texts(self, nodes: Array) -> list[str]:
        """Return the substrings that have the numbers ``nodes``."""
        spans = zip(self._starts[nodes].tolist(), self.lengths[nodes].tolist(), strict=True)
        return [self._text[start : start + length] for start, length in spans]

    def sum_by_letter(self, values: Array, side: int) -> Array:
        """Sum ``values``, for each substring, over the substrings that add one letter to it on ``side``."""
        return np.bincount(self.shorter[side][self.letters :], values[self.letters :], self.size)

    def sum_by_extension(self, values: Array, side: int) -> Array:
        """Sum ``values``, for each substring, over itself and all that add letters to it on ``side``."""
        sums = values.astype(float)
        for level in reversed(self.levels):
            np.add.at(sums, self.shorter[side][level.nodes], sums[level.nodes].copy())
        return sums
