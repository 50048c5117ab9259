"""Units as lists of words, and as counts of the features that carry style."""

import re
import unicodedata
from array import array
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence, Sized
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..errors import SemiticError, cause_of
from ..lang import LANGUAGES
from ..morphology.analyser import Analyser
from ..morphology.tags import FUNCTION_TAGS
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
    "c": "part of speech",
    "m": "inflection",
    "q": "parts of speech",
}
#: The same for the features of ``context``, which serve only to compare the parts of one input.
CONTEXT_TYPES = {"l": "lemma", "n": "name", "v": "narrative form", "r": "rhythm"}
#: Stands for a word that ``masked`` hides. No token is this, since tokens lose their white space.
MASK = "\t"
NAME_TAG = "PROPN"
#: These features follow who and what a story tells of, more than who wrote it.
NARRATIVE_FEATURES = ("Gender", "Number", "Person", "Tense")
#: The parts of speech whose narrative features show who tells a story, and when.
_NARRATING_TAGS = ("VERB", "AUX", "PRON")
#: After these, a capital letter does not show a name.
_OPENERS = frozenset(".!?:…\"'“‘«„([—–-")
#: A feature that fewer rows have is dropped: it says nothing of a habit.
MIN_ROWS = 3
#: A word's beginning and ending are this many letters, if its base is longer than that.
_EDGE_LETTERS = 2
#: Outside Hebrew and Arabic, a word of at least this many letters also has a longer ending, such as "ing".
_LONG_WORD, _LONG_ENDING = 5, 3
#: The Biblical paseq, a vertical line between words, is dropped along with the points.
PASEQ = "\u05c0"


class StyleWord(NamedTuple):
    """A token as the methods read it."""

    #: In plain, lower-case letters.
    form: str
    #: The same without prefixes, or "" for punctuation.
    base: str
    #: The universal part of speech. With no analyser it is "PROPN" for a capitalised word inside a sentence, or "".
    pos: str = ""
    #: The features, as CoNLL-U writes them.
    feats: str = ""
    #: The dictionary form, or "" with no analyser.
    lemma: str = ""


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
        cause = cause_of(error)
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
        return "" if token == PASEQ else "".join(unicodedata.normalize("NFC", plain(token)).lower().split())

    @cache
    def word(text: str, prefix: int, pos: str, feats: str, lemma: str) -> StyleWord:
        is_word = any(map(str.isalnum, text))
        return StyleWord(text, text[prefix:], pos, feats, lemma) if is_word else StyleWord(text, "")

    found: list[Unit] = []
    for tokens in units:
        kept = list(filter(form, tokens))
        forms = list(map(form, kept))
        if analyser:
            tags = [
                (len("".join(best.prefixes)), best.pos, best.feats, best.lemma)
                for best in analyser.best(forms)
            ]
        else:
            tags = [
                (0, NAME_TAG if token.istitle() and before[-1] not in _OPENERS else "", "", "")
                for before, token in zip([".", *forms], kept, strict=False)
            ]
        found.append([word(text, *tag) for text, tag in zip(forms, tags, strict=True)])
    return found


def masked(units: Sequence[Unit], lang: str, function_words: bool = False) -> list[Unit]:
    """Put ``MASK`` for the base of each name, or with ``function_words`` of every content word.

    A name is a base that is tagged as one in at least half of its uses, and is not a function word. A masked word
    keeps its prefixes and tags, unless only function words are wanted.

    Raises:
        SemiticError: Only function words are wanted, and spaCy lists none for the language.
    """
    listed = _stop_words(lang) if function_words or lang not in LANGUAGES else set()
    if function_words and not listed:
        raise SemiticError(f"spaCy lists no function words for {lang!r}")
    uses = Counter(word for unit in units for word in unit)
    as_name: Counter[str] = Counter()
    for word, times in uses.items():
        as_name[word.base] += times if word.pos == NAME_TAG else -times

    def shown(word: StyleWord) -> StyleWord:
        if not word.base or word.pos in FUNCTION_TAGS or word.base in listed:
            return word if lang in LANGUAGES and not function_words else StyleWord(word.form, word.base)
        hidden = word.form[: -len(word.base)] + MASK
        if function_words:
            return StyleWord(hidden, MASK)
        return StyleWord(hidden, MASK, NAME_TAG) if as_name[word.base] >= 0 else word

    replacements = {word: shown(word) for word in uses}
    return [[replacements[word] for word in unit] for unit in units]


