"""The words and the synonym choices that tell the authors apart."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from ..util.arrays import Array
from . import words
from .synonyms import Synonyms

#: The most markers that are listed for an author, and the most synonym sets.
MARKERS, CHOICES = 20, 25
#: No type of feature but words fills more places than this in an author's list.
MAX_OF_ONE_TYPE = 3
#: Each author's text is cut into this many parts, to see whether a feature runs all through it.
PARTS = 12
#: Rates are uses in this many words.
RATE_WORDS = 1000
#: The least Welch's t of a marker: two standard errors.
MIN_T = 2
#: The G statistic that a synonym set must pass: about the 5% point of chi-squared with two degrees of
#: freedom.
MIN_G = 6


class Marker(NamedTuple):
    """A feature that one author uses more than the others.

    Attributes:
        author: The author who favours it.
        kind: "word", "prefix", "beginning", "ending", "pattern", "phrase" or "punctuation".
        text: The feature, in plain lower-case letters.
        rates: Each author's uses of it per thousand words.
    """

    author: int
    kind: str
    text: str
    rates: tuple[float, ...]


class SynonymChoice(NamedTuple):
    """A set of synonyms among which the authors choose differently.

    Attributes:
        gloss: The English meaning of a bundled set; else empty.
        counts: For each synonym, how often each author uses it.
    """

    gloss: str
    counts: dict[str, tuple[int, ...]]


def markers(units: Sequence[words.Unit], lang: str, labels: Array, authors: int) -> list[Marker]:
    """Return the features that each author uses more than every other, strongest first within an author.

    Strength is the least Welch's t against any other author. The variance is taken over consecutive parts of
    each author's text, so a word that belongs to one passage ranks low.
    """
    counts, features = words.count(words.style(units, lang))
    lengths = np.array(list(map(words.length, units)))
    rates, variance = np.zeros((2, authors, len(features)))
    for author in range(authors):
        rows = np.flatnonzero(labels == author)
        if len(rows):
            parts = np.array_split(rows, min(PARTS, len(rows)))
            by_part = np.array(
                [RATE_WORDS * counts[part].sum(axis=0) / lengths[part].sum() for part in parts]
            )
            rates[author] = RATE_WORDS * counts[rows].sum(axis=0) / lengths[rows].sum()
            variance[author] = by_part.var(axis=0) / len(parts) + (RATE_WORDS / lengths[rows].sum()) ** 2
    found = []
    for author in range(authors):
        others = [other for other in range(authors) if other != author]
        t_scores = (
            (rates[author] - rates[others]) / np.sqrt(variance[author] + variance[others] + 1e-12)
        ).min(axis=0)
        chosen: list[Marker] = []
        for column in np.argsort(-t_scores, kind="stable"):
            if t_scores[column] < MIN_T or len(chosen) == MARKERS:
                break
            code, text = features[column][0], features[column][1:]
            if code == "b" or (code == "g" and not all(any(map(str.isalnum, w)) for w in text.split(" "))):
                continue  # a base, or a pair with punctuation, repeats what a word shows
            feature_type = words.FEATURE_TYPES[code]
            if code == "w" or sum(marker.kind == feature_type for marker in chosen) < MAX_OF_ONE_TYPE:
                chosen.append(Marker(author, feature_type, text, tuple(rates[:, column].round(2).tolist())))
        found += chosen
    return found


def choices(synonyms: Synonyms, counts: sparse.csr_array, labels: Array, authors: int) -> list[SynonymChoice]:
    """Return the sets in which the authors' favourite members differ, strongest first.

    Strength is the G statistic of the set's table of members by authors. ``counts`` is from
    ``synonyms.find``.
    """
    table = counts.T @ (labels[:, None] == np.arange(authors)).astype(float)
    ranked, start = [], 0
    for gloss, members in zip(synonyms.glosses, synonyms.sets, strict=True):
        part, start = table[start : start + len(members)], start + len(members)
        if len(set(part.argmax(axis=0)[part.any(axis=0)])) > 1:
            expected = np.outer(part.sum(axis=1), part.sum(axis=0)) / part.sum()
            g_statistic = 2 * (xlogy(part, part) - xlogy(part, expected)).sum()
            used: dict[str, tuple[int, ...]] = {}
            for member, row in sorted(
                zip(members, part.astype(int).tolist(), strict=True), key=lambda x: -sum(x[1])
            ):
                if any(row):
                    spelling = synonyms.spellings.get(member, member)
                    used[member if spelling in used else spelling] = tuple(row)
            if g_statistic > MIN_G:
                ranked.append((g_statistic, SynonymChoice(gloss, used)))
    return [choice for _, choice in sorted(ranked, key=lambda x: -x[0])[:CHOICES]]
