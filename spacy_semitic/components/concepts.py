"""``concepts``: sets ``Token._.concepts``."""

from collections.abc import Iterable
from typing import ClassVar

from spacy.language import Language
from spacy.tokens import Doc, Token

from ..concepts.reading import Sentence, spans
from ..concepts.result import Concepts, from_model, to_model
from ..models.store import Model
from . import records
from .base import Component
from .extensions import register


class ConceptTagger(Component[Concepts]):
    """It uses the prefixes that a Doc has. In a Doc that has none, it finds them itself."""

    task = "concepts"
    methods: ClassVar = {"weighted": from_model, "davidov": from_model}

    def __init__(
        self,
        lang: str,
        name: str = "concepts",
        method: str = "weighted",
        split: bool = True,
        min_cohesion: float | None = None,
    ) -> None:
        super().__init__(lang, name, method)
        self._split, self._min_cohesion = split, min_cohesion

    @property
    def result(self) -> Concepts:
        """The concepts that were learned, as ``find_concepts`` returns them."""
        return self._open()

    def _register(self) -> None:
        register(Token, "concepts", get_concepts)

    def _annotate(self, docs: list[Doc]) -> None:
        wholes = [_whole(doc) for doc in docs]
        for doc, whole, ids in zip(docs, wholes, self._open()._ids_of(wholes), strict=True):
            records.write(doc, records.CONCEPTS, list(zip(whole.tokens, ids, strict=True)))

    def _learn(self, docs: Iterable[Doc]) -> Model:
        from ..concepts.finding import learn

        text = (sentence for doc in docs for sentence in _sentences(doc))
        return to_model(learn(text, self.lang, self.method, self._split, self._min_cohesion))


def _whole(doc: Doc) -> Sentence:
    splits = records.read_splits(doc)
    prefixes = [split[1] if split else () for split in splits] if any(splits) else None
    return Sentence("", records.texts(doc), prefixes)


def _sentences(doc: Doc) -> Iterable[Sentence]:
    _, tokens, prefixes = _whole(doc)
    for start, stop in spans(tokens):
        if kept := [at for at in range(start, stop) if not tokens[at].isspace()]:
            known = [prefixes[at] for at in kept] if prefixes else None
            yield Sentence(doc[start:stop].text, [tokens[at] for at in kept], known)


def get_concepts(token: Token) -> tuple[int, ...]:
    record = records.read(token, records.CONCEPTS)
    return tuple(record[1]) if record else ()


@Language.factory(
    "concepts",
    assigns=["token._.concepts"],
    default_config={"method": "weighted", "split": True, "min_cohesion": None},
)
def make_concepts(
    nlp: Language, name: str, method: str, split: bool, min_cohesion: float | None
) -> ConceptTagger:
    return ConceptTagger(nlp.lang or "", name, method, split, min_cohesion)
