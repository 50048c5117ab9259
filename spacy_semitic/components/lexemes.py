"""Quicker ways to the same lexical attributes.

Most of the time that spaCy takes over new text goes into the attributes of each new word. Several of its functions
loop over the letters in Python, for an answer that a word of uncased letters gives at a glance.
"""

import re
from collections.abc import Callable
from operator import itemgetter
from typing import Any

from spacy.lang import lex_attrs
from spacy.vocab import Vocab

#: spaCy saves a tokenizer's pattern and calls ``match`` on it, so the pattern itself must reach the end.
is_native = re.compile("[א-תء-غف-ي]{1,99}\\Z").match


def _shape(text: str) -> str:
    return "xxxx"[: len(text)] if is_native(text) else lex_attrs.word_shape(text)


def _unless_letters(check: Callable[[str], bool]) -> Callable[[str], bool]:
    return lambda text: not text.isalpha() and check(text)


_NEVER_LETTERS = (
    "like_url like_email is_punct is_currency is_bracket is_quote is_left_punct is_right_punct".split()
)
_QUICKER: dict[Callable[[str], Any], Callable[[str], Any]] = {
    **{check: _unless_letters(check) for check in map(vars(lex_attrs).__getitem__, _NEVER_LETTERS)},
    lex_attrs.word_shape: _shape,
    lex_attrs.prefix: itemgetter(0),
    lex_attrs.suffix: itemgetter(slice(-3, None)),
    lex_attrs.lower: str.lower,
    lex_attrs.is_alpha: str.isalpha,
    lex_attrs.is_ascii: str.isascii,
    lex_attrs.is_digit: str.isdigit,
    lex_attrs.is_lower: str.islower,
    lex_attrs.is_space: str.isspace,
    lex_attrs.is_title: str.istitle,
    lex_attrs.is_upper: str.isupper,
}


def quicken(vocab: Vocab) -> None:
    """Replace spaCy's own functions, and leave those of a language or of the user."""
    getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
    getters.update({attribute: _QUICKER.get(getter, getter) for attribute, getter in getters.items()})
