"""``semitic_morphology``: sets each token's lemma, part of speech, features and norm."""

from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from ..lang import get_language
from ..models.store import Model
from ..morphology.teaching import Teaching
from ..morphology.wordlist import Words
from . import getters, records, scorers
from .shared import AnalysingPipe, joined
from .writing import AttributeWriter

_ATTRIBUTES = ("token.lemma", "token.pos", "token.morph", "token.norm")
_EXTENSIONS = ("prefixes", "base", "root", "roots", "radicals", "suffix", "pattern", "analyses")
#: The scores of the first three attributes.
_SCORES = ("lemma_acc", "pos_acc", "morph_acc")


class Morphology(AnalysingPipe[Teaching]):
    """Chooses one reading for each word, and shows all of it.

    It sets ``lemma_``, ``pos_``, ``morph`` and ``norm_``, which are those of the word's host; ``_.suffix``,
    ``_.pattern`` and ``_.analyses``; and the prefixes and the root. Cuts that a user or ``dinur`` gave are kept.
    An attribute that another component of the pipeline says that it assigns is left to that one.

    Args:
        nlp: The pipeline, in ``"he"`` or ``"ar"``.
        name: The component's name in the pipeline.
        method: ``"context"``, the only one.
        scorer: Scores examples for ``nlp.evaluate``.

    Raises:
        SemiticError: The language or the method is unknown.

    Example:
        >>> import spacy_semitic
        >>> token = spacy_semitic.load("he")("ובמכתביהם נכתבו שירים")[0]
        >>> token.lemma_, token.pos_, str(token.morph), token._.suffix
        ('מכתב', 'NOUN', 'Gender=Masc|Number=Plur', 'הם')
    """

    task = "morphology"
    methods: ClassVar = {"context": Teaching.from_model}
    _writer: AttributeWriter | None = None

    def __init__(
        self,
        nlp: Language,
        name: str = "semitic_morphology",
        method: str = "context",
        scorer: Callable[..., dict[str, Any]] | None = None,
    ) -> None:
        super().__init__(get_language(nlp.lang or "").code, name, method, scorer, joined(nlp))
        self._nlp = nlp
        #: The components that were running when the pipeline was last looked at, and what they left to this one.
        self._running: list[Any] | None = None
        self._own: list[bool] = []

    def add_words(self, words: Words) -> "Morphology":
        """Add or correct words. They take effect at once, and are saved with the pipeline.

        An entry decides the word's cut, and covers its prefixed and inflected forms.

        Args:
            words: ``{word: {"lemma": ..., "pos": ..., "root": ...}}``, where any field may be left out and a root
                of None means no root; or the path of a file with such columns.

        Returns:
            The component.

        Raises:
            SemiticError: The file cannot be read, or a word or a field is not valid.

        Example:
            >>> import spacy_semitic
            >>> nlp = spacy_semitic.load("he")
            >>> pipe = nlp.get_pipe("semitic_morphology").add_words({"בלוגר": {"pos": "NOUN", "root": "בלגר"}})
            >>> [(token.lemma_, token._.root) for token in nlp("והבלוגרים")]
            [('בלוגר', 'בלגר')]
        """
        self._add_words(words)
        return self

    def score(self, examples: Iterable[Example], **kwargs: Any) -> dict[str, Any]:
        """Score the attributes that no other component assigns, since that one has scores of the same names.

        Args:
            examples: The predicted docs with their references.
            **kwargs: Passed to the scorer.

        Returns:
            The scores by name.
        """
        of_others = [name for name, own in zip(_SCORES, self._own_attributes(), strict=False) if not own]
        return {name: x for name, x in super().score(examples, **kwargs).items() if name not in of_others}

    def _is_annotated(self, doc: Doc) -> bool:
        """Lemmas and tags alone may be another component's, on tokens that are not written words."""
        return records.has_any(doc, records.PREFIXES) or records.has_any(doc, records.ROOTS)

    def _register(self) -> None:
        getters.register_morphology()

    def _annotate(self, docs: list[Doc]) -> None:
        lemma, pos, morph, norm = self._own_attributes()
        for doc in docs:
            if self._writer is None or self._writer.vocab is not doc.vocab:
                self._writer = AttributeWriter(doc.vocab)
            self._writer.write(doc, self.shared.analyse(doc).records, lemma, pos, morph, norm)

    def _own_attributes(self) -> list[bool]:
        """Say, for each of ``_ATTRIBUTES``, whether no other running component assigns it."""
        nlp = self._nlp
        if (running := nlp.pipeline) == self._running:
            return self._own
        others = [name for name, pipe in running if not isinstance(pipe, AnalysingPipe)]
        assigned = {attribute.rstrip("_") for name in others for attribute in nlp.get_pipe_meta(name).assigns}
        self._own, self._running = [attribute not in assigned for attribute in _ATTRIBUTES], running
        return self._own

    def _learn(self, docs: Iterable[Doc]) -> Model:
        from ..morphology.training.fitting import fit
        from .annotations import annotated_sentences

        return fit(self.shared.analyser, annotated_sentences(docs)).to_model()

    def __reduce__(self) -> tuple[Any, ...]:
        make, arguments, state = super().__reduce__()
        return make, arguments, state | {"_writer": None, "_running": None}


@Language.factory(
    "semitic_morphology",
    assigns=[*_ATTRIBUTES, *(f"token._.{name}" for name in _EXTENSIONS)],
    default_config={"method": "context", "scorer": {"@scorers": scorers.MORPHOLOGY}},
)
def make_morphology(
    nlp: Language, name: str, method: str, scorer: Callable[..., dict[str, Any]] | None
) -> Morphology:
    """Make the component for ``nlp.add_pipe("semitic_morphology")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        method: ``"context"``.
        scorer: Scores examples for ``nlp.evaluate``.

    Returns:
        A ``Morphology``. That class has an example.

    Raises:
        SemiticError: The language or the method is unknown.
    """
    return Morphology(nlp, name, method, scorer)
