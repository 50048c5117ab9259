"""The patterns, links and sentences that support each concept."""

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


def describe(corpus: Corpus, found: Discovery) -> tuple[list[str], list[Concept]]:
    """Turn a method's result into text, and read the corpus once more for example sentences.

    Returns:
        The patterns, commonest first, and the concepts in the method's order.
    """
    words, arcs = corpus.words, found.arcs
    names = [spell(pattern, words) for pattern in found.patterns.tolist()]
    inside = {_pair(x, y) for concept in found.concepts for x, y in combinations(concept, 2)}
    wanted = np.array(sorted(inside), np.int64)
    uses: dict[int, Counter[str]] = defaultdict(Counter)
    within = arcs.where(look_up(wanted, _pairs(arcs))[1])
    for pair, pattern, n in zip(_pairs(within).tolist(), within.pattern, within.times.tolist(), strict=True):
        uses[pair][names[pattern]] += n
    examples: dict[int, str] = {}
    for some in corpus.map(partial(_examples, found.matcher, found.patterns, wanted)) if inside else ():
        for pair, text in some.items():
            _keep_better(examples, pair, text)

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
    totals = np.bincount(arcs.pattern, arcs.times, len(names))
    return [names[pattern] for pattern in np.argsort(-totals, kind="stable")], concepts


def _pair(x: int, y: int) -> int:
    """Return one key for two words, in either order."""
    return min(x, y) << BITS | max(x, y)


def _pairs(arcs: Arcs) -> Array:
    """Return the ``_pair`` key of each arc."""
    return np.minimum(arcs.x, arcs.y) << BITS | np.maximum(arcs.x, arcs.y)


def _keep_better(examples: dict[int, str], pair: int, text: str) -> None:
    """Keep ``text`` as a pair's example if it is nearer to ``_IDEAL_LENGTH`` than the present one."""
    if pair not in examples or abs(len(text) - _IDEAL_LENGTH) < abs(len(examples[pair]) - _IDEAL_LENGTH):
        examples[pair] = text


def _examples(matcher: Matcher, patterns: Array, wanted: Array, numbers: Array, lines: str) -> dict[int, str]:
    """Return the best sentence in a batch for each ``wanted`` pair that the patterns join there."""
    keys, places = matcher.arcs_at(patterns, numbers)
    pairs = _pairs(Arcs.from_keys(keys, places))
    kept = look_up(wanted, pairs)[1]
    rows = [line.partition("\t") for line in lines.split("\n")]
    ends = np.cumsum([len(words.split()) + 1 for words, _, _ in rows])
    examples: dict[int, str] = {}
    for pair, row in zip(
        pairs[kept].tolist(), ends.searchsorted(places[kept], "right").tolist(), strict=True
    ):
        _keep_better(examples, pair, rows[row][2])
    return examples
