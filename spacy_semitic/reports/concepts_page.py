"""Concepts as a page: each one's words, patterns and sentences, beside the graph of its links.

The nearest words of the words that were asked about come first.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..concepts.reading import WordSplitter, sentences
from ..concepts.result import Concept, Concepts, Entry
from .page import write_page
from .word_box import word_box

#: The most words that a graph draws, and the most patterns that a concept lists.
_MAX_NODES, _MAX_PATTERNS = 16, 6
#: The circle of words grows with their number. All lengths are in the units of the SVG.
_MIN_RADIUS, _RADIUS_PER_WORD, _MAX_RADIUS = 50, 9, 125
_HALF_WIDTH, _MARGIN, _MAX_STROKE = 175, 15, 5


class _Node(NamedTuple):
    word: str
    x: int
    y: int


class _Edge(NamedTuple):
    start: _Node
    end: _Node
    uses: int
    width: float


class _Drawing(NamedTuple):
    nodes: list[_Node]
    edges: list[_Edge]
    view_box: tuple[int, int, int, int]


def write(
    found: Concepts, shown: Sequence[Concept], path: Path | None, entries: Sequence[Entry] = ()
) -> None:
    """Write the page of the concepts in ``shown``, which are some or all of those ``found``, and of ``entries``."""
    write_page(
        path,
        "concepts",
        "Concepts",
        found.lang,
        word_box=word_box((" ".join(concept.words) for concept in shown), found.lang, found._reader.analyser),
        found=found,
        shown=shown,
        entries=entries,
        pieces=partial(_pieces, found._reader),
        draw=_draw,
        max_nodes=_MAX_NODES,
        max_patterns=_MAX_PATTERNS,
    )


def _pieces(splitter: WordSplitter, text: str, members: Sequence[str]) -> Iterator[tuple[str, bool]]:
    """Yield a text's tokens and the spaces between them, each with whether its lemma or base is among ``members``."""
    parts, done = list(sentences(text)), 0
    for sentence, analyses in zip(parts, splitter(parts), strict=True):
        for token, words in zip(sentence.tokens, analyses, strict=True):
            start = text.index(token, done)
            yield text[done:start], False
            yield token, words[-1] in members
            done = start + len(token)


def _draw(concept: Concept) -> _Drawing:
    """Place a concept's first words on a circle, clockwise from the top, and join those that are linked."""
    words = concept.words[:_MAX_NODES]
    radius = min(_MAX_RADIUS, _MIN_RADIUS + _RADIUS_PER_WORD * len(words))
    nodes = {}
    for number, word in enumerate(words):
        angle = 2 * math.pi * number / len(words)
        nodes[word] = _Node(word, round(radius * math.sin(angle)), round(-radius * math.cos(angle)))
    edges = [
        _Edge(nodes[start], nodes[end], uses, min(_MAX_STROKE, 1 + math.log(uses)))
        for start, end, uses in concept.links
        if start in nodes and end in nodes
    ]
    half_height = radius + _MARGIN
    return _Drawing(
        list(nodes.values()), edges, (-_HALF_WIDTH, -half_height, 2 * _HALF_WIDTH, 2 * half_height)
    )
