"""The stored lexicon: for each base, its readings with their weights."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...models.store import pack_strings, unpack_strings
from ...text.grammar import make
from ...util.arrays import Array
from ..kinds import KINDS
from ..wordtable import FROM_BYTE, WordTable, to_byte


class Sense(NamedTuple):
    """One reading of a base."""

    #: Empty for no root.
    root: str
    #: Empty where the root is a guess.
    lemma: str
    kind: int
    #: How many of the first letters cannot be radicals.
    skip: int
    weight: float


def pack(senses: Mapping[str, Sequence[Sense]], codec: str) -> dict[str, Array]:
    table = WordTable.of(codec, senses)
    words = table.words()
    table.set("count", {word: len(senses[word]) for word in words}, np.uint8)
    flat = [sense for word in words for sense in senses[word]]
    # Sorted like the words, so that neighbouring rows hold near numbers and compress well.
    lemmas = sorted({(sense.lemma, sense.root) for sense in flat})
    number = {lemma: i for i, lemma in enumerate(lemmas)}
    return table.arrays | {
        "lemmas": pack_strings(lemma for lemma, _ in lemmas),
        "roots": pack_strings(root for _, root in lemmas),
        "lemma": np.array(
            [number[sense.lemma, sense.root] for sense in flat], np.min_scalar_type(len(lemmas))
        ),
        "form": np.array([sense.kind * 2 + sense.skip for sense in flat], np.uint8),
        "weight": to_byte(np.array([sense.weight for sense in flat])) // 2 * 2,
    }


class Lexicon:
    def __init__(self, arrays: Mapping[str, Array], codec: str) -> None:
        self._table = WordTable(codec, {name: arrays[name] for name in ("words", "count")})
        self._ends = np.cumsum(arrays["count"], dtype=np.int32)
        self._lemmas, self._roots = unpack_strings(arrays["lemmas"]), unpack_strings(arrays["roots"])
        self._lemma, self._form, self._weight = arrays["lemma"], arrays["form"], arrays["weight"]
        if not (
            self._ends[-1] == len(self._lemma) == len(self._form) == len(self._weight)
            and self._form.max() < 2 * len(KINDS)
            and self._lemma.max() < len(self._lemmas) == len(self._roots)
        ):
            raise ValueError("the columns of the lexicon do not match")
        self._views = [column.data for column in (self._ends, self._lemma, self._form, self._weight)]
        self._from_byte = FROM_BYTE.tolist()

    def __call__(self, bases: Sequence[str]) -> list[list[Sense]]:
        return list(map(self.senses, self.rows(bases)))

    def rows(self, bases: Sequence[str]) -> list[int]:
        """Return the row of each base, or 0."""
        return self._table.rows(bases).tolist()

    def senses(self, row: int) -> list[Sense]:
        roots, lemmas, weights = self._roots, self._lemmas, self._from_byte
        ends, lemma, form, weight = self._views
        return [
            make(Sense, (roots[lemma[i]], lemmas[lemma[i]], form[i] >> 1, form[i] & 1, weights[weight[i]]))
            for i in (range(ends[row - 1], ends[row]) if row else ())
        ]

    def only(self, rows: list[int]) -> list[tuple[str, str, int, int] | None]:
        """For each row that has just one reading, return its root, lemma, kind and skip."""
        roots, lemmas = self._roots, self._lemmas
        ends, lemma, form, _ = self._views
        return [
            (roots[lemma[i]], lemmas[lemma[i]], form[i] >> 1, form[i] & 1)
            if row and (i := ends[row - 1]) + 1 == ends[row]
            else None
            for row in rows
        ]

    def family(self, root: str) -> list[tuple[str, Sense]]:
        """Return the bases whose weightiest reading has a root, each with that reading."""
        numbers = [number for number, other in enumerate(self._roots) if other == root]
        rows = np.unique(self._ends.searchsorted(np.isin(self._lemma, numbers).nonzero()[0], "right"))
        words = self._table.words(rows)
        return [
            (word, senses[0])
            for word, senses in zip(words, self(words), strict=True)
            if senses[0].root == root
        ]
