"""Cross-validation: how often the samples themselves are given to their authors when they are held out."""

from dataclasses import dataclass

import numpy as np

from ...util.arrays import Array
from .model import StyleModel
from .samples import Samples

FOLDS = 5


@dataclass(frozen=True)
class Validation:
    """The result of five-fold cross-validation on the samples.

    Each sample is held out whole, and attributed by the rest. A candidate's only sample is held out in parts.

    Attributes:
        confusion: For each candidate, how many of its held-out texts had each candidate as the likeliest author.
    """

    confusion: dict[str, dict[str, int]]

    @property
    def accuracy(self) -> float:
        """The share of a candidate's held-out texts that went to that candidate, averaged over the candidates."""
        return float(np.mean([row[name] / sum(row.values()) for name, row in self.confusion.items()]))

    @property
    def texts(self) -> int:
        """The number of held-out texts."""
        return sum(sum(row.values()) for row in self.confusion.values())


def cross_validate(samples: Samples) -> Validation:
    confusion = {name: dict.fromkeys(samples.names, 0) for name in samples.names}
    text_numbers = _text_numbers(samples)
    for fold in np.unique(text_numbers % FOLDS):
        held_out = text_numbers % FOLDS == fold
        model = StyleModel(samples.select(~held_out))
        for author, number in set(zip(samples.author[held_out], text_numbers[held_out], strict=True)):
            text = samples.passages.select((samples.author == author) & (text_numbers == number))
            confusion[samples.names[author]][samples.names[model.probabilities(text).argmax()]] += 1
    return Validation(confusion)


def _text_numbers(samples: Samples) -> Array:
    """Number the texts that are held out, for each candidate from 0, and return the number of each passage's."""
    numbers = samples.sample.copy()
    for author in np.flatnonzero(samples.has_one_sample()):
        rows = np.flatnonzero(samples.author == author)
        numbers[rows] = np.arange(len(rows)) * min(FOLDS, len(rows)) // len(rows)
    return numbers
