"""Cutting words with the lexicon that ``joint_training`` learns.

An entry of the lexicon has its cuts stored. Any other word gets its shortest description: spelled out, or as a
stem and an affix, or as two words. Its stem may be new as well, and is then described in the same way. The
cuts of that description are then put to the vote of their ``contexts``.
"""

from functools import cache, partial

import numpy as np

from ..models.store import Model
from .contexts import ContextVote
from .substrings import PREFIX, SIDES, SUFFIX
from .tables import get_table
from .words import MAX_LETTERS

#: The names of ``substrings.SUFFIX`` and ``PREFIX``, which also begin the keys of the stored tables.
SIDE_NAMES = "suffix", "prefix"
#: The fewest letters in a stem, and in a word that is part of a compound.
SHORTEST_STEM, SHORTEST_PART = 2, 3
#: The probability of a letter that the lexicon does not have. It only needs to be small and above zero.
_UNKNOWN_LETTER = 1e-4


class LexiconCutter:
    """Cuts words with a stored lexicon of the joint method."""

    def __init__(self, model: Model) -> None:
        """Read the tables that ``joint_training.MorphLexicon.store`` wrote and describes."""
        table = partial(get_table, model)
        self._cuts = table("cuts", int)
        self._firsts, self._letters, self._unseen, self._pairs = map(
            table, ("firsts", "letters", "unseen", "pairs")
        )
        self._stems, self._parts, self._affixes, self._joints = (
            [table(f"{side}-{name}") for side in SIDE_NAMES]
            for name in ("stems", "parts", "affixes", "joints")
        )
        self._new_stem_share = [float(model.arrays["new"][side]) for side in SIDES]
        # By length, the odds of a spelled entry and of a new stem. The models of format 1 have neither.
        self._length_odds, self._stem_odds = (
            model.arrays.get(name, np.ones(MAX_LETTERS + 1)).tolist() for name in ("length-odds", "stem-odds")
        )
        self._vote = ContextVote(model)

    def __call__(self, word: str) -> int:
        """Return the cuts of a folded word as a bit mask: bit k is set for a cut after k letters."""
        if word in self._cuts:
            return self._cuts[word]

        @cache
        def describe(text: str) -> tuple[float, int]:
            """Return the probability of a new entry, and the cuts of its likeliest description."""
            options = [(self._spelling(text), 0)]
            for place in range(1, len(text)):
                left, right, cut = text[:place], text[place:], 1 << place
                for side, stem, affix, joint, shift in (
                    (SUFFIX, left, right, left[-1] + right, 0),
                    (PREFIX, right, left, left + right[0], place),
                ):
                    if len(stem) >= SHORTEST_STEM and affix in self._affixes[side]:
                        if stem in self._cuts:
                            probability, cuts = self._stems[side][stem], self._cuts[stem]
                        else:
                            probability, cuts = describe(stem)
                            probability *= self._new_stem_share[side] * self._stem_odds[len(stem)]
                        probability *= self._joints[side].get(joint, self._affixes[side][affix])
                        options.append((probability, cut | cuts << shift))
                if probability := self._parts[SUFFIX].get(left, 0) * self._parts[PREFIX].get(right, 0):
                    options.append((probability, self._cuts[left] | cut | self._cuts[right] << place))
            _, likeliest = max(options, key=lambda option: option[0])
            return sum(probability for probability, _ in options), likeliest

        return self._vote(word, describe(word)[1])

    def _spelling(self, text: str) -> float:
        """Return the probability of writing ``text`` letter by letter, under ``spelling.Spelling``."""
        probability = self._firsts.get(text[0], _UNKNOWN_LETTER)
        for place in range(1, len(text)):
            probability *= self._pairs.get(text[place - 1 : place + 1]) or (
                self._unseen.get(text[place - 1], 1) * self._letters.get(text[place], _UNKNOWN_LETTER)
            )
        return probability * self._length_odds[len(text)]
