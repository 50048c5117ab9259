"""The default method: symmetric patterns propose links, and association and shared contexts weigh them.

1. A pattern is symmetric if the pairs that it repeats come in both orders clearly more often than those of
   other patterns do. Punctuation counts as a frequent word, so lists are found too.
2. A link is strong if many patterns show it, in both orders, far more often than chance would, and if its two
   words have similar contexts (``contexts``). It is weak if they mostly stand side by side, as one phrase.
3. Linked groups are joined, closest first, while their mean affinity is high enough. A word that only makes a
   phrase with another member, or is a form of its lemma, is dropped.
4. A word also enters a second, unlike concept that it has several links to.
5. Concepts are ranked by cohesion.

Every threshold is a rank, a rate, or relative to the corpus's own links, so that it follows the corpus's size.
The constants were chosen on the Hebrew corpora of docs/figures.md, by the wordnets and by reading concepts.
"""

import heapq
from collections import defaultdict
from itertools import count

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from .contexts import WordSpace
from .corpus import Corpus
from .patterns import MIN_CONCEPT_WORDS, SHAPES, Arcs, Discovery, Matcher

#: This many of the commonest words and marks make patterns. In a small vocabulary they are one word in so many.
PATTERN_WORDS, PATTERN_WORDS_DIVISOR = 100, 4
#: A candidate pattern occurs more often than this, per million words.
MIN_PATTERN_RATE = 10
#: A symmetric pattern has at least this many pairs in both orders.
MIN_TWO_WAY_PAIRS = 3
#: Its share of such pairs is over this multiple of the share in all patterns, or else over a fixed share.
TWO_WAY_RATIO, SUFFICIENT_TWO_WAY_SHARE = 2, 0.2
#: The multiple in a corpus of fewer words than this. There the interval is so wide that even "x and y" may fail.
SMALL_TWO_WAY_RATIO, SMALL_CORPUS = 1.5, 1_000_000
#: The standard errors in Wilson's interval for that share, which gives about 95%.
WILSON_Z = 2

#: A pattern's weight, which is 1 on average, is at most this.
MAX_PATTERN_WEIGHT = 2
#: Similarity is measured in units of this quantile among the links, kept within these bounds.
UNIT_QUANTILE, UNIT_BOUNDS = 0.85, (0.05, 0.25)
#: A link with this much evidence has half of its full strength; so has one seen this many times more than
#: chance.
HALF_EVIDENCE, HALF_CHANCE = 1.5, 40
#: This share of its two words' total evidence is added to ``HALF_EVIDENCE``, which weakens the links of hubs.
HUB_SHARE = 0.02
#: A link needs this similarity. Two concepts with less than that are two senses.
MIN_LINK_SIMILARITY = 0.4

#: Affinity is similarity, plus this many times the strength of the link.
LINK_WEIGHT = 6.0
#: The mean affinity at which groups join, and at which a word takes a second sense.
JOIN_AFFINITY, SECOND_SENSE_AFFINITY = 2.6, 1.9
#: A member needs this mean similarity to the others.
MIN_MEMBER_SIMILARITY = 1.1
#: A word with this share of its uses beside a commoner member is part of a phrase, and no member.
PHRASE_SHARE = 0.05

#: For its cohesion, a concept is compared with this many of the nearest words outside it.
OUTSIDERS = 30
#: Cohesion gains nothing past this ratio of inner to outer similarity, or past this many links for each word.
MAX_CONTRAST, MAX_LINKS_PER_WORD = 2, 4
#: The raw score that gives a cohesion of one half.
HALF_COHESION = 2 * JOIN_AFFINITY
#: Unless the caller sets a floor, a concept needs this cohesion or a place among this many best.
MIN_COHESION, ALWAYS_REPORTED = 0.5, 50

#: The pairs whose similarity is computed at once, which bounds memory.
_BATCH_PAIRS = 10_000

#: For each word, the strength of its link to each of its neighbours.
Links = dict[int, dict[int, float]]


