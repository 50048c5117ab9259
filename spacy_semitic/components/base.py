"""What all components with a model share: batches, errors, learning and serialisation."""

import struct
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain
from typing import Any, ClassVar, Generic, TypeVar

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc
from spacy.training import Example

from ..errors import SemiticError, check_method
from ..models.store import Model, bundled, checked, is_bundled
from .saving import Saved, blank_of, open_model

Engine = TypeVar("Engine")
Self = TypeVar("Self", bound="Component[Any]")

#: A batch ends at this many tokens: enough to share the cost of array operations.
_BATCH_TOKENS = 20_000


# Generic comes first: before spaCy 3.8.7, Pipe.__init_subclass__ does not call that of the bases after it.
class Component(Generic[Engine], Saved, Pipe):
    """A component whose method runs on a stored model.

    It holds the model as bytes, and opens them on first use. A saved pipeline contains the model even if it
    is the bundled one, so it gives the same results under later releases. The default analyser is the exception:
    of it, a pipeline holds only what it was taught.

    Args:
        lang: The pipeline's language code.
        name: The component's name in the pipeline.
        method: One of the keys of ``methods``.
        scorer: Scores examples for ``nlp.evaluate``.

    Raises:
        SemiticError: The method is unknown, or other code owns one of the component's extensions.

    Example:
        >>> import spacy
        >>> nlp = spacy.blank("en")
        >>> texts = ["I lost my card", "my card is lost", "exchange rate?", "a bad exchange rate"]
        >>> fitted = nlp.add_pipe("term_clusters").fit(nlp.tokenizer.pipe(texts))
        >>> copy = spacy.blank("en").add_pipe("term_clusters").from_bytes(fitted.to_bytes())
        >>> [doc._.cluster_label for doc in copy.pipe(nlp.tokenizer.pipe(["Which exchange rate?"]))]
        ['exchange rate']
    """

    #: The first half of the model's kind; the second is the method.
    task: ClassVar[str]
    #: For each method, what turns a model into the object that does the work.
    methods: ClassVar[Mapping[str, Callable[[Model], Any]]]
    #: The score that ``spacy train`` reports for it, in a pipeline that has nothing else to train. A factory's
    #: default weights would count in every pipeline, and dilute the score of the component that is trained.
    _main_score: ClassVar[str | None] = None

    def __init__(
        self, lang: str, name: str, method: str, scorer: Callable[..., dict[str, Any]] | None = None
    ) -> None:
        check_method(method, self.methods, name)
        self.lang, self.name, self.method, self.scorer = lang, name, method, scorer
        self._stored: bytes | None = None
        self._engine: Engine | None = None
        #: Where a model that was not bundled or learned here came from.
        self._origin: str | None = None
        self._register()

    @abstractmethod
    def _register(self) -> None:
        """Add the extensions."""

    @abstractmethod
    def _annotate(self, docs: list[Doc]) -> None:
        """Write the annotations of a batch of docs, in place."""

    @abstractmethod
    def _learn(self, docs: Iterable[Doc]) -> Model:
        """Return a model that is learned from the docs."""

    def __call__(self, doc: Doc) -> Doc:
        """Annotate one doc.

        Args:
            doc: The doc, which is changed in place.

        Returns:
            The same doc.

        Raises:
            SemiticError: The component needs a model and has none, or a loaded model is damaged.
        """
        self._run([doc])
        return doc

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 256) -> Iterator[Doc]:
        """Annotate a stream of docs in batches, which is faster than one at a time.

        Args:
            stream: The docs, which are changed in place.
            batch_size: The most docs in a batch. A batch of long docs ends sooner.

        Yields:
            The docs, in order.

        Raises:
            SemiticError: As for a single doc. Errors go to the pipeline's error handler, which by default
                raises them; if it does not, only the doc that failed is dropped.
        """
        for batch in _batches(stream, batch_size):
            try:
                self._run(batch)
                done: Iterable[Doc] = batch
            except Exception:
                # One at a time, to find the docs at fault and hand those to the error handler.
                done = super().pipe(batch)
            yield from done

    def _run(self, docs: list[Doc]) -> None:
        """Annotate a batch, and name the loaded model in an error that it may have caused."""
        try:
            self._annotate(docs)
        except (LookupError, ValueError, TypeError, ArithmeticError, struct.error) as error:
            if self._origin is None or isinstance(error, SemiticError):
                raise
            # Opening a model checks its shapes, but not every value in it.
            raise SemiticError(
                f"{self.name} failed with {self._origin}, which may be damaged: {error!r:.120}"
            ) from error

    def fit(self: Self, docs: Iterable[Doc]) -> Self:
        """Learn a model, which replaces the present one. The default analyser adds to what it knows instead.

        Args:
            docs: The docs to learn from, such as ``nlp.tokenizer.pipe(texts)``. They are read once.

        Returns:
            The component.

        Raises:
            SemiticError: An item is not a ``Doc``, or the docs have too little to learn from.
        """
        return self._keep(self._learn(checked_docs(docs)))

    def _keep(self: Self, model: Model) -> Self:
        """Make a newly learned model the component's own."""
        self._stored, self._engine, self._origin = model.to_bytes(), None, None
        return self

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]] | None = None,
        *,
        nlp: Language | None = None,
        corpus: Callable[[Language], Iterable[Example]] | None = None,
    ) -> None:
        """Learn from the reference docs of examples. With no examples, keep the present model.

        ``nlp.initialize`` and ``spacy train`` call this. In a pipeline with a trainable component the examples are
        that one's, so a model is kept unless they carry the annotation that this component sets.

        Args:
            get_examples: Returns the examples.
            nlp: The pipeline, which is passed to ``corpus``.
            corpus: A corpus reader to use in place of ``get_examples``. A config gives one for ``spacy
                assemble``, which passes no examples.

        Raises:
            SemiticError: The examples have too little to learn from.
        """
        given = get_examples or list
        read = partial(corpus, nlp) if corpus and nlp else given
        weights = nlp.config["training"]["score_weights"] if nlp else {}
        if trains_another := nlp is not None and _has_trainable(nlp):
            weights.pop(self._main_score, None)  # the config of a saved pipeline may have it
            # A corpus that a config gives to this component alone is meant for it.
            is_for_another = self._has_model() and _first_text(read) == _first_text(given)
            if is_for_another and not any(self._is_annotated(example.reference) for example in read()):
                return
        docs = (example.reference for example in read())
        first = next(docs, None)
        # With no examples of the user's, spaCy passes a doc of the words x, y and z.
        if first is not None and [token.text for token in first] != ["x", "y", "z"]:
            if self._main_score and read is given and not trains_another:
                weights.setdefault(self._main_score, 1.0)
            self.fit(chain([first], docs))

    def _has_model(self) -> bool:
        return bool(self._stored) or self._has_default()

    def _is_annotated(self, doc: Doc) -> bool:
        """Tell whether a doc was given annotation of the kind that this component sets."""
        return False

    @property
    def _kind(self) -> str:
        return f"{self.task}-{self.method}"

    def _model(self) -> Model:
        """Return the component's own model, or else the bundled one."""
        if not (data := self.to_bytes()):
            raise SemiticError(
                f"{self.name} has no model for language {self.lang!r} yet: call fit(docs) first"
            )
        return Model.from_bytes(data)

    def _open(self) -> Engine:
        """Return the engine, which is the object that runs the model. It is built on first use."""
        if self._engine is None:
            self._engine = self.methods[self.method](self._model())
        return self._engine

    def _has_default(self) -> bool:
        """Return whether a bundled model fits this component's method, language and settings."""
        return is_bundled(self._kind, self.lang)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Serialise the model.

        Args:
            exclude: Ignored. spaCy passes it to every component.

        Returns:
            The component's own model, else the bundled one, else no bytes.
        """
        return self._stored or (bundled(self._kind, self.lang) if self._has_default() else b"")

    def _load(self: Self, data: bytes, origin: str) -> Self:
        engine = None
        if data:
            model = open_model(data, origin, self._kind, self.lang)
            with checked(origin):
                engine = self.methods[self.method](model)
        self._stored, self._engine, self._origin = data or None, engine, origin if data else None
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        # The engine is rebuilt from the bytes, and a new process needs the extensions.
        # The state follows the object, since it may lead back to it through the pipeline.
        return blank_of, (type(self),), vars(self) | {"_engine": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._unpickled()

    def _unpickled(self) -> None:
        self._register()


def _restore(cls: type[Self], state: dict[str, Any]) -> Self:
    """Rebuild a component that the first release pickled."""
    component = cls.__new__(cls)
    component.__setstate__(state)
    return component


def _has_trainable(nlp: Language) -> bool:
    """Disabled components count, since ``spacy train`` disables the frozen and the resumed ones to initialise."""
    return any(getattr(component, "is_trainable", False) for _, component in nlp.components)


def _first_text(get_examples: Callable[[], Iterable[Example]]) -> str | None:
    return next((example.reference.text for example in get_examples()), None)


def _batches(docs: Iterable[Doc], size: int) -> Iterator[list[Doc]]:
    """Group docs into batches that end at ``size`` docs or ``_BATCH_TOKENS`` tokens."""
    batch: list[Doc] = []
    tokens = 0
    for doc in docs:
        batch.append(doc)
        tokens += len(doc)
        if len(batch) >= size or tokens >= _BATCH_TOKENS:
            yield batch
            batch, tokens = [], 0
    if batch:
        yield batch


def checked_docs(docs: Iterable[Doc]) -> Iterator[Doc]:
    """Yield the docs, and raise ``SemiticError`` at the first item that is not a ``Doc``."""
    for doc in docs:
        if not isinstance(doc, Doc):
            raise SemiticError(
                f"fit takes Doc objects, not {type(doc).__name__}: pass nlp.tokenizer.pipe(texts)"
            )
        yield doc
