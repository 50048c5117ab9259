"""Writing a decomposition as a summary, or as a row for each unit. ``sources`` adds a column of file names."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..authors.decomposition import Decomposition
from ..io.passages import Passage
from .tables import write_csv, write_jsonl, write_table

#: The summary names this many of the words that an author favours.
_FAVOURED = 6


def summary(found: Decomposition) -> Iterator[str]:
    """Yield a line about the whole work, and one about each author."""
    yield f"{found.authors} author{'s' * (found.authors > 1)}; {stability(found)}"
    for label, name in enumerate(found.names):
        marks = [marker.text for marker in found.markers if marker.author == label and marker.kind == "word"]
        yield (
            f"  {name}: {found.labels.count(label):,} units"
            + f"; favours {', '.join(marks[:_FAVOURED])}" * bool(marks)
        )
    if unassigned := found.labels.count(None):
        yield f"  unassigned: {unassigned:,} units"


def stability(found: Decomposition) -> str:
    """Say how well repeated searches agree with the result."""
    restarts, resamples = found.stability
    return f"agreement across resamples {resamples:.0%}" + (
        "" if restarts is None else f", restarts {restarts:.0%}"
    )


def _units(
    passages: Sequence[Passage], found: Decomposition
) -> Iterator[tuple[Passage, str | None, float | None, list[float]]]:
    """Yield each passage with its author's name, that author's probability, and those of all the authors."""
    for passage, label, shares in zip(passages, found.labels, found.probabilities, strict=True):
        rounded = [round(share, 4) for share in shares]
        yield (
            (passage, None, None, rounded)
            if label is None
            else (passage, found.names[label], rounded[label], rounded)
        )


def table(path: Path | None, passages: Sequence[Passage], found: Decomposition, sources: bool) -> None:
    rows = (
        [*[p.source] * sources, p.reference, name, share and f"{share:.2f}", p.text]
        for p, name, share, _ in _units(passages, found)
    )
    write_table(path, ["file"] * sources + ["reference", "author", "probability", "text"], rows)


def csv(path: Path | None, passages: Sequence[Passage], found: Decomposition, sources: bool) -> None:
    header = ["reference", "author", "probability", *(f"p({name})" for name in found.names), "text"]
    rows = (
        [
            *[p.source] * sources,
            p.reference,
            name,
            share,
            *shares,
            *[None] * (found.authors - len(shares)),
            p.text,
        ]
        for p, name, share, shares in _units(passages, found)
    )
    write_csv(path, ["file"] * sources + header, rows)


def jsonl(path: Path | None, passages: Sequence[Passage], found: Decomposition, sources: bool) -> None:
    objects = (
        ({"file": p.source} if sources else {})
        | {"reference": p.reference, "author": label, "name": name, "probability": share}
        | {"probabilities": shares, "text": p.text}
        for label, (p, name, share, shares) in zip(found.labels, _units(passages, found), strict=True)
    )
    write_jsonl(path, objects)


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl}
