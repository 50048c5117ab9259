"""The results of learning: ranked affixes, and a segmenter for any word."""

from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from ..errors import SemiticError
from ..models.store import Model
from . import joint, replay
from .words import as_ending, fold

#: The most example words that are shown for an affix.
_EXAMPLES = 5

_CUTTERS: Mapping[str, Callable[[Model], Callable[[str], int]]] = {
    "morphs-joint": joint.LexiconCutter,
    "morphs-argamon": replay.ReplayCutter,
}


class AffixScore(NamedTuple):
    """An affix as a method ranks it. ``Affix`` adds the spelling and the examples that users see."""

    #: "prefix" or "suffix".
    side: str
    #: Its letters, as ``words.fold`` gives them.
    key: str
    saving: float
    uses: int


class LearningReport(NamedTuple):
    """What a method reports beside its model."""

    #: Best first.
    affixes: list[AffixScore]
    #: The description length before the first step and after each, in ``unit``: "bits" or "morphs".
    lengths: list[float]
    unit: str


class Affix(NamedTuple):
    """A learned prefix or suffix.

    Attributes:
        text: Its letters, in lower case.
        kind: "prefix" or "suffix".
        saving: What it takes off the description length.
        uses: The number of words and stems that it was cut from.
        examples: Common words that have it, each cut into morphs.
    """

    text: str
    kind: str
    saving: float
    uses: int
    examples: tuple[tuple[str, ...], ...]


class MorphSegmenter:
    """Cuts words with a stored model of either method."""

    def __init__(self, model: Model) -> None:
        self._cuts = _CUTTERS[model.kind](model)

    def segment(self, word: str) -> tuple[str, ...]:
        """Cut a word into morphs, whether or not it was seen in learning.

        Args:
            word: One word. Its letter case and vowel points are ignored, and stay in the result.

        Returns:
            Strings that join to the word. A word of more than 60 letters is left whole.

        Raises:
            SemiticError: ``word`` is not a string.

        Example:
            >>> from spacy_semitic import learn_morphs
            >>> stems = "walk talk jump play kick cook look pull push work".split()
            >>> morphs = learn_morphs([stem + end for stem in stems for end in ("", "s", "ed", "ing")])
            >>> morphs.segment("Walked")
            ('Walk', 'ed')
        """
        if not isinstance(word, str):
            raise SemiticError(f"segment takes a string, not {type(word).__name__}")
        key, offsets = fold(word)
        cuts = self._cuts(key) if key else 0
        # The letters of a ligature share an offset, and cannot be parted.
        places = [offsets[k] for k in range(1, len(key)) if cuts >> k & 1 and offsets[k] > offsets[k - 1]]
        return tuple(word[start:end] for start, end in pairwise([0, *places, len(word)])) if word else ()


class Morphs(MorphSegmenter):
    """The morphs of a corpus, as ``learn_morphs`` returns them.

    Args:
        model: The learned model, which cuts the words.
        report: The method's ranked affixes and description lengths.
        words: The words of the input, commonest first.

    Attributes:
        description_lengths: The description length before the first step and after each.
        unit: What those lengths count: "bits" or "morphs".
    """

    def __init__(self, model: Model, report: LearningReport, words: list[str]) -> None:
        super().__init__(model)
        self._report, self._words = report, words
        self.description_lengths, self.unit = report.lengths, report.unit

    @cached_property
    def segmentations(self) -> dict[str, tuple[str, ...]]:
        """The morphs of each word of the input, commonest word first."""
        return {word: self.segment(word) for word in self._words}

    @cached_property
    def affixes(self) -> list[Affix]:
        """The affixes, best first."""
        # A word that ends in a suffix is a clearer example than one that has it inside.
        outer: dict[tuple[str, str], list[tuple[str, ...]]] = {
            (affix.side, affix.key): [] for affix in self._report.affixes
        }
        inner: dict[tuple[str, str], list[tuple[str, ...]]] = {name: [] for name in outer}
        for morphs in self.segmentations.values():
            keys = [fold(morph)[0] for morph in morphs]
            for side, inwards in ("prefix", keys[:-1]), ("suffix", keys[:0:-1]):
                for depth, key in enumerate(inwards):
                    examples = (inner if depth else outer).get((side, key))
                    if examples is not None and len(examples) < _EXAMPLES and morphs not in examples:
                        examples.append(morphs)
        return [
            Affix(
                as_ending(key) if side == "suffix" else key,
                side,
                saving,
                uses,
                tuple(dict.fromkeys(outer[side, key] + inner[side, key]))[:_EXAMPLES],
            )
            for side, key, saving, uses in self._report.affixes
        ]
