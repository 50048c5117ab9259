"""Analysed text as a page: prefixes tinted, radicals marked, and a click lights up a word's family."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from pathlib import Path
from typing import NamedTuple

from spacy.tokens import Doc, Token

from ..components.records import get_prefixes, get_radicals, get_root
from ..io.units import Unit
from ..text.script import MARKS
from .page import write_page


class _ShownWord(NamedTuple):
    prefixes: str
    #: The base in runs of letters, each with whether they are radicals.
    base: list[tuple[str, bool]]
    root: str | None
    whitespace: str


class _ShownLine(NamedTuple):
    place: str
    lang: str
    words: Iterator[_ShownWord]


def write(analysed: Iterable[tuple[Doc, Unit]], path: Path | None, named: bool) -> None:
    """Write the page while the text is analysed. ``named`` heads each file's text with its name."""
    stream = iter(analysed)
    first = list(islice(stream, 1))
    title, lang = "Prefixes and roots", None
    for doc, unit in first:
        title, lang = title if named else Path(unit.source).name, doc.lang_
    by_file = groupby(chain(first, stream), lambda pair: pair[1].source)
    files = ((source, _lines(run)) for source, run in by_file)
    write_page(path, "analyses", title, lang, files=files, named=named)


def _lines(analysed: Iterable[tuple[Doc, Unit]]) -> Iterator[_ShownLine]:
    return (_ShownLine(unit.place, doc.lang_, map(_word, doc)) for doc, unit in analysed if doc.text.strip())


def _word(token: Token) -> _ShownWord:
    text, prefixes = token.text, "".join(get_prefixes(token))
    marked = {at for at in get_radicals(token) if at is not None}
    for at, char in enumerate(text):  # a letter's points go with it
        if char in MARKS and at - 1 in marked:
            marked.add(at)
    runs = groupby(range(len(prefixes), len(text)), marked.__contains__)
    base = [("".join(text[at] for at in places), is_radical) for is_radical, places in runs]
    return _ShownWord(prefixes, base, get_root(token), token.whitespace_)
