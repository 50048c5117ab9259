"""The lattice of any token: a pointed or decorated word, a number, punctuation, or a word whose cut is given."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..lang import Cut, LanguageData
from ..text.grammar import MAX_WORD, Grammar, PlainWord, Split, plain_cut, split
from ..text.script import plain, points
from ..text.sentences import is_blank_line, is_end_mark
from . import vowels
from .kernel.lattice import Lattice
from .kernel.readings import Base, Prefixing, Reading, WordType, inflection_of
from .tags import Origin, Tag
from .vocabulary import Vocabulary

#: Log factors. Beside a reading that is listed with a word's very points, one that is listed without points;
#: beside a reading whose vowels are the written ones, one whose vowels are not known.
_UNPOINTED, _UNKNOWN_VOWELS = -4.0, -2.0
#: A reading that is known with other points only, though it may have these in pause or in another state; and one
#: whose letters are not the full spelling of these points.
_OTHER_VOWELS = -2.5
_OTHER_SPELLING = -3.0
#: A pointed word is not guessed at if its points are listed with this log probability: a few uses in the Bible.
_WELL_ATTESTED = -11.0
_DIGITS = re.compile(r"\d")
_ADDRESS = re.compile(r"https?://|www\.|\S+@\S")
#: Unicode counts these as punctuation, and Universal Dependencies as symbols.
_SYMBOLS = "%‰٪#&@§"
_PUNCTUATION, _NUMBER, _SYMBOL, _SPACE = [Tag("PUNCT")], [Tag("NUM")], [Tag("SYM")], [Tag("SPACE")]
_FOREIGN = [Tag("PROPN"), Tag("X", "Foreign=Yes"), Tag("X")]


class TokenLattice(NamedTuple):
    """A token's lattice, with what is needed to lay a cut over its text."""

    word: WordType
    plain_word: PlainWord
    #: The cut, where it was given.
    given: Split | None = None

    def split(self, text: str, reading: Reading) -> Split:
        return self.given or split(text, self.plain_word, reading.prefixing.cut)


