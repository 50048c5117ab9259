"""Whether the parts of a split are by different authors.

Any text can be split, by topic if by nothing else. So several measures (``Signs``) are taken of each two parts,
and a linear model turns them into the log odds of two authors. ``training/author_number.py`` fits it on mixes
of Biblical books and of speakers. It must be run again if a measure changes, or the search that finds the parts.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..models.store import Model, bundled
from ..util.arrays import Array
from . import streams
from .passages import Passages
from .search import BLOCK_WORDS, LONG_BLOCK_WORDS, Blocks

KIND = "authors-number"
#: The signs do not depend on the language, so the one model, learned from Hebrew, serves all.
LANG = "he"

#: A part of fewer blocks cannot be measured.
MIN_BLOCKS = 3
#: Blocks are orderless if the likeness of those up to this far apart has a standard score under this.
_NEARBY_BLOCKS, _MIN_ORDER = 6, 2.5
#: Orderless parts lose these log odds. With few kinds of word, the search finds well separated parts even in noise.
#: Long blocks are exempt, since each may have a new author.
_ORDERLESS_PENALTY = 6.0
#: Parts that change places more than once lose these log odds. On development mixes the model passed too many
#: of those.
_CAUTION = 0.8


class Signs(NamedTuple):
    """The measures of two parts, in the order of the model's weights. Arcsinh damps the first three."""

    #: The standardised difference between the parts' held-out predictions.
    separation: float
    #: The merit that is lost if the parts are merged, over the square root of their blocks.
    gain: float
    #: The same for unity alone. Two topics have unity too: it is the rest of the gain that shows two authors.
    unity: float
    #: The logarithm of the number of changes between the parts.
    alternation: float
    #: The logarithm of the smaller part's size, relative to an even share.
    size: float
    #: The logarithm of a full block's words over those of this text's blocks, or 0. Short blocks show less.
    brevity: float
    #: Whether nearby blocks are no more alike than others, whatever their labels. The model does not weigh this.
    is_orderless: bool


#: The names of the signs that the model weighs.
SIGNS = Signs._fields[:-1]


def signs(blocks: Blocks, labels: Array, pair: tuple[int, int], authors: int) -> Signs | None:
    """Measure the two parts ``pair`` of a split into ``authors``. Return None if one is too small."""
    rows = np.flatnonzero(np.isin(labels, pair))
    first = labels[rows] == pair[0]
    smaller = min(first.sum(), (~first).sum())
    if smaller < MIN_BLOCKS:
        return None
    predictions = (blocks.predictor @ ((labels == pair[0]) * 1.0 - (labels == pair[1])))[rows]
    deviation = np.sqrt(sum(predictions[part].var() * part.mean() for part in (first, ~first)) + 1e-9)
    separation = (predictions[first].mean() - predictions[~first].mean()) / deviation

    # The two parts are read as a text by themselves.
    changes, text, within = np.flatnonzero(np.diff(first)) + 1, blocks.text[rows], np.ix_(rows, rows)
    likeness = blocks.likeness[:, rows[:, None], rows]
    pairs = streams.weighed(likeness, blocks.lag[within] > blocks.held_out, text)
    passages = Passages(pairs, changes, np.zeros((len(rows), 2)), text)
    apart, merged = passages.terms(passages.labelled(np.array([first, first & False], int)))
    continuity, unity, for_changes = (apart - merged) / np.sqrt(len(rows))
    return Signs(
        separation=np.arcsinh(separation),
        gain=np.arcsinh(continuity + unity + for_changes),
        unity=np.arcsinh(unity),
        alternation=np.log(len(changes)),
        size=np.log(smaller * authors / len(labels)),
        brevity=max(0.0, np.log(BLOCK_WORDS / blocks.words)),
        is_orderless=blocks.words <= LONG_BLOCK_WORDS and _order(blocks.profiles[rows]) < _MIN_ORDER,
    )


def _order(profiles: Array) -> float:
    """Return the highest standard score, over several distances, of the likeness of blocks that near."""
    alike = streams.centred(profiles @ profiles.T)
    every = alike[np.triu_indices(len(alike), 1)]
    by_lag = [alike.diagonal(lag) - every.mean() for lag in range(1, _NEARBY_BLOCKS + 1)]
    sums, sizes = np.cumsum([(values.sum(), len(values)) for values in by_lag], axis=0).T
    return float((sums / np.sqrt(sizes)).max() / (every.std() + 1e-9))


@cache
def _model() -> dict[str, Array]:
    return Model.from_bytes(bundled(KIND, LANG)).arrays


def measure(blocks: Blocks, labels: Array, authors: int) -> list[Signs] | None:
    """Return the signs of each two parts of a split, or None if a part is too small to measure."""
    pairs = [signs(blocks, labels, pair, authors) for pair in combinations(range(authors), 2)]
    return list(filter(None, pairs)) if all(pairs) else None


def distinctness(pairs: list[Signs] | None) -> float:
    """Return the lowest log odds, over the pairs from ``measure``, that two parts are by different authors."""
    if not pairs:
        return -np.inf
    model = _model()
    return min(
        float(model["weights"] @ pair[: len(SIGNS)] + model["bias"][0])
        - _CAUTION * bool(pair.alternation)
        - _ORDERLESS_PENALTY * bool(pair.is_orderless)
        for pair in pairs
    )
