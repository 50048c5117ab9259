"""How taught words, cuts and readings change a word's lattice."""

from collections.abc import Iterator
from typing import NamedTuple

from ..lang import LanguageData
from .entries import WordEntry
from .kernel.lattice import Lattice
from .kernel.readings import Base, Inflection, Reading, inflection_of
from .tags import GUESSES, Origin, Tag
from .teaching import Teaching

#: The log probability of a taught word that the lexicon lacks: that of a fairly common word.
_TAUGHT = -10.0
#: That of a reading from training text, as for those that the bundled lexicon has from treebanks.
_LEARNED = -14.0
#: What an inflection of a taught word loses beside the word itself; and the most that a rare one loses besides.
_INFLECTED = -3.0
_GUESSES = GUESSES | {Origin.RARE_NAME}
#: These take the same endings, so a rule for either serves for both.
_NOMINAL = ("NOUN", "ADJ")
#: A noun and its forms start with this many letters in common.
_START = 2
#: A Hebrew verb of four radicals is spelt with or without a yod after the first: שיפצר, שפצר.
_YOD, _LONG_VERB = "י", 4


class _Taught(NamedTuple):
    """An entry with its word as the user spelt it."""

    word: str
    entry: WordEntry

    @property
    def may_be_verb(self) -> bool:
        return self.entry.pos == "VERB" or (not self.entry.pos and bool(self.entry.root))


class Vocabulary:
    """Applies a teaching to lattices.

    An entry decides the cut: no reading is left that cuts into its word, and none that is a guess. A listed word that
    merely ends in it (מלון, for an entry לון) still competes, as does a listed word that one of its forms spells.

    Args:
        teaching: The entries, the cuts and the readings.
        language: Their language.
        lattice: The bundled lexicon and guesser.
    """

    def __init__(self, teaching: Teaching, language: LanguageData, lattice: Lattice) -> None:
        self._teaching, self._language, self._fold = teaching, language, language.fold
        self._guesser = lattice.guesser
        # An entry for a form also teaches its lemma, if that is new.
        lemmas = {
            entry.lemma: entry
            for entry in teaching.words.values()
            if entry.lemma and not lattice.lexicon.is_listed(entry.lemma)
        }
        self._words = {
            self._fold(word): _Taught(word, entry) for word, entry in (lemmas | dict(teaching.words)).items()
        }
        self._verbs = {_verb_key(key): taught for key, taught in self._words.items() if taught.may_be_verb}
        self._starts = {key[:_START] for key in self._words}

    def apply(self, form: str, bases: list[Base], readings: list[Reading]) -> list[Reading]:
        """Return the readings of a plain word after the teaching. ``bases`` are its possible bases, longest first."""
        for base in bases:
            readings += self._learned(base)
        cuts = self._teaching.cuts.get(form, ())
        if allowed := [base for base in bases if base.prefixing.cut in cuts]:
            bases, readings = allowed, self._only_of(allowed, readings)
        for base in bases:
            if taught := self._entry_of(base):
                rivals = [r for r in _listed(readings) if len(r.base.text) > len(base.text)]
                return rivals + self._of_word(base, taught, [r for r in readings if r.base is base])
            if (decided := self._as_inflection(base, readings)) is not None:
                readings = decided
                break
        if len(bases) == 1:
            self._mend_roots(form, bases[0], readings)
        return readings

    def has_entry(self, bases: list[Base]) -> bool:
        return any(map(self._entry_of, bases))

    def _learned(self, base: Base) -> Iterator[Reading]:
        for learned in self._teaching.readings.get(base.text, ()):
            prior = _LEARNED + base.prefixing.log_shares[self._guesser.name.prefix_class]
            inflection = inflection_of(learned.tag)
            yield Reading(base, inflection, learned.lemma, learned.root, Origin.TREEBANK, prior)

    def _only_of(self, bases: list[Base], readings: list[Reading]) -> list[Reading]:
        """Keep the readings of some bases, and guess for a base that has none."""
        kept = [reading for reading in readings if reading.base in bases]
        for base in bases:
            if not any(reading.base is base for reading in kept):
                self._guesser.add_name(base, kept)
                self._guesser.add_guesses(base, kept)
        return kept

    def _entry_of(self, base: Base) -> _Taught | None:
        """Find the entry of a base. One that starts with the article also holds where a prefix shortens that."""
        found = self._words.get(self._fold(base.text))
        if not found and base.prefixing.cut[-2:] in self._language.prefix_tags_after:
            return self._words.get(self._fold(self._language.article + base.text))
        return found

    def _of_word(self, base: Base, taught: _Taught, own: list[Reading]) -> list[Reading]:
        """Return the readings of a base that is the word of an entry. ``own`` are those that it had."""
        entry = taught.entry
        listed = [reading for reading in _listed(own) if entry.pos in (None, reading.inflection.pos)]
        # Without a lemma or a part of speech, an entry says nothing against being a form of other words.
        if entry.lemma or entry.pos:
            key = self._fold(entry.lemma or taught.word)
            listed = [reading for reading in listed if self._fold(reading.lemma) == key] or listed
        if not listed:
            # A word with no hamza or final letter may be a folded key, and then the text spells it better.
            folded = taught.word == self._fold(base.text)
            return self._unlisted(base, entry.lemma or (base.text if folded else taught.word), taught)
        for reading in listed:
            _apply(entry, reading)
        return listed

    def _unlisted(self, base: Base, lemma: str, taught: _Taught) -> list[Reading]:
        """Make up the readings of an entry's word, with the features that the guesser's rules give its form."""
        pos, readings = taught.entry.pos, list[Reading]()
        if pos == "PROPN" or not (pos or taught.entry.root):
            self._guesser.add_name(base, readings)
        if pos != "PROPN":
            rules = self._guesser.inflections(base, pos == "VERB")
            suited = _with_pos(pos or "NOUN", rules)
            key = _verb_key(self._fold(lemma))
            regular = [reading for reading in suited if _verb_key(self._fold(reading.lemma)) == key]
            if not regular and taught.entry.lemma:  # an irregular form, or a variant spelling
                regular = [reading for reading in suited if not reading.inflection.suffix]
            readings += regular
        if not readings:
            readings = [Reading(base, inflection_of(Tag(pos or "NOUN")), lemma, "", Origin.LISTED, 0.0)]
        _promote(readings, _TAUGHT)
        for reading in readings:
            reading.lemma = lemma
            _apply(taught.entry, reading)
        return readings

    def _as_inflection(self, base: Base, readings: list[Reading]) -> list[Reading] | None:
        """Apply the entries of the lemmas that a base is a form of. Return None if they leave the cut open."""
        own = [reading for reading in _listed(readings) if reading.base is base]
        covered = False
        for reading in own:
            if taught := self._entry_of_lemma(reading):
                _take_pos(taught.entry, reading)
                _apply(taught.entry, reading)
                covered = covered or reading.origin != Origin.INFLECTED
        if covered or not (self._verbs or self._fold(base.text[:_START]) in self._starts):
            return None
        forms, words = [], []
        for reading in self._guesser.inflections(base, bool(self._verbs)):
            taught = self._entry_of_lemma(reading)
            if taught and (taught.entry.pos or _fits_untagged(taught, reading)):
                reading.lemma = taught.word
                _take_pos(taught.entry, reading)
                _apply(taught.entry, reading)
                forms.append(reading)
                words.append(self._fold(taught.word))
        if not forms:
            return None
        _promote(forms, _TAUGHT + _INFLECTED)
        # With כחלון taught, כחלונות is not כ+חלונות; with לבי taught, לבית may still be ל+בית.
        return forms + [
            reading
            for reading in _listed(readings)
            if len(reading.base.text) >= len(base.text)
            or not any(word.endswith(self._fold(reading.lemma)) for word in words)
        ]

    def _entry_of_lemma(self, reading: Reading) -> _Taught | None:
        """Find the entry of a reading's lemma, if its part of speech allows that reading."""
        key, pos = self._fold(reading.lemma), reading.inflection.pos
        taught = (self._verbs.get(_verb_key(key)) if pos == "VERB" else None) or self._words.get(key)
        if taught and (taught.entry.pos in (None, pos) or (taught.entry.pos in _NOMINAL and pos in _NOMINAL)):
            return taught
        return None

    def _mend_roots(self, form: str, base: Base, readings: list[Reading]) -> None:
        """Give a word its taught root even where a given cut takes a letter off it."""
        for start in reversed(range(len(form) - len(base.text))):
            taught = self._words.get(self._fold(form[start:]))
            if taught and taught.entry.root is not None:
                for reading in readings:
                    if not reading.taught:
                        reading.root, reading.taught = taught.entry.root, True


