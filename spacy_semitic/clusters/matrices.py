"""Sparse matrices of counts, and nearest neighbours without a text-by-text matrix."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, diags

from ..util.arrays import Array

_BLOCK_CELLS = 2_000_000
_DENSE_COLUMNS = 400


def counts(rows: Iterable[Iterable[Hashable]], columns: dict[Any, int], grow: bool = True) -> csr_matrix:
    """Count the items of each row. A new item gets a further column, which ``columns`` keeps if ``grow``."""
    found, ends, new = list[int](), [0], dict[Any, int]()
    for row in rows:
        found += [columns[x] if x in columns else new.setdefault(x, len(columns) + len(new)) for x in row]
        ends.append(len(found))
    shape = len(ends) - 1, len(columns) + len(new)
    if grow:
        columns |= new
    matrix = csr_matrix((np.ones(len(found), np.float32), np.array(found, np.int32), ends), shape)
    matrix.sum_duplicates()
    return matrix


def members(labels: Array, size: int | None = None) -> csr_matrix:
    """Return a matrix with a 1 in each row, at the row's label."""
    shape = len(labels), size or labels.max(initial=-1) + 1
    return csr_matrix((np.ones(len(labels), np.float32), labels, np.arange(len(labels) + 1)), shape)


def row_sums(matrix: csr_matrix) -> Array:
    return np.asarray(matrix.sum(axis=1)).ravel()


def scaled(matrix: csr_matrix, factors: Array) -> csr_matrix:
    """Multiply each row by its factor."""
    return (diags(factors.astype(np.float32), shape=(len(factors),) * 2) @ matrix).tocsr()


def unit_rows(matrix: csr_matrix) -> csr_matrix:
    return scaled(matrix, row_sums(matrix.multiply(matrix)).clip(1e-12) ** -0.5)


class Index:
    """Finds the rows with the largest dot products. A row has a sparse part and a dense one.

    The fullest sparse columns are multiplied as dense ones, which is many times faster.
    """

    def __init__(self, sparse: csr_matrix, dense: Array | None = None) -> None:
        order = np.argsort(-sparse.getnnz(axis=0), kind="stable")
        self._full, self._rest = order[:_DENSE_COLUMNS], order[_DENSE_COLUMNS:]
        rest, self._dense = self._parts(sparse, dense)
        self._sparse = rest.T.tocsr()

    def _parts(self, sparse: csr_matrix, dense: Array | None) -> tuple[csr_matrix, Array]:
        full = sparse[:, self._full].toarray()
        return sparse[:, self._rest], full if dense is None else np.hstack([full, dense])

    def nearest(
        self, sparse: csr_matrix, dense: Array | None, k: int, own: bool = False
    ) -> tuple[Array, Array]:
        """Return each row's ``k`` neighbours and its products with them. ``own``: these are the indexed rows."""
        size = len(self._dense)
        k = max(0, min(k, size - own))
        found, products = np.zeros((sparse.shape[0], k), int), np.zeros((sparse.shape[0], k))
        step = max(1, _BLOCK_CELLS // max(1, size))
        for start in range(0, sparse.shape[0] if k else 0, step):
            rows = slice(start, start + step)
            rest, full = self._parts(sparse[rows], None if dense is None else dense[rows])
            block = full @ self._dense.T
            block += (rest @ self._sparse).toarray()
            if own:
                np.fill_diagonal(block[:, rows], -1)
            found[rows] = np.argpartition(-block, k - 1, axis=1)[:, :k]
            products[rows] = np.take_along_axis(block, found[rows], axis=1)
        return found, products
