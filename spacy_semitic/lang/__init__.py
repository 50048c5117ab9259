"""What differs between languages, as data. A new language is a new table."""

from ..errors import SemiticError
from .arabic import ARABIC
from .hebrew import HEBREW
from .table import Cut, LanguageData, Particle

__all__ = ["LANGUAGES", "Cut", "LanguageData", "Particle", "get_language"]

LANGUAGES = {language.code: language for language in (HEBREW, ARABIC)}


def get_language(code: str) -> LanguageData:
    if code not in LANGUAGES:
        known = " or ".join(f"'{language.code}' ({language.name})" for language in LANGUAGES.values())
        raise SemiticError(f"unknown language {code!r}: use {known}")
    return LANGUAGES[code]
