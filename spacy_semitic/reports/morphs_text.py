"""Writing running text with its words cut."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from pathlib import Path

from ..morphs.words import is_word
from ..text.tokens import find_tokens
from ..util.cache import MAX_TYPES
from .escaping import printable
from .output import open_output

#: What lies between the tabs and line ends of a text.
_WITHIN_LAYOUT = re.compile(r"[^\t\r\n]+")


def write(
    texts: Iterable[str], segment: Callable[[str], Sequence[str]], separator: str, path: Path | None
) -> None:
    """Copy texts, with a separator between the morphs of each word.

    Nothing else changes, except that a terminal is shown control characters as escapes.

    Args:
        texts: Whole lines, with their line ends.
        segment: Gives the morphs of a word.
        separator: What to put at each cut.
        path: The file to write, or None for standard output.
    """

    @lru_cache(MAX_TYPES)
    def cut(token: str) -> str:
        return separator.join(segment(token)) if is_word(token) else token

    with open_output(path) as file:
        is_terminal = file.isatty()
        for text in texts:
            pieces: list[str] = []
            end = 0
            for token in find_tokens(text):
                pieces += text[end : token.start()], cut(token[0])
                end = token.end()
            line = "".join(pieces) + text[end:]
            file.write(_WITHIN_LAYOUT.sub(lambda run: printable(run[0]), line) if is_terminal else line)
