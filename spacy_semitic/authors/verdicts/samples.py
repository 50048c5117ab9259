"""The candidates' samples and the disputed texts, as counts of the same habits in passages."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple
from zlib import crc32

import numpy as np

from ...morphology.analyser import Analyser
from ...util.arrays import Array
from ..words import count, count_known
from .habits import KINDS, habits_of, passages_of, word_count

#: A candidate's samples of fewer words than this are joined into one.
SHORT_SAMPLE = 300


class Passages(NamedTuple):
    """How often each of some passages shows each habit, and the words of each."""

    counts: Array
    words: Array

    def select(self, rows: Array) -> "Passages":
        return Passages(self.counts[rows], self.words[rows])

    def per_thousand(self) -> Array:
        """Return each habit's occurrences in a thousand words."""
        return 1000 * self.counts.sum(axis=0, dtype=float) / self.words.sum()


@dataclass(frozen=True)
class Samples:
    """The passages of all candidates.

    Attributes:
        names: The candidates, sorted.
        habits: The name of each column of the counts.
        passages: Those of one sample follow each other, as do the samples of one candidate.
        author: For each passage, its candidate's place in ``names``.
        sample: For each passage, the number of its sample among those of its candidate.
    """

    names: list[str]
    habits: list[str]
    passages: Passages
    author: Array
    sample: Array

    @classmethod
    def of(cls, texts: Mapping[str, Sequence[list[str]]], analyser: Analyser | None) -> "Samples":
        """Count the habits in each candidate's tokenised texts. The order of neither makes a difference."""
        names, passages, places = sorted(texts), [], []
        for author, name in enumerate(names):
            own = _joined(texts[name])
            for sample, tokens in enumerate(own):
                # Two passages must be left to show a candidate's spread, when one sample or part is held out.
                parts = passages_of(tokens, at_least=4 - len(own))
                passages += parts
                places += [(author, sample)] * len(parts)
        counts, habits = count(habits_of(passage, analyser) for passage in passages)
        kept = _commonest(habits, np.bincount(counts.indices), counts.sum(axis=0))
        counted = Passages(counts[:, kept].toarray(), np.array(list(map(word_count, passages))))
        return cls(names, [habits[column] for column in kept], counted, *np.array(places).T)

    def count(self, tokens: list[str], analyser: Analyser | None) -> Passages:
        """Count the same habits in the passages of another text."""
        passages = passages_of(tokens)
        columns = {habit: column for column, habit in enumerate(self.habits)}
        counts = count_known((habits_of(passage, analyser) for passage in passages), columns)
        return Passages(counts.toarray(), np.array(list(map(word_count, passages))))

    def select(self, rows: Array) -> "Samples":
        return Samples(
            self.names, self.habits, self.passages.select(rows), self.author[rows], self.sample[rows]
        )

    def has_one_sample(self) -> Array:
        """Return, for each candidate, whether all its passages come from one text."""
        return np.array(
            [np.ptp(self.sample[self.author == author]) == 0 for author in range(len(self.names))]
        )


def _joined(texts: Sequence[list[str]]) -> list[list[str]]:
    """Put texts in an order that depends on nothing but them, and join the short ones."""
    ordered = sorted(texts, key=lambda tokens: (crc32(ascii(tokens).encode()), tokens))
    whole = [tokens for tokens in ordered if word_count(tokens) >= SHORT_SAMPLE]
    rest = list(chain.from_iterable(tokens for tokens in ordered if word_count(tokens) < SHORT_SAMPLE))
    if whole and word_count(rest) < SHORT_SAMPLE:
        return [*whole[:-1], whole[-1] + rest]
    return [*whole, rest]


def _commonest(habits: list[str], passages: Array, occurrences: Array) -> list[int]:
    """Return the columns of the habits that are compared: of each kind, those that the most passages show."""
    kept, of_kind = [], Counter[str]()
    for column in sorted(range(len(habits)), key=lambda at: (-passages[at], -occurrences[at], habits[at])):
        kind = habits[column][0]
        of_kind[kind] += 1
        if of_kind[kind] <= KINDS[kind].most:
            kept.append(column)
    return kept
