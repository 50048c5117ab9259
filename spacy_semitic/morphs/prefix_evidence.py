"""What the joint method asks of a prefix, beyond that it shortens the description.

The constants were chosen with those of ``joint_training``.
"""

import numpy as np

from ..util.arrays import Array
from .cuts import Cuts
from .estimates import TINY, sum_by
from .substrings import PREFIX, Substrings

#: A prefix has its full weight if this share of its stems are words, and they begin in this many ways.
_ENOUGH_WORDS, _ENOUGH_OPENINGS = 0.4, 8
#: It must also be a prefix in this share of the entries that begin with its letters.
_ENOUGH_RELIABILITY = 0.05
#: Short of any of these, its weight falls with this power of the shortfall.
_SHORTFALL_POWER = 3
#: A prefixed entry may be this much commoner than expected, as a natural logarithm: 4.5 times.
_FREE_EXCESS = 1.5
#: Past that, the odds of the cut fall with this power of the excess.
_EXCESS_POWER = 1.5
#: The weight of the slope of all prefixes in that of each, in the units of a squared logarithm of a count.
_PRIOR_SQUARES = 50


def productivity(strings: Substrings, is_word: Array, cuts: Cuts, uses: Array) -> Array:
    """Return a factor from 0 to 1 for each prefix, which is 1 if it stands before words, and before many kinds.

    A stem that is mistaken for a prefix stands before chains of suffixes, which are no words, or before the forms
    of one verb, which all begin alike: Turkish *kayb+etti*, *kayb+etmek*. The ways that stems begin are counted
    as the perplexity of their first two letters.

    Args:
        strings: The substrings.
        is_word: Whether each is a word.
        cuts: Cuts into a prefix and a stem.
        uses: The expected number of entries that each cut describes.
    """
    size = strings.size
    totals = sum_by(cuts.affix, uses, size) + TINY
    word_share = sum_by(cuts.affix, uses * is_word[cuts.stem], size) / totals

    pairs, pair = np.unique(
        cuts.affix.astype(np.int64) * size + strings.opening[cuts.stem], return_inverse=True
    )
    shares = sum_by(pair, uses, len(pairs)) / totals[pairs // size]
    openings = np.exp(-sum_by(pairs // size, shares * np.log(shares + TINY), size))
    met = np.minimum(word_share / _ENOUGH_WORDS, 1) * np.minimum(openings / _ENOUGH_OPENINGS, 1)
    return met**_SHORTFALL_POWER


def above_chance(reliability: Array) -> Array:
    """Return a factor from 0 to 1 for each prefix, from the share of its occurrences that are uses.

    A few in a hundred of the words that begin with a common letter are another word without it: Turkish *k+al*.
    """
    return np.minimum(reliability / _ENOUGH_RELIABILITY, 1) ** _SHORTFALL_POWER


class RelativeFrequency:
    """Doubts a prefix on an entry that is far commoner than its stem: وزير, "minister", is not "and" + زير.

    An entry's *family* is it and the words that are derived from it. For each prefix, the logarithm of the count of
    the entry's family is fitted as a multiple of that of the rest of the stem's family. The multiple is near 1 for
    an article, and lower for a conjunction.

    Args:
        strings: The substrings.
        is_word: Whether each is a word.
        families: The count of each one's family, in units of the rarest word's.
        cuts: Cuts into a prefix and a stem.
        probabilities: The probability of each cut as the description of its entry.
    """

    def __init__(
        self, strings: Substrings, is_word: Array, families: Array, cuts: Cuts, probabilities: Array
    ) -> None:
        size = strings.size
        through_branch = sum_by(cuts.branch, probabilities * families[cuts.entry], size)
        #: By entry, and by branch: the logarithms of the two counts.
        self._entry = np.log(np.maximum(families, 1))
        self._rest = np.log(np.maximum(families[strings.shorter[PREFIX]] - through_branch, 1))

        weights, rest = probabilities * is_word[cuts.entry], self._rest[cuts.branch]
        products = sum_by(cuts.affix, weights * rest * self._entry[cuts.entry], size)
        squares = sum_by(cuts.affix, weights * rest * rest, size)
        overall = (products.sum() + 1) / (squares.sum() + 1)
        self._slopes = (products + _PRIOR_SQUARES * overall) / (squares + _PRIOR_SQUARES)

    def odds(self, cuts: Cuts) -> Array:
        """Return a factor from 0 to 1 for each cut into a prefix and a stem."""
        excess = self._entry[cuts.entry] - self._slopes[cuts.affix] * self._rest[cuts.branch] - _FREE_EXCESS
        return np.exp(-_EXCESS_POWER * np.maximum(excess, 0))
