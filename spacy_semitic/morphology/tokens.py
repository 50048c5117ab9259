"""The lattice of any token: a pointed or decorated word, a number, punctuation, or a word whose cut is given."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from ..lang import Cut, LanguageData
from ..text.grammar import MAX_WORD, Grammar, PlainWord, Split, plain_cut, split
from ..text.script import plain, points
from ..text.sentences import is_blank_line, is_end_mark
from ..text.token_patterns import INCLUSIVE_ENDING
from . import acronyms, vowels
from .kernel.lattice import Lattice
from .kernel.readings import Base, Prefixing, Reading, WordType, inflection_of
from .pointed import PointReader
from .spellings import Spelling, of_inclusive, spellings
from .tags import Origin, Tag
from .vocabulary import Vocabulary

_DIGITS = re.compile(r"\d")
_ADDRESS = re.compile(r"(?i:https?://|ftp://|www\.)|\S*@\S|[\w.-]{2,}\.[a-z]{2}")
_INCLUSIVE = re.compile(f"[./\\\\*(]({INCLUSIVE_ENDING})\\)?$").search
#: A log factor on what an inclusive form usually is: a word for a person (מנהל/ת), or a request (לחצ/י).
_USUAL_INCLUSIVE = 2.0
#: A face made of punctuation.
_EMOTICON = re.compile(r"[:;]-?[()DPp]|<3|\^_*\^|-_+-")
#: Unicode counts these as punctuation, and Universal Dependencies as symbols.
_SYMBOLS = "%‰٪#&@§"
_PUNCTUATION, _NUMBER, _SYMBOL, _SPACE = [Tag("PUNCT")], [Tag("NUM")], [Tag("SYM")], [Tag("SPACE")]
_LAUGHTER = [Tag("INTJ")]
_FOREIGN = [Tag("PROPN"), Tag("X", "Foreign=Yes"), Tag("X")]


class TokenLattice(NamedTuple):
    """A token's lattice, with what is needed to lay a cut over its text."""

    word: WordType
    plain_word: PlainWord
    #: The cut, where it was given.
    given: Split | None = None
    #: The spelling that the readings' cuts are of, where that is not the written one.
    spelling: Spelling | None = None

    def split(self, text: str, reading: Reading) -> Split:
        cut = reading.prefixing.cut
        if self.spelling:
            cut = self.spelling.written_cut(cut, self.plain_word.core)
        return self.given or split(text, self.plain_word, cut)


