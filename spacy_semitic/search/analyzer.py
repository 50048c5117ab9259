"""Text as index terms."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import Any, NamedTuple

from ..errors import SemiticError
from ..lang import get_language
from ..morphology import defaults
from ..morphology.kinds import KINDS
from ..text.script import plain
from ..text.tokens import token_pattern
from ..util.cache import TypeCache

LEVELS = ("mixed", "base", "lemma", "root")
_FUNCTION = KINDS.index("function")
#: A word with no root is known by this many of its consonants, since names and loans have many spellings.
_CONSONANTS = 4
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


class Analyzer:
    """A picklable callable that turns text into index terms. Use the same one for documents and questions.

    Args:
        lang: ``"he"`` for Hebrew or ``"ar"`` for Arabic.
        level: With ``"mixed"`` a content word gives three terms (its base, ``~`` and its stem, ``√`` and its
            root), so that a closer match scores higher; a function word gives its base. ``"base"``, ``"lemma"``
            and ``"root"`` give one term a word.

    Raises:
        SemiticError: The language or the level is unknown.

    Example:
        >>> Analyzer("he")("וכשהילדים")
        ['ילדים', '~ילד', '√ילד']
    """

    def __init__(self, lang: str, level: str = "mixed") -> None:
        self._language = get_language(lang)
        if level not in LEVELS:
            raise SemiticError(f"unknown level {level!r}: use one of {', '.join(LEVELS)}")
        self.lang, self.level = lang, level
        self._spelling = _DIGITS | str.maketrans(dict(self._language.search_variants))
        self._vowels = re.compile(f"(?<=.)[{self._language.vowel_letters}]")
        self._suffix = re.compile(f"(?<=....)(?:{'|'.join(self._language.suffixes)})$")
        self._derivation = re.compile(f"(?<=...)(?:{'|'.join(self._language.derivations)})$")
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
        return list(chain.from_iterable(self._terms([token_pattern().findall(_checked(text))])[0]))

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
        matches = list(token_pattern().finditer(_checked(text)))
        pairs = zip(matches, self._terms([[match[0] for match in matches]])[0], strict=True)
        words = enumerate((match, terms) for match, terms in pairs if terms)
        return [Term(term, position, *match.span()) for position, (match, terms) in words for term in terms]

    def __reduce__(self) -> tuple[Any, ...]:
        # Users' saved models hold this class's module and name, and these arguments.
        return type(self), (self.lang, self.level)

    def __repr__(self) -> str:
        return f"Analyzer({self.lang!r}, level={self.level!r})"

    def _analyse(self, texts: list[str]) -> Iterator[tuple[str, ...]]:
        """Yield each word's terms. Context is not used, so a word has the same terms in a question and its answer."""
        splits = [entry[0] for entry in defaults.segmenter(self.lang).entries([texts])[0]]
        entries = defaults.root_finder(self.lang).entries([splits])[0]
        for (text, _, base_at), (_, _, _, likeliest) in zip(splits, entries, strict=True):
            base = plain(text)[base_at:].casefold().translate(self._spelling)
            yield self._levels(base, *likeliest[1:4]) if any(map(str.isalnum, base)) else ()

    def _levels(self, base: str, root: str, lemma: str, kind: int) -> tuple[str, ...]:
        if self.level == "base" or (self.level == "mixed" and kind == _FUNCTION and not root):
            return (base,)
        lemma = lemma.translate(self._spelling) or self._suffix.sub("", base)
        if self.level != "mixed":
            return (root or lemma if self.level == "root" else lemma,)
        if base[0] not in self._language.letters:
            return base, f"~{base}", f"√{base}"
        stem = self._language.fold(self._derivation.sub("", lemma))
        return base, f"~{stem}", f"√{root or self._vowels.sub('', stem)[:_CONSONANTS]}"
