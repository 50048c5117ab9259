"""The analyser: tokens in, and for each its readings with their probabilities in the sentence out."""

import logging
import re
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..lang import get_language
from ..models.store import Model, bundled
from ..text.grammar import MAX_WORD, Split
from ..util.arrays import Array
from .analysis import Analysis, Record
from .kernel import lattice as kernel_module
from .kernel.disambiguator import Disambiguator
from .kernel.lattice import Lattice
from .kernel.readings import Base, WordType
from .kernel.sentences import MAX_TYPES, SentenceReader
from .teaching import Teaching
from .tokens import TokenReader
from .vocabulary import Vocabulary

KIND = "morphology-context"
#: Whether the kernel runs as machine code, and not as plain Python.
COMPILED = not kernel_module.__file__.endswith(".py")


class Bundle(NamedTuple):
    """A language's bundled model, opened. All analysers of the language share it."""

    model: Model
    lattice: Lattice
    weights: Array
    #: The kernel works in buffers of its own, so one thread uses it at a time.
    lock: threading.RLock


def open_bundle(model: Model) -> Bundle:
    weights = model.arrays.pop("weights").astype(np.float32)
    return Bundle(model, Lattice(model, get_language(model.lang)), weights, threading.RLock())


@cache
def bundle_of(lang: str) -> Bundle:
    """Open a language's bundled model, once in a process."""
    _say_if_uncompiled()
    return open_bundle(Model.from_bytes(bundled(KIND, get_language(lang).code)))


@cache
def _say_if_uncompiled() -> None:
    if not COMPILED:
        logging.getLogger("spacy_semitic").warning(
            "spacy-semitic was installed without a C compiler, so it is slower; the results are the same. "
            "Install a compiler and then reinstall it for full speed."
        )


class Analyser:
    """The bundled model of a language, with what a user has taught it.

    Args:
        teaching: The language, and what is added to its model.
        bundle: A model to use in place of the bundled one, while that is being built.

    Example:
        >>> first, second = default_analyser("he").read(["היא", "כתבה"])
        >>> second.best.lemma, second.best.pos
        ('כתב', 'VERB')
    """

    def __init__(self, teaching: Teaching, bundle: Bundle | None = None) -> None:
        self.teaching, self.lang, self.language = teaching, teaching.lang, get_language(teaching.lang)
        self.bundle = bundle = bundle or bundle_of(teaching.lang)
        self.weights = bundle.weights
        if len(teaching.slots):
            self.weights = bundle.weights.copy()
            self.weights[teaching.slots] += teaching.changes
        vocabulary = Vocabulary(teaching, self.language, bundle.lattice) if teaching.has_vocabulary else None
        self.tokens = TokenReader(self.language, bundle.lattice, vocabulary)
        # The kernel alone reads a plainly written word, unless the user's words may bear on it.
        plain_word = f"[{self.language.letters}]{{1,{MAX_WORD}}}"
        is_plain = re.compile("(?!)" if vocabulary else plain_word).fullmatch
        disambiguator = Disambiguator(self.weights, self.tokens.boundary())
        self._reader = SentenceReader(
            self.language, bundle.lattice, disambiguator, is_plain, self._read_token
        )
        self._with_given_cut: dict[Split, WordType] = {}

    def analyse(self, tokens: list[str], cuts: Sequence[Split | None] = ()) -> list[tuple[Any, ...]]:
        """Return the fields of each token's ``Record``, which is what a Doc stores.

        Args:
            tokens: A text of any number of sentences.
            cuts: For each token, the cut that it must have, or None to leave that open. Empty leaves all open.
        """
        with self.bundle.lock:
            if not cuts:
                return self._reader.records(self._reader.words(tokens))
            pairs = zip(tokens, cuts, strict=True)
            return self._reader.records(
                [self._cut_as(cut) if cut else self._reader.word(text) for text, cut in pairs]
            )

    def read(self, tokens: Sequence[str]) -> list[Record]:
        """Return each token's record, in the context of its sentence."""
        return list(map(Record._make, self.analyse(list(tokens))))

    def best(self, tokens: Sequence[str]) -> list[Analysis]:
        """Return each token's chosen analysis, in the context of its sentence."""
        return [record.best for record in self.read(tokens)]

    def alone(self, token: str) -> Record:
        """Return a token's record without context."""
        with self.bundle.lock:
            return Record._make(self._reader.record_alone(self._reader.word(token)))

    def __reduce__(self) -> tuple[Any, ...]:
        return analyser_of, (self.teaching,)

    def _cut_as(self, cut: Split) -> WordType:
        if (word := self._with_given_cut.get(cut)) is None:
            if len(self._with_given_cut) >= MAX_TYPES:
                self._with_given_cut.clear()
            word = self._read_token(cut[0], cut)
            if len(cut[0]) <= MAX_WORD:
                self._with_given_cut[cut] = word
        return word

    def _read_token(self, text: str, given: Split | None = None) -> WordType:
        lattice = self.tokens(text, given)
        self._reader.rank(lattice.word)
        splits: dict[Base, Split] = {}
        analyses = []
        for reading in lattice.word.likely:
            if reading.base not in splits:
                splits[reading.base] = lattice.split(text, reading)
            _, prefixes, base_at = splits[reading.base]
            analyses.append(self._reader.describe(reading, prefixes, base_at))
        self._reader.finish(lattice.word, text, tuple(analyses))
        return lattice.word


@cache
def default_analyser(lang: str) -> Analyser:
    """Return the analyser of a language that has been taught nothing. A process has one, and so one cache."""
    return Analyser(Teaching(get_language(lang).code))


def analyser_of(teaching: Teaching) -> Analyser:
    return Analyser(teaching) if teaching else default_analyser(teaching.lang)
