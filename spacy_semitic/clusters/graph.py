"""The default method: communities in a graph that links each text to its nearest neighbours.

1. Each distinct text becomes a vector (``space``), and is linked to the texts with the highest cosine.
2. The Louvain method partitions that graph, at a resolution that is estimated from the graph itself.
3. Each cluster is named by a phrase of its texts (``names``).

The model is the clustered texts themselves, as words. A new text takes the weighted vote of its neighbours
among them. The constants that shape the graph and its partition are part of the defaults that the development
sets chose (see docs/figures.md).
"""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, compress, pairwise

import numpy as np
from scipy.sparse import csr_matrix

from ..errors import SemiticError
from ..models.store import Model, pack_strings, unpack_strings
from ..util.arrays import Array
from . import louvain, names, summary
from .matrices import NeighbourIndex, members, row_sums
from .space import Space
from .summary import NONE, Assignments
from .words import Background, ClusterWord, Words, background, content

#: Bounds on time and memory. The graph has at most this many distinct texts, and the others are assigned as
#: new texts are, in batches.
MAX_NODES, _BATCH_TEXTS = 10_000, 2000
#: The most clusters that a user may ask for.
MAX_CLUSTERS = 1000

#: The share of the similarity that comes from dense vectors, when there are any.
_DENSE_SHARE = 0.6
#: The mean of the dense vectors is taken with this many more rows of zeros. Subtracting the true mean of a
#: few texts would erase what they share.
_CENTRE_ZERO_ROWS = 5

#: The neighbours of a short text, and how many more a long one has, since it touches more subjects.
_NEIGHBOURS, _NEIGHBOURS_RISE = 10, 15
#: Past this many texts, the neighbours grow with the square root of their number.
_LARGE_SET = 3000
#: In a small set the neighbours are capped at a multiple of that square root (for short texts, then what long
#: ones add), but never under a minimum.
_CAP_FACTOR, _CAP_FACTOR_RISE, _MIN_NEIGHBOURS = 0.6, 0.7, 4
#: A text fits nowhere if the similarity of its nearest neighbour is under this share of that quantile of all
#: the texts' nearest similarities.
_OUTLIER_SHARE, _OUTLIER_QUANTILE = 0.5, 0.25
#: The bounds of that threshold. The lower one is halved for long texts.
_MIN_THRESHOLD, _MAX_THRESHOLD = 0.1, 0.35

#: The resolution is this factor times g**2, within bounds, where g is the mean fitted resolution of a few
#: runs. The rule was fitted on the development sets.
_RESOLUTION_FACTOR, _RESOLUTION_BOUNDS, _FITTING_RUNS = 0.45, (0.6, 8), 3
#: Long texts lower the resolution by this share.
_LONG_TEXT_DISCOUNT = 0.3
#: Until there are as many clusters as the user asked for, the resolution is multiplied by this.
_RESOLUTION_STEP = 1.25

#: This many neighbours vote on a new text, each with this power of its similarity.
_VOTERS, _VOTE_POWER = 10, 4


