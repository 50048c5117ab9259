"""Writing hits and concordances as lines of text, CSV, TSV or JSON lines."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TextIO

from ..search.concordance import Concordance, Lemma, books
from ..search.files import PLACE
from ..search.ranking import Hit
from .escaping import printable
from .excerpts import excerpt, in_context, is_of_file, place, window
from .output import open_output
from .tables import as_json, write_csv, write_jsonl, write_table

#: How a match is marked: on a terminal in bold red, and elsewhere in brackets.
_RED, _BRACKETS = "\x1b[1;31m{}\x1b[0m", "[{}]"


class _Row(NamedTuple):
    """A hit, with the columns that stand before its place and after its text."""

    before: Mapping[str, Any]
    hit: Hit
    after: Mapping[str, Any]


def write_hits(hits: Sequence[Hit], path: Path | None, form: str) -> None:
    """Write ranked hits as ``"csv"`` or ``"jsonl"``, or as a ``"table"``: a line for each, as grep does."""
    if _has_columns(path, form):
        _write_rows([_Row({"score": float(f"{hit.score:.4g}")}, hit, {}) for hit in hits], path, form)
        return
    with open_output(path) as file:
        file.writelines(_line(hit, file) for hit in hits)


def write_concordance(found: Concordance, path: Path | None, form: str, limit: int | None) -> None:
    """Write up to ``limit`` uses of each form of each lemma. In a table, the lines of totals start with ``#``."""
    lemmas = found.lemmas()
    if _has_columns(path, form):
        _write_rows(list(_concordance_rows(found, lemmas, limit)), path, form)
        return
    with open_output(path) as file:
        if lemmas:
            total = f"{counted(len(found.uses), 'use')} of {counted(len(lemmas), 'lemma')}"
            file.write(printable(f"# {found.root}: {total}{_by_book(books(found.uses))}") + "\n")
        for lemma in lemmas:
            total = counted(len(lemma.uses), "use")
            title = f"## {lemma.lemma}, {lemma.binyan or lemma.pos}: {total}{_by_book(books(lemma.uses))}"
            file.write(printable(title) + "\n")
            for name, uses in lemma.forms():
                file.write(f"{printable(name)} ({len(uses)})\n")
                file.writelines(f"  {_line(use.hit, file)}" for use in uses[:limit])


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _by_book(counts: Mapping[str, int]) -> str:
    return f" ({', '.join(f'{book} {count}' for book, count in counts.items())})" if counts else ""


def _line(hit: Hit, file: TextIO) -> str:
    pieces = ((printable(text), is_match) for text, is_match in excerpt(hit))
    return f"{printable(place(hit))}: {_marked(pieces, _RED if file.isatty() else _BRACKETS)}\n"


def _marked(pieces: Iterable[tuple[str, bool]], mark: str) -> str:
    return "".join(mark.format(text) if is_match else text for text, is_match in pieces)


def _concordance_rows(found: Concordance, lemmas: Sequence[Lemma], limit: int | None) -> Iterator[_Row]:
    by_form, by_book = Counter(use.form for use in found.uses), books(found.uses)
    for lemma in lemmas:
        for use in (use for _, uses in lemma.forms() for use in uses[:limit]):
            after: dict[str, Any] = dict(zip(("left", "word", "right"), in_context(use.hit), strict=True))
            after |= {
                "lemma": use.lemma,
                "binyan": use.binyan,
                "pos": use.pos,
                "lemma_count": len(lemma.uses),
            }
            after |= {"book": use.book, "book_count": by_book.get(use.book), "total": len(found.uses)}
            yield _Row({"form": use.form, "count": by_form[use.form]}, use.hit, after)


def _has_columns(path: Path | None, form: str) -> bool:
    return form != "table" or str(path).lower().endswith(".tsv")


def _write_rows(rows: Sequence[_Row], path: Path | None, form: str) -> None:
    if form == "jsonl":
        write_jsonl(path, map(_object, rows))
        return
    records = list(map(_cells, rows))
    # The columns of a place come first, though only a later row may have one of them.
    places = [name for name in (*PLACE, "id") if any(name in _place(row.hit) for row in rows)]
    names = [*rows[0].before, *places, *(name for record in records for name in record)] if rows else []
    header = list(dict.fromkeys(names)) or ["file", "line", "text"]
    write = write_csv if form == "csv" else write_table
    write(path, header, ([record.get(name) for name in header] for record in records))


def _object(row: _Row) -> dict[str, Any]:
    offset, text, spans = window(row.hit)
    found = {**row.before, **_place(row.hit), "text": text, "matches": spans, **row.after, "offset": offset}
    metadata = _other_metadata(row.hit)
    return found | {"id": row.hit.id} | ({"metadata": metadata} if metadata else {})


def _cells(row: _Row) -> dict[str, Any]:
    """Give each field of metadata a column, unless it says what one of ours of the same name does."""
    cells = {**row.before, **_place(row.hit), "text": _marked(excerpt(row.hit), _BRACKETS), **row.after}
    for name, value in _other_metadata(row.hit).items():
        if cells.get(name) != value:
            cells[f"metadata.{name}" if name in cells else name] = (
                as_json(value) if isinstance(value, list | dict) else value
            )
    return cells


def _place(hit: Hit) -> dict[str, Any]:
    return (
        {name: hit.metadata[name] for name in PLACE if name in hit.metadata}
        if is_of_file(hit)
        else {"id": hit.id}
    )


def _other_metadata(hit: Hit) -> dict[str, Any]:
    return {name: value for name, value in hit.metadata.items() if not (is_of_file(hit) and name in PLACE)}
