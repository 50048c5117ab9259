"""``term_clusters``: gives docs and spans their cluster, its name and a score, and tokens their term cluster.

Each token's record (see ``records``) is a plain tuple, so that ``DocBin`` can store it::

    (token text, term cluster, sentence's cluster, its name, text's cluster, its name, text's length,
     sentence's score, text's score)

So a span still knows its cluster as a Doc of its own, and a Doc as a span of a larger one. The records of the first
release end before the scores.
"""

import os
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, Span, Token

from ..errors import SemiticError
from ..models.store import Model
from ..text.sentences import SENTENCE_ENDS
from . import records
from .base import checked_docs
from .extensions import register
from .readers import ReadingPipe
from .sentences import SentenceSplitter
from .views import FixedDict, FixedList, Names

if TYPE_CHECKING:
    from ..clusters.summary import Clustering


class _Fitted(NamedTuple):
    """An opened model."""

    #: A ``GraphClusters`` or a ``KotlermanClusters``.
    assigner: Any
    #: The clusters' names, terms and examples.
    summary: "Clustering"


def _opener(method: str) -> Any:
    """Return a function that opens a method's model.

    It imports the method on first use, since spaCy imports every factory with every pipeline.
    """

    def open_model(model: Model) -> _Fitted:
        from ..clusters import editing, history
        from ..clusters.fitting import METHODS
        from ..clusters.summary import clustering

        editing.check(model)
        history.weeks(model)
        return _Fitted(METHODS[method](model), clustering(model))

    return open_model


