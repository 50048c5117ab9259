"""Quicker ways to the same lexical attributes.

Most of the time that spaCy takes over new text goes into the attributes of each new word. Several of its functions
loop over the letters in Python, for an answer that a word of uncased letters gives at a glance. This module is
compiled with the kernel.
"""

import re
import sys
from collections.abc import Callable
from functools import partial
from itertools import chain
from typing import Any

from spacy.lang import lex_attrs
from spacy.util import add_lookups
from spacy.vocab import Vocab

from ..morphology.stop_words import is_letters

#: spaCy saves a tokenizer's pattern and calls ``match`` on it, so the pattern itself must reach the end.
is_native = re.compile("[א-תء-غف-ي]{1,99}\\Z").match
#: From this length on, spaCy gives all words one shape.
_LONG = 100


def _shape(text: str) -> str:
    return "xxxx"[: len(text)] if len(text) < _LONG and is_letters(text) else lex_attrs.word_shape(text)


def _first(text: str) -> str:
    return text[0]


def _last_three(text: str) -> str:
    return text[-3:]


def _unless_letters(check: Callable[[str], bool], text: str) -> bool:
    return not text.isalpha() and check(text)


def _like_num(number_words: frozenset[str], like_num: Callable[[str], bool], text: str) -> bool:
    return text in number_words if text.isalpha() else like_num(text)


def _is_stop(stops: set[str], text: str) -> bool:
    return text.lower() in stops


def _norm(exceptions: tuple[dict[str, str], ...], text: str) -> str:
    for table in exceptions:
        if text in table:
            return table[text]
    return text if is_letters(text) else text.lower()


def _constant(value: str, text: str) -> str:
    return value


_NEVER_LETTERS = (
    "like_url like_email is_punct is_currency is_bracket is_quote is_left_punct is_right_punct".split()
)
_QUICKER: dict[Callable[[str], Any], Callable[[str], Any]] = {
    **{check: partial(_unless_letters, check) for check in map(vars(lex_attrs).__getitem__, _NEVER_LETTERS)},
    lex_attrs.word_shape: _shape,
    lex_attrs.prefix: _first,
    lex_attrs.suffix: _last_three,
    lex_attrs.lower: str.lower,
    lex_attrs.is_alpha: str.isalpha,
    lex_attrs.is_ascii: str.isascii,
    lex_attrs.is_digit: str.isdigit,
    lex_attrs.is_lower: str.islower,
    lex_attrs.is_space: str.isspace,
    lex_attrs.is_title: str.istitle,
    lex_attrs.is_upper: str.isupper,
}


#: The function behind spaCy's getter of the norm.
_WITH_LOOKUPS = getattr(add_lookups(lex_attrs.lower), "func", None)
_WITH_NUMBER_WORDS = ("spacy.lang.he.lex_attrs", "spacy.lang.ar.lex_attrs")


def stop_list_of(getter: Any) -> set[str] | None:
    """Return the set that a getter reads, if it is spaCy's ``is_stop`` or the quicker one."""
    if isinstance(getter, partial) and getter.func is lex_attrs.is_stop:
        return getter.keywords["stops"]
    return getter.args[0] if isinstance(getter, partial) and getter.func is _is_stop else None


def _quicker(getter: Any) -> Callable[[str], Any]:
    if (stops := stop_list_of(getter)) is not None:
        return partial(_is_stop, stops)
    if isinstance(getter, partial) and getter.func is _WITH_LOOKUPS and getter.args[0] is lex_attrs.lower:
        return partial(_norm, getter.args[1])
    if isinstance(getter, partial) and getter.func is lex_attrs.get_lang:
        return partial(_constant, getter.keywords["lang"])
    if getattr(getter, "__module__", "") in _WITH_NUMBER_WORDS and getter.__name__ == "like_num":
        # Hebrew's function walks through two lists of number words.
        lists = [vars(sys.modules[getter.__module__]).get(name) for name in ("_num_words", "_ordinal_words")]
        if None not in lists:
            return partial(_like_num, frozenset(chain(*lists)), getter)  # type: ignore[arg-type]
    return _QUICKER.get(getter, getter)


def quicken(vocab: Vocab) -> None:
    """Replace spaCy's own functions, and leave those of the user."""
    getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
    getters.update({attribute: _quicker(getter) for attribute, getter in getters.items()})
