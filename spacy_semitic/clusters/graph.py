"""The default method: communities in a graph that links each text to its nearest neighbours.

The model is the clustered texts themselves, as words. A new text joins the cluster of its neighbours among them.
"""

import hashlib
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_matrix

from ..errors import SemiticError
from ..models.store import Model, pack_strings, unpack_strings
from ..util.arrays import Array
from . import louvain, names, summary
from .matrices import Index, members, row_sums
from .space import Space
from .summary import NONE
from .words import Lexicon, Text, Word, content, lexicon

#: The graph has at most this many distinct texts. The others are assigned as new texts are.
MAX_NODES = 10_000
MAX_CLUSTERS = 1000
#: The share of the similarity that comes from dense vectors, when there are any.
_DENSE_SHARE = 0.6
#: A text fits nowhere if its nearest neighbour is less similar than a share of the lower quartile, within bounds.
_FAR, _FLOOR, _CEILING = 0.5, 0.1, 0.35
_VOTERS = 10
_BATCH = 2000


class GraphClusters:
    def __init__(self, model: Model) -> None:
        self._lexicon = lexicon(model.lang)
        arrays = model.arrays
        types = [Word("", *line.split(" ")) for line in unpack_strings(arrays["words"])]
        tokens = [types[i] for i in arrays["tokens"].tolist()]
        texts = [tokens[start:end] for start, end in pairwise([0, *arrays["ends"].tolist()])]
        self._space = Space(texts, self._lexicon, model.settings["domain"])
        self._encoded = model.settings["encoded"]
        self._centre: Array | None = arrays.get("centre")
        self._dense = arrays["dense"].astype(np.float32) if "dense" in arrays else None
        self._index = Index(*self._mixed(self._space.vectors, self._dense))
        self._families = {family: i for i, family in enumerate(unpack_strings(arrays["families"]))}
        if "labels" in arrays:  # they are missing only while ``train`` finds them
            self._adopt(model)

    def _adopt(self, model: Model) -> None:
        self._labels, self._least = model.arrays["labels"], float(model.settings["least"])
        self._known = dict(zip(model.arrays["keys"].tolist(), self._labels.tolist(), strict=True))
        if len(self._labels) != self._space.vectors.shape[0]:
            raise ValueError("texts and labels do not match")
        if not np.isin(self._labels, range(NONE, len(model.settings["clusters"]))).all():
            raise ValueError("a label has no cluster")

    def term_cluster(self, word: Word) -> int | None:
        return self._families.get(self._lexicon.family(word)) if word.base else None

    def assign(self, texts: Sequence[Text], vectors: Array | None = None) -> list[int]:
        expected, given = (0 if v is None else v.shape[-1] for v in (self._centre, vectors))
        if texts and expected != given:
            raise SemiticError(f"the clusters were fitted with vectors of {expected} numbers, not {given}")
        keys = _keys(texts, None if self._encoded else vectors)
        labels = {key: self._known.get(key, NONE) for key in keys}
        new = list(
            {key: i for i, key in enumerate(keys) if key not in self._known and content(texts[i])}.values()
        )
        for start in range(0, len(new) if len(self._labels) else 0, _BATCH):
            rows = new[start : start + _BATCH]
            dense = None if vectors is None else _centred(vectors[rows], self._centre)
            sparse = self._space.place([content(texts[i]) for i in rows])
            found, products = self._index.nearest(*self._mixed(sparse, dense), _VOTERS)
            voters = self._labels[found]
            votes = (voters[:, :, None] == voters[:, None, :]) @ (products.clip(0) ** 4)[:, :, None]
            winners = voters[np.arange(len(rows)), votes[:, :, 0].argmax(axis=1)]
            winners[products.max(axis=1) < self._least] = NONE
            labels.update(zip((keys[i] for i in rows), winners.tolist(), strict=True))
        return [labels[key] for key in keys]

    @staticmethod
    def _mixed(sparse: csr_matrix, dense: Array | None) -> tuple[csr_matrix, Array | None]:
        if dense is None:
            return sparse, None
        return sparse * np.float32((1 - _DENSE_SHARE) ** 0.5), dense * np.float32(_DENSE_SHARE**0.5)

    def _graph(self) -> tuple[csr_matrix, float]:
        """Return the neighbour graph, and the least similarity at which a text fits."""
        size, length = self._space.vectors.shape[0], self._space.length
        # Long texts stray over more subjects, so they need more neighbours to show their own.
        k = min((10 + 15 * length) * max(1, size / 3000) ** 0.5, max(4, size**0.5 * (0.6 + 0.7 * length)))
        found, products = self._index.nearest(
            *self._mixed(self._space.vectors, self._dense), round(k), own=True
        )
        nearest = products.max(axis=1, initial=0)
        floor = _FLOOR / (1 + length)
        least = float(np.clip(_FAR * np.quantile(nearest, 0.25), floor, _CEILING)) if size else floor
        fits = nearest >= least
        weights = products.clip(0) * fits[:, None] * fits[found]
        # Dividing by what is usual for both ends keeps a text that is near everything from joining all.
        usual = products.clip(0).sum(axis=1) / max(1, found.shape[1]) + 1e-6
        weights /= np.sqrt(usual[:, None] * usual[found])
        weights **= 2 - length
        graph = csr_matrix(
            (weights.ravel(), found.ravel(), np.arange(size + 1) * found.shape[1]), (size, size)
        )
        return (graph + graph.T).tocsr(), least


