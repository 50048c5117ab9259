"""Writing affixes and segmentations."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ..morphs.results import Affix, Morphs
from .escaping import printable
from .output import open_output
from .tables import write_csv, write_jsonl, write_table

_HEADER = "kind", "text", "count", "saving", "morphs"


class SegmentedWord(NamedTuple):
    text: str
    frequency: float
    morphs: tuple[str, ...]


class Listing(NamedTuple):
    """What was learned, and the affixes and words of it that the user asked to see."""

    morphs: Morphs
    affixes: Sequence[Affix]
    words: Sequence[SegmentedWord]


def _rows(listing: Listing) -> Iterator[Sequence[Any]]:
    for affix in listing.affixes:
        examples = ", ".join("+".join(example) for example in affix.examples)
        yield affix.kind, affix.text, affix.uses, f"{affix.saving:.1f}", examples
    for word, count, morphs in listing.words:
        yield "word", word, count, None, "+".join(morphs)


def table(listing: Listing, path: Path | None) -> None:
    write_table(path, _HEADER, _rows(listing))


def csv(listing: Listing, path: Path | None) -> None:
    write_csv(path, _HEADER, _rows(listing))


def jsonl(listing: Listing, path: Path | None) -> None:
    affixes = (
        {
            "kind": a.kind,
            "text": a.text,
            "count": a.uses,
            "saving": round(a.saving, 1),
            "examples": a.examples,
        }
        for a in listing.affixes
    )
    words = ({"kind": "word", "text": word, "count": n, "morphs": cut} for word, n, cut in listing.words)
    write_jsonl(path, chain(affixes, words))


def morfessor(listing: Listing, path: Path | None) -> None:
    """Write Morfessor's segmentation file, whose counts are whole numbers from 1 up."""
    with open_output(path) as file:
        for _, count, morphs in listing.words:
            file.write(f"{max(1, round(count))} {printable(' + '.join(morphs))}\n")


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl, "morfessor": morfessor}
