"""Readings for a base that the lexicon lacks: a rare inflection, a new native word, a loan or a name.

Each guess has the probability of the base and the reading together, as a listed reading does::

    a name        P(name) P(letters of the base)
    an ending     P(letters of the lemma) P(ending, tag | the lemma's last letter)
    a pattern     P(pattern, tag) P(root)

An ending turns בלוגרים into בלוגר. A pattern is a form with slots for the radicals: מ___ים reads מגגלים as a form of
גיגל, with the root גגל. Where the lemma turns out to be listed, the guess takes its root and its weight.
"""

import math

import numpy as np

from ...lang import LanguageData
from ...models.store import Model
from ..tags import Origin
from .lexicon import Lexicon
from .readings import Base, Inflection, Reading
from .trie import Strings, Trie

_E, _IMPOSSIBLE = math.e, -math.inf
#: A slot for a radical in a pattern. In a recipe, the digits 1 to 5 stand for what fills the slots.
_SLOT, _DIGIT_ONE, _DIGIT_FIVE = ord("_"), ord("1"), ord("5")
#: Starts the patterns of the Bible's forms without their points, which serve pointed words alone.
BIBLICAL_MARK = "*"
#: The tables of letters reach past the Hebrew and Arabic blocks.
_CODE_POINTS = 0x700
#: The log shares of running text that unlisted names, loans and native words take: 1%, 0.7% and 0.7%.
_NAMES, _LOANS, _NATIVE = -4.6, -5.0, -5.0
#: The log share of unlisted native words whose root is new too: 2%, and 0.05% for five radicals.
_NEW_ROOT, _NEW_LONG_ROOT = -3.9, -7.6
#: What it costs a listed lemma, in log probability, to be seen in a form that no word list has.
_UNSEEN_FORM = -2.0
#: A listed lemma is sought only if one of this log probability would make the guess worth making.
_COMMONEST_LEMMA = -9.0
#: A guess this far under the best of its base, in log probability, is not made.
_MARGIN = 7.0
_SHORTEST_LEMMA = 3
_INFLECTED, _GUESSED, _GUESSED_NAME = Origin.INFLECTED, Origin.GUESSED, Origin.GUESSED_NAME
_POINTED_PATTERN, _BIBLICAL_PATTERN = Origin.POINTED_PATTERN, Origin.BIBLICAL_PATTERN


