"""Writing concepts as a table, CSV, JSON lines or a report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from html import escape
from pathlib import Path

from ..concepts.reading import Splitter, sentences
from ..concepts.result import Concept, Concepts
from .output import printable, write_csv, write_jsonl, write_table
from .report import asset, write_page

#: A graph draws so many of a concept's words.
_DRAWN = 16


def table(found: Concepts, shown: Sequence[Concept], path: Path | None) -> None:
    rows = ((c.id, f"{c.cohesion:.2f}", " ".join(c.words)) for c in shown)
    write_table(path, ["concept", "cohesion", "words"], rows)


def csv(found: Concepts, shown: Sequence[Concept], path: Path | None) -> None:
    rows = (
        (c.id, c.cohesion, " ".join(c.words), " | ".join(c.patterns), " | ".join(c.sentences)) for c in shown
    )
    write_csv(path, ["concept", "cohesion", "words", "patterns", "sentences"], rows)


def jsonl(found: Concepts, shown: Sequence[Concept], path: Path | None) -> None:
    write_jsonl(path, map(asdict, shown))


def html(found: Concepts, shown: Sequence[Concept], path: Path | None) -> None:
    write_page(path, "Concepts", _body(found, shown), found.lang, asset("concepts.css"), asset("concepts.js"))


def _text(text: str) -> str:
    return escape(printable(text))


def _pattern(pattern: str, note: str = "") -> str:
    # Each word is isolated, or the Latin x and y would reorder the words between them.
    words = " ".join(f"<bdi>{_text(word)}</bdi>" for word in pattern.split())
    return f'<span class="pattern">{words}{note}</span> '


def _body(found: Concepts, shown: Sequence[Concept]) -> Iterator[str]:
    yield (
        f'<p lang="en" dir="ltr">Concepts: {len(shown):,}, by the method <i>{_text(found.method)}</i>. A line joins '
        "two words that stand together in one of the symmetric patterns which were discovered:</p>"
        f"<p>{''.join(map(_pattern, found.patterns))}</p>"
        '<p><input type="search" id="find" dir="auto" placeholder="Find a word" aria-label="Find a word"></p>'
    )
    splitter = Splitter(found.lang, found.split)
    for concept in shown:
        patterns = (
            _pattern(p, f' <bdi class="faint">×{n:,}</bdi>') for p, n in [*concept.patterns.items()][:6]
        )
        examples = (f"<li>{''.join(_marked(text, concept, splitter))}</li>" for text in concept.sentences)
        yield (
            f'<section class="panel" id="c{concept.id}"><div>'
            f'<p class="faint"><bdi lang="en">Concept {concept.id}, cohesion {concept.cohesion:.2f}</bdi></p>'
            f'<h2 class="text">{_text(" · ".join(concept.words))}</h2>'
            f"<p>{''.join(patterns)}</p><ul>{''.join(examples)}</ul></div>{_graph(concept)}</section>\n"
        )


def _marked(text: str, concept: Concept, splitter: Splitter) -> Iterator[str]:
    parts, at = list(sentences(text)), 0
    for sentence, analyses in zip(parts, splitter(parts), strict=True):
        for token, words in zip(sentence.tokens, analyses, strict=True):
            start = text.index(token, at)
            yield _text(text[at:start])
            yield f"<mark>{_text(token)}</mark>" if words[-1] in concept.words else _text(token)
            at = start + len(token)


def _graph(concept: Concept) -> str:
    words = concept.words[:_DRAWN]
    angles = {word: 2 * math.pi * i / len(words) for i, word in enumerate(words)}
    radius = min(125, 50 + 9 * len(words))
    places = {word: (round(radius * math.sin(a)), round(-radius * math.cos(a))) for word, a in angles.items()}
    lines = (
        f'<path d="M{places[a][0]} {places[a][1]}L{places[b][0]} {places[b][1]}" '
        f'stroke-width="{min(5, 1 + math.log(n)):.1f}"><title>{_text(f"{a} – {b}")}: {n:,}</title></path>'
        for a, b, n in concept.links
        if a in places and b in places
    )
    labels = (f'<text x="{x}" y="{y}">{_text(word)}</text>' for word, (x, y) in places.items())
    box = f"-175 {-radius - 15} 350 {2 * radius + 30}"
    return f'<svg viewBox="{box}" role="img" aria-label="The links">{"".join(lines)}{"".join(labels)}</svg>'
