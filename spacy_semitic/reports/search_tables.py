"""Writing search results as lines of text, CSV or JSON lines."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..io.reader import display_name
from ..search.hits import Hit
from .escaping import printable
from .excerpts import HitGroup, excerpt, place
from .output import open_output
from .tables import write_csv, write_jsonl

#: How a match is marked: on a terminal in bold red, and elsewhere in brackets.
_RED, _BRACKETS = "\x1b[1;31m{}\x1b[0m", "[{}]"


def table(groups: Sequence[HitGroup], path: Path | None) -> None:
    """Write a line for each hit, as grep does, indented under its form if it has one."""
    with open_output(path) as file:
        mark = _RED if file.isatty() else _BRACKETS
        for group in groups:
            indent = "  " if group.form else ""
            if group.form:
                file.write(f"{printable(group.form)} ({group.uses})\n")
            for hit in group.hits:
                pieces = ((printable(text), is_match) for text, is_match in excerpt(hit))
                file.write(f"{indent}{printable(place(hit))}: {_marked(pieces, mark)}\n")


def csv(groups: Sequence[HitGroup], path: Path | None) -> None:
    """Write a row for each hit, with its excerpt."""
    rows = [record | {"text": _marked(excerpt(hit), _BRACKETS)} for record, hit in _records(groups)]
    header = list(dict.fromkeys(name for row in rows for name in row)) or ["file", "line", "text"]
    write_csv(path, header, ([row.get(name) for name in header] for row in rows))


def jsonl(groups: Sequence[HitGroup], path: Path | None) -> None:
    """Write an object for each hit, with its whole line and the offsets of its matches."""
    objects = (record | {"text": hit.unit.text, "matches": hit.matches} for record, hit in _records(groups))
    write_jsonl(path, objects)


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl}


def _records(groups: Sequence[HitGroup]) -> Iterator[tuple[dict[str, Any], Hit]]:
    for name, count, hits in groups:
        for hit in hits:
            first: dict[str, Any] = (
                {"form": name, "count": count} if name else {"score": float(f"{hit.score:.4g}")}
            )
            reference = {"reference": hit.unit.reference} if hit.unit.reference else {}
            yield first | {"file": display_name(hit.unit.source), "line": hit.unit.line} | reference, hit


def _marked(pieces: Iterator[tuple[str, bool]], mark: str) -> str:
    return "".join(mark.format(text) if is_match else text for text, is_match in pieces)