def discover(corpus: Corpus, space: WordSpace, min_cohesion: float | None = None) -> Discovery:
    """Find the symmetric patterns of a corpus and its concepts, the most cohesive first.

    ``min_cohesion`` replaces the default rule for which concepts to report.
    """
    content = space.chosen & ~corpus.function
    matcher = Matcher(SHAPES, _frequent(corpus), content, np.zeros(len(content), bool))
    candidates = matcher.common(corpus, MIN_PATTERN_RATE * corpus.size / 1e6)
    graphs = matcher.graphs(corpus, candidates)
    ratio = SMALL_TWO_WAY_RATIO if corpus.size < SMALL_CORPUS else TWO_WAY_RATIO
    kept = symmetric(graphs, len(candidates), ratio)
    patterns, arcs = candidates[kept], graphs.of_patterns(kept)
    del graphs
    alike = arcs.where(corpus.verbs[arcs.x] == corpus.verbs[arcs.y])
    if not len(alike.x):
        return Discovery(matcher, patterns, arcs, [], [])
    # From here on, a word is its row in the space.
    words, vectors = space.words, space.vectors.copy()
    alike, counts = alike._replace(x=space.rows[alike.x], y=space.rows[alike.y]), corpus.counts[words]
    links = weigh(alike, vectors, counts / corpus.size**0.5, space.adjacent)
    phrases = phrase_pairs(alike, space.adjacent, counts)

    def distinct(group: list[int]) -> list[int]:
        """Drop each word that makes a phrase with a commoner one of the group, or is a form of the same lemma."""
        alone = [row for row in group if not any((other, row) in phrases for other in group)]
        return list({corpus.lexeme(words[row]): row for row in sorted(alone, reverse=True)}.values())

    groups = [trimmed(distinct(group), links, vectors) for group in join(links, vectors)]
    groups = [group for group in groups if len(group) >= MIN_CONCEPT_WORDS]
    groups = list(map(distinct, with_second_senses(groups, links, vectors)))
    groups = [group for group in groups if len(group) >= MIN_CONCEPT_WORDS]
    concepts = sorted((-cohesion(group, links, vectors), sorted(group)) for group in groups)
    floor, best = (MIN_COHESION, ALWAYS_REPORTED) if min_cohesion is None else (min_cohesion, 0)
    concepts = [concept for rank, concept in enumerate(concepts) if rank < best or -concept[0] >= floor]
    return Discovery(
        matcher, patterns, arcs, [words[c].tolist() for _, c in concepts], [-s for s, _ in concepts]
    )


