"""Whether the parts of a split are by different authors.

Any text can be split, by topic if by nothing else. So each two parts of a split are measured for the signs of
two authors, and a logistic regression weighs the signs.
"""

from functools import cache
from itertools import combinations

import numpy as np

from ..models.store import Model, bundled
from ..util.arrays import Array
from .search import Blocks

KIND = "authors-number"
#: The signs do not depend on the language, so the one model, learned from Hebrew, serves all.
LANG = "he"
SIGNS = ("separation", "alternation", "abruptness", "resumption", "size")


def signs(blocks: Blocks, labels: Array, pair: tuple[int, int], authors: int) -> list[float] | None:
    """Measure two parts, in the order of ``SIGNS``. Return None if one is too small to measure."""
    rows = np.flatnonzero(np.isin(labels, pair))
    first = labels[rows] == pair[0]
    parts = first, ~first
    if min(part.sum() for part in parts) < 3:
        return None
    similar, lag = blocks.similar[np.ix_(rows, rows)], blocks.lag[np.ix_(rows, rows)]
    insides, across = [np.outer(part, part) for part in parts], np.outer(*parts)
    same, far = insides[0] | insides[1], lag > blocks.hidden

    def mean(values: Array, weights: Array, doubt: float = 1e-9) -> float:
        """A weighted mean, drawn towards zero where there is little to go on."""
        return float((values * weights).sum() / (weights.sum() + doubt))

    similar = (similar - mean(similar, across & far)) / (similar[same].std(where=(lag > 0)[same]) + 1e-9)
    # How far apart two blocks are once the other part is taken out.
    place = np.where(first, first.cumsum(), (~first).cumsum())
    own_lag = abs(place[:, None] - place)

    # Held-out predictions tell the parts apart.
    guess = (blocks.predictor @ ((labels == pair[0]) * 1.0 - (labels == pair[1])))[rows]
    spread = np.sqrt(sum(guess[part].var() * part.mean() for part in parts) + 1e-9)
    separation = (guess[first].mean() - guess[~first].mean()) / spread
    # Authors come back.
    alternation = np.log((first[1:] != first[:-1]).sum())
    # Nothing carries over a change of author, while one author's topics shade into each other.
    close = across * np.exp(-(lag - 1) / 15)
    abruptness = -mean(similar, close, 2) * np.sqrt(close.sum())
    # After an interruption, a part goes on where it left off.
    usual = sum(inside * mean(similar, inside & far) for inside in insides)
    resumed = (same & (lag - own_lag > 2)) * np.exp(-own_lag / 4)
    resumption = mean(similar - usual, resumed, 3) * np.sqrt(resumed.sum())
    size = np.log(min(part.sum() for part in parts) * authors / len(labels))
    return [separation, alternation, abruptness, resumption, size]


@cache
def _model() -> dict[str, Array]:
    return Model.from_bytes(bundled(KIND, LANG)).arrays


def distinctness(blocks: Blocks, labels: Array, authors: int) -> float:
    """Return the log odds that the two most alike parts are by different authors."""
    model, odds = _model(), []
    for pair in combinations(range(authors), 2):
        measured = signs(blocks, labels, pair, authors)
        if measured is None:
            return -np.inf
        odds.append(np.minimum(measured, model["ceilings"]) @ model["weights"] + model["bias"][0])
    return float(min(odds))
