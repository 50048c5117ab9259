"""Learning to choose one of several options from a weighted sum of their features (conditional logit)."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from ...util.arrays import Array


def fit_weights(cases: Sequence[tuple[Sequence[Sequence[float]], int]], start: Array, pull: float) -> Array:
    """Each case is the features of its options and the right option. ``pull`` holds the weights near ``start``."""
    if not cases:
        return start
    x = np.array([row for rows, _ in cases for row in rows])
    sizes = np.array([len(rows) for rows, _ in cases])
    first = sizes.cumsum() - sizes
    right = first + [answer for _, answer in cases]

    def loss(weights: Array) -> tuple[float, Array]:
        scores = x @ weights
        odds = np.exp(scores - np.maximum.reduceat(scores, first).repeat(sizes))
        odds /= np.add.reduceat(odds, first).repeat(sizes)
        away = weights - start
        value = -np.log(odds[right] + 1e-300).sum() + pull / 2 * away @ away
        return value, x.T @ odds - x[right].sum(axis=0) + pull * away

    return minimize(loss, start, jac=True, method="L-BFGS-B").x
