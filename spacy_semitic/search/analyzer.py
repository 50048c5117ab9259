"""Text as index terms."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

from ..errors import SemiticError
from ..lang import get_language
from ..morphology.analyser import Analyser
from ..morphology.analysis import Analysis, Record
from ..morphology.choosing import chosen_analyser
from ..morphology.wordlist import Words
from ..text.script import plain
from ..text.tokens import find_tokens, tokenize
from ..util.cache import TypeCache
from .stored import analyser_from, models_of

LEVELS = ("mixed", "base", "lemma", "root")
_FUNCTION_WORDS = frozenset("ADP ADV AUX CCONJ DET INTJ PART PRON SCONJ".split())
#: A word with no root is known by this many of its consonants, since names and loans have many spellings.
_CONSONANTS = 4
#: The least probability of a reading that lends its root to a word whose best reading has none.
_LIKELY = 0.25
_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2, "'\"")


class Term(NamedTuple):
    """An index term, with the place of its word."""

    text: str
    #: The number of the word in the text, from 0. The terms of one word share it.
    position: int
    start: int
    end: int


def _checked(text: object) -> str:
    if not isinstance(text, str):
        raise SemiticError(f"an Analyzer takes a string, not {type(text).__name__}")
    return text


def _is_function_word(analysis: Analysis) -> bool:
    is_numeral = analysis.pos == "NUM" and analysis.lemma.isalpha()
    is_existential = "Polarity=" in analysis.feats  # יש and אין are tagged as verbs
    return not analysis.root and (analysis.pos in _FUNCTION_WORDS or is_numeral or is_existential)


def _indexed(record: Record) -> Analysis:
    """Choose the analysis that gives a word's terms.

    It is the best one, unless that has no root and a likely one of the same base has: פשוט is an adverb, and
    must still meet the adjective פשוטה.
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
        self, lang: str, level: str = "mixed", *, words: Words | None = None, nlp: Any = None
    ) -> None:
        self._language = get_language(lang)
        if level not in LEVELS:
            raise SemiticError(f"unknown level {level!r}: use one of {', '.join(LEVELS)}")
        self.lang, self.level = lang, level
        self._spelling = _DIGITS | str.maketrans(dict(self._language.search_variants))
        self._vowels = re.compile(f"(?<=.)[{self._language.vowel_letters}]")
        self._derivation = re.compile(f"(?<=...)(?:{'|'.join(self._language.derivations)})$")
        self._use(chosen_analyser(lang, words, nlp))

    def _use(self, analyser: Analyser) -> None:
        self._analyser = analyser
        self._terms = TypeCache[str, tuple[str, ...]](self._analyse)

    def __call__(self, text: str) -> list[str]:
        """Turn a text into terms.

        Args:
            text: A document or a question.

        Returns:
            The terms of its words, in order. Punctuation gives none.

        Raises:
            SemiticError: ``text`` is not a string.
        """
        return list(chain.from_iterable(self._terms([tokenize(_checked(text))])[0]))

    def tokens(self, text: str) -> list[Term]:
        """Turn a text into the same terms as a call does, with their places, for phrases and highlighting.

        Args:
            text: A document or a question.

        Returns:
            Each term with the number of its word, and that word's offsets in ``text``.

        Raises:
            SemiticError: ``text`` is not a string.

        Example:
            >>> Analyzer("he", level="root").tokens("וכשהילדים התכתבו")[1]
            Term(text='כתב', position=1, start=10, end=16)
        """
        matches = find_tokens(_checked(text))
        pairs = zip(matches, self._terms([[match[0] for match in matches]])[0], strict=True)
        words = enumerate((match, terms) for match, terms in pairs if terms)
        return [Term(term, position, *match.span()) for position, (match, terms) in words for term in terms]

    def __reduce__(self) -> tuple[Any, ...]:
        # Users' saved models hold this class's module and name, these arguments and this state.
        return type(self), (self.lang, self.level), models_of(self._analyser) or None

    def __setstate__(self, models: list[bytes]) -> None:
        self._use(analyser_from(self.lang, models))

    def __repr__(self) -> str:
        return f"Analyzer({self.lang!r}, level={self.level!r})"

    def _analyse(self, texts: list[str]) -> Iterator[tuple[str, ...]]:
        """Yield each word's terms. Context is not used, so a word has the same terms in a question and its answer."""
        for text in texts:
            best = _indexed(self._analyser.alone(text))
            base = plain(text)[best.base_at :].casefold().translate(self._spelling)
            yield self._levels(base, best) if any(map(str.isalnum, base)) else ()

    def _levels(self, base: str, analysis: Analysis) -> tuple[str, ...]:
        root = analysis.root
        if self.level == "base" or (self.level == "mixed" and _is_function_word(analysis)):
            return (base,)
        # The treebanks give all personal pronouns one lemma, and as terms "she" and "we" must differ.
        lemma = base if analysis.pos == "PRON" and not analysis.suffix else analysis.lemma
        lemma = lemma.casefold().translate(self._spelling)
        if self.level != "mixed":
            return (root or lemma if self.level == "root" else lemma,)
        if base[0] not in self._language.letters:
            return base, f"~{base}", f"√{base}"
        stem = self._language.fold(self._derivation.sub("", lemma))
        return base, f"~{stem}", f"√{root or self._vowels.sub('', stem)[:_CONSONANTS]}"


def analyzer_of(analyser: Analyser) -> Analyzer:
    """Return an ``Analyzer`` of the default level that reads words with the given analyser."""
    analyzer = Analyzer(analyser.lang)
    analyzer._use(analyser)
    return analyzer
