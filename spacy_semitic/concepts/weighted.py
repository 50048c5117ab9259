"""The default method: symmetric patterns propose links, and association and shared contexts weigh them.

1. A pattern is symmetric if the pairs that it repeats come in both orders clearly more often than those of
   other patterns do. Punctuation counts as a frequent word, so lists are found too.
2. A link is strong if many patterns show it, in both orders, far more often than chance would, and if its two
   words keep the same company (``contexts``).
3. Linked groups are joined, closest first, while their mean affinity is high enough.
4. A word also enters a second, unlike concept that it has several links to.
5. Concepts are ranked by cohesion.

Every threshold is a rank, a rate, or relative to the corpus's own links, so that it follows the corpus's size.
"""

import heapq
from collections import defaultdict
from itertools import count

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from . import contexts
from .corpus import Corpus
from .patterns import SHAPES, Arcs, Found, Matcher

#: So many of the commonest words make patterns, and so many are too common for a concept.
FREQUENT, FUNCTION = 100, 60
#: A word of a concept occurs this often at least, and once in so many words.
MIN_COUNT, MIN_RATE = 4, 1_000_000
#: A candidate pattern occurs more often than this, per million words.
PATTERN = 10
#: Similarity is measured in units of this quantile among the links, kept within these bounds.
QUANTILE, UNIT = 0.85, (0.05, 0.25)
#: A link with this much evidence has half of its full strength; so has one seen this many times more than chance.
HALF_EVIDENCE, HALF_CHANCE = 1.5, 40
#: The share of its words' other evidence that a link must also outweigh.
HUB = 0.02
#: Affinity is similarity, plus this many times the strength of the link.
LINK = 3.0
#: The affinity at which groups join, and at which a word takes a second sense.
JOIN, SECOND = 2.2, 1.6
#: A link needs this similarity. Two concepts with less than that are two senses.
ALIKE = 0.4
#: A member needs this mean similarity to the others.
MEMBER = 1.1
#: A concept is compared with so many of the nearest words outside it.
OUTSIDERS = 30
#: Unless the caller sets a floor, a concept needs this cohesion or a place among so many best.
COHESION, BEST = 0.49, 50

Links = dict[int, dict[int, float]]


