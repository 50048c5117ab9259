"""The readings that a word's vowel marks add, and those that they rule out."""

from collections.abc import Sequence

from ..lang import LanguageData
from ..lang.hebrew import SHIN_DOT, SIN_DOT
from . import vowels
from .kernel.lattice import Lattice
from .kernel.readings import Base, Reading
from .tags import GUESSES, Origin, Tag

#: Log factors. Beside a reading that is listed with a word's very points, one that is listed without points;
#: beside a reading whose vowels are the written ones, one whose vowels are not known.
_UNPOINTED, _UNKNOWN_VOWELS = -4.0, -2.0
#: A reading that is known with other points only, though it may have these in pause or in another state; and one
#: whose letters are not the full spelling of these points.
_OTHER_VOWELS = -2.5
_OTHER_SPELLING = -3.0
#: A pointed word is not guessed at if its points are listed with this log probability: a few uses in the Bible.
_WELL_ATTESTED = -11.0
#: If all that the vowels allow is this far under the best reading, in logs, the listed vowels are more likely wrong.
_FAR_FETCHED = 9.0
#: A word with this many vowel marks is taken to be in the standard language.
_VOWELLED = 2


def sibilant_key(lemma: str, root: str, pos: str) -> str:
    """Name a word as the lexicon's lists of words with שׂ do."""
    return f"{lemma} {root} {pos}"


class PointReader:
    """Applies the marks of a word to its readings.

    Args:
        language: The word's language.
        lattice: The model's lexicon and guesser.
    """

    def __init__(self, language: LanguageData, lattice: Lattice) -> None:
        self.language, self.lattice = language, lattice

    def with_points(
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

    def allowed(self, marks: Sequence[str], readings: list[Reading]) -> list[Reading]:
        """Return the readings that the written vowels do not contradict."""
        language, strings = self.language, self.lattice.lexicon.vowel_strings
        written, first_vowel = vowels.written_marks(marks, language), vowels.vowel_of(marks[0], language)
        voiced = [mark for mark in written if mark.vowel]
        indefinite = any(mark.vowel in vowels.NUNATION for mark in voiced)
        # Dialects are not written with their vowels in full, and theirs are not listed.
        standard = len(voiced) >= _VOWELLED
        found = []
        for reading in readings:
            cut, inflection = reading.prefixing.cut, reading.inflection
            if (
                (first_vowel and cut and first_vowel not in language.prefix_vowels.get(cut[0], first_vowel))
                or (indefinite and (inflection.is_verb or inflection.suffix))
                or (standard and reading.is_colloquial() and set(cut).isdisjoint(language.joined_particles))
            ):
                continue
            known = strings.get(reading.vowels)
            if not known or not vowels.contradicts(written, len(reading.base.text), known):
                found.append(reading)
        return found

    def narrowed(self, marks: Sequence[str], readings: list[Reading]) -> list[Reading]:
        """Drop the readings that the written vowels contradict, if that leaves a listed one that is not far-fetched.

        A reading whose vowels are not known loses only if it was behind a dropped one. Otherwise the word is read as
        it is without vowels.
        """
        allowed = self.allowed(marks, readings)
        best = self.lattice.best_prior
        if best([r for r in allowed if r.origin not in GUESSES]) < best(readings) - _FAR_FETCHED:
            return [
                reading for reading in readings if reading in allowed or not reading.is_colloquial()
            ] or readings
        dropped = [reading for reading in readings if reading not in allowed and not reading.is_colloquial()]
        best_dropped = best(dropped)
        for reading in allowed if any(reading.vowels for reading in allowed) else ():
            if not reading.vowels and reading.prior < best_dropped:
                reading.bias += _UNKNOWN_VOWELS
        return allowed

    def with_sibilants(self, marks: Sequence[str], readings: list[Reading]) -> list[Reading]:
        """Drop the readings that have שׁ where the word has שׂ, or the reverse, if that leaves a listed one."""
        if not any(SIN_DOT in mark or SHIN_DOT in mark for mark in marks):
            return readings
        # The prefix is a shin.
        readings = [r for r in readings if SIN_DOT not in "".join(marks[: r.prefixing.length])] or readings
        sin_words, either = self.lattice.lexicon.sin_words, self.lattice.lexicon.sin_or_shin_words
        agreeing = []
        for reading in readings:
            dots = "".join(marks[reading.prefixing.length :])
            key = sibilant_key(reading.lemma, reading.root, reading.inflection.pos)
            undecided = (
                key in either or reading.origin in GUESSES or not (SIN_DOT in dots or SHIN_DOT in dots)
            )
            if undecided or (key in sin_words) == (SIN_DOT in dots):
                agreeing.append(reading)
        return readings if all(reading.origin in GUESSES for reading in agreeing) else agreeing
