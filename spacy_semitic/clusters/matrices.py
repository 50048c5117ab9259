"""Sparse matrices of counts, and nearest neighbours without a text-by-text matrix."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from scipy.sparse import csr_matrix, diags

from ..util.arrays import Array

#: Products are computed in blocks of about this many cells, which bounds memory.
_BLOCK_CELLS = 2_000_000
#: This many of the fullest sparse columns are held as dense ones. It is a setting of speed.
_DENSE_COLUMNS = 400


def counts(rows: Iterable[Iterable[Hashable]], columns: dict[Any, int], grow: bool = True) -> csr_matrix:
    """Count the items of each row, as a matrix of rows by items.

    ``columns`` maps each known item to its column. A new item gets a further column, and with ``grow`` it is
    also added to ``columns``.
    """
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
    """Return the one-hot matrix of ``labels``, with ``size`` columns or as many as the labels need."""
    shape = len(labels), size or labels.max(initial=-1) + 1
    return csr_matrix((np.ones(len(labels), np.float32), labels, np.arange(len(labels) + 1)), shape)


def row_sums(matrix: csr_matrix) -> Array:
    """Return the sum of each row, as a flat array."""
    return np.asarray(matrix.sum(axis=1)).ravel()


def scaled(matrix: csr_matrix, factors: Array) -> csr_matrix:
    """Multiply each row by its factor."""
    return (diags(factors.astype(np.float32), shape=(len(factors),) * 2) @ matrix).tocsr()


def unit_rows(matrix: csr_matrix) -> csr_matrix:
    """Scale each row to length 1. A row of zeros stays so."""
    return scaled(matrix, row_sums(matrix.multiply(matrix)).clip(1e-12) ** -0.5)


class NeighbourIndex:
    """Finds, exactly, the indexed rows that have the largest dot products with a query row.

    A row has a sparse part and, optionally, a dense one. The fullest sparse columns are multiplied as dense
    ones, which is many times faster.
    """

    def __init__(self, sparse: csr_matrix, dense: Array | None = None) -> None:
        order = np.argsort(-sparse.getnnz(axis=0), kind="stable")
        self._full, self._rest = order[:_DENSE_COLUMNS], order[_DENSE_COLUMNS:]
        rest, self._dense = self._parts(sparse, dense)
        self._sparse = rest.T.tocsr()

    def _parts(self, sparse: csr_matrix, dense: Array | None) -> tuple[csr_matrix, Array]:
        """Return the columns that stay sparse, and all the others as one dense array."""
        full = sparse[:, self._full].toarray()
        return sparse[:, self._rest], full if dense is None else np.hstack([full, dense])

    def nearest(
        self, sparse: csr_matrix, dense: Array | None, k: int, own: bool = False
    ) -> tuple[Array, Array]:
        """Find the ``k`` nearest indexed rows of each query row.

        Args:
            sparse: The sparse part of the queries.
            dense: Their dense part, if the index has one.
            k: The number of neighbours; fewer if the index is smaller.
            own: The queries are the indexed rows, and a row is not its own neighbour.

        Returns:
            The neighbours' row numbers and the dot products, both queries by ``k`` and not sorted.
        """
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