class Guesser:
    """Guesses from the model's parts ``endings``, ``patterns``, ``known_roots`` and ``letters``.

    The rows of both tries are rules, with the columns ``inflection``, ``weight`` (a byte), and the strings ``lemma``
    and ``root``. The endings are spelt backwards, and their ``lemma`` is what replaces them.
    """

    def __init__(self, model: Model, lexicon: Lexicon, language: LanguageData) -> None:
        self.lexicon = lexicon
        self.endings, self.patterns = Trie(model.part("endings")), Trie(model.part("patterns"))
        self.ending_inflection = model.arrays["endings.inflection"].data
        self.ending_weight = model.arrays["endings.weight"].data
        self.ending_lemma = Strings(model.part("endings.lemma"))
        self.pattern_inflection = model.arrays["patterns.inflection"].data
        self.pattern_weight = model.arrays["patterns.weight"].data
        self.pattern_lemma = Strings(model.part("patterns.lemma"))
        self.pattern_root = Strings(model.part("patterns.root"))
        self.known_roots = Trie(model.part("known_roots"))
        self.root_weight = model.arrays["known_roots.weight"].data
        self.radical_logs = model.arrays["letters.radicals"].astype(float).data
        self.trigram_logs = model.arrays["letters.trigrams"].astype(np.float32).ravel().data
        self.name = lexicon.inflections[model.settings["name"]]
        self.abbreviations = [lexicon.inflections[number] for number in model.settings["abbreviations"]]

        self.alphabet_size = len(language.letters) + 1
        place, radical, inner, final = np.zeros((4, _CODE_POINTS), np.int32)
        inner[:] = final[:] = np.arange(_CODE_POINTS)
        for number, letter in enumerate(language.letters, 1):
            place[ord(letter)] = number
            if (spelt := language.root_key(letter)) in language.roots.radicals:
                radical[ord(letter)] = ord(spelt)
        for letter, last in language.final_letters.items():
            inner[ord(last)], final[ord(letter)] = ord(letter), ord(last)
        self.place, self.radical, self.inner, self.final = place.data, radical.data, inner.data, final.data
        self.root_ends = dict(language.roots.last)
        #: The letters in the slots of the pattern that is being matched.
        self.slots = np.zeros(_DIGIT_FIVE - _DIGIT_ONE + 1, np.int32).data
        self.best, self.margin = 0.0, _MARGIN

    def add_name(self, base: Base, into: list[Reading]) -> None:
        """Append the reading of ``base`` as a name."""
        prior = _NAMES + self.spelling(base.text) + base.prefixing.log_shares[self.name.prefix_class]
        into.append(Reading(base, self.name, base.text, "", _GUESSED_NAME, prior))

    def add_abbreviations(self, base: Base, into: list[Reading]) -> None:
        """Append what an unlisted acronym can be."""
        spelling = _NAMES + self.spelling(base.text)
        for inflection in self.abbreviations:
            prior = spelling + base.prefixing.log_shares[inflection.prefix_class]
            into.append(Reading(base, inflection, base.text, "", _GUESSED_NAME, prior))

    def add_guesses(self, base: Base, into: list[Reading]) -> None:
        """Append the readings that endings and patterns give ``base``."""
        self.best = _IMPOSSIBLE
        self.match_endings(base, into)
        self.match_patterns(base, base.text, 0, 0, 0, into)
        if base.pointed:
            self.best = _IMPOSSIBLE
            self.match_patterns(base, base.pointed, 0, 0, 0, into)
            self.best = _IMPOSSIBLE
            self.match_patterns(base, BIBLICAL_MARK + base.text, 0, 0, 0, into)

    def inflections(self, base: Base, with_patterns: bool) -> list[Reading]:
        """Return every reading that the rules allow ``base``, however unlikely, so that a known lemma can be sought."""
        found: list[Reading] = []
        self.margin = math.inf
        self.match_endings(base, found)
        if with_patterns:
            self.match_patterns(base, base.text, 0, 0, 0, found)
        self.margin = _MARGIN
        return found

    def match_endings(self, base: Base, into: list[Reading]) -> None:
        text = base.text
        node = 0
        for start in range(len(text) - 1, 0, -1):
            node = self.endings.child(node, ord(text[start]))
            if node < 0:
                return
            lemma, spelling = "", 0.0
            replacement = None
            for row in range(self.endings.first_row[node], self.endings.first_row[node + 1]):
                ending = self.ending_lemma.get(row)
                if ending != replacement:  # the rules of one ending are sorted by what replaces it
                    replacement = ending
                    lemma = text[:start] + ending
                    spelling = _LOANS + self.spelling(lemma)
                if len(lemma) >= _SHORTEST_LEMMA:
                    inflection = self.lexicon.inflections[self.ending_inflection[row]]
                    rule = self.lexicon.log_probability(self.ending_weight[row])
                    self.offer(base, inflection, lemma, "", _GUESSED, spelling + rule, rule, into)

    def match_patterns(
        self, base: Base, text: str, at: int, node: int, filled: int, into: list[Reading]
    ) -> None:
        """Follow every pattern that fits ``text`` from its letter ``at`` on, with ``filled`` slots filled so far."""
        if at == len(text):
            for row in range(self.patterns.first_row[node], self.patterns.first_row[node + 1]):
                self.apply_pattern(base, row, text, into)
            return
        letter = ord(text[at])
        child = self.patterns.child(node, letter)
        if child >= 0:
            self.match_patterns(base, text, at + 1, child, filled, into)
        child = self.patterns.child(node, _SLOT)
        if child >= 0 and letter < _CODE_POINTS and self.radical[letter]:
            self.slots[filled] = letter
            self.match_patterns(base, text, at + 1, child, filled + 1, into)

    def apply_pattern(self, base: Base, row: int, text: str, into: list[Reading]) -> None:
        radicals = self.fill(self.pattern_root.get(row), True)
        rule = self.lexicon.log_probability(self.pattern_weight[row])
        weight = _NATIVE + rule + self.root_probability(radicals)
        if weight < self.best - self.margin:
            return
        root = radicals[:-1] + self.root_ends.get(radicals[-1:], radicals[-1:])
        inflection = self.lexicon.inflections[self.pattern_inflection[row]]
        lemma = self.fill(self.pattern_lemma.get(row), False)
        origin = (
            _GUESSED if text is base.text else _POINTED_PATTERN if text is base.pointed else _BIBLICAL_PATTERN
        )
        self.offer(base, inflection, lemma, root, origin, weight, rule, into)

    def fill(self, recipe: str, as_root: bool) -> str:
        """Write a recipe with the letters in the slots, as radicals or as a word spells them."""
        text = ""
        for at in range(len(recipe)):
            letter = ord(recipe[at])
            if _DIGIT_ONE <= letter <= _DIGIT_FIVE:
                letter = self.slots[letter - _DIGIT_ONE]
                if as_root:
                    letter = self.radical[letter]
                elif at == len(recipe) - 1:
                    letter = self.final[letter]
                else:
                    letter = self.inner[letter]
            text += chr(letter)
        return text

    def offer(
        self,
        base: Base,
        inflection: Inflection,
        lemma: str,
        root: str,
        origin: int,
        weight: float,
        rule: float,
        into: list[Reading],
    ) -> None:
        """Append a guess of log probability ``weight``, unless it is hopeless or made already.

        ``rule`` is the part of the weight that is the inflection's and not the lemma's.
        """
        if max(weight, _COMMONEST_LEMMA + rule + _UNSEEN_FORM) < self.best - self.margin:
            return
        row = self.lexicon.lemma_row(lemma, inflection)
        if row >= 0:
            listed = self.lexicon.log_probability(self.lexicon.weight[row]) + rule + _UNSEEN_FORM
            weight = max(weight, listed)
            if origin == _GUESSED:
                origin, root = _INFLECTED, self.lexicon.roots.get(self.lexicon.lexeme[row])
        if weight < self.best - self.margin:
            return
        self.best = max(self.best, weight)
        prior = weight + base.prefixing.log_shares[inflection.prefix_class]
        for other in into:
            if other.base is base and other.inflection.tag_key == inflection.tag_key and other.lemma == lemma:
                if other.origin == origin:
                    self.merge(other, inflection, root, prior)
                    return
                if origin != _POINTED_PATTERN and (origin != _BIBLICAL_PATTERN or other.root == root):
                    return
        into.append(Reading(base, inflection, lemma, root, origin, prior))

    def merge(self, guess: Reading, inflection: Inflection, root: str, prior: float) -> None:
        """Let a guess stand also for another of the same lemma and tags, with the likelier of their roots."""
        if guess.root != root:
            share = 1.0 / (1.0 + _E ** -abs(prior - guess.prior))
            guess.root_share = share if prior > guess.prior else min(share, guess.root_share)
        if prior > guess.prior:
            guess.root, guess.prior, guess.inflection = root, prior, inflection

    def root_probability(self, radicals: str) -> float:
        """Return the log probability that a native word has these radicals."""
        node = self.known_roots.find(radicals)
        if node >= 0 and self.root_weight[node]:
            return self.lexicon.log_probability(self.root_weight[node])
        total = _NEW_ROOT if len(radicals) < 5 else _NEW_LONG_ROOT
        for letter in radicals:
            total += self.radical_logs[self.place[ord(letter)]]
        return total

    def spelling(self, text: str) -> float:
        """Return the log probability of ``text`` under a trigram model of the letters of names and loans."""
        total = 0.0
        first = second = 0
        for letter in text:
            third = self.place[ord(letter)] if ord(letter) < _CODE_POINTS else 0
            if third:
                total += self.trigram_logs[(first * self.alphabet_size + second) * self.alphabet_size + third]
                first, second = second, third
        return total + self.trigram_logs[(first * self.alphabet_size + second) * self.alphabet_size]
