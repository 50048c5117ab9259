"""The default method: communities in a graph that links each text to its nearest neighbours.

1. Each distinct text becomes a vector (``space``), and is linked to the texts with the highest cosine.
2. The Louvain method partitions that graph, at a resolution that is estimated from the graph (``partition``).
3. Each cluster is named by a phrase of its texts (``names``).

The model is the clustered texts themselves, as words (``fitted_texts``). A new text takes the weighted vote of its
neighbours among them, unless it fits badly (``novelty``).
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, compress

import numpy as np

from ..errors import SemiticError
from ..models.store import Model, unpack_strings
from ..util.arrays import Array
from . import first_release, fitted_texts, louvain, names, novelty, partition, summary
from .background import Background, Term, background
from .matrices import NeighbourIndex, Neighbours, Vectors, members, unit_array
from .space import Space
from .summary import NONE, Assignments
from .words import ClusterWord, Words, content

#: Bounds on time and memory. The graph has at most this many distinct texts, and the others are assigned as
#: new texts are, in batches.
MAX_NODES, _BATCH_TEXTS = 10_000, 2000
#: The most clusters that a user may ask for.
MAX_CLUSTERS = 1000

#: The share of the similarity that comes from the user's vectors or embeddings, when there are any.
_GIVEN_SHARE = 0.6
#: Their mean is taken with this many more rows of zeros. Subtracting the true mean of a few texts would erase what
#: they share.
_CENTRE_ZERO_ROWS = 5
#: Long texts are partitioned in draft this many times, each in this many runs, to learn which lemmas matter.
_DRAFTS, _DRAFT_RUNS = 2, 3
#: This many neighbours vote on a new text, each with this power of its similarity.
_VOTERS, _VOTE_POWER = 10, 4


class _Nodes:
    """The texts of a model, in their vector space."""

    def __init__(self, model: Model) -> None:
        settings, self.language = model.settings, _background_of(model)
        self.texts = fitted_texts.unpacked(model)
        self.terms = list(map(self.language.terms, self.texts))
        weights = None if settings.get("lemmas") else first_release.WEIGHTS
        self.space = Space(self.terms, self.language, settings["domain"], settings.get("emphasis"), weights)
        self.vectors = _with_given(self.space.vectors, model.arrays.get("dense"))
        self.index = NeighbourIndex(self.vectors)

    def neighbours(self) -> Neighbours:
        """Return each text's nearest others: as many as it is linked to."""
        count = partition.neighbour_count(len(self.texts), self.space.longness)
        return self.index.nearest(self.vectors, count, own=True)


class GraphClusters:
    """Assigns texts to the clusters of a stored model. A model that is inconsistent raises ``ValueError``."""

    def __init__(self, model: Model, nodes: _Nodes | None = None) -> None:
        self._nodes, arrays = nodes or _Nodes(model), model.arrays
        self._labels, self._encoded = arrays["labels"], model.settings["encoded"]
        self._centre: Array | None = arrays.get("centre")
        self._scores = arrays.get("scores", (self._labels != NONE).astype(float))
        densities = arrays.get("densities", np.zeros(len(self._labels)))
        self._novelty = novelty.Novelty(
            densities, model.settings.get("threshold"), float(model.settings["least"])
        )
        self._rows = {key: row for row, key in enumerate(arrays["keys"].tolist())}
        if {len(array) for array in (self._labels, self._scores, densities, arrays["keys"])} != {
            len(self._nodes.texts)
        }:
            raise ValueError("texts and labels do not match")
        if not np.isin(self._labels, range(NONE, len(model.settings["clusters"]))).all():
            raise ValueError("a label has no cluster")
        self._families = {family: i for i, family in enumerate(unpack_strings(arrays["families"]))}
        #: The readings that each base had in the fitted texts, commonest first.
        self._readings: dict[str, list[ClusterWord]] = {}
        for word, _ in Counter(chain(*self._nodes.texts)).most_common():
            self._readings.setdefault(word.base, []).append(word)

    def term_cluster(self, word: ClusterWord) -> int | None:
        """Return the number of a word's family, or None if no content word of the fitted texts has it."""
        return self._families.get(self._term(word).family) if word.base else None

    def _term(self, word: ClusterWord) -> Term:
        """Read a word as its base was read in the fitted texts, which another analyser may have analysed."""
        fitted = self._readings.get(word.base, ())
        is_known = any(other.root == word.root and other.lemma in (word.lemma, "") for other in fitted)
        return self._nodes.language.term(fitted[0] if fitted and not is_known else word)

    def assign(self, texts: Sequence[Words], vectors: Array | None = None) -> Assignments:
        """Return each text's cluster or -1, and its score.

        A fitted text keeps its cluster, and a new one takes the weighted vote of its nearest fitted texts.
        ``vectors`` has a row for each text, and must be given if the model was fitted with vectors.
        """
        expected, given = (0 if v is None else v.shape[-1] for v in (self._centre, vectors))
        if texts and expected != given:
            raise SemiticError(f"the clusters were fitted with vectors of {expected} numbers, not {given}")
        keys = fitted_texts.keys(texts, None if self._encoded else vectors)
        labels, scores = np.full(len(texts), NONE), np.zeros(len(texts))
        first = {key: i for i, key in reversed(list(enumerate(keys)))}
        new = []
        for key, i in first.items():
            if (row := self._rows.get(key)) is not None:
                labels[i], scores[i] = self._labels[row], self._scores[row]
            elif len(self._labels) and content(texts[i]):
                new.append(i)
        for start in range(0, len(new), _BATCH_TEXTS):
            rows = new[start : start + _BATCH_TEXTS]
            dense = None if vectors is None else _centred(vectors[rows], self._centre)
            labels[rows], scores[rows] = self._vote([texts[i] for i in rows], dense)
        copied = [first[key] for key in keys]
        return summary.assignments(labels[copied], scores[copied])

    def _vote(self, texts: Sequence[Words], dense: Array | None) -> tuple[Array, Array]:
        """Return the clusters and scores of new texts. A fitted text that is in no cluster has no vote."""
        terms = [list(map(self._term, content(text))) for text in texts]
        found = self._nodes.index.nearest(_with_given(self._nodes.space.place(terms), dense), _VOTERS)
        found = _in_clusters(found, self._labels)
        voters, weights = self._labels[found.rows], found.products.clip(0) ** _VOTE_POWER
        votes = (voters[:, :, None] == voters[:, None, :]) @ weights[:, :, None]
        winners = voters[np.arange(len(texts)), votes[:, :, 0].argmax(axis=1)]
        scores = self._novelty.scores(found, _lengths(terms))
        return np.where(scores < novelty.MIN_SCORE, NONE, winners), scores


