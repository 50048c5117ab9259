"""``concepts``: sets ``Token._.concepts``."""

from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

from spacy.language import Language
from spacy.tokens import Doc, Token

from ..concepts.reading import Reading, TokenizedSentence, reading_of, spans
from ..concepts.result import Concepts, from_model, to_model
from ..models.store import Model
from ..morphology.analysis import Analysis, Record
from ..text.grammar import Split
from . import records
from .extensions import register
from .readers import ReadingPipe


class ConceptTagger(ReadingPipe[Concepts]):
    """Sets ``Token._.concepts``: the ids of the concepts that hold a token's lemma, or its base if they hold forms.

    It must learn first, by ``fit`` or ``initialize``. It uses the analyses and prefixes that a doc has, and
    analyses a doc that has none.

    Args:
        lang: The pipeline's language code.
        name: The component's name in the pipeline.
        method: ``"weighted"`` or ``"davidov"``.
        split: Cut Hebrew and Arabic prefixes off first.
        min_cohesion: Keep the concepts with this cohesion or more. With None the method chooses.
        nlp: The pipeline, whose taught words count.

    Raises:
        SemiticError: The method is unknown.

    Example:
        >>> import spacy
        >>> from itertools import permutations
        >>> topics = {
        ...     "we painted it {} and {} today": "red green blue grey",
        ...     "she bought fresh {} and {} there": "figs pears plums dates",
        ...     "they flew to {} and {} by night": "spain italy greece france",
        ... }
        >>> texts = [text.format(*pair) for text in topics for pair in permutations(topics[text].split(), 2)]
        >>> nlp = spacy.blank("en")
        >>> tagger = nlp.add_pipe("concepts").fit(nlp.tokenizer.pipe(texts))
        >>> [tagger.result.concepts[number] for number in nlp("red")[0]._.concepts]
        [['blue', 'green', 'grey', 'red']]
    """

    task = "concepts"
    methods: ClassVar = {"weighted": from_model, "davidov": from_model}

    def __init__(
        self,
        lang: str,
        name: str = "concepts",
        method: str = "weighted",
        split: bool = True,
        min_cohesion: float | None = None,
        *,
        nlp: Language | None = None,
    ) -> None:
        super().__init__(lang, name, method, nlp)
        self._split, self._min_cohesion = split, min_cohesion

    @property
    def result(self) -> Concepts:
        """The learned concepts, as ``find_concepts`` returns them. Before fitting it raises ``SemiticError``."""
        return self._open()._read_by(self._analyser)

    def _register(self) -> None:
        register(Token, "concepts", get_concepts)

    def _annotate(self, docs: list[Doc]) -> None:
        wholes = [self._as_one_sentence(doc) for doc in docs]
        for doc, whole, ids in zip(docs, wholes, self.result._ids_of(wholes), strict=True):
            records.write(doc, records.CONCEPTS, list(zip(whole.tokens, ids, strict=True)))

    def _learn(self, docs: Iterable[Doc]) -> Model:
        from ..concepts.finding import learn

        text = (sentence for doc in docs for sentence in self._sentences(doc))
        return to_model(learn(text, self.lang, self._analyser, self.method, self._split, self._min_cohesion))

    def _as_one_sentence(self, doc: Doc) -> TokenizedSentence:
        """Return all of a doc's tokens, with their readings if it has any analyses or prefixes."""
        tokens, splits = records.texts(doc), records.read_splits(doc)
        if not any(splits):
            return TokenizedSentence("", tokens)
        if not (analyser := self._analyser):
            cuts = (split[1] if split else () for split in splits)
            return TokenizedSentence("", tokens, list(map(Reading, tokens, cuts)))
        found = list(map(_own_analysis, records.read_all(doc, records.MORPHOLOGY), splits))
        if None in found:
            again = (Record._make(fields).best for fields in analyser.analyse(tokens, splits))
            found = [own or new for own, new in zip(found, again, strict=True)]
        return TokenizedSentence("", tokens, list(map(reading_of, tokens, filter(None, found))))

    def _sentences(self, doc: Doc) -> Iterable[TokenizedSentence]:
        """Yield a doc's sentences, cut at punctuation and line ends, without white-space tokens."""
        _, tokens, readings = self._as_one_sentence(doc)
        for start, stop in spans(tokens):
            if kept := [at for at in range(start, stop) if not tokens[at].isspace()]:
                known = [readings[at] for at in kept] if readings else None
                yield TokenizedSentence(doc[start:stop].text, [tokens[at] for at in kept], known)


def _own_analysis(fields: Sequence[Any] | None, split: Split | None) -> Analysis | None:
    """Return the analysis in a token's record, unless the token has been merged or cut otherwise since."""
    record = Record._make(fields) if fields else None
    return record.best if record and record.split == split else None


def get_concepts(token: Token) -> tuple[int, ...]:
    """Return the ids of a token's concepts."""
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
    """Make the component for ``nlp.add_pipe("concepts")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        method: ``"weighted"`` or ``"davidov"``.
        split: Cut Hebrew and Arabic prefixes off first.
        min_cohesion: Keep the concepts with this cohesion or more, from 0 to 1. With None the method chooses.

    Returns:
        A ``ConceptTagger`` that has not learned yet. That class has an example.

    Raises:
        SemiticError: The method is unknown.
    """
    return ConceptTagger(nlp.lang or "", name, method, split, min_cohesion, nlp=nlp)
