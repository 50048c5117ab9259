"""Root identification by one classifier per radical, combined under linguistic constraints.

Daya, Roth and Wintner (2008), "Identifying Semitic Roots: Machine Learning with Linguistic Constraints".

A word, with its prefixes, is described by the features of section 3.3. Three linear classifiers each choose
among the letters that section 5.1 allows. Section 5.4 then ranks whole roots by::

    confidence(r1) confidence(r2) confidence(r3) x scoring function x 1 / edit distance

and returns all those within delta of the best.
"""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise, product

import numpy as np

from ...lang import LanguageData, get_language
from ...models.store import Model, unpack_strings
from ...text.grammar import Grammar, Split, text_size
from ...util.arrays import Array
from ...util.cache import TypeCache
from ..radicals import Rooted, rooted

KIND = "roots-daya"
GOOD, MIDDLE, BAD = range(3)
_POSITIONS = 20


def features(word: str, language: LanguageData, grammar: Grammar) -> list[str]:
    """Section 3.3: letters by position, bigrams, prefixes and suffixes."""
    folded = language.fold(word)
    found = [f"{place} {letter}" for place, letter in enumerate(word[:_POSITIONS])]
    found += dict.fromkeys(f"pair {a}{b}" for a, b in pairwise(folded))
    found += [f"prefix {'+'.join(cut)}" for cut in grammar.cuts(word)]
    return found + [f"suffix {suffix}" for suffix in language.suffixes if word.endswith(suffix)]


def targets(word: str, language: LanguageData) -> Array:
    """Section 5.1: which letters each radical can be. They are in the word, or can be left out of it."""
    letters = language.root_key(word)
    return _droppable(language) | [radical in letters for radical in language.roots.radicals]


@cache
def _droppable(language: LanguageData) -> Array:
    return np.array([[r in dropped for r in language.roots.radicals] for dropped in language.roots.droppable])


def constraint_class(word: str, root: str, language: LanguageData) -> int:
    """Constraints 1 to 5 of section 5.4, or their Arabic form in section 6. Both strings are radicals."""
    rules = language.roots
    r1, r2, r3 = list(root)
    first, second = ("", *rules.gaps[0], rules.infixes.get(r1, "")), ("", *rules.gaps[1])

    def holds(*pieces: Sequence[str]) -> bool:
        return any("".join(spelling) in word for spelling in product(*pieces))

    if not any(rules.weak):  # Arabic: a root that does not show is possible, but no more than that
        return GOOD if holds(r1, first, r2, second, r3) else MIDDLE
    p1, p2, p3 = (radical in weak for radical, weak in zip(root, rules.weak, strict=True))
    p4 = r2 == r3
    if not (p1 or p2 or p3 or p4):
        return GOOD if holds(r1, first, r2, second, r3) else BAD
    if p1 and not (p2 or p3 or p4):
        return MIDDLE if holds(r2, second, r3) else BAD
    if p2 and not (p1 or p3):
        return MIDDLE if holds(r1, first, r3) else BAD
    if not (p1 or p2):
        return MIDDLE if holds(r1, first, r2) else BAD
    return MIDDLE


def edit_distance(word: str, root: str) -> int:
    """Count the insertions and deletions that turn one string into the other."""
    common = [0] * (len(root) + 1)
    for letter in word:
        for at in range(len(root), 0, -1):
            if root[at - 1] == letter:
                common[at] = max(common[:at]) + 1
    return len(word) + len(root) - 2 * max(common)


class DayaRoots:
    def __init__(self, model: Model) -> None:
        self.language, self._grammar = get_language(model.lang), Grammar(model.lang)
        self._row = {name: row for row, name in enumerate(unpack_strings(model.arrays["features"]))}
        shape = len(self._row), 3, len(self.language.roots.radicals)
        self._weights = model.arrays["weights"].astype(float).reshape(shape)
        self._listed = frozenset(unpack_strings(model.arrays["roots"]))
        self._rootless = frozenset(unpack_strings(model.arrays["rootless"]))
        self._values = [float(model.settings["values"][kind]) for kind in (GOOD, MIDDLE, BAD)]
        self.delta = float(model.settings["delta"])
        self._analyses = TypeCache[Split, Rooted](lambda splits: map(self._analyse, splits), text_size)

    def __call__(self, texts: Sequence[Sequence[Split]]) -> list[list[Rooted]]:
        return self._analyses(texts)

    def confidences(self, word: str) -> Array:
        """Return each classifier's probabilities over the radicals."""
        names = features(word, self.language, self._grammar)
        scores = self._weights[[self._row[name] for name in names if name in self._row]].sum(axis=0)
        odds = np.exp(scores - scores.max(axis=1, keepdims=True)) * targets(word, self.language)
        return odds / odds.sum(axis=1, keepdims=True)

    def rank(self, word: str) -> list[tuple[str, float]]:
        """Return the roots of a plain word that lie within delta of the best, with their shares of the score."""
        language, letters = self.language, self.language.root_key(word)
        radicals = language.roots.radicals
        c1, c2, c3 = self.confidences(word)
        joint = (c1[:, None, None] * c2[:, None] * c3).ravel()
        possible = joint.nonzero()[0]
        ceiling = max(self._values) / max(1, len(letters) - 3)
        scores: dict[str, float] = {}
        best, size = 0.0, len(radicals)
        for index in possible[np.argsort(-joint[possible], kind="stable")].tolist():
            if joint[index] * ceiling < best * (1 - self.delta):
                break  # no later candidate can come close enough
            root = radicals[index // size**2] + radicals[index // size % size] + radicals[index % size]
            kind = constraint_class(letters, root, language) if root in self._listed else BAD
            score = float(joint[index]) * self._values[kind] / max(1, edit_distance(letters, root))
            scores.setdefault(language.write_root(root), score)
            best = max(best, score)
        kept = sorted((r for r in scores if scores[r] >= best * (1 - self.delta)), key=lambda r: -scores[r])
        total = sum(scores[root] for root in kept)
        return [(root, scores[root] / total) for root in kept]

    def _analyse(self, token: Split) -> Rooted:
        prefix, base = self._grammar.parts(token)
        # The paper leaves function words and acronyms to a list.
        has_root = len(base) > 1 and '"' not in base and self.language.fold(base) not in self._rootless
        roots = self.rank(prefix + base) if has_root else []
        return rooted(token[0], roots, token[2], self.language.code)
