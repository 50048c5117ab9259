"""What both methods tell about the clusters that they find."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..models.store import Model
from ..util.arrays import Array

NONE = -1
EXAMPLES = 5


@dataclass(frozen=True)
class Clustering:
    """Clusters are numbered from 0, the largest first."""

    #: One per text; -1 for a text that fits nowhere.
    labels: list[int]
    names: dict[int, str]
    #: Each cluster's key terms, the most telling first.
    terms: dict[int, list[str]]
    #: Each cluster's most typical texts.
    examples: dict[int, list[str]]

    @property
    def sizes(self) -> dict[int, int]:
        counts = np.bincount(np.array(self.labels, int) + 1, minlength=len(self.names) + 1)
        return dict(enumerate(counts[1:].tolist()))


def by_size(labels: Array, weights: Array | None = None) -> Array:
    """Return each label's new number, the largest cluster first. An unused label, and -1, get -1."""
    sizes = np.bincount(labels + 1, weights, minlength=1)[1:]
    numbers = np.full(len(sizes) + 1, NONE)
    used = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
    numbers[used] = np.arange(len(used))
    return numbers


def keep(model: Model, name: str, terms: Sequence[str], examples: Sequence[str]) -> None:
    """Add the next cluster's description to a model."""
    model.settings["clusters"].append({"name": name, "terms": list(terms), "examples": list(examples)})


def clustering(model: Model, labels: list[int]) -> Clustering:
    clusters = list(enumerate(model.settings["clusters"]))
    return Clustering(
        labels,
        {i: str(cluster["name"]) for i, cluster in clusters},
        {i: list(cluster["terms"]) for i, cluster in clusters},
        {i: list(cluster["examples"]) for i, cluster in clusters},
    )