def discover(corpus: Corpus, min_cohesion: float | None = None) -> Found:
    ranks = np.arange(len(corpus.words))
    content = corpus.lexical & (corpus.counts >= max(MIN_COUNT, corpus.size / MIN_RATE))
    content &= ranks > min(FUNCTION, len(ranks) // 20)
    frequent = (ranks > 0) & (ranks <= min(FREQUENT, len(ranks) // 4))
    matcher = Matcher(SHAPES, frequent, content, np.zeros(len(ranks), bool))
    candidates = matcher.common(corpus, PATTERN * corpus.size / 1e6)
    patterns = candidates[symmetric(matcher.graphs(corpus, candidates), len(candidates))]
    arcs = matcher.graphs(corpus, patterns)
    if not len(patterns):
        return Found(matcher, patterns, arcs, [], [])
    # From here on, a word is its row among the content words.
    rows, words = np.cumsum(content) - 1, np.flatnonzero(content)
    vectors = contexts.vectors(corpus, content)
    links = weigh(
        arcs._replace(x=rows[arcs.x], y=rows[arcs.y]), vectors, corpus.counts[content] / corpus.size**0.5
    )
    groups = [trimmed(group, links, vectors) for group in join(links, vectors)]
    groups = [group for group in groups if len(group) > 2]
    concepts = sorted(
        (-cohesion(c, links, vectors), sorted(c)) for c in with_second_senses(groups, links, vectors)
    )
    floor, best = (COHESION, BEST) if min_cohesion is None else (min_cohesion, 0)
    concepts = [concept for rank, concept in enumerate(concepts) if rank < best or -concept[0] >= floor]
    return Found(matcher, patterns, arcs, [words[c].tolist() for _, c in concepts], [-s for s, _ in concepts])


def symmetric(arcs: Arcs, patterns: int) -> Array:
    """Step 1: return which patterns to keep, by the lower end of Wilson's interval for their two-way share."""
    two_way = arcs.backward() > 0
    both = np.bincount(arcs.pattern, two_way, patterns) / 2
    repeated = (both + np.bincount(arcs.pattern, ~two_way & (arcs.times > 1), patterns)).clip(1)
    least = (both + 2 - 2 * np.sqrt(both * (1 - both / repeated) + 1)) / (repeated + 4)
    return (both >= 3) & (least > min(0.2, 2 * both.sum() / max(repeated.sum(), 1)))


def weigh(arcs: Arcs, vectors: Array, rates: Array) -> Links:
    """Step 2. It also rescales ``vectors``. The product of two ``rates`` is a pair's count by chance."""

    def table(values: Array) -> sparse.csr_matrix:
        return sparse.csr_matrix((values, (arcs.x, arcs.y)), (len(vectors),) * 2)

    # A pattern counts for as much as its words are alike.
    alike = np.bincount(arcs.pattern, _similarity(vectors, arcs.x, arcs.y)).clip(1e-9)
    worth = (alike / np.bincount(arcs.pattern) * len(arcs.x) / alike.sum()).clip(max=2)
    shown, seen = table(worth[arcs.pattern] * (1 + np.log(arcs.times))), table(arcs.times)
    graph = (shown + shown.T + shown.minimum(shown.T)).tocoo()
    x, y, evidence = graph.row, graph.col, graph.data
    times = np.asarray((seen + seen.T)[x, y]).ravel()
    degrees = np.bincount(x, evidence)
    similarity = _similarity(vectors, x, y)
    unit = float(np.quantile(similarity, QUANTILE).clip(*UNIT))
    vectors /= unit**0.5
    association = evidence / (evidence + HALF_EVIDENCE + HUB * np.sqrt(degrees[x] * degrees[y]))
    strength = association * times / (times + HALF_CHANCE * rates[x] * rates[y]) * similarity / unit
    kept = similarity > ALIKE * unit
    links: Links = defaultdict(dict)
    for a, b, value in zip(x[kept].tolist(), y[kept].tolist(), strength[kept].tolist(), strict=True):
        links[a][b] = value
    return links


def join(links: Links, vectors: Array) -> list[list[int]]:
    """Step 3: average linkage, between groups that have a link."""
    members = {word: [word] for word in links}
    sums = {word: vectors[word] for word in links}
    between = {word: dict(others) for word, others in links.items()}
    heap: list[tuple[float, int, int]] = []

    def offer(a: int, b: int) -> None:
        mean = (float(sums[a] @ sums[b]) + LINK * between[a][b]) / (len(members[a]) * len(members[b]))
        if mean > JOIN:
            heapq.heappush(heap, (-mean, a, b))

    for a in links:
        for b in (b for b in links[a] if a < b):
            offer(a, b)
    numbers = count(len(vectors))
    while heap:
        _, a, b = heapq.heappop(heap)
        if a in members and b in members:
            new = next(numbers)
            members[new], sums[new], between[new] = (
                members.pop(a) + members.pop(b),
                sums.pop(a) + sums.pop(b),
                {},
            )
            for old in (a, b):
                for other, strength in between.pop(old).items():
                    if other not in (a, b):
                        del between[other][old]
                        between[other][new] = between[new][other] = between[new].get(other, 0) + strength
            for other in between[new]:
                offer(new, other)
    return [group for group in members.values() if len(group) > 2]


def trimmed(group: list[int], links: Links, vectors: Array) -> list[int]:
    """Drop, one at a time, the words that one link alone drew in."""
    while len(group) > 2:
        rows = vectors[group]
        alike = np.einsum("ij,ij->i", rows, rows.sum(axis=0) - rows) / (len(group) - 1)
        alike[[links[word].keys().isdisjoint(group) for word in group]] = 0
        if alike.min() >= MEMBER:
            break
        group = np.delete(group, alike.argmin()).tolist()
    return group


def with_second_senses(groups: list[list[int]], links: Links, vectors: Array) -> list[list[int]]:
    """Step 4."""
    home = {word: number for number, group in enumerate(groups) for word in group}
    centres = [vectors[group].mean(axis=0) for group in groups]
    concepts = [list(group) for group in groups]
    for word, own in home.items():
        others = vectors[[other for other in groups[own] if other != word]].mean(axis=0)
        strengths: dict[int, list[float]] = defaultdict(list)
        for other, strength in links[word].items():
            if home.get(other, own) != own:
                strengths[home[other]].append(strength)
        for number, found in strengths.items():
            alike, unlike = vectors[word] @ centres[number], others @ centres[number] < ALIKE
            affinity = alike + LINK * sum(found) / len(groups[number])
            if unlike and len(found) > 1 and alike >= MEMBER and affinity > SECOND:
                concepts[number].append(word)
    return concepts


def cohesion(group: list[int], links: Links, vectors: Array) -> float:
    """Step 5, from 0 to 1: the mean affinity of the pairs, raised if they are well linked and stand apart.

    Words that share only an inflection are hardly more like each other than like many other words.
    """
    rows, size = vectors[group], len(group)
    similarity = max(float((rows.sum(axis=0) ** 2).sum() - (rows**2).sum()), 1e-6)
    strengths = [links[a][b] for a in group for b in group if b in links[a]]
    affinity = (similarity + LINK * sum(strengths)) / size**2
    others = np.delete(vectors @ rows.mean(axis=0), group)
    nearest = float(np.sort(others)[-OUTSIDERS:].sum()) / OUTSIDERS
    contrast = 1 / max(nearest * size * (size - 1) / similarity, 0.5)
    score = affinity * (contrast * min(len(strengths) / size, 4)) ** 0.5
    return score / (score + 2 * JOIN)


def _similarity(vectors: Array, x: Array, y: Array) -> Array:
    steps = (slice(at, at + 10_000) for at in range(0, len(x), 10_000))
    return np.concatenate([np.einsum("ij,ij->i", vectors[x[step]], vectors[y[step]]) for step in steps])
