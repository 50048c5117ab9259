"""The leading eigenvectors of a symmetric matrix."""

from contextlib import suppress

import numpy as np
from scipy.linalg import eigh

from ..util.arrays import Array


def leading(matrix: Array, count: int) -> tuple[Array, Array]:
    """Return the largest eigenvalues, largest first, and their vectors as columns with a fixed sign."""
    size, values = len(matrix), np.zeros(0)
    count = min(count, size)
    with suppress(np.linalg.LinAlgError):
        values, vectors = eigh(matrix, subset_by_index=[size - count, size - 1])
    if len(values) < count:  # the quick solver fails on many equal eigenvalues, as repeated text gives
        values, vectors = np.linalg.eigh(matrix)
    values, vectors = values[::-1][:count], vectors[:, ::-1][:, :count]
    return values, vectors * np.sign(vectors[abs(vectors).argmax(axis=0), range(count)])
