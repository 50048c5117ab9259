"""Units as lists of words, and as counts of the features that carry style."""

import re
import unicodedata
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..morphology.analyser import Analyser
from ..text.script import plain
from ..text.tokens import tokenize

#: A feature's name is one of these letters, followed by its text.
FEATURE_TYPES = {
    "w": "word",
    "b": "base",
    "p": "prefix",
    "h": "beginning",
    "s": "ending",
    "t": "pattern",
    "g": "phrase",
    "x": "punctuation",
}
#: A feature that fewer rows have is dropped: it says nothing of a habit.
MIN_ROWS = 3
#: A word's beginning and ending are this many letters, if its base is longer than that.
_EDGE_LETTERS = 2
#: Outside Hebrew and Arabic, a word of at least this many letters also has a longer ending, such as "ing".
_LONG_WORD, _LONG_ENDING = 5, 3
#: The Biblical paseq, a vertical line between words, is dropped along with the points.
_PASEQ = "\u05c0"
#: The most characters of spaCy's error that a message quotes.
_CAUSE_LENGTH = 120


class StyleWord(NamedTuple):
    """A token in plain, lower-case letters, and its base: the same without prefixes, or "" for punctuation."""

    form: str
    base: str


#: A verse, sentence or other stretch of text that has one author.
Unit = list[StyleWord]


def tokenizer(lang: str) -> Callable[[str], list[str]]:
    """Return a function from text to tokens: ours for Hebrew and Arabic, and else spaCy's."""
    return tokenize if lang in LANGUAGES else _spacy_tokenizer(lang)


@lru_cache(maxsize=4)
def _spacy_tokenizer(lang: str) -> Callable[[str], list[str]]:
    import spacy

    try:
        cut = spacy.blank(lang).tokenizer
    except ImportError as error:
        cause = " ".join(str(error).split())[:_CAUSE_LENGTH]
        raise SemiticError(
            f"spaCy cannot tokenise {lang!r} ({cause}): for a language it lacks, use 'xx'"
        ) from error
    return lambda text: [token.text for token in cut(text)]


def analyse(units: Iterable[Sequence[str]], analyser: Analyser | None) -> list[Unit]:
    """Turn tokens into words. With no analyser they have no prefixes.

    Points are dropped first, so a pointed text gives what a plain one does.
    """

    @cache
    def form(token: str) -> str:
        return "" if token == _PASEQ else "".join(unicodedata.normalize("NFC", plain(token)).lower().split())

    @cache
    def word(text: str, prefix: int) -> StyleWord:
        return StyleWord(text, text[prefix:] if any(map(str.isalnum, text)) else "")

    found: list[Unit] = []
    for tokens in units:
        forms = list(filter(None, map(form, tokens)))
        cuts = [analysis.prefixes for analysis in analyser.best(forms)] if analyser else [()] * len(forms)
        found.append([word(text, len("".join(cut))) for text, cut in zip(forms, cuts, strict=True)])
    return found


def length(unit: Unit) -> int:
    """Return the number of words in a unit, without punctuation."""
    return sum(bool(word.base) for word in unit)


def style(units: Iterable[Unit], lang: str) -> Iterator[list[str]]:
    """Yield the names of each unit's features, once for each occurrence (see ``FEATURE_TYPES``).

    They are words, pairs of tokens, punctuation, and the first and last letters of words. Hebrew and Arabic
    add prefixes, bases and word patterns.
    """
    language = LANGUAGES.get(lang)
    # A pattern keeps the letters that morphology adds, and blanks the rest.
    formative = language and language.roots.heads + language.roots.vowels + language.roots.tails

    @cache
    def word_features(word: StyleWord) -> list[str]:
        form, base = word
        if not base:
            return ["x" + form]
        found = ["w" + form]
        if language:
            found += ["b" + base] + ["p" + form[: -len(base)]] * (base != form)
        if len(base) > _EDGE_LETTERS:
            found += ["h" + form[:_EDGE_LETTERS], "s" + base[-_EDGE_LETTERS:]]
            if language:
                found.append("t" + re.sub(f"[^{formative}]", "_", language.fold(base)))
            elif len(base) >= _LONG_WORD:
                found.append("s" + base[-_LONG_ENDING:])
        return found

    for unit in units:
        forms = [word.form for word in unit]
        pairs = [f"g{first} {second}" for first, second in zip(["", *forms], forms, strict=False)]
        yield [feature for word in unit for feature in word_features(word)] + pairs


def count(rows: Iterable[Iterable[str]]) -> tuple[sparse.csr_array, list[str]]:
    """Return the counts, rows by features, and the features' names. One in under ``MIN_ROWS`` is dropped."""
    columns: dict[str, int] = {}
    counts = _matrix(([columns.setdefault(name, len(columns)) for name in row] for row in rows), columns)
    kept, names = np.flatnonzero(np.bincount(counts.indices) >= MIN_ROWS), list(columns)
    return counts[:, kept], [names[i] for i in kept]


def count_known(rows: Iterable[Iterable[str]], columns: Mapping[str, int]) -> sparse.csr_array:
    """Return the counts, rows by features, of the features that ``columns`` gives a column."""
    return _matrix(([columns[name] for name in row if name in columns] for row in rows), columns)


def _matrix(rows: Iterable[list[int]], names: Sized) -> sparse.csr_array:
    """Count each row's column numbers. The size of ``names`` is read last, since the rows may add to it."""
    columns, ends = array("i"), array("i", [0])
    for row in rows:
        columns.extend(row)
        ends.append(len(columns))
    values = np.ones(len(columns), np.float32)
    counts = sparse.csr_array((values, np.array(columns), np.array(ends)), shape=(len(ends) - 1, len(names)))
    counts.sum_duplicates()
    return counts
