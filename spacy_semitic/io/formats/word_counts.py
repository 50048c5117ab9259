"""Word lists: a word a line, with or without a count before or after it."""

import csv
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...errors import SemiticError
from ..reader import at_most
from ..source import Source
from ..units import Unit
from . import Format, Precedence, View

WORD_COUNTS = View[dict[str, float]](
    "a word list", lambda source, counts: {word: counts[word] for word in source.watched(counts)}
)

#: The characters that ``is_list`` needs to see, and the most lines that a title and a header may take.
_SAMPLE, _HEAD = 10_000, 6
MAX_LINES = 10_000_000
_LONGEST_LINE = 1000
_SPACES = "' \u00a0\u202f"
_GROUPED = re.compile(f"[1-9]\\d{{0,2}}([.,{_SPACES}])\\d{{3}}(?:\\1\\d{{3}})*")
_DECIMAL = re.compile(r"-?(?:\d+|\d*([.,])\d+)(?:[eE][+-]?\d+)?")
#: A word as Morfessor cuts it, and as FlatCat does, with a category after each morph.
_SEGMENTED = re.compile(r"(?<!\S)\S+(?: \+ \S+)+")
_CATEGORY = "/(?:PRE|STM|SUF|ZZZ)"
_CATEGORISED = re.compile(rf"(?<!\S)\S+{_CATEGORY}(?: (?:\+ )?\S+{_CATEGORY})*")
_WORD_COLUMN = re.compile("words?|tokens?|forms?|types?|terms?|מילה|מלה|كلمة|الكلمة", re.IGNORECASE)
_COUNT_COLUMN = re.compile("counts?|freq|frequency|n|שכיחות|תדירות|تكرار|التكرار", re.IGNORECASE)


class _Entry(NamedTuple):
    word: str
    count_text: str | None


def _is_number(text: str) -> bool:
    return bool(_DECIMAL.fullmatch(text) or _GROUPED.fullmatch(text))


def _is_content(line: str) -> bool:
    return bool(line.strip().strip(',;|"\t -')) and not line.lstrip().startswith(("#", "```"))


