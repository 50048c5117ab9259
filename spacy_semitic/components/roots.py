"""``semitic_roots``: sets ``Token._.root``, ``Token._.roots`` and ``Token._.radicals``."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc

from ..lang import get_language
from ..models.store import Model, unpack_strings
from ..morphology import defaults
from ..morphology.papers.daya import DayaRoots
from ..morphology.roots.context import ContextRoots
from ..morphology.roots.corrections import Corrected, RootFinder, checked_entry
from ..morphology.wordlist import read_words
from ..text.grammar import Grammar, Split
from . import records, scorers
from .base import Component


def _corrected(method: Callable[[Model], RootFinder]) -> Callable[[Model], RootFinder]:
    def open_model(model: Model) -> RootFinder:
        words = model.settings.get("words")
        return Corrected(method(model), words, get_language(model.lang)) if words else method(model)

    return open_model


class Roots(Component[RootFinder]):
    """Sets ``Token._.root``, ``roots`` and ``radicals``. Until it is fitted, it uses the bundled model.

    Args:
        lang: ``"he"`` or ``"ar"``.
        name: The component's name in the pipeline.
        method: ``"context"``, or ``"daya"`` for the method of Daya et al. (2008).
        scorer: Scores examples for ``nlp.evaluate``.

    Raises:
        SemiticError: The language or the method is unknown.

    Example:
        >>> import spacy_semitic
        >>> spacy_semitic.load("he")("המכתב")[0]._.root
        'כתב'
    """

    task = "roots"
    acyclic = True
    methods: ClassVar = {"context": _corrected(ContextRoots), "daya": _corrected(DayaRoots)}

    def __init__(
        self,
        lang: str,
        name: str = "semitic_roots",
        method: str = "context",
        scorer: Callable[..., dict[str, Any]] | None = None,
    ) -> None:
        get_language(lang)
        super().__init__(lang, name, method, scorer)

    def add_words(self, words: str | Path | Mapping[str, str | None]) -> "Roots":
        """Add or correct words. They are saved with the pipeline.

        Args:
            words: ``{word: root}``, with None for no root, or the path of a file with those two columns.

        Returns:
            The component.

        Raises:
            SemiticError: The file cannot be read, or a word or a root is not valid.
        """
        language = get_language(self.lang)
        if isinstance(words, Mapping):
            entries = dict(checked_entry(word, root, language) for word, root in words.items())
        else:
            entries = read_words(words, language)
        return self.from_bytes(self._with_words(self._model(), entries).to_bytes())

    def _with_words(self, model: Model, entries: dict[str, str]) -> Model:
        model.settings["words"] = self._model().settings.get("words", {}) | entries
        return model

    def _register(self) -> None:
        records.register_roots()

    def _splits(self, doc: Doc) -> list[Split]:
        """Read the prefixes. Where no earlier component set them, find them with the default segmenter."""
        found = records.read_splits(doc)
        if None in found:
            guesses = defaults.segmenter(self.lang)([records.texts(doc)])[0]
            return [split or guess for split, guess in zip(found, guesses, strict=True)]
        return found  # type: ignore[return-value]

    def _annotate(self, docs: list[Doc]) -> None:
        for doc, roots in zip(docs, self._open()([self._splits(doc) for doc in docs]), strict=True):
            records.write(doc, records.ROOTS, roots)

    def _learn(self, docs: Iterable[Doc]) -> Model:
        grammar, fold = Grammar(self.lang), get_language(self.lang).fold
        examples: dict[str, set[str]] = defaultdict(set)
        given: dict[str, Counter[str]] = defaultdict(Counter)
        missed: Counter[str] = Counter()
        for doc in docs:
            splits = self._splits(doc)
            for token, split, (_, found, *_) in zip(doc, splits, self._open()([splits])[0], strict=True):
                prefix, base = grammar.parts(split)
                if base and (record := records.read(token, records.ROOTS)):
                    gold = record[1]
                    given[fold(base)][gold or ""] += 1
                    missed[fold(base)] += gold != found
                    if gold:
                        examples[prefix + base].add(gold)
        model = self._model()
        if self.method == "daya":
            from ..morphology.papers.daya_training import train

            lists = (unpack_strings(model.arrays[name]) for name in ("roots", "rootless"))
            return self._with_words(train(examples, self.lang, *lists), {})
        # A base gets its commonest root where that makes fewer mistakes than the model does.
        commonest = {base: roots.most_common(1)[0] for base, roots in given.items()}
        better = {
            base: root for base, (root, n) in commonest.items() if given[base].total() - n < missed[base]
        }
        return self._with_words(model, better)


@Language.factory(
    "semitic_roots",
    assigns=["token._.root", "token._.roots", "token._.radicals"],
    default_config={"method": "context", "scorer": {"@scorers": scorers.ROOTS}},
    default_score_weights={"root_acc": 1.0, "rootless_acc": None},
)
def make_roots(nlp: Language, name: str, method: str, scorer: Callable[..., dict[str, Any]] | None) -> Roots:
    """Make the component for ``nlp.add_pipe("semitic_roots")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        method: ``"context"`` or ``"daya"``.
        scorer: Scores examples for ``nlp.evaluate``.

    Returns:
        A ``Roots``. That class has an example.

    Raises:
        SemiticError: The language or the method is unknown.
    """
    return Roots(nlp.lang or "", name, method, scorer)
