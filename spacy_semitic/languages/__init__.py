"""What differs between languages, as data. A new language is a new table."""

from collections import Counter

from ..errors import SemiticError
from ..script import plain
from .arabic import ARABIC
from .hebrew import HEBREW
from .table import Cut, Language

__all__ = ["LANGUAGES", "Cut", "Language", "detect", "get_language"]

LANGUAGES = {language.code: language for language in (HEBREW, ARABIC)}


def get_language(code: str) -> Language:
    if code not in LANGUAGES:
        known = " or ".join(f"'{language.code}' ({language.name})" for language in LANGUAGES.values())
        raise SemiticError(f"unknown language {code!r}: use {known}")
    return LANGUAGES[code]


def detect(text: str) -> str | None:
    """Return the code of the language with the most letters in ``text``, or None if it has none."""
    counts = Counter(plain(text))
    count, code = max((sum(counts[c] for c in found.letters), code) for code, found in LANGUAGES.items())
    return code if count else None
