"""Analysed text as a page: affixes tinted, radicals marked, and a click shows a word's tags and its family."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from pathlib import Path
from typing import NamedTuple

from spacy.tokens import Doc, Token

from ..components.getters import get_radicals, get_root, get_suffix
from ..components.records import read_analysis
from ..components.word_parts import parts_of
from ..io.units import Unit
from ..text.script import MARKS, plain
from .page import write_page


class _ShownWord(NamedTuple):
    prefixes: str
    #: The host in runs of letters, each with whether they are radicals.
    host: list[tuple[str, bool]]
    suffix: str
    root: str | None
    #: The word without prefixes and points, as its family lists it.
    form: str
    #: A line of ``name: value`` for each thing that is known of the word; empty for punctuation.
    details: str
    whitespace: str


class _ShownLine(NamedTuple):
    place: str
    text: str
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
    for doc, unit in analysed:
        if (text := doc.text).strip():
            yield _ShownLine(unit.place, text, doc.lang_, map(_word, doc))


def _word(token: Token) -> _ShownWord:
    parts = parts_of(token, read_analysis(token), suffixes=True)
    text, start = token.text, len(parts.prefix_text)
    end = start + len(parts.host)
    marked = {at for at in get_radicals(token) if at is not None}
    for at, char in enumerate(text):  # a letter's points go with it
        if char in MARKS and at - 1 in marked:
            marked.add(at)
    runs = groupby(range(start, end), marked.__contains__)
    host = [("".join(text[at] for at in places), is_radical) for is_radical, places in runs]
    root, form = get_root(token), plain(text[start:])
    return _ShownWord(text[:start], host, text[end:], root, form, _details(token), token.whitespace_)


def _details(token: Token) -> str:
    if not any(map(str.isalnum, token.text)):
        return ""
    known = {
        "Lemma": token.lemma_,
        "Part of speech": token.pos_,
        "Features": str(token.morph).replace("|", ", "),
        "Suffix": plain(get_suffix(token) or ""),
        "Root": get_root(token),
    }
    return "\n".join(f"{name}: {value}" for name, value in known.items() if value)
