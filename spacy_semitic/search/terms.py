"""The terms under which an ``Index`` holds the words of a text, and those by which it looks for a query's words.

A word of a text is read in its sentence, and has up to five terms: the word as it is written, its form (the base in
its standard spelling), its lemma, its root, and for a name or a loan the sound of its lemma. With no root, it has the
sound of its stem. A word of a query has the terms of all its likely readings, each with the grade of such a match.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from enum import IntEnum
from itertools import groupby
from typing import Any, NamedTuple

from ..lang import LANGUAGES, LanguageData, get_language
from ..morphology.analyser import Analyser, default_analyser
from ..morphology.analysis import LISTED_CONFIDENCE, Analysis, Record
from ..morphology.stop_words import is_stop_word
from ..morphology.tags import FUNCTION_TAGS
from ..text.script import is_word, plain
from ..text.sentences import is_end_mark
from ..text.tokens import find_tokens
from ..util.cache import TypeCache
from .spelling import canonical, is_native, sound, stem, with_whole_numbers

TERMS_PER_WORD = 5
#: Stands where a word has no term, and for all the terms of the end of a sentence, which no phrase crosses.
_NO_TERM = "·"
#: What opens each kind of term. A written word and a form have no mark, so that each finds the other.
_LEMMA, _VERB, _FUNCTION, _SOUND, ROOT, _STEM = "‡", "†", "¶", "≈", "√", "∼"
#: FTS5 cuts terms at ASCII punctuation, for which full-width twins stand, and at control characters.
_AS_LETTERS = {code: code + 0xFEE0 for code in range(0x21, 0x7F) if not chr(code).isalnum()}
_AS_LETTERS |= dict.fromkeys([*range(0x21), 0x7F, *range(0xD800, 0xE000)], 0xFFFD)
_LONGEST_TERM = 200

#: A query of up to this many words is no sentence, so its words keep the readings that they have alone.
_SHORT_QUERY = 3
#: People search for the dictionary forms of content words, so in a short query those readings weigh this much more.
_DICTIONARY_FORM = 10
#: The least probability of a reading that counts in full, and of one that counts at all.
_LIKELY, _POSSIBLE = 0.15, 0.02

_SCRIPTS = {"he": "\u0590-\u05ff\ufb1d-\ufb4f", "ar": "\u0620-\u065f\u066e-\u06d3\ufb50-\ufdff\ufe70-\ufefc"}
_HAS_SCRIPT = {code: re.compile(f"[{_SCRIPTS[code]}]").search for code in LANGUAGES}


class Grade(IntEnum):
    """How closely a word of a text matches a word of a query."""

    WRITTEN = 0
    FORM = 1
    LEMMA = 2
    #: Another spelling of a name, or the lemma of a reading that the query's word is unlikely to have.
    VARIANT = 3
    ROOT = 4


#: The loosest grade of each level.
LEVELS = {"form": Grade.FORM, "lemma": Grade.VARIANT, "root": Grade.ROOT}


class Token(NamedTuple):
    """A token of a text, read in its sentence."""

    start: int
    end: int
    record: Record


class Words(NamedTuple):
    """A text as an index holds it."""

    #: ``TERMS_PER_WORD`` terms for each word, between spaces.
    terms: str
    #: The start and then the end of each word.
    offsets: list[int]


class QueryWord(NamedTuple):
    """A word of a query."""

    #: Its number among the query's words, in which the end of a sentence counts as one.
    position: int
    start: int
    end: int
    #: The word and its base, as they are written.
    text: str
    base: str
    grades: Mapping[str, Grade]
    is_stop: bool

    @property
    def key(self) -> Hashable:
        """What words that match alike have in common."""
        return self.base, *self.grades.items()


class _Keys(NamedTuple):
    """The terms of a reading."""

    form: str
    lemma: str = _NO_TERM
    root: str = _NO_TERM
    sound: str = _NO_TERM


def term(mark: str, text: str) -> str:
    """Return a term as FTS5 can hold it."""
    return mark + text[:_LONGEST_TERM].translate(_AS_LETTERS)


def written_term(word: str) -> str:
    return term("", canonical(plain(word)))


class TermReader:
    """Reads texts in which Hebrew and Arabic may alternate.

    Args:
        analysers: The analyser of each language that does not use the bundled one.
    """

    def __init__(self, analysers: Mapping[str, Analyser]) -> None:
        self._analysers = analysers
        self._terms = TypeCache[tuple[Any, ...], tuple[str, ...]](
            lambda keys: [self._terms_of(*key) for key in keys], lambda key: len(key[0])
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return TermReader, (self._analysers,)

    def analyser(self, lang: str) -> Analyser:
        return self._analysers.get(lang) or default_analyser(lang)

    def tokens(self, text: str) -> list[Token]:
        """Return every token of a text, with its analysis in the language of its script."""
        matches, records = self._read(text)
        return [Token(*match.span(), Record(*fields)) for match, fields in zip(matches, records, strict=True)]

    def words(self, text: str) -> Words:
        """Return the terms of a text's words, and their places."""
        matches, records = self._read(text)
        (found,) = self._terms([[(token, chosen, lang) for token, chosen, _, _, lang in records]])
        terms: list[str] = []
        offsets: list[int] = []
        for match, words in zip(matches, found, strict=True):
            for word in words:
                terms.append(word)
                offsets += match.span()
        return Words(" ".join(terms), offsets)

    def query(self, text: str) -> list[QueryWord]:
        """Return the words of a query, without its punctuation."""
        tokens = [
            token._replace(record=part)
            for token in self.tokens(text)
            for part in parts(token.record, self.analyser(token.record.lang))
            if is_word(part.text) or is_end_mark(part.text)
        ]
        words = [(position, token) for position, token in enumerate(tokens) if is_word(token.record.text)]
        return [self._query_word(position, token, len(words) <= _SHORT_QUERY) for position, token in words]

    def _read(self, text: str) -> tuple[list[re.Match[str]], list[tuple[Any, ...]]]:
        matches = find_tokens(with_whole_numbers(text))
        tokens = [match[0] for match in matches]
        runs = _runs(text, tokens)
        return matches, [fields for lang, run in runs for fields in self.analyser(lang).analyse(run)]

    def _terms_of(self, token: str, chosen: tuple[Any, ...], lang: str) -> tuple[str, ...]:
        """Return the terms of each word of a token, joined."""
        if not is_word(token):
            return (" ".join([_NO_TERM] * TERMS_PER_WORD),) if is_end_mark(token) else ()
        words = []
        for part in parts(Record(token, chosen, (), (), lang), self.analyser(lang)):
            written, keys = written_term(part.text), _keys(part.best, get_language(lang))
            words.append(" ".join([written if written != keys.form else _NO_TERM, *keys]))
        return tuple(words)

    def _query_word(self, position: int, token: Token, is_short: bool) -> QueryWord:
        record, language = token.record, get_language(token.record.lang)
        readings = _readings(record, self.analyser(record.lang).alone(record.text) if is_short else None)
        best = readings[0][0]
        graded = [(written_term(record.text), Grade.WRITTEN)]
        for analysis, probability in readings:
            if _is_function(analysis) and not _is_function(best):  # the name علي is not a way to write على
                continue
            keys = _keys(analysis, language)
            if analysis is best or probability >= _LIKELY:
                graded += zip(keys, (Grade.FORM, Grade.LEMMA, Grade.ROOT, Grade.VARIANT), strict=True)
            else:
                graded += [(key, Grade.VARIANT) for key in (keys.form, keys.lemma)]
        grades: dict[str, Grade] = {}
        for key, grade in sorted(graded, key=lambda pair: pair[1]):
            grades.setdefault(key, grade)
        grades.pop(_NO_TERM, None)
        base = record.text[len("".join(best.prefixes)) :]
        is_stop = is_stop_word(record._replace(chosen=best))
        return QueryWord(position, token.start, token.end, record.text, base, grades, is_stop)


