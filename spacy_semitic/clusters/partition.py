"""The graph that links each text to its nearest neighbours, and its partition into clusters.

The constants were chosen on the development sets.
"""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components

from ..util.arrays import Array
from . import louvain
from .background import Term
from .matrices import Neighbours, counts, members, row_sums
from .summary import NONE

#: The neighbours of a short text, and how many more a long one has, since it touches more subjects.
_NEIGHBOURS, _NEIGHBOURS_RISE = 13, 12
#: Past this many texts, the neighbours grow with the square root of their number.
_LARGE_SET = 3000
#: In a small set the neighbours are capped at a multiple of that square root (for short texts, then what long
#: ones add), but never under a minimum.
_CAP_FACTOR, _CAP_FACTOR_RISE, _MIN_NEIGHBOURS = 0.6, 0.7, 4
#: A text fits nowhere if the similarity of its nearest neighbour is under this share of that quantile of all
#: the texts' nearest similarities.
_OUTLIER_SHARE, _OUTLIER_QUANTILE = 0.5, 0.25
#: The bounds of that threshold. The lower one is halved for long texts.
_MIN_THRESHOLD, _MAX_THRESHOLD = 0.1, 0.35
#: An edge's weight is this power of its relative similarity: for short texts, then what long ones take off.
_EDGE_POWER, _EDGE_POWER_FALL = 2, 1

#: The resolution is this factor times (g**2 / s)**2, within bounds. g is the mean fitted resolution of a few runs, and
#: s the mean similarity of neighbours, within its bounds. The rule was fitted on sets of 5 to 77 subjects.
_RESOLUTION_FACTOR, _RESOLUTION_BOUNDS, _FITTING_RUNS = 0.016, (0.6, 7), 3
_SIMILARITY_BOUNDS = 0.35, 0.6
#: Long texts lower the resolution by this share.
_LONG_TEXT_DISCOUNT = 0.45
#: Until there are as many clusters as the user asked for, the resolution is multiplied by this.
_RESOLUTION_STEP = 1.25

#: A lemma's shares of the clusters, and then its information, are smoothed with this many texts of the average kind.
_SHARE_SMOOTHING, _INFORMATION_SMOOTHING = 3, 5
#: Its emphasis is this power of its information, in nats, with this much added. The power is that for long texts.
_EMPHASIS_POWER, _INFORMATION_FLOOR = 0.7, 0.1


def neighbour_count(size: int, longness: float) -> int:
    """Return how many neighbours each of ``size`` texts is linked to."""
    wanted = (_NEIGHBOURS + _NEIGHBOURS_RISE * longness) * max(1, size / _LARGE_SET) ** 0.5
    return round(min(wanted, max(_MIN_NEIGHBOURS, size**0.5 * (_CAP_FACTOR + _CAP_FACTOR_RISE * longness))))


def min_similarity(neighbours: Neighbours, longness: float) -> float:
    """Return the similarity with its nearest neighbour under which a text is linked to none."""
    nearest, floor = neighbours.products.max(axis=1, initial=0), _MIN_THRESHOLD / (1 + longness)
    relative = _OUTLIER_SHARE * np.quantile(nearest, _OUTLIER_QUANTILE) if len(nearest) else floor
    return float(np.clip(relative, floor, _MAX_THRESHOLD))


def neighbour_graph(neighbours: Neighbours, longness: float) -> csr_matrix:
    """Return the symmetric graph of each text's nearest others. A text with no close one gets no edges."""
    found, products = neighbours.rows, neighbours.products.clip(0)
    size, count = found.shape
    fits = products.max(axis=1, initial=0) >= min_similarity(neighbours, longness)
    weights = products * fits[:, None] * fits[found]
    # Dividing by the mean similarity of both ends keeps a text that is near everything from joining all.
    mean_similarity = products.sum(axis=1) / max(1, count) + 1e-6
    weights /= np.sqrt(mean_similarity[:, None] * mean_similarity[found])
    weights **= _EDGE_POWER - _EDGE_POWER_FALL * longness
    graph = csr_matrix((weights.ravel(), found.ravel(), np.arange(size + 1) * count), (size, size))
    return (graph + graph.T).tocsr()