class GraphClusters:
    """Assigns texts to the clusters of a stored model. A model that is inconsistent raises ``ValueError``."""

    def __init__(self, model: Model) -> None:
        self._background = background(model.lang)
        arrays = model.arrays
        texts = _stored_texts(model)
        #: The roots that each base had in the fitted texts, commonest first.
        self._roots: dict[str, list[str]] = {}
        for word, _ in Counter(chain(*texts)).most_common():
            self._roots.setdefault(word.base, []).append(word.root)
        self._space = Space(texts, self._background, model.settings["domain"])
        self._encoded = model.settings["encoded"]
        self._centre: Array | None = arrays.get("centre")
        self._dense = arrays["dense"].astype(np.float32) if "dense" in arrays else None
        self._index = NeighbourIndex(*self._weighted_parts(self._space.vectors, self._dense))
        self._families = {family: i for i, family in enumerate(unpack_strings(arrays["families"]))}
        if "labels" in arrays:  # they are missing only while ``train`` finds them
            self._load_labels(model)

    def _load_labels(self, model: Model) -> None:
        """Read and check the fitted texts' clusters, and the similarity that a new text needs to join one."""
        self._labels, self._min_similarity = model.arrays["labels"], float(model.settings["least"])
        self._known = dict(zip(model.arrays["keys"].tolist(), self._labels.tolist(), strict=True))
        if len(self._labels) != self._space.vectors.shape[0]:
            raise ValueError("texts and labels do not match")
        if not np.isin(self._labels, range(NONE, len(model.settings["clusters"]))).all():
            raise ValueError("a label has no cluster")

    def term_cluster(self, word: ClusterWord) -> int | None:
        """Return the number of a word's family, or None if no content word of the fitted texts has it."""
        return self._families.get(self._background.family(self._as_fitted(word))) if word.base else None

    def _as_fitted(self, word: ClusterWord) -> ClusterWord:
        """Give a word a root that its base had in the fitted texts, which another analyser may have read."""
        roots = self._roots.get(word.base)
        return word._replace(root=roots[0]) if roots and word.root not in roots else word

    def assign(self, texts: Sequence[Words], vectors: Array | None = None) -> Assignments:
        """Return each text's cluster or -1, and its score.

        A fitted text keeps its cluster, and a new one takes the weighted vote of its nearest fitted texts.
        ``vectors`` has a row for each text, and must be given if the model was fitted with vectors.
        """
        expected, given = (0 if v is None else v.shape[-1] for v in (self._centre, vectors))
        if texts and expected != given:
            raise SemiticError(f"the clusters were fitted with vectors of {expected} numbers, not {given}")
        keys = _keys(texts, None if self._encoded else vectors)
        labels = {key: self._known.get(key, NONE) for key in keys}
        scores = {key: float(label != NONE) for key, label in labels.items()}
        new = list(
            {key: i for i, key in enumerate(keys) if key not in self._known and content(texts[i])}.values()
        )
        for start in range(0, len(new) if len(self._labels) else 0, _BATCH_TEXTS):
            rows = new[start : start + _BATCH_TEXTS]
            dense = None if vectors is None else _centred(vectors[rows], self._centre)
            sparse = self._space.place([list(map(self._as_fitted, content(texts[i]))) for i in rows])
            found, products = self._index.nearest(*self._weighted_parts(sparse, dense), _VOTERS)
            voters = self._labels[found]
            votes = (voters[:, :, None] == voters[:, None, :]) @ (products.clip(0) ** _VOTE_POWER)[:, :, None]
            winners = voters[np.arange(len(rows)), votes[:, :, 0].argmax(axis=1)]
            winners[products.max(axis=1) < self._min_similarity] = NONE
            labels.update(zip((keys[i] for i in rows), winners.tolist(), strict=True))
            scores.update(zip((keys[i] for i in rows), products.max(axis=1).tolist(), strict=True))
        return summary.assignments(
            np.array([labels[key] for key in keys], int), np.array([scores[key] for key in keys])
        )

    @staticmethod
    def _weighted_parts(sparse: csr_matrix, dense: Array | None) -> tuple[csr_matrix, Array | None]:
        """Scale the two parts of the vectors so that the dense one gives ``_DENSE_SHARE`` of a product."""
        if dense is None:
            return sparse, None
        return sparse * np.float32((1 - _DENSE_SHARE) ** 0.5), dense * np.float32(_DENSE_SHARE**0.5)

    def _graph(self) -> tuple[csr_matrix, float]:
        """Return the symmetric neighbour graph, and the similarity under which a text fits nowhere.

        A text with no neighbour that close gets no edges.
        """
        size, longness = self._space.vectors.shape[0], self._space.longness
        wanted = (_NEIGHBOURS + _NEIGHBOURS_RISE * longness) * max(1, size / _LARGE_SET) ** 0.5
        cap = max(_MIN_NEIGHBOURS, size**0.5 * (_CAP_FACTOR + _CAP_FACTOR_RISE * longness))
        k = min(wanted, cap)
        found, products = self._index.nearest(
            *self._weighted_parts(self._space.vectors, self._dense), round(k), own=True
        )
        nearest = products.max(axis=1, initial=0)
        floor = _MIN_THRESHOLD / (1 + longness)
        relative = _OUTLIER_SHARE * np.quantile(nearest, _OUTLIER_QUANTILE) if size else floor
        min_similarity = float(np.clip(relative, floor, _MAX_THRESHOLD))
        fits = nearest >= min_similarity
        weights = products.clip(0) * fits[:, None] * fits[found]
        # Dividing by the mean similarity of both ends keeps a text that is near everything from joining all.
        mean_similarity = products.clip(0).sum(axis=1) / max(1, found.shape[1]) + 1e-6
        weights /= np.sqrt(mean_similarity[:, None] * mean_similarity[found])
        weights **= 2 - longness
        graph = csr_matrix(
            (weights.ravel(), found.ravel(), np.arange(size + 1) * found.shape[1]), (size, size)
        )
        return (graph + graph.T).tocsr(), min_similarity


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
    keys = _keys(texts, None if encoded else vectors)
    first: dict[int, int] = {}
    for i, key in enumerate(keys):
        if content(texts[i]):
            first.setdefault(key, i)
    copies = Counter(keys)
    # In the order of their hashes, the texts are a fair sample that does not depend on the input's order.
    chosen = sorted(sorted(first, key=lambda key: (-copies[key], key))[:MAX_NODES])
    rows = [first[key] for key in chosen]
    if clusters and clusters > len(rows) > 0:
        raise SemiticError(f"cannot make {clusters} clusters of {len(rows)} distinct texts")
    model = _model([content(texts[i]) for i in rows], background(lang), domain)
    model.settings["encoded"] = encoded
    model.arrays["keys"] = np.array(chosen, np.int64)
    if vectors is not None:
        if centre is None:
            centre = _centred(vectors[rows], 0).sum(axis=0) / (len(rows) + _CENTRE_ZERO_ROWS)
        model.arrays["centre"] = centre
        model.arrays["dense"] = _centred(vectors[rows], centre).astype(np.float16)
    engine = GraphClusters(model)
    graph, model.settings["least"] = engine._graph()
    random, weights = np.random.default_rng(seed), np.array([copies[key] for key in chosen])
    if clusters and rows:
        found = _partition_into(graph, clusters, weights, random)
    else:
        resolution = (
            granularity * _resolution(graph, random) * (1 - _LONG_TEXT_DISCOUNT * engine._space.longness)
        )
        found = louvain.consensus(graph, resolution, random)
        if len(rows) > 1:
            found[np.bincount(found, weights)[found] < 2] = NONE
    model.arrays["labels"] = found = summary.by_size(found)[found]
    model.settings["clusters"] = [None] * (found.max(initial=NONE) + 1)
    engine._load_labels(model)
    assigned = engine.assign(texts, vectors)
    labels = np.array(assigned.labels, int)
    numbers = summary.by_size(labels)
    model.arrays["labels"] = found = numbers[found].astype(np.int32)

    typical = by_typicality(engine._space.vectors, found)
    descriptions = names.describe([[texts[rows[i]] for i in nodes] for nodes in typical], background(lang))
    model.settings["clusters"] = []
    for nodes, (name, terms) in zip(typical, descriptions, strict=True):
        summary.add_description(model, name, terms, [written[rows[i]] for i in nodes[: summary.EXAMPLES]])
    return model, assigned._replace(labels=numbers[labels].tolist())


