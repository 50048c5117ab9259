"""``semitic_prefixes``: sets ``Token._.prefixes`` and ``Token._.base``."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc

from ..errors import SemiticError
from ..lang import Cut
from ..models.store import Model
from ..morphology.papers import dinur
from ..morphology.prefixes.context import ContextSegmenter
from ..text.grammar import Grammar, Split, parse_sequences
from ..text.script import plain
from ..text.tokens import sentences
from . import records, scorers
from .base import Component

Segmenter = Callable[[Sequence[Sequence[str]]], list[list[Split]]]


class Prefixes(Component[Segmenter]):
    """Sets ``Token._.prefixes`` and ``Token._.base``. Until it is fitted, it uses the bundled model.

    Args:
        lang: ``"he"`` or ``"ar"``; or another language, given ``prefixes``.
        name: The component's name in the pipeline.
        method: ``"context"``, or ``"dinur"`` for the method of Dinur et al. (2009).
        prefixes: For ``"dinur"``: the prefix sequences to cut, in place of the language's.
        threshold: For ``"dinur"``: its threshold, from 0 to 1. With either setting it must be fitted.
        scorer: Scores examples for ``nlp.evaluate``.

    Raises:
        SemiticError: The language or the method is unknown, or a setting is not valid for the method.

    Example:
        >>> import spacy_semitic
        >>> token = spacy_semitic.load("he")("ובבית הגדול")[0]
        >>> token._.prefixes, token._.base
        (('ו', 'ב'), 'בית')
    """

    task = "prefixes"
    acyclic = True
    methods: ClassVar = {"context": ContextSegmenter, "dinur": dinur.DinurSegmenter}

    def __init__(
        self,
        lang: str,
        name: str = "semitic_prefixes",
        method: str = "context",
        prefixes: Sequence[str] | None = None,
        threshold: float | None = None,
        scorer: Callable[..., dict[str, Any]] | None = None,
    ) -> None:
        super().__init__(lang, name, method, scorer)
        if method != "dinur" and (prefixes is not None or threshold is not None):
            raise SemiticError("the settings 'prefixes' and 'threshold' are for method='dinur'")
        if threshold is not None and not 0 <= threshold <= 1:
            raise SemiticError(f"the threshold must be between 0 and 1, not {threshold}")
        self._sequences = None if prefixes is None else parse_sequences(prefixes)
        self._threshold = threshold
        Grammar(lang, self._sequences)  # an unknown language fails here, not at the first text

    def _register(self) -> None:
        records.register_prefixes()

    def _has_default(self) -> bool:
        return self._sequences is None and self._threshold is None and super()._has_default()

    def _annotate(self, docs: list[Doc]) -> None:
        for doc, splits in zip(docs, self._open()([records.texts(doc) for doc in docs]), strict=True):
            records.write(doc, records.PREFIXES, splits)

    def _learn(self, docs: Iterable[Doc]) -> Model:
        if self.method == "dinur":
            text = (sentence for doc in docs for sentence in sentences(records.texts(doc)))
            return dinur.train(text, self.lang, self._sequences, self._threshold)
        from ..morphology.training.context_training import Annotated, train

        annotated: list[Annotated] = []

        def raw() -> Iterator[list[str]]:
            for doc in docs:
                words, splits = records.texts(doc), records.read_splits(doc)
                if any(splits):
                    annotated.append(Annotated(words, [split and _plain_cut(split) for split in splits]))
                else:
                    yield from sentences(words)

        # The trainer reads all the raw text, which fills the list, before it looks at the list.
        return train(self._model(), raw(), annotated)


def _plain_cut(split: Split) -> Cut:
    return tuple("".join(filter(str.isalpha, plain(prefix))) for prefix in split[1])


@Language.factory(
    "semitic_prefixes",
    assigns=["token._.prefixes", "token._.base"],
    default_config={
        "method": "context",
        "prefixes": None,
        "threshold": None,
        "scorer": {"@scorers": scorers.PREFIXES},
    },
    default_score_weights={"prefixes_acc": 1.0},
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
    return Prefixes(nlp.lang or "", name, method, prefixes, threshold, scorer)
