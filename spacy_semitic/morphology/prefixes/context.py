"""The default segmenter: boosted trees rank a word's cuts, and its neighbours settle what they leave open.

1. Trees score each cut from frequencies and the lexicon (``features``). For a word seen in annotated text,
   its counts there are added. For common words the result is stored ready-made.
2. Vowel points, if there are any, shift the odds (``points``).
3. If a second cut is still possible, each is scored against the words on both sides (``neighbours``).
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from math import exp, log
from typing import Any, NamedTuple

import numpy as np

from ...lang import Cut, get_language
from ...models.store import Model, unpack_strings
from ...text.grammar import MAX_WORD, Grammar, PlainWord, Split, split
from ...text.script import plain, points
from ...util.arrays import Array
from ...util.cache import TypeCache
from ..kinds import KINDS
from ..neighbours import Entry, Neighbours, option_part, other_tag, packed, shape_part, softmax
from ..trees import Forest
from ..wordtable import WordTable
from . import points as pointing
from .features import Candidates, Describer

KIND = "prefixes-context"
#: A cut less probable than this is dropped before the neighbours are asked.
DOUBT = 0.03
#: The trees' opinion of a word weighs as much as this many annotated uses of it.
PRIOR = 1.0


class Choice(NamedTuple):
    """A cut of a word type."""

    cut: Cut
    probability: float
    #: The likeliest kind of its base, the next likeliest, and the share of that one.
    kind: int
    second: int
    share: float = 0.0


#: A word's cuts that are still possible, likeliest first: each with its probability, its length, its shape and its
#: option part. It is the last field of the word's entry.
Answer = tuple[tuple[Cut, float, int, bytes, bytes], ...]


def shortlist(possible: Sequence[Choice]) -> tuple[Choice, ...]:
    """Keep the cuts that are in doubt. The figures are rounded, so that many words share one stored answer."""
    kept = sorted((c for c in possible if c.probability >= DOUBT), key=lambda c: -c.probability)
    if len(kept) == 1:
        return (Choice(kept[0].cut, 1.0, kept[0].kind, kept[0].kind),)
    return tuple(
        Choice(cut, round(exp(round(5 * log(p)) / 5), 4), kind, second, round(share, 1))
        for cut, p, kind, second, share in kept
    )


def pack_answers(answers: Sequence[Sequence[Choice]], sequences: Sequence[Cut]) -> dict[str, Array]:
    number = {cut: i for i, cut in enumerate([(), *sequences])}
    flat = [choice for answer in answers for choice in answer]
    return {
        "sizes": np.array([len(answer) for answer in answers], np.uint8),
        "numbers": np.array([(number[c.cut], c.kind, c.second) for c in flat], np.uint16).reshape(-1, 3),
        "odds": np.array([(c.probability, c.share) for c in flat]).reshape(-1, 2),
    }


def choices(found: Candidates, scores: Array, seen: Sequence[Mapping[int, float]]) -> list[list[Choice]]:
    """Turn the trees' scores and the annotated counts into probabilities, for each word."""
    odds = (1 / (1 + np.exp(-scores.astype(float)))).tolist()
    best = (-found.kinds).argsort(axis=1, kind="stable")[:, :2]
    kinds = [
        (a, a, 0.0) if p[b] < p[a] / 10 else (a, b, p[b] / (p[a] + p[b]))
        for (a, b), p in zip(best.tolist(), found.kinds.tolist(), strict=True)
    ]
    result = []
    for (start, end), counts in zip(pairwise(found.starts.tolist()), seen, strict=True):
        total, scale = PRIOR + sum(counts.values()), PRIOR / sum(odds[start:end])
        places = range(start, end)
        result.append(
            [
                Choice(found.cuts[i], (scale * odds[i] + counts.get(i - start, 0)) / total, *kinds[i])
                for i in places
            ]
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
        self.neighbours = Neighbours(model.part("neighbours"), model.arrays["weights"])
        self._points = {str(key): float(value) for key, value in model.settings["points"].items()}
        self._cuts = [(), *self.grammar.sequences]
        # The table's column "ready" holds the number of a stored answer for each common word, and 0 for the others.
        stored = model.part("answers")
        self._ends = [0, *stored["sizes"].cumsum().tolist()]
        self._numbers, self._odds = stored["numbers"].reshape(-1, 3), stored["odds"].reshape(-1, 2)
        if not (
            self.table["ready"].max() < len(self._ends)
            and self._ends[-1] == len(self._numbers) == len(self._odds)
            and stored["sizes"].all()
            and (self._numbers[:, 0] < len(self._cuts)).all()
            and (self._odds[:, 0] > 0).all()
        ):
            raise ValueError("the stored answers do not fit the table")
        self._answers: dict[int, Answer] = {}
        # For a word that is not listed and cannot be cut. It is most often a name.
        self._unknown = self.answer([Choice((), 1.0, KINDS.index("name"), KINDS.index("name"))])
        self._ranked = TypeCache[str, list[Choice]](self.rank)
        self.entries = TypeCache[str, Entry[Split]](self._analyse)

    def __call__(self, texts: Sequence[Sequence[str]]) -> list[list[Split]]:
        return self.neighbours.settle(self.entries(texts), self._choose)

    def rank(self, words: list[str]) -> list[list[Choice]]:
        """Step 1, for plain words."""
        # The trees were trained with each word's own annotation hidden, so it is hidden here too.
        seen = [self.memory.get(word, {}) for word in words]
        found = self.describe(words, seen)
        return choices(found, self.forest(found.features), seen)

    def _analyse(self, texts: list[str]) -> list[Entry[Split]]:
        rows, codes = self._look_up([text if text.isalpha() else "" for text in texts])
        found: list[Any] = []
        others = []
        for text, row, code in zip(texts, rows, codes, strict=True):
            if code:  # a common word, plainly written
                answer = self._answers.get(code) or self._stored(code)
                cut, _, size, shape, _ = answer[0]
                result = text, cut, size
                sure = len(answer) == 1
                found.append(
                    (result, (), (text, text[size:], shape), answer) if sure else _entry(result, text, answer)
                )
            else:
                others.append((len(found), self.grammar.word(text), row))
                found.append(None)
        if others:
            self._analyse_others(texts, others, found)
        return found

    def _analyse_others(
        self, texts: list[str], others: list[tuple[int, PlainWord, int]], found: list[Any]
    ) -> None:
        """Fill the gaps in ``found``: rare words, pointed or decorated ones, and what is no word."""
        cores = [
            word.core
            for at, word, _ in others
            if word.core and (word.core != texts[at] or not word.core.isalpha())
        ]
        looked_up = dict(zip(cores, zip(*self._look_up(cores), strict=True), strict=True)) if cores else {}
        slow = []
        for at, word, row in others:
            text, core = texts[at], word.core
            if not core:
                result = split(text, word, word.certain)
                found[at] = result, (), other_tag(plain(text[:MAX_WORD])[result[2] :]), ()
                continue
            row, code = looked_up.get(core, (row, 0))
            marks = (
                None
                if text == core or (code and text[:3] == core[:3])
                else (points(text) or [])[word.start :]
            )
            if code and not word.certain and not (marks and any(marks[:2])):
                found[at] = entry(text, word, self._answers.get(code) or self._stored(code))
            elif not row and not word.certain and len(self.grammar.cuts(core)) == 1:
                found[at] = entry(text, word, self._unknown)
            else:
                slow.append((at, word, marks))
        if not slow:
            return
        for (at, word, marks), ranked in zip(slow, self._ranked([[s[1].core for s in slow]])[0], strict=True):
            if word.certain:
                ranked = [ranked[0]._replace(cut=word.certain, probability=1.0)]
            possible = shortlist(self._with_points(ranked, word.core, marks) if marks else ranked)
            found[at] = entry(texts[at], word, self.answer(possible))

    def _look_up(self, words: list[str]) -> tuple[list[int], list[int]]:
        rows = self.table.rows(words)
        return rows.tolist(), self.table["ready"].take(rows).tolist()

    def _stored(self, code: int) -> Answer:
        rows = slice(self._ends[code - 1], self._ends[code])
        answer = self._answers[code] = self.answer(
            (self._cuts[cut], probability, kind, second, share)
            for (cut, kind, second), (probability, share) in zip(
                self._numbers[rows].tolist(), self._odds[rows].tolist(), strict=True
            )
        )
        return answer

    def answer(self, possible: Iterable[tuple[Cut, float, int, int, float]]) -> Answer:
        article = self.language.article
        return tuple(
            [
                (c[0], c[1], len("".join(c[0])), shape_part(c[0], c[2], article), option_part(*c, article))
                for c in possible
            ]
        )

    def _with_points(self, possible: list[Choice], core: str, marks: list[str]) -> list[Choice]:
        scores = [
            log(c.probability + 1e-9)
            + pointing.score(self._points, core, marks, len("".join(c.cut)), self.language)
            for c in possible
        ]
        return [choice._replace(probability=p) for choice, p in zip(possible, softmax(scores), strict=True)]

    def _choose(self, entry: Entry[Split], scores: list[float]) -> Split:
        """Step 3."""
        if not (best := scores.index(max(scores))):
            return entry[0]
        return split(entry[0][0], self.grammar.word(entry[0][0]), entry[3][best][0])


def entry(text: str, word: PlainWord, answer: Answer) -> Entry[Split]:
    if word.certain:  # the core is then the base
        answer = ((*answer[0][:2], 0, *answer[0][3:]),)
    return _entry(split(text, word, answer[0][0]), word.core, answer)


def _entry(result: Split, core: str, answer: Answer) -> Entry[Split]:
    options = tuple([packed(core, core[size:], rest) for _, _, size, _, rest in answer]) if answer[1:] else ()
    return result, options, (core, core[answer[0][2] :], answer[0][3]), answer
