"""From tokens to records: the cache of word types, and the choice in each sentence."""

import math
from collections.abc import Callable
from typing import Any

from ...lang import LanguageData
from ..tags import GUESSES
from .disambiguator import MAX_SENTENCE, Disambiguator
from .lattice import Lattice
from .readings import Reading, WordType

_E = math.e
#: A bit for each origin that is a guess.
_GUESSES = sum(1 << origin for origin in GUESSES)
#: The cache is emptied past this many word types, or this many characters of them.
MAX_TYPES, MAX_CHARACTERS = 60_000, 2_000_000
#: How often the root of the right reading is right, for a listed lemma and for a guess, on the dev sets.
_LISTED_ROOT, _GUESSED_ROOT = 0.99, 0.7


_CERTAIN = (1.0,)
#: What is left of a lattice once its likely readings are known.
_RANKED: list[Reading] = []


def repeats(text: str) -> bool:
    """Whether a word has a letter twice in a row, or starts with a syllable twice as laughter does."""
    for at in range(1, len(text)):
        if text[at] == text[at - 1]:
            return True
    return len(text) > 3 and text[0] == text[2]


class SentenceReader:
    """Gives each token its record (``analysis.Record``), reading each word type once.

    Args:
        language: The words' language, whose code records carry.
        lattice: Builds the lattice of a plainly written word.
        disambiguator: Scores it.
        is_plain: Tells the tokens for which ``lattice`` is enough.
        read_other: Returns any other token's word, finished.
    """

    def __init__(
        self,
        language: LanguageData,
        lattice: Lattice,
        disambiguator: Disambiguator,
        is_plain: Callable[[str], object],
        read_other: Callable[[str], WordType],
    ) -> None:
        self.lang, self.lattice, self.disambiguator = language.code, lattice, disambiguator
        self.is_plain, self.read_other = is_plain, read_other
        self.is_stretched, self.is_laughter = language.is_stretched, language.is_laughter
        self.has_compound_name = language.compound_name.search
        self.cache: dict[str, WordType] = {}
        self.characters = 0

    def word(self, text: str) -> WordType:
        """Return a token's word type, ranked and described."""
        word = self.cache.get(text)
        if word is None:
            word = self.plain_word(text) if self.is_plain(text) else None
            if word is None:
                word = self.read_other(text)
            if len(self.cache) >= MAX_TYPES or self.characters > MAX_CHARACTERS:
                self.cache, self.characters = {}, 0
            self.cache[text] = word
            self.characters += len(text)
        return word

    def plain_word(self, text: str) -> WordType | None:
        """Return the finished word of plain letters, or None if it is stretched, laughter or a compound name."""
        # The patterns are slow, so only the few words that they could match are shown to them.
        if repeats(text) and (self.is_stretched(text) or self.is_laughter(text)):
            return None
        word = self.lattice.word(text)
        self.rank(word)
        reading = word.likely[0]
        if (reading.inflection.is_name or _GUESSES >> reading.origin & 1) and self.has_compound_name(text):
            return None
        analyses = []
        for reading in word.likely:
            analyses.append(self.describe(reading, reading.prefixing.cut, reading.prefixing.length))
        self.finish(word, text, tuple(analyses))
        return word

    def words(self, tokens: list[str]) -> list[WordType]:
        words = []
        for text in tokens:
            words.append(self.word(text))
        return words

    def rank(self, word: WordType) -> None:
        """Keep the likely readings of a word, and find which are variants of one another."""
        self.disambiguator.features.prepare(word)
        self.disambiguator.rank(word)
        word.readings = _RANKED
        for number in range(len(word.likely)):
            reading = word.likely[number]
            for cell in range(number + 1):
                reading.cell = cell
                first = word.likely[cell]
                if (
                    first.base is reading.base
                    and first.inflection.cell_key == reading.inflection.cell_key
                    and first.lemma_key == reading.lemma_key
                    and first.root == reading.root
                ):
                    first.has_variants = first.has_variants or cell < number
                    break

    def describe(self, reading: Reading, prefixes: tuple[str, ...], base_at: int) -> tuple[Any, ...]:
        """Return the fields of a reading's ``Analysis``."""
        inflection = reading.inflection
        guessed = _GUESSES >> reading.origin & 1
        confidence = _GUESSED_ROOT * reading.root_share if guessed else _LISTED_ROOT
        return (
            prefixes,
            base_at,
            reading.lemma,
            inflection.pos,
            inflection.feats,
            inflection.suffix,
            reading.norm,
            reading.root or None,
            1.0 if reading.taught else confidence,
            base_at + inflection.stem_offset,
            reading.prefixing.hidden_article,
        )

    def finish(self, word: WordType, text: str, analyses: tuple[tuple[Any, ...], ...]) -> None:
        """Give a ranked word its text and its analyses. One that has a single reading gets its one record too."""
        word.text, word.analyses = text, analyses
        if len(analyses) == 1:
            word.record = text, analyses[0], analyses, _CERTAIN, self.lang

    def record_alone(self, word: WordType) -> tuple[Any, ...]:
        """Return a finished word's record without context."""
        if len(word.likely) == 1:
            return word.record
        total = 0.0
        for reading in word.likely:
            reading.probability = _E**reading.score
            total += reading.probability
        for reading in word.likely:
            reading.probability /= total
        return self.record(word)

    def record(self, word: WordType) -> tuple[Any, ...]:
        """Choose by the readings' ``probability``. The likeliest variant of an analysis takes that of the others."""
        size = len(word.likely)
        for number in range(size):
            reading = word.likely[number]
            if reading.has_variants:
                self.merge(word, number)
        probabilities = []
        best, highest = 0, 0.0
        for number in range(size):
            reading = word.likely[number]
            probabilities.append(reading.probability)
            if reading.probability > highest:
                best, highest = number, reading.probability
        return word.text, word.analyses[best], word.analyses, tuple(probabilities), self.lang

    def merge(self, word: WordType, cell: int) -> None:
        best = word.likely[cell]
        total = 0.0
        for reading in word.likely:
            if reading.cell == cell:
                total += reading.probability
                if reading.probability > best.probability:
                    best = reading
        for reading in word.likely:
            if reading.cell == cell:
                reading.probability = total if reading is best else 0.0

    def records(self, words: list[WordType]) -> list[tuple[Any, ...]]:
        """Return the record of each word of a text, in its sentence."""
        records: list[tuple[Any, ...]] = []
        sentence: list[WordType] = []
        places: list[int] = []
        for word in words:
            if not word.is_space:
                sentence.append(word)
                places.append(len(records))
            records.append(word.record)
            if word.ends_sentence or len(sentence) == MAX_SENTENCE:
                self.choose(sentence, places, records)
                sentence, places = [], []
        self.choose(sentence, places, records)
        return records

    def choose(self, sentence: list[WordType], places: list[int], records: list[tuple[Any, ...]]) -> None:
        """Replace the records of a sentence's ambiguous words.

        A word that stands alone has no context, except that it cannot be in the construct state.
        """
        if not sentence:
            return
        word = sentence[0]
        reading = word.likely[0]
        if len(sentence) == 1 and not reading.inflection.is_construct:
            records[places[0]] = self.record_alone(word)
            return
        self.disambiguator.decode(sentence)
        for at in range(len(sentence)):
            word = sentence[at]
            if len(word.likely) > 1:
                for number in range(len(word.likely)):
                    reading = word.likely[number]
                    reading.probability = self.disambiguator.probability(at, number)
                records[places[at]] = self.record(word)
