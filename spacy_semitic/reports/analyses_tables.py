"""Writing analysed text as a table, CSV, JSON lines or a DocBin."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.tokens import Doc, DocBin, Token

from ..components.getters import get_base, get_prefixes, get_root, get_suffix
from ..io.atomic import replacing
from ..io.units import START, Unit
from .output import open_output
from .tables import as_json, write_csv, write_table

Analysed = Iterable[tuple[Doc, Unit]]
#: The columns and fields that describe a word's host.
_OF_THE_HOST = ("lemma", "pos", "morph", "suffix")


def table(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write a row for each word. ``named`` adds the file's name, for when there are several."""
    rows = (
        (
            *[unit.source] * named,
            unit.place,
            t.text,
            "+".join(get_prefixes(t)) or "-",
            get_base(t),
            get_root(t) or "-",
            *(value or "-" for value in _host_values(t)),
        )
        for doc, unit in analysed
        for t in doc
        if any(map(str.isalnum, t.text))
    )
    write_table(path, [*["file"] * named, "line", "word", "prefixes", "base", "root", *_OF_THE_HOST], rows)


def csv(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write a row for each token, with its offsets in the line."""
    rows = (
        (*[unit.source] * named, unit.place, *(token | {"prefixes": "+".join(token["prefixes"])}).values())
        for doc, unit in analysed
        for token in _tokens(doc)
    )
    header = ["line", "text", "start", "end", "prefixes", "base", "root", *_OF_THE_HOST]
    write_csv(path, [*["file"] * named, *header], rows)


def jsonl(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write an object for each line. A long line comes as several Docs, so its object is written in parts."""
    with open_output(path) as file:
        for doc, unit in analysed:
            start, tokens = doc.user_data.get(START, 0), as_json([*_tokens(doc)])[1:-1]
            if not start:
                head, comma = as_json({"text": unit.text, **origin_of(unit, named)})[:-1], ""
                file.write(f'{head}, "tokens": [')
            if tokens:
                file.write(comma + tokens)
                comma = ", "
            if START not in doc.user_data or start + len(doc.text) == len(unit.text):
                file.write("]}\n")


def docbin(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write a DocBin, with the origin of each Doc in its ``user_data``."""
    assert path is not None
    with replacing(path) as draft:
        docs = DocBin(store_user_data=True)
        for doc, unit in analysed:
            doc.user_data.update(origin_of(unit, named))
            docs.add(doc)
        docs.to_disk(draft)


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl, "spacy": docbin}


def origin_of(unit: Unit, named: bool) -> dict[str, Any]:
    """Return the fields that say where a line comes from."""
    origin = {"file": unit.source, "line": unit.line} if named else {}
    return origin | ({"reference": unit.reference} if unit.reference else {})


def _tokens(doc: Doc) -> Iterator[dict[str, Any]]:
    offset = doc.user_data.get(START, 0)
    for token in doc:
        if not token.is_space:
            place = {"text": token.text, "start": offset + token.idx, "end": offset + token.idx + len(token)}
            cut = {"prefixes": get_prefixes(token), "base": get_base(token), "root": get_root(token)}
            yield place | cut | dict(zip(_OF_THE_HOST, _host_values(token), strict=True))


def _host_values(token: Token) -> tuple[str, ...]:
    return token.lemma_, token.pos_, str(token.morph), get_suffix(token)