def train(
    written: Sequence[str],
    texts: Sequence[Words],
    lang: str,
    domain: Sequence[Words] = (),
    vectors: Array | None = None,
    clusters: int | None = None,
    granularity: float = 1.0,
    seed: int = 0,
    encoded: bool = False,
    centre: Array | None = None,
) -> tuple[Model, Assignments]:
    """Cluster texts, and describe the clusters.

    Args:
        written: The texts as the user gave them, for the examples.
        texts: Their words.
        lang: The language code.
        domain: The words of more text of the same field.
        vectors: A dense row for each text.
        clusters: The exact number of clusters to make.
        granularity: Without ``clusters``, a factor on the estimated resolution.
        seed: Seeds the Louvain runs.
        encoded: The vectors were computed from the texts, so they cannot tell two equal texts apart.
        centre: What to subtract from the vectors, if not their mean.

    Returns:
        The model, and each text's cluster and score.
    """
    keys, language = fitted_texts.keys(texts, None if encoded else vectors), background(lang)
    rows, copies = _distinct(texts, keys)
    if clusters and clusters > len(rows) > 0:
        raise SemiticError(f"cannot make {clusters} clusters of {len(rows)} distinct texts")
    counts = Counter(term.lemma for text in domain for term in language.terms(text))
    arrays = fitted_texts.packed([content(texts[i]) for i in rows], language)
    arrays["keys"] = np.array([keys[i] for i in rows], np.int64)
    if vectors is not None:
        if centre is None:
            centre = unit_array(vectors[rows]).sum(axis=0) / (len(rows) + _CENTRE_ZERO_ROWS)
        arrays |= {"centre": centre, "dense": _centred(vectors[rows], centre).astype(np.float16)}
    model = Model("clusters-graph", lang, {"domain": counts, "encoded": encoded, "lemmas": True}, arrays)

    random = np.random.default_rng(seed)
    nodes = _emphasised(model, random)
    neighbours, longness = nodes.neighbours(), nodes.space.longness
    graph = partition.neighbour_graph(neighbours, longness)
    if clusters and rows:
        found = partition.partition_into(graph, clusters, copies, random)
    else:
        resolution = granularity * partition.resolution(graph, neighbours, longness, random)
        found = partition.partition_at(graph, resolution, random)
        if len(rows) > 1:
            found[np.bincount(found, copies)[found] < 2] = NONE
    arrays["labels"] = found = summary.by_size(found)[found]
    model.settings["clusters"] = [None] * (found.max(initial=NONE) + 1)
    _calibrate(model, nodes, neighbours)
    arrays["scores"][(copies > 1) | (len(rows) == 1)] = 1

    assigned = GraphClusters(model, nodes).assign(texts, vectors)
    labels = np.array(assigned.labels, int)
    numbers = summary.by_size(labels)
    arrays["labels"] = found = numbers[found].astype(np.int32)
    typical = by_typicality(nodes.vectors, found)
    descriptions = names.describe([[texts[rows[i]] for i in ranked] for ranked in typical], language)
    model.settings["clusters"] = []
    for ranked, (name, terms) in zip(typical, descriptions, strict=True):
        summary.add_description(model, name, terms, [written[rows[i]] for i in ranked[: summary.EXAMPLES]])
    return model, assigned._replace(labels=numbers[labels].tolist())


