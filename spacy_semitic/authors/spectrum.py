"""The leading eigenvectors of a symmetric matrix: SciPy's dense solver, with a fallback and fixed signs.

For 12 vectors of 687 blocks it takes 0.03 s, NumPy's full decomposition 0.08 s and ARPACK's ``eigsh`` 0.01 s
(``benchmarks/libraries.py``). The dense solver is kept because it needs no random start, and also serves
matrices with no more rows than the vectors wanted.
"""

from contextlib import suppress

import numpy as np
from scipy.linalg import eigh

from ..util.arrays import Array


def leading(matrix: Array, count: int) -> tuple[Array, Array]:
    """Return the ``count`` largest eigenvalues, largest first, and their vectors as columns.

    Each vector's largest entry is positive, so that the result does not depend on the solver's choice of
    sign.
    """
    size, values = len(matrix), np.zeros(0)
    count = min(count, size)
    with suppress(np.linalg.LinAlgError):
        values, vectors = eigh(matrix, subset_by_index=[size - count, size - 1])
    if len(values) < count:  # the quick solver fails on many equal eigenvalues, as repeated text gives
        values, vectors = np.linalg.eigh(matrix)
    values, vectors = values[::-1][:count], vectors[:, ::-1][:, :count]
    return values, vectors * np.sign(vectors[abs(vectors).argmax(axis=0), range(count)])
