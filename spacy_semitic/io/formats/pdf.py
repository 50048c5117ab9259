"""PDF, with the extra ``pdf``. A unit is a paragraph in reading order, and its reference is its page."""

from collections.abc import Iterator

from ..documents import document_format
from ..pdf.layout import UNKNOWN, lines_of, paragraphs_of, without_running_heads
from ..reader import naming
from ..source import Source
from ..units import Unit
from . import Precedence

#: A file is refused if its fonts hide more than this share of its characters.
_MAX_UNKNOWN = 0.5


def _recognises(source: Source) -> bool:
    # A web server may have put something before the signature.
    return b"%PDF-" in source.signature[: 1024 if source.suffix == ".pdf" else 5]


def _units(source: Source) -> Iterator[Unit]:
    try:
        from ..pdf.glyphs import read_pages
    except ImportError as error:
        raise source.error("a PDF file needs the extra 'pdf': pip install pdfminer.six") from error

    def warn(problem: str) -> None:
        source.reader.warn(f"{source.name} was not read whole: {problem}")

    data, widths, pages, scanned = source.hold(), [], [], []
    with naming(source.path):
        for page in read_pages(data[data.index(b"%PDF-") :], lambda: warn("it is damaged")):
            widths.append(page.width)
            pages.append(lines_of(page))
            scanned += [len(pages)] * (page.has_images and not pages[-1])
    found = [
        (number, text)
        for number, (lines, width) in enumerate(zip(without_running_heads(pages), widths, strict=True), 1)
        for text in paragraphs_of(lines, width)
    ]
    unknown = sum(text.count(UNKNOWN) for _, text in found)
    if unknown >= _MAX_UNKNOWN * sum(len(text) for _, text in found):
        cause = (
            "its fonts do not say which letters they draw" if found else "it has no text, and may be a scan"
        )
        raise source.error(f"{cause}: run OCR on it")
    if unknown:
        warn(f"its fonts do not say which letters {unknown:,} glyphs are")
    if scanned:
        warn(f"page {scanned[0]}{f' and {len(scanned) - 1:,} more' * bool(scanned[1:])} may need OCR")
    return (Unit(text, source.name, line, f"p.{page}") for line, (page, text) in enumerate(found, 1))


FORMAT = document_format("PDF", Precedence.BINARY, _recognises, _units)
