"""From strings and settings to clusters, by either method."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from ..errors import SemiticError, check_method
from ..models.store import Model
from ..morphology.analyser import Analyser
from ..morphology.choosing import analyser_if_any, given_language
from ..morphology.wordlist import Words
from ..text.detection import detect, sample_of
from ..util.arrays import Array
from . import embeddings as dense
from . import graph, kotlerman
from .background import background
from .space import Space
from .summary import EXAMPLES, NONE, Assignments, Clustering, clustering
from .words import ClusterWord, read

METHODS: dict[str, Any] = {"graph": graph.GraphClusters, "kotlerman": kotlerman.KotlermanClusters}
#: The range that is accepted: a factor of 100 either way.
MIN_GRANULARITY, MAX_GRANULARITY = 0.01, 100
#: The share of letters that makes texts Hebrew or Arabic. It is low because messages hold links and product names.
MIN_NATIVE_SHARE = 0.2


@dataclass(frozen=True)
class ClusterSettings:
    """The settings that ``cluster_texts``, the component and the command share. Making one checks them."""

    method: str = "graph"
    clusters: int | None = None
    granularity: float = 1.0
    embeddings: str | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        check_method(self.method, METHODS)
        if self.clusters is not None and not _within(self.clusters, Integral, 1, graph.MAX_CLUSTERS):
            raise SemiticError(
                f"clusters must be a whole number from 1 to {graph.MAX_CLUSTERS}, not {self.clusters!r}"
            )
        if not _within(self.granularity, Real, MIN_GRANULARITY, MAX_GRANULARITY):
            raise SemiticError(
                f"granularity must be from {MIN_GRANULARITY} to {MAX_GRANULARITY}, not {self.granularity!r}"
            )
        if not _within(self.seed, Integral, 0, math.inf):
            raise SemiticError(f"the seed must be a whole number from 0, not {self.seed!r}")
        if self.clusters and self.granularity != 1:
            raise SemiticError("give a number of clusters or a granularity, not both")
        if self.method != "graph" and (self.clusters or self.granularity != 1 or self.embeddings):
            raise SemiticError("clusters, granularity and embeddings are settings of method 'graph'")


def _within(value: Any, number_type: Any, low: float, high: float) -> bool:
    return isinstance(value, number_type) and not isinstance(value, bool) and low <= value <= high


def fit(
    texts: list[str],
    lang: str,
    analyser: Analyser | None,
    settings: ClusterSettings,
    domain: Iterable[str] = (),
    vectors: Any = None,
) -> tuple[Model, Clustering]:
    """Cluster texts by the method of ``settings``, and return the model and the result."""
    background(lang)  # an unknown language fails before the long work
    given = _Texts.read(texts, analyser, _vectors(texts, settings, vectors))
    model, found = _train(given, lang, settings, [read(text, analyser) for text in domain])
    return model, clustering(model, found)


def assign(model: Model, texts: list[str], analyser: Analyser | None, vectors: Any = None) -> Clustering:
    """Assign texts to a model's clusters. The examples are the typical ones of these texts.

    ``vectors`` has a row for each text, and must be given if the model was fitted with vectors or embeddings.
    """
    given = _Texts.read(texts, analyser, None if vectors is None else dense.checked(vectors, len(texts)))
    return _with_examples(model, given, _assign(model, given))


def extend(
    model: Model, texts: list[str], analyser: Analyser | None, settings: ClusterSettings, vectors: Any = None
) -> tuple[Model, Clustering]:
    """Assign texts to a model's clusters, and cluster those that fit nowhere among themselves.

    Args:
        model: The fitted clusters. It is not changed.
        texts: The new texts.
        analyser: Reads Hebrew and Arabic words.
        settings: Those that the model was fitted with.
        vectors: A row for each text, if the model was fitted with vectors or embeddings.

    Returns:
        A model with the old clusters under their numbers and the new ones under the next numbers, and the
        result. Scores tell how well a text fits the old clusters, and examples are from these texts.
    """
    given = _Texts.read(texts, analyser, None if vectors is None else dense.checked(vectors, len(texts)))
    method = kotlerman if settings.method == "kotlerman" else graph
    if method is graph:
        model = graph.upgraded(model)
    found = _assign(model, given)
    rows = [i for i, label in enumerate(found.labels) if label == NONE]
    free = replace(settings, clusters=None)
    new, among_rest = _train(given.only(rows), model.lang, free, centre=model.arrays.get("centre"))
    for row, label in zip(rows, among_rest.labels, strict=True):
        if label != NONE:
            found.labels[row] = len(model.settings["clusters"]) + label
    model = method.joined(model, new)
    return model, _with_examples(model, given, found)


class _Texts(NamedTuple):
    """Texts as they were written, as words, and as dense vectors if there are any."""

    written: list[str]
    words: list[list[ClusterWord]]
    vectors: Array | None

    @classmethod
    def read(cls, texts: list[str], analyser: Analyser | None, vectors: Array | None) -> "_Texts":
        return cls(texts, [read(text, analyser) for text in texts], vectors)

    def only(self, rows: list[int]) -> "_Texts":
        vectors = None if self.vectors is None else self.vectors[rows]
        return _Texts([self.written[i] for i in rows], [self.words[i] for i in rows], vectors)


def _vectors(texts: list[str], settings: ClusterSettings, given: Any) -> Array | None:
    """Return the texts' dense vectors: the user's own, those of an embedding model, or none."""
    if given is None:
        return dense.encode(texts, settings.embeddings) if settings.embeddings else None
    if settings.embeddings or settings.method != "graph":
        raise SemiticError("vectors are for method 'graph', in place of embeddings")
    return dense.checked(given, len(texts))


def _train(
    texts: _Texts,
    lang: str,
    settings: ClusterSettings,
    domain: Sequence[list[ClusterWord]] = (),
    centre: Array | None = None,
) -> tuple[Model, Assignments]:
    seed = int(settings.seed)
    if settings.method == "kotlerman":
        return kotlerman.train(texts.written, texts.words, lang, domain, seed)
    encoded = bool(settings.embeddings)
    return graph.train(
        texts.written,
        texts.words,
        lang,
        domain,
        texts.vectors,
        settings.clusters,
        settings.granularity,
        seed,
        encoded,
        centre,
    )


def _assign(model: Model, texts: _Texts) -> Assignments:
    return METHODS[model.kind.removeprefix("clusters-")](model).assign(texts.words, texts.vectors)


def _with_examples(model: Model, texts: _Texts, found: Assignments) -> Clustering:
    """Return the result, with each cluster's most typical of these texts as its examples."""
    rows = list({texts.written[i]: i for i, label in enumerate(found.labels) if label != NONE}.values())
    language = background(model.lang)
    space = Space([language.terms(texts.words[i]) for i in rows], language)
    typical = graph.by_typicality(space.vectors, np.array([found.labels[i] for i in rows], int))
    examples = {
        label: [texts.written[rows[i]] for i in ranked[:EXAMPLES]] for label, ranked in enumerate(typical)
    }
    result = clustering(model, found)
    return replace(result, examples={label: examples.get(label, []) for label in result.names})


