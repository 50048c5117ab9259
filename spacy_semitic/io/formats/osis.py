"""Bible verses from OSIS XML, such as the Open Scriptures Hebrew Bible."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...errors import SemiticError
from ...text.script import MARKS
from ..documents import table_of
from ..passages import VERSES, Passage
from ..source import Source
from ..tables import TABLE
from ..units import UNITS, Unit
from ..xml_events import xml_parser
from . import Format, Precedence

#: Characters of XML from the end of one verse to the end of the next.
MAX_VERSE = 5_000_000
#: Signs of paragraphs, which look like words and are not.
_LAYOUT = {"x-pe", "x-samekh", "x-reversednun"}
#: The types of a written and of a read word.
_READINGS = dict.fromkeys(("x-ketiv", "x-kethiv", "x-ketib", "x-kethib"), "ketiv") | {"x-qere": "qere"}
#: The elements that start and end a line, and so a word.
_BREAKS = frozenset(
    "cell chapter closer div head item l lb lg list p row salute signed speaker title".split()
)
_LINE_MILESTONES = ("line", "x-p", "x-extra-p")
#: What an editor adds, unless it is marked as canonical.
_EDITORIAL = ("title", "head", "speaker", "figure", "note")
#: A slash between two letters of one word parts its morphemes.
_MORPHEME_CUT = re.compile(f"(?<=[א-תء-ي{MARKS}\u05c0\u05c6\u200d])/(?=[א-תء-ي{MARKS}])")


class TaggedWord(NamedTuple):
    """A ``<w>`` element. Its three values are cut into morphemes by slashes, where the file does so."""

    text: str
    lemma: str
    morph: str


@dataclass
class Verse:
    reference: str
    #: The words, and the spaces and punctuation between them.
    pieces: list[TaggedWord | str] = field(default_factory=list)

    @property
    def words(self) -> list[TaggedWord]:
        return [piece for piece in self.pieces if isinstance(piece, TaggedWord)]

    @property
    def text(self) -> str:
        joined = "".join(p if isinstance(p, str) else _MORPHEME_CUT.sub("", p.text) for p in self.pieces)
        return " ".join(joined.split()).replace("־ ", "־")


def _recognises(source: Source) -> bool:
    return source.head.lstrip().startswith("<") and bool(re.search(r"<(?:\w+:)?osis[\s>]", source.head))


def _units(source: Source) -> Iterator[Unit]:
    for number, verse in enumerate(read_verses(source.text(), source.name, source.options.reading), 1):
        fields = dict(zip(("book", "chapter"), verse.reference.split(".")[:-1], strict=False))
        yield Unit(verse.text, source.name, number, verse.reference, fields)


def _passages(source: Source) -> Iterator[Passage]:
    for verse in read_verses(source.text(), source.name, source.options.reading):
        lemmas = tuple(word.lemma for word in verse.words if word.lemma)
        chapter = verse.reference.partition(" ")[0].rpartition(".")[0]
        yield Passage(verse.text, source.name, verse.reference, chapter or None, strongs=lemmas)


def read_verses(text: Iterable[str], name: str, reading: str = "qere") -> Iterator[Verse]:
    """Yield the verses of a file that comes in pieces. ``reading`` picks the read or the written word."""
    builder = _Builder(reading)
    count = size = 0
    with xml_parser(builder, name) as parser:
        for piece in text:
            # An XML declaration must come first, but a pasted file may have blank lines above it.
            parser.feed(piece if count or size else piece.lstrip())
            count, size = count + len(builder.done), 0 if builder.done else size + len(piece)
            if size > MAX_VERSE:
                raise SemiticError(f"cannot read {name}: no verse ends within {MAX_VERSE:,} characters")
            yield from builder.done
            builder.done.clear()
    builder.finish()
    if not count and not builder.done:
        raise SemiticError(f"cannot read {name}: it is OSIS XML with no <verse> elements")
    yield from builder.done


class _Builder:
    """Follows the parser's events. A verse is an element, or lies between two milestones.

    A canonical title, such as a psalm's, may stand before its verse. It then opens that verse.
    """

    def __init__(self, reading: str) -> None:
        self.done: list[Verse] = []
        self._reading = reading
        #: The open verse. Between verses it has no reference yet, and gathers a canonical title.
        self._verse, self._is_in_verse = Verse(""), False
        #: For each open element: its attributes, and whether its text is kept.
        self._open: list[tuple[dict[str, str], bool]] = [({}, True)]
        self._titles = 0
        self._word: list[str] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "verse":
            self._close_verse()
            if "eID" not in attributes:
                self._verse.reference = attributes.get("osisID") or attributes.get("sID", "")
                self._is_in_verse = True
        self._titles += tag == "title"
        self._open.append((attributes, self._keeps(tag, attributes)))
        kept = self._open[-1][1]
        if tag == "w" and kept:
            self._word = []
        elif tag in _BREAKS or (tag == "rdg" and kept) or attributes.get("type") in _LINE_MILESTONES:
            self._break()

    def data(self, text: str) -> None:
        if self._open[-1][1] and (self._is_in_verse or self._titles):
            (self._verse.pieces if self._word is None else self._word).append(text)

    def end(self, tag: str) -> None:
        if tag in _BREAKS:
            self._break()
        attributes, _ = self._open.pop()
        self._titles -= tag == "title"
        if tag == "w" and self._word is not None:
            pieces = self._verse.pieces
            if self._is_in_verse or self._titles:
                if pieces and isinstance(pieces[-1], TaggedWord):
                    pieces.append(" ")
                lemma, morph = attributes.get("lemma", ""), attributes.get("morph", "")
                pieces.append(TaggedWord("".join(self._word), lemma, morph))
            self._word = None
        elif tag == "verse" and "sID" not in attributes:
            self._close_verse()

    def finish(self) -> None:
        """End the last verse. A canonical title after it is a unit of its own."""
        self._is_in_verse |= bool(self._verse.text)
        self._close_verse()

    def _keeps(self, tag: str, attributes: dict[str, str]) -> bool:
        kind, canonical, kept = attributes.get("type", ""), attributes.get("canonical"), self._open[-1][1]
        reading = _READINGS.get(kind) or _READINGS.get(attributes.get("subType", ""))
        if tag == "rdg":  # it stands in a note
            return reading == self._reading
        if tag in _EDITORIAL:
            return (
                kept and tag != "note" and (canonical == "true" or (kind == "psalm" and canonical != "false"))
            )
        is_aside = canonical == "false" and self._is_in_verse and tag not in ("verse", "div", "chapter")
        return kept and not is_aside and kind not in _LAYOUT and reading in (None, self._reading)

    def _break(self) -> None:
        pieces = self._verse.pieces
        if pieces and self._word is None and pieces[-1] != " ":
            pieces.append(" ")

    def _close_verse(self) -> None:
        if self._is_in_verse:
            self.done.append(self._verse)
            self._verse, self._is_in_verse = Verse(""), False


FORMAT = Format(
    "OSIS XML",
    Precedence.MARKED,
    _recognises,
    {UNITS: _units, VERSES: _passages, TABLE: lambda source: table_of(source, _units(source))},
)