def resolution(
    graph: csr_matrix, neighbours: Neighbours, longness: float, random: np.random.Generator
) -> float:
    """Estimate the resolution at which to partition a graph, from its partitions at resolution 1.

    It is high where those communities are many and sharp. Texts that are worded in many ways blur them, so low
    similarities raise it.
    """
    if not graph.nnz:
        return 1.0
    fitted = np.mean(
        [louvain.fitted_resolution(graph, louvain.louvain(graph, 1, random)) for _ in range(_FITTING_RUNS)]
    )
    similarity = np.clip(neighbours.products.mean(), *_SIMILARITY_BOUNDS)
    estimate = _RESOLUTION_FACTOR * (fitted**2 / similarity) ** 2 * (1 - _LONG_TEXT_DISCOUNT * longness)
    return float(np.clip(estimate, *_RESOLUTION_BOUNDS))


def partition_at(graph: csr_matrix, resolution: float, random: np.random.Generator) -> Array:
    """Return the consensus of several Louvain runs, in which a text that has an edge is never alone.

    A high resolution leaves texts alone, and each of those joins the community of its strongest edge.
    """
    labels = louvain.consensus(graph, resolution, random)
    alone = np.flatnonzero((np.bincount(labels)[labels] == 1) & (row_sums(graph) > 0))
    if not len(alone):
        return labels
    strongest = np.asarray(graph[alone].argmax(axis=1)).ravel()
    joins = csr_matrix((np.ones(len(alone)), (labels[alone], labels[strongest])), graph.shape)
    return connected_components(joins, directed=False)[1][labels]


def partition_into(graph: csr_matrix, count: int, copies: Array, random: np.random.Generator) -> Array:
    """Return labels with exactly ``count`` clusters. ``copies`` counts each text.

    The resolution is raised until there are enough communities, and the surplus is merged. A text with no
    edge and no copy gets -1, unless too few would be left.
    """
    linked = np.flatnonzero((row_sums(graph) > 0) | (copies > 1))
    if len(linked) < count:
        linked = np.arange(len(copies))
    graph, raised = graph[linked][:, linked], 1.0
    while louvain.louvain(graph, raised, random).max() + 1 < count:
        raised *= _RESOLUTION_STEP
    while (found := louvain.consensus(graph, raised, random)).max() + 1 < count:
        raised *= _RESOLUTION_STEP
    labels = np.full(len(copies), NONE)
    labels[linked] = louvain.merge(graph, found, count)
    return labels


def emphasis(
    texts: Sequence[Sequence[Term]], partitions: Sequence[Array], longness: float
) -> dict[str, float]:
    """Weigh each lemma by how much it tells of a text's cluster, in drafts of the partition.

    That information is the mean, over the texts that have the lemma, of log P(cluster | lemma) / P(cluster), where
    the text itself is left out of the counts. A lemma with the average information gets 1. Long texts have many
    words that are beside their subject, and those fade. In short texts it would only favour ways of phrasing.
    """
    lemmas: dict[str, int] = {}
    bags = counts(((term.lemma for term in text) for text in texts), lemmas).sign()
    uses, information = row_sums(bags.T), np.zeros(len(lemmas))
    for labels in partitions:
        joint, prior = (bags.T @ members(labels)).tocoo(), np.bincount(labels) / len(labels)
        posterior = (joint.data - 1 + _SHARE_SMOOTHING * prior[joint.col]) / (
            uses[joint.row] - 1 + _SHARE_SMOOTHING
        )
        gains = joint.data * np.log(posterior / prior[joint.col])
        information += np.bincount(joint.row, gains, len(lemmas)).clip(0) / uses / len(partitions)
    average = np.average(information, weights=uses)
    smoothed = (uses * information + _INFORMATION_SMOOTHING * average) / (uses + _INFORMATION_SMOOTHING)
    factors = ((smoothed + _INFORMATION_FLOOR) / (average + _INFORMATION_FLOOR)) ** (
        _EMPHASIS_POWER * longness
    )
    return dict(zip(lemmas, factors.round(2).tolist(), strict=True))
