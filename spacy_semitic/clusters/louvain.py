"""Communities of a weighted graph, by the Louvain method (Blondel et al. 2008) in array operations.

A partition's quality at resolution g is the sum over the pairs i, j within a community of::

    A[i, j] - g * degree[i] * degree[j] / total degree

Every node weighs its move at once, and a random share of them move, so that neighbours do not swap for ever.

NetworkX's ``louvain_communities`` is not used because it moves one node at a time in Python, and one
clustering takes ten runs. With it, ``cluster_texts`` on 3,000 English questions takes 8.1 s instead of 1.6 s,
for the same quality: pairwise F1 .423 against our .426 (``benchmarks/libraries.py``).
"""

import numpy as np
from scipy.sparse import csr_matrix, diags, identity

from ..util.arrays import Array
from .matrices import members, row_sums

#: Nodes move for at most this many sweeps on each level, which bounds the time.
_MAX_SWEEPS = 40
#: The share of the nodes that may move in one sweep.
_MOVING_SHARE = 0.6
#: The runs that a consensus is drawn from.
_CONSENSUS_RUNS = 6
#: Added to each edge's share of the runs, so that an edge that every run cuts is weakened but not removed.
_CONSENSUS_FLOOR = 0.02


def louvain(graph: csr_matrix, resolution: float, random: np.random.Generator) -> Array:
    """Return each node's community, numbered from 0.

    Nodes move between communities, the communities become the nodes of the next level, and so on until
    nothing merges. A last pass moves the original nodes again.

    Args:
        graph: A symmetric matrix of edge weights.
        resolution: g in the formula above. A higher one gives smaller communities.
        random: Chooses the nodes that move in each sweep.

    Example:
        >>> two_pairs = csr_matrix(np.kron(np.eye(2), [[0, 1], [1, 0]]))
        >>> louvain(two_pairs, 1, np.random.default_rng(0)).tolist()
        [0, 0, 1, 1]
    """
    labels, level = np.arange(graph.shape[0]), graph
    if not graph.nnz:
        return labels
    while True:
        found = _move(level, np.arange(level.shape[0]), resolution, random)
        if found.max() + 1 == level.shape[0]:
            return _move(graph, labels, resolution, random)
        labels, level = found[labels], community_graph(level, found)


def consensus(
    graph: csr_matrix, resolution: float, random: np.random.Generator, runs: int = _CONSENSUS_RUNS
) -> Array:
    """Return a partition that depends less on chance than one run's does.

    Each edge is weighted by the share of ``runs`` that keep it within a community, and that graph is
    partitioned.
    """
    edges = graph.tocoo()
    kept = np.mean(
        [(a := louvain(graph, resolution, random))[edges.row] == a[edges.col] for _ in range(runs)], 0
    )
    agreed = csr_matrix((edges.data * (kept + _CONSENSUS_FLOOR), (edges.row, edges.col)), graph.shape)
    return louvain(agreed, resolution, random)


def community_graph(graph: csr_matrix, labels: Array) -> csr_matrix:
    """Return the graph whose nodes are the communities, with the weights of their edges summed."""
    member = members(labels)
    return (member.T @ graph @ member).tocsr()


def fitted_resolution(graph: csr_matrix, labels: Array) -> float:
    """Return the resolution that a planted partition with these communities implies (Newman 2016).

    It is the logarithmic mean of the edge densities within and between communities, each relative to chance.
    """
    blocks = community_graph(graph, labels) / graph.sum()
    inside, chance = blocks.diagonal().sum(), (row_sums(blocks) ** 2).sum()
    within, across = inside / chance, (max(0, 1 - inside) + 1e-6) / (max(0, 1 - chance) + 1e-6)
    return 1.0 if within <= across + 1e-6 else float((within - across) / np.log(within / across))


def merge(graph: csr_matrix, labels: Array, count: int) -> Array:
    """Join the two communities most linked for their degrees until ``count`` remain, and return the labels."""
    links = community_graph(graph, labels).toarray()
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
    """Move nodes to the neighbouring community that gains most, until none gains. Return the new labels."""
    size, degrees = len(labels), row_sums(graph)
    # A tiny self-loop puts each node's own community among its options.
    graph = (graph - diags(graph.diagonal()) + identity(size) * 1e-12).tocsr()
    for _ in range(_MAX_SWEEPS):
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
        labels = np.where(random.random(size) < _MOVING_SHARE, best, labels)
    return np.unique(labels, return_inverse=True)[1]
