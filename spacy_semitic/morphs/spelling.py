"""The probability of writing an entry of the joint method's lexicon letter by letter.

::

    P(letters) = P(length) * P(first letter) * product of P(letter | the letter before)

The lengths are those of the entries that are spelled out. Without them the shortest strings would be the
cheapest by far, and words would be cut down to stems of two letters.
"""

import numpy as np

from ..models.store import Model
from ..util.arrays import Array
from .estimates import PRIOR_COUNT, TINY, normalised
from .substrings import PREFIX, SUFFIX, Substrings
from .tables import put_table
from .words import MAX_LETTERS

#: Added to each letter's count, so that no letter has probability zero.
_LETTER_PSEUDOCOUNT = 0.1


class Spelling:
    """A letter bigram model, smoothed towards single letters.

    Args:
        strings: The substrings of the words.
        spelled: For each substring, the probability that it is an entry that is spelled out.

    Attributes:
        as_affix: The probability of each substring, if a string ends with a fixed probability after each letter.
        as_entry: The same, with the lengths of the entries in place of that rule.
    """

    def __init__(self, strings: Substrings, spelled: Array) -> None:
        self._strings, letters = strings, strings.letters
        starts = strings.sum_by_extension(spelled, SUFFIX)
        seen = strings.sum_by_extension(starts, PREFIX)
        self._shares = shares = normalised(seen[:letters] + _LETTER_PSEUDOCOUNT)
        self._goes_on = goes_on = 1 - (spelled.sum() + 1) / (seen[:letters].sum() + 2)
        #: By letter, what is left for the letters that were never seen after it.
        self._unseen = PRIOR_COUNT / (strings.sum_by_letter(seen, SUFFIX)[:letters] + PRIOR_COUNT)
        self._bigrams = bigrams = np.zeros(strings.size)
        self.as_affix = np.zeros(strings.size)
        self.as_affix[:letters] = normalised(starts[:letters] + PRIOR_COUNT * shares) * (1 - goes_on)
        for level in strings.levels:
            nodes = level.nodes
            if len(level.heads) == 2:
                first, second = level.heads[0], level.tails[1]
                bigrams[nodes] = (seen[nodes] / PRIOR_COUNT + shares[second]) * self._unseen[first]
            self.as_affix[nodes] = self.as_affix[level.heads[-2]] * goes_on * bigrams[level.tails[-2]]

        by_length = np.bincount(strings.lengths, spelled, MAX_LETTERS + 1)
        by_rule = (1 - goes_on) * goes_on ** np.arange(-1, MAX_LETTERS)
        self._length_odds = (by_length / (by_rule + TINY) + PRIOR_COUNT) / (spelled.sum() + PRIOR_COUNT)
        self.as_entry = self.as_affix * self._length_odds[strings.lengths]

    def store(self, model: Model, spelled_share: float) -> None:
        """Write the tables of ``joint.LexiconCutter``, for words that are spelled out with this probability."""
        strings = self._strings
        letters, pairs = np.arange(strings.letters), np.flatnonzero(strings.lengths == 2)
        alphabet = strings.texts(letters)
        put_table(model, "firsts", alphabet, self.as_affix[letters] * spelled_share)
        put_table(model, "letters", alphabet, self._shares * self._goes_on)
        put_table(model, "unseen", alphabet, self._unseen)
        put_table(model, "pairs", strings.texts(pairs), self._bigrams[pairs] * self._goes_on)
        model.arrays["length-odds"] = self._length_odds
