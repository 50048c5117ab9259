"""Word categories from symmetric patterns.

Davidov and Rappoport (2006), as Dinur, Davidov and Rappoport (2009) describe it in section 3 of "Unsupervised
Concept Discovery in Hebrew Using Simple Unsupervised Word Prefix Segmentation for Hebrew and Arabic".

1. Candidate patterns fill the meta-patterns CHC, CHCH, CHHC and HCHC with frequent words (H) and slots for
   content words (C). Punctuation is omitted.
2. A pattern's graph has an arc from x to y if they fill its slots in that order. Three measures of symmetry rank
   the patterns. A pattern is kept if it is near the top of one list and near the bottom of none.
3. In the union of the kept graphs, each two-way pair seeds a category. It takes every word that is linked to
   both, and two-way to one at least. Categories that share over half of the words of each are merged.
4. A large corpus is worked in windows, and a category must be found in more than one.

The 2009 paper gives the meta-patterns and the stages. The three measures, the rule for categories and all the
numbers below are a reconstruction, not checked against the 2006 paper.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations

import numpy as np

from ..util.arrays import Array
from ..util.counting import KeyCounts, tally
from .corpus import BITS, Corpus
from .patterns import MIN_CONCEPT_WORDS, PAPER_SHAPES, Arcs, Discovery, Matcher

#: Per million words: a frequent word occurs more often than this.
MIN_FREQUENT_RATE = 100
#: A content word occurs less often than this.
MAX_CONTENT_RATE = 50
#: A candidate pattern occurs more often than this.
MIN_PATTERN_RATE = 20
#: A pattern is near the top of a list within this many ranks, and near its bottom within this share of it.
TOP_RANKS, BOTTOM_SHARE = 5, 0.25
#: The words in a window, and the windows that a corpus must fill to be worked in them.
WINDOW, MIN_WINDOWS = 10_000_000, 3

#: The numbers of a category's words.
Category = frozenset[int]


def discover(corpus: Corpus, min_cohesion: float | None = None) -> Discovery:
    """Find the symmetric patterns of a corpus and its categories, largest first.

    A category's score is the share of its pairs that are linked. Those under ``min_cohesion`` are dropped.
    """
    million = corpus.size / 1e6
    frequent = (corpus.counts > MIN_FREQUENT_RATE * million) & ~corpus.marks
    matcher = Matcher(
        PAPER_SHAPES, frequent, (corpus.counts < MAX_CONTENT_RATE * million) & corpus.lexical, corpus.marks
    )
    candidates = matcher.common(corpus, MIN_PATTERN_RATE * million)
    patterns = candidates[symmetric(measures(matcher.graphs(corpus, candidates), len(candidates)))]
    arcs = matcher.graphs(corpus, patterns)
    if corpus.size < MIN_WINDOWS * WINDOW:
        found = categories(arcs)
    else:
        found = recurring(map(categories, _windows(corpus, matcher, patterns)))
    links = {frozenset(pair) for pair in zip(arcs.x.tolist(), arcs.y.tolist(), strict=True)}
    concepts = sorted(
        (sorted(words) for words in found if len(words) >= MIN_CONCEPT_WORDS), key=lambda c: (-len(c), c)
    )

    def density(words: list[int]) -> float:
        return np.mean([frozenset(pair) in links for pair in combinations(words, 2)]).item()

    concepts = [words for words in concepts if density(words) >= (min_cohesion or 0)]
    return Discovery(matcher, patterns, arcs, concepts, [*map(density, concepts)])


def measures(arcs: Arcs, patterns: int) -> Array:
    """Return three measures of symmetry for each of ``patterns`` graphs, as measures by patterns.

    For a graph G, whose two-way arcs make the graph S, they are::

        nodes with arcs both in and out / nodes of G;   (nodes of S)² / nodes of G;   (arcs of S)² / arcs of G
    """

    def each(nodes: Array) -> Array:
        return np.bincount(nodes >> BITS, minlength=patterns)

    tails, heads = arcs.pattern << BITS | arcs.x, arcs.pattern << BITS | arcs.y
    two_way = arcs.backward() > 0
    nodes = each(np.union1d(tails, heads)).clip(1)
    return np.array(
        [
            each(np.intersect1d(tails, heads)) / nodes,
            each(np.unique(tails[two_way])) ** 2 / nodes,
            each(tails[two_way]) ** 2 / each(tails).clip(1),
        ]
    )


def symmetric(scores: Array) -> Array:
    """Return a mask of the patterns that are near the top by one measure and near the bottom by none.

    ``scores`` is the result of ``measures``. A score of 0 is at the bottom, however short the list.
    """
    ranks = np.argsort(-scores, kind="stable").argsort()
    bottom = (ranks >= (1 - BOTTOM_SHARE) * scores.shape[1]) | (scores == 0)
    return (ranks < TOP_RANKS).any(axis=0) & ~bottom.any(axis=0)


def categories(arcs: Arcs) -> list[Category]:
    """Grow a category from each two-way pair of words, and merge those that overlap.

    A category takes every word that is linked to both of the pair, and two-way to at least one.
    """
    pairs = set(zip(arcs.x.tolist(), arcs.y.tolist(), strict=True))
    linked, two_way = defaultdict(set), defaultdict(set)
    for x, y in pairs:
        linked[x].add(y)
        linked[y].add(x)
        if (y, x) in pairs:
            two_way[x].add(y)
    seeds = sorted((x, y) for x in two_way for y in two_way[x] if x < y)
    grown = (frozenset({x, y} | two_way[x] & linked[y] | two_way[y] & linked[x]) for x, y in seeds)
    return list(merged((words, frozenset()) for words in grown))


def recurring(windows: Iterable[list[Category]]) -> list[Category]:
    """Merge the categories of all windows, and return those that were found in more than one."""
    found = merged((words, frozenset([window])) for window, some in enumerate(windows) for words in some)
    return [words for words, sources in found.items() if len(sources) > 1]


def merged(found: Iterable[tuple[Category, frozenset[int]]]) -> dict[Category, frozenset[int]]:
    """Merge categories until no two share over half of the words of each.

    Each comes with the set of windows that it was found in, and a merged one has the union of those.
    """
    kept: dict[Category, frozenset[int]] = {}
    holding: dict[int, set[Category]] = defaultdict(set)
    for words, sources in found:
        while True:
            shared = Counter(other for word in words for other in holding[word])
            close = [other for other, n in shared.items() if 2 * n > max(len(words), len(other))]
            if not close:
                break
            other = min(close, key=lambda c: (-shared[c], sorted(c)))
            for word in other:
                holding[word].remove(other)
            words, sources = words | other, sources | kept.pop(other)
        kept[words] = sources
        for word in words:
            holding[word].add(words)
    return kept


def _windows(corpus: Corpus, matcher: Matcher, patterns: Array) -> Iterator[Arcs]:
    """Yield the arcs of ``patterns`` in each stretch of about ``WINDOW`` words."""
    counts, size = KeyCounts(), 0
    for part, words in corpus.map(partial(_count, matcher, patterns)):
        counts.merge(part)
        size += words
        if size >= WINDOW:
            yield Arcs.from_keys(*counts.table())
            counts, size = KeyCounts(), 0
    yield Arcs.from_keys(*counts.table())


def _count(matcher: Matcher, patterns: Array, numbers: Array, lines: str) -> tuple[tuple[Array, Array], int]:
    """Return a batch's arc keys with their counts, and its number of words."""
    words = np.count_nonzero(~matcher.omitted[numbers]) - lines.count("\n")
    return tally(matcher.arc_keys(patterns, numbers)), int(words)
