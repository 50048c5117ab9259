"""The loops that copy analyses into a Doc. This module is compiled with the kernel."""

from typing import Any

import numpy as np
from spacy.attrs import LEMMA, NORM, POS
from spacy.parts_of_speech import IDS as POS_NUMBERS  # type: ignore[attr-defined]
from spacy.strings import StringStore
from spacy.tokens import Doc, MorphAnalysis
from spacy.vocab import Vocab

from ..morphology.analysis import Analysis, Record
from ..text.grammar import MAX_WORD
from .packing import hold

_CHOSEN = Record._fields.index("chosen")
_LEMMA, _POS = Analysis._fields.index("lemma"), Analysis._fields.index("pos")
_FEATS, _NORM = Analysis._fields.index("feats"), Analysis._fields.index("norm")
_MAX_STRINGS = 200_000


class TextReader:
    """Turns the hashes of tokens into their texts, and keeps those, which saves decoding and hashing them again."""

    def __init__(self) -> None:
        self.known: dict[int, str] = {}

    def texts(self, hashes: list[int], strings: StringStore) -> list[str]:
        if len(self.known) > _MAX_STRINGS:
            self.known = {}
        texts = []
        for key in hashes:
            text = self.known.get(key)
            if text is None:
                text = strings[key]
                if len(text) <= MAX_WORD:
                    self.known[key] = text
            texts.append(text)
        return texts


def write_records(user_data: dict[Any, Any], name: str, starts: list[int], records: list[Any]) -> None:
    """Store the analyser's records of the tokens that start at these offsets."""
    for at in range(len(starts)):
        user_data["._.", name, starts[at], None] = hold(records[at])


class AttributeWriter:
    """Sets the attributes that spaCy itself has for a token.

    Args:
        vocab: The vocabulary of the tokens.
    """

    def __init__(self, vocab: Vocab) -> None:
        self.vocab, self.strings = vocab, vocab.strings
        #: The hashes of strings that the vocabulary has for good.
        self.hashes: dict[str, int] = {}
        self.morphs: dict[str, MorphAnalysis] = {}

    def write(self, doc: Doc, records: list[Any], lemma: bool, pos: bool, morph: bool, norm: bool) -> None:
        """Copy the chosen analysis of each token's record to the doc. The flags say which attributes to set."""
        if len(self.hashes) > _MAX_STRINGS:
            self.hashes = {}
        # A memory zone drops the strings that were added in it, so their hashes are not kept.
        hashes = {} if self.vocab.in_memory_zone else self.hashes  # type: ignore[attr-defined]
        attributes = [LEMMA] * lemma + [NORM] * norm + [POS] * pos
        values = []
        for record in records:
            analysis = record[_CHOSEN]
            if lemma:
                values.append(self.add_string(analysis[_LEMMA], hashes))
            if norm:
                values.append(self.add_string(analysis[_NORM], hashes))
            if pos:
                values.append(POS_NUMBERS[analysis[_POS]])
        if values:
            doc.from_array(attributes, np.array(values, np.uint64).reshape(len(records), len(attributes)))  # type: ignore[arg-type]
        # ``from_array`` would parse the features of each token anew.
        for token, record in zip(doc if morph else (), records):  # noqa: B905
            feats = record[_CHOSEN][_FEATS]
            features = self.morphs.get(feats)
            if features is None:
                features = self.morphs[feats] = MorphAnalysis(self.vocab, feats)
            token.morph = features

    def add_string(self, text: str, hashes: dict[str, int]) -> int:
        key = hashes.get(text)
        if key is None:
            key = hashes[text] = self.strings.add(text)
        return key
