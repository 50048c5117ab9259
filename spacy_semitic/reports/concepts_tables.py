"""Writing concepts, and the nearest words of words, as a table, CSV or JSON lines."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from ..concepts.result import Concept, Entry
from ..concepts.thesaurus import Neighbour
from .output import open_output
from .tables import write_csv, write_jsonl, write_table

#: The patterns of a pair that a table shows.
_TABLE_PATTERNS = 2
_NEAREST_COLUMNS = ["of", "rank", "word", "similarity", "count", "contexts", "patterns"]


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


def nearest_table(entries: Sequence[Entry], path: Path | None) -> None:
    rows = (
        (of, rank, near.word, f"{near.similarity:.2f}", near.count, *_evidence(near, _TABLE_PATTERNS))
        for of, rank, near in _ranked(entries)
    )
    write_table(path, _NEAREST_COLUMNS, rows)


def nearest_csv(entries: Sequence[Entry], path: Path | None) -> None:
    rows = (
        (of, rank, near.word, near.similarity, near.count, *_evidence(near), near.sentence)
        for of, rank, near in _ranked(entries)
    )
    write_csv(path, [*_NEAREST_COLUMNS, "sentence"], rows)


def nearest_jsonl(entries: Sequence[Entry], path: Path | None) -> None:
    write_jsonl(path, ({"of": of, "rank": rank} | asdict(near) for of, rank, near in _ranked(entries)))


def print_both(shown: Sequence[Concept], entries: Sequence[Entry]) -> None:
    """Print the table of concepts, an empty line, and the table of nearest words."""
    table(shown, None)
    with open_output(None) as file:
        file.write("\n")
    nearest_table(entries, None)


def _ranked(entries: Sequence[Entry]) -> Iterator[tuple[str, int, Neighbour]]:
    return ((entry.word, rank, near) for entry in entries for rank, near in enumerate(entry.neighbours, 1))


def _evidence(near: Neighbour, most_patterns: int | None = None) -> tuple[str, str]:
    """Return the cells of a neighbour's shared contexts, and of its patterns with their counts."""
    patterns = [f"{pattern} ({times})" for pattern, times in near.patterns.items()]
    return " | ".join(near.contexts), " | ".join(patterns[:most_patterns])


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl}
NEAREST_WRITERS = {"table": nearest_table, "csv": nearest_csv, "jsonl": nearest_jsonl}
