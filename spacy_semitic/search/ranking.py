"""Finding the texts that match a query, and their order.

A query's word matches a text at a ``Grade``: as written, by its form, its lemma or its root. With n(g) texts of N
that match at grade g or closer, the step up to that grade is worth

    step(g) = weight(g) * log(1 + (N - n(g) + 0.5) / (n(g) + 0.5))

A text gains all the steps below its best grade, and of the step to that grade the share that BM25 gives,
f / (f + k1 * (1 - b + b * length / mean length)). So however long a text is and however often it has a word, a closer
match is worth more than a looser one. Words that follow each other as in the query add to that, and so do the
measures of ``reordering``.

Robertson and Zaragoza, "The Probabilistic Relevance Framework: BM25 and Beyond", 2009.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from ..util.arrays import Array
from .metadata import Condition
from .reordering import densest, shared_trigrams
from .spelling import dots_agree, shin_dots
from .store import GRADE_BITS, LENGTH_BITS, LENGTHS, POSITION_BITS, ROW_SHIFT, Store, StoredText
from .terms import Grade, QueryWord

# The values were chosen on the dev sets of questions, where the result changes little around them.
#: The weight of the step to each grade, and that of a stop word beside any other.
_STEPS, _STOP_WORD = np.array([0.05, 0.2, 0.25, 0.1, 0.4]), 0.2
_K1, _B = 0.5, 0.5
#: What two words gain by following each other as they do in the query.
_ADJACENT = 0.1
#: A query of so many content words has so many of its best hits reordered.
_LONG_QUERY, _REORDERED = 3, 30
#: The weights of the two measures of ``reordering``. Trigrams are sought this many characters from the first match.
_DENSITY, _TRIGRAMS, _REACH = 0.4, 0.025, 500

_GRADE_MASK, _POSITION_MASK, _LENGTH_MASK = (
    (1 << bits) - 1 for bits in (GRADE_BITS, POSITION_BITS, LENGTH_BITS)
)


@dataclass(frozen=True)
class Hit:
    """A text that matches a query.

    Attributes:
        id: The text's id.
        score: How well it matches. Scores are positive, and compare only within one search.
        text: The whole text.
        metadata: What was added with it.
        spans: The start and the end in ``text`` of each matched word, in order.
    """

    id: str
    score: float
    text: str
    metadata: dict[str, Any]
    spans: list[tuple[int, int]]


class Hits(list[Hit]):
    """A list of the best hits, best first.

    Args:
        hits: The hits.
        total: How many texts match, past the limit too. It is kept as the attribute ``total``.
    """

    def __init__(self, hits: Iterable[Hit] = (), total: int = 0) -> None:
        super().__init__(hits)
        self.total = total


class _Matches(NamedTuple):
    """Where one word of a query occurs."""

    word: QueryWord
    #: Sorted, and without their grades. A word of a text is listed once for each of its terms that matches.
    places: Array
    #: The rows that it occurs in, and what each gains by it.
    rows: Array
    gains: Array
    #: The inverse document frequency of its lemma, less for a stop word.
    weight: float


def find(
    store: Store,
    words: Sequence[QueryWord],
    loosest: Grade,
    conditions: Sequence[Condition],
    phrase: bool,
    limit: int | None,
) -> Hits:
    """Return the best hits of a query.

    Args:
        store: The texts, in a transaction.
        words: The query.
        loosest: The loosest grade that is a match.
        conditions: What a hit's metadata must meet.
        phrase: Whether a hit must have all the words in a row. Otherwise it needs one that is no stop word, if the
            query has such a word.
        limit: How many to return; None for all.
    """
    # A word that the query repeats is looked up and scored once.
    distinct = {word.key: word for word in words}
    loosest = min(loosest, Grade.VARIANT) if phrase else loosest
    places = {key: _places_of(store, word, loosest) for key, word in distinct.items()}
    if phrase and words:
        places = _in_phrases(words, places)
    saturation = _K1 * (1 - _B + _B * LENGTHS * store.texts / max(store.words, 1))
    matches = {key: _matches(word, places[key], store.texts, saturation) for key, word in distinct.items()}
    found = list(matches.values())
    content = [each for each in found if not each.word.is_stop] or found
    if not any(len(each.rows) for each in content):
        return Hits()
    rows = _union([each.rows for each in content])
    if conditions:
        rows = rows[store.meeting(rows >> LENGTH_BITS, conditions)]
    if not len(rows):
        return Hits()

    scores = np.zeros(len(rows))
    for each in found:
        _add(scores, rows, each.rows, each.gains)
    for pair in dict.fromkeys(pairwise(word.key for word in words)):
        first, second = matches[pair[0]], matches[pair[1]]
        followed = first.places[_locate(second.places, first.places + 1)[1]] >> POSITION_BITS
        _add(scores, rows, followed, _ADJACENT * (first.weight + second.weight) / 2)

    reordered = _REORDERED if len(content) >= _LONG_QUERY else 0
    best = _best(scores, len(rows) if limit is None else max(limit, reordered))
    hits = _hits(store, rows[best], scores[best], found)
    if reordered:
        hits[:reordered] = _reordered(hits[:reordered], rows[best[:reordered]], found, content)
    return Hits(hits[:limit], len(rows))


def _places_of(store: Store, word: QueryWord, loosest: Grade) -> Array:
    """Return the places of a word, at grades up to ``loosest``."""
    places = store.places({term: grade for term, grade in word.grades.items() if grade <= loosest})
    return _with_dots(store, places, dots) if any(dots := shin_dots(word.base)) else places


def _with_dots(store: Store, places: Array, dots: list[str]) -> Array:
    """Drop the places whose word has a sin for the query's shin, or a shin for its sin."""
    agree, number = [], None
    for place in (places >> GRADE_BITS).tolist():
        if number != (number := place >> POSITION_BITS >> LENGTH_BITS):
            stored = store.text(number)
        start, end = _span(store, stored, place)
        agree.append(dots_agree(dots, stored.text[start:end]))
    return places[np.array(agree, bool)]


