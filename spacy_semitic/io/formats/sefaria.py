"""Sefaria's JSON, as its exports and its API give it. A unit is a segment, with a reference such as ``Ruth 1:2``.

A text is lists in lists, as deep as its ``sectionNames``. A book of named parts has objects above the lists. An
answer of the API holds only the ``sections`` that were asked for.
"""

import json
import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...text.script import MARKS
from ..documents import document_format, tidy
from ..markup import html_text
from ..source import Source
from ..tables import unfenced
from ..units import Unit
from . import Precedence
from .json_rows import is_json_lines

_OPENING = re.compile(r"\s*(?:```\w*\s*)?\{")
_OWN_KEYS = ("versionTitle", "versionSource", "heTitle", "sectionNames", "heRef")
_MAX_DEPTH = 30
#: The classes of footnotes, and of the signs of paragraphs.
_APPARATUS = ("footnote", "footnote-marker", "mam-spi-pe", "mam-spi-samekh", "mam-spi-invnun")
_OLD_FOOTNOTE_MARK = re.compile(r"<sup>[^<]{0,10}</sup>(?=\s?<i class=.footnote)")
_PARAGRAPH_SIGN = re.compile(r"[{(][פסשר][)}]")
#: *Miqra according to the Masorah* gives a written and a read word a class each, and puts them in brackets.
_CLASSES = {"ketiv": "mam-kq-k", "qere": "mam-kq-q"}
_BRACKETED = re.compile(r"""(?<=mam-kq-[kq]["']>)[(\[]([^()\[\]]*)[)\]]""")
#: Other pointed Bibles have the written word without points, and then the read one in square brackets.
_TWO_READINGS = re.compile(rf"(?<![^\s־])((?:[א-ת]+[ ־]){{0,3}})((?:\[[א-ת{MARKS}־׃ ]+\] ?){{1,3}})")
_POINT = re.compile(f"[{MARKS}]")


class _Segment(NamedTuple):
    #: The book, and after commas its named parts.
    title: str
    #: Counted from 1.
    numbers: tuple[int, ...]
    html: str


def _recognises(source: Source) -> bool:
    if not _OPENING.match(source.head) or is_json_lines(source):
        return False
    if not any(f'"{key}"' in source.whole_text for key in _OWN_KEYS):
        return False
    try:
        book = json.loads(unfenced(source))
    except (ValueError, RecursionError):
        return False
    return bool(book.keys() & _OWN_KEYS) and ("ref" in book or isinstance(book.get("text"), list | dict))


def _units(source: Source) -> Iterator[Unit]:
    book = json.loads(unfenced(source))
    try:
        title = tidy(
            str(book.get("book") or book.get("indexTitle") or book.get("title") or book.get("heTitle") or "")
        )
        names = book.get("addressTypes") or book.get("sectionNames") or []
        folios = [place for place, name in enumerate(names) if name in ("Talmud", "Daf")]
        text = _chosen_text(book, source.options.column)
        segments = list(_segments(text, title, *_start(book, text)))
        categories = book.get("categories") or []
        is_bible = categories[:1] == ["Tanakh"] and len(categories) <= 2
    except (TypeError, ValueError, AttributeError, LookupError) as error:
        raise source.error(f"it is Sefaria's JSON in a shape that is not known ({error})") from error
    for line, segment in enumerate(segments, 1):
        address = [_folio(n) if place in folios else str(n) for place, n in enumerate(segment.numbers)]
        chapter = segment.title.removeprefix(title).lstrip(", ") + " " + ":".join(address[:-1])
        fields = {"book": title, "chapter": chapter.strip() or "1"}
        words = _words(segment.html, source.options.reading, is_bible)
        yield Unit(words, source.name, line, f"{segment.title} {':'.join(address)}".strip(), fields)


def _chosen_text(book: dict[str, Any], column: str | None) -> Any:
    """An answer of the API holds the Hebrew under ``he`` beside a translation, or lists ``versions``."""
    if column in ("he", "text") and column in book:
        return book[column]
    if book.get("he") or "text" in book:
        return book.get("he") or book["text"]
    return min(book["versions"], key=lambda version: version.get("language") != "he")["text"]


def _start(book: dict[str, Any], text: Any) -> tuple[tuple[int, ...], list[int]]:
    """Return the numbers of the section that holds the whole text, and those from which its lists count."""
    first, last = ([*map(_number, book.get(key) or ())] for key in ("sections", "toSections"))
    depth, inner = 0, text
    while isinstance(inner, list):
        depth, inner, final = depth + 1, inner[-1] if inner else "", inner
    above = max(0, len(book.get("sectionNames") or first) - depth)
    starts = first[above:]
    # The older API answers with the whole of each section, unless it is told not to.
    if "he" in book and depth and len(starts) == depth and last:
        asked = last[-1] - (starts[-1] - 1 if depth == 1 else 0)
        starts = starts if len(final) == asked else starts[:-1]
    return tuple(first[:above]), starts


def _segments(text: Any, title: str, numbers: tuple[int, ...], starts: Sequence[int]) -> Iterator[_Segment]:
    if len(numbers) + title.count(", ") > _MAX_DEPTH:
        raise ValueError(f"nested past the limit of {_MAX_DEPTH}")
    if isinstance(text, str):
        yield _Segment(title, numbers, text)
    elif isinstance(text, dict):
        for name, part in text.items():  # the main part of a book has no name
            yield from _segments(part, f"{title}, {tidy(name)}" if name else title, numbers, ())
    elif isinstance(text, list):
        for at, part in enumerate(text):
            number = at + (starts[0] if starts else 1)
            yield from _segments(part, title, (*numbers, number), () if at else starts[1:])


def _number(section: int | str) -> int:
    """Count a side of a leaf of the Talmud from 1a."""
    text = str(section)
    return 2 * int(text[:-1]) - text.endswith("a") if text.endswith(("a", "b")) else int(text)


def _folio(number: int) -> str:
    return f"{(number + 1) // 2}{'ba'[number % 2]}"


def _words(html: str, reading: str, is_bible: bool) -> str:
    unread = [name for own, name in _CLASSES.items() if own != reading]
    text = html_text(_BRACKETED.sub(r"\1", _OLD_FOOTNOTE_MARK.sub("", html)), (*_APPARATUS, *unread))
    if not is_bible:
        return text
    if _POINT.search(text):
        text = _TWO_READINGS.sub(
            lambda pair: pair[1] if reading == "ketiv" else re.sub(r"[\[\]]", "", pair[2]), text
        )
    return _PARAGRAPH_SIGN.sub("", text).replace("־ ", "־")


FORMAT = document_format("Sefaria's JSON", Precedence.MARKED, _recognises, _units)
