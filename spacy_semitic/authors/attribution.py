"""What a method hands back, and the stored model that labels further text with the same authors."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ..models.store import Model, pack_strings, unpack_strings
from ..util.arrays import Array
from . import koppel, words
from .confidence import hedged
from .hmm import posteriors

#: Turns an SVM's score into log odds. It is not calibrated: it gives .88 at the margin.
_SVM_SLOPE = 2


class Stability(NamedTuple):
    """How well a split is reproduced: the mean share of each author's text that keeps its label.

    Chance is about one over the number of authors.

    Attributes:
        restarts: That share over the search's next best starts. None if there is one start or one author.
        resamples: That share over whole new searches, each on a random part of the features.
    """

    restarts: float | None
    resamples: float


class Attribution(NamedTuple):
    """A method's split of the units that have words, and the linear model that can label more text."""

    #: Each unit's author, or -1 for none.
    labels: Array
    #: Units by authors.
    probabilities: Array
    stability: Stability
    warnings: list[str]
    #: Each author's score is linear in the features: ``weights`` is features by authors.
    features: list[str]
    weights: Array
    bias: Array
    #: The Markov model's probability of keeping the author. For ``koppel``, any value above 0 turns smoothing
    #: on.
    stay: float = 0.0
    #: The estimated chance that the split is right, if the method has one.
    reliability: float | None = None

    def to_model(self, method: str, lang: str, names: list[str], function_words: bool) -> Model:
        """Return the linear model and the authors' names, as ``Attributor`` reads them."""
        arrays = {"features": pack_strings(self.features), "weights": self.weights.astype(np.float32)}
        settings = {"names": names, "stay": self.stay, "bias": self.bias.tolist()}
        if self.reliability is not None:
            settings |= {"reliability": self.reliability, "function_words": function_words}
        return Model(f"authors-{method}", lang, settings, arrays)


def by_margin(scores: Array) -> tuple[Array, Array]:
    """Smooth the SVM's scores of consecutive verses, and return their labels (or -1) and probabilities."""
    scores = koppel.smooth(scores)
    return koppel.assign(scores), svm_probabilities(scores)


def svm_probabilities(scores: Array) -> Array:
    """Return units by two authors, from a fixed logistic curve of the scores. They serve only for ranking."""
    return expit(_SVM_SLOPE * np.outer(scores, [-1, 1]))


class Attributor:
    """Labels consecutive units by a stored model. A model that is out of range raises ``ValueError``."""

    def __init__(self, model: Model) -> None:
        self.lang, self.by_svm = model.lang, model.kind == "authors-koppel"
        self.names = list(map(str, model.settings["names"]))
        self.features = unpack_strings(model.arrays["features"])
        self.columns = {feature: i for i, feature in enumerate(self.features)}
        self.weights = model.arrays["weights"].astype(float).reshape(len(self.columns), len(self.names))
        self.bias = np.array(model.settings["bias"], float).reshape(len(self.names))
        self.stay = float(model.settings["stay"])
        # A model of the first release has neither setting: it reads names too, and takes its split to be right.
        self.function_words = model.settings.get("function_words")
        self.reliability = float(model.settings.get("reliability", 1))
        valid = np.isfinite(self.weights).all() and np.isfinite(self.bias).all() and 0 <= self.stay < 1
        if (
            not valid
            or not 0 <= self.reliability <= 1
            or not self.names
            or (self.by_svm and len(self.names) != 2)
        ):
            raise ValueError("its weights are out of range")

    def __call__(self, units: list[words.Unit]) -> tuple[Array, Array]:
        """Return each unit's author (or -1), and the probabilities as units by authors."""
        lengths = np.array(list(map(words.length, units)))
        if self.by_svm:
            counts = words.count_known(([word.form for word in unit] for unit in units), self.columns)
            scores = koppel.per_hundred_words(counts.toarray(), lengths) @ self.weights[:, 1] + self.bias[1]
            return by_margin(scores) if self.stay else ((scores > 0).astype(int), svm_probabilities(scores))
        if self.function_words is not None:
            units = words.masked(units, self.lang, bool(self.function_words))
        counts = words.count_known(words.style(units, self.lang), self.columns)
        probabilities = posteriors(counts.sign() @ self.weights + np.outer(lengths, self.bias), self.stay)[0]
        return probabilities.argmax(axis=1), hedged(probabilities, self.reliability)
