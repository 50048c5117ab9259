"""Whether the parts of a split are by different authors.

Any text can be split, by topic if by nothing else. So five measures (``Signs``) are taken of each two parts,
and a logistic regression turns them into the log odds of two authors. ``training/author_number.py`` fits it
on mixes of Biblical books, and must be run again if a measure or one of its constants changes.
"""

from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..models.store import Model, bundled
from ..util.arrays import Array
from .search import Blocks

KIND = "authors-number"
#: The signs do not depend on the language, so the one model, learned from Hebrew, serves all.
LANG = "he"

#: A part of fewer blocks cannot be measured.
MIN_BLOCKS = 3
#: The distances, in blocks, over which a pair's weight falls by a factor of e.
_ABRUPTNESS_DECAY, _RESUMPTION_DECAY = 15, 4
#: Added to the total weight of each of those means, which draws it towards 0 where there are few pairs.
_ABRUPTNESS_SHRINKAGE, _RESUMPTION_SHRINKAGE = 2, 3
#: Two blocks of one part count as interrupted if more than this many of the other part lie between them.
_INTERRUPTION = 2


class Signs(NamedTuple):
    """The measures of two parts, in the order of the model's weights."""

    #: The standardised difference between the parts' held-out predictions.
    separation: float
    #: The logarithm of the number of changes between the parts.
    alternation: float
    #: How unlike blocks are that lie close together across a change. One author's topics change gradually.
    abruptness: float
    #: How much more alike than usual a part's blocks are on the two sides of an interruption. That is high if
    #: two continuous texts were interleaved.
    resumption: float
    #: The logarithm of the smaller part's size, relative to an even share.
    size: float


SIGNS = Signs._fields


def signs(blocks: Blocks, labels: Array, pair: tuple[int, int], authors: int) -> Signs | None:
    """Measure the two parts ``pair`` of a split into ``authors``. Return None if one is too small."""
    rows = np.flatnonzero(np.isin(labels, pair))
    first = labels[rows] == pair[0]
    parts = first, ~first
    if min(part.sum() for part in parts) < MIN_BLOCKS:
        return None
    similarity, lag = blocks.similarity[np.ix_(rows, rows)], blocks.lag[np.ix_(rows, rows)]
    insides, across = [np.outer(part, part) for part in parts], np.outer(*parts)
    same, far = insides[0] | insides[1], lag > blocks.held_out

    def mean(values: Array, weights: Array, shrinkage: float = 1e-9) -> float:
        """Return a weighted mean, drawn towards zero where the weights are small beside ``shrinkage``."""
        return float((values * weights).sum() / (weights.sum() + shrinkage))

    similarity = (similarity - mean(similarity, across & far)) / (
        similarity[same].std(where=(lag > 0)[same]) + 1e-9
    )
    # How far apart two blocks are once the other part is taken out.
    position = np.where(first, first.cumsum(), (~first).cumsum())
    own_lag = abs(position[:, None] - position)

    predictions = (blocks.predictor @ ((labels == pair[0]) * 1.0 - (labels == pair[1])))[rows]
    deviation = np.sqrt(sum(predictions[part].var() * part.mean() for part in parts) + 1e-9)
    separation = (predictions[first].mean() - predictions[~first].mean()) / deviation

    alternation = np.log((first[1:] != first[:-1]).sum())

    close = across * np.exp(-(lag - 1) / _ABRUPTNESS_DECAY)
    abruptness = -mean(similarity, close, _ABRUPTNESS_SHRINKAGE) * np.sqrt(close.sum())

    baseline = sum(inside * mean(similarity, inside & far) for inside in insides)
    resumed = (same & (lag - own_lag > _INTERRUPTION)) * np.exp(-own_lag / _RESUMPTION_DECAY)
    resumption = mean(similarity - baseline, resumed, _RESUMPTION_SHRINKAGE) * np.sqrt(resumed.sum())
    size = np.log(min(part.sum() for part in parts) * authors / len(labels))
    return Signs(separation, alternation, abruptness, resumption, size)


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
    return float((np.minimum(pairs, model["ceilings"]) @ model["weights"]).min() + model["bias"][0])
