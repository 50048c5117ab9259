"""What is known of a language before any text is seen: its lemmas, how common they are, and what they mean."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..lang.stop_words import STOP_LISTS
from ..models.store import Model, bundled, is_bundled, unpack_strings
from ..morphology.tags import FUNCTION_TAGS
from ..util.arrays import Array
from .words import CACHE_SIZE, ClusterWord, Words

#: The kinds of the bundled models: that of lemmas, and that of written words and synonyms.
LEMMAS, BACKGROUND = "clusters-lemmas", "clusters-background"
#: A Zipf frequency is log10 of the uses in 10**9 words.
ZIPF_OFFSET = 9
#: The models store frequencies and noun scores as bytes, in tenths.
BYTE_SCALE = 10
#: The Zipf frequency of a lemma that is not listed. The list is cut off just above it.
RARE_ZIPF = 2.7
#: The Zipf frequency of a stop word in a language that has no list of lemmas: once in a thousand words.
_STOP_WORD_ZIPF = 6.0


class Term(NamedTuple):
    """What a word says, whatever its inflection, spelling or dialect."""

    #: The lemma. For a word of an Arabic dialect it is the Standard one, if one is listed.
    lemma: str
    pos: str
    #: What related words share: the root in Hebrew and Arabic, Snowball's stem in English, and else the lemma.
    family: str
    is_function: bool
    #: It can be the head of a noun phrase.
    nominal: bool
    #: The letters by which it is compared. In Arabic the base is among them, since the lemmas of typed text are often
    #: wrong.
    spellings: tuple[str, ...]


class Background:
    """The words of a language at large. Only English, Hebrew and Arabic have lemmas, frequencies and vectors.

    Attributes:
        fold: Merges the variant letters of a word.
        term: Gives the ``Term`` of a word that has a base.

    Raises:
        SemiticError: spaCy does not know the language.
    """

    def __init__(self, lang: str) -> None:
        from spacy.util import get_lang_class

        try:
            self._stop_words = frozenset(get_lang_class(lang).Defaults.stop_words)
        except (ImportError, TypeError, ValueError):
            raise SemiticError(f"unknown language {lang!r}: use a code such as 'en', 'he' or 'ar'") from None
        self.lang = lang
        self.fold: Callable[[str], str] = LANGUAGES[lang].fold if lang in LANGUAGES else str
        self.term: Callable[[ClusterWord], Term] = lru_cache(CACHE_SIZE)(self._term)
        self._zipf = dict.fromkeys(self._stop_words, _STOP_WORD_ZIPF)
        self._noun_scores: dict[str, float] = {}
        #: Each lemma's row of the vectors.
        self._rows: dict[str, int] = {}
        self._load()

    def _load(self) -> None:
        """Read the language's bundled model, if it has one."""
        if not is_bundled(LEMMAS, self.lang):
            return
        self._arrays = arrays = Model.from_bytes(bundled(LEMMAS, self.lang)).arrays
        lemmas = unpack_strings(arrays["lemmas"])
        self._zipf = dict(zip(lemmas, (arrays["zipf"] / BYTE_SCALE).tolist(), strict=True))
        self._rows = dict(zip(lemmas, range(len(arrays["vectors"])), strict=False))
        if self.lang in LANGUAGES:
            self._noun_scores = dict(zip(lemmas, (arrays["nominal"] / BYTE_SCALE).tolist(), strict=True))

    def terms(self, text: Words) -> list[Term]:
        """Return the terms of a text's words. Numbers, addresses and punctuation have none."""
        return [self.term(word) for word in text if word.base]

    def zipf(self, lemma: str) -> float:
        """Return a lemma's frequency in the language at large, as log10 of its uses per billion words."""
        return self._zipf.get(lemma, RARE_ZIPF)

    def noun_score(self, lemma: str) -> float:
        """Return how often a lemma names a thing, from 0.1 if it never takes the article to 1.

        Outside Hebrew and Arabic, and for an unlisted lemma, it is 1.
        """
        return self._noun_scores.get(lemma, 1.0)

    @property
    def has_vectors(self) -> bool:
        return bool(self._rows)

    def vectors(self, lemmas: Sequence[str]) -> Array:
        """Return a unit row for each lemma, or zeros for one that has no vector."""
        rows = np.array([self._rows.get(lemma, -1) for lemma in lemmas], int)
        found = self._arrays["vectors"][rows].astype(np.float32)
        return found * ((rows >= 0) / np.linalg.norm(found, axis=1)).astype(np.float32)[:, None]

    @cached_property
    def synsets(self) -> list[list[str]]:
        """The folded words of each sense in the Hebrew or Arabic wordnets."""
        senses = unpack_strings(Model.from_bytes(bundled(BACKGROUND, self.lang)).arrays["synsets"])
        return [sense.split() for sense in senses]

    @cached_property
    def _standard(self) -> dict[tuple[str, str], tuple[str, str]]:
        """The Standard lemma and its root, by a dialect's lemma and part of speech."""
        rows = (row.split("\t") for row in unpack_strings(self._arrays["standard"]))
        return {(word, pos): (lemma, root) for word, pos, lemma, root in rows}

    @cached_property
    def _readings(self) -> dict[str, str]:
        """Each English form's usual lemma, its part of speech and whether it can be a noun, parted by tabs."""
        return dict(row.split("\t", 1) for row in unpack_strings(self._arrays["readings"]))

    @cached_property
    def _english_stem(self) -> Callable[[str], str]:
        from nltk.stem.snowball import EnglishStemmer

        return EnglishStemmer().stem

    def _term(self, word: ClusterWord) -> Term:
        if self.lang in LANGUAGES:
            return self._analysed(word)
        return self._english(word) if self.lang == "en" else self._unknown(word)

    def _analysed(self, word: ClusterWord) -> Term:
        lemma, root = self._standard.get((word.lemma, word.pos), (word.lemma, word.root))
        nominal, stop_list = word.pos in ("NOUN", "PROPN", "X"), STOP_LISTS[self.lang]
        listed = stop_list.nominal if word.pos == "NOUN" else stop_list.words
        is_function = word.pos in FUNCTION_TAGS or word.base in listed or word.lemma in listed
        spellings = tuple(map(self.fold, (lemma, word.base) if self.lang == "ar" else (lemma,)))
        return Term(
            lemma, word.pos, root or spellings[0], is_function, nominal and not is_function, spellings
        )

    def _english(self, word: ClusterWord) -> Term:
        unlisted = word.base.removesuffix("'s")
        reading = self._readings.get(word.base) or self._readings.get(unlisted) or f"{unlisted}\tNOUN\t1"
        lemma, pos, nominal = reading.split("\t")
        return Term(lemma, pos, self._english_stem(lemma), pos in FUNCTION_TAGS, nominal == "1", (lemma,))

    def _unknown(self, word: ClusterWord) -> Term:
        """With no tags, a word of spaCy's stop list counts as a preposition, and any other as a noun."""
        is_function = word.base in self._stop_words
        pos = "ADP" if is_function else "NOUN"
        return Term(word.base, pos, word.base, is_function, not is_function, (word.base,))


@cache
def background(lang: str) -> Background:
    """Return a language's ``Background``, which is loaded once in each process."""
    return Background(lang)
