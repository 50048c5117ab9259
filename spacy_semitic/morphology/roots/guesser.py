"""Roots for a base that the lexicon lacks: a new native word (גיגלתי), or a foreign one.

The candidates are the roots of every pattern that fits, and no root. A small linear model weighs the patterns'
probability, the classifiers of Daya et al., and how much the letters look like those of foreign words.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from math import log
from operator import mul

import numpy as np

from ...lang import LanguageData
from ...models.store import pack_strings, unpack_strings
from ...util.arrays import Array
from ..kinds import KINDS
from ..neighbours import softmax
from ..papers.daya import DayaRoots
from .patterns import Match, Patterns

FEATURES = 9
_MOST = 5
_FOREIGN = Match("", KINDS.index("name"), 0, 0.0)


def learn_letters(words: Iterable[str]) -> dict[str, Array]:
    """Count the letters, pairs and triples of rootless words."""
    counts = Counter(
        padded[at : at + size]
        for word in words
        for padded in [f"^^{word}$"]
        for size in (1, 2, 3)
        for at in range(len(padded) - size + 1)
    )
    return {
        "strings": pack_strings(sorted(counts)),
        "counts": np.array([counts[s] for s in sorted(counts)], np.uint32),
    }


class Guesser:
    def __init__(
        self,
        language: LanguageData,
        patterns: Patterns,
        letters: Mapping[str, Array],
        daya: DayaRoots,
        weights: Array,
    ) -> None:
        self._language, self._patterns, self._daya = language, patterns, daya
        self._counts = dict(zip(unpack_strings(letters["strings"]), letters["counts"].tolist(), strict=True))
        self._total = sum(count for string, count in self._counts.items() if len(string) == 1)
        self._place = {letter: i for i, letter in enumerate(language.roots.radicals)}
        self._weights = weights.reshape(FEATURES).tolist()

    def __call__(self, base: str) -> list[Match]:
        """Return the candidates with their probabilities. The empty root means none."""
        found, rows = self.candidates(base)
        shares = softmax([sum(map(mul, self._weights, row)) for row in rows])
        return [Match(*match[:3], share) for match, share in zip(found, shares, strict=True)]

    def candidates(self, base: str) -> tuple[list[Match], list[list[float]]]:
        totals: dict[str, float] = {}
        best: dict[str, Match] = {}
        for match in self._patterns.matches(base):
            totals[match.root] = totals.get(match.root, 0.0) + match.probability
            if match.root not in best or match.probability > best[match.root].probability:
                best[match.root] = match
        if not totals:
            return [_FOREIGN], [[0.0] * FEATURES]
        foreign = self._foreign(self._language.fold(base))
        found, rows = [_FOREIGN], [[0.0, 1.0, len(base) - 6.0, *[0.0] * (FEATURES - 3)]]
        confidences = self._daya.confidences(base).tolist()
        for root in sorted(totals, key=lambda root: -totals[root])[:_MOST]:
            radicals = self._language.root_key(root)
            short, listed = len(radicals) == 3, radicals in self._patterns.roots
            confidence = 1.0
            for odds, radical in zip(confidences, radicals if short else "", strict=False):
                confidence *= odds[self._place[radical]]
            verb = KINDS[best[root].kind] in ("past", "future", "infinitive")
            shape = [listed, not short, verb, verb and not listed]
            found.append(best[root])
            rows.append([log(totals[root]) - foreign, 0.0, 0.0, log(confidence + 1e-6), foreign + 15, *shape])
        return found, rows

    def _foreign(self, word: str) -> float:
        """Return the log probability of a word under an interpolated trigram model of rootless words."""
        get, padded, probability = self._counts.get, f"^^{word}$", 1.0
        for at in range(len(word) + 1):
            single = (get(padded[at + 2], 0) + 1) / self._total
            pair = (get(padded[at + 1 : at + 3], 0) + 10 * single) / (get(padded[at + 1], 0) + 10)
            probability *= (get(padded[at : at + 3], 0) + 15 * pair) / (get(padded[at : at + 2], 0) + 15)
        return log(probability + 1e-300)
