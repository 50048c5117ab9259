"""The words that a user teaches, checked and in one shape."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import SemiticError
from ..lang import LanguageData
from ..text.grammar import Grammar
from ..text.roots import parse_root
from ..text.script import plain
from .tags import PARTS_OF_SPEECH

#: The ways to say that a word has no root.
_NO_ROOT = ("", "-", "_", "none")
_POS_NAMES = {"NAME": "PROPN", "PROPER NOUN": "PROPN", "ADJECTIVE": "ADJ", "ADVERB": "ADV"}


class WordEntry(NamedTuple):
    """What a user says of a word. A field is None where the analyser is left to decide."""

    lemma: str | None = None
    pos: str | None = None
    #: Empty for no root.
    root: str | None = None


def pos_named(name: str) -> str | None:
    """Return the universal part of speech that a user means, or None if ``name`` is none."""
    tag = name.strip().upper()
    return tag if tag in PARTS_OF_SPEECH else _POS_NAMES.get(tag)


def checked_word(word: object, language: LanguageData) -> str:
    """Return the plain form of one word of the language.

    Raises:
        SemiticError: ``word`` is anything else.
    """
    if isinstance(word, str):
        core, _, certain = Grammar.of(language.code).word(word.strip())
        if core and not certain and core == plain(word.strip()):
            return core
    raise SemiticError(f"{word!r} is not one {language.name} word")


def checked_entry(value: Any, language: LanguageData) -> WordEntry:
    """Read what is said of a word: a root, None for no root, a part of speech, or a mapping of its fields.

    Raises:
        SemiticError: A field is unknown, or its value is not valid.
    """
    if isinstance(value, str) and pos_named(value):
        value = {"pos": value}
    elif value is None or isinstance(value, str):
        value = {"root": value}
    if not isinstance(value, Mapping):
        raise SemiticError(f"{value!r} is no entry: give a root, None, or a dict of lemma, pos and root")
    if unknown := [name for name in value if name not in WordEntry._fields]:
        raise SemiticError(f"an entry has no field {unknown[0]!r}: use lemma, pos or root")
    if wrong := [field for field in value.values() if not isinstance(field, str | None)]:
        raise SemiticError(f"the fields of an entry are strings, not {wrong[0]!r}")
    lemma, pos, root = value.get("lemma"), value.get("pos"), value.get("root")
    if pos and not pos_named(pos):
        raise SemiticError(f"unknown part of speech {pos!r}: use one of {', '.join(PARTS_OF_SPEECH)}")
    if "root" in value:
        root = "" if root is None or plain(root).strip().lower() in _NO_ROOT else parse_root(root, language)
    return WordEntry(checked_word(lemma, language) if lemma else None, pos_named(pos or ""), root)
