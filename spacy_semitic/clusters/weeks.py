"""One more week of texts for a model: assigning them, finding the new clusters, and comparing the sizes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..io.headers import heading_key
from ..models.store import Model
from ..morphology.analyser import Analyser
from . import editing, embeddings, fitting, history, strays, trends
from .history import Week
from .summary import NONE, Clustering

#: A new cluster needs this share of the week's texts, within these bounds. On the development sets, 10 of 12
#: clusters of two texts were of old subjects.
_NEW_SHARE, _NEW_SIZE_BOUNDS = 0.01, (2, 5)


class Comparison(NamedTuple):
    """A week's texts against the saved week."""

    #: None if the model remembers no earlier week.
    before: Week | None
    #: A word of ``trends`` for each cluster, by number. Without an earlier week, only for the new ones.
    changes: dict[int, str]
    #: The rows of the texts that have -1 because they are like those of a deleted cluster.
    set_aside: frozenset[int]


def first_week(model: Model, texts: Sequence[str], found: Clustering) -> Model:
    """Return a model that has just been fitted to the texts, with their counts."""
    return history.with_weeks(model, [Week.of(texts, found.labels)])


def next_week(
    model: Model,
    texts: list[str],
    analyser: Analyser | None,
    settings: fitting.ClusterSettings,
    vectors: Any = None,
) -> tuple[Model, Clustering, Comparison]:
    """Assign a week's texts, make new clusters of those that fit none, and compare with the saved week.

    The texts of the saved week itself get no more clusters, and are compared with the week before it again.

    Args:
        model: The saved clusters. It is not changed.
        texts: The week's texts.
        analyser: Reads Hebrew and Arabic words.
        settings: Those that the model was fitted with.
        vectors: A row for each text, if the model was fitted with the user's own vectors.

    Returns:
        The model to save for next week, the result, and the comparison.
    """
    earlier = history.weeks(model)
    dense = None if vectors is None else embeddings.checked(vectors, len(texts))
    if settings.embeddings:
        dense = embeddings.encode(texts, settings.embeddings)
    if earlier and earlier[-1].digest == history.digest(texts):
        new, found = earlier.pop().new, fitting.assign(model, texts, analyser, dense)
    else:
        known = len(model.settings["clusters"])
        model, extended = fitting.extend(model, texts, analyser, settings, dense)
        least = np.clip(_NEW_SHARE * sum(bool(text.strip()) for text in texts), *_NEW_SIZE_BOUNDS)
        kept = [number for number, size in extended.sizes.items() if number >= known and size >= least]
        if settings.method == "graph":  # the paper's method leaves out only texts with no term of a cluster
            dropped = strays.of_strays(kept, texts, extended, model.lang, analyser, dense)
            kept = [number for number in kept if number not in dropped]
        model = _with_new(model, known, kept)
        new = frozenset(range(known, len(model.settings["clusters"])))
        found = replace(fitting.assign(model, texts, analyser, dense), scores=extended.scores)
    week, before = Week.of(texts, found.labels, new), earlier[-1] if earlier else None
    labels = editing.visible(found.labels, found.names)
    set_aside = frozenset(row for row, label in enumerate(found.labels) if label != labels[row])
    comparison = Comparison(before, trends.changes(before, week, found.names), set_aside)
    return history.with_weeks(model, [*earlier, week]), replace(found, labels=labels), comparison


def _with_new(model: Model, known: int, kept: list[int]) -> Model:
    """Keep the first ``known`` clusters and then those of ``kept``, each under a name that no other has."""
    clusters = model.settings["clusters"][:known]
    taken = {heading_key(found["name"]) for found in clusters if found}
    for found in (model.settings["clusters"][number] for number in kept):
        name, copy = found["name"], 1
        while heading_key(name) in taken:
            name = f"{found['name']} ({(copy := copy + 1)})"
        taken.add(heading_key(name))
        clusters.append(found | {"name": name})
    # The extra last item is what the label -1 reads.
    numbers = np.full(len(model.settings["clusters"]) + 1, NONE, model.arrays["labels"].dtype)
    numbers[[*range(known), *kept]] = range(len(clusters))
    arrays = model.arrays | {"labels": numbers[model.arrays["labels"]]}
    return replace(model, settings=model.settings | {"clusters": clusters}, arrays=arrays)