def joined(old: Model, new: Model) -> Model:
    """Return a model with the texts and clusters of ``old``, and then the clusters of ``new`` with their texts."""
    kept = new.arrays["labels"] != NONE
    texts = [*_stored_texts(old), *compress(_stored_texts(new), kept)]
    model = _model(texts, background(old.lang), ())
    model.settings = old.settings | {"clusters": [*old.settings["clusters"], *new.settings["clusters"]]}
    families = (unpack_strings(part.arrays["families"]) for part in (old, model))
    model.arrays["families"] = pack_strings(dict.fromkeys(chain(*families)))
    added = {
        "keys": new.arrays["keys"][kept],
        "labels": new.arrays["labels"][kept] + len(old.settings["clusters"]),
    }
    if "dense" in old.arrays:
        model.arrays["centre"] = old.arrays["centre"]
        added["dense"] = new.arrays["dense"][kept]
    return replace(
        model, arrays=model.arrays | {name: np.concatenate([old.arrays[name], added[name]]) for name in added}
    )


def _stored_texts(model: Model) -> list[list[ClusterWord]]:
    """Return the words of the texts that a model was fitted on."""
    types = [ClusterWord("", *line.split(" ")) for line in unpack_strings(model.arrays["words"])]
    tokens = [types[i] for i in model.arrays["tokens"].tolist()]
    return [tokens[start:end] for start, end in pairwise([0, *model.arrays["ends"].tolist()])]


