"""spaCy's own file of annotated Docs."""

from typing import TYPE_CHECKING

from ..source import Source
from . import Format, Precedence, View

if TYPE_CHECKING:
    from spacy.tokens import DocBin

DOCBIN = View["DocBin"]("a DocBin")


def _recognises(source: Source) -> bool:
    return str(source.path).endswith(FORMAT.suffixes)


def _docbin(source: Source) -> "DocBin":
    from spacy.tokens import DocBin

    return DocBin().from_disk(source.path)


FORMAT: Format = Format("a DocBin", Precedence.BINARY, _recognises, {DOCBIN: _docbin}, (".spacy",))
