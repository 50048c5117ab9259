"""What a user has taught the default analyser. A saved pipeline holds this, and not the bundled model."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ..errors import SemiticError
from ..lang import Cut, get_language
from ..models.store import Model
from ..text.grammar import Grammar
from ..text.roots import parse_root
from ..util.arrays import Array
from .entries import WordEntry
from .tags import PARTS_OF_SPEECH, Tag

KIND = "morphology-taught"
#: The length of the table of weights. Stored changes of weights depend on it.
WEIGHT_SLOTS = 1 << 20
#: Far more than training changes a weight by, which is a few units.
_MAX_CHANGE = 1000.0
_FEATURE = re.compile("[^=]+=[^=]+")


class LearnedReading(NamedTuple):
    """A reading that a base had in training text, and that the lexicon lacks."""

    lemma: str
    pos: str
    feats: str = ""
    suffix: str = ""
    root: str = ""

    @property
    def tag(self) -> Tag:
        return Tag(self.pos, self.feats, self.suffix)


@dataclass(frozen=True, eq=False)
class Teaching:
    """All that is added to the bundled model of a language. Words and bases are plain."""

    lang: str
    #: The user's entries.
    words: Mapping[str, WordEntry] = field(default_factory=dict)
    #: The only cuts that a written word may have.
    cuts: Mapping[str, Sequence[Cut]] = field(default_factory=dict)
    readings: Mapping[str, Sequence[LearnedReading]] = field(default_factory=dict)
    #: The slots of the weights that training changed, and by how much.
    slots: Array = field(default_factory=lambda: np.zeros(0, np.uint32))
    changes: Array = field(default_factory=lambda: np.zeros(0, np.float32))

    @property
    def has_vocabulary(self) -> bool:
        return bool(self.words or self.cuts or self.readings)

    def __bool__(self) -> bool:
        return self.has_vocabulary or len(self.slots) > 0

    def with_words(self, words: Mapping[str, WordEntry], *, keep_cuts: bool = False) -> "Teaching":
        """Return a copy with more entries. One replaces an earlier entry of its word, in any spelling.

        Unless ``keep_cuts`` is set, it also replaces the taught cuts of that word, with any prefixes.
        """
        fold, grammar = get_language(self.lang).fold, Grammar.of(self.lang)
        new = set(map(fold, words))
        kept = {word: entry for word, entry in self.words.items() if fold(word) not in new}
        cuts = {
            word: allowed
            for word, allowed in self.cuts.items()
            if keep_cuts or not any(fold(word[len("".join(cut)) :]) in new for cut in grammar.cuts(word))
        }
        return replace(self, words=kept | dict(words), cuts=cuts)

    def to_model(self) -> Model:
        settings = {"words": dict(self.words), "cuts": dict(self.cuts), "readings": dict(self.readings)}
        return Model(KIND, self.lang, settings, {"slots": self.slots, "changes": self.changes})

    @classmethod
    def from_model(cls, model: Model) -> "Teaching":
        """Read a stored teaching. Raises ``ValueError``, ``TypeError`` or ``LookupError`` if it is damaged."""
        settings = model.settings
        slots = model.arrays["slots"].astype(np.uint32, casting="safe")
        changes = model.arrays["changes"].astype(np.float32, casting="safe")
        if slots.ndim != 1 or slots.shape != changes.shape or (slots >= WEIGHT_SLOTS).any():
            raise ValueError("the changes of the weights do not fit")
        # The kernel checks nothing, and a score that is not finite would leave a word with no reading.
        if not (np.abs(changes) <= _MAX_CHANGE).all():
            raise ValueError("a change of a weight is out of range")
        cuts = {word: [_strings(cut) for cut in cuts] for word, cuts in settings["cuts"].items()}
        readings = {
            base: [_stored_reading(row, model.lang) for row in rows]
            for base, rows in settings["readings"].items()
        }
        return cls(model.lang, stored_entries(settings["words"], model.lang), cuts, readings, slots, changes)

    def to_bytes(self) -> bytes:
        return self.to_model().to_bytes()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Teaching":
        return cls.from_model(Model.from_bytes(data))

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the stored form, which has a version, and not the fields."""
        return Teaching.from_bytes, (self.to_bytes(),)


def stored_entries(rows: Mapping[str, Sequence[str | None]], lang: str) -> dict[str, WordEntry]:
    """Read entries as JSON holds them. Raises ``ValueError`` or ``TypeError`` if one is damaged."""
    entries = {word: WordEntry(*row) for word, row in rows.items()}
    for word, entry in entries.items():
        _strings([word, *(value for value in entry if value is not None)])
        _check_lexeme(word if entry.lemma is None else entry.lemma, entry.pos, entry.root, lang)
    return entries


def _stored_reading(row: Sequence[str], lang: str) -> LearnedReading:
    reading = LearnedReading(*_strings(row))
    _check_lexeme(reading.lemma, reading.pos, reading.root, lang)
    if reading.feats and not all(map(_FEATURE.fullmatch, reading.feats.split("|"))):
        raise ValueError("a taught word has malformed features")
    return reading


def _check_lexeme(lemma: str, pos: str | None, root: str | None, lang: str) -> None:
    if not lemma or not (pos is None or pos in PARTS_OF_SPEECH):
        raise ValueError("a taught word has no lemma or an unknown part of speech")
    try:
        if root:
            parse_root(root, get_language(lang))
    except SemiticError as error:
        raise ValueError("a taught root is no root") from error
    if root and not root.isalpha():
        raise ValueError("a taught root has more than letters")


def _strings(values: Sequence[str]) -> tuple[str, ...]:
    """Check a stored list of strings. Encoding them fails on any other type, and on half a surrogate pair."""
    if isinstance(values, str):
        raise TypeError("a string stands in place of a list")
    "".join(values).encode()
    return tuple(values)