def _distinct(texts: Sequence[Words], keys: list[int]) -> tuple[list[int], Array]:
    """Choose the nodes of the graph. Return the row of each in ``texts``, and its number of copies."""
    first: dict[int, int] = {}
    for i, key in enumerate(keys):
        if content(texts[i]):
            first.setdefault(key, i)
    copies = Counter(keys)
    # In the order of their hashes, the texts are a fair sample that does not depend on the input's order.
    chosen = sorted(sorted(first, key=lambda key: (-copies[key], key))[:MAX_NODES])
    return [first[key] for key in chosen], np.array([copies[key] for key in chosen], int)


def _emphasised(model: Model, random: np.random.Generator) -> _Nodes:
    """Return a model's nodes. If the texts are long, first add to it the emphasis that draft partitions give."""
    nodes = _Nodes(model)
    for _ in range(_DRAFTS if (longness := nodes.space.longness) else 0):
        neighbours = nodes.neighbours()
        graph = partition.neighbour_graph(neighbours, longness)
        resolution = partition.resolution(graph, neighbours, longness, random)
        drafts = [louvain.louvain(graph, resolution, random) for _ in range(_DRAFT_RUNS)]
        model.settings["emphasis"] = partition.emphasis(nodes.terms, drafts, longness)
        nodes = _Nodes(model)
    return nodes


def _calibrate(model: Model, nodes: _Nodes, neighbours: Neighbours) -> None:
    """Add to a model what tells whether a new text fits, and the score of each of its own texts among the others."""
    least = partition.min_similarity(neighbours, nodes.space.longness)
    neighbours, lengths = _in_clusters(neighbours, model.arrays["labels"]), _lengths(nodes.terms)
    found = novelty.calibrate(neighbours, lengths, least)
    model.settings |= {"least": least, "threshold": found.threshold}
    model.arrays["densities"] = found.densities
    model.arrays["scores"] = found.scores(neighbours, lengths).astype(np.float16)


def upgraded(model: Model) -> Model:
    """Give a model of the first release, which leaves out only texts unlike all of its own, a threshold of fit."""
    if "threshold" in model.settings:
        return model
    model = replace(model, settings=dict(model.settings), arrays=dict(model.arrays))
    nodes = _Nodes(model)
    _calibrate(model, nodes, nodes.neighbours())
    return model


def joined(old: Model, new: Model) -> Model:
    """Return a model with the texts and clusters of ``old``, and then the clusters of ``new`` with their texts.

    ``old`` must be ``upgraded``. Its threshold stays.
    """
    kept, families = new.arrays["labels"] != NONE, unpack_strings(old.arrays["families"])
    texts = [*fitted_texts.unpacked(old), *compress(fitted_texts.unpacked(new), kept)]
    arrays = old.arrays | fitted_texts.packed(texts, _background_of(old), families)
    added = new.arrays | {"labels": new.arrays["labels"] + len(old.settings["clusters"])}
    for name in old.arrays.keys() & {"keys", "labels", "scores", "dense"}:
        arrays[name] = np.concatenate([old.arrays[name], added[name][kept]])
    clusters = [*old.settings["clusters"], *new.settings["clusters"]]
    model = replace(old, settings=old.settings | {"clusters": clusters}, arrays=arrays)
    if kept.any():
        arrays["densities"] = novelty.densities(_in_clusters(_Nodes(model).neighbours(), arrays["labels"]))
    return model


def by_typicality(vectors: Vectors, labels: Array) -> list[list[int]]:
    """Return the rows of each cluster, the nearest to its mean first."""
    ranked = []
    for rows in members(labels + 1).T.tolil().rows[1:]:
        ranked.append([rows[i] for i in np.argsort(-vectors.rows(rows).with_own_sum(), kind="stable")])
    return ranked


def _background_of(model: Model) -> Background:
    return (background if model.settings.get("lemmas") else first_release.stem_background)(model.lang)


def _in_clusters(neighbours: Neighbours, labels: Array) -> Neighbours:
    """Set to 0 the products with texts that are in no cluster."""
    return neighbours._replace(products=neighbours.products * (labels[neighbours.rows] != NONE))


def _lengths(texts: Sequence[Sequence[Term]]) -> Array:
    return np.array([len({term.lemma for term in text}) for text in texts])


def _with_given(vectors: Vectors, given: Array | None) -> Vectors:
    return vectors if given is None else vectors.joined(given.astype(np.float32), _GIVEN_SHARE)


def _centred(vectors: Array, centre: Array | None) -> Array:
    """Scale rows to length 1, subtract ``centre``, and scale again. A row of zeros stays so."""
    return (unit_array(unit_array(vectors) - centre) * vectors.any(axis=1, keepdims=True)).astype(np.float32)
