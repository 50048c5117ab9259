"""The lexicon: every listed reading of every base."""

import math

from ...models.store import Model, unpack_strings
from ..tags import read_inflections
from .readings import Base, Inflection, Reading
from .trie import Strings, Trie

#: A weight byte b stands for the log probability b * _STEP + _FLOOR, from 1e-11 to 1.
_STEP = 0.1
_FLOOR = -25.328


class Lexicon:
    """A trie of bases, whose rows are their readings.

    The model's part ``readings`` has these columns:

    ``lexeme``      the number of the lemma and of its root
    ``inflection``  the number of the tag
    ``weight``      the probability of the reading, as a byte; a row with 0 is passed over
    ``origin``      where the reading comes from (``tags.Origin``)
    ``norm``        the number of the standard spelling; 0 if the base is in it
    ``vowels``      the number of its vowels (``vowels.py``); 0 if they are not known

    Its part ``shares`` has the word frequencies that ``Base`` describes, for each node of the trie.
    The Hebrew model also lists the words that have שׂ, and those of them that have a homograph with שׁ.
    """

    def __init__(self, model: Model) -> None:
        readings, shares = model.part("readings"), model.part("shares")
        self.trie = Trie(model.part("bases"))
        self.lemmas, self.roots = Strings(model.part("lemmas")), Strings(model.part("roots"))
        self.norms, self.vowel_strings = Strings(model.part("norms")), Strings(model.part("vowels"))
        self.inflections = [Inflection(*row) for row in read_inflections(model.arrays["inflections"])]
        self.lexeme, self.inflection = readings["lexeme"].data, readings["inflection"].data
        self.weight, self.origin = readings["weight"].data, readings["origin"].data
        self.norm, self.vowels = readings["norm"].data, readings["vowels"].data
        self.share, self.governed_share = shares["alone"].data, shares["governed"].data
        self.definite_share = shares["definite"].data
        self.sin_words, self.sin_or_shin_words = (
            frozenset(unpack_strings(model.arrays[name]) if name in model.arrays else ())
            for name in ("sin_words", "sin_or_shin_words")
        )

    def locate(self, base: Base) -> None:
        """Give a base its node and its frequencies."""
        node = self.trie.find(base.text)
        base.node = node
        if node >= 0:
            base.share = self.share[node]
            base.governed_share = self.governed_share[node]
            base.definite_share = self.definite_share[node]

    def add_readings(self, base: Base, node: int, into: list[Reading]) -> None:
        """Append the readings that are listed under ``node``, as readings of ``base``."""
        self.add_likely(base, node, -math.inf, math.inf, into)

    def add_likely(self, base: Base, node: int, best: float, margin: float, into: list[Reading]) -> float:
        """Append those readings whose prior is within ``margin`` of the best, and return the best prior.

        ``best`` is that of the word's readings so far.
        """
        if node < 0:
            return best
        lexeme, lemma, root = -1, "", ""
        for row in range(self.trie.first_row[node], self.trie.first_row[node + 1]):
            inflection = self.inflections[self.inflection[row]]
            prior = (
                self.log_probability(self.weight[row]) + base.prefixing.log_shares[inflection.prefix_class]
            )
            if self.weight[row] == 0 or prior < best - margin:
                continue
            best = max(best, prior)
            if self.lexeme[row] != lexeme:
                lexeme = self.lexeme[row]
                lemma, root = self.lemmas.get(lexeme), self.roots.get(lexeme)
            reading = Reading(base, inflection, lemma, root, self.origin[row], prior)
            reading.vowels = self.vowels[row]
            if self.norm[row]:
                reading.norm = self.norms.get(self.norm[row])
            into.append(reading)
        return best

    def is_listed(self, base: str) -> bool:
        node = self.trie.find(base)
        return node >= 0 and self.trie.first_row[node] < self.trie.first_row[node + 1]

    def lemma_row(self, lemma: str, like: Inflection) -> int:
        """Return the weightiest row of a lemma's own form that has the part of speech of ``like``, or -1."""
        node = self.trie.find(lemma)
        if node < 0:
            return -1
        for row in range(self.trie.first_row[node], self.trie.first_row[node + 1]):
            inflection = self.inflections[self.inflection[row]]
            if (
                self.weight[row]
                and inflection.pos_key == like.pos_key
                and self.lemmas.get(self.lexeme[row]) == lemma
            ):
                return row
        return -1

    def log_probability(self, byte: int) -> float:
        return byte * _STEP + _FLOOR