class TokenReader:
    """Builds the lattices of tokens.

    Args:
        language: Their language.
        lattice: The model's lexicon and guesser.
        vocabulary: The words that the user taught, if there are any.
    """

    def __init__(
        self, language: LanguageData, lattice: Lattice, vocabulary: Vocabulary | None = None
    ) -> None:
        self.language, self.lattice, self.vocabulary = language, lattice, vocabulary
        self.grammar = Grammar.of(language.code)

    def boundary(self) -> WordType:
        """Return the word that stands for the edge of a sentence."""
        return self._no_word("", "\n", self.lattice.no_prefixes, [Tag("EDGE")])

    def __call__(self, text: str, given: Split | None = None) -> TokenLattice:
        """Return the lattice of a token; with ``given``, of its readings that have that cut."""
        plain_word = self.grammar.word(text)
        core, start, certain = plain_word
        if given:
            cut = plain_cut(given[1])
            letters, base = self.grammar.parts(given)
            prefixing = self._prefixing(cut, letters)
            if not base:
                return TokenLattice(self._other(text, given[2], prefixing), plain_word, given)
            bases, form = [self.lattice.base(base, prefixing)], letters + base
            start = max(start, given[2]) + len(base) - len(form)
        elif not core:
            return TokenLattice(self._other(text, start, self.lattice.prefixings[certain]), plain_word)
        elif certain:
            bases, form = [self.lattice.base(core, self.lattice.prefixings[certain])], "".join(certain) + core
            start -= len(form) - len(core)
        else:
            bases, form = self.lattice.bases(core), core
        marks = None if text == form else points(text)
        if marks:
            marks = [*[""] * -min(start, 0), *marks[max(start, 0) : start + len(form)]]
        return TokenLattice(
            self._word(form, bases, marks if marks and len(marks) == len(form) else None), plain_word, given
        )

    def _prefixing(self, cut: Cut, letters: str) -> Prefixing:
        """Find a given cut among the language's, or else make it up. A ligature may hide one of its prefixes."""
        known = self.lattice.prefixings
        if cut in known and "".join(cut) == letters:
            return known[cut]
        spelt_alike = (prefixing for other, prefixing in known.items() if "".join(other) == letters)
        made_up = Prefixing(cut, self.language, self.lattice.no_prefixes.log_shares)
        return next(spelt_alike, made_up)

    def _word(self, form: str, bases: list[Base], marks: Sequence[str] | None) -> WordType:
        lattice = self.lattice
        readings: list[Reading] = []
        for base in bases:
            lattice.lexicon.add_readings(base, base.node, readings)
            if base.node < 0 and base.text.endswith("'"):  # a closing quote may have stuck to the word
                lattice.lexicon.add_readings(base, lattice.lexicon.trie.find(base.text[:-1]), readings)
        pointed = bool(marks and vowels.is_fully_pointed(form, marks, self.language))
        if marks and pointed:
            readings = self._with_points(form, bases, marks, readings)
        else:
            lattice.add_guesses(bases, readings)
            if marks:
                readings = self._narrowed(marks, readings)
        if self.vocabulary:
            readings = self.vocabulary.apply(form, bases, readings)
        whole = bases[0] if bases[0].text == form else lattice.base(form, lattice.no_prefixes)
        word = lattice.join(form, whole, readings)
        word.is_pointed = pointed
        return word

    def _with_points(
        self, form: str, bases: list[Base], marks: Sequence[str], listed: list[Reading]
    ) -> list[Reading]:
        """Add to the readings of a pointed word's letters those of its points and of its full spelling."""
        lexicon, guesser = self.lattice.lexicon, self.lattice.guesser
        exact: list[Reading] = []
        respelt: list[Reading] = []
        for base in bases:
            at = len(form) - len(base.text)
            base.pointed = vowels.pointed_key(base.text, marks[at:], self.language)
            doubled = self.language.doubling * (self.language.doubling in marks[at])
            base.pointed_prefixes = vowels.pointed_key(form[:at], marks[:at], self.language) + doubled
            if base.pointed != base.text:
                lexicon.add_readings(base, lexicon.trie.find(base.pointed), exact)
            if (spelling := vowels.full_spelling(base.text, marks[at:])) != base.text:
                first = len(respelt)
                lexicon.add_readings(base, lexicon.trie.find(spelling), respelt)
                for reading in respelt[first:]:
                    reading.origin = Origin.FULL_SPELLING
                    reading.norm = spelling if reading.norm == base.text else reading.norm
                # These points call for other letters than those of a modern word that is spelt like this one.
                lemmas = {reading.lemma for reading in respelt[first:]}
                for reading in listed if lemmas else ():
                    if (
                        reading.base is base
                        and reading.origin != Origin.BIBLICAL
                        and reading.lemma not in lemmas
                    ):
                        reading.bias += _OTHER_SPELLING
        written = vowels.written_marks(marks, self.language)
        for reading in (*respelt, *listed) if exact else ():
            reading.prior += _UNPOINTED
        contradicted = set()
        for reading in listed:
            known = lexicon.vowel_strings.get(reading.vowels)
            if known and vowels.contradicts(written, len(reading.base.text), known):
                reading.bias += _OTHER_VOWELS
                contradicted.add((reading.base, reading.lemma))
            elif exact and not known and reading.origin == Origin.BIBLICAL:
                # The Bible's forms are all listed with their points, and these are not among them.
                reading.bias += _OTHER_VOWELS
        distinct: dict[tuple[Base, str, Tag], Reading] = {}
        for reading in (*exact, *respelt, *listed):
            first_found = distinct.setdefault(
                (reading.base, reading.lemma, reading.inflection.tag.cell), reading
            )
            if first_found.origin == reading.origin:
                distinct[reading.base, f"{reading.lemma} {reading.root}", reading.inflection.tag] = reading
        readings = list(dict.fromkeys(distinct.values()))
        for base in bases if self.lattice.best_prior(exact) < _WELL_ATTESTED else ():
            guesser.add_name(base, readings)
            guesser.add_guesses(base, readings)
        # A word that serves as a name, such as שבת, keeps its vowels there.
        for reading in readings if exact else ():
            vowels_unknown = reading not in exact and not lexicon.vowel_strings.get(reading.vowels)
            if (
                vowels_unknown
                and reading.inflection.is_name
                and (reading.base, reading.lemma) in contradicted
            ):
                reading.bias += _OTHER_VOWELS
        return readings

    def _narrowed(self, marks: Sequence[str], readings: list[Reading]) -> list[Reading]:
        """Drop the readings that the written vowels contradict, if the vowels of some reading are those."""
        language, strings = self.language, self.lattice.lexicon.vowel_strings
        written, first_vowel = vowels.written_marks(marks, language), vowels.vowel_of(marks[0], language)
        possible, unknown = [], []
        for reading in readings:
            cut = reading.prefixing.cut
            if first_vowel and cut and first_vowel not in language.prefix_vowels.get(cut[0], first_vowel):
                continue
            if not reading.vowels:
                unknown.append(reading)
            elif not vowels.contradicts(written, len(reading.base.text), strings.get(reading.vowels)):
                possible.append(reading)
        if not possible:
            return readings
        if len(possible) + len(unknown) < len(readings):
            for reading in unknown:
                reading.bias += _UNKNOWN_VOWELS
        return possible + unknown

    def _other(self, text: str, base_at: int, prefixing: Prefixing) -> WordType:
        """Return the lattice of a token whose base is no word of the language."""
        form = plain(text) if len(text) <= 4 * MAX_WORD else text
        base = form[base_at:]
        sample = base[:MAX_WORD]
        if text.isspace():
            tags = _SPACE
        elif not base and form:  # a prefix that is a token of its own
            base = "".join(filter(str.isalpha, form))
            tags = [Tag(particle.pos, particle.feats) for particle in self.language.tag_prefixes((base,))]
        elif _ADDRESS.match(sample):
            tags = _SYMBOL
        elif any(map(str.isalpha, sample)):
            tags = _FOREIGN
        elif any(map(str.isnumeric, sample)):
            tags = _NUMBER
        elif all(unicodedata.category(char)[0] in "PCM" and char not in _SYMBOLS for char in sample):
            tags = _PUNCTUATION
        else:
            tags = _SYMBOL
        shape = "X" if tags is _FOREIGN else _DIGITS.sub("0", sample)
        # The plain form of a mark is no better a lemma than the mark itself.
        lemma = text if tags in (_PUNCTUATION, _SYMBOL) and not base_at else base or text
        word = self._no_word(lemma, "".join(prefixing.cut) + shape or " ", prefixing, tags)
        word.is_space = tags is _SPACE
        word.ends_sentence = is_end_mark(text) or is_blank_line(text)
        return word

    def _no_word(self, lemma: str, form: str, prefixing: Prefixing, tags: list[Tag]) -> WordType:
        base = Base(form, prefixing)
        readings = [Reading(base, inflection_of(tag), lemma, "", Origin.NO_WORD, 0.0) for tag in tags]
        for reading in readings:
            reading.norm = lemma.lower()
        return self.lattice.join(form, base, readings)
