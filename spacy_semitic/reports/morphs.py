"""Writing affixes and segmentations."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from ..morphs.results import Affix, Morphs
from .output import open_output, printable, write_csv, write_jsonl, write_table
from .report import asset, write_page

_HEADER = "kind", "text", "count", "saving", "morphs"
#: The most affixes of each kind, words, and points of the curve in a report.
_AFFIXES, _WORDS, _POINTS = 300, 5000, 400


class Listing(NamedTuple):
    morphs: Morphs
    affixes: Sequence[Affix]
    #: Each word, its count and its morphs.
    words: Sequence[tuple[str, float, tuple[str, ...]]]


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
    """Morfessor's segmentation file, whose counts are whole numbers from 1 up."""
    with open_output(path) as file:
        for _, count, morphs in listing.words:
            file.write(f"{max(1, round(count))} {printable(' + '.join(morphs))}\n")


def html(listing: Listing, path: Path | None) -> None:
    write_page(path, "Morphs", _page(listing), style=asset("morphs.css"), script=asset("morphs.js"))


def _page(listing: Listing) -> Iterator[str]:
    morphs = listing.morphs
    lengths, unit = morphs.description_lengths, morphs.unit
    yield (
        f'<p class="panel">{len(morphs.segmentations):,} words, {len(morphs.affixes):,} affixes. '
        f"The description goes from {lengths[0]:,.0f} to {lengths[-1]:,.0f} {unit} "
        f"in {len(lengths) - 1:,} steps.</p><h2>Description length by step</h2>"
    )
    yield _plot(lengths, unit)
    yield '<p><label>Show the rows that hold <input type="search" id="filter" dir="auto"></label></p>'
    for kind in "suffix", "prefix":
        if affixes := [affix for affix in listing.affixes if affix.kind == kind]:
            header = kind.title(), "Saving", "Uses", "Examples"
            rows = (
                (
                    f"<bdi>{escape(printable(f'-{a.text}' if kind == 'suffix' else f'{a.text}-'))}</bdi>",
                    f"{a.saving:,.0f}",
                    f"{a.uses:,}",
                    " ".join(map(_word, a.examples)),
                )
                for a in affixes[:_AFFIXES]
            )
            yield from _table(f"{kind.title()}es", len(affixes), _AFFIXES, header, rows)
    if words := listing.words:
        cells = (
            (f"<bdi>{escape(printable(word))}</bdi>", f"{count:,.12g}", _word(cut))
            for word, count, cut in words[:_WORDS]
        )
        yield from _table("Words", len(words), _WORDS, ("Word", "Count", "Morphs"), cells)


def _table(
    title: str, total: int, most: int, header: Sequence[str], rows: Iterable[Sequence[str]]
) -> Iterator[str]:
    yield f"<h2>{title}</h2>"
    if total > most:
        yield f'<p class="faint">The first {most:,} of {total:,}. A .csv or .jsonl output holds them all.</p>'
    yield f'<div class="rows"><table><thead><tr>{"".join(f"<th>{name}</th>" for name in header)}</tr></thead><tbody>'
    yield from (f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>\n" for row in rows)
    yield "</tbody></table></div>"


def _word(morphs: Sequence[str]) -> str:
    return (
        f'<bdi class="word">{"".join(f"<span>{escape(printable(morph))}</span>" for morph in morphs)}</bdi>'
    )


def _plot(lengths: Sequence[float], unit: str) -> str:
    left, right, top, bottom = 100, 780, 15, 215
    last, low, high = len(lengths) - 1, min(lengths), max(lengths)

    def x(step: float) -> str:
        return f"{left + (right - left) * step / max(last, 1):.1f}"

    def y(length: float) -> str:
        return f"{top + (bottom - top) * (high - length) / (high - low or 1):.1f}"

    # The first steps save the most, so none of those is skipped.
    steps = sorted({*range(min(last, _POINTS)), *range(0, last, last // _POINTS + 1), last})
    grid = "".join(
        f'<line x1="{left}" x2="{right}" y1="{y(value)}" y2="{y(value)}"/>'
        f'<text x="{left - 8}" y="{y(value)}" dy="4" text-anchor="end">{value:,.0f}</text>'
        for value in sorted({low + (high - low) * quarter / 4 for quarter in range(5)})
    )
    ticks = "".join(
        f'<text x="{x(step)}" y="{bottom + 20}" text-anchor="middle">{step:,}</text>'
        for step in sorted({round(last * quarter / 4) for quarter in range(5)})
    )
    return (
        f'<svg viewBox="0 0 810 260" role="img" aria-label="Description length in {unit}, by step">{grid}{ticks}'
        f'<text x="{(left + right) // 2}" y="255" text-anchor="middle">step</text>'
        f'<text transform="translate(14 {(top + bottom) // 2}) rotate(-90)" text-anchor="middle">{unit}</text>'
        f'<polyline points="{" ".join(f"{x(step)},{y(lengths[step])}" for step in steps)}"/></svg>'
    )
