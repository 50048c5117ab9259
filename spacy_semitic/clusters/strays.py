"""Telling a cluster of a new subject from one of strays: texts on old subjects that happened to fit badly.

Some texts of every old subject fall under the threshold, and clustering makes groups of them too. But a stray's
nearest texts of the same week are others of its subject, which mostly fit well, and those of a text on a new subject
fit badly too. So a new cluster is judged by the mean score of its texts' nearest texts.
"""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from ..morphology.analyser import Analyser
from ..util.arrays import Array
from .background import background
from .matrices import NeighbourIndex, unit_array
from .space import Space
from .summary import Clustering
from .words import read

#: A cluster whose neighbours score this much is of strays. On the development sets that drops 88 of 127 clusters
#: of old subjects, and 10 of 53 of new ones.
_STRAY_SCORE = 0.7
#: The nearest texts that count for each text. In a small cluster, only as many as it has other texts.
_NEIGHBOURS = 5
#: The most texts of a cluster whose neighbours are found, which bounds the time.
_MAX_ASKED = 50
#: The part of the similarity that comes from the user's vectors or embeddings, if there are any.
_GIVEN_SHARE = 0.5


def of_strays(
    numbers: Collection[int],
    texts: list[str],
    found: Clustering,
    lang: str,
    analyser: Analyser | None,
    vectors: Array | None = None,
) -> set[int]:
    """Return those of some new clusters that are made of strays.

    Args:
        numbers: The new clusters. Each has two texts or more.
        texts: All the week's texts.
        found: Their clusters, and their scores against the old clusters.
        lang: The language code.
        analyser: Reads Hebrew and Arabic words.
        vectors: A dense row for each text.
    """
    if not numbers:
        return set()
    # In this order the result does not depend on that of the input.
    rows = sorted((row for row, text in enumerate(texts) if text.strip()), key=texts.__getitem__)
    language = background(lang)
    placed = Space([language.terms(read(texts[row], analyser)) for row in rows], language).vectors
    if vectors is not None:
        placed = placed.joined(unit_array(vectors[rows] - vectors[rows].mean(axis=0)), _GIVEN_SHARE)
    index, scores = NeighbourIndex(placed), np.array(found.scores)[rows]
    members = defaultdict[int, list[int]](list)
    for at, row in enumerate(rows):
        members[found.labels[row]].append(at)

    def neighbours_score(own: list[int]) -> float:
        asked, count = own[:: 1 + (len(own) - 1) // _MAX_ASKED], min(_NEIGHBOURS, len(own) - 1)
        nearest = index.nearest(placed.rows(asked), count + 1).rows
        # Each text finds itself, or a copy with the same score.
        return float((scores[nearest].sum(axis=1) - scores[asked]).mean() / count)

    return {number for number in numbers if neighbours_score(members[number]) >= _STRAY_SCORE}
