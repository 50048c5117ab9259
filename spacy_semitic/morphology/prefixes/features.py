"""What can be said for a cut of a word without looking at its sentence.

The evidence is in a word table with these columns:

``share``   how common the string is as a written word
``kinds``   how probable it is as a base of each kind, by the lexicon
``name``    whether it is a listed personal name
``base``    how many annotated word types end in it as their base
``inner``   how many end in it and are cut further
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from ...lang import Cut, LanguageData
from ...text.grammar import Grammar
from ...util.arrays import Array
from ..wordtable import FROM_BYTE, WordTable

_ABSENT = -999.0


class Candidates(NamedTuple):
    """The cuts of some words, in one list."""

    cuts: list[Cut]
    #: Where each word's cuts start in the list, and where the last word's end.
    starts: Array
    features: Array
    #: For each cut, the probability that its base is of each kind.
    kinds: Array


class Describer:
    def __init__(
        self, language: LanguageData, grammar: Grammar, table: WordTable, prefix_by_kind: Array
    ) -> None:
        self.language, self.grammar, self.table = language, grammar, table
        self.number = {cut: i for i, cut in enumerate([(), *grammar.sequences])}
        self._prefix_by_kind = prefix_by_kind.reshape(-1, len(self.number)).T

    def __call__(self, words: Sequence[str], own: Sequence[Mapping[int, float]] | None = None) -> Candidates:
        """Describe every cut of each word. In training, ``own`` has the cuts that each word put in the table."""
        table, (before, after) = self.table, self.language.probes
        options = [self.grammar.cuts(word) for word in words]
        sizes = [len(cuts) for cuts in options]
        starts = np.array([0, *accumulate(sizes)])
        cuts = [cut for found in options for cut in found]
        bases = [
            word[len("".join(cut)) :] for word, found in zip(words, options, strict=True) for cut in found
        ]

        strings, letters = [], []
        for cut, whole in zip(cuts, bases, strict=True):
            base = whole.rstrip("'")
            stem = base[:-1] + self.language.fold(base[-1])
            strings += [base, base[1:], base[:-1], base[:-2], base[:-1] + after[0], base[:-1] + after[1]]
            strings += [probe + base for probe in before]
            strings += [stem + probe for probe in after]
            padded = base + "  "
            letters.append(
                (
                    self.number[cut],
                    len(cut),
                    ord(cut[-1][-1]) if cut else 0,
                    len(base),
                    ord(padded[0]),
                    ord(padded[1]),
                    ord(padded[2]),
                    ord(base[-1]),
                    ord(base[-2:][0]),
                    ('"' in base) + 2 * ("'" in whole),
                )
            )
        # From here a feature is a row and a cut a column, so that features join without reshaping.
        shape, firsts = np.array(letters).T, starts[:-1]
        rows = table.rows(strings).reshape(len(cuts), -1).T
        shares, row = table["share"].take(rows).astype(np.float32), rows[0]
        share, prefixed = shares[0], shares[6 : 6 + len(before)]

        listed = table["kinds"].take(row, 0)
        joint = FROM_BYTE.take(listed) * self._prefix_by_kind.take(shape[0], 0)
        total = np.add.reduce(joint, 1)
        lexical, known = np.log(total), np.maximum.reduce(listed, 1)
        annotated = np.array([table["base"].take(row), table["inner"].take(row)], np.float32)
        for start, counts in zip(starts, own or (), strict=False):
            for place, inner in memberships(counts) if counts else ():
                annotated[int(inner), start + place] -= row[start + place] > 0
        relatives = np.log1p(table.count_starting([base[:n] for base in bases for n in (3, 5)]))

        # These are also shown for the next shorter and the next longer cut, which are the main rivals.
        probed = prefixed[0] - share, prefixed[2] - share, np.add.reduce(prefixed > 0)
        main = np.array([share, lexical, known, known - share, *probed, *annotated, relatives[1::2]])
        shorter, longer = np.empty((2, *main.shape))
        shorter[:, 1:], longer[:, :-1] = main[:, :-1], main[:, 1:]
        shorter[:2, 1:] -= main[:2, 1:]
        longer[:2, :-1] -= main[:2, :-1]
        shorter[:, firsts] = longer[:, starts[1:] - 1] = _ABSENT
        uncut = share.take(firsts).repeat(sizes)
        of_word = [
            uncut,
            share - uncut,
            share - np.maximum.reduceat(share, firsts).repeat(sizes),
            lexical - np.log(np.add.reduceat(total, firsts)).repeat(sizes),
            np.maximum.reduceat(known, firsts).repeat(sizes),
        ]
        last = [joint.argmax(1), table["name"].take(row), relatives[::2]]
        features = np.concatenate(
            [shape, main, shorter, longer, shares[1:] - share, of_word, listed.T, last]
        ).T
        # A base that the lexicon lacks is most often a name.
        joint[:, -1] += 1e-11
        return Candidates(cuts, starts, features, joint / joint.sum(axis=1, keepdims=True))


def memberships(counts: Mapping[int, float]) -> list[tuple[int, bool]]:
    """Say what a word's annotated cuts add to the table: each place, and whether as ``inner`` or ``base``."""
    commonest = max(counts, key=lambda place: counts[place], default=None)
    return [] if commonest is None else [(place, place < commonest) for place in range(commonest + 1)]
