"""What learning gives."""

from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..errors import SemiticError
from ..models.store import Model
from . import joint, replay
from .words import as_ending, fold

_EXAMPLES = 5

_CUTTERS: Mapping[str, Callable[[Model], Callable[[str], int]]] = {
    "morphs-joint": joint.Cutter,
    "morphs-argamon": replay.Cutter,
}


class Found(NamedTuple):
    """What a method reports beside its model."""

    #: Best first: the kind, the key, the saving and the uses.
    affixes: list[tuple[str, str, float, int]]
    lengths: list[float]
    unit: str


class Affix(NamedTuple):
    text: str
    #: "prefix" or "suffix".
    kind: str
    #: What it takes off the description length.
    saving: float
    #: The number of words and stems that it was cut from.
    uses: int
    #: Common words that have it, cut into morphs.
    examples: tuple[tuple[str, ...], ...]


class Segmenter:
    """Cuts words with a stored model of either method."""

    def __init__(self, model: Model) -> None:
        self._cuts = _CUTTERS[model.kind](model)

    def segment(self, word: str) -> tuple[str, ...]:
        """Return the morphs of any word, seen or not. They join to the word."""
        if not isinstance(word, str):
            raise SemiticError(f"segment takes a string, not {type(word).__name__}")
        key, offsets = fold(word)
        cuts = self._cuts(key) if key else 0
        # The letters of a ligature share an offset, and cannot be parted.
        places = [offsets[k] for k in range(1, len(key)) if cuts >> k & 1 and offsets[k] > offsets[k - 1]]
        return tuple(word[start:end] for start, end in pairwise([0, *places, len(word)])) if word else ()


class Morphs(Segmenter):
    """The morphs of a corpus, as ``learn_morphs`` returns them."""

    def __init__(self, model: Model, found: Found, words: list[str]) -> None:
        super().__init__(model)
        self._found, self._words = found, words
        #: The description length before the first step and after each, in ``unit``: "bits" or "morphs".
        self.description_lengths, self.unit = found.lengths, found.unit

    @cached_property
    def segmentations(self) -> dict[str, tuple[str, ...]]:
        """The morphs of each word of the input, commonest word first."""
        return {word: self.segment(word) for word in self._words}

    @cached_property
    def affixes(self) -> list[Affix]:
        """The affixes, best first."""
        # A word that ends in a suffix is a surer example than one that has it inside.
        outer: dict[tuple[str, str], list[tuple[str, ...]]] = {affix[:2]: [] for affix in self._found.affixes}
        inner: dict[tuple[str, str], list[tuple[str, ...]]] = {name: [] for name in outer}
        for morphs in self.segmentations.values():
            keys = [fold(morph)[0] for morph in morphs]
            for kind, inwards in ("prefix", keys[:-1]), ("suffix", keys[:0:-1]):
                for depth, key in enumerate(inwards):
                    examples = (inner if depth else outer).get((kind, key))
                    if examples is not None and len(examples) < _EXAMPLES and morphs not in examples:
                        examples.append(morphs)
        return [
            Affix(
                as_ending(key) if kind == "suffix" else key,
                kind,
                saving,
                uses,
                tuple(dict.fromkeys(outer[kind, key] + inner[kind, key]))[:_EXAMPLES],
            )
            for kind, key, saving, uses in self._found.affixes
        ]
