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
from .attribution import Attribution, Stability, by_margin, svm_probabilities
from .search import agreement

#: Units whose median length is at least this are taken as the paper takes chapters: each by one author, and
#: labelled alone.
CHAPTER_WORDS = 100
#: The words in an initial unit when there are no sections: about a chapter of the Bible.
SECTION_WORDS = 350
#: A short text gets shorter initial units, so that there are about this many to cluster.
MIN_SECTIONS = 20
#: The method compares every two initial units, so their number is bounded.
MAX_SECTIONS = 2000
#: Stability is measured over this many further runs, each on this share of the synonym sets.
RESAMPLES, RESAMPLED_SHARE = 4, 0.8
#: The agreement of two unrelated splits in two.
_CHANCE = 0.5
#: The ``stay`` that is stored to turn smoothing on. Any value between 0 and 1 would do.
_SMOOTHED = 0.5


def decompose(
    units: Sequence[words.Unit],
    synonyms: sparse.csr_array,
    owners: Array,
    generic: list[str] | None,
    sections: Sequence[object] | None,
    rng: np.random.Generator,
) -> Attribution:
    """Split units between two authors: find cores by synonym choice, and extend them by an SVM.

    Args:
        units: The units, in reading order.
        synonyms: Counts, units by members of the synonym sets.
        owners: Each member's set.
        generic: The words that the SVM uses. With None, those that the most units have.
        sections: Each unit's chapter. With None, even stretches stand for chapters.
        rng: Chooses the sets for the runs that measure stability.

    Raises:
        SemiticError: There are too many sections, or the synonyms do not divide the text.
    """
    lengths = np.array(list(map(words.length, units)))
    forms = [[word.form for word in unit if word.base] for unit in units]
    if generic is None:
        unit_counts = Counter(form for unit in forms for form in dict.fromkeys(unit))
        generic = [form for form, _ in unit_counts.most_common(koppel.GENERIC_WORDS)]
    generic_counts = words.count_known(forms, {form: i for i, form in enumerate(generic)})

    synonyms, owners = koppel.contested(synonyms, owners)
    by_chapter = sections is None and np.median(lengths) >= CHAPTER_WORDS
    edges = list(range(len(units) + 1)) if by_chapter else _initial(lengths, sections)
    if len(edges) - 1 > MAX_SECTIONS:
        raise SemiticError(f"method 'koppel' takes at most {MAX_SECTIONS:,} sections or chapter-long units")
    edges = koppel.presplit(synonyms, owners, edges)
    members = sparse.csr_array((np.ones(len(units)), np.arange(len(units)), edges))
    vectors = koppel.vectors((members @ synonyms).toarray(), owners)
    pieces = koppel.per_hundred_words((members @ generic_counts).toarray(), members @ lengths)

    def scores(columns: Array) -> tuple[Array, Array, float]:
        weights, bias = koppel.train(pieces, koppel.cores(vectors[:, columns], owners[columns]))
        return generic_counts @ weights * 100 / lengths + bias, weights, bias

    raw, weights, bias = scores(np.ones(len(owners), bool))
    labels, probabilities = ((raw > 0).astype(int), svm_probabilities(raw)) if by_chapter else by_margin(raw)
    agreed = np.full(RESAMPLES, _CHANCE)
    for number in range(RESAMPLES):
        with suppress(SemiticError):  # too few sets are left, which is no better than chance
            again = scores((rng.random(owners.max() + 1) < RESAMPLED_SHARE)[owners])[0]
            sign = (again if by_chapter else koppel.smooth(again)) > 0
            agreed[number] = agreement(probabilities.argmax(axis=1), sign.astype(int))
    return Attribution(
        labels,
        probabilities,
        Stability(None, float(agreed.mean())),
        [],
        generic,
        np.outer(weights, [-1, 1]),
        np.array([-bias, bias]),
        stay=0.0 if by_chapter else _SMOOTHED,
    )


def _initial(lengths: Array, sections: Sequence[object] | None) -> list[int]:
    """Return the bounds of the initial units: the runs of one section, or else stretches of even length."""
    if sections is None:
        total = lengths.sum()
        size = max(min(SECTION_WORDS, total / MIN_SECTIONS), total / (MAX_SECTIONS - 1))
        sections = ((lengths.cumsum() - lengths) // size).tolist()
    return [0, *(at for at, (one, other) in enumerate(pairwise(sections), 1) if one != other), len(lengths)]
