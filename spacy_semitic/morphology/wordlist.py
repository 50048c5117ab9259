"""The user's own words, from a mapping or a file."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from ..errors import SemiticError
from ..io.headers import heading_key
from ..io.lists import read_rows
from ..io.reader import Reader
from ..lang import LanguageData
from ..text.detection import detect
from .entries import WordEntry, checked_entry, checked_word, pos_named

#: A mapping from each word to its root, to None, or to a mapping of ``lemma``, ``pos`` and ``root``; or a file's path.
Words = str | Path | Mapping[str, Any]
#: A line's number, its word and its other fields by name; None for the fields if they do not fit.
_Line = tuple[int, str, dict[str, str] | None]

_HEADINGS = {
    "word": set("word words form term מילה מלה המילה מילים מונח كلمة الكلمة لفظ اللفظ".split()),
    "lemma": {"lemma", "lemmas", "ערך", "למה", "مدخل", "المدخل"},
    "pos": set(map(heading_key, ("pos", "upos", "tag", "part of speech", "חלק דיבר", "قسم الكلام"))),
    "root": {"root", "roots", "שורש", "שרש", "השורש", "جذر", "الجذر"},
}
_ROOT_OF_ROOT = {"שרש", "جذر"}
#: The most lines that a title and a header may take.
_HEAD = 6


def entries_of(words: Words, language: LanguageData) -> dict[str, WordEntry]:
    """Return the checked entries of a mapping or a file, by their plain words.

    Raises:
        SemiticError: The file cannot be read, or a word or a field is not valid. The message names it.
    """
    if isinstance(words, str | os.PathLike):
        return read_words(words, language)
    if not isinstance(words, Mapping):
        raise SemiticError(f"words are given as a dict or a file's path, not as a {type(words).__name__}")
    entries = {}
    for word, value in words.items():
        plain_word = checked_word(word, language)
        try:
            entries[plain_word] = checked_entry(value, language)
        except SemiticError as error:
            raise SemiticError(f"the entry of {word}: {error}") from error
    return entries


def read_words(path: str | Path, language: LanguageData) -> dict[str, WordEntry]:
    """Read a list whose columns are separated by a tab, a comma, a semicolon, a bar or spaces.

    Under a header they are ``word`` and any of ``lemma``, ``pos`` and ``root``, in any order among other columns.
    Without one they are a word and its root; or a word, perhaps its lemma, its part of speech, and perhaps its root.
    Blank lines, lines that start with #, and headings above the first entry are passed over.
    """
    rows = list(read_rows(Reader(lang=language.code).lines(path), str(path)))
    words: dict[str, WordEntry] = {}
    headed = _under_header(rows)
    for number, text, fields in _without_header(rows) if headed is None else headed:
        if not words and text and detect(text) is None:
            continue
        try:
            if fields is None or not text:
                raise SemiticError(
                    "expected a word and its root, or - for no root: to have more columns, "
                    "head these two 'word' and 'root', and any others 'lemma' or 'pos'"
                )
            entry = checked_entry(fields, language)
            if (first := words.setdefault(checked_word(text, language), entry)) != entry:
                what = next(
                    name for name in WordEntry._fields[::-1] if getattr(first, name) != getattr(entry, name)
                )
                raise SemiticError(f"{text} is listed above with another {what}")
        except SemiticError as error:
            raise SemiticError(f"line {number} of {path}: {error}") from error
    if not words:
        raise SemiticError(f"{path} lists no {language.name} words")
    return words


def _without_header(rows: list[tuple[int, list[str]]]) -> list[_Line]:
    lines: list[_Line] = []
    for number, cells in rows:
        word, *rest = cells[0].split() if len(cells) == 1 else cells
        at = next((at for at, cell in enumerate(rest[:2]) if pos_named(cell)), None)
        names = ("root",) if at is None else WordEntry._fields[1 - at :]
        if len(cells) == 1 and len(rest) > len(names):  # a root may be written with spaces
            rest[len(names) - 1 :] = [" ".join(rest[len(names) - 1 :])]
        fits = 0 < len(rest) <= len(names)
        lines.append((number, word, _stated(zip(names, rest, strict=False)) if fits else None))
    return lines


def _stated(cells: Iterable[tuple[str, str]]) -> dict[str, str]:
    """Keep the cells that say something. A dash says that there is no root, and elsewhere that nothing is said."""
    return {name: cell for name, cell in cells if cell and (name == "root" or cell not in ("-", "_"))}


def _under_header(rows: list[tuple[int, list[str]]]) -> list[_Line] | None:
    """Return the lines below a header, or None if there is no header."""
    for at, (_, cells) in enumerate(rows[:_HEAD]):
        spaced = len(cells) == 1
        if columns := _columns(list(map(heading_key, cells[0].split() if spaced else cells))):
            word = columns.pop("word")
            lines: list[_Line] = []
            for number, row in rows[at + 1 :]:
                row = row[0].split(None, max(word, *columns.values())) if len(row) == 1 else row
                fields = _stated((name, row[place]) for name, place in columns.items() if place < len(row))
                # In a list of roots alone, a word without one is more likely unfinished than meant.
                unfinished = not fields and list(columns) == ["root"]
                lines.append((number, row[word] if word < len(row) else "", None if unfinished else fields))
            return lines
    return None


def _columns(keys: list[str]) -> dict[str, int]:
    """Return where each field stands if a row is a header, else nothing."""
    columns = {
        name: keys.index(key) for name, known in _HEADINGS.items() for key in reversed(keys) if key in known
    }
    if "word" not in columns and "lemma" in columns:
        columns["word"] = columns.pop("lemma")
    # Any heading will do for the word, unless the row is an entry: "root" has a root too.
    if columns == {"root": 1} and len(keys) == 2 and keys[1] not in _ROOT_OF_ROOT:
        columns["word"] = 0
    return columns if "word" in columns and len(columns) > 1 else {}
