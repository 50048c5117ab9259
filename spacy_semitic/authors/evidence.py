"""The words and the synonym choices that tell the authors apart."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from ..util.arrays import Array
from . import words
from .synonyms import Synonyms

MARKERS, CHOICES = 20, 25
#: No kind of feature but words fills more places than this in an author's list.
OF_ONE_KIND = 3
#: Each author's text is cut into this many parts, to see whether a feature runs all through it.
PARTS = 12


class Marker(NamedTuple):
    """A feature that one author uses more than the others."""

    author: int
    #: word, prefix, beginning, ending, pattern, phrase or punctuation.
    kind: str
    text: str
    #: Each author's uses of it per thousand words.
    rates: tuple[float, ...]


class SynonymChoice(NamedTuple):
    """A set of synonyms among which the authors choose differently."""

    #: The English meaning of a bundled set; else empty.
    gloss: str
    #: For each synonym, how often each author uses it.
    counts: dict[str, tuple[int, ...]]


def markers(units: Sequence[words.Unit], lang: str, labels: Array, authors: int) -> list[Marker]:
    """Rank features by Welch's t over the parts of each author's text, so a passing topic ranks low."""
    counts, features = words.count(words.style(units, lang))
    lengths = np.array(list(map(words.length, units)))
    rates, spread = np.zeros((2, authors, len(features)))
    for author in range(authors):
        rows = np.flatnonzero(labels == author)
        if len(rows):
            parts = np.array_split(rows, min(PARTS, len(rows)))
            by_part = np.array([1000 * counts[part].sum(axis=0) / lengths[part].sum() for part in parts])
            rates[author] = 1000 * counts[rows].sum(axis=0) / lengths[rows].sum()
            spread[author] = by_part.var(axis=0) / len(parts) + (1000 / lengths[rows].sum()) ** 2
    found = []
    for author in range(authors):
        others = [other for other in range(authors) if other != author]
        strength = ((rates[author] - rates[others]) / np.sqrt(spread[author] + spread[others] + 1e-12)).min(
            axis=0
        )
        own: list[Marker] = []
        for column in np.argsort(-strength, kind="stable"):
            if strength[column] < 2 or len(own) == MARKERS:
                break
            code, text = features[column][0], features[column][1:]
            if code == "b" or (code == "g" and not all(any(map(str.isalnum, w)) for w in text.split(" "))):
                continue  # these repeat what a word shows
            kind = words.KINDS[code]
            if code == "w" or sum(marker.kind == kind for marker in own) < OF_ONE_KIND:
                own.append(Marker(author, kind, text, tuple(rates[:, column].round(2).tolist())))
        found += own
    return found


def choices(synonyms: Synonyms, counts: sparse.csr_array, labels: Array, authors: int) -> list[SynonymChoice]:
    """Rank the sets by the G statistic of their table of members by authors. Favourites must differ."""
    table = counts.T @ (labels[:, None] == np.arange(authors)).astype(float)
    ranked, start = [], 0
    for gloss, members in zip(synonyms.glosses, synonyms.sets, strict=True):
        part, start = table[start : start + len(members)], start + len(members)
        if len(set(part.argmax(axis=0)[part.any(axis=0)])) > 1:
            expected = np.outer(part.sum(axis=1), part.sum(axis=0)) / part.sum()
            strength = 2 * (xlogy(part, part) - xlogy(part, expected)).sum()
            used: dict[str, tuple[int, ...]] = {}
            for member, row in sorted(
                zip(members, part.astype(int).tolist(), strict=True), key=lambda x: -sum(x[1])
            ):
                if any(row):
                    spelling = synonyms.spellings.get(member, member)
                    used[member if spelling in used else spelling] = tuple(row)
            if strength > 6:
                ranked.append((strength, SynonymChoice(gloss, used)))
    return [choice for _, choice in sorted(ranked, key=lambda x: -x[0])[:CHOICES]]