def parts(record: Record, analyser: Analyser) -> list[Record]:
    """Read a token as the words that were typed in it without a space: عبدالله, or the particle of لايعمل."""
    best = record.best
    particles = [
        word for prefix in best.prefixes if (word := plain(prefix)) in analyser.language.joined_particles
    ]
    return [
        *map(analyser.alone, particles),
        *(analyser.read(best.norm.split()) if " " in best.norm else [record]),
    ]


def lemma_of(analysis: Analysis) -> str:
    """Return a canonical lemma. The treebanks give all personal pronouns one, but as terms "she" and "we" differ."""
    return canonical(
        plain(analysis.norm if analysis.pos == "PRON" and not analysis.suffix else analysis.lemma)
    )


def _is_function(analysis: Analysis) -> bool:
    return analysis.pos in FUNCTION_TAGS


def _runs(text: str, tokens: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Yield the runs of tokens in one language. A token of neither script goes with those before it."""
    present = [code for code, has_script in _HAS_SCRIPT.items() if has_script(text)]
    lang = present[0] if present else next(iter(LANGUAGES))
    if len(present) < 2:
        yield lang, tokens
        return

    def language_of(token: str) -> str:
        nonlocal lang
        lang = next((code for code in present if _HAS_SCRIPT[code](token)), lang)
        return lang

    yield from ((code, list(run)) for code, run in groupby(tokens, language_of))


def _keys(analysis: Analysis, language: LanguageData) -> _Keys:
    form, lemma = canonical(plain(analysis.norm)), lemma_of(analysis)
    if not is_native(form, language):
        return _Keys(term("", form), sound=term(_SOUND, sound(form, language)))
    is_verb = analysis.pos == "VERB" or (analysis.pos == "AUX" and analysis.root)
    mark = _VERB if is_verb else _FUNCTION if _is_function(analysis) else _LEMMA
    keys = _Keys(term("", form), term(mark, lemma), term(ROOT, analysis.root) if analysis.root else _NO_TERM)
    if mark != _LEMMA or (analysis.root and analysis.root_confidence > LISTED_CONFIDENCE):
        return keys
    root = keys.root if analysis.root else term(_STEM, sound(stem(lemma, language), language))
    return keys._replace(root=root, sound=term(_SOUND, sound(lemma, language)))


def _readings(record: Record, alone: Record | None) -> list[tuple[Analysis, float]]:
    """Return a word's possible readings, best first. Those that differ only in their features are one.

    Args:
        record: The word in its query.
        alone: The word without context, if the query is too short for context to be trusted.
    """
    weights: dict[tuple[Any, ...], float] = defaultdict(float)
    first: dict[tuple[Any, ...], Analysis] = {}
    for source in filter(None, (record, alone)):
        for analysis, probability in source.ranked():
            is_entry = alone and not _is_function(analysis) and analysis.lemma == plain(record.text)
            key = analysis.norm, analysis.lemma, analysis.pos, analysis.root
            first.setdefault(key, analysis)
            weights[key] += probability * (_DICTIONARY_FORM if is_entry else 1)
    total = sum(weights.values())
    ranked = sorted(weights.items(), key=lambda pair: -pair[1])
    return [(first[key], weight / total) for key, weight in ranked if weight >= _POSSIBLE * total]
