"""What the pointed Bible adds for a pointed word: the same word, the same base, and the same pattern."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping

import numpy as np

from ...lang import LanguageData
from ...util.arrays import Array
from .lexicon import Sense
from .patterns import Patterns

#: The worth of each kind of evidence, in uses of the same pointed base.
SAME_LETTERS = 0.01
SAME_PATTERN = 10_000.0
LETTER_PATTERN = 30.0
MODERN = 30.0

#: Qamats qatan and the holam of a consonantal vav have signs of their own only in some editions.
_SAME_VOWEL = str.maketrans("\u05c7\u05ba", "\u05b8\u05b9")


def vowel_key(marks: list[str], language: LanguageData) -> str:
    """Join the vowels of a word. The dagesh of its first letter depends on what came before, so it is left out."""
    kept = language.vowels + language.doubling
    found = ["".join(mark for mark in letter if mark in kept) for letter in marks]
    found[0] = found[0].replace(language.doubling, "")
    return " ".join(found).translate(_SAME_VOWEL)


class Pointed:
    def __init__(self, arrays: Mapping[str, Array], patterns: Patterns, plain_patterns: Patterns) -> None:
        self._patterns, self._plain_patterns = patterns, plain_patterns
        self._words, self._bases = _Lines(arrays["words"]), _Lines(arrays["bases"])

    def of_word(self, word: str, vowels: str) -> list[Sense]:
        """Return the readings of the very word, prefixes and all. ``skip`` counts from its first letter."""
        return [sense for seen, sense in self._words(word) if seen == vowels]

    def of_base(self, base: str, vowels: str, modern: list[Sense]) -> list[Sense]:
        found = [sense._replace(weight=MODERN * sense.weight) for sense in modern]
        for seen, sense in self._bases(base):
            found.append(sense if seen == vowels else sense._replace(weight=SAME_LETTERS * sense.weight**0.5))
        for worth, matches in (
            (SAME_PATTERN, self._patterns.matches(base, vowels)),
            (LETTER_PATTERN, self._plain_patterns.matches(base)),
        ):
            found += [
                Sense(root, "", kind, skip, worth * probability) for root, kind, skip, probability in matches
            ]
        return found


class _Lines:
    """Sorted lines, each of letters and their entries. They are searched as they are stored, so opening is quick."""

    def __init__(self, array: Array) -> None:
        self._data = array.tobytes()
        self._starts = np.append(0, np.flatnonzero(array == ord("\n")) + 1).data

    def __call__(self, letters: str) -> Iterator[tuple[str, Sense]]:
        data, key = self._data, f"{letters}\t".encode()
        at = bisect_left(self._starts, key, hi=len(self._starts) - 1, key=lambda i: data[i : i + len(key)])
        if data.startswith(key, start := self._starts[at]):
            for entry in data[start + len(key) : self._starts[at + 1] - 1].decode().split("\t"):
                vowels, root, lemma, kind, skip, count = entry.split(",")
                yield vowels, Sense(root, lemma, int(kind), int(skip), int(count))
