"""``semitic_roots``: sets ``Token._.root``, ``Token._.roots`` and ``Token._.radicals``."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc

from ..lang import get_language
from ..models.store import Model, checked, unpack_strings
from ..morphology.analysis import Record
from ..morphology.papers.corrections import RootFinder, open_daya
from ..morphology.papers.taught_words import with_entries, without_entries
from ..morphology.teaching import Teaching
from ..morphology.wordlist import Words
from ..text.grammar import Grammar, Split
from . import getters, records, scorers
from .shared import AnalysingPipe, SharedAnalyser, joined


class Roots(AnalysingPipe[RootFinder]):
    """Sets ``Token._.root``, ``roots`` and ``radicals``. Until it is fitted, it uses the bundled model.

    Args:
        lang: ``"he"`` or ``"ar"``.
        name: The component's name in the pipeline.
        method: ``"context"``, or ``"daya"`` for the method of Daya et al. (2008).
        scorer: Scores examples for ``nlp.evaluate``.
        shared: The pipeline's analyser, which the default method shows a part of.

    Raises:
        SemiticError: The language or the method is unknown.

    Example:
        >>> import spacy_semitic
        >>> spacy_semitic.load("he")("המכתב")[0]._.root
        'כתב'
    """

    task = "roots"
    _main_score = "root_acc"
    methods: ClassVar = {"context": Teaching.from_model, "daya": open_daya}
    #: What the pipeline had been taught when the engine was opened.
    _taught: Teaching | None = None

    def __init__(
        self,
        lang: str,
        name: str = "semitic_roots",
        method: str = "context",
        scorer: Callable[..., dict[str, Any]] | None = None,
        shared: SharedAnalyser | None = None,
    ) -> None:
        get_language(lang)
        super().__init__(lang, name, method, scorer, shared)

    def add_words(self, words: Words) -> "Roots":
        """Add or correct words, as ``semitic_morphology`` does. They are saved with the pipeline.

        Args:
            words: ``{word: root}``, with None for no root; or entries or a file as that component takes them.

        Returns:
            The component.

        Raises:
            SemiticError: The file cannot be read, or a word or a field is not valid.
        """
        self._add_words(words)
        return self

    def _register(self) -> None:
        getters.register_roots()

    def _open(self) -> RootFinder:
        """Return Daya's method with the roots that the pipeline has been taught by now."""
        if self._engine is None or self._taught is not self.shared.teaching:
            self._taught, self._engine = self.shared.teaching, open_daya(self._model())
        return self._engine

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Serialise what the analyser was taught, or the model of Daya's method with the taught words.

        Args:
            exclude: Ignored. spaCy passes it to every component.

        Returns:
            The bytes.
        """
        data, words = super().to_bytes(), self.shared.teaching.words
        return (
            data if self._is_default or not words else with_entries(Model.from_bytes(data), words).to_bytes()
        )

    def _load(self, data: bytes, origin: str) -> "Roots":
        if self._is_default or not data:
            return super()._load(data, origin)
        with checked(origin):
            model, words = without_entries(Model.from_bytes(data, origin))
        super()._load(model.to_bytes() if words else data, origin)
        if words:
            self.shared.teach(self.shared.teaching.with_words(words, keep_cuts=True))
        return self

    def _unpickled(self) -> None:
        from_first_release = "shared" not in vars(self)
        super()._unpickled()
        if from_first_release and self._stored:
            self._load(self._stored, f"the model of {self.name}")

    def _splits(self, doc: Doc) -> list[Split]:
        """Read the prefixes. Where no earlier component set them, ask the analyser."""
        found = records.read_splits(doc)
        if None in found:
            analysed = self.shared.analyser.analyse(records.texts(doc), found)
            return [Record._make(fields).split for fields in analysed]
        return found  # type: ignore[return-value]

    def _is_annotated(self, doc: Doc) -> bool:
        return records.has_any(doc, records.ROOTS)

    def _annotate(self, docs: list[Doc]) -> None:
        if self._is_default:
            for doc in docs:
                if not self.shared.analyse(doc).alone:
                    records.erase(doc, records.ROOTS)
            return
        for doc, roots in zip(docs, self._open()([self._splits(doc) for doc in docs]), strict=True):
            records.write(doc, records.ROOTS, roots)

    def _learn(self, docs: Iterable[Doc]) -> Model:
        from .annotations import annotated_sentences, gold_root

        if self._is_default:
            from ..morphology.training.fitting import with_roots

            sentences = [sentence for sentence in annotated_sentences(docs) if any(sentence.annotations)]
            return with_roots(self.shared.analyser, sentences).to_model()
        from ..morphology.papers.daya_training import train

        grammar = Grammar.of(self.lang)
        examples: dict[str, set[str]] = defaultdict(set)
        for doc in docs:
            for token, split in zip(doc, self._splits(doc), strict=True):
                prefix, base = grammar.parts(split)
                if base and (root := gold_root(token)):
                    examples[prefix + base].add(root)
        lists = (unpack_strings(self._model().arrays[name]) for name in ("roots", "rootless"))
        return train(examples, self.lang, *lists)


@Language.factory(
    "semitic_roots",
    assigns=["token._.root", "token._.roots", "token._.radicals"],
    default_config={"method": "context", "scorer": {"@scorers": scorers.ROOTS}},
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
    return Roots(nlp.lang or "", name, method, scorer, joined(nlp))
