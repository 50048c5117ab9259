"""The cuts that the joint method weighs, as arrays of the numbers of substrings."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..util.arrays import Array
from .joint import SHORTEST_PART, SHORTEST_STEM
from .substrings import PREFIX, SIDES, SUFFIX, Level, Substrings

#: The ways to write an entry, after SUFFIX and PREFIX, and their number. All but the last are by a cut.
COMPOUND, SPELLED = 2, 3
WAYS = 4


class Cuts(NamedTuple):
    """Cuts of one way. ``substrings.Level`` explains the terms. In a compound, the affix is the second word."""

    entry: Array
    stem: Array
    affix: Array
    branch: Array
    joint: Array

    def only(self, chosen: Array) -> "Cuts":
        """Return the cuts that a mask or a list of indexes chooses."""
        return Cuts(*(column[chosen] for column in self))

    @classmethod
    def joined(cls, parts: Sequence["Cuts"]) -> "Cuts":
        """Return all the cuts of several, in order."""
        none = cls(*np.empty((len(cls._fields), 0), np.int32))
        return cls(*map(np.concatenate, zip(none, *parts, strict=True)))


def possible_cuts(strings: Substrings, level: Level, is_affix: Array, is_word: Array) -> list[Cuts]:
    """Return, by way, the cuts of a level into a stem and a possible affix, or into two words."""
    entries = np.broadcast_to(np.arange(level.nodes.start, level.nodes.stop), level.stems(SUFFIX).shape)

    def cuts(side: int, mask: Array) -> Cuts:
        columns = entries, level.stems(side), level.affixes(side), level.branches(side), level.joints(side)
        return Cuts(*(column[mask].astype(np.int32) for column in columns))

    sizes = [strings.lengths[level.stems(side)] for side in SIDES]
    is_part = [is_word[level.stems(side)] & (sizes[side] >= SHORTEST_PART) for side in SIDES]
    return [
        *(cuts(side, is_affix[level.affixes(side)] & (sizes[side] >= SHORTEST_STEM)) for side in SIDES),
        cuts(SUFFIX, is_part[SUFFIX] & is_part[PREFIX]),
    ]
