"""Telling the language of a text."""

from collections import Counter

from ..lang import LANGUAGES
from .script import plain


def detect(text: str) -> str | None:
    """Return the code of the language with the most letters in ``text``, or None if it has none."""
    counts = Counter(plain(text))
    count, code = max((sum(counts[c] for c in found.letters), code) for code, found in LANGUAGES.items())
    return code if count else None
