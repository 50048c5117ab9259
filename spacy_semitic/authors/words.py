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
from ..morphology import defaults
from ..text.script import plain
from ..text.tokens import tokenize

#: A feature is one of these letters, followed by its text.
KINDS = {
    "w": "word",
    "b": "base",
    "p": "prefix",
    "h": "beginning",
    "s": "ending",
    "t": "pattern",
    "g": "phrase",
    "x": "punctuation",
}
_BATCH = 500


class Word(NamedTuple):
    """A token in plain, lower-case letters. Punctuation has no base."""

    form: str
    base: str


Unit = list[Word]


def tokenizer(lang: str) -> Callable[[str], list[str]]:
    return tokenize if lang in LANGUAGES else _spacy_tokenizer(lang)


@lru_cache(maxsize=4)
def _spacy_tokenizer(lang: str) -> Callable[[str], list[str]]:
    import spacy

    try:
        cut = spacy.blank(lang).tokenizer
    except ImportError as error:
        cause = " ".join(str(error).split())[:120]
        raise SemiticError(
            f"spaCy cannot tokenise {lang!r} ({cause}): for a language it lacks, use 'xx'"
        ) from error
    return lambda text: [token.text for token in cut(text)]


def analyse(units: Sequence[Sequence[str]], lang: str) -> list[Unit]:
    """Turn tokens into words. Points are dropped first, so a pointed text gives what a plain one does."""

    @cache
    def form(token: str) -> str:
        return (
            "" if token == "\u05c0" else "".join(unicodedata.normalize("NFC", plain(token)).lower().split())
        )

    @cache
    def word(text: str, prefix: int) -> Word:
        return Word(text, text[prefix:] if any(map(str.isalnum, text)) else "")

    found: list[Unit] = []
    for start in range(0, len(units), _BATCH):
        forms = [list(filter(None, map(form, tokens))) for tokens in units[start : start + _BATCH]]
        if lang in LANGUAGES:
            found += [
                [word(text, len("".join(cut))) for text, cut, _ in row]
                for row in defaults.segmenter(lang)(forms)
            ]
        else:
            found += [[word(text, 0) for text in row] for row in forms]
    return found


def length(unit: Unit) -> int:
    return sum(bool(word.base) for word in unit)


def style(units: Iterable[Unit], lang: str) -> Iterator[list[str]]:
    """Yield the features of each unit."""
    language = LANGUAGES.get(lang)
    # A pattern keeps the letters that morphology adds, and blanks the rest.
    formative = language and language.roots.heads + language.roots.vowels + language.roots.tails

    @cache
    def own(word: Word) -> list[str]:
        form, base = word
        if not base:
            return ["x" + form]
        found = ["w" + form]
        if language:
            found += ["b" + base] + ["p" + form[: -len(base)]] * (base != form)
        if len(base) > 2:
            found += ["h" + form[:2], "s" + base[-2:]]
            if language:
                found.append("t" + re.sub(f"[^{formative}]", "_", language.fold(base)))
            elif len(base) > 4:
                found.append("s" + base[-3:])
        return found

    for unit in units:
        forms = [word.form for word in unit]
        pairs = [f"g{first} {second}" for first, second in zip(["", *forms], forms, strict=False)]
        yield [feature for word in unit for feature in own(word)] + pairs


def count(rows: Iterable[Iterable[str]]) -> tuple[sparse.csr_array, list[str]]:
    """Count, in each row, the features that at least three rows have. Return their names too."""
    number: dict[str, int] = {}
    counts = _matrix(([number.setdefault(name, len(number)) for name in row] for row in rows), number)
    kept, names = np.flatnonzero(np.bincount(counts.indices) >= 3), list(number)
    return counts[:, kept], [names[i] for i in kept]


def count_known(rows: Iterable[Iterable[str]], number: Mapping[str, int]) -> sparse.csr_array:
    """Count, in each row, the features that ``number`` gives a column."""
    return _matrix(([number[name] for name in row if name in number] for row in rows), number)


def _matrix(rows: Iterable[list[int]], names: Sized) -> sparse.csr_array:
    columns, ends = array("i"), array("i", [0])
    for row in rows:
        columns.extend(row)
        ends.append(len(columns))
    values = np.ones(len(columns), np.float32)
    counts = sparse.csr_array((values, np.array(columns), np.array(ends)), shape=(len(ends) - 1, len(names)))
    counts.sum_duplicates()
    return counts
