"""HTML, a unit for each line that a browser shows; and MHTML, in which a browser or Word saves a page as one file."""

import re
from collections.abc import Iterator

from ..documents import MAX_DOCUMENT, document_format, numbered, text_of
from ..markup import html_lines
from ..source import Source
from ..units import Unit
from . import Precedence

_SUFFIXES, _ARCHIVE_SUFFIXES = (".html", ".htm", ".xhtml"), (".mhtml", ".mht")
#: Comments and declarations, and then the first tag of a page.
_PAGE = re.compile(r"\s*(?:<(?:!--|\?xml)[^>]*>\s*)*<(?:!doctype\s+html|html|head|body)[\s>]", re.IGNORECASE)
#: The first tag of part of a page. Markdown may start so too, and a corpus may hold such tags.
_FRAGMENT = re.compile(
    r"\s*<(?:meta|title|div|p|table|h[1-6]|article|section|main|ul|ol)[\s>]", re.IGNORECASE
)


def _recognises(source: Source) -> bool:
    if source.suffix in (*_SUFFIXES, *_ARCHIVE_SUFFIXES):
        return True
    return bool(_PAGE.match(source.head) or (not source.suffix and _FRAGMENT.match(source.head)))


def _units(source: Source) -> Iterator[Unit]:
    html = _archived_page(source) if source.suffix in _ARCHIVE_SUFFIXES else text_of(source)
    return numbered(source, html_lines(html))


def _archived_page(source: Source) -> str:
    import email

    try:
        parts = email.message_from_bytes(source.hold(MAX_DOCUMENT)).walk()
        page = next((part for part in parts if part.get_content_type() == "text/html"), None)
    except RecursionError:
        page = None
    data = page.get_payload(decode=True) if page else None
    if not isinstance(data, bytes):
        raise source.error("it is damaged, or is no MHTML page")
    return "".join(source.reader.decode(iter([data]), source.path))


FORMAT = document_format("HTML", Precedence.MARKED, _recognises, _units)
