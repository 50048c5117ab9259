"""Writing analysed text as a table, CSV, JSON lines, CoNLL-U or a DocBin."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from spacy.tokens import Doc, DocBin, Span

from ..components.records import get_base, get_prefixes, get_root
from ..io.atomic import replacing
from ..io.units import START, Unit
from .escaping import printable
from .output import open_output
from .tables import as_json, write_csv, write_table

Analysed = Iterable[tuple[Doc, Unit]]


class _ConlluRow(NamedTuple):
    id: str
    form: str
    misc: dict[str, str]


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
        )
        for doc, unit in analysed
        for t in doc
        if any(map(str.isalnum, t.text))
    )
    write_table(path, [*["file"] * named, "line", "word", "prefixes", "base", "root"], rows)


def csv(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write a row for each token, with its offsets in the line."""
    rows = (
        (*[unit.source] * named, unit.place, *(token | {"prefixes": "+".join(token["prefixes"])}).values())
        for doc, unit in analysed
        for token in _tokens(doc)
    )
    write_csv(path, [*["file"] * named, "line", "text", "start", "end", "prefixes", "base", "root"], rows)


def jsonl(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write an object for each line. A long line comes as several Docs, so its object is written in parts."""
    with open_output(path) as file:
        for doc, unit in analysed:
            start, tokens = doc.user_data.get(START, 0), as_json([*_tokens(doc)])[1:-1]
            if not start:
                head, comma = as_json({"text": unit.text, **_origin(unit, named)})[:-1], ""
                file.write(f'{head}, "tokens": [')
            if tokens:
                file.write(comma + tokens)
                comma = ", "
            if START not in doc.user_data or start + len(doc.text) == len(unit.text):
                file.write("]}\n")


def conllu(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write each sentence as CoNLL-U, with a row for each prefix and base, and roots in the last column."""
    from conllu.models import Metadata, Token, TokenList
    from conllu.parser import DEFAULT_FIELDS

    blank_row = dict.fromkeys(DEFAULT_FIELDS)
    with open_output(path) as file:
        shown = printable if file.isatty() else str
        number = 0
        for doc, unit in analysed:
            origin = {key: printable(str(value)) for key, value in _origin(unit, named).items()}
            for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
                if text := " ".join(sentence.text.split()):
                    number += 1
                    rows = [
                        Token(blank_row, id=row.id, form=shown(row.form), misc=row.misc)
                        for row in _conllu_rows(sentence)
                    ]
                    comments = Metadata(sent_id=number, **origin, text=shown(text))
                    file.write(TokenList(rows, comments).serialize())


def docbin(analysed: Analysed, path: Path | None, named: bool) -> None:
    """Write a DocBin, with the origin of each Doc in its ``user_data``."""
    assert path is not None
    with replacing(path) as draft:
        docs = DocBin(store_user_data=True)
        for doc, unit in analysed:
            doc.user_data.update(_origin(unit, named))
            docs.add(doc)
        docs.to_disk(draft)


WRITERS = {
    "table": table,
    "csv": csv,
    "jsonl": jsonl,
    "conllu": conllu,
    "spacy": docbin,
}


def _origin(unit: Unit, named: bool) -> dict[str, Any]:
    origin = {"file": unit.source, "line": unit.line} if named else {}
    return origin | ({"reference": unit.reference} if unit.reference else {})


def _tokens(doc: Doc) -> Iterator[dict[str, Any]]:
    offset = doc.user_data.get(START, 0)
    for token in doc:
        if not token.is_space:
            place = {"text": token.text, "start": offset + token.idx, "end": offset + token.idx + len(token)}
            yield place | {"prefixes": get_prefixes(token), "base": get_base(token), "root": get_root(token)}


def _conllu_rows(sentence: Span) -> Iterator[_ConlluRow]:
    """Yield a sentence's rows. A word with prefixes is a multi-word token."""
    index = 1
    for token in sentence:
        if token.is_space:
            continue
        glued = not token.whitespace_ and token.i + 1 < len(token.doc) and not token.nbor().is_space
        space, prefixes = {"SpaceAfter": "No"} if glued else {}, get_prefixes(token)
        if prefixes:
            yield _ConlluRow(f"{index}-{index + len(prefixes)}", token.text, space)
            space = {}
        for prefix in prefixes:
            yield _ConlluRow(str(index), prefix, {})
            index += 1
        root = {"Root": get_root(token) or "_"} if any(map(str.isalpha, token.text)) else {}
        yield _ConlluRow(str(index), get_base(token), root | space)
        index += 1
