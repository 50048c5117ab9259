"""What the estimates of the joint method share."""

import numpy as np

from ..util.arrays import Array

#: The weight of a general estimate, in observations, when it smooths a particular one.
PRIOR_COUNT = 10
#: Guards against division by zero and the logarithm of zero.
TINY = 1e-300


def normalised(counts: Array) -> Array:
    """Scale counts to sum to 1 along the last axis."""
    return counts / (counts.sum(axis=-1, keepdims=True) + TINY)


def sum_by(keys: Array, values: Array, size: int) -> Array:
    """Return, for each number below ``size``, the sum of the values that have it as their key."""
    return np.bincount(keys, values, size).astype(float, copy=False)  # of no values, NumPy gives integers
