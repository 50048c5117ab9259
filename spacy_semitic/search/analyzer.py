"""Text as index terms."""

from itertools import chain
from typing import Any, NamedTuple

from ..errors import SemiticError
from ..lang import get_language
from ..morphology.analyser import Analyser
from ..morphology.analysis import Analysis, Record
from ..morphology.choosing import chosen_analyser
from ..morphology.stop_words import is_stop_word
from ..morphology.tags import WIDE_FUNCTION_TAGS
from ..morphology.wordlist import Words
from ..text.script import is_word, plain
from ..text.tokens import find_tokens, tokenize
from ..util.cache import TypeCache
from .own_words import analyser_from, models_of
from .spelling import canonical, folded, is_native, sound, stem, with_whole_numbers
from .terms import lemma_of, parts

LEVELS = ("mixed", "base", "lemma", "root")
#: The least probability of a reading that lends its root to a word whose best reading has none.
_LIKELY = 0.25

#: The terms of one word.
_Terms = tuple[str, ...]


class Term(NamedTuple):
    """An index term, with the place of its word."""

    text: str
    #: The number of the word in the text, from 0. The terms of one word share it.
    position: int
    start: int
    end: int


def _prepared(text: object) -> str:
    if not isinstance(text, str):
        raise SemiticError(f"an Analyzer takes a string, not {type(text).__name__}")
    return with_whole_numbers(text)


def _is_function_word(analysis: Analysis) -> bool:
    is_numeral = analysis.pos == "NUM" and analysis.lemma.isalpha()
    is_existential = "Polarity=" in analysis.feats  # יש and אין are tagged as verbs
    return not analysis.root and (analysis.pos in WIDE_FUNCTION_TAGS or is_numeral or is_existential)


def _indexed(record: Record) -> Analysis:
    """Choose the analysis that gives a word's terms.

    It is the best one, unless that has no root and a likely one of the same base has. So a rootless adverb that
    may well be an adjective still meets the adjective's other forms.
    """
    best = record.best
    if not best.root:
        for fields, probability in zip(record.analyses, record.probabilities, strict=True):
            if probability >= _LIKELY and (rival := Analysis(*fields)).root and rival.base_at == best.base_at:
                return rival
    return best


class Analyzer:
    """A picklable callable that turns text into index terms. Use the same one for documents and questions.

    Args:
        lang: ``"he"`` for Hebrew or ``"ar"`` for Arabic.
        level: With ``"mixed"`` a content word gives three terms (its base, ``~`` and its stem, ``√`` and its
            root), so that a closer match scores higher; a function word gives its base. ``"base"``, ``"lemma"``
            and ``"root"`` give one term a word.
        words: Your own words, as ``add_words`` takes them: a dict or a file's path. They are pickled with it.
        nlp: A pipeline to analyse as. What it has been taught so far counts, and later teaching does not.
        stop_words: Whether to drop stop words, with any prefixes and points.

    Raises:
        SemiticError: The language or the level is unknown, ``words`` is not valid, or ``nlp`` is for another
            language.

    Example:
        >>> Analyzer("he")("וכשהילדים")
        ['ילדים', '~ילד', '√ילד']
        >>> Analyzer("he", "root", words={"בלוגר": "בלגר"})("והבלוגרים")
        ['בלגר']
    """

    def __init__(
        self,
        lang: str,
        level: str = "mixed",
        *,
        words: Words | None = None,
        nlp: Any = None,
        stop_words: bool = False,
    ) -> None:
        self._language = get_language(lang)
        if level not in LEVELS:
            raise SemiticError(f"unknown level {level!r}: use one of {', '.join(LEVELS)}")
        if not isinstance(stop_words, bool):
            raise SemiticError(f"stop_words is True or False, not a {type(stop_words).__name__}")
        self.lang, self.level, self.stop_words = lang, level, stop_words
        self._use(chosen_analyser(lang, words, nlp))

    def _use(self, analyser: Analyser) -> None:
        self._analyser = analyser
        self._words = TypeCache[str, tuple[_Terms, ...]](lambda tokens: map(self._analyse, tokens))

    def __call__(self, text: str) -> list[str]:
        """Turn a text into terms.

        Args:
            text: A document or a question.

        Returns:
            The terms of its words, in order. Punctuation gives none.

        Raises:
            SemiticError: ``text`` is not a string.
        """
        (tokens,) = self._words([tokenize(_prepared(text))])
        return list(chain.from_iterable(chain.from_iterable(tokens)))

    def tokens(self, text: str) -> list[Term]:
        """Turn a text into the same terms as a call does, with their places, for phrases and highlighting.

        Args:
            text: A document or a question.

        Returns:
            Each term with the number of its word, and that word's offsets in ``text``. A dropped stop word keeps
            its number, so that phrases keep their gaps.

        Raises:
            SemiticError: ``text`` is not a string.

        Example:
            >>> Analyzer("he", level="root").tokens("וכשהילדים התכתבו")[1]
            Term(text='כתב', position=1, start=10, end=16)
        """
        matches = find_tokens(_prepared(text))
        pairs = zip(matches, self._words([[match[0] for match in matches]])[0], strict=True)
        words = enumerate((match, terms) for match, own in pairs for terms in own)
        return [Term(term, position, *match.span()) for position, (match, terms) in words for term in terms]

    def __reduce__(self) -> tuple[Any, ...]:
        # Users' saved models hold this class's module and name, these arguments and this state.
        models = models_of(self._analyser)
        state = {"models": models, "stop_words": True} if self.stop_words else models or None
        return type(self), (self.lang, self.level), state

    def __setstate__(self, state: list[bytes] | dict[str, Any]) -> None:
        if isinstance(state, dict):
            self.stop_words = state["stop_words"]
        self._use(analyser_from(self.lang, state["models"] if isinstance(state, dict) else state))

    def __repr__(self) -> str:
        return f"Analyzer({self.lang!r}, level={self.level!r}{', stop_words=True' * self.stop_words})"

    def _analyse(self, token: str) -> tuple[_Terms, ...]:
        """Return the terms of each word of a token. With no context, they are the same in a question and its answer."""
        if not is_word(token):
            return ()
        records = parts(self._analyser.alone(token), self._analyser)
        return tuple(
            () if self.stop_words and is_stop_word(record) else self._terms(record) for record in records
        )

    def _terms(self, record: Record) -> _Terms:
        language, analysis = self._language, _indexed(record)
        is_function_word, root = _is_function_word(analysis) or is_stop_word(record), analysis.root
        # A function word's spellings have no other term to meet in.
        written = analysis.norm if is_function_word else plain(record.text)[analysis.base_at :]
        base = folded(canonical(plain(written)), language)
        if self.level == "base" or (self.level == "mixed" and is_function_word):
            return (base,)
        lemma = folded(lemma_of(analysis), language)
        if self.level != "mixed":
            return (root or lemma if self.level == "root" else lemma,)
        if not is_native(base, language):
            return base, f"~{base}", f"√{sound(base, language)}"
        own_stem = stem(lemma, language)
        return base, f"~{own_stem}", f"√{root or sound(own_stem, language)}"
