"""What a method hands back, and the stored model that labels further text with the same authors."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ..models.store import Model, pack_strings, unpack_strings
from ..util.arrays import Array
from . import koppel, words
from .hmm import posteriors


class Stability(NamedTuple):
    """Mean shares of each author's text that keep their label. Chance is about one over the number of authors."""

    #: Over the search's next best starts. None for a method that has one start.
    restarts: float | None
    #: Over whole new searches, each on a random part of the features.
    resamples: float


class Attribution(NamedTuple):
    #: -1 for a unit with no author.
    labels: Array
    #: Units by authors.
    probabilities: Array
    stability: Stability
    warnings: list[str]
    #: Each author's score is linear in the features: ``weights`` is features by authors.
    features: list[str]
    weights: Array
    bias: Array
    stay: float = 0.0

    def to_model(self, method: str, lang: str, names: list[str]) -> Model:
        arrays = {"features": pack_strings(self.features), "weights": self.weights.astype(np.float32)}
        settings = {"names": names, "stay": self.stay, "bias": self.bias.tolist()}
        return Model(f"authors-{method}", lang, settings, arrays)


def by_margin(scores: Array) -> tuple[Array, Array]:
    """Turn the SVM's raw scores of consecutive verses into labels and probabilities."""
    scores = koppel.smooth(scores)
    return koppel.assign(scores), sides(scores)


def sides(scores: Array) -> Array:
    """An SVM gives no probabilities. This curve only orders the units; it is .88 at the margin."""
    return expit(2 * np.outer(scores, [-1, 1]))


class Attributor:
    """Labels consecutive units by a stored model."""

    def __init__(self, model: Model) -> None:
        self.lang, self.by_svm = model.lang, model.kind == "authors-koppel"
        self.names = list(map(str, model.settings["names"]))
        self.features = unpack_strings(model.arrays["features"])
        self.number = {feature: i for i, feature in enumerate(self.features)}
        self.weights = model.arrays["weights"].astype(float).reshape(len(self.number), len(self.names))
        self.bias = np.array(model.settings["bias"], float).reshape(len(self.names))
        self.stay = float(model.settings["stay"])
        sound = np.isfinite(self.weights).all() and np.isfinite(self.bias).all() and 0 <= self.stay < 1
        if not sound or not self.names or (self.by_svm and len(self.names) != 2):
            raise ValueError("its weights are out of range")

    def __call__(self, units: list[words.Unit]) -> tuple[Array, Array]:
        lengths = np.array(list(map(words.length, units)))
        if self.by_svm:
            counts = words.count_known(([word.form for word in unit] for unit in units), self.number)
            scores = koppel.shares(counts.toarray(), lengths) @ self.weights[:, 1] + self.bias[1]
            return by_margin(scores) if self.stay else ((scores > 0).astype(int), sides(scores))
        counts = words.count_known(words.style(units, self.lang), self.number)
        shares = posteriors(counts.sign() @ self.weights + np.outer(lengths, self.bias), self.stay)[0]
        return shares.argmax(axis=1), shares
