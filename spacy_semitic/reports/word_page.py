"""Analysed text as a page: prefixes tinted, radicals marked, and a click lights up a word's family."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import chain, groupby, islice
from pathlib import Path

from spacy.tokens import Doc, Token

from ..components.records import get_prefixes, get_radicals, get_root
from ..io.units import Unit
from ..text.script import MARKS
from .report import asset, write_page

_LEGEND = (
    '<p id="status" class="panel" lang="en" dir="ltr" aria-live="polite"><span class="prefix">Prefixes</span> '
    "are tinted and <b>radicals</b> are marked. Click a word to light up its family.</p>\n"
)


def write(analysed: Iterable[tuple[Doc, Unit]], path: Path | None, named: bool) -> None:
    stream = iter(analysed)
    first = list(islice(stream, 1))
    title = "Prefixes and roots" if named or not first else Path(first[0][1].source).name
    lang = first[0][0].lang_ if first else None
    write_page(path, title, _body(chain(first, stream), named), lang, asset("words.css"), asset("words.js"))


def _body(analysed: Iterable[tuple[Doc, Unit]], named: bool) -> Iterator[str]:
    yield _LEGEND
    for source, lines in groupby(analysed, lambda pair: pair[1].source):
        if named:
            yield f'<h2 dir="auto">{escape(source)}</h2>\n'
        for doc, unit in lines:
            if doc.text.strip():
                yield f'<p class="text" lang="{escape(doc.lang_)}"><span class="place">{escape(unit.place)}</span>'
                yield from (_word(token) + token.whitespace_ for token in doc)
                yield "</p>\n"


def _word(token: Token) -> str:
    text, root = token.text, get_root(token)
    cut = len("".join(get_prefixes(token)))
    marked = {at for at in get_radicals(token) if at is not None}
    for at, char in enumerate(text):  # a letter's points go with it
        if char in MARKS and at - 1 in marked:
            marked.add(at)
    html = f'<span class="prefix">{escape(text[:cut])}</span>' if cut else ""
    for radical, places in groupby(range(cut, len(text)), marked.__contains__):
        piece = escape("".join(text[at] for at in places))
        html += f"<b>{piece}</b>" if radical else piece
    return (
        f'<span data-root="{escape(root)}" title="{escape(root)}" tabindex="0">{html}</span>'
        if root
        else html
    )