def cluster_texts(
    texts: Iterable[str | None],
    lang: str | None = None,
    method: str = "graph",
    *,
    domain: Iterable[str] | str | None = None,
    clusters: int | None = None,
    granularity: float = 1.0,
    embeddings: str | os.PathLike[str] | None = None,
    vectors: Any = None,
    seed: int = 0,
    words: Words | None = None,
    nlp: Any = None,
) -> Clustering:
    """Group short texts by what they say, and name the groups.

    Args:
        texts: The texts. None and NaN count as empty ones.
        lang: A language code that spaCy knows. By default it is told from the script, and Latin script counts
            as English.
        method: ``"graph"``, or ``"kotlerman"`` for the method of Kotlerman et al. (2012), which takes none of
            ``clusters``, ``granularity``, ``embeddings`` and ``vectors``.
        domain: More text of the same field, as texts or as one string with a text a line.
        clusters: Make exactly this many groups, up to 1,000. By default the number is found.
        granularity: Above 1 gives finer groups, and below 1 coarser ones. From 0.01 to 100.
        embeddings: A sentence-transformers model, by hub name or folder.
        vectors: One row of numbers for each text, in place of ``embeddings``.
        seed: The same texts and seed give the same groups.
        words: Your own Hebrew or Arabic words, as ``add_words`` takes them: a dict or a file's path.
        nlp: A pipeline to analyse as. What it was taught counts, and its language is the default.

    Returns:
        A ``Clustering``, with ``labels``, ``names``, ``sizes``, ``terms``, ``examples`` and ``scores``.

    Raises:
        SemiticError: A text is not a string, the language is unknown, the settings are out of range or in
            conflict, ``clusters`` exceeds the distinct texts, ``words`` is not valid, ``nlp`` is for another
            language, or the embedding model or WordNet cannot be loaded.

    Example:
        >>> found = cluster_texts(["I lost my card", "my card is lost", "exchange rate?", "a bad exchange rate"])
        >>> found.labels[0] == found.labels[1], found.names[found.labels[2]]
        (True, 'exchange rate')
    """
    settings = ClusterSettings(
        method, clusters, granularity, os.fspath(embeddings) if embeddings else None, seed
    )
    strings = as_strings(texts, "texts")
    domain_texts = as_strings(
        domain.splitlines() if isinstance(domain, str) else () if domain is None else domain, "domain"
    )
    if (lang := given_language(lang, nlp)) is None:
        lang = language_of(strings)
    return fit(strings, lang, analyser_if_any(lang, words, nlp), settings, domain_texts, vectors)[1]


def as_strings(texts: Iterable[Any], name: str) -> list[str]:
    """Return the texts as a list of strings, or raise a ``SemiticError`` that calls them ``name``.

    None and NaN, which are the empty cells of a data frame, become empty texts.
    """
    if isinstance(texts, (str, bytes)) or not isinstance(texts, Iterable):
        raise SemiticError(f"{name} must be a list of strings, not one {type(texts).__name__}")
    strings = [
        "" if text is None or (isinstance(text, float) and math.isnan(text)) else text for text in texts
    ]
    for i, text in enumerate(strings):
        if not isinstance(text, str):
            raise SemiticError(f"{name} must be strings, but item {i} is {type(text).__name__}")
    return strings


def language_of(texts: list[str]) -> str:
    """Return Hebrew or Arabic if enough of the letters are in its script, and else English."""
    return detect(sample_of(texts), min_share=MIN_NATIVE_SHARE) or "en"
