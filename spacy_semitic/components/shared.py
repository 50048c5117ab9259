"""The one analyser that the components of a pipeline share."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from spacy.attrs import IDX, ORTH
from spacy.language import Language
from spacy.tokens import Doc
from spacy.vocab import Vocab

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..models.store import Model, checked
from ..morphology import teaching as taught
from ..morphology.analyser import Analyser, analyser_of
from ..morphology.teaching import Teaching
from ..morphology.wordlist import Words, entries_of
from . import records, stop_flags
from .base import Component, Engine, Self
from .writing import TextReader, write_records


class _Analysed(NamedTuple):
    """What a doc was like when it was last analysed, and the result."""

    #: Where its tokens start.
    starts: list[int]
    user_data_size: int
    #: Whether it held nothing else in ``user_data``, and so no given cut or root.
    alone: bool
    records: list[Any]


class SharedAnalyser:
    """Holds what a pipeline was taught, and analyses each doc once for all the components that ask."""

    def __init__(self, teaching: Teaching) -> None:
        self._texts = TextReader()
        #: The vocabulary whose ``is_stop`` follows this analyser, and the analyser that its flags were set by.
        self.vocab: Vocab | None = None
        self._flagged_by: Analyser | None = None
        self.teach(teaching)

    def teach(self, teaching: Teaching) -> None:
        """Replace what was taught. It takes effect at once."""
        self.teaching = teaching
        self._analyser: Analyser | None = None
        self._analysed: WeakKeyDictionary[Doc, _Analysed] = WeakKeyDictionary()

    @property
    def analyser(self) -> Analyser:
        if self._analyser is None:
            self._analyser = analyser_of(self.teaching)
            if self.vocab is not None and self._flagged_by is not None:
                stop_flags.revise(self.vocab, self._flagged_by)
            self._flagged_by = self._analyser
        return self._analyser

    def flag_stop_words(self, vocab: Vocab) -> None:
        """Have a vocabulary's ``is_stop`` see through prefixes and points, by this analyser."""
        if vocab is not self.vocab and self.teaching.lang in LANGUAGES:
            self.vocab = vocab
            stop_flags.install(vocab, self.teaching.lang, self)

    def analyse(self, doc: Doc) -> _Analysed:
        """See that every token has the analyser's record, under the cuts that a user or a paper's method gave."""
        data, starts = doc.user_data, doc.to_array(IDX).tolist()
        if data:
            last = self._analysed.get(doc)
            if last and last.alone and last.starts == starts and last.user_data_size == len(data):
                return last
        if alone := not data:
            found = self.analyser.analyse(self._texts.texts(doc.to_array(ORTH).tolist(), doc.vocab.strings))
        else:
            found = self._under_given_cuts(doc)
        write_records(data, records.MORPHOLOGY, starts, found)
        result = self._analysed[doc] = _Analysed(starts, len(data), alone, found)
        return result

    def _under_given_cuts(self, doc: Doc) -> list[Any]:
        cuts = records.given_splits(doc)
        found = self.analyser.analyse(records.texts(doc), cuts if any(cuts) else ())
        parts = records.read_all(doc, records.PART)
        if any(parts):  # its words were analysed whole, before they were split
            return [
                kept or new
                for kept, new in zip(records.read_all(doc, records.MORPHOLOGY), found, strict=True)
            ]
        return found

    def __reduce__(self) -> tuple[Any, ...]:
        return SharedAnalyser, (self.teaching,)


def shared_by(nlp: Language) -> SharedAnalyser:
    """Return the analyser that a pipeline's components already share, or else a new one."""
    siblings: Iterator[Any] = (component for _, component in nlp.components)
    return next((c.shared for c in siblings if isinstance(c, AnalysingPipe)), None) or SharedAnalyser(
        Teaching(nlp.lang or "")
    )


def joined(nlp: Language) -> SharedAnalyser:
    """Return the analyser for a component that is being added to a pipeline. It now decides ``is_stop`` too."""
    shared = shared_by(nlp)
    shared.flag_stop_words(nlp.vocab)
    return shared


class AnalysingPipe(Component[Engine]):
    """A component whose default method is the pipeline's one analyser. Another method has a model of its own.

    Args:
        lang: The pipeline's language code.
        name: The component's name in the pipeline.
        method: One of the keys of ``methods``.
        scorer: Scores examples for ``nlp.evaluate``.
        shared: The pipeline's analyser. Without it, the component has its own.
    """

    def __init__(
        self,
        lang: str,
        name: str,
        method: str,
        scorer: Callable[..., dict[str, Any]] | None,
        shared: SharedAnalyser | None,
    ) -> None:
        super().__init__(lang, name, method, scorer)
        self.shared = shared or SharedAnalyser(Teaching(lang))

    @property
    def _is_default(self) -> bool:
        return self.method == "context"

    def _has_model(self) -> bool:
        return self._is_default or super()._has_model()

    def teaching(self) -> Teaching | None:
        """Tell what the pipeline's analyser was taught.

        Returns:
            That, or None in a language that has no analyser.
        """
        return self.shared.teaching if self.lang in LANGUAGES else None

    def paper_model(self) -> bytes:
        """Give the model of a paper's method.

        Returns:
            Its bytes, and none for the default method.
        """
        return b"" if self._is_default else self.to_bytes()

    def _add_words(self, words: Words) -> None:
        self.shared.teach(self.shared.teaching.with_words(entries_of(words, LANGUAGES[self.lang])))

    def _keep(self: Self, model: Model) -> Self:
        if model.kind != taught.KIND:
            return Component._keep(self, model)
        self.shared.teach(Teaching.from_model(model))  # type: ignore[attr-defined]
        return self

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        """Serialise what the analyser was taught, or the model of a paper's method.

        Args:
            exclude: Ignored. spaCy passes it to every component.

        Returns:
            The bytes. They do not hold the bundled analyser.
        """
        return self.shared.teaching.to_bytes() if self._is_default else super().to_bytes()

    def _load(self: Self, data: bytes, origin: str) -> Self:
        pipe: Any = self
        if not pipe._is_default:
            return Component._load(self, data, origin)
        if data:
            pipe.shared.teach(pipe._read_teaching(Model.from_bytes(data, origin), origin))
        return self

    def _read_teaching(self, model: Model, origin: str) -> Teaching:
        if model.lang != self.lang or model.kind not in (taught.KIND, self._kind):
            raise SemiticError(
                f"{origin} is a {model.kind} model for {model.lang!r}, not {self._kind} for {self.lang!r}"
            )
        with checked(origin):
            if model.kind == taught.KIND:
                return Teaching.from_model(model)
            from ..morphology.migration import migrated

            return migrated(model, self.shared.teaching)

    def __reduce__(self) -> tuple[Any, ...]:
        # The vocabulary is pickled with its getters, which hold the analyser: so that cannot hold it in turn.
        make, arguments, state = super().__reduce__()
        return make, arguments, state | {"_vocab": self.shared.vocab}

    def _unpickled(self) -> None:
        if (vocab := vars(self).pop("_vocab", None)) is not None:
            self.shared.flag_stop_words(vocab)
        if "shared" not in vars(self):  # from the first release
            self.shared = SharedAnalyser(Teaching(self.lang))
            if self._is_default:
                self._load(self._stored or b"", f"the model of {self.name}")
                self._stored = None
        super()._unpickled()
