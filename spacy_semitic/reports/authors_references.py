"""Citing the units of a work as a scholar does: Isa.40.1 is Isa 40:1, and a passage is Isa 40:1–66:24."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..io.passages import Passage
from ..text.script import plain

#: A book and a chapter, and perhaps a verse: Isa.40.1, 1 Kings 2:3, Ps.23, Berakhot 2a:1.
_IN_BOOK = re.compile(r"((?:\d ?)?[^\W\d][^.:]*?(?<![\d ]))[. ](\d{1,9}[ab]?)(?:[.:](\d[\w.]*))?")
#: A chapter and a verse. With a dot between them they could be a line and a sentence.
_IN_CHAPTER = re.compile(r"([1-9]\d{0,8}):([1-9][\w.]*)")
#: The heading of a chapter in running text: Markdown's, or a word for a chapter and then a numeral.
_HEADING = re.compile(
    r"#{1,3} \S.*|(?i:chapter|part|book|canto|(?:\w+\.? )?no\.) (?:\d+|[IVXLC]+)\b.*|(?i:chapter) [\w-]+\.?"
    r"|(?:פרק|الفصل|الباب) (?:\d+\b.*|\S+(?: עשר| عشر)?(?:\s*[:.–—-].*)?)"
)
#: A longer unit is no heading, and a longer reference is not taken apart.
_MAX_LENGTH = 60


class _Place(NamedTuple):
    """A reference in its parts, of which any may be empty. One that has no such parts is all ``verse``."""

    book: str
    chapter: str
    verse: str

    def __str__(self) -> str:
        return f"{self.book} {':'.join(filter(None, (self.chapter, self.verse)))}".strip()


class Citations:
    """The references of a work's units, which are given by index."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self._passages = passages
        self._files = file_names([passage.source for passage in passages])
        self._starts = [_place(passage, 0) for passage in passages]

    def unit(self, unit: int) -> str:
        """Return a unit's reference within its file."""
        return self._span(unit, unit)

    def file(self, unit: int) -> str:
        """Return the name of a unit's file if there are several and its reference names no book; else nothing."""
        needs_file = len(self._files) > 1 and not self._starts[unit].book
        return self._files[self._passages[unit].source] if needs_file else ""

    def span(self, first: int, last: int) -> str:
        """Return the range from one unit to another of the same book. It names the file if no book does."""
        return self._in_file(first, self._span(first, last))

    def continues(self, before: int, unit: int) -> bool:
        """Say whether one range may hold two neighbours: no file or book ends, and no chapter is skipped."""
        one, other = self._starts[before], self._starts[unit]
        if self._passages[before].source != self._passages[unit].source or one.book != other.book:
            return False
        is_numbered = one.chapter.isdecimal() and other.chapter.isdecimal()
        return not is_numbered or int(other.chapter) - int(one.chapter) in (0, 1)

    def chapters(self) -> list[str]:
        """Return the name of each unit's chapter: from sections or references, else headings, else files."""
        given = [self._chapter(unit) for unit in range(len(self._passages))]
        if not any(given):
            given = [_heading(passage.text) for passage in self._passages]
        names: list[str] = []
        for unit, (passage, name) in enumerate(zip(self._passages, given, strict=True)):
            if name:
                names.append(self._in_file(unit, name))
            else:
                opens_file = not unit or passage.source != self._passages[unit - 1].source
                names.append(self._files[passage.source] if opens_file else names[-1])
        return names

    def _chapter(self, unit: int) -> str:
        place, section = self._starts[unit], self._passages[unit].section
        if place.chapter and (place.verse or section == self._passages[unit].reference):
            return str(place._replace(verse=""))
        return section or ""

    def _span(self, first: int, last: int) -> str:
        start, end = self._starts[first], _place(self._passages[last], -1)
        if start == end:
            return str(start)
        in_one_chapter = start.chapter == end.chapter and start.verse and end.verse
        closing = end.verse if in_one_chapter else str(end._replace(book=""))
        # References that hold dashes or spaces themselves need a wider mark.
        is_wide = not start.chapter and re.search(r"[-– ]", start.verse + closing)
        return f"{start}{' – ' if is_wide else '–'}{closing}"

    def _in_file(self, unit: int, citation: str) -> str:
        return f"{self.file(unit)} {citation}".lstrip()


def file_names(paths: Sequence[str]) -> dict[str, str]:
    """Return each path's name without its folders, unless two files would then have one name."""
    names = {path: Path(path).name or path for path in dict.fromkeys(paths)}
    return names if len({*names.values()}) == len(names) else {path: path for path in names}


def _place(passage: Passage, end: int) -> _Place:
    """Take a reference apart. OSIS may give one unit several, and ``end`` picks the first (0) or last (-1)."""
    reference, section = passage.reference, passage.section
    if len(reference) > _MAX_LENGTH:
        return _Place("", "", reference)
    if all(map(_IN_BOOK.fullmatch, several := reference.split(" "))):
        reference = several[end]
    if found := _IN_BOOK.fullmatch(reference):
        return _Place(found[1], found[2], found[3] or "")
    if found := _IN_CHAPTER.fullmatch(reference):
        return _Place("", found[1], found[2])
    if section and reference.startswith(f"{section}."):  # the columns of a table, joined by dots
        book, _, chapter = section.rpartition(".")
        return _Place(book, chapter, reference[len(section) + 1 :])
    return _Place("", "", reference)


def _heading(text: str) -> str:
    """Return a unit's text if it is the heading of a chapter, else nothing."""
    is_heading = len(text) <= _MAX_LENGTH and _HEADING.fullmatch(plain(text))
    return text.lstrip("# ") if is_heading else ""