def _listed(readings: list[Reading]) -> list[Reading]:
    return [reading for reading in readings if reading.origin not in _GUESSES]


def _verb_key(lemma: str) -> str:
    return lemma[0] + lemma[2:] if len(lemma) > _LONG_VERB and lemma[1] == _YOD else lemma


def _fits_untagged(taught: _Taught, guess: Reading) -> bool:
    """Whether an entry with no part of speech covers a guessed form: a verb's must have the entry's root."""
    return guess.inflection.pos != "VERB" or (taught.may_be_verb and guess.root == taught.entry.root)


def _with_pos(pos: str, readings: list[Reading]) -> list[Reading]:
    return [reading for reading in readings if reading.inflection.pos == pos]


def _take_pos(entry: WordEntry, reading: Reading) -> None:
    """Turn the form of a noun into that of an adjective, or the reverse, if the entry says so."""
    old = reading.inflection
    if entry.pos and entry.pos != old.pos:
        reading.inflection = Inflection(old.tag._replace(pos=entry.pos), old.prefix_class, old.stem_offset)
        reading.prior += _INFLECTED


def _apply(entry: WordEntry, reading: Reading) -> None:
    """Give a reading the lemma and the root that an entry states."""
    reading.lemma = entry.lemma or reading.lemma
    if entry.root is not None:
        reading.root, reading.taught = entry.root, True


def _promote(guesses: list[Reading], log_probability: float) -> None:
    """Make guesses listed readings, the best of which has this probability before its prefixes are weighed."""
    best = max(reading.prior for reading in guesses)
    for reading in guesses:
        cut_share = reading.prefixing.log_shares[reading.inflection.prefix_class]
        reading.prior = log_probability + max(reading.prior - best, _INFLECTED) + cut_share
        reading.origin = Origin.LISTED
