"""``authorship``: sets ``author`` and ``author_probability`` on tokens and spans, and the authors' runs.

The runs are in ``Doc.spans["authors"]``. Each token's record (see ``records``) is ``("", author,
probability)``. Other components put the token's text first; an empty one keeps the record valid after any
retokenising. The methods are imported on first use, since spaCy imports every factory with every pipeline.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, Any, ClassVar
from warnings import warn

from spacy.attrs import IDX
from spacy.language import Language
from spacy.tokens import Doc, Span, Token

from ..errors import SemiticError
from ..models.store import Model
from ..text import cutting
from . import records
from .extensions import register
from .readers import ReadingPipe

if TYPE_CHECKING:
    from ..authors.attribution import Attribution, Attributor
    from ..authors.decomposition import AnalysedText

#: The keys in ``Doc.spans`` of the runs that are found, and of the known authors that a user gives.
SPANS, KNOWN = "authors", "known_authors"
UNITS = (*cutting.UNITS, "doc")


def _attributor(model: Model) -> "Attributor":
    from ..authors.attribution import Attributor

    return Attributor(model)


class Authorship(ReadingPipe["Attributor"]):
    """Labels the units of a doc with their authors.

    Until it is fitted, it splits each doc by itself. ``fit`` reads its docs as one work, and the component
    then labels any doc with those authors. Spans in ``doc.spans["known_authors"]`` fix the authors of their
    units. Reasons to doubt a split are issued as Python warnings.

    Args:
        lang: The pipeline's language code.
        name: The component's name in the pipeline.
        method: ``"sequence"`` or ``"koppel"``.
        authors: The number of authors, from 1 to 12, or None to find it.
        unit: What has one author: ``"sentence"``, ``"verse"``, ``"line"``, ``"paragraph"`` or ``"doc"``.
        synonyms: Sets of words, phrases or Strong's numbers, in place of the Biblical ones.
        seed: The same input and seed give the same result.
        function_words: Judge by function words, prefixes and punctuation only.
        nlp: The pipeline, whose taught words count.

    Raises:
        SemiticError: A setting is not valid.

    Example:
        >>> import random, spacy
        >>> rng = random.Random(0)
        >>> habits = ["while on big but the of".split(), "whilst upon large yet the of".split()]
        >>> units = [" ".join(rng.choices(habits[i // 20 % 2], k=40)) for i in range(80)]
        >>> nlp = spacy.blank("en")
        >>> pipe = nlp.add_pipe("authorship", config={"authors": 2}).fit(nlp.tokenizer.pipe(units))
        >>> nlp("whilst upon the large yet upon large")[:]._.author
        1
    """

    task = "authors"
    methods: ClassVar = {"sequence": _attributor, "koppel": _attributor}

    def __init__(
        self,
        lang: str,
        name: str = "authorship",
        method: str = "sequence",
        authors: int | None = None,
        unit: str = "sentence",
        synonyms: Sequence[Sequence[str]] | None = None,
        seed: int = 0,
        *,
        function_words: bool = False,
        nlp: Language | None = None,
    ) -> None:
        from ..authors.decomposition import AuthorSettings

        super().__init__(lang, name, method, nlp)
        if unit not in UNITS:
            raise SemiticError(f"unknown unit {unit!r}: use one of {', '.join(map(repr, UNITS))}")
        self._unit, self._settings = (
            unit,
            AuthorSettings(lang, method, authors, synonyms, seed, function_words),
        )

    def _register(self) -> None:
        register(Token, "author", token_author)
        register(Token, "author_probability", token_probability)
        register(Span, "author", span_author)
        register(Span, "author_probability", span_probability)

    def _is_annotated(self, doc: Doc) -> bool:
        return bool(doc.spans.get(KNOWN))

    def _annotate(self, docs: list[Doc]) -> None:
        from ..authors.decomposition import AnalysedText, check_size

        for doc in docs:
            spans = self._cut(doc)
            text = AnalysedText([[token.text for token in span] for span in spans], self._analyser)
            labels: list[int | None] = [None] * len(spans)
            probabilities: list[tuple[float, ...]] = [()] * len(spans)
            names: list[str] = []
            if text.units and self._stored:
                labels, probabilities = text.expand(*self._open()(text.units))
                names = self._open().names
            elif text.units:
                check_size(len(doc.text))
                try:
                    found, names = self._attribute(text, _known(spans))
                except SemiticError as error:
                    raise SemiticError(
                        f"{error}; to label it from other text, call fit(docs) first"
                    ) from None
                labels, probabilities = text.expand(found.labels, found.probabilities)
            unit_records = [
                ("", a, None if a is None else p[a]) for a, p in zip(labels, probabilities, strict=True)
            ]
            records.write(
                doc,
                records.AUTHORS,
                [record for span, record in zip(spans, unit_records, strict=True) for _ in span],
            )
            runs = []
            with_words = [
                (label, span) for label, span, p in zip(labels, spans, probabilities, strict=True) if p
            ]
            for label, run in groupby(with_words, lambda pair: pair[0]):
                if label is not None:
                    parts = [span for _, span in run]
                    runs.append(Span(doc, parts[0].start, parts[-1].end, names[label]))
            doc.spans[SPANS] = runs

    def _learn(self, docs: Iterable[Doc]) -> Model:
        from ..authors.decomposition import AnalysedText, check_size

        tokens, known, size = [], [], 0
        for doc in docs:
            check_size(size := size + len(doc.text))
            spans = self._cut(doc)
            tokens += [[token.text for token in span] for span in spans]
            known += _known(spans)
        found, names = self._attribute(AnalysedText(tokens, self._analyser), known)
        return found.to_model(self.method, self.lang, names, self._settings.function_words)

    def _attribute(self, text: "AnalysedText", known: list[str | None]) -> tuple["Attribution", list[str]]:
        """Split a text, issue its warnings, and return the split and the authors' names."""
        found, names = self._settings.attribute(text, known)
        for warning in found.warnings:
            warn(f"{self.name}: {warning}", stacklevel=2)
        return found, names

    def _cut(self, doc: Doc) -> list[Span]:
        """Return a doc's units, which together cover all its tokens."""
        if not len(doc):
            return []
        if self._unit == "doc":
            return [doc[:]]
        if self._unit == "sentence" and doc.has_annotation("SENT_START"):
            return list(doc.sents)
        offsets = doc.to_array(IDX).tolist()
        starts = {bisect_left(offsets, start) for start, _ in cutting.cut(doc.text, self._unit)}
        return [doc[start:end] for start, end in pairwise(sorted({0, *starts, len(doc)}))]


def _known(spans: Sequence[Span]) -> list[str | None]:
    """Return each unit's known author: the label that most of its tokens have in the known spans, or None."""
    if not spans or KNOWN not in spans[0].doc.spans:
        return [None] * len(spans)
    name_at = {
        i: span.label_ or None for span in spans[0].doc.spans[KNOWN] for i in range(span.start, span.end)
    }
    return [Counter(map(name_at.get, range(span.start, span.end))).most_common(1)[0][0] for span in spans]


def _record(token: Token) -> Sequence[Any]:
    """Return a token's record. A piece of a token that was split has the record of the first piece."""
    while not (record := records.read(token, records.AUTHORS)) and token.i and not token.nbor(-1).whitespace_:
        token = token.nbor(-1)
    return record or ("", None, None)


def token_author(token: Token) -> int | None:
    """Return the number of a token's author, or None if it has none."""
    return _record(token)[1]


def token_probability(token: Token) -> float | None:
    """Return the probability of a token's author, or None if it has none."""
    return _record(token)[2]


def span_author(span: Span) -> int | None:
    """Return the author of most of the span's labelled tokens, or None if there are none."""
    votes = Counter(author for author in map(token_author, span) if author is not None)
    return votes.most_common(1)[0][0] if votes else None


def span_probability(span: Span) -> float | None:
    """Return the mean probability over the tokens of the span's author, or None if it has none."""
    author = span_author(span)
    probabilities = [share for _, label, share in map(_record, span) if label == author]
    return None if author is None else round(sum(probabilities) / len(probabilities), 6)


@Language.factory(
    "authorship",
    assigns=[
        "token._.author",
        "token._.author_probability",
        "span._.author",
        "span._.author_probability",
        "doc.spans",
    ],
    default_config={
        "method": "sequence",
        "authors": None,
        "unit": "sentence",
        "synonyms": None,
        "seed": 0,
        "function_words": False,
    },
)
def make_authorship(
    nlp: Language,
    name: str,
    method: str,
    authors: int | None,
    unit: str,
    synonyms: list[list[str]] | None,
    seed: int,
    function_words: bool = False,
) -> Authorship:
    """Make the component for ``nlp.add_pipe("authorship")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        method: ``"sequence"`` or ``"koppel"``.
        authors: The number of authors, from 1 to 12, or None to find it.
        unit: What has one author: ``"sentence"``, ``"verse"``, ``"line"``, ``"paragraph"`` or ``"doc"``.
        synonyms: Sets of words, phrases or Strong's numbers, in place of the Biblical ones.
        seed: The same input and seed give the same result.
        function_words: Judge by function words, prefixes and punctuation only.

    Returns:
        An ``Authorship``. That class has an example.

    Raises:
        SemiticError: A setting is not valid.
    """
    return Authorship(
        nlp.lang or "", name, method, authors, unit, synonyms, seed, function_words=function_words, nlp=nlp
    )