def train(
    written: Sequence[str],
    texts: Sequence[Text],
    lang: str,
    domain: Sequence[Text] = (),
    vectors: Array | None = None,
    clusters: int | None = None,
    granularity: float = 1.0,
    seed: int = 0,
    encoded: bool = False,
) -> tuple[Model, list[int]]:
    """Return the model and each text's cluster. ``texts`` are the words of the ``written`` texts.

    ``encoded``: the vectors come from the texts, so they cannot tell two equal texts apart.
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
    model = _model([content(texts[i]) for i in rows], lexicon(lang), domain)
    model.settings["encoded"] = encoded
    model.arrays["keys"] = np.array(chosen, np.int64)
    if vectors is not None:
        # The zero rows keep the centre of a few texts from erasing what they share.
        model.arrays["centre"] = centre = _centred(vectors[rows], 0).sum(axis=0) / (len(rows) + 5)
        model.arrays["dense"] = _centred(vectors[rows], centre).astype(np.float16)
    engine = GraphClusters(model)
    graph, model.settings["least"] = engine._graph()
    random, weights = np.random.default_rng(seed), np.array([copies[key] for key in chosen])
    if clusters and rows:
        found = _exactly(graph, clusters, weights, random)
    else:
        resolution = granularity * _resolution(graph, random) * (1 - 0.3 * engine._space.length)
        found = louvain.consensus(graph, resolution, random)
        if len(rows) > 1:
            found[np.bincount(found, weights)[found] < 2] = NONE
    model.arrays["labels"] = found = summary.by_size(found)[found]
    model.settings["clusters"] = [None] * (found.max(initial=NONE) + 1)
    engine._adopt(model)
    labels = np.array(engine.assign(texts, vectors), int)
    numbers = summary.by_size(labels)
    model.arrays["labels"] = found = numbers[found].astype(np.int32)

    typical = _typical(engine._space.vectors, found)
    descriptions = names.describe([[texts[rows[i]] for i in nodes] for nodes in typical], lexicon(lang))
    model.settings["clusters"] = []
    for nodes, (name, terms) in zip(typical, descriptions, strict=True):
        summary.keep(model, name, terms, [written[rows[i]] for i in nodes[: summary.EXAMPLES]])
    return model, numbers[labels].tolist()


def _resolution(graph: csr_matrix, random: np.random.Generator) -> float:
    """Cut finely where the coarse communities are many and sharp, and coarsely where they are few or vague."""
    if not graph.nnz:
        return 1.0
    fitted = np.mean([louvain.fitted_resolution(graph, louvain.louvain(graph, 1, random)) for _ in range(3)])
    return float(np.clip(0.45 * fitted**2, 0.6, 8))


def _exactly(graph: csr_matrix, count: int, weights: Array, random: np.random.Generator) -> Array:
    """Raise the resolution until there are enough communities, and merge the surplus."""
    linked = np.flatnonzero((row_sums(graph) > 0) | (weights > 1))
    if len(linked) < count:
        linked = np.arange(len(weights))
    graph, resolution = graph[linked][:, linked], 1.0
    while louvain.louvain(graph, resolution, random).max() + 1 < count:
        resolution *= 1.25
    while (found := louvain.consensus(graph, resolution, random)).max() + 1 < count:
        resolution *= 1.25
    labels = np.full(len(weights), NONE)
    labels[linked] = louvain.merge(graph, found, count)
    return labels


def _typical(vectors: csr_matrix, labels: Array) -> list[list[int]]:
    """Return each cluster's texts, the nearest to its mean first."""
    ranked = []
    for rows in members(labels + 1).T.tolil().rows[1:]:
        closeness = vectors[rows] @ row_sums(vectors[rows].T)
        ranked.append([rows[i] for i in np.argsort(-closeness, kind="stable")])
    return ranked


def _model(texts: Sequence[Text], known: Lexicon, domain: Sequence[Text]) -> Model:
    types: dict[str, int] = {}
    tokens = [types.setdefault(f"{word.base} {word.root}", len(types)) for text in texts for word in text]
    families = Counter(known.family(word) for text in texts for word in text if not known.is_stop(word))
    counts = Counter(word.base for text in domain for word in content(text))
    arrays = {
        "words": pack_strings(types),
        "tokens": np.array(tokens, np.int32),
        "ends": np.cumsum([len(text) for text in texts], dtype=np.int32),
        "families": pack_strings(family for family, _ in families.most_common()),
    }
    return Model("clusters-graph", known.lang, {"domain": counts}, arrays)


def _keys(texts: Sequence[Text], vectors: Array | None) -> list[int]:
    """Texts that differ only in case, points, prefixes, numbers and punctuation are one, if their vectors agree."""
    keys = []
    for i, text in enumerate(texts):
        data = " ".join([word.base for word in text if word.base]).encode("utf-8", "surrogatepass")
        if vectors is not None:
            data += vectors[i].tobytes()
        keys.append(int.from_bytes(hashlib.blake2b(data, digest_size=8).digest(), "big", signed=True))
    return keys


def _centred(vectors: Array, centre: Array | int | None) -> Array:
    def unit(rows: Array) -> Array:
        return rows / np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-12)

    return (unit(unit(vectors) - centre) * vectors.any(axis=1, keepdims=True)).astype(np.float32)