def _in_phrases(words: Sequence[QueryWord], places: Mapping[Hashable, Array]) -> dict[Hashable, Array]:
    """Keep the places at which the other words stand around a word as they do in the query."""
    bare = {key: own >> GRADE_BITS for key, own in places.items()}
    rarest = min(words, key=lambda word: len(bare[word.key]))
    starts = bare[rarest.key] - rarest.position
    for word in words:
        starts = starts[_locate(bare[word.key], starts + word.position)[1]]
    kept = {key: np.zeros(len(own), bool) for key, own in bare.items()}
    for word in words:
        kept[word.key] |= _locate(starts, bare[word.key] - word.position)[1]
    return {key: own[kept[key]] for key, own in places.items()}


def _matches(word: QueryWord, places: Array, texts: int, saturation: Array) -> _Matches:
    """Score a word in each text that has it. ``saturation`` is BM25's k1, adjusted to each length class."""
    rows = places >> ROW_SHIFT
    edges = np.ones(len(rows) + 1, bool)
    edges[1:-1] = rows[1:] != rows[:-1]
    bounds = edges.nonzero()[0]
    firsts = bounds[:-1]
    rows, frequencies = rows[firsts], bounds[1:] - firsts
    grades = np.minimum.reduceat(places & _GRADE_MASK, firsts)
    matching = np.bincount(grades, minlength=len(Grade)).cumsum()
    idf = np.log((max(texts, len(rows)) + 1) / (matching + 0.5)) * (_STOP_WORD if word.is_stop else 1)
    steps = _STEPS * idf
    k1 = saturation[rows & _LENGTH_MASK]
    gains = steps[::-1].cumsum()[::-1][grades] - steps[grades] * k1 / (frequencies + k1)
    return _Matches(word, places >> GRADE_BITS, rows, gains, float(idf[Grade.LEMMA]))


def _union(sorted_arrays: Sequence[Array]) -> Array:
    merged = np.concatenate(sorted_arrays)
    merged.sort(kind="stable")
    is_first = np.ones(len(merged), bool)
    is_first[1:] = merged[1:] != merged[:-1]
    return merged[is_first]


def _locate(ordered: Array, values: Array) -> tuple[Array, Array]:
    """Return where each value would stand in a sorted array, and whether it does."""
    at = ordered.searchsorted(values)
    return at, ordered.take(at, mode="clip") == values if len(ordered) else np.zeros(len(values), bool)


def _add(scores: Array, rows: Array, gaining: Array, gains: Array | float) -> None:
    """Add to the scores of those of the ``gaining`` rows that are among ``rows``. A repeated row gains once."""
    if len(gaining):
        at, present = _locate(rows, gaining)
        scores[at[present]] += gains if isinstance(gains, float) else gains[present]


def _best(scores: Array, count: int) -> Array:
    """Return the indices of the highest scores, highest first. Of equal ones the earlier comes first."""
    least = np.partition(scores, -count)[-count] if 0 < count < len(scores) else 0
    chosen = (scores >= least).nonzero()[0]
    return chosen[(-scores[chosen]).argsort(kind="stable")[:count]]


def _hits(store: Store, rows: Array, scores: Array, found: Sequence[_Matches]) -> list[Hit]:
    hits = []
    places = _by_row(_union([each.places for each in found]), rows)
    for number, score, own in zip((rows >> LENGTH_BITS).tolist(), scores.tolist(), places, strict=True):
        stored = store.text(number)
        # Words that were typed without a space between them share one span.
        spans = dict.fromkeys([_span(store, stored, place) for place in own])
        hits.append(Hit(stored.id, score, stored.text, stored.metadata, list(spans)))
    return hits


def _by_row(places: Array, rows: Array) -> list[list[int]]:
    """Return for each row those of some sorted places that are in it."""
    firsts, ends = (places.searchsorted(row << POSITION_BITS).tolist() for row in (rows, rows + 1))
    return [places[first:end].tolist() for first, end in zip(firsts, ends, strict=True)]


def _span(store: Store, stored: StoredText, place: int) -> tuple[int, int]:
    at = 2 * (place & _POSITION_MASK)
    if at + 1 >= len(stored.offsets):
        raise store.database.damaged()
    return stored.offsets[at], stored.offsets[at + 1]


def _reordered(
    hits: Sequence[Hit], rows: Array, found: Sequence[_Matches], content: Sequence[_Matches]
) -> list[Hit]:
    """Add to the best hits what is too slow to compute for all."""
    weights = [each.weight for each in content]
    densities = [
        densest(own, weights) for own in zip(*(_by_row(each.places, rows) for each in content), strict=True)
    ]
    texts = [hit.text[max(hit.spans[0][0] - _REACH, 0) : hit.spans[0][0] + _REACH] for hit in hits]
    trigrams = shared_trigrams([each.word for each in found], texts) * np.mean(weights)
    gains = _DENSITY * np.array(densities) + _TRIGRAMS * trigrams
    rescored = [replace(hit, score=hit.score + gain) for hit, gain in zip(hits, gains.tolist(), strict=True)]
    return sorted(rescored, key=lambda hit: -hit.score)
