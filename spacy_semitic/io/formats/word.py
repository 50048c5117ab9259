"""Word's DOCX: the paragraphs of the body, with its tables and text boxes, and then the footnotes and endnotes.

The text is as it would be with all tracked changes accepted. Page headers and footers, comments, hidden text and
the codes of fields are left out.
"""

import re
import zipfile
import zlib
from collections.abc import Iterator

from ...errors import SemiticError, cause_of
from ...util.archive import open_archive
from ..documents import document_format, numbered
from ..reader import CHUNK
from ..source import MAX_BYTES, ZIP_SIGNATURE, Source
from ..units import Unit
from ..xml_events import xml_parser
from . import Precedence

#: The parts that hold text, in the order in which they are read. Word for the web writes ``document2.xml``.
_PARTS = [re.compile(rf"word[/\\]{name}\d*\.xml") for name in ("document", "footnotes", "endnotes")]
#: The name of the body, which a zip file holds unpacked.
_BODY_NAME = re.compile(_PARTS[0].pattern.encode())
#: The elements of a run that stand for a character.
_CHARACTERS = {"tab": " ", "ptab": " ", "sym": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
#: Deleted and moved text, and the small guide above a word.
_LEFT_OUT = ("del", "moveFrom", "rt")
_OFF = ("0", "false", "off")


def _recognises(source: Source) -> bool:
    if not source.signature.startswith(ZIP_SIGNATURE):
        return False
    return source.suffix == ".docx" or (source.suffix != ".xlsx" and bool(_BODY_NAME.search(source.hold())))


def _units(source: Source) -> Iterator[Unit]:
    return numbered(source, _lines(source))


def _lines(source: Source) -> Iterator[str]:
    builder = _Builder()
    try:
        with open_archive(source.hold(), source.name, MAX_BYTES) as archive:
            names = [name for part in _PARTS for name in archive.namelist() if part.fullmatch(name)]
            if not (names and _PARTS[0].fullmatch(names[0])):
                raise zipfile.BadZipFile("it has no body")
            for name in dict.fromkeys(names):
                with archive.open(name) as member, xml_parser(builder, source.name) as parser:
                    while chunk := member.read(CHUNK):
                        parser.feed(chunk)
                        yield from builder.done
                        builder.done.clear()
    except SemiticError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, LookupError, RuntimeError) as error:
        cause = cause_of(error)
        raise source.error(f"it is damaged, or is no Word document ({cause})") from error
    yield from builder.done
    if builder.embeds:
        source.reader.warn(
            f"{source.name} embeds a document that was not read: open it in Word and save it again"
        )


class _Builder:
    """Follows the parser's events. A word may be spread over many runs, and a text box lies inside a paragraph."""

    def __init__(self) -> None:
        self.done: list[str] = []
        #: Whether the file holds content that Word converts only when it opens it.
        self.embeds = False
        #: The open elements, and whether the text of each is kept.
        self._tags, self._kept = [""], [True]
        #: The pieces of text of each open paragraph.
        self._paragraphs: list[list[str]] = [[]]
        #: Whether the current choice between newer and older markup has given text. Both hold the same.
        self._has_chosen = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        is_repeat = tag == "Fallback" and self._has_chosen
        if tag == "AlternateContent":
            self._has_chosen = False
        elif tag == "altChunk":
            self.embeds = True
        elif tag == "p":
            self._paragraphs.append([])
        elif tag == "vanish" and self._tags[-2:] == ["r", "rPr"]:
            self._kept[-2] &= any(value in _OFF for value in attributes.values())
        elif tag in _CHARACTERS and self._tags[-1] == "r" and self._kept[-1]:
            self._paragraphs[-1].append(_CHARACTERS[tag])
        self._tags.append(tag)
        self._kept.append(self._kept[-1] and tag not in _LEFT_OUT and not is_repeat)

    def data(self, text: str) -> None:
        if self._tags[-1] == "t" and self._kept[-1]:
            self._paragraphs[-1].append(text.replace("\n", " "))
            self._has_chosen = True

    def end(self, tag: str) -> None:
        self._tags.pop()
        self._kept.pop()
        if tag == "p":
            self.done += "".join(self._paragraphs.pop()).split("\n")


FORMAT = document_format("a Word document", Precedence.BINARY, _recognises, _units)
