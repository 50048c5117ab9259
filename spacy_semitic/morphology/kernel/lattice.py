"""A word's lattice: each possible cut, joined with the readings of its base."""

import math

import numpy as np

from ...lang import Cut, LanguageData
from ...models.store import Model
from .clitics import CliticReader
from .guesser import Guesser
from .lexicon import Lexicon
from .readings import Base, Prefixing, Reading, WordType

#: A word whose best listed reading has a higher log probability than this is not tried as an unlisted name.
_COMMON = -12.0
#: The guesser is asked if the best listed reading falls this far short of the word's own frequency, in logs.
_SHORTFALL = 2.5
#: The log frequency of a word that the word list lacks.
_UNCOUNTED = -16.5
#: The lexicon's weights were fitted to frequencies raised to this power; the offset makes those sum to 1.
_DAMPING = 0.75
#: A reading this far under the word's best, in log probability, is not scored.
_MARGIN = 10.0
_SHORTEST_BASE = 2
_IMPOSSIBLE = -math.inf


class Lattice:
    """Builds lattices from a model's lexicon, its guesser, and its table ``prefix_shares`` of P(prefixes | class)."""

    def __init__(self, model: Model, language: LanguageData) -> None:
        self.lexicon = Lexicon(model)
        self.guesser = Guesser(model, self.lexicon, language)
        self.clitics = CliticReader(model, self.lexicon, language)
        self.damping_offset = model.settings["damping_offset"]
        log_shares = np.ascontiguousarray(model.arrays["prefix_shares"].T, float)
        cuts: list[Cut] = [(), *map(tuple, model.settings["prefixes"])]
        #: Each sequence of prefixes by its parts, and the sequences by their letters.
        self.prefixings: dict[Cut, Prefixing] = {}
        self.spelt: dict[str, list[Prefixing]] = {}
        for cut, shares in zip(cuts, log_shares, strict=True):
            prefixing = self.prefixings[cut] = Prefixing(cut, language, shares.data)
            if cut and cut[-1] in language.absorb_article:
                prefixing.with_article = Prefixing(cut, language, shares.data, hidden_article=True)
            self.spelt.setdefault("".join(cut), []).append(prefixing)
        self.no_prefixes = self.prefixings[()]
        #: Every string that some sequence starts with.
        self.openings = {letters[:end] for letters in self.spelt for end in range(len(letters) + 1)}

    def bases(self, form: str) -> list[Base]:
        """List what each possible cut leaves of a plain word, the whole word first."""
        bases = [self.base(form, self.no_prefixes)]
        for end in range(1, len(form) - _SHORTEST_BASE + 1):
            letters = form[:end]
            if letters not in self.openings:
                break
            if letters in self.spelt and form[end].isalpha():
                for prefixing in self.spelt[letters]:
                    bases.append(self.base(form[end:], prefixing))
        return bases

    def base(self, text: str, prefixing: Prefixing) -> Base:
        base = Base(text, prefixing)
        self.lexicon.locate(base)
        return base

    def word(self, form: str) -> WordType:
        """Return the whole lattice of a plain word."""
        bases = self.bases(form)
        readings: list[Reading] = []
        best = _IMPOSSIBLE
        for base in bases:
            best = self.lexicon.add_likely(base, base.node, best, _MARGIN, readings)
        self.add_guesses(bases, readings)
        return self.join(form, bases[0], readings)

    def add_guesses(self, bases: list[Base], readings: list[Reading]) -> None:
        """Add guesses to the listed ``readings`` of a word, as far as those leave it unexplained."""
        explained = self.best_prior(readings)
        base = bases[0]
        frequency = _UNCOUNTED
        if base.share:
            frequency = _DAMPING * self.lexicon.log_probability(base.share) - self.damping_offset
        unexplained = explained < frequency - _SHORTFALL
        for base in bases:
            if '"' in base.text:
                if unexplained or explained < _COMMON:
                    self.guesser.add_abbreviations(base, readings)
                continue
            if (unexplained or explained < _COMMON) and not self.has_name(base, readings):
                self.guesser.add_name(base, readings)
            if unexplained:
                self.guesser.add_guesses(base, readings)
                self.clitics.add_readings(base, readings)

    def join(self, form: str, whole: Base, readings: list[Reading]) -> WordType:
        """Make a word of its readings: drop the hopeless ones, and add those in which a prefix hides the article."""
        best = self.best_prior(readings)
        kept = []
        for reading in readings:
            if reading.prior + reading.bias > best - _MARGIN:
                kept.append(reading)
                if reading.prefixing.with_article is not None and reading.inflection.takes_article:
                    kept.append(reading.with_hidden_article(reading.prefixing.with_article))
        word = WordType(form, kept)
        word.best_prior, word.share, word.governed_share = best, whole.share, whole.governed_share
        return word

    def best_prior(self, readings: list[Reading]) -> float:
        best = _IMPOSSIBLE
        for reading in readings:
            best = max(best, reading.prior)
        return best

    def has_name(self, base: Base, readings: list[Reading]) -> bool:
        for reading in readings:  # a generator would not be compiled
            if reading.base is base and reading.inflection.is_name and reading.lemma == base.text:
                return True
        return False
