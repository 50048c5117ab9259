"""Greedy recursive resegmentation.

Argamon, Akiva, Amir and Kapah (2004), "Efficient Unsupervised Recursive Word Segmentation Using Minimum
Description Length". The dictionary M starts as the words. Resegmenting on a prefix p replaces every morph
v = ps in Vp by p and its continuation s in Sp. Each step takes the p that shortens the description most.
Suffixes are the prefixes of the reversed words.
"""

import heapq
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..models.store import Model, pack_strings
from .replay import SHORTEST_REST
from .results import AffixScore, LearningReport
from .settings import ArgamonSettings

#: A smaller saving is a rounding error.
_MIN_SAVING = 1e-6


def _x_log_x(x: float) -> float:
    return x * math.log2(x) if x > 0 else 0.0


def _pooling(a: float, b: float) -> float:
    """Return the bits saved in coding the corpus when two morphs with counts ``a`` and ``b`` become one."""
    return _x_log_x(a + b) - _x_log_x(a) - _x_log_x(b)


class Step(NamedTuple):
    """One resegmentation that the search chose."""

    prefix: str
    #: ΔCODE, the score that chose it. A saving is negative.
    change: float
    #: The change in description length. It differs from ``change`` only in Model 1a.
    length_change: float
    #: |Vp|, the number of morphs that the prefix was cut from.
    uses: int


@dataclass(slots=True)
class _PrefixNode:
    """A node of the main trie: what section 4 keeps about one prefix p."""

    #: Sp: each s for which ps is a morph. A dict is a set with a fixed order.
    continuations: dict[str, None] = field(default_factory=dict)
    #: B(p): the summed counts of the morphs that start with p.
    tokens: float = 0
    #: The number of continuations that are morphs already (|Sp ∩ M|), and the letters in them.
    known: int = 0
    known_letters: int = 0
    #: The bits saved by adding the count of each such ps to the count of its s.
    pooling_bits: float = 0.0


