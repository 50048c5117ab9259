"""The default segmenter: boosted trees rank a word's cuts, and its neighbours settle what they leave open.

1. Trees score each cut from frequencies and the lexicon (``features``). For a word seen in annotated text,
   its counts there are added. Common words that this leaves in no doubt are stored ready-made.
2. Vowel points, if there are any, shift the odds (``points``).
3. If a second cut is still possible, each is scored against the words on both sides (``neighbours``).
"""

from collections.abc import Mapping, Sequence
from math import log
from operator import mul
from typing import NamedTuple

import numpy as np

from ..cache import TypeCache
from ..kinds import KINDS
from ..languages import Cut, get_language
from ..neighbours import BOUNDARY, SCORES, Neighbours, Tag, other_tag, softmax, word_tag
from ..script import plain, points
from ..store import Array, Model, unpack_strings
from ..trees import Forest
from ..wordtable import WordTable
from . import points as pointing
from .features import Candidates, Describer
from .grammar import Grammar, Split, Word, split

KIND = "prefixes-context"
#: A cut less probable than this is dropped before the neighbours are asked.
DOUBT = 0.01
#: The trees' opinion of a word weighs as much as this many annotated uses of it.
PRIOR = 1.0


class Choice(NamedTuple):
    """A cut of a word type."""

    cut: Cut
    probability: float
    #: The likeliest kinds of its base, with their probabilities.
    kinds: tuple[tuple[int, float], ...]


class Option(NamedTuple):
    """A cut of a token."""

    split: Split
    log_prior: float
    readings: list[tuple[Tag, float]]


def choices(found: Candidates, scores: Array, seen: Sequence[Mapping[int, float]]) -> list[list[Choice]]:
    """Turn the trees' scores and the annotated counts into probabilities, for each word."""
    sizes = np.diff(found.starts)
    odds = 1 / (1 + np.exp(-scores.astype(float)))
    weights = (PRIOR * odds / np.add.reduceat(odds, found.starts[:-1]).repeat(sizes)).tolist()
    best = np.argsort(-found.kinds, axis=1, kind="stable")[:, :2]
    shares = np.take_along_axis(found.kinds, best, axis=1)
    kinds = [
        ((a, 1.0),) if q < p / 10 else ((a, p / (p + q)), (b, q / (p + q)))
        for (a, b), (p, q) in zip(best.tolist(), shares.tolist(), strict=True)
    ]
    result = []
    for start, size, counts in zip(found.starts.tolist(), sizes.tolist(), seen, strict=False):
        total = PRIOR + sum(counts.values())
        places = range(start, start + size)
        result.append(
            [Choice(found.cuts[i], (weights[i] + counts.get(i - start, 0)) / total, kinds[i]) for i in places]
        )
    return result


def read_memory(arrays: Mapping[str, Array]) -> dict[str, dict[int, float]]:
    """Return how often each annotated word had each of its cuts, by the cut's place among them."""
    memory: dict[str, dict[int, float]] = {}
    words = unpack_strings(arrays["words"])
    for word, place, count in zip(words, arrays["places"].tolist(), arrays["counts"].tolist(), strict=True):
        memory.setdefault(word, {})[place] = count
    return memory


class ContextSegmenter:
    def __init__(self, model: Model) -> None:
        self.language = get_language(model.lang)
        self.grammar = Grammar(model.lang, model.settings["prefixes"])
        self.table = WordTable(self.language.codec, model.part("table"))
        self.describe = Describer(self.language, self.grammar, self.table, model.arrays["prefix_by_kind"])
        self.forest = Forest(model.part("forest"))
        self.memory = read_memory(model.part("memory"))
        self.neighbours = Neighbours.from_arrays(model.part("neighbours"))
        self.weights = model.arrays["weights"].reshape(1 + SCORES).tolist()
        self._points = dict(model.settings["points"])
        # The ready-made answers: 0 for none, else 1 + the number of the cut and kind.
        self._ready: list[list[Choice]] = [[]] + [
            [Choice(cut, 1.0, ((k, 1.0),))] for cut in self.describe.number for k in range(len(KINDS))
        ]
        self._choices = TypeCache[str, list[Choice]](self.rank)
        self.options = TypeCache[str, list[Option]](self._list_options)

    def __call__(self, texts: Sequence[Sequence[str]]) -> list[list[Split]]:
        return [
            [
                options[0].split if len(options) == 1 else self._choose(tokens, i)
                for i, options in enumerate(tokens)
            ]
            for tokens in self.options(texts)
        ]

    def rank(self, words: list[str]) -> list[list[Choice]]:
        """Step 1, for plain words."""
        # The trees were trained with each word's own annotation hidden, so it is hidden here too.
        seen = [self.memory.get(word, {}) for word in words]
        found = self.describe(words, seen)
        return choices(found, self.forest(found.features), seen)

    def _list_options(self, texts: list[str]) -> list[list[Option]]:
        words = [self.grammar.word(text) for text in texts]
        ready = self.table["ready"][self.table.rows([word.core for word in words])].tolist()
        marks = [None if text == word.core else points(text) for text, word in zip(texts, words, strict=True)]
        rest = [
            word.core
            for word, code, pointed in zip(words, ready, marks, strict=True)
            if word.core and (pointed or not code)
        ]
        ranked = dict(zip(rest, self._choices([rest])[0], strict=True))
        found = []
        for text, word, code, pointed in zip(texts, words, ready, marks, strict=True):
            if not word.core:
                tag = other_tag(plain(text[:64])[word.start :])
                found.append([Option(split(text, word, word.certain), 0.0, [(tag, 1.0)])])
                continue
            possible = self._ready[code] if code and not pointed else ranked[word.core]
            if word.certain:
                possible = [possible[0]._replace(cut=word.certain)]
            elif pointed:
                possible = self._with_points(possible, word.core, pointed[word.start :])
            found.append(self.to_options(text, word, possible))
        return found

    def _with_points(self, possible: list[Choice], core: str, marks: list[str]) -> list[Choice]:
        scores = [
            log(c.probability + 1e-9)
            + pointing.score(self._points, core, marks, len("".join(c.cut)), self.language)
            for c in possible
        ]
        return [choice._replace(probability=p) for choice, p in zip(possible, softmax(scores), strict=True)]

    def to_options(self, text: str, word: Word, possible: list[Choice], doubt: float = DOUBT) -> list[Option]:
        """List the cuts that are still possible, likeliest first."""
        if len(possible) > 1:
            possible = sorted((c for c in possible if c.probability >= doubt), key=lambda c: -c.probability)
        options = []
        for cut, probability, kinds in possible:
            base = word.core if word.certain else word.core[len("".join(cut)) :]
            readings = [(word_tag(word.core, base, cut, kind, self.language.article), p) for kind, p in kinds]
            options.append(Option(split(text, word, cut), log(probability + 1e-9), readings))
        return options

    def evidence(self, tokens: Sequence[list[Option]], at: int) -> list[list[float]]:
        """Step 3: the prior and the neighbours' scores for each option of one token."""
        left = tokens[at - 1][0].readings[0][0] if at else BOUNDARY
        right = tokens[at + 1][0].readings[0][0] if at + 1 < len(tokens) else BOUNDARY
        return [
            [option.log_prior, *self.neighbours.scores(left, option.readings, right)] for option in tokens[at]
        ]

    def _choose(self, tokens: Sequence[list[Option]], at: int) -> Split:
        scores = [sum(map(mul, self.weights, row)) for row in self.evidence(tokens, at)]
        return tokens[at][scores.index(max(scores))].split