def _marks(text: str, form: str, start: int) -> Sequence[str] | None:
    """Return the marks on the letters of ``form``, which lies at ``start`` in the plain form of ``text``."""
    marks = None if text == form else points(text)
    if marks:
        marks = [*[""] * -min(start, 0), *marks[max(start, 0) : start + len(form)]]
    return marks if marks and len(marks) == len(form) else None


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
        self.grammar, self.points = Grammar.of(language.code), PointReader(language, lattice)

    def boundary(self) -> WordType:
        """Return the word that stands for the edge of a sentence."""
        return self._no_word("", "\n", self.lattice.no_prefixes, [Tag("EDGE")])

    def __call__(self, text: str, given: Split | None = None) -> TokenLattice:
        """Return the lattice of a token; with ``given``, of its readings that have that cut."""
        plain_word = self.grammar.word(text)
        core, start, certain = plain_word
        # The prefixes and their letters, where they are known already. The core is then the base.
        prefixing, letters = self.lattice.prefixings[certain] if certain else None, "".join(certain)
        if given:
            letters, core = self.grammar.parts(given)
            prefixing, start = self._prefixing(plain_cut(given[1]), letters), max(start, given[2])
        if not core:
            return TokenLattice(
                self._other(text, start, prefixing or self.lattice.no_prefixes), plain_word, given
            )
        marks, spelling = _marks(text, letters + core, start - len(letters)), None
        inclusive = _INCLUSIVE(text)
        if not (self.vocabulary and self.vocabulary.has_entry(self._bases(core, None, prefixing))):
            if self.language.is_laughter(core):
                laugh = self.language.laugh
                word = self._no_word(laugh, laugh, prefixing or self.lattice.no_prefixes, _LAUGHTER)
                return TokenLattice(word, plain_word, given)
            core_marks = marks and marks[len(letters) :]
            if inclusive and "." not in core:
                spelling = of_inclusive(core, inclusive[1], core_marks)
            else:
                spelling = self._spelling(core, core_marks, prefixing)
        bases = self._bases(core, spelling, prefixing)
        if spelling:
            core, marks = (
                spelling.letters,
                marks and spelling.marks and [*marks[: len(letters)], *spelling.marks],
            )
        word = self._word(letters + core, bases, marks)
        if inclusive:
            usual_pos = "VERB" if inclusive[1] == "י" else "NOUN"
            for reading in word.readings:
                reading.bias += _USUAL_INCLUSIVE * (reading.inflection.pos == usual_pos)
        return TokenLattice(word, plain_word, given, None if prefixing else spelling)

    def _bases(self, core: str, spelling: Spelling | None, prefixing: Prefixing | None) -> list[Base]:
        """List the bases of a word, or of its spelling by the cuts that the written letters allow."""
        if prefixing:
            return [self.lattice.base(spelling.letters if spelling else core, prefixing)]
        if not spelling:
            return self.lattice.bases(core)
        bases = self.lattice.bases(spelling.letters)
        return [b for b in bases if all(map(str.isalpha, spelling.written_cut(b.prefixing.cut, core)))]

    def _spelling(
        self, core: str, marks: Sequence[str] | None, prefixing: Prefixing | None
    ) -> Spelling | None:
        """Choose the standard spelling of a token's core; None if that is how it is written."""

        def merit(spelling: Spelling) -> tuple[float, float]:
            """The log probability of its best listed reading: of those that its vowels allow, and of all."""
            readings = self._listed(self._bases(core, spelling, prefixing))
            allowed = self.points.allowed(spelling.marks, readings) if spelling.marks else readings
            best = self.lattice.best_prior
            return best(allowed) + spelling.log_factor, best(readings) + spelling.log_factor

        found = spellings(core, marks, self.language)
        return max(found, key=merit) if len(found) > 1 else next(iter(found), None)

    def _listed(self, bases: list[Base]) -> list[Reading]:
        lexicon, readings = self.lattice.lexicon, list[Reading]()
        for base in bases:
            lexicon.add_readings(base, base.node, readings)
            if base.node < 0 and base.text.endswith("'"):  # a closing quote may have stuck to the word
                lexicon.add_readings(base, lexicon.trie.find(base.text[:-1]), readings)
        return readings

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
        readings = self._listed(bases)
        pointed = bool(marks and vowels.is_fully_pointed(form, marks, self.language))
        if "." in form:
            readings = acronyms.dotted(bases[-1], lattice)
        elif marks and pointed:
            readings = self.points.with_points(form, bases, marks, readings)
        else:
            if '"' not in form or not acronyms.add_inflected(bases, readings, lattice):
                lattice.add_guesses(bases, readings)
            if marks:
                readings = self.points.narrowed(marks, readings)
        if marks:
            readings = self.points.with_sibilants(marks, readings)
        readings = self._compound_names(bases, readings)
        if self.vocabulary:
            readings = self.vocabulary.apply(form, bases, readings)
        whole = bases[0] if bases[0].text == form else lattice.base(form, lattice.no_prefixes)
        word = lattice.join(form, whole, readings)
        word.is_pointed = pointed
        return word

    def _compound_names(self, bases: list[Base], readings: list[Reading]) -> list[Reading]:
        """Read a name that is typed without its space as that name, and give its lemma the space: عبد الله."""
        for base in bases:
            if found := self.language.compound_name.match(base.text):
                names = [r for r in readings if r.base is base and r.inflection.is_name]
                if not names:
                    self.lattice.guesser.add_name(base, names)
                for reading in names:
                    reading.lemma = reading.norm = " ".join(filter(None, found.groups()))
                return names
        return readings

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
        elif _ADDRESS.match(sample) or _EMOTICON.match(sample):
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
