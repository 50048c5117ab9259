"""The user's list of words and their roots."""

import re
from pathlib import Path

from ..errors import SemiticError
from ..languages import Language, detect
from ..roots.corrections import checked_entry
from .reader import Reader

_HEADINGS = {"שורש", "שרש", "جذر", "الجذر"}


def read_words(path: str | Path, language: Language) -> dict[str, str]:
    """Read two columns, separated by a tab, a comma, a semicolon, a bar or spaces.

    Blank lines, lines that start with #, and headings above the first entry are passed over.
    """
    words: dict[str, str] = {}
    for number, line in enumerate(Reader(lang=language.code).lines(path), 1):
        cells = [_unquoted(cell.strip()) for cell in re.split("[\t,;|،]", line.strip())]
        while cells and not cells[-1]:
            cells.pop()
        cells = cells[0].split(None, 1) if len(cells) == 1 else cells
        if not cells or cells[0].startswith("#"):
            continue
        if not words and (detect(cells[0]) is None or cells[-1] in _HEADINGS):
            continue
        try:
            if len(cells) != 2:
                raise SemiticError("expected a word and its root, or - for no root")
            word, root = checked_entry(cells[0], cells[1], language)
            if words.setdefault(word, root) != root:
                raise SemiticError(f"{cells[0]} is listed above with another root")
        except SemiticError as error:
            raise SemiticError(f"line {number} of {path}: {error}") from error
    if not words:
        raise SemiticError(f"{path} lists no {language.name} words")
    return words


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell
