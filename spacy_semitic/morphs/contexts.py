"""The last stage of the joint method: places with the same letters around them are cut alike.

The lexicon decides each word by the stems that happen to be in the list. So it cuts *realize+s* and misses
*palletize+s*, and it finds a stem by chance in *th+rush*. Each place between two letters is therefore given the
mean, over several shapes of context, of the probability of a cut at all the places that share that context,
itself included. A place whose contexts are rare keeps the lexicon's answer.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..models.store import Model
from ..util.arrays import Array
from .tables import get_table, put_table


class Shape(NamedTuple):
    """The letters of a context before a place, and after it. The edge of the word counts as letters."""

    before: int
    after: int

    @property
    def table(self) -> str:
        return f"contexts-{self.before}-{self.after}"


#: Chosen on the development sets. A stored model lists its own.
SHAPES = Shape(0, 6), Shape(1, 4), Shape(2, 2), Shape(3, 3), Shape(4, 1), Shape(6, 0)
#: A place is cut if its probability is above this. Chosen on the development sets.
CUT_THRESHOLD = 0.48
#: Stands beyond the edges of a word. No word has a space.
_EDGE = " "
#: A context that has fewer places is not stored, which keeps a model small.
_MIN_STORED_PLACES = 3
#: Contexts are told apart by a polynomial hash modulo 2**64. This is an odd number whose bits are well mixed.
_HASH_BASE = np.uint64(0x9E3779B97F4A7C15)


def pool(words: Sequence[str], probabilities: Array, model: Model) -> Array:
    """Pool the probabilities of cuts by context, and store in ``model`` what ``ContextVote`` reads.

    Args:
        words: The folded words.
        probabilities: Words by places: column k is for a cut after k + 1 letters.
        model: Gets, for each shape, the number of places and the expected cuts of each common context.

    Returns:
        The pooled probabilities, in the same layout.
    """
    margin = max(map(max, SHAPES))
    text = (_EDGE * margin).join(["", *words, ""])
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
    sizes = np.array([len(word) for word in words])
    rows, columns = np.nonzero(np.arange(1, probabilities.shape[1] + 1) < sizes[:, None])
    offsets = ((sizes + margin).cumsum() - sizes)[rows] + columns + 1

    pooled = np.zeros_like(probabilities)
    for shape in SHAPES:
        hashes = np.zeros(len(offsets), np.uint64)
        for shift in range(-shape.before, shape.after):
            hashes = hashes * _HASH_BASE + codes[offsets + shift]
        _, firsts, context, places = np.unique(
            hashes, return_index=True, return_inverse=True, return_counts=True
        )
        cuts = np.bincount(context, probabilities[rows, columns])
        pooled[rows, columns] += (cuts / places)[context] / len(SHAPES)

        common = np.flatnonzero(places >= _MIN_STORED_PLACES)
        letters = [text[at - shape.before : at + shape.after] for at in offsets[firsts[common]].tolist()]
        put_table(
            model, shape.table, letters, np.stack([places, cuts.round(2)], axis=1)[common].astype(np.float32)
        )
    model.arrays["context-shapes"] = np.array(SHAPES, np.int64)
    return pooled


class ContextVote:
    """Pools the cuts of a word that was not seen with those of the words that were."""

    def __init__(self, model: Model) -> None:
        # The models of format 1 have no contexts, and keep the lexicon's cuts.
        stored = model.arrays.get("context-shapes", np.empty((0, 2), int))
        shapes = [Shape(*row) for row in stored.tolist()]
        self._tables = {shape: get_table(model, shape.table, tuple) for shape in shapes}

    def __call__(self, word: str, cuts: int) -> int:
        """Return the pooled cuts of a folded word, given the lexicon's. Bit k is for a cut after k letters."""
        if not self._tables:
            return cuts
        pooled = 0
        for place in range(1, len(word)):
            own, votes = cuts >> place & 1, 0.0
            for (before, after), table in self._tables.items():
                left = word[max(place - before, 0) : place].rjust(before, _EDGE)
                places, cut_places = table.get(left + word[place : place + after].ljust(after, _EDGE), (0, 0))
                votes += (cut_places + own) / (places + 1)
            pooled |= (votes / len(self._tables) > CUT_THRESHOLD) << place
        return pooled
