"""Roots as users write them."""

from ..errors import SemiticError
from ..lang import LanguageData
from .script import plain

_MIN_RADICALS, _MAX_RADICALS = 3, 6


def parse_root(text: str, language: LanguageData) -> str:
    """Return a root as dictionaries write it, however it was typed: כתב, כ-ת-ב, כ.ת.ב, ك ت ب, قرأ.

    Raises ``SemiticError`` if ``text`` is not three to six consonants of the language.
    """
    letters = "".join(filter(str.isalpha, plain(text)))
    radicals = language.root_key(letters.replace("ا", "ء"))
    if not _MIN_RADICALS <= len(radicals) <= _MAX_RADICALS or set(radicals) - set(language.roots.radicals):
        raise SemiticError(f"{text!r} is not a root: write three to six {language.name} consonants")
    return language.write_root(radicals)
