"""Escaping the characters of users' text that would drive a terminal, on which any output may be printed."""

import re
from collections.abc import Callable
from typing import Literal

#: Control characters, the marks that reorder or break the text after them, and lone surrogates.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")

Notation = Literal["python", "json", "html"]
_NOTATIONS: dict[Notation, Callable[[str], str]] = {
    "python": lambda char: char.encode("unicode_escape").decode(),
    "json": lambda char: f"\\u{ord(char):04x}",
    # Tabs and line feeds are a page's own white space.
    "html": lambda char: char if char in "\t\n" else f"&#{ord(char)};",
}


def printable(text: str, notation: Notation = "python") -> str:
    r"""Write each unsafe character as an escape.

    Args:
        text: Any text; for ``"json"`` and ``"html"``, text that is already in that syntax.
        notation: How an escape is written. A parser of JSON or HTML reads its own as the original character.

    Example:
        >>> print(printable("a\x1b"), printable("a\x1b", "json"), printable("a\x1b", "html"))
        a\x1b a\u001b a&#27;
    """
    if text.isprintable():
        return text
    escape = _NOTATIONS[notation]
    return _UNSAFE.sub(lambda match: escape(match[0]), text)
