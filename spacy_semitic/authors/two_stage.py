"""``method="koppel"``: the steps of ``koppel`` in the paper's order, on a user's text."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np
from scipy import sparse

from ..errors import SemiticError
from ..util.arrays import Array
from . import koppel, words
from .attribution import Attribution, Stability, by_margin, sides
from .search import agreement

#: Units with this many words are taken as the paper takes chapters: each by one author, and labelled alone.
CHAPTER = 100
#: The words in an initial unit when there are no sections: about a chapter of the Bible.
BLOCK = 350
#: The method compares every two initial units.
MAX_SECTIONS = 2000
RESAMPLES = 4


def decompose(
    units: Sequence[words.Unit],
    synonyms: sparse.csr_array,
    owners: Array,
    generic: list[str] | None,
    sections: Sequence[object] | None,
    rng: np.random.Generator,
) -> Attribution:
    lengths = np.array(list(map(words.length, units)))
    forms = [[word.form for word in unit if word.base] for unit in units]
    if generic is None:
        spread = Counter(form for unit in forms for form in dict.fromkeys(unit))
        generic = [form for form, _ in spread.most_common(koppel.GENERIC_WORDS)]
    common = words.count_known(forms, {form: i for i, form in enumerate(generic)})

    synonyms, owners = koppel.contested(synonyms, owners)
    whole = sections is None and np.median(lengths) >= CHAPTER
    edges = list(range(len(units) + 1)) if whole else _initial(lengths, sections)
    if len(edges) - 1 > MAX_SECTIONS:
        raise SemiticError(f"method 'koppel' takes at most {MAX_SECTIONS:,} sections or chapter-long units")
    edges = koppel.presplit(synonyms, owners, edges)
    members = sparse.csr_array((np.ones(len(units)), np.arange(len(units)), edges))
    vectors = koppel.vectors((members @ synonyms).toarray(), owners)
    pieces = koppel.shares((members @ common).toarray(), members @ lengths)

    def scores(columns: Array) -> tuple[Array, Array, float]:
        weights, bias = koppel.train(pieces, koppel.cores(vectors[:, columns], owners[columns]))
        return common @ weights * 100 / lengths + bias, weights, bias

    raw, weights, bias = scores(np.ones(len(owners), bool))
    labels, probabilities = ((raw > 0).astype(int), sides(raw)) if whole else by_margin(raw)
    agreed = np.full(RESAMPLES, 0.5)
    for number in range(RESAMPLES):
        with suppress(SemiticError):  # too few sets are left, which is no better than chance
            again = scores((rng.random(owners.max() + 1) < 0.8)[owners])[0]
            sign = (again if whole else koppel.smooth(again)) > 0
            agreed[number] = agreement(probabilities.argmax(axis=1), sign.astype(int))
    return Attribution(
        labels,
        probabilities,
        Stability(None, float(agreed.mean())),
        [],
        generic,
        np.outer(weights, [-1, 1]),
        np.array([-bias, bias]),
        stay=0.0 if whole else 0.5,  # here it only says whether neighbours count
    )


def _initial(lengths: Array, sections: Sequence[object] | None) -> list[int]:
    """Return the bounds of the initial units."""
    if sections is None:
        total = lengths.sum()
        size = max(min(BLOCK, total / 20), total / (MAX_SECTIONS - 1))
        sections = ((lengths.cumsum() - lengths) // size).tolist()
    return [0, *(at for at, (one, other) in enumerate(pairwise(sections), 1) if one != other), len(lengths)]
