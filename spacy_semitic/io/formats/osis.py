"""Bible verses from OSIS XML, such as the Open Scriptures Hebrew Bible. Entities are refused."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, XMLParser

from ...errors import SemiticError
from ..passages import VERSES, Passage
from ..source import Source
from ..units import UNITS, Unit
from . import Format, Precedence

#: Characters of XML from the end of one verse to the end of the next, and elements inside one another.
MAX_VERSE, MAX_DEPTH = 5_000_000, 200
#: Signs of paragraphs, which look like words and are not.
_LAYOUT = {"x-pe", "x-samekh", "x-reversednun"}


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
        joined = "".join(p if isinstance(p, str) else p.text.replace("/", "") for p in self.pieces)
        return " ".join(joined.split()).replace("־ ", "־")


def _recognises(source: Source) -> bool:
    return source.head.lstrip().startswith("<") and bool(re.search(r"<(?:\w+:)?osis[\s>]", source.head))


def _units(source: Source) -> Iterator[Unit]:
    for number, verse in enumerate(read_verses(source.text(), source.name, source.options.reading), 1):
        yield Unit(verse.text, source.name, number, verse.reference)


def _passages(source: Source) -> Iterator[Passage]:
    for verse in read_verses(source.text(), source.name, source.options.reading):
        lemmas = tuple(word.lemma for word in verse.words if word.lemma)
        chapter = verse.reference.partition(" ")[0].rpartition(".")[0]
        yield Passage(verse.text, source.name, verse.reference, chapter or None, strongs=lemmas)


def read_verses(text: Iterable[str], name: str, reading: str = "qere") -> Iterator[Verse]:
    """Yield the verses of a file that comes in pieces. ``reading`` picks the read or the written word."""
    builder = _Builder(reading == "qere")
    parser = XMLParser(target=builder)
    count = size = 0
    try:
        for piece in text:
            # An XML declaration must come first, but a pasted file may have blank lines above it.
            parser.feed(piece if count or size else piece.lstrip())
            count, size = count + len(builder.done), 0 if builder.done else size + len(piece)
            if size > MAX_VERSE:
                raise SemiticError(f"cannot read {name}: no verse ends within {MAX_VERSE:,} characters")
            yield from builder.done
            builder.done.clear()
        parser.close()
    except DefusedXmlException as error:
        raise SemiticError(f"cannot read {name}: it declares XML entities, which are not allowed") from error
    except ParseError as error:
        raise SemiticError(f"cannot read {name}: damaged XML ({error})") from error
    if not count and not builder.done:
        raise SemiticError(f"cannot read {name}: it is OSIS XML with no <verse> elements")
    yield from builder.done


class _Builder:
    """Follows the parser's events. A verse is an element, or lies between two milestones."""

    def __init__(self, qere: bool) -> None:
        self.done: list[Verse] = []
        self._qere = qere
        self._verse: Verse | None = None
        #: For each open element: its name, its attributes, and whether its text belongs to the verse.
        self._open: list[tuple[str, dict[str, str], bool]] = [("", {}, True)]
        self._word: list[str] | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, kind, kept = tag.rpartition("}")[2], attributes.get("type"), self._open[-1][2]
        if len(self._open) > MAX_DEPTH:
            raise ParseError(f"elements are nested past the limit of {MAX_DEPTH}")
        if tag == "verse":
            self._finish()
            if "eID" not in attributes:
                self._verse = Verse(attributes.get("osisID") or attributes.get("sID", ""))
        elif tag == "rdg":
            kept = self._qere and kind == "x-qere"
        elif tag == "note" or kind in _LAYOUT or (self._qere and kind == "x-ketiv"):
            kept = False
        elif tag == "w" and kept:
            self._word = []
        self._open.append((tag, attributes, kept))

    def data(self, text: str) -> None:
        if self._verse is not None and self._open[-1][2]:
            (self._verse.pieces if self._word is None else self._word).append(text)

    def end(self, _: str) -> None:
        tag, attributes, _kept = self._open.pop()
        if tag == "w" and self._word is not None:
            if self._verse is not None:
                pieces = self._verse.pieces
                if pieces and isinstance(pieces[-1], TaggedWord):
                    pieces.append(" ")
                lemma, morph = attributes.get("lemma", ""), attributes.get("morph", "")
                pieces.append(TaggedWord("".join(self._word), lemma, morph))
            self._word = None
        elif tag == "verse" and "sID" not in attributes:
            self._finish()

    def close(self) -> None:
        self._finish()

    def _finish(self) -> None:
        if self._verse is not None:
            self.done.append(self._verse)
        self._verse = None


FORMAT = Format("OSIS XML", Precedence.MARKED, _recognises, {UNITS: _units, VERSES: _passages})
