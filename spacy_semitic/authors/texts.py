"""Separate texts in one input, and an order for them that does not depend on the one they came in."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..util.arrays import Array
from . import words

#: A run of this many words by one known author is a sample: a text by itself. A shorter run only marks a
#: place in the text around it.
SAMPLE_WORDS = 250


class Texts(NamedTuple):
    """The units, arranged text by text."""

    #: The units' positions in the input.
    order: Array
    #: In that order, the number of each unit's text.
    text: Array


def separate(units: Sequence[words.Unit], known: Array, keys: Sequence[object] | None) -> Texts:
    """Cut the units into texts, and sort those by their words.

    Args:
        units: The units, as they were given.
        known: Each unit's known author, or -1. Each sample of a known author is a text.
        keys: A new text starts wherever this value changes.
    """
    starts, at = set(), 0
    for _, within_text in groupby(
        zip(keys or [None] * len(units), known, units, strict=True), lambda x: x[0]
    ):
        starts.add(at)
        for author, run in groupby(within_text, lambda x: x[1]):
            lengths = [words.length(unit) for *_, unit in run]
            if author >= 0 and sum(lengths) >= SAMPLE_WORDS:
                starts |= {at, at + len(lengths)}
            at += len(lengths)
    texts = np.split(np.arange(len(units)), sorted(starts - {0, len(units)}))
    texts.sort(key=lambda text: [units[at] for at in text])
    return Texts(np.concatenate(texts), np.repeat(np.arange(len(texts)), list(map(len, texts))))


def firsts(text: Array) -> Array:
    """Return the mask of the places where a text begins, given each place's text."""
    return np.diff(text, prepend=-1) != 0