def _resolution(graph: csr_matrix, random: np.random.Generator) -> float:
    """Estimate the resolution at which to partition a graph, from its partitions at resolution 1.

    It is high where those communities are many and sharp, and low where they are few or vague.
    """
    if not graph.nnz:
        return 1.0
    fitted = np.mean(
        [louvain.fitted_resolution(graph, louvain.louvain(graph, 1, random)) for _ in range(_FITTING_RUNS)]
    )
    return float(np.clip(_RESOLUTION_FACTOR * fitted**2, *_RESOLUTION_BOUNDS))


def _partition_into(graph: csr_matrix, count: int, weights: Array, random: np.random.Generator) -> Array:
    """Return labels with exactly ``count`` clusters. ``weights`` counts the copies of each text.

    The resolution is raised until there are enough communities, and the surplus is merged. A text with no
    edge and no copy gets -1, unless too few would be left.
    """
    linked = np.flatnonzero((row_sums(graph) > 0) | (weights > 1))
    if len(linked) < count:
        linked = np.arange(len(weights))
    graph, resolution = graph[linked][:, linked], 1.0
    while louvain.louvain(graph, resolution, random).max() + 1 < count:
        resolution *= _RESOLUTION_STEP
    while (found := louvain.consensus(graph, resolution, random)).max() + 1 < count:
        resolution *= _RESOLUTION_STEP
    labels = np.full(len(weights), NONE)
    labels[linked] = louvain.merge(graph, found, count)
    return labels


def by_typicality(vectors: csr_matrix, labels: Array) -> list[list[int]]:
    """Return the rows of each cluster, the nearest to its mean first."""
    ranked = []
    for rows in members(labels + 1).T.tolil().rows[1:]:
        closeness = vectors[rows] @ row_sums(vectors[rows].T)
        ranked.append([rows[i] for i in np.argsort(-closeness, kind="stable")])
    return ranked


def _model(texts: Sequence[Words], language: Background, domain: Sequence[Words]) -> Model:
    """Return a model, as yet without labels, that holds the texts' words and the domain's word counts."""
    types: dict[str, int] = {}
    tokens = [types.setdefault(f"{word.base} {word.root}", len(types)) for text in texts for word in text]
    families = Counter(language.family(word) for text in texts for word in text if not language.is_stop(word))
    counts = Counter(word.base for text in domain for word in content(text))
    arrays = {
        "words": pack_strings(types),
        "tokens": np.array(tokens, np.int32),
        "ends": np.cumsum([len(text) for text in texts], dtype=np.int32),
        "families": pack_strings(family for family, _ in families.most_common()),
    }
    return Model("clusters-graph", language.lang, {"domain": counts}, arrays)


def _keys(texts: Sequence[Words], vectors: Array | None) -> list[int]:
    """Return a 64-bit hash of each text's bases and vector, by which copies are recognised.

    Texts that differ only in case, points, prefixes, numbers and punctuation have the same bases.
    """
    keys = []
    for i, text in enumerate(texts):
        data = " ".join([word.base for word in text if word.base]).encode("utf-8", "surrogatepass")
        if vectors is not None:
            data += vectors[i].tobytes()
        keys.append(int.from_bytes(hashlib.blake2b(data, digest_size=8).digest(), "big", signed=True))
    return keys


def _centred(vectors: Array, centre: Array | int | None) -> Array:
    """Scale rows to length 1, subtract ``centre``, and scale again. A row of zeros stays so."""

    def unit(rows: Array) -> Array:
        return rows / np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-12)

    return (unit(unit(vectors) - centre) * vectors.any(axis=1, keepdims=True)).astype(np.float32)
