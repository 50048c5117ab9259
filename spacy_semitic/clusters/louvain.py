"""Communities of a weighted graph, by the Louvain method (Blondel et al. 2008) in array operations.

A partition's quality at resolution g is the sum over the pairs i, j within a community of::

    A[i, j] - g * degree[i] * degree[j] / total degree

Every node weighs its move at once, and a random share of them move, so that neighbours do not swap for ever.
"""

import numpy as np
from scipy.sparse import csr_matrix, diags, identity

from ..util.arrays import Array
from .matrices import members, row_sums

_SWEEPS = 40
_MOVING = 0.6


def louvain(graph: csr_matrix, resolution: float, random: np.random.Generator) -> Array:
    """Return each node's community, numbered from 0."""
    labels, level = np.arange(graph.shape[0]), graph
    if not graph.nnz:
        return labels
    while True:
        found = _move(level, np.arange(level.shape[0]), resolution, random)
        if found.max() + 1 == level.shape[0]:
            return _move(graph, labels, resolution, random)
        labels, level = found[labels], between(level, found)


def consensus(graph: csr_matrix, resolution: float, random: np.random.Generator, runs: int = 6) -> Array:
    """Weigh each edge by how many runs keep it within a community, and partition that graph."""
    edges = graph.tocoo()
    kept = np.mean(
        [(a := louvain(graph, resolution, random))[edges.row] == a[edges.col] for _ in range(runs)], 0
    )
    agreed = csr_matrix((edges.data * (kept + 0.02), (edges.row, edges.col)), graph.shape)
    return louvain(agreed, resolution, random)


def between(graph: csr_matrix, labels: Array) -> csr_matrix:
    """Return the graph whose nodes are the communities."""
    member = members(labels)
    return (member.T @ graph @ member).tocsr()


def fitted_resolution(graph: csr_matrix, labels: Array) -> float:
    """The resolution that a planted partition with these communities implies (Newman 2016).

    It is the logarithmic mean of the edge densities within and between communities, each relative to chance.
    """
    blocks = between(graph, labels) / graph.sum()
    inside, chance = blocks.diagonal().sum(), (row_sums(blocks) ** 2).sum()
    within, across = inside / chance, (max(0, 1 - inside) + 1e-6) / (max(0, 1 - chance) + 1e-6)
    return 1.0 if within <= across + 1e-6 else float((within - across) / np.log(within / across))


def merge(graph: csr_matrix, labels: Array, count: int) -> Array:
    """Join the two communities most linked for their sizes, until ``count`` remain."""
    links = between(graph, labels).toarray()
    degrees, target = links.sum(axis=1) + 1e-6, np.arange(len(links))
    for _ in range(len(links) - count):
        gain = (links + 1e-9) / np.outer(degrees, degrees)
        gone = target != np.arange(len(links))
        gain[gone] = gain[:, gone] = -1
        np.fill_diagonal(gain, -1)
        kept, lost = divmod(int(gain.argmax()), len(links))
        links[kept] += links[lost]
        links[:, kept] += links[:, lost]
        degrees[kept] += degrees[lost]
        target[target == lost] = kept
    return np.unique(target[labels], return_inverse=True)[1]


def _move(graph: csr_matrix, labels: Array, resolution: float, random: np.random.Generator) -> Array:
    size, degrees = len(labels), row_sums(graph)
    # A faint loop makes staying one of every node's options.
    graph = (graph - diags(graph.diagonal()) + identity(size) * 1e-12).tocsr()
    for _ in range(_SWEEPS):
        links = graph @ members(labels, size)
        nodes = np.repeat(np.arange(size), np.diff(links.indptr))
        stays = links.indices == labels[nodes]
        others = np.bincount(labels, degrees, size)[links.indices] - stays * degrees[nodes]
        gains = links.data - resolution * degrees[nodes] * others / degrees.sum() + stays * 1e-9
        top = gains == np.maximum.reduceat(gains, links.indptr[:-1])[nodes]
        best = np.zeros_like(labels)
        np.maximum.at(best, nodes[top], links.indices[top])
        if (best == labels).all():
            break
        labels = np.where(random.random(size) < _MOVING, best, labels)
    return np.unique(labels, return_inverse=True)[1]
