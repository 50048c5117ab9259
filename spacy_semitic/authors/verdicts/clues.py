"""The habits that a verdict rests on, with their rates in the text and in each candidate's samples."""

from typing import NamedTuple

import numpy as np

from ...util.arrays import Array
from .habits import KINDS
from .model import StyleModel
from .samples import Passages, Samples

#: The most clues that are listed for a verdict, and against it.
_FOR, _AGAINST = 12, 4


class Clue(NamedTuple):
    """One habit of style in a verdict's evidence.

    Attributes:
        kind: Such as ``"word"``, ``"punctuation"`` or ``"prefix"``.
        text: The habit. In letters, ``_`` is the edge of a word.
        favours: The candidate that it speaks for. None if it sets the text apart from the likeliest candidate.
        weight: Its part in the score between the two likeliest candidates, whose samples lie about 2 apart; or, if
            it favours no one, its share of the text's distance from the likeliest.
        rate: Its occurrences in a thousand words of the text.
        rates: The same in each candidate's samples.
    """

    kind: str
    text: str
    favours: str | None
    weight: float
    rate: float
    rates: dict[str, float]


class ClueFinder:
    """Explains the verdicts of a model that was fitted to these samples."""

    def __init__(self, samples: Samples, model: StyleModel) -> None:
        self._samples, self._model = samples, model
        own = (samples.passages.select(samples.author == author) for author in range(len(samples.names)))
        self._rates = np.array([passages.per_thousand() for passages in own])

    def between(self, text: Passages, likeliest: int, rival: int) -> list[Clue]:
        """Return the strongest clues for the likeliest candidate, and then those for its rival."""
        parts, rates = self._model.contributions(text, likeliest, rival), text.per_thousand()
        # A reader can check a clue only if the text's rate is nearer to that of the candidate whom it favours.
        nearer = np.sign(abs(rates - self._rates[rival]) - abs(rates - self._rates[likeliest]))
        return [
            *self._strongest(parts * (nearer > 0), _FOR, rates, self._samples.names[likeliest]),
            *self._strongest(-parts * (nearer < 0), _AGAINST, rates, self._samples.names[rival]),
        ]

    def apart(self, text: Passages, likeliest: int) -> list[Clue]:
        """Return the habits in which a text differs most from the likeliest candidate."""
        return self._strongest(self._model.departures(text, likeliest), _FOR, text.per_thousand(), None)

    def _strongest(self, weights: Array, most: int, rates: Array, favours: str | None) -> list[Clue]:
        clues = []
        for column in np.argsort(-weights, kind="stable")[: min(most, (weights > 0).sum())]:
            habit = self._samples.habits[column]
            theirs = dict(zip(self._samples.names, self._rates[:, column].round(2).tolist(), strict=True))
            weight, rate = round(float(weights[column]), 4), round(float(rates[column]), 2)
            clues.append(Clue(KINDS[habit[0]].name, habit[1:], favours, weight, rate, theirs))
        return clues
