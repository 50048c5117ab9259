"""Writing concepts as a table, CSV or JSON lines."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from ..concepts.result import Concept
from .tables import write_csv, write_jsonl, write_table


def table(shown: Sequence[Concept], path: Path | None) -> None:
    rows = ((c.id, f"{c.cohesion:.2f}", " ".join(c.words)) for c in shown)
    write_table(path, ["concept", "cohesion", "words"], rows)


def csv(shown: Sequence[Concept], path: Path | None) -> None:
    rows = (
        (c.id, c.cohesion, " ".join(c.words), " | ".join(c.patterns), " | ".join(c.sentences)) for c in shown
    )
    write_csv(path, ["concept", "cohesion", "words", "patterns", "sentences"], rows)


def jsonl(shown: Sequence[Concept], path: Path | None) -> None:
    write_jsonl(path, map(asdict, shown))


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl}
