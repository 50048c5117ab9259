"""Teaching the default segmenter. A model keeps what it learned from, so more text adds to it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from ...errors import SemiticError
from ...lang import Cut, LanguageData
from ...models.store import Model, pack_strings
from ...text.grammar import Grammar
from ...util.arrays import Array
from ...util.counting import spooled
from .. import neighbours
from ..neighbours import SCORES, Neighbours, Tag
from ..prefixes.context import KIND, Choice, ContextSegmenter, choices, entry, pack_answers, shortlist
from ..prefixes.features import Candidates, memberships
from ..trees import Forest
from ..wordtable import FROM_BYTE, WordTable, to_byte
from .choice import fit_weights

_FOLDS = 3
#: New text is weighed against the frequency list as if that had been counted from this many words.
_LIST_SIZE = 5_000_000
_MAX_PAIRS = 400_000


class Annotated(NamedTuple):
    """A sentence with the cuts of some or all of its tokens."""

    tokens: Sequence[str]
    cuts: Sequence[Cut | None]
    #: How much each cut counts. Below 1, the sentence is no sample of real use and sets no weights.
    weight: float = 1.0


def untrained(
    language: LanguageData, table: WordTable, prefix_by_kind: Array, points: Mapping[str, float]
) -> Model:
    """Return a model that has its lexicon and has seen no text."""
    model = Model(KIND, language.code, {"prefixes": language.prefixes, "points": points})
    model.arrays = {"prefix_by_kind": prefix_by_kind, "weights": np.array([1.0] + [0.3] * SCORES)}
    model.put("table", table.arrays | {"ready": np.zeros(len(table), np.uint16)})
    model.put("answers", pack_answers([], language.prefixes))
    model.put("forest", Forest.empty().arrays)
    model.put("memory", _memory_arrays({}))
    model.put("neighbours", neighbours.pack({}))
    return model


def train(
    start: Model, raw: Iterable[Sequence[str]], annotated: Sequence[Annotated], ready: int = 50_000
) -> Model:
    """Return ``start`` after it has seen more text. The ``ready`` commonest words are analysed in advance.

    Annotated text teaches the trees and the weight of the neighbours. Raw text adds its words to the frequency
    list, and its tags, where the model is sure of them, to the counts of neighbours.
    """
    segmenter = ContextSegmenter(start)
    grammar = segmenter.grammar
    model = replace(start, arrays=dict(start.arrays))
    with spooled(raw) as corpus:
        tokens = Counter(token for sentence in corpus for token in sentence)
        counts: Counter[str] = Counter()
        for token, n in tokens.items():
            counts[grammar.word(token).core] += n
        del counts[""]
        seen = [use for sentence in annotated for use in _uses(sentence, grammar)]
        if not counts and not seen:
            raise SemiticError(f"the training text has no words of language {start.lang!r}")
        memory = segmenter.memory
        for _, word, place, weight in seen:
            memory.setdefault(word, {})[place] = memory.get(word, {}).get(place, 0) + weight
        model.put("memory", _memory_arrays(memory))
        model.put("table", _table(segmenter.table, counts, memory, grammar).arrays)

        segmenter = ContextSegmenter(model)
        examples = _Examples(segmenter)
        segmenter.forest = examples.fit(np.ones(len(examples.words), bool))
        model.put("forest", segmenter.forest.arrays)
        model.arrays["table.ready"], answers = _ready(segmenter, ready)
        model.put("answers", answers)
        segmenter = ContextSegmenter(model)
        pairs = neighbours.count(_tags(segmenter, (Annotated(s, ()) for s in corpus)))
    pairs = Counter(neighbours.commonest(pairs, _MAX_PAIRS))
    pairs.update(neighbours.unpack(start.part("neighbours")))
    pairs.update(neighbours.count(_tags(segmenter, annotated)))
    model.put("neighbours", neighbours.pack(pairs))
    if seen:
        cases = list(_cases(segmenter, examples, annotated, Neighbours(model.part("neighbours"))))
        model.arrays["weights"] = fit_weights(cases, start.arrays["weights"], pull=20.0)
    return model


def _uses(sentence: Annotated, grammar: Grammar) -> Iterator[tuple[int, str, int, float]]:
    """Yield the position, the word, the place of the cut among the word's cuts, and the weight."""
    for at, (token, cut) in enumerate(zip(sentence.tokens, sentence.cuts, strict=False)):
        if cut is not None and (word := grammar.word(token)).core and not word.certain:
            possible = grammar.cuts(word.core)
            if cut in possible:
                yield at, word.core, possible.index(cut), sentence.weight


def _memory_arrays(memory: Mapping[str, Mapping[int, float]]) -> dict[str, Array]:
    rows = [(word, place, n) for word in sorted(memory) for place, n in sorted(memory[word].items())]
    return {
        "words": pack_strings(word for word, _, _ in rows),
        "places": np.array([place for _, place, _ in rows], np.uint8),
        "counts": np.array([n for _, _, n in rows], np.float32),
    }