class Clusters(ReadingPipe[_Fitted]):
    """Assigns docs and sentences to named groups. It must learn first, by ``fit`` or ``initialize``.

    It sets ``cluster``, ``cluster_label`` and ``cluster_score`` on ``Doc`` and ``Span``, and
    ``Token._.term_cluster``.

    Args:
        lang: The pipeline's language code.
        name: The component's name in the pipeline.
        unit: What ``fit`` clusters: each ``"doc"`` or each ``"sentence"``.
        vectors: Also compare texts by ``doc.vector`` and ``span.vector``.
        nlp: The pipeline, whose taught words count.
        **settings: ``method``, ``clusters``, ``granularity``, ``embeddings`` and ``seed``, as in
            ``cluster_texts``.

    Raises:
        SemiticError: A setting is out of range, or in conflict with another.

    Example:
        >>> import spacy
        >>> nlp = spacy.blank("en")
        >>> texts = ["I lost my card", "my card is lost", "exchange rate?", "a bad exchange rate"]
        >>> clusters = nlp.add_pipe("term_clusters").fit(nlp.tokenizer.pipe(texts))
        >>> nlp("Which exchange rate?")._.cluster_label
        'exchange rate'
        >>> clusters.names[nlp("Which exchange rate?")._.cluster] = "Currency"
        >>> nlp("Which exchange rate?")._.cluster_label
        'Currency'
    """

    task = "clusters"
    methods: ClassVar = {method: _opener(method) for method in ("graph", "kotlerman")}

    def __init__(
        self,
        lang: str,
        name: str = "term_clusters",
        unit: str = "doc",
        vectors: bool = False,
        *,
        nlp: Language | None = None,
        **settings: Any,
    ) -> None:
        from ..clusters.fitting import ClusterSettings

        self._settings = ClusterSettings(**settings)
        if unit not in ("doc", "sentence"):
            raise SemiticError(f"unknown unit {unit!r} for {name}: use 'doc' or 'sentence'")
        if vectors and (self._settings.embeddings or self._settings.method != "graph"):
            raise SemiticError("vectors are for method 'graph', in place of embeddings")
        self._unit, self._vectors = unit, vectors
        super().__init__(lang, name, self._settings.method, nlp)

    @property
    def names(self) -> dict[int, str]:
        """Each cluster's name, by number. Setting an item renames its cluster.

        It raises ``SemiticError`` before fitting, and for a name that is blank or another cluster's.
        """
        names = Names(self._open().summary.names)
        names.rename = self._rename
        return names

    @names.setter
    def names(self, names: Mapping[int, str]) -> None:
        self._rename(dict(names))

    @property
    def terms(self) -> dict[int, list[str]]:
        """Each cluster's key terms, most distinctive first. Read-only. Before fitting it raises ``SemiticError``."""
        return FixedDict({number: FixedList(terms) for number, terms in self._open().summary.terms.items()})

    @property
    def examples(self) -> dict[int, list[str]]:
        """Each cluster's most typical texts. Read-only. Before fitting it raises ``SemiticError``."""
        return FixedDict(
            {number: FixedList(texts) for number, texts in self._open().summary.examples.items()}
        )

    def _rename(self, names: dict[int, str]) -> dict[int, str]:
        """Rename clusters, and return all the names. The assigner is kept, since it is slow to build."""
        from ..clusters.editing import renamed
        from ..clusters.summary import clustering

        assigner, model = self._open().assigner, renamed(self._model(), names)
        self._keep(model)._engine = fitted = _Fitted(assigner, clustering(model))
        return fitted.summary.names

    def merge(self, into: int, *others: int) -> "Clusters":
        """Make several clusters one. The numbers of the others are never used again.

        Args:
            into: The cluster that keeps its number and name.
            *others: The clusters whose texts it takes, with any later texts like them.

        Returns:
            The component.

        Raises:
            SemiticError: There is no such cluster, or none to merge.
        """
        from ..clusters.editing import merged

        if not others:
            raise SemiticError("merge takes the cluster to keep and then the others, as in merge(0, 3, 4)")
        return self._keep(merged(self._model(), into, others))

    def delete(self, *numbers: int) -> "Clusters":
        """Delete clusters. Texts like theirs get -1 from now on, and the command never reports them as new.

        Args:
            *numbers: The clusters. The others keep their numbers.

        Returns:
            The component.

        Raises:
            SemiticError: There is no such cluster.
        """
        from ..clusters.editing import deleted

        return self._keep(deleted(self._model(), numbers))

    def edit(self, path: str | os.PathLike[str]) -> "Clusters":
        """Rename, merge and delete clusters as an edited sheet says, like the command's ``--edits``.

        Args:
            path: A workbook that the command wrote, or a CSV file of its sheet ``clusters``.

        Returns:
            The component.

        Raises:
            SemiticError: The sheet cannot be read, is ambiguous, or is from another model. Nothing is changed.
        """
        from ..clusters.sheet import read_edits
        from ..io.reader import Reader

        model = self._model()
        return self._keep(read_edits(Reader(lang=self.lang), os.fspath(path), model).applied(model))

    def fit(self, docs: Iterable[Doc], domain: Iterable[Doc] = ()) -> "Clusters":
        """Find the clusters, which replace any that the component has.

        Args:
            docs: The texts to cluster.
            domain: More text of the same field, which is not clustered.

        Returns:
            The component.

        Raises:
            SemiticError: An item is not a ``Doc``, more clusters were asked for than there are distinct
                texts, or the embedding model or WordNet cannot be loaded.
        """
        return self._keep(self._learn(checked_docs(docs), checked_docs(domain)))

    def _learn(self, docs: Iterable[Doc], domain: Iterable[Doc] = ()) -> Model:
        from ..clusters.fitting import fit
        from ..clusters.weeks import first_week

        texts, vectors = [], []
        for unit in self._units(docs):
            texts.append(unit.text)
            if self._vectors:
                vectors.append(unit.vector)
        field = (doc.text for doc in domain)
        model, found = fit(
            texts, self.lang, self._analyser, self._settings, field, vectors if self._vectors else None
        )
        return first_week(model, texts, found)

    def _units(self, docs: Iterable[Doc]) -> Iterator[Doc | Span]:
        """Yield the docs or their sentences, which are cut at punctuation in a doc that has none marked."""
        for doc in docs:
            if self._unit == "doc":
                yield doc
            elif doc.has_annotation("SENT_START"):
                yield from doc.sents
            else:
                yield from SentenceSplitter(punct_chars=SENTENCE_ENDS)(doc.copy()).sents

    def _register(self) -> None:
        register(Token, "term_cluster", get_term_cluster)
        for owner in (Doc, Span):
            register(owner, "cluster", get_cluster)
            register(owner, "cluster_label", get_cluster_label)
            register(owner, "cluster_score", get_cluster_score)

    def _annotate(self, docs: list[Doc]) -> None:
        """Assign each doc, and each sentence of a doc that has several, and record both on the tokens."""
        from ..clusters import editing, embeddings, words

        engine, found = self._open()
        docs = [doc for doc in docs if len(doc)]
        sentences = [list(doc.sents) if doc.has_annotation("SENT_START") else [doc[:]] for doc in docs]
        units: list[Doc | Span] = [*docs, *(span for spans in sentences if len(spans) > 1 for span in spans)]
        texts, vectors = [unit.text for unit in units], None
        if self._settings.embeddings:
            vectors = embeddings.encode(texts, self._settings.embeddings)
        elif self._vectors:
            vectors = embeddings.checked([unit.vector for unit in units], len(units))
        analyser = self._analyser
        read = [words.read(text, analyser) for text in texts]
        numbers, scores = engine.assign(read, vectors)
        labels = [(label, found.names.get(label)) for label in editing.visible(numbers, found.names)]
        later = iter(range(len(docs), len(units)))
        for i, (doc, spans) in enumerate(zip(docs, sentences, strict=True)):
            whole, written = (*labels[i], len(texts[i].strip())), []
            for span in spans:
                j = next(later) if len(spans) > 1 else i
                # The words were cut from the text, whatever the pipeline's tokens: match them by position.
                matches = list(words.tokens(texts[j]))
                starts = [match.start() + span.start_char for match in matches]
                for token in span:
                    end = token.idx + len(token) - 1
                    at = bisect_right(starts, end) - 1
                    inside = at >= 0 and token.idx < matches[at].end() + span.start_char
                    term = engine.term_cluster(read[j][at]) if inside else None
                    written.append((token.text, term, *labels[j], *whole, scores[j], scores[i]))
            records.write(doc, records.CLUSTERS, written)