class Dictionary:
    """The morphs and their counts, indexed so that a step touches only the prefixes that it changes.

    Both tries are hash tables from a node's path to the node.
    """

    def __init__(self, counts: Mapping[str, float], settings: ArgamonSettings) -> None:
        self.settings = settings
        self.counts = dict(counts)
        self.tokens = sum(counts.values())
        self._main: dict[str, _PrefixNode] = {}
        #: The reversed trie: for each ending s, the prefixes p for which ps is a morph.
        self._reversed: dict[str, dict[str, None]] = {}
        for morph in counts:
            for prefix, rest in self._cuts(morph):
                self._link(prefix, rest)
                self._tally(prefix, rest, +1)

    def length(self) -> float:
        """Compute the description length from scratch: bits in Model 2, and else the number of morphs.

        Model 1a has no description length of its own, and is given Model 1's.
        """
        if self.settings.model != "2":
            return len(self.counts)
        corpus = _x_log_x(self.tokens) - sum(map(_x_log_x, self.counts.values()))
        return self.settings.bits * sum(map(len, self.counts)) + corpus

    def change(self, prefix: str) -> float:
        """Return ΔCODE, the score of resegmenting on ``prefix``, from its node. A saving is negative.

        Unlike the paper's formulas, these allow for the counts that p and its continuations have already.
        """
        node = self._main[prefix]
        if self.settings.model == "1a":
            return 1 + (len(node.continuations) - node.known) - self.settings.alpha * node.known
        return self.length_change(prefix)

    def length_change(self, prefix: str) -> float:
        """Return the exact change in ``length()`` that resegmenting on ``prefix`` would make."""
        node, own = self._main[prefix], self.counts.get(prefix, 0)
        morphs = (not own) - node.known
        letters = len(prefix) * ((not own) - len(node.continuations)) - node.known_letters
        pooling_bits = node.pooling_bits + _x_log_x(own + node.tokens) - _x_log_x(own)
        # The continuation of "rerecord" is cut itself, so it does not count as known.
        for inner in self._main[prefix * 2].continuations if prefix * 2 in self._main else ():
            if (rest := prefix + inner) in self.counts:
                morphs += 1
                letters += len(rest)
                pooling_bits -= _pooling(self.counts[prefix + rest], self.counts[rest])
        # The continuation of "rere" is p, whose two gains are one.
        if prefix in node.continuations:
            morphs -= not own
            letters -= len(prefix) * (not own)
            pooling_bits += _pooling(own + node.tokens, self.counts[prefix * 2]) - _pooling(
                own, self.counts[prefix * 2]
            )
        if self.settings.model != "2":
            return morphs
        return (
            self.settings.bits * letters
            + _x_log_x(self.tokens + node.tokens)
            - _x_log_x(self.tokens)
            - pooling_bits
        )

    def candidates(self) -> list[str]:
        """Return the prefixes that can be cut off at least one morph."""
        return [prefix for prefix, node in self._main.items() if node.continuations]

    def resegment(self, prefix: str) -> list[str]:
        """Cut ``prefix`` off every morph, and return the prefixes whose ΔCODE may have fallen."""
        self.tokens += self._main[prefix].tokens
        touched: dict[str, None] = {}
        for morph, count in self._after(prefix).items():
            # The morph takes part as a v under its own prefixes, as an s under others, and as a p.
            own = list(self._cuts(morph))
            others = [(head, morph) for head in self._reversed.get(morph, ())]
            for pair in own + others if morph in self.counts else others:
                self._tally(*pair, -1)
            if count:
                self.counts[morph] = count
            else:
                del self.counts[morph]
            for head, rest in own:
                if count:
                    self._link(head, rest)
                else:
                    del self._main[head].continuations[rest], self._reversed[rest][head]
            for pair in own + others if count else others:
                self._tally(*pair, +1)
            touched |= dict.fromkeys([morph, *(head for head, _ in own + others)])
        return [head for head in touched if head in self._main and self._main[head].continuations]

    def search(self) -> Iterator[Step]:
        """Resegment on the prefix with the lowest ΔCODE until none saves anything, and yield each step."""
        keys = {p: change for p in self.candidates() if (change := self.change(p)) < -_MIN_SAVING}
        heap = sorted((change, prefix) for prefix, change in keys.items())
        while heap:
            key, prefix = heapq.heappop(heap)
            if keys.get(prefix) != key:
                continue
            del keys[prefix]
            if not self._main[prefix].continuations:
                continue
            # Every ΔCODE of Model 2 rises with N, which only grows. So an old key is a lower bound, and
            # it is enough to bring the top of the heap up to date.
            stale = [prefix]
            if (change := self.change(prefix)) <= key + _MIN_SAVING:
                yield Step(prefix, change, self.length_change(prefix), len(self._main[prefix].continuations))
                stale = self.resegment(prefix)
            for head in stale:
                if (change := self.change(head)) < min(keys.get(head, 0), -_MIN_SAVING):
                    keys[head] = change
                    heapq.heappush(heap, (change, head))

    def _after(self, prefix: str) -> dict[str, float]:
        """The new count of each morph that resegmenting on ``prefix`` changes."""
        moved = {rest: self.counts[prefix + rest] for rest in self._main[prefix].continuations}
        after: dict[str, float] = {prefix + rest: 0 for rest in moved}
        for morph, count in [*moved.items(), (prefix, sum(moved.values()))]:
            after[morph] = after.get(morph, self.counts.get(morph, 0)) + count
        return after

    def _cuts(self, morph: str) -> Iterator[tuple[str, str]]:
        """Yield each split of a morph into a prefix and a continuation that are both long enough."""
        places = range(self.settings.min_length, len(morph) - SHORTEST_REST + 1)
        return ((morph[:place], morph[place:]) for place in places)

    def _link(self, prefix: str, rest: str) -> None:
        """Enter the morph ``prefix + rest`` in both tries."""
        if prefix not in self._main:
            self._main[prefix] = _PrefixNode()
        self._main[prefix].continuations[rest] = None
        self._reversed.setdefault(rest, {})[prefix] = None

    def _tally(self, prefix: str, rest: str, sign: int) -> None:
        """Add the morph ``prefix + rest`` to the sums of the prefix's node, or take it out."""
        node, count = self._main[prefix], self.counts[prefix + rest]
        node.tokens += sign * count
        if rest in self.counts:
            node.known += sign
            node.known_letters += sign * len(rest)
            node.pooling_bits += sign * _pooling(count, self.counts[rest])


def learn(counts: Mapping[str, float], settings: ArgamonSettings, model: Model) -> LearningReport:
    """Run the greedy search on word counts.

    The prefixes of the steps are stored in ``model``, in order, so that ``replay`` can cut any word.

    Returns:
        The affixes in the order of their steps, and the description length after each step.
    """
    direction = -1 if settings.side == "suffix" else 1
    dictionary = Dictionary({word[::direction]: count for word, count in counts.items()}, settings)
    lengths, steps = [dictionary.length()], []
    totals: dict[str, tuple[float, int]] = {}
    for prefix, change, length_change, morphs in dictionary.search():
        steps.append(prefix)
        lengths.append(lengths[-1] + length_change)
        saving, uses = totals.get(prefix, (0, 0))  # a later cut can bring the same prefix up again
        totals[prefix] = saving - change, uses + morphs
        if len(steps) == settings.steps:
            break
    model.arrays["steps"] = pack_strings(steps)
    affixes = [AffixScore(settings.side, prefix[::direction], *total) for prefix, total in totals.items()]
    return LearningReport(affixes, lengths, "bits" if settings.model == "2" else "morphs")
