"""The patterns, links and sentences that support each concept and each pair of near words."""

from collections import Counter, defaultdict
from functools import partial
from itertools import combinations

import numpy as np

from ..util.arrays import Array
from .corpus import BITS, Corpus
from .patterns import Arcs, Discovery, Matcher, look_up, spell
from .result import Concept

#: The most example sentences that are kept for a concept.
SENTENCES = 3
#: Of the sentences that show a link, the one nearest to this many characters is kept: about one line.
_IDEAL_LENGTH = 90
#: The decimals of a reported cohesion.
_DECIMALS = 4


class Evidence:
    """What the symmetric patterns show of some pairs of words. Making it reads the corpus once more.

    Args:
        corpus: The corpus.
        found: A method's result. The pairs inside its concepts are always among those described.
        others: More pairs, by ``pair_keys``.

    Attributes:
        patterns: The names of all the patterns, commonest first.
        uses: For each pair that patterns join, how often each of them does.
        examples: For each such pair, a sentence that shows it.
    """

    def __init__(self, corpus: Corpus, found: Discovery, others: Array) -> None:
        arcs, names = found.arcs, [spell(pattern, corpus.words) for pattern in found.patterns.tolist()]
        totals = np.bincount(arcs.pattern, arcs.times, len(names))
        self.patterns = [names[pattern] for pattern in np.argsort(-totals, kind="stable")]
        inside = [_pair(x, y) for concept in found.concepts for x, y in combinations(concept, 2)]
        wanted = np.union1d(np.array(inside, np.int64), others)
        within = arcs.where(look_up(wanted, pair_keys(arcs.x, arcs.y))[1])
        pairs = pair_keys(within.x, within.y)
        self.uses: dict[int, Counter[str]] = defaultdict(Counter)
        for pair, pattern, n in zip(pairs.tolist(), within.pattern, within.times.tolist(), strict=True):
            self.uses[pair][names[pattern]] += n
        self.examples: dict[int, str] = {}
        find = partial(_examples, found.matcher, found.patterns, np.unique(pairs))
        for some in corpus.map(find) if self.uses else ():
            for pair, text in some.items():
                _keep_better(self.examples, pair, text)


def describe(corpus: Corpus, found: Discovery, evidence: Evidence) -> list[Concept]:
    """Turn a method's concepts into text, in the method's order."""
    words, uses, examples = corpus.words, evidence.uses, evidence.examples
    concepts = []
    for number, (members, score) in enumerate(zip(found.concepts, found.scores, strict=True)):
        links = [(x, y, pair) for x, y in combinations(members, 2) if (pair := _pair(x, y)) in uses]
        links.sort(key=lambda link: -uses[link[2]].total())
        concepts.append(
            Concept(
                number,
                [words[word] for word in members],
                round(score, _DECIMALS),
                dict(sum((uses[pair] for *_, pair in links), Counter[str]()).most_common()),
                [(words[x], words[y], uses[pair].total()) for x, y, pair in links],
                list(dict.fromkeys(examples[pair] for *_, pair in links))[:SENTENCES],
            )
        )
    return concepts


def _pair(x: int, y: int) -> int:
    """Return one key for two words, in either order."""
    return min(x, y) << BITS | max(x, y)


def pair_keys(x: Array, y: Array) -> Array:
    """Return the ``_pair`` key of each two words."""
    return np.minimum(x, y) << BITS | np.maximum(x, y)


def _keep_better(examples: dict[int, str], pair: int, text: str) -> None:
    """Keep ``text`` as a pair's example if it is nearer to ``_IDEAL_LENGTH`` than the present one."""
    if pair not in examples or abs(len(text) - _IDEAL_LENGTH) < abs(len(examples[pair]) - _IDEAL_LENGTH):
        examples[pair] = text


def _examples(matcher: Matcher, patterns: Array, wanted: Array, numbers: Array, lines: str) -> dict[int, str]:
    """Return the best sentence in a batch for each ``wanted`` pair that the patterns join there."""
    keys, places = matcher.arcs_at(patterns, numbers)
    arcs = Arcs.from_keys(keys, places)
    pairs = pair_keys(arcs.x, arcs.y)
    kept = look_up(wanted, pairs)[1]
    rows = [line.partition("\t") for line in lines.split("\n")]
    ends = np.cumsum([len(words.split()) + 1 for words, _, _ in rows])
    examples: dict[int, str] = {}
    for pair, row in zip(
        pairs[kept].tolist(), ends.searchsorted(places[kept], "right").tolist(), strict=True
    ):
        _keep_better(examples, pair, rows[row][2])
    return examples
