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
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import combinations

import numpy as np

from ..util.arrays import Array
from ..util.counting import KeyCounts, tally
from .corpus import BITS, Corpus
from .patterns import SHAPES, Arcs, Found, Matcher

#: Per million words: a frequent word is above the first, a content word under the second, a pattern above the third.
FREQUENT, CONTENT, PATTERN = 100, 50, 20
#: Near the top of a list is among so many patterns; near its bottom is in this share of it.
TOP, BOTTOM = 5, 0.25
#: Words in a window. A corpus is large if it fills three.
WINDOW = 10_000_000

Category = frozenset[int]


def discover(corpus: Corpus, min_cohesion: float | None = None) -> Found:
    million = corpus.size / 1e6
    frequent = (corpus.counts > FREQUENT * million) & ~corpus.marks
    matcher = Matcher(
        SHAPES[:4], frequent, (corpus.counts < CONTENT * million) & corpus.lexical, corpus.marks
    )
    candidates = matcher.common(corpus, PATTERN * million)
    patterns = candidates[symmetric(measures(matcher.graphs(corpus, candidates), len(candidates)))]
    arcs = matcher.graphs(corpus, patterns)
    if corpus.size < 3 * WINDOW:
        found = categories(arcs)
    else:
        found = recurring(map(categories, _windows(corpus, matcher, patterns)))
    links = {frozenset(pair) for pair in zip(arcs.x.tolist(), arcs.y.tolist(), strict=True)}
    concepts = sorted((sorted(words) for words in found if len(words) > 2), key=lambda c: (-len(c), c))

    def density(words: list[int]) -> float:
        return np.mean([frozenset(pair) in links for pair in combinations(words, 2)]).item()

    concepts = [words for words in concepts if density(words) >= (min_cohesion or 0)]
    return Found(matcher, patterns, arcs, concepts, [*map(density, concepts)])


def measures(arcs: Arcs, patterns: int) -> Array:
    """Return, for each pattern, the three measures of its graph G, whose two-way arcs make the graph S::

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
    """Step 2: return which patterns to keep. One with no two-way arc is at the bottom, however short the list."""
    ranks = np.argsort(-scores, kind="stable").argsort()
    bottom = (ranks >= (1 - BOTTOM) * scores.shape[1]) | (scores == 0)
    return (ranks < TOP).any(axis=0) & ~bottom.any(axis=0)


def categories(arcs: Arcs) -> list[Category]:
    """Step 3."""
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
    """Step 4."""
    found = merged((words, frozenset([window])) for window, some in enumerate(windows) for words in some)
    return [words for words, sources in found.items() if len(sources) > 1]


def merged(found: Iterable[tuple[Category, frozenset[int]]]) -> dict[Category, frozenset[int]]:
    """Merge categories until no two share over half of the words of each. Each keeps the windows it came from."""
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
    counts, size = KeyCounts(), 0
    for part, words in corpus.map(partial(_count, matcher, patterns)):
        counts.merge(part)
        size += words
        if size >= WINDOW:
            yield Arcs.from_keys(*counts.table())
            counts, size = KeyCounts(), 0
    yield Arcs.from_keys(*counts.table())


def _count(matcher: Matcher, patterns: Array, numbers: Array, lines: str) -> tuple[tuple[Array, Array], int]:
    words = np.count_nonzero(~matcher.omitted[numbers]) - lines.count("\n")
    return tally(matcher.arc_keys(patterns, numbers)), int(words)
