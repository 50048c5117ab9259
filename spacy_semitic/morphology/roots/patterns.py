"""Word patterns, learned from words whose roots are known: מכתבים and כתב give מ123ים.

A word that fits a pattern has the root that fills its slots, with probability P(pattern) P(root). A radical
that a pattern drops or changes is a fixed letter of its root: הקים and קום give ה1י2 with the root 1ו2.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from ...lang import LanguageData
from ...models.store import pack_strings, unpack_strings
from ...util.arrays import Array
from .radicals import align

#: A cost of alignment that no regular pattern reaches.
_IRREGULAR = 7.5
_SLOTS = "12345"
_SLOT_CODES = list(map(ord, _SLOTS))
_BLANK, _NOT_BLANK = dict.fromkeys(_SLOT_CODES, "_"), re.compile("[^_]")
_Picker = Callable[[str], Iterable[str]]
#: The share of new words that have a root not in the list, by its length.
_NEW_ROOT = {3: 0.02, 4: 0.02, 5: 0.0005}


class Example(NamedTuple):
    word: str
    root: str
    kind: int
    #: How many of the first letters cannot be radicals.
    skip: int = 0
    #: The vowel points, as one string. They become part of the pattern.
    vowels: str = ""


class Match(NamedTuple):
    root: str
    kind: int
    skip: int
    probability: float


def learn(examples: Iterable[Example], language: LanguageData, min_count: int = 2) -> dict[str, Array]:
    patterns: Counter[str] = Counter()
    roots: Counter[str] = Counter()
    for word, root, kind, skip, vowels in examples:
        roots[radicals := language.root_key(root)] += 1
        cost, places = align(word[skip:], root, language)
        if cost > _IRREGULAR or len(root) > len(_SLOTS):
            continue
        letters, recipe, slots = list(language.fold(word)), "", iter(_SLOTS)
        for number, (radical, at) in enumerate(zip(radicals, places, strict=True)):
            weak = number == len(radicals) - 1 and radical in language.roots.droppable[2]
            if at is not None and not weak and language.root_key(word[skip + at]) == radical:
                letters[skip + at] = next(slots)
                recipe += letters[skip + at]
            else:
                recipe += recipe[-1] if number and radicals[number - 1] == radical else radical
        if sum(slot in letters for slot in _SLOTS) > 1:
            patterns[f"{''.join(letters)}\t{vowels}\t{recipe}\t{kind}\t{skip}"] += 1
    return _pack({pattern: count for pattern, count in patterns.items() if count >= min_count}) | {
        "roots": pack_strings(sorted(roots)),
        "root_counts": np.array([roots[root] for root in sorted(roots)], np.uint32),
    }


def _pack(patterns: Mapping[str, int]) -> dict[str, Array]:
    """Group the patterns by their shape, which is their letters with blank slots, and their vowels."""
    recipes: dict[str, list[str]] = defaultdict(list)
    masks = set()
    for pattern, count in sorted(patterns.items()):
        letters, vowels, rest = pattern.split("\t", 2)
        masks.add(_NOT_BLANK.sub(".", letters := letters.translate(_BLANK)))
        recipes[letters + vowels].append(f"{rest}\t{count}")
    return {
        "shapes": pack_strings(recipes),
        "recipes": pack_strings(map("|".join, recipes.values())),
        "masks": pack_strings(sorted(masks)),
        "total": np.array([sum(patterns.values())]),
    }


class Patterns:
    def __init__(self, arrays: Mapping[str, Array], language: LanguageData) -> None:
        self._language = language
        shares = arrays["root_counts"] / arrays["root_counts"].sum()
        self.roots: dict[str, float] = dict(
            zip(unpack_strings(arrays["roots"]), shares.tolist(), strict=True)
        )
        radicals = Counter("".join(self.roots))
        self._letters = {letter: count / radicals.total() for letter, count in radicals.items()}
        self._total = max(1, int(arrays["total"][0]))
        # Strings only, parsed when they match: thousands of small objects would slow every garbage collection.
        self._recipes = dict(
            zip(unpack_strings(arrays["shapes"]), unpack_strings(arrays["recipes"]), strict=True)
        )
        #: For each length of word and each set of slots: how to blank the slots, and how to read them.
        self._masks: dict[int, list[tuple[_Picker, _Picker]]] = {}
        for mask in unpack_strings(arrays["masks"]):
            blank = itemgetter(*(len(mask) if char == "_" else at for at, char in enumerate(mask)))
            slots = itemgetter(*(at for at, char in enumerate(mask) if char == "_"))
            self._masks.setdefault(len(mask), []).append((blank, slots))

    def matches(self, word: str, vowels: str = "") -> Iterator[Match]:
        """Yield the roots that a plain word can have, each with the probability of the word and that root."""
        language, recipes = self._language, self._recipes
        padded, radicals = language.fold(word) + "_", language.root_key(word)
        for blank, slots in self._masks.get(len(word), ()) if len(radicals) == len(word) else ():
            if found := recipes.get("".join(blank(padded)) + vowels):
                fill = dict(zip(_SLOT_CODES, slots(radicals), strict=False))
                for line in found.split("|"):
                    recipe, kind, skip, count = line.split("\t")
                    root = recipe.translate(fill)
                    if prior := self.roots.get(root, 0.0) or self._new_root(root):
                        yield Match(
                            language.write_root(root), int(kind), int(skip), int(count) / self._total * prior
                        )

    def _new_root(self, root: str) -> float:
        probability = _NEW_ROOT.get(len(root), 0.0)
        for letter in root:
            probability *= self._letters.get(letter, 0.0)
        return probability
