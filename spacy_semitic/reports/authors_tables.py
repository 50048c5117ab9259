"""Writing a decomposition as a summary, or as a row for each unit, passage or marker."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..authors.decomposition import Decomposition
from ..io.passages import Passage
from .authors_markers import marker_row
from .authors_work import SplitWork
from .tables import write_csv, write_jsonl, write_table

#: The summary names this many of the words that an author favours, and of the author's passages.
_FAVOURED, _RANGES = 6, 4
#: The decimals of a probability.
_DECIMALS = 4


class Rows(NamedTuple):
    header: list[str]
    rows: list[list[Any]]


def summary(work: SplitWork) -> Iterator[str]:
    """Yield lines about the whole work, about each author, and on how they were found."""
    found = work.found
    yield f"{found.authors} author{'s' * (found.authors > 1)}; {stability(found)}"
    if found.reliability is not None:
        yield f"  estimated chance that the split is right: {percent(found.reliability)}"
    for label, name in enumerate(found.names):
        marks = [marker.text for marker in found.markers if marker.author == label and marker.kind == "word"]
        yield f"  {name}: {work.sizes[label]:,} units" + f"; favours {', '.join(marks[:_FAVOURED])}" * bool(
            marks
        )
        if ranges := [passage.citation for passage in work.ranges if passage.label == label]:
            more = len(ranges) - _RANGES
            yield f"    {'; '.join(ranges[:_RANGES])}" + f"; and {more:,} more" * (more > 0)
    if None in work.sizes:
        yield f"  unassigned: {work.sizes[None]:,} units"
    yield str(work.provenance)


def percent(probability: float) -> str:
    """Write a probability without rounding it to a certainty."""
    text = f"{probability:.0%}"
    return {"100%": ">99%", "0%": "<1%"}.get(text, text)


def stability(found: Decomposition) -> str:
    """Say how well repeated searches agree with the result."""
    restarts, resamples = found.stability
    return f"agreement across resamples {resamples:.0%}" + (
        "" if restarts is None else f", restarts {restarts:.0%}"
    )


def _units(work: SplitWork) -> Iterator[tuple[Passage, str | None, float | None, list[float]]]:
    """Yield each passage with its author's name, that author's probability, and those of all the authors."""
    found = work.found
    for passage, label, shares in zip(work.passages, found.labels, found.probabilities, strict=True):
        rounded = [round(share, _DECIMALS) for share in shares]
        yield (
            (passage, None, None, rounded)
            if label is None
            else (passage, found.names[label], rounded[label], rounded)
        )


def table(path: Path | None, work: SplitWork) -> None:
    rows = (
        [*[p.source] * work.has_files, p.reference, name, share and f"{share:.2f}", p.text]
        for p, name, share, _ in _units(work)
    )
    write_table(path, ["file"] * work.has_files + ["reference", "author", "probability", "text"], rows)


def csv(path: Path | None, work: SplitWork) -> None:
    header = ["reference", "author", "probability", *(f"p({name})" for name in work.found.names), "text"]
    rows = (
        [
            *[p.source] * work.has_files,
            p.reference,
            name,
            share,
            *shares,
            *[None] * (work.found.authors - len(shares)),
            p.text,
        ]
        for p, name, share, shares in _units(work)
    )
    write_csv(path, ["file"] * work.has_files + header, rows)


def jsonl(path: Path | None, work: SplitWork) -> None:
    objects = (
        ({"file": p.source} if work.has_files else {})
        | {"reference": p.reference, "author": label, "name": name, "probability": share}
        | {"probabilities": shares, "text": p.text}
        for label, (p, name, share, shares) in zip(work.found.labels, _units(work), strict=True)
    )
    write_jsonl(path, objects)


def passage_rows(work: SplitWork) -> Rows:
    """Return a row for each passage. ``start`` and ``end`` are references as the rows of units have them."""
    rows = []
    for passage in work.ranges:
        first, last = work.passages[passage.units[0]], work.passages[passage.units[-1]]
        author = None if passage.label is None else work.found.names[passage.label]
        probability = passage.probability and round(passage.probability, _DECIMALS)
        place = [*[first.source] * work.has_files, passage.citation, first.reference, last.reference]
        rows.append([*place, author, len(passage.units), probability])
    return Rows(
        ["file"] * work.has_files + ["passage", "start", "end", "author", "units", "probability"], rows
    )


def marker_rows(work: SplitWork) -> Rows:
    """Return a row for each marker, with its significance and every author's uses of it."""
    names = work.found.names
    header = ["author", "marker", "kind", "meaning", "examples", "significance", "t", "p", "q"]
    header += [f"{measure}({name})" for measure in ("uses", "per_1000_words") for name in names]
    rows = [
        [
            *(names[marker.author], written or marker.text, marker.kind, meaning, ", ".join(marker.examples)),
            *(strength, f"{marker.t:.2f}", f"{marker.p:.3g}", f"{marker.q:.3g}"),
            *marker.counts,
            *marker.rates,
        ]
        for marker, written, meaning, _, strength in map(marker_row, work.found.markers)
    ]
    return Rows(header, rows)


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl}
