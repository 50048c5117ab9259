"""``semitic_roots``: sets ``Token._.root``, ``Token._.roots`` and ``Token._.radicals``."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc

from ..languages import get_language
from ..prefixes.grammar import Grammar, Split
from ..roots.daya import DayaRoots
from ..roots.radicals import Rooted
from ..store import Model, unpack_strings
from . import records, scorers
from .base import Component
from .prefixes import Prefixes

RootFinder = Callable[[Sequence[Sequence[Split]]], list[list[Rooted]]]


class Roots(Component[RootFinder]):
    task = "roots"
    methods: ClassVar = {"daya": DayaRoots}

    def __init__(
        self,
        lang: str,
        name: str = "semitic_roots",
        method: str = "daya",
        scorer: Callable[..., dict[str, Any]] | None = None,
    ) -> None:
        get_language(lang)
        self._prefixes = Prefixes(lang)
        super().__init__(lang, name, method, scorer)

    def _register(self) -> None:
        records.register_roots()

    def _splits(self, doc: Doc) -> list[Split]:
        """Read the prefixes. Where no earlier component set them, find them with the default segmenter."""
        found = records.read_splits(doc)
        if None in found:
            guesses = self._prefixes._open()([records.texts(doc)])[0]
            return [split or guess for split, guess in zip(found, guesses, strict=True)]
        return found  # type: ignore[return-value]

    def _annotate(self, docs: list[Doc]) -> None:
        for doc, roots in zip(docs, self._open()([self._splits(doc) for doc in docs]), strict=True):
            records.write(doc, records.ROOTS, roots)

    def _learn(self, docs: Iterable[Doc]) -> Model:
        from ..roots import daya_training

        grammar, examples = Grammar(self.lang), dict[str, set[str]]()
        for doc in docs:
            for token in doc:
                if (root := records.get_root(token)) and (word := grammar.word(token.text).core):
                    examples.setdefault(word, set()).add(root)
        lists = (unpack_strings(self._model().arrays[name]) for name in ("roots", "rootless"))
        return daya_training.train(examples, self.lang, *lists)


@Language.factory(
    "semitic_roots",
    assigns=["token._.root", "token._.roots", "token._.radicals"],
    default_config={"method": "daya", "scorer": {"@scorers": scorers.ROOTS}},
    default_score_weights={"root_acc": 1.0, "rootless_acc": None},
)
def make_roots(nlp: Language, name: str, method: str, scorer: Callable[..., dict[str, Any]] | None) -> Roots:
    return Roots(nlp.lang or "", name, method, scorer)