def _table(
    table: WordTable, counts: Mapping[str, int], memory: Mapping[str, Mapping[int, float]], grammar: Grammar
) -> WordTable:
    ends: tuple[Counter[str], Counter[str]] = Counter(), Counter()
    for word, seen in memory.items():
        cuts = grammar.cuts(word)
        for place, inner in memberships(seen):
            ends[inner][word[len("".join(cuts[place])) :].rstrip("'")] += 1
    repeated = {word: n for word, n in counts.items() if n > 1}
    table = table.extended([*repeated, *ends[0], *ends[1]])
    total = sum(counts.values())
    table.set("count", repeated, np.float32)
    shares = (FROM_BYTE[table["share"]] * _LIST_SIZE + table.arrays.pop("count")) / (_LIST_SIZE + total)
    table.arrays["share"] = to_byte(shares)
    table.set("base", ends[0], np.uint16)
    table.set("inner", ends[1], np.uint16)
    return table


class _Examples:
    """The annotated word types that allow more than one cut."""

    def __init__(self, segmenter: ContextSegmenter) -> None:
        memory = segmenter.memory
        self.words = [word for word in memory if len(segmenter.grammar.cuts(word)) > 1]
        self.found: Candidates = segmenter.describe(self.words, [memory[word] for word in self.words])
        self.sizes = np.diff(self.found.starts)
        self._counts = np.array(
            [
                memory[w].get(place, 0.0)
                for w, size in zip(self.words, self.sizes, strict=True)
                for place in range(size)
            ]
        )

    def fit(self, used: Array) -> Forest:
        totals = np.add.reduceat(self._counts, self.found.starts[:-1]).repeat(self.sizes)
        # The trees matter most for rare words, so a common word counts little more than a rare one.
        weights = np.concatenate([self._counts, totals - self._counts]) / np.tile(totals**0.75, 2)
        kept = (weights > 1e-6) & np.tile(used.repeat(self.sizes) & (totals >= 1), 2)
        right = np.repeat([True, False], len(totals))
        rows = np.tile(self.found.features, (2, 1))
        return Forest.fit(rows[kept], right[kept], weights[kept], trees=250, depth=6, rate=0.06)


def _ready(segmenter: ContextSegmenter, count: int) -> tuple[Array, dict[str, Array]]:
    """Return the table's column of answer numbers for the commonest words, and the answers."""
    table = segmenter.table
    answers: dict[tuple[Choice, ...], int] = {}
    codes = np.zeros(len(table), np.uint32)
    common = np.argsort(-table["share"].astype(int), kind="stable")[:count]
    common = np.sort(common[table["share"][common] > 0])
    for first in range(0, len(common), 10_000):
        rows = common[first : first + 10_000]
        found = map(shortlist, segmenter.rank(table.words(rows)))
        codes[rows] = [answers.setdefault(answer, len(answers) + 1) for answer in found]
    return codes.astype(np.min_scalar_type(len(answers))), pack_answers(
        [*answers], segmenter.grammar.sequences
    )


def _tags(segmenter: ContextSegmenter, sentences: Iterable[Annotated]) -> Iterator[list[Tag | None]]:
    """Tag each token by its annotation, else by the model if that is sure."""
    stream = iter(sentences)
    while batch := list(islice(stream, 2000)):
        for sentence, entries in zip(batch, segmenter.entries([s.tokens for s in batch]), strict=True):
            tags = [None if answer and answer[0][1] < 0.9 else tag for _, _, tag, answer in entries]
            for at, cut in enumerate(sentence.cuts):
                _, options, (word, _, _), answer = entries[at]
                if cut is not None and options:
                    tags[at] = next(((word, word[a[2] :], a[3]) for a in answer if a[0] == cut), None)
            yield tags


def _cases(
    segmenter: ContextSegmenter, examples: _Examples, annotated: Sequence[Annotated], counts: Neighbours
) -> Iterator[tuple[list[list[float]], int]]:
    """Yield each doubtful annotated token as the model would see it, had it not learned from that sentence."""
    fold = np.arange(len(examples.words)) % _FOLDS
    found, scores = examples.found, np.zeros(len(examples.found.cuts))
    for number in range(_FOLDS):
        hidden = (fold == number).repeat(examples.sizes)
        scores[hidden] = examples.fit(fold != number)(found.features[hidden])
    number_of = {word: i for i, word in enumerate(examples.words)}
    for sentence, tags in zip(annotated, _tags(segmenter, annotated), strict=True):
        own = neighbours.count([tags])
        for at, word, place, weight in _uses(sentence, segmenter.grammar):
            if word not in number_of or len(sentence.tokens) == 1 or weight < 1:
                continue
            rows = slice(*found.starts[number_of[word] : number_of[word] + 2])
            alone = Candidates(
                found.cuts[rows], np.array([0, rows.stop - rows.start]), found.features, found.kinds[rows]
            )
            others = {p: max(0.0, n - weight * (p == place)) for p, n in segmenter.memory[word].items()}
            possible = choices(alone, scores[rows], [others])[0]
            kept = shortlist(possible)
            cuts = [choice.cut for choice in kept]
            if len(cuts) > 1 and possible[place].cut in cuts:
                entries, text = segmenter.entries([sentence.tokens])[0], sentence.tokens[at]
                entries[at] = entry(text, segmenter.grammar.word(text), segmenter.answer(kept))
                yield (
                    counts.evidence(neighbours.rows(entries, at), own),
                    cuts.index(possible[place].cut),
                )
