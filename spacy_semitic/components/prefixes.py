"""``semitic_prefixes``: sets ``Token._.prefixes`` and ``Token._.base``."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc

from ..errors import SemiticError
from ..models.store import Model
from ..morphology.analysis import Record
from ..morphology.papers import dinur
from ..morphology.teaching import Teaching
from ..text.grammar import Grammar, Split, parse_sequences
from ..text.sentences import sentences
from . import getters, records, scorers
from .shared import AnalysingPipe, SharedAnalyser, joined

Segmenter = Callable[[Sequence[Sequence[str]]], list[list[Split]]]


class Prefixes(AnalysingPipe[Segmenter]):
    """Sets ``Token._.prefixes`` and ``Token._.base``. Until it is fitted, it uses the bundled model.

    Args:
        lang: ``"he"`` or ``"ar"``; or another language, given ``prefixes``.
        name: The component's name in the pipeline.
        method: ``"context"``, or ``"dinur"`` for the method of Dinur et al. (2009).
        prefixes: For ``"dinur"``: the prefix sequences to cut, in place of the language's.
        threshold: For ``"dinur"``: its threshold, from 0 to 1. With either setting it must be fitted.
        scorer: Scores examples for ``nlp.evaluate``.
        shared: The pipeline's analyser, which the default method shows a part of.

    Raises:
        SemiticError: The language or the method is unknown, or a setting is not valid for the method.

    Example:
        >>> import spacy_semitic
        >>> token = spacy_semitic.load("he")("ובבית הגדול")[0]
        >>> token._.prefixes, token._.base
        (('ו', 'ב'), 'בית')
    """

    task = "prefixes"
    _main_score = "prefixes_acc"
    methods: ClassVar = {"context": Teaching.from_model, "dinur": dinur.DinurSegmenter}
    #: Set in a fitted component that the first release pickled. Its siblings have analysers of their own, which
    #: would replace its cuts unless those are stored as given.
    _stands_apart = False

    def __init__(
        self,
        lang: str,
        name: str = "semitic_prefixes",
        method: str = "context",
        prefixes: Sequence[str] | None = None,
        threshold: float | None = None,
        scorer: Callable[..., dict[str, Any]] | None = None,
        shared: SharedAnalyser | None = None,
    ) -> None:
        super().__init__(lang, name, method, scorer, shared)
        if method != "dinur" and (prefixes is not None or threshold is not None):
            raise SemiticError("the settings 'prefixes' and 'threshold' are for method='dinur'")
        if threshold is not None and not 0 <= threshold <= 1:
            raise SemiticError(f"the threshold must be between 0 and 1, not {threshold}")
        self._sequences = None if prefixes is None else parse_sequences(prefixes)
        self._threshold = threshold
        Grammar(lang, self._sequences)  # an unknown language fails here, not at the first text

    def _register(self) -> None:
        getters.register_prefixes()

    def _unpickled(self) -> None:
        from_first_release = "shared" not in vars(self)
        super()._unpickled()
        if from_first_release:
            self._stands_apart = bool(self.shared.teaching)

    def _has_default(self) -> bool:
        return self._sequences is None and self._threshold is None and super()._has_default()

    def _is_annotated(self, doc: Doc) -> bool:
        return records.has_any(doc, records.PREFIXES)

    def _annotate(self, docs: list[Doc]) -> None:
        if self._is_default:
            for doc in docs:
                analysed = self.shared.analyse(doc)
                if self._stands_apart:
                    records.write(doc, records.PREFIXES, [Record._make(r).split for r in analysed.records])
            return
        for doc, splits in zip(docs, self._open()([records.texts(doc) for doc in docs]), strict=True):
            records.write(doc, records.PREFIXES, splits)

    def _learn(self, docs: Iterable[Doc]) -> Model:
        if self._is_default:
            from ..morphology.training.fitting import fit
            from .annotations import annotated_sentences

            return fit(self.shared.analyser, annotated_sentences(docs, only_cuts=True)).to_model()
        text = (sentence for doc in docs for sentence in sentences(records.texts(doc)))
        return dinur.train(text, self.lang, self._sequences, self._threshold)


@Language.factory(
    "semitic_prefixes",
    assigns=["token._.prefixes", "token._.base"],
    default_config={
        "method": "context",
        "prefixes": None,
        "threshold": None,
        "scorer": {"@scorers": scorers.PREFIXES},
    },
)
def make_prefixes(
    nlp: Language,
    name: str,
    method: str,
    prefixes: list[str] | None,
    threshold: float | None,
    scorer: Callable[..., dict[str, Any]] | None,
) -> Prefixes:
    """Make the component for ``nlp.add_pipe("semitic_prefixes")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        method: ``"context"`` or ``"dinur"``.
        prefixes: For ``"dinur"``: the prefix sequences to cut, in place of the language's.
        threshold: For ``"dinur"``: its threshold, from 0 to 1.
        scorer: Scores examples for ``nlp.evaluate``.

    Returns:
        A ``Prefixes``. That class has an example.

    Raises:
        SemiticError: The language or the method is unknown, or a setting is not valid for the method.
    """
    return Prefixes(nlp.lang or "", name, method, prefixes, threshold, scorer, joined(nlp))
