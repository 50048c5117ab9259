"""The user's list of words and their roots."""

from pathlib import Path

from ..errors import SemiticError
from ..io.headers import heading_key
from ..io.lists import read_rows
from ..io.reader import Reader
from ..lang import LanguageData
from ..text.detection import detect
from .roots.corrections import checked_entry

_WORD = set("word words lemma form term מילה מלה המילה מילים ערך מונח كلمة الكلمة لفظ اللفظ".split())
_ROOT = {"root", "roots", "שורש", "שרש", "השורש", "جذر", "الجذر"}
_ROOT_OF_ROOT = {"שרש", "جذر"}
#: The most lines that a title and a header may take.
_HEAD = 6


def read_words(path: str | Path, language: LanguageData) -> dict[str, str]:
    """Read two columns, separated by a tab, a comma, a semicolon, a bar or spaces.

    Under a header that names them, they may stand in any order among other columns. Blank lines, lines that
    start with #, and headings above the first entry are passed over.
    """
    rows = [
        (number, cells[0].split(None, 1) if len(cells) == 1 else cells)
        for number, cells in read_rows(Reader(lang=language.code).lines(path), str(path))
    ]
    words: dict[str, str] = {}
    for number, cells in _named_columns(rows):
        if not words and cells[0] and detect(cells[0]) is None:
            continue
        try:
            if len(cells) != 2 or not all(cells):
                raise SemiticError(
                    "expected a word and its root, or - for no root"
                    + ": to have more columns, head these two 'word' and 'root'" * (len(cells) > 2)
                )
            word, root = checked_entry(cells[0], cells[1], language)
            if words.setdefault(word, root) != root:
                raise SemiticError(f"{cells[0]} is listed above with another root")
        except SemiticError as error:
            raise SemiticError(f"line {number} of {path}: {error}") from error
    if not words:
        raise SemiticError(f"{path} lists no {language.name} words")
    return words


def _named_columns(rows: list[tuple[int, list[str]]]) -> list[tuple[int, list[str]]]:
    """If there is a header, return the word and the root of each row below it."""
    for at, (_, cells) in enumerate(rows[:_HEAD]):
        keys = list(map(heading_key, cells))
        roots = [i for i, key in enumerate(keys) if key in _ROOT]
        words = [i for i, key in enumerate(keys) if key in _WORD]
        # Any heading will do for the word, unless the row is an entry: "root" has a root too.
        if not words and roots == [1] and len(keys) == 2 and keys[1] not in _ROOT_OF_ROOT:
            words = [0]
        if roots and words:
            places = words[0], roots[0]
            return [(n, [row[i] if i < len(row) else "" for i in places]) for n, row in rows[at + 1 :]]
    return rows
