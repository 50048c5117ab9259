"""Writing analysed text as a table, CSV, JSON lines, CoNLL-U or a DocBin."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.tokens import Doc, DocBin, Span

from ..components.records import get_base, get_prefixes, get_root
from ..io.atomic import replacing
from ..io.units import START, Unit
from . import word_page
from .output import as_json, open_output, printable, write_csv, write_table

Analysed = Iterable[tuple[Doc, Unit]]


def table(analysed: Analysed, path: Path | None, named: bool) -> None:
    """One row for each word. ``named`` adds the file's name, for when there are several."""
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
    rows = (
        (*[unit.source] * named, unit.place, *(token | {"prefixes": "+".join(token["prefixes"])}).values())
        for doc, unit in analysed
        for token in _tokens(doc)
    )
    write_csv(path, [*["file"] * named, "line", "text", "start", "end", "prefixes", "base", "root"], rows)


def jsonl(analysed: Analysed, path: Path | None, named: bool) -> None:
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
    with open_output(path) as file:
        number = 0
        for doc, unit in analysed:
            for sentence in doc.sents if doc.has_annotation("SENT_START") else [doc[:]]:
                if text := " ".join(sentence.text.split()):
                    number += 1
                    notes = {"sent_id": number, **_origin(unit, named)}
                    lines = [
                        *(f"# {key} = {printable(str(value))}" for key, value in notes.items()),
                        f"# text = {text}",
                    ]
                    rows = [
                        "\t".join((index, form, *"_" * 7, misc or "_"))
                        for index, form, misc in _rows(sentence)
                    ]
                    if file.isatty():
                        lines, rows = (
                            [*map(printable, lines)],
                            ["\t".join(map(printable, r.split("\t"))) for r in rows],
                        )
                    file.write("\n".join([*lines, *rows, "\n"]))


def docbin(analysed: Analysed, path: Path | None, named: bool) -> None:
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
    "html": word_page.write,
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


def _rows(sentence: Span) -> Iterator[tuple[str, str, str]]:
    """Yield the ID, FORM and MISC of each row. A word with prefixes is a multi-word token."""
    index = 1
    for token in sentence:
        if token.is_space:
            continue
        glued = not token.whitespace_ and token.i + 1 < len(token.doc) and not token.nbor().is_space
        space, prefixes = ["SpaceAfter=No"] * glued, get_prefixes(token)
        if prefixes:
            yield f"{index}-{index + len(prefixes)}", token.text, "".join(space)
            space = []
        for prefix in prefixes:
            yield str(index), prefix, ""
            index += 1
        root = [f"Root={get_root(token) or '_'}"] * any(map(str.isalpha, token.text))
        yield str(index), get_base(token), "|".join(root + space)
        index += 1
