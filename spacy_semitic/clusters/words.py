"""Texts as words, and what is known about a word before any text is seen."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice
from typing import NamedTuple

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..models.store import Model, bundled, is_bundled, unpack_strings
from ..morphology import defaults
from ..text.script import plain
from ..text.tokens import token_pattern

#: Only the start of a longer text is read.
MAX_CHARACTERS = 20_000
#: The Zipf frequency (log10 per billion words) of a word that the background does not list.
RARE = 2.7
BACKGROUND = "clusters-background"

_LONGEST_WORD = 40
_LETTER = re.compile(r"[^\W\d_]").search
#: Endings of number, gender and possession, in folded letters.
_ENDINGS = {
    "he": "ימ ות יות יימ ית ה ת י ו נו".split(),
    "ar": "ات ية ة ين ون ا ني".split()
    + [noun + owner for noun in ("", "ت", "ات") for owner in "ي ك ه و ها هم كم نا".split()],
}


class Word(NamedTuple):
    #: As it is written.
    text: str
    #: Plain, in lower case and without prefixes. It is empty for punctuation, numbers and addresses.
    base: str
    #: Empty if it has none.
    root: str = ""


Text = Sequence[Word]


def tokens(text: str) -> Iterator[re.Match[str]]:
    return token_pattern().finditer(text, 0, MAX_CHARACTERS)


def form(token: str) -> str:
    """Return a token's plain form in lower case, or nothing if it is no word."""
    word = plain(token).lower()
    return word if len(word) <= _LONGEST_WORD and _LETTER(word) and not {"@", "/"} & set(word) else ""


def content(text: Text) -> list[Word]:
    return [word for word in text if word.base]


class Lexicon:
    """A language's stems, function words and general word frequencies."""

    def __init__(self, lang: str) -> None:
        from spacy.util import get_lang_class

        try:
            stop_words = get_lang_class(lang).Defaults.stop_words
        except (ImportError, TypeError, ValueError):
            raise SemiticError(f"unknown language {lang!r}: use a code such as 'en', 'he' or 'ar'") from None
        self.lang = lang
        self.fold: Callable[[str], str] = LANGUAGES[lang].fold if lang in LANGUAGES else str
        self.stem: Callable[[str], str] = lru_cache(2**17)(self._stemmer())
        self.is_stop = lru_cache(2**17)(self._is_stop)
        self._stop_words = frozenset(self.fold(plain(word)) for word in stop_words)
        self._zipf, self._nominal = dict.fromkeys(self._stop_words, 6.0), dict[str, float]()
        #: Each is the words of one sense, from the language's wordnets.
        self.synsets: list[str] = []
        if is_bundled(BACKGROUND, lang):
            arrays = Model.from_bytes(bundled(BACKGROUND, lang)).arrays
            words = unpack_strings(arrays["words"])
            self._zipf = dict(zip(words, (arrays["zipf"] / 10).tolist(), strict=True))
            if lang in LANGUAGES:
                self._nominal = dict(zip(words, (arrays["nominal"] / 10).tolist(), strict=True))
                self.synsets = unpack_strings(arrays["synsets"])

    def _stemmer(self) -> Callable[[str], str]:
        if self.lang == "en":
            from nltk.stem.snowball import EnglishStemmer

            return EnglishStemmer().stem
        if self.lang not in _ENDINGS:
            return str
        ending = re.compile(f"(?<=...)(?:{'|'.join(_ENDINGS[self.lang])})$")
        return lambda base: ending.sub("", self.fold(base))

    def family(self, word: Word) -> str:
        """Related words share this: a root, or else a stem."""
        return word.root or self.stem(word.base)

    def zipf(self, base: str) -> float:
        return self._zipf.get(base, RARE)

    def nominal(self, base: str) -> float:
        """From 0.1 for a word that never takes the article to 1 for a noun."""
        return self._nominal.get(base, 1.0)

    def _is_stop(self, word: Word) -> bool:
        return self.fold(word.base) in self._stop_words or self.fold(form(word.text)) in self._stop_words

    def read(self, texts: Iterable[str]) -> Iterator[list[Word]]:
        """Yield one word for each of a text's ``tokens``."""
        stream = iter(texts)
        while batch := [[match[0] for match in tokens(text)] for text in islice(stream, 500)]:
            if self.lang not in LANGUAGES:
                yield from ([_word(token, 0, "") for token in text] for text in batch)
                continue
            splits = defaults.segmenter(self.lang)(batch)
            for cut, roots in zip(splits, defaults.root_finder(self.lang)(splits), strict=True):
                yield [
                    _word(text, at, root or "")
                    for (text, _, at), (_, root, *_) in zip(cut, roots, strict=True)
                ]


@lru_cache(2**17)
def _word(token: str, base_at: int, root: str) -> Word:
    return Word(token, form(form(token)[base_at:]), root)


@cache
def lexicon(lang: str) -> Lexicon:
    return Lexicon(lang)
