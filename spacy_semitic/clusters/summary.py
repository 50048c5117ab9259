"""The result of clustering, and the descriptions of clusters that both methods store in a model."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..models.store import Model
from ..util.arrays import Array

#: The label of a text that fits no cluster.
NONE = -1
#: The most example texts that are kept for a cluster.
EXAMPLES = 5
_SCORE_DECIMALS = 3


class Assignments(NamedTuple):
    """Each text's cluster or -1, and how well it fits the clusters, from 0 to 1."""

    labels: list[int]
    scores: list[float]


@dataclass(frozen=True)
class Clustering:
    """What ``cluster_texts`` returns. Clusters are numbered from 0, the largest first.

    Attributes:
        labels: Each text's cluster, or -1 for a text that fits nowhere.
        names: Each cluster's name, by number.
        terms: Each cluster's key terms, the most distinctive first.
        examples: Each cluster's most typical texts.
        scores: How well each text fits the clusters, from 0 to 1.
    """

    labels: list[int]
    names: dict[int, str]
    terms: dict[int, list[str]]
    examples: dict[int, list[str]]
    scores: list[float] = field(default_factory=list)

    @property
    def sizes(self) -> dict[int, int]:
        """The number of texts in each cluster, by number."""
        counts = Counter(self.labels)
        return {number: counts[number] for number in self.names}


def by_size(labels: Array, weights: Array | None = None) -> Array:
    """Return an array that maps each label to its rank by size, from 0 for the largest cluster.

    An unused label maps to -1. So does the extra last item, which indexing with the label -1 reads.
    """
    sizes = np.bincount(labels + 1, weights, minlength=1)[1:]
    numbers = np.full(len(sizes) + 1, NONE)
    used = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    numbers[used] = np.arange(len(used))
    return numbers


def add_description(model: Model, name: str, terms: Sequence[str], examples: Sequence[str]) -> None:
    """Add the next cluster's description to a model."""
    model.settings["clusters"].append({"name": name, "terms": list(terms), "examples": list(examples)})


def clustering(model: Model, found: Assignments | None = None) -> Clustering:
    """Combine assignments with the descriptions that a model stores. A retired number's description is None."""
    clusters = [(i, cluster) for i, cluster in enumerate(model.settings["clusters"]) if cluster is not None]
    labels, scores = found or Assignments([], [])
    return Clustering(
        labels,
        {i: str(cluster["name"]) for i, cluster in clusters},
        {i: list(cluster["terms"]) for i, cluster in clusters},
        {i: list(cluster["examples"]) for i, cluster in clusters},
        scores,
    )


def assignments(labels: Array, scores: Array) -> Assignments:
    """Return arrays of labels and scores as plain numbers, with the scores rounded."""
    return Assignments(labels.tolist(), scores.astype(float).clip(0, 1).round(_SCORE_DECIMALS).tolist())