def _frequent(corpus: Corpus) -> Array:
    """Return a mask of the words that make patterns. Where there are tags, no content word does."""
    eligible = corpus.function | corpus.marks if corpus.splitter.lemmas else corpus.counts > 0
    return eligible & (eligible.cumsum() <= min(PATTERN_WORDS, len(eligible) // PATTERN_WORDS_DIVISOR))


def symmetric(arcs: Arcs, patterns: int, ratio: float = TWO_WAY_RATIO) -> Array:
    """Return a mask of the patterns whose repeated pairs often come in both orders.

    The test uses the lower end of Wilson's interval for that share, so a pattern with few pairs needs a
    higher one. ``patterns`` is the number of patterns that ``arcs`` refers to, and ``ratio`` is how far the
    share must pass that of all patterns.
    """
    two_way = arcs.backward() > 0
    both = np.bincount(arcs.pattern, two_way, patterns) / 2
    repeated = (both + np.bincount(arcs.pattern, ~two_way & (arcs.times > 1), patterns)).clip(1)
    margin = WILSON_Z * np.sqrt(both * (1 - both / repeated) + WILSON_Z**2 / 4)
    lower_bound = (both + WILSON_Z**2 / 2 - margin) / (repeated + WILSON_Z**2)
    needed = min(SUFFICIENT_TWO_WAY_SHARE, ratio * both.sum() / max(repeated.sum(), 1))
    return (both >= MIN_TWO_WAY_PAIRS) & (lower_bound > needed)


def weigh(arcs: Arcs, vectors: Array, rates: Array, adjacent: sparse.csr_matrix) -> Links:
    """Return the strength of each link between two words that are similar enough.

    Strength is the product of three terms: the evidence of the patterns that show the pair, with a bonus for
    both orders; its count against chance and against its uses as one phrase; and the similarity of the two words.

    Args:
        arcs: The arcs of the symmetric patterns, with words as rows of ``vectors``.
        vectors: The words' context vectors. They are rescaled in place, so that a typical strong link has
            similarity 1, as the later thresholds assume.
        rates: For each word, a number such that the product of two is the pair's count by chance.
        adjacent: How often each two words stand side by side.
    """

    def table(values: Array) -> sparse.csr_matrix:
        return sparse.csr_matrix((values, (arcs.x, arcs.y)), (len(vectors),) * 2)

    # A pattern's weight is the mean similarity of the words that it joins, relative to all patterns.
    sums = np.bincount(arcs.pattern, _similarity(vectors, arcs.x, arcs.y)).clip(1e-9)
    pattern_weights = (sums / np.bincount(arcs.pattern) * len(arcs.x) / sums.sum()).clip(
        max=MAX_PATTERN_WEIGHT
    )
    shown, seen = table(pattern_weights[arcs.pattern] * (1 + np.log(arcs.times))), table(arcs.times)
    graph = (shown + shown.T + shown.minimum(shown.T)).tocoo()
    x, y, evidence = graph.row, graph.col, graph.data
    times = np.asarray((seen + seen.T)[x, y]).ravel()
    degrees = np.bincount(x, evidence)
    similarity = _similarity(vectors, x, y)
    unit = float(np.quantile(similarity, UNIT_QUANTILE).clip(*UNIT_BOUNDS))
    vectors /= unit**0.5
    association = evidence / (evidence + HALF_EVIDENCE + HUB_SHARE * np.sqrt(degrees[x] * degrees[y]))
    expected = HALF_CHANCE * rates[x] * rates[y] + np.asarray(adjacent[x, y]).ravel()
    strength = association * times / (times + expected) * similarity / unit
    kept = similarity > MIN_LINK_SIMILARITY * unit
    links: Links = defaultdict(dict)
    for a, b, value in zip(x[kept].tolist(), y[kept].tolist(), strength[kept].tolist(), strict=True):
        links[a][b] = value
    return links


def phrase_pairs(arcs: Arcs, adjacent: sparse.csr_matrix, counts: Array) -> set[tuple[int, int]]:
    """Return the pairs of rows, the commoner word first, that are a fixed phrase such as "prime minister".

    The two stand side by side more often than patterns join them, by ``PHRASE_SHARE`` of the rarer one's uses.
    """
    joined = sparse.csr_matrix((arcs.times, (arcs.x, arcs.y)), adjacent.shape)
    excess = sparse.triu(adjacent - joined - joined.T, 1, "coo")
    kept = excess.data > PHRASE_SHARE * counts[excess.col]
    return set(zip(excess.row[kept].tolist(), excess.col[kept].tolist(), strict=True))


def join(links: Links, vectors: Array) -> list[list[int]]:
    """Cluster words by average linkage on their affinity, and return the groups of three or more.

    Only groups that have a link are compared, and joining stops at ``JOIN_AFFINITY``.
    """
    members = {word: [word] for word in links}
    sums = {word: vectors[word] for word in links}
    between = {word: dict(others) for word, others in links.items()}
    heap: list[tuple[float, int, int]] = []

    def offer(a: int, b: int) -> None:
        mean = (float(sums[a] @ sums[b]) + LINK_WEIGHT * between[a][b]) / (len(members[a]) * len(members[b]))
        if mean > JOIN_AFFINITY:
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
    return [group for group in members.values() if len(group) >= MIN_CONCEPT_WORDS]


def trimmed(group: list[int], links: Links, vectors: Array) -> list[int]:
    """Drop a group's least similar word until all are similar enough to the rest, and linked to one.

    This removes words that a single strong link drew in.
    """
    while len(group) >= MIN_CONCEPT_WORDS:
        rows = vectors[group]
        similarity = np.einsum("ij,ij->i", rows, rows.sum(axis=0) - rows) / (len(group) - 1)
        similarity[[links[word].keys().isdisjoint(group) for word in group]] = 0
        if similarity.min() >= MIN_MEMBER_SIMILARITY:
            break
        group = np.delete(group, similarity.argmin()).tolist()
    return group


def with_second_senses(groups: list[list[int]], links: Links, vectors: Array) -> list[list[int]]:
    """Return the groups, with each word also added to any group that stands for another sense of it.

    The word needs several links to that group and enough affinity, and the group must be unlike the word's
    own.
    """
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
            similarity, distinct_sense = (
                vectors[word] @ centres[number],
                others @ centres[number] < MIN_LINK_SIMILARITY,
            )
            affinity = similarity + LINK_WEIGHT * sum(found) / len(groups[number])
            if (
                distinct_sense
                and len(found) > 1
                and similarity >= MIN_MEMBER_SIMILARITY
                and affinity > SECOND_SENSE_AFFINITY
            ):
                concepts[number].append(word)
    return concepts


def cohesion(group: list[int], links: Links, vectors: Array) -> float:
    """Score a group from 0 to 1, by the mean affinity of its pairs.

    The score is raised if each word has several links, and if the words are more like each other than like
    the nearest words outside. Words that share only an inflection fail that second test.
    """
    rows, size = vectors[group], len(group)
    similarity = max(float((rows.sum(axis=0) ** 2).sum() - (rows**2).sum()), 1e-6)
    strengths = [links[a][b] for a in group for b in group if b in links[a]]
    affinity = (similarity + LINK_WEIGHT * sum(strengths)) / size**2
    others = np.delete(vectors @ rows.mean(axis=0), group)
    nearest = float(np.sort(others)[-OUTSIDERS:].sum()) / OUTSIDERS
    contrast = 1 / max(nearest * size * (size - 1) / similarity, 1 / MAX_CONTRAST)
    score = affinity * (contrast * min(len(strengths) / size, MAX_LINKS_PER_WORD)) ** 0.5
    return score / (score + HALF_COHESION)


def _similarity(vectors: Array, x: Array, y: Array) -> Array:
    """Return the dot product of each pair of rows ``x[i]`` and ``y[i]``."""
    steps = (slice(at, at + _BATCH_PAIRS) for at in range(0, len(x), _BATCH_PAIRS))
    return np.concatenate([np.einsum("ij,ij->i", vectors[x[step]], vectors[y[step]]) for step in steps])
