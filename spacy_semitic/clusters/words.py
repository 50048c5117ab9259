"""Texts as lists of words, and what is known about each word in the language at large."""

import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..models.store import Model, bundled, is_bundled, unpack_strings
from ..morphology.analyser import Analyser
from ..text.script import plain
from ..text.tokens import find_tokens

#: Only the start of a longer text is read.
MAX_CHARACTERS = 20_000
#: The Zipf frequency (log10 per billion words) of a word that the background does not list. The list is cut
#: off just above it.
RARE_ZIPF = 2.7
#: The Zipf frequency of a stop word in a language that has no background: once in a thousand words.
_STOP_WORD_ZIPF = 6.0
#: The kind of the bundled model. It stores its numbers as bytes, in tenths.
BACKGROUND = "clusters-background"
_STORED_SCALE = 10

#: A longer token counts as no word.
_LONGEST_WORD = 40
#: The entries in each cache of words, which bounds memory.
_CACHE_SIZE = 2**17
_has_letter = re.compile(r"[^\W\d_]").search
#: Endings of number, gender and possession, in folded letters.
_ENDINGS = {
    "he": "ימ ות יות יימ ית ה ת י ו נו".split(),
    "ar": "ات ية ة ين ون ا ني".split()
    + [noun + owner for noun in ("", "ت", "ات") for owner in "ي ك ه و ها هم كم نا".split()],
}


class ClusterWord(NamedTuple):
    """A token as clustering reads it."""

    #: As it is written.
    text: str
    #: Plain, in lower case and without prefixes. It is empty for punctuation, numbers and addresses.
    base: str
    #: The Hebrew or Arabic root; empty if it has none.
    root: str = ""


#: A text or a phrase, with one item for each token.
Words = Sequence[ClusterWord]


def tokens(text: str) -> list[re.Match[str]]:
    """Return the matches of the tokens in the first ``MAX_CHARACTERS`` of a text."""
    return find_tokens(text[:MAX_CHARACTERS])


def form(token: str) -> str:
    """Return a token's plain form in lower case, or "" for a number, an address or punctuation."""
    word = plain(token).lower()
    return word if len(word) <= _LONGEST_WORD and _has_letter(word) and not {"@", "/"} & set(word) else ""


def content(text: Words) -> list[ClusterWord]:
    """Return the words that have a base, which leaves out numbers, addresses and punctuation."""
    return [word for word in text if word.base]


class Background:
    """What is known of a language before any text is seen: stems, stop words and word frequencies.

    Attributes:
        fold: Merges the variant letters of a word.
        stem: Gives the stem of a base.
        is_stop: Tells whether a word, or its base, is in spaCy's stop list.

    Raises:
        SemiticError: spaCy does not know the language.
    """

    def __init__(self, lang: str) -> None:
        from spacy.util import get_lang_class

        try:
            stop_words = get_lang_class(lang).Defaults.stop_words
        except (ImportError, TypeError, ValueError):
            raise SemiticError(f"unknown language {lang!r}: use a code such as 'en', 'he' or 'ar'") from None
        self.lang = lang
        self.fold: Callable[[str], str] = LANGUAGES[lang].fold if lang in LANGUAGES else str
        self.stem: Callable[[str], str] = lru_cache(_CACHE_SIZE)(self._stemmer())
        self.is_stop = lru_cache(_CACHE_SIZE)(self._is_stop)
        self._stop_words = frozenset(self.fold(plain(word)) for word in stop_words)
        self._zipf, self._noun_scores = dict.fromkeys(self._stop_words, _STOP_WORD_ZIPF), dict[str, float]()
        #: Each string is the words of one sense in the language's wordnets, joined by spaces.
        self.synsets: list[str] = []
        if is_bundled(BACKGROUND, lang):
            arrays = Model.from_bytes(bundled(BACKGROUND, lang)).arrays
            words = unpack_strings(arrays["words"])
            self._zipf = dict(zip(words, (arrays["zipf"] / _STORED_SCALE).tolist(), strict=True))
            if lang in LANGUAGES:
                self._noun_scores = dict(
                    zip(words, (arrays["nominal"] / _STORED_SCALE).tolist(), strict=True)
                )
                self.synsets = unpack_strings(arrays["synsets"])

    def _stemmer(self) -> Callable[[str], str]:
        """Return Snowball for English, a remover of one ending for Hebrew and Arabic, and else the identity."""
        if self.lang == "en":
            from nltk.stem.snowball import EnglishStemmer

            return EnglishStemmer().stem
        if self.lang not in _ENDINGS:
            return str
        ending = re.compile(f"(?<=...)(?:{'|'.join(_ENDINGS[self.lang])})$")
        return lambda base: ending.sub("", self.fold(base))

    def family(self, word: ClusterWord) -> str:
        """Return the key that related words share: the root, or else the stem."""
        return word.root or self.stem(word.base)

    def zipf(self, base: str) -> float:
        """Return a base's frequency in the language at large, as log10 of its uses per billion words."""
        return self._zipf.get(base, RARE_ZIPF)

    def noun_score(self, base: str) -> float:
        """Return how noun-like a base is, from 0.1 if it never takes the article to 1.

        Outside Hebrew and Arabic, and for an unlisted word, it is 1.
        """
        return self._noun_scores.get(base, 1.0)

    def _is_stop(self, word: ClusterWord) -> bool:
        return self.fold(word.base) in self._stop_words or self.fold(form(word.text)) in self._stop_words


def read(text: str, analyser: Analyser | None) -> list[ClusterWord]:
    """Return a text's words, one for each of its ``tokens``. With no analyser they have no prefixes or roots."""
    written = [match[0] for match in tokens(text)]
    if analyser is None:
        return [_word(token, 0, "") for token in written]
    pairs = zip(written, analyser.best(written), strict=True)
    return [_word(token, analysis.base_at, analysis.root or "") for token, analysis in pairs]


@lru_cache(_CACHE_SIZE)
def _word(token: str, base_at: int, root: str) -> ClusterWord:
    return ClusterWord(token, form(form(token)[base_at:]), root)


@cache
def background(lang: str) -> Background:
    """Return a language's ``Background``, which is loaded once in each process."""
    return Background(lang)
