"""Sparse matrices of counts, and nearest neighbours without a text-by-text matrix."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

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


def unit_array(rows: Array) -> Array:
    """Scale each row of a dense array to length 1. A row of zeros stays so."""
    return rows / np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-12)


class Vectors(NamedTuple):
    """Rows that have a sparse part and a dense one. The dense one may have no columns."""

    sparse: csr_matrix
    dense: Array

    @classmethod
    def of(cls, sparse: csr_matrix) -> "Vectors":
        return cls(sparse, np.zeros((sparse.shape[0], 0), np.float32))

    def rows(self, chosen: Any) -> "Vectors":
        return Vectors(self.sparse[chosen], self.dense[chosen])

    def joined(self, more: Array, shares: Array | float) -> "Vectors":
        """Add dense columns, scaled so that they give a share of each unit row's squared length."""
        share = np.broadcast_to(shares, len(more)).astype(np.float32)[:, None]
        dense = np.hstack([self.dense * np.sqrt(1 - share), more * np.sqrt(share)], dtype=np.float32)
        return Vectors(scaled(self.sparse, np.sqrt(1 - share[:, 0])), dense)

    def with_own_sum(self) -> Array:
        """Return each row's dot product with the sum of all the rows."""
        return self.sparse @ row_sums(self.sparse.T) + self.dense @ self.dense.sum(axis=0)


class Neighbours(NamedTuple):
    """Row numbers and dot products, both queries by neighbours, the nearest first."""

    rows: Array
    products: Array


class NeighbourIndex:
    """Finds, exactly, the indexed rows that have the largest dot products with a query row.

    The fullest sparse columns are multiplied as dense ones, which is many times faster.
    """

    def __init__(self, vectors: Vectors) -> None:
        order = np.argsort(-vectors.sparse.getnnz(axis=0), kind="stable")
        self._full, self._rest = order[:_DENSE_COLUMNS], order[_DENSE_COLUMNS:]
        rest, self._dense = self._parts(vectors)
        self._sparse = rest.T.tocsr()

    def _parts(self, vectors: Vectors) -> Vectors:
        """Move the fullest sparse columns to the dense part."""
        sparse, dense = vectors
        return Vectors(sparse[:, self._rest], np.hstack([sparse[:, self._full].toarray(), dense]))

    def nearest(self, queries: Vectors, k: int, own: bool = False) -> Neighbours:
        """Find the ``k`` nearest indexed rows of each query, or fewer if the index is smaller.

        With ``own``, the queries are the indexed rows, and a row is not its own neighbour.
        """
        size, count = len(self._dense), len(queries.dense)
        k = max(0, min(k, size - own))
        found, products = np.zeros((count, k), int), np.zeros((count, k))
        step = max(1, _BLOCK_CELLS // max(1, size))
        for start in range(0, count if k else 0, step):
            rows = slice(start, start + step)
            rest, full = self._parts(queries.rows(rows))
            block = full @ self._dense.T
            block += (rest @ self._sparse).toarray()
            if own:
                np.fill_diagonal(block[:, rows], -1)
            found[rows] = np.argpartition(-block, k - 1, axis=1)[:, :k]
            products[rows] = np.take_along_axis(block, found[rows], axis=1)
        order = np.argsort(-products, axis=1, kind="stable")
        return Neighbours(np.take_along_axis(found, order, 1), np.take_along_axis(products, order, 1))
