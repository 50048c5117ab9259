"""The default segmenter: boosted trees rank a word's cuts, and its neighbours settle what they leave open.

1. Trees score each cut from frequencies and the lexicon (``features``). For a word seen in annotated text,
   its counts there are added. For common words the result is stored ready-made.
2. Vowel points, if there are any, shift the odds (``points``).
3. If a second cut is still possible, each is scored against the words on both sides (``neighbours``).
"""

import json
from collections.abc import Mapping, Sequence
from math import exp, log
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from ..cache import TypeCache
from ..kinds import KINDS
from ..languages import Cut, get_language
from ..neighbours import BOUNDARY, SCORES, Neighbours, Tag, other_tag, softmax, word_tag
from ..script import plain, points
from ..store import Array, Model, checked, unpack_strings
from ..trees import Forest
from ..wordtable import WordTable
from . import points as pointing
from .features import Candidates, Describer
from .grammar import MAX_WORD, Grammar, Split, Word, split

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


#: A word's cuts that are still possible, likeliest first.
Choices = Sequence[Choice]
#: A token before its neighbours are heard: its likeliest analysis, its cuts, and its plain form.
Token = tuple[Split, Choices, Word]


#: For a word that is not listed and cannot be cut. It is most often a name.
_UNKNOWN = (Choice((), 1.0, ((KINDS.index("name"), 1.0),)),)


def shortlist(possible: Choices) -> Choices:
    """Keep the cuts that are in doubt. The figures are rounded, so that many words share one stored answer."""
    kept = sorted(
        (choice for choice in possible if choice.probability >= DOUBT), key=lambda c: -c.probability
    )
    if len(kept) == 1:
        return (Choice(kept[0].cut, 1.0, ((kept[0].kinds[0][0], 1.0),)),)
    return tuple(
        Choice(
            cut, round(exp(round(5 * log(p)) / 5), 4), tuple((kind, round(share, 1)) for kind, share in kinds)
        )
        for cut, p, kinds in kept
    )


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
        self.weights = self.neighbours.keep(model.arrays["weights"].reshape(1 + SCORES).tolist())
        self._points = dict(model.settings["points"])
        # The table's column "ready" holds a line of this list for each common word, and 0 for the others.
        self._answers = unpack_strings(model.arrays["answers"])
        if self.table["ready"].max() >= len(self._answers):
            raise ValueError("the table names an answer that is not there")
        self._parsed: dict[int, Choices] = {}
        self._ranked = TypeCache[str, list[Choice]](self.rank)
        self.tokens = TypeCache[str, Token](self._analyse)

    def __call__(self, texts: Sequence[Sequence[str]]) -> list[list[Split]]:
        return [
            [token[0] if len(token[1]) < 2 else self._choose(tokens, at) for at, token in enumerate(tokens)]
            for tokens in self.tokens(texts)
        ]

    def rank(self, words: list[str]) -> list[list[Choice]]:
        """Step 1, for plain words."""
        # The trees were trained with each word's own annotation hidden, so it is hidden here too.
        seen = [self.memory.get(word, {}) for word in words]
        found = self.describe(words, seen)
        return choices(found, self.forest(found.features), seen)

    def _analyse(self, texts: list[str]) -> list[Token]:
        words = list(map(self.grammar.word, texts))
        rows = self.table.rows([word[0] for word in words])
        codes = self.table["ready"].take(rows).tolist()
        found: list[Any] = []
        slow = []
        for text, word, row, code in zip(texts, words, rows.tolist(), codes, strict=True):
            if not word[0]:
                found.append((split(text, word, word.certain), (), word))
                continue
            marks = None if text == word[0] else (points(text) or [])[word.start :]
            if code and not word[2] and not (marks and any(marks[:2])):
                possible = self._parsed.get(code) or self._parse(code)
                found.append((split(text, word, possible[0][0]), possible, word))
            elif not row and not word[2] and len(self.grammar.cuts(word[0])) == 1:
                found.append((split(text, word, ()), _UNKNOWN, word))
            else:
                slow.append((len(found), marks))
                found.append(None)
        for (at, marks), ranked in zip(
            slow, self._ranked([[words[at].core for at, _ in slow]])[0], strict=True
        ):
            word = words[at]
            if word.certain:
                ranked = [ranked[0]._replace(cut=word.certain, probability=1.0)]
            possible = shortlist(self._with_points(ranked, word.core, marks) if marks else ranked)
            found[at] = split(texts[at], word, possible[0].cut), possible, word
        return found

    def _parse(self, code: int) -> Choices:
        with checked("the prefix model"):
            cuts = json.loads(self._answers[code])
            self._parsed[code] = [Choice(tuple(cut), p, tuple(map(tuple, kinds))) for cut, p, kinds in cuts]
        return self._parsed[code]

    def _with_points(self, possible: list[Choice], core: str, marks: list[str]) -> list[Choice]:
        scores = [
            log(c.probability + 1e-9)
            + pointing.score(self._points, core, marks, len("".join(c.cut)), self.language)
            for c in possible
        ]
        return [choice._replace(probability=p) for choice, p in zip(possible, softmax(scores), strict=True)]

    def tag(self, token: Token, choice: int = 0, kind: int = 0) -> Tag:
        """Return what the neighbours see of a token, in its likeliest reading unless another is named."""
        (text, _, base_at), possible, (core, _, certain) = token
        if not core:
            return other_tag(plain(text[:MAX_WORD])[base_at:])
        cut, _, kinds = possible[choice]
        base = core if certain else core[len("".join(cut)) :]
        return word_tag(core, base, cut, kinds[kind][0], self.language.article)

    def evidence(self, tokens: Sequence[Token], at: int) -> list[list[float]]:
        """Step 3: the prior and the neighbours' scores for each cut of one token."""
        token, rows = tokens[at], []
        left = self.tag(tokens[at - 1]) if at else BOUNDARY
        right = self.tag(tokens[at + 1]) if at + 1 < len(tokens) else BOUNDARY
        for number, (_, probability, kinds) in enumerate(token[1]):
            odds = self.neighbours.odds(left, self.tag(token, number), right)
            if len(kinds) > 1:
                others, share = self.neighbours.odds(left, self.tag(token, number, 1), right), kinds[1][1]
                odds = [a + share * (b - a) for a, b in zip(odds, others, strict=True)]
            rows.append([log(probability), *map(log, odds)])
        return rows

    def _choose(self, tokens: Sequence[Token], at: int) -> Split:
        likeliest, possible, word = tokens[at]
        scores = [sum(map(mul, self.weights, row)) for row in self.evidence(tokens, at)]
        best = scores.index(max(scores))
        return split(likeliest.text, word, possible[best].cut) if best else likeliest