def _stop_words(lang: str) -> set[str]:
    from spacy.util import get_lang_class

    return get_lang_class(lang).Defaults.stop_words


def length(unit: Unit) -> int:
    """Return the number of words in a unit, without punctuation."""
    return sum(bool(word.base) for word in unit)


def style(units: Iterable[Unit], lang: str) -> Iterator[list[str]]:
    """Yield the names of each unit's features, once for each occurrence (see ``FEATURE_TYPES``).

    They are words, pairs of tokens, punctuation, and the first and last letters of words. Hebrew and Arabic
    add prefixes, bases, word patterns, parts of speech (alone and in pairs) and grammatical features.
    """
    language = LANGUAGES.get(lang)
    # A pattern keeps the letters that morphology adds, and blanks the rest.
    formative = language and language.roots.heads + language.roots.vowels + language.roots.tails

    @cache
    def word_features(word: StyleWord) -> list[str]:
        form, base, pos, feats, _ = word
        if not base:
            return ["x" + form]
        found = ["w" + form]
        if language:
            found += ["b" + base] + ["p" + form[: -len(base)]] * (base != form)
            found += ["c" + pos] * bool(pos) + [
                f"m{pos} {feature}"
                for feature in feats.split("|")
                if feature and not feature.startswith(NARRATIVE_FEATURES)
            ]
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
        if language:
            tags = [word.pos if word.base else word.form for word in unit]
            pairs += [
                f"q{first} {second}" for first, second in zip(["", *tags], tags, strict=False) if second
            ]
        yield [feature for word in unit for feature in word_features(word)] + pairs


def context(units: Iterable[Unit], shown: Iterable[Unit], names: bool) -> Iterator[list[str]]:
    """Yield the names of each unit's further features (see ``CONTEXT_TYPES``). ``shown`` is from ``masked``.

    They are lemmas; ``names``, if wanted; the person, gender, number and tense of verbs and pronouns; and
    rhythm, which is the unit's length, its words' lengths, and what each punctuation mark stands beside.
    """

    @cache
    def word_features(word: StyleWord, seen: StyleWord) -> list[str]:
        if seen.base in ("", MASK):
            return ["n" + word.base] * (names and seen.base == MASK)
        found = ["l" + (seen.lemma or seen.base), f"r{len(seen.form)} letters"]
        narrative = [feature for feature in seen.feats.split("|") if feature.startswith(NARRATIVE_FEATURES)]
        if narrative and seen.pos in _NARRATING_TAGS:
            found += ["v" + feature for feature in (*narrative, " ".join([seen.pos, *narrative]))]
        return found

    for unit, visible in zip(units, shown, strict=True):
        found = [feature for pair in zip(unit, visible, strict=True) for feature in word_features(*pair)]
        outline = ["start", *("word" if word.base else word.form for word in unit), "end"]
        found += [
            f"r{first} {second}" for first, second in pairwise(outline) if not first == second == "word"
        ]
        # Each class of lengths is half an octave wide.
        yield [*found, f"r{(length(unit) ** 2).bit_length()} words"]


def count(rows: Iterable[Iterable[str]], least: int = MIN_ROWS) -> tuple[sparse.csr_array, list[str]]:
    """Return the counts, rows by features, and the features' names. One in under ``least`` rows is dropped."""
    columns: dict[str, int] = {}
    counts = _matrix(([columns.setdefault(name, len(columns)) for name in row] for row in rows), columns)
    kept, names = np.flatnonzero(np.bincount(counts.indices) >= least), list(columns)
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