def get_term_cluster(token: Token) -> int | None:
    """Return the number that a token shares with related words, or None."""
    record = records.read(token, records.CLUSTERS) or records.read(token, records.FIRST_CLUSTERS)
    return record[1] if record else None


class _Place(NamedTuple):
    """The part of a token's record that it shares with its sentence."""

    sentence_cluster: int
    sentence_name: str | None
    text_cluster: int
    text_name: str | None
    text_length: int
    sentence_score: float | None = None
    text_score: float | None = None


class _Assigned(NamedTuple):
    cluster: int | None
    name: str | None
    score: float | None


def _assigned(span: Doc | Span) -> _Assigned:
    """Return the cluster, the name and the score of a doc or a span.

    A whole text has its own. Any other span has the cluster that its sentences share, or else None, and the lowest
    of their scores.
    """
    if not len(span):
        return _Assigned(-1, None, 0.0)
    get = records.user_data(span.doc).get
    stored = (
        get(("._.", records.CLUSTERS, token.idx, None))
        or get(("._.", records.FIRST_CLUSTERS, token.idx, None))
        for token in span
    )
    found = {tuple(record[2:]) for record in stored if record}
    places = [_Place(*fields) for fields in found]
    texts = {(_Assigned(p.text_cluster, p.text_name, p.text_score), p.text_length) for p in places}
    if len(texts) == 1:
        whole, length = texts.pop()
        if length == len(span.text.strip()):
            return whole
    sentences = {(place.sentence_cluster, place.sentence_name) for place in places}
    cluster, name = sentences.pop() if len(sentences) == 1 else (None, None)
    scores = (place.sentence_score for place in places if place.sentence_score is not None)
    return _Assigned(cluster, name, min(scores, default=None))


def get_cluster(span: Doc | Span) -> int | None:
    """Return the cluster's number: -1 if the text fits nowhere, and None across different clusters."""
    return _assigned(span).cluster


def get_cluster_label(span: Doc | Span) -> str | None:
    """Return the cluster's name, or None if there is no one cluster."""
    return _assigned(span).name


def get_cluster_score(span: Doc | Span) -> float | None:
    """Return how well a text, or the sentence that holds a span, fits the clusters: from 0 to 1.

    A span across sentences has the lowest of their scores. It is None if no score was stored.
    """
    return _assigned(span).score


@Language.factory(
    "term_clusters",
    assigns=[
        "token._.term_cluster",
        "doc._.cluster",
        "doc._.cluster_label",
        "doc._.cluster_score",
        "span._.cluster",
        "span._.cluster_label",
        "span._.cluster_score",
    ],
    default_config={
        "method": "graph",
        "unit": "doc",
        "clusters": None,
        "granularity": 1.0,
        "embeddings": None,
        "vectors": False,
        "seed": 0,
    },
)
def make_clusters(
    nlp: Language,
    name: str,
    method: str,
    unit: str,
    clusters: int | None,
    granularity: float,
    embeddings: str | None,
    vectors: bool,
    seed: int,
) -> Clusters:
    """Make the component for ``nlp.add_pipe("term_clusters")``.

    Args:
        nlp: The pipeline.
        name: The component's name in it.
        method: ``"graph"``, or ``"kotlerman"``, which takes none of the settings from ``clusters`` to
            ``vectors``.
        unit: What ``fit`` clusters: each ``"doc"`` or each ``"sentence"``.
        clusters: Make exactly this many groups. With None the number is found.
        granularity: Above 1 gives finer groups, and below 1 coarser ones.
        embeddings: A sentence-transformers model, by hub name or folder.
        vectors: Use ``doc.vector`` and ``span.vector`` in place of ``embeddings``.
        seed: The same texts and seed give the same groups.

    Returns:
        A ``Clusters`` that has not learned yet. That class has an example.

    Raises:
        SemiticError: A setting is out of range, or in conflict with another.
    """
    settings = {"clusters": clusters, "granularity": granularity, "embeddings": embeddings, "seed": seed}
    return Clusters(nlp.lang or "", name, unit, vectors, nlp=nlp, method=method, **settings)