def _cells(line: str, separator: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
    except csv.Error:
        return []


def _parse(line: str) -> _Entry | None:
    if len(line) > _LONGEST_LINE:
        return None
    if segmented := ("/" in line and _CATEGORISED.search(line)) or ("+" in line and _SEGMENTED.search(line)):
        word = re.sub(rf"{_CATEGORY}| \+ | ", "", segmented[0])
        before, after = line[: segmented.start()], line[segmented.end() :]
        line = word if before.strip() == word else before + word + after
    spaced = [re.sub(r'^"(.+)"[,;]?$|^(.+)[,;:]$', r"\1\2", cell) for cell in line.split()]
    separated = (list(filter(None, _cells(line, mark))) for mark in "\t;,|" if mark in line)
    # Spaces come first, since the comma of "the 1,234" separates nothing.
    lone = None
    for cells in (spaced, *separated):
        if len(cells) == 2 and _is_number(cells[1]):
            return _Entry(*cells)
        if len(cells) == 2 and _is_number(cells[0]):
            return _Entry(cells[1], cells[0])
        if len(cells) == 1 and len(cells[0].split()) == 1:
            lone = None if re.search(r"\w[,;|]", cells[0]) else _Entry(cells[0], None)
    return lone


def _columns(head: Sequence[str]) -> tuple[int, str, int, int] | None:
    """Find a header that names the columns. Return its row, the separator, and the places of word and count."""
    for row, line in enumerate(head[:_HEAD]):
        for mark in "\t;,|":
            cells = _cells(line[:_LONGEST_LINE], mark)
            words, counts = (
                [place for place, cell in enumerate(cells) if name.fullmatch(cell)]
                for name in (_WORD_COLUMN, _COUNT_COLUMN)
            )
            if words and counts and all(len(cell.split()) < 4 for cell in cells):
                return row, mark, words[0], counts[0]
    return None


def is_list(head: Iterable[str], name: str) -> bool:
    """Tell a word list from running text by its first lines."""
    lines = list(filter(_is_content, head))
    # A list may hold a phrase, but "In May, 1990" is no sign of a list.
    entries = [entry if entry and " " not in entry.word else None for entry in map(_parse, lines)]
    if _columns(lines) or (lines and all(entries)):
        return True
    if 2 * sum(bool(entry and entry.count_text) for entry in entries) > len(lines):
        return True
    rows = [re.split("[\t;,|]", line[:_LONGEST_LINE]) for line in lines]
    tabular = [len(row) > 2 and any(map(_is_number, row)) and " " not in "".join(row) for row in rows]
    if 2 * sum(tabular) > len(lines):
        raise SemiticError(
            f"{name} is a table of more than two columns: name two of them 'word' and 'count', "
            "or give --input text"
        )
    return False


def read_list(lines: Iterable[str], name: str) -> dict[str, float]:
    """Return the words and their counts. A word without a count has 1, and repeated words add up.

    Numbers and punctuation are left out.
    """
    held = at_most(lines, MAX_LINES, f"{name} is past the limit of {MAX_LINES:,} lines for a word list")
    rows = [(number, line) for number, line in enumerate(held, 1) if _is_content(line)]
    entries: list[_Entry | None]
    if columns := _columns([line for _, line in rows[:_HEAD]]):
        header, mark, word, count = columns
        rows = rows[header + 1 :]
        table = (_cells(line, mark) + [""] * (max(word, count) + 1) for _, line in rows)
        entries = [
            _Entry(cells[word], cells[count] or None)
            if not cells[count] or _is_number(cells[count])
            else None
            for cells in table
        ]
    else:
        entries = [_parse(line) for _, line in rows]
        # What stands above the first count is a title or a header, up to the last line that is no word.
        head = entries[:_HEAD]
        first = next((row for row, e in enumerate(head) if e and e.count_text and " " not in e.word), 0)
        start = max((row + 1 for row, e in enumerate(head[:first]) if not e or " " in e.word), default=0)
        rows, entries = rows[start:], entries[start:]

    # 1.234 is a thousand and more, unless another count shows that its mark is the decimal one.
    texts = {entry.count_text for entry in entries if entry and entry.count_text}
    points = {
        found[1] for text in texts if (found := _DECIMAL.fullmatch(text)) and not _GROUPED.fullmatch(text)
    }
    counts: dict[str, float] = {}
    for (number, line), entry in zip(rows, entries, strict=True):
        if entry is None:
            raise SemiticError(
                f"line {number} of {name} is not a word and its count: {line[:40]!r} "
                "(for running text, give --input text)"
            )
        text = entry.count_text or "1"
        if (grouped := _GROUPED.fullmatch(text)) and (
            grouped[1] not in points or not _DECIMAL.fullmatch(text)
        ):
            text = text.replace(grouped[1], "")
        value = float(text.replace(",", "."))
        if not 0 <= value <= 1e18:
            raise SemiticError(
                f"line {number} of {name} has the count {text[:40]}, which is not from 0 to 1e18"
            )
        if number == rows[-1][0] and entry.word.lower() == "total" and value == sum(counts.values()):
            break  # a spreadsheet's sum
        for word_text in entry.word.split():
            counts[word_text] = counts.get(word_text, 0) + (int(value) if value.is_integer() else value)
    return {word: count for word, count in counts.items() if any(map(str.isalpha, word))}


def count_of(unit: Unit) -> str | None:
    """Return the count beside a word, if the unit is a row of a word list in XLSX or JSON."""
    counts = (cell for name, cell in (unit.fields or {}).items() if _COUNT_COLUMN.fullmatch(name))
    return next(filter(_is_number, counts), None) if unit.fields and len(unit.text.split()) == 1 else None


def _recognises(source: Source) -> bool:
    head, size = [], 0
    for line in source.lines():
        head.append(line)
        size += len(line) + 1
        if size > _SAMPLE:
            break
    return is_list(head, source.name)


def _counts(source: Source) -> dict[str, float]:
    return read_list(source.lines(), source.name)


FORMAT = Format("a word list", Precedence.GUESSED, _recognises, {WORD_COUNTS: _counts})
