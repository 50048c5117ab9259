"""The glyphs of each page, in the order in which they are drawn. This is the only module that imports pdfminer."""

import io
import logging
import math
import zlib
from collections.abc import Callable, Iterator
from typing import Any

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdffont import PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import LITERALS_FLATE_DECODE, PDFStream
from pdfminer.utils import decode_text

from ...errors import SemiticError, cause_of
from .layout import UNKNOWN, Glyph, Page

MAX_PAGES = 20_000
#: The most glyphs and figures on a page, and the most bytes of a font or of a page's instructions once unpacked.
MAX_DRAWN, MAX_STREAM = 200_000, 64 << 20
_SYMBOLIC = 4  # among a font's flags

# It logs every oddity of a file, which Python would print.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


def read_pages(data: bytes, on_damage: Callable[[], object]) -> Iterator[Page]:
    """Yield the pages of a PDF file. ``on_damage`` is called if a part of it can be unpacked only in part.

    Raises:
        SemiticError: It is damaged, needs a password, or is past a limit. The message does not name the file.
    """
    try:
        resources = PDFResourceManager()
        pages = PDFPage.create_pages(PDFDocument(_Parser(data, on_damage)))
        for number, page in enumerate(pages, 1):
            if number > MAX_PAGES:
                raise SemiticError(f"it is past the limit of {MAX_PAGES:,} pages")
            device = _Device(resources)
            PDFPageInterpreter(resources, device).process_page(page)
            left, bottom, right, top = page.mediabox
            width, height = (abs(right - left), abs(top - bottom))[:: -1 if page.rotate % 180 else 1]
            yield Page(device.glyphs, width, height, device.has_images)
    except (SemiticError, MemoryError):
        raise
    except PDFEncryptionError as error:
        raise SemiticError("it is a PDF file that needs a password: save it without one") from error
    except Exception as error:  # pdfminer raises many kinds
        cause = cause_of(error) or type(error).__name__
        raise SemiticError(f"it is a damaged PDF file ({cause})") from error


class _Device(PDFTextDevice):
    """Collects what one page draws."""

    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self.glyphs: list[Glyph] = []
        self.has_images = False
        self._drawn = 0
        #: For each open span of marked content: its first glyph, and the text that its glyphs stand for, if it says.
        self._spans: list[tuple[int, str | None]] = []
        #: How many spans were open when one that is no part of the text began.
        self._artifact_at: int | None = None
        self._outer_matrices: list[Any] = []

    def render_char(
        self, matrix: Any, font: Any, size: float, scaling: float, _rise: float, cid: int, *_: Any
    ) -> float:  # type: ignore[override]
        self._count()
        advance = font.char_width(cid) * size * scaling
        a, b, c, d, x, y = matrix
        if abs(b) > abs(a):  # the text is on its side: turn it upright
            a, d, x, y = (b, c, y, -x) if b > 0 else (-b, c, -y, x)
        left, right = sorted((x, x + a * advance))
        self.glyphs.append(
            Glyph(_text(font, cid), left, right, y, abs(d * size) or math.inf, self._artifact_at is not None)
        )
        return advance

    def begin_tag(self, tag: Any, props: Any = None) -> None:
        actual = props.get("ActualText") if isinstance(props, dict) else None
        if getattr(tag, "name", None) == "Artifact" and self._artifact_at is None:
            self._artifact_at = len(self._spans)
        self._spans.append((len(self.glyphs), decode_text(actual) if isinstance(actual, bytes) else None))

    def end_tag(self) -> None:
        start, actual = self._spans.pop() if self._spans else (0, None)
        if self._artifact_at == len(self._spans):
            self._artifact_at = None
        if actual is not None and (drawn := self.glyphs[start:]):
            wide = [glyph for glyph in drawn if glyph.right > glyph.left] or drawn[:1]
            left, right = min(glyph.left for glyph in wide), max(glyph.right for glyph in wide)
            self.glyphs[start:] = [wide[0]._replace(text=actual, left=left, right=right)]

    def begin_figure(self, *_: Any) -> None:  # type: ignore[override]
        self._count()
        self._outer_matrices.append(self.ctm)

    def end_figure(self, *_: Any) -> None:  # type: ignore[override]
        self.ctm = self._outer_matrices.pop()

    def render_image(self, *_: Any) -> None:  # type: ignore[override]
        self.has_images = True

    def _count(self) -> None:
        self._drawn += 1
        if self._drawn > MAX_DRAWN:
            raise SemiticError(f"a page is past the limit of {MAX_DRAWN:,} glyphs and figures")


def _text(font: Any, cid: int) -> str:
    """A symbolic font numbers its glyphs as it likes, so one that its map lacks is no Latin letter."""
    own_map = getattr(font, "unicode_map", None) if font.flags & _SYMBOLIC else None
    try:
        return (own_map.get_unichr(cid) if own_map else font.to_unichr(cid)).replace("\0", "")
    except (KeyError, PDFUnicodeNotDefined):
        return UNKNOWN


class _Parser(PDFParser):
    """Gives streams that unpack only to a bounded size."""

    def __init__(self, data: bytes, on_damage: Callable[[], object]) -> None:
        super().__init__(io.BytesIO(data))
        self._on_damage = on_damage

    def push(self, *entries: Any) -> None:
        super().push(
            *(
                (at, _Stream(item, self._on_damage) if type(item) is PDFStream else item)
                for at, item in entries
            )
        )


class _Stream(PDFStream):
    def __init__(self, stream: PDFStream, on_damage: Callable[[], object]) -> None:
        super().__init__(stream.attrs, stream.rawdata or b"", stream.decipher)
        self._on_damage = on_damage

    def decode(self) -> None:
        """Undo one filter at a time, having seen that its result is not too large."""
        data = self.rawdata or b""
        if self.decipher:
            data = self.decipher(self.objid or 0, self.genno or 0, data, self.attrs)
        for method, settings in self.get_filters():
            if len(data) > MAX_STREAM or (method in LITERALS_FLATE_DECODE and self._inflates_too_far(data)):
                raise SemiticError(f"a part of it unpacks past the limit of {MAX_STREAM >> 20} MB")
            data = PDFStream({"Filter": [method], "DecodeParms": [settings]}, data).get_data()
        self.data, self.rawdata = data, None

    def _inflates_too_far(self, data: bytes) -> bool:
        try:
            return len(zlib.decompressobj().decompress(data, MAX_STREAM + 1)) > MAX_STREAM
        except zlib.error:  # pdfminer will take what it can
            self._on_damage()
            return False
