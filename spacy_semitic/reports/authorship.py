"""Writing a decomposition: one row per unit, or a report."""

import re
from collections.abc import Iterator, Sequence
from html import escape
from itertools import groupby
from pathlib import Path

import numpy as np

from ..authors.decomposition import Decomposition
from ..authors.evidence import Marker
from ..io.passages import Passage
from ..text.detection import detect
from . import output
from .report import asset, write_page

#: The most columns in the ribbon; past that, units share one.
_COLUMNS = 1500
_AFFIXES = {"prefix": "{}+", "beginning": "{}…", "ending": "…{}"}
_NOT_PRINTED = re.compile("[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]")


def summary(found: Decomposition) -> Iterator[str]:
    yield f"{found.authors} author{'s' * (found.authors > 1)}; {_stability(found)}"
    for label, name in enumerate(found.names):
        marks = [marker.text for marker in found.markers if marker.author == label and marker.kind == "word"]
        yield f"  {name}: {found.labels.count(label):,} units" + f"; favours {', '.join(marks[:6])}" * bool(
            marks
        )
    if unassigned := found.labels.count(None):
        yield f"  unassigned: {unassigned:,} units"


def _stability(found: Decomposition) -> str:
    restarts, resamples = found.stability
    return f"agreement across resamples {resamples:.0%}" + (
        "" if restarts is None else f", restarts {restarts:.0%}"
    )


def _units(
    passages: Sequence[Passage], found: Decomposition
) -> Iterator[tuple[Passage, str | None, float | None, list[float]]]:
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
    output.write_table(path, ["file"] * sources + ["reference", "author", "probability", "text"], rows)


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
    output.write_csv(path, ["file"] * sources + header, rows)


def jsonl(path: Path | None, passages: Sequence[Passage], found: Decomposition, sources: bool) -> None:
    objects = (
        ({"file": p.source} if sources else {})
        | {"reference": p.reference, "author": label, "name": name, "probability": share}
        | {"probabilities": shares, "text": p.text}
        for label, (p, name, share, shares) in zip(found.labels, _units(passages, found), strict=True)
    )
    output.write_jsonl(path, objects)


def html(
    path: Path | None, title: str, passages: Sequence[Passage], found: Decomposition, lang: str | None
) -> None:
    lang = lang or detect(" ".join(passage.text[:200] for passage in passages[:500]))
    body = (
        part
        for section in (_overview(passages, found), _evidence(found), _text(passages, found))
        for part in section
    )
    write_page(path, title, body, lang, asset("authors.css"))


def _safe(text: str) -> str:
    return escape(_NOT_PRINTED.sub("\ufffd", text))


def _chip(found: Decomposition, label: int) -> str:
    name = found.names[label]
    return f'<bdi class="chip a{label}">{"Author " * name.isdecimal()}{_safe(name)}</bdi>'


def _overview(passages: Sequence[Passage], found: Decomposition) -> Iterator[str]:
    counts = [f"{_chip(found, label)} {found.labels.count(label):,} units" for label in range(found.authors)]
    if None in found.labels:
        counts.append(f'<span class="chip">Unassigned</span> {found.labels.count(None):,} units')
    yield f'<section lang="en" dir="ltr"><p>{" &emsp; ".join(counts)}</p>'
    yield f'<p class="faint">Stability: {_stability(found)}. Probabilities assume that the split itself is right.</p>'
    for warning in found.warnings:
        yield f'<p class="panel warning">Warning: {escape(warning)}.</p>'
    yield "</section>"
    places = [at for at, shares in enumerate(found.probabilities) if shares]
    columns = np.array_split(places, min(len(places), _COLUMNS))
    tops = np.array(
        [np.mean([found.probabilities[at] for at in column], axis=0) for column in columns]
    ).cumsum(axis=1)
    yield (
        f'<nav dir="ltr"><svg viewBox="0 0 {len(columns)} 100" preserveAspectRatio="none" role="img" '
        'aria-label="Each author\'s probability along the work">'
    )
    for label in reversed(range(found.authors)):
        steps = "".join(f"V{100 - 100 * top:.0f}h1" for top in tops[:, label])
        yield f'<path class="a{label}" d="M0 100{steps}V100z"/>'
    for x, column in enumerate(columns):
        tip = f"<title>{_safe(passages[column[0]].reference)}</title>"
        yield f'<a href="#u{column[0]}" tabindex="-1"><rect x="{x}" width="1" height="100">{tip}</rect></a>'
    ticks = (passages[places[(len(places) - 1) * step // 4]].reference[:30] for step in range(5))
    yield f'</svg><div class="ticks faint">{"".join(f"<bdi>{_safe(tick)}</bdi>" for tick in ticks)}</div></nav>'


def _feature(marker: Marker) -> str:
    return _safe(_AFFIXES.get(marker.kind, "{}").format(marker.text))


def _evidence(found: Decomposition) -> Iterator[str]:
    yield '<section lang="en" dir="ltr">'
    if found.markers:
        yield '<h2>What each author favours</h2><p class="faint">Uses per thousand words.</p><div class="cards">'
        for label, markers in groupby(found.markers, lambda marker: marker.author):
            yield f'<table><tr><th colspan="2">{_chip(found, label)}<th>Here<th>Others, at most'
            for marker in markers:
                others = max(rate for other, rate in enumerate(marker.rates) if other != label)
                yield (
                    f'<tr><td><bdi class="word">{_feature(marker)}</bdi><td class="faint">{marker.kind}'
                    f"<td>{marker.rates[label]:.1f}<td>{others:.1f}"
                )
            yield "</table>"
        yield "</div>"
    if found.synonyms:
        yield '<h2>Choices among synonyms</h2><table class="choices"><tr><th>Meaning'
        yield "".join(f"<th>{_chip(found, label)}" for label in range(found.authors))
        for choice in found.synonyms:
            yield f'<tr><td class="faint">{_safe(choice.gloss)}'
            for label in range(found.authors):
                uses = sorted(
                    ((n[label], word) for word, n in choice.counts.items() if n[label]), reverse=True
                )
                yield "<td>" + " ".join(
                    f'<span class="use"><bdi class="word">{_safe(word)}</bdi> {n}</span>' for n, word in uses
                )
        yield "</table>"
    yield '<h2>The text</h2><p class="faint">The paler a unit, the less sure its author.</p></section>'


def _text(passages: Sequence[Passage], found: Decomposition) -> Iterator[str]:
    several = len({passage.source for passage in passages}) > 1
    for (label, source), run in groupby(
        range(len(passages)), lambda at: (found.labels[at], passages[at].source)
    ):
        heading = '<span class="chip">Unassigned</span>' if label is None else _chip(found, label)
        heading += f' <bdi class="faint">{_safe(Path(source).name)}</bdi>' * several
        yield f'<div class="run{"" if label is None else f" a{label}"}"><div>{heading}</div><p class="text" dir="auto">'
        for at in run:
            share = 0 if label is None else found.probabilities[at][label]
            yield (
                f'<span id="u{at}" style="--p:{share**2:.2f}" title="{f"{share:.0%}" if share else "no author"}">'
                f'<small dir="auto">{_safe(passages[at].reference)}</small> {_safe(passages[at].text)}</span>\n'
            )
        yield "</p></div>"
