"""What the pointed Bible adds for a pointed word: the same word, the same base, and the same pattern."""

from collections.abc import Iterator, Mapping

from ..languages import Language
from ..store import Array, unpack_strings
from .lexicon import Sense
from .patterns import Patterns

#: The worth of each kind of evidence, in uses of the same pointed base.
SAME_LETTERS = 0.01
SAME_PATTERN = 10_000.0
LETTER_PATTERN = 30.0
MODERN = 30.0

#: Qamats qatan and the holam of a consonantal vav have signs of their own only in some editions.
_SAME_VOWEL = str.maketrans("\u05c7\u05ba", "\u05b8\u05b9")


def vowel_key(marks: list[str], language: Language) -> str:
    """Join the vowels of a word. The dagesh of its first letter depends on what came before, so it is left out."""
    kept = language.vowels + language.doubling
    found = ["".join(mark for mark in letter if mark in kept) for letter in marks]
    found[0] = found[0].replace(language.doubling, "")
    return " ".join(found).translate(_SAME_VOWEL)


class Pointed:
    def __init__(self, arrays: Mapping[str, Array], patterns: Patterns, plain_patterns: Patterns) -> None:
        self._patterns, self._plain_patterns = patterns, plain_patterns
        self._words, self._bases = (
            dict(line.split("\t", 1) for line in unpack_strings(arrays[name])) for name in ("words", "bases")
        )

    def of_word(self, word: str, vowels: str) -> list[Sense]:
        """Return the readings of the very word, prefixes and all. ``skip`` counts from its first letter."""
        return [sense for seen, sense in _entries(self._words, word) if seen == vowels]

    def of_base(self, base: str, vowels: str, modern: list[Sense]) -> list[Sense]:
        found = [sense._replace(weight=MODERN * sense.weight) for sense in modern]
        for seen, sense in _entries(self._bases, base):
            found.append(sense if seen == vowels else sense._replace(weight=SAME_LETTERS * sense.weight**0.5))
        for worth, matches in (
            (SAME_PATTERN, self._patterns.matches(base, vowels)),
            (LETTER_PATTERN, self._plain_patterns.matches(base)),
        ):
            found += [
                Sense(root, "", kind, skip, worth * probability) for root, kind, skip, probability in matches
            ]
        return found


def _entries(table: Mapping[str, str], letters: str) -> Iterator[tuple[str, Sense]]:
    for entry in table[letters].split("\t") if letters in table else ():
        vowels, root, lemma, kind, skip, count = entry.split(",")
        yield vowels, Sense(root, lemma, int(kind), int(skip), int(count))
