"""OpenITI's mARkdown. A unit is a paragraph, a line of verse or a heading, and its reference is its page.

A line that starts with ``#`` opens a unit, and one that starts with ``~~`` goes on with it. A page's number, such as
``PageV01P003``, stands at the *end* of that page.
"""

import re
from collections.abc import Iterator

from ..documents import document_format, text_of, tidy
from ..markup import html_text
from ..source import Source
from ..units import Unit
from . import Precedence

_OPENING = re.compile(r"\s*(?:#{3,}OpenITI#|#META#)")
_HEADER_END = "#META#Header#End#"
#: Metadata, and the lines that only classify the next one.
_NO_TEXT = re.compile(r"#{3,}[A-Z][A-Za-z]*#|#META#|#NewRec#|#~:")
#: The mark of a unit, with those of a heading, a biography, an event, a dictionary entry or a tradition.
_UNIT_MARK = re.compile(
    r"#+ *(?:(\|+)(?:[A-Z]+\|)?|\$[A-Z_]+\$|\$+(?=\s|$)|@(?: RAW)?(?=\s|$))? *(?:(?:AUTO|CHECK)\b)?"
)
_PAGE = re.compile(r"(?:Page|Folio)(?:End)?(V\w{1,5}?[PF]\d+[ABabrv]?)")
#: The page of a text that has none.
_NO_PAGE = re.compile(r"V0+P0+")
_TAG = re.compile(
    r"(?:Page|Folio)(?:Beg|Start)V\w{1,5}?[PF]\d+[ABabrv]?|Milestone\d+|(?<![A-Za-z])ms[A-Z]?\d+"  # places
    r"|@[A-Za-z][A-Za-z0-9_@-]*"  # names, years, quotations and the parts of a tradition
    r"|#?\$#[A-Z]+\d*|!\[[^\[\]]*\]\([^()]*\)|-{0,9} ?NO PAGE NO ?-{0,9}"  # geography, images and missing pages
)
#: What stands between the halves of a verse, and the mark of a unit that was left inside a line.
_SEPARATOR = re.compile(r"%~%|(?<!\S)[%#$@](?!\S)")


def _units(source: Source) -> Iterator[Unit]:
    """Give each unit the pages of its first and last words. Those that follow the last page number have none."""
    pages: list[str] = []
    found, heading = [], None
    for line, is_heading, text in _blocks(text_of(source)):
        parts = _PAGE.split(text)
        filled = [len(pages) + at for at, stretch in enumerate(parts[::2]) if _plain(stretch)]
        pages += parts[1::2]
        if filled:
            words = _plain("".join(parts[::2]))
            heading = {"section": words} if is_heading else heading
            found.append((Unit(words, source.name, line, fields=heading), filled[0], filled[-1]))
    for unit, first, last in found:
        own = [page for page in pages[first : last + 1] if not _NO_PAGE.fullmatch(page)]
        yield unit._replace(reference="-".join(dict.fromkeys(own[:1] + own[-1:])) or None)


def _blocks(text: str) -> Iterator[tuple[int, bool, str]]:
    """Yield the first line of each unit, whether it is a heading, and its text with the tags inside it."""
    header, end, _ = text.partition(_HEADER_END)
    skipped = header.count("\n") + 1 if end else 0
    first, is_heading, lines = skipped + 1, False, list[str]()
    for number, line in enumerate(map(tidy, text.split("\n")[skipped:]), skipped + 1):
        if _NO_TEXT.match(line):
            continue
        mark = _UNIT_MARK.match(line)
        # A heading is one line, unless the next says that it goes on.
        if mark or (is_heading and line and not line.startswith("~~")):
            yield first, is_heading, " ".join(lines)
            first, is_heading, lines = number, bool(mark and mark[1]), []
        lines.append(line[mark.end() :] if mark else line.removeprefix("~~"))
    yield first, is_heading, " ".join(lines)


def _plain(text: str) -> str:
    bare = _TAG.sub("", _SEPARATOR.sub(" ", text))
    return tidy(html_text(bare) if "</" in bare else bare)


FORMAT = document_format(
    "OpenITI mARkdown", Precedence.MARKED, lambda source: bool(_OPENING.match(source.head)), _units
)
