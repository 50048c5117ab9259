"""Sentence clustering via projection over term clusters (Kotlerman, Dagan, Gorodetsky and Daya, *SEM 2012).

Section numbers are the paper's. Its DIRECT resource is replaced by neighbours learned from the domain corpus.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence

import numpy as np
from scipy.sparse import csr_matrix

from ..lang import LANGUAGES
from ..models.store import Model, pack_strings, unpack_strings
from ..util.arrays import Array
from . import names, summary
from .background import Background, background
from .first_release import stem_background
from .matrices import NeighbourIndex, Vectors, counts, members, row_sums, unit_rows
from .summary import NONE, Assignments
from .whispers import chinese_whispers
from .words import ClusterWord, Words, content

#: A lexical resource gives the terms that are related to a term.
Resource = Callable[[str], Iterable[str]]

#: The distributional neighbours of a term: as many as the paper takes from DIRECT.
_NEIGHBOURS = 5
#: Our thresholds for those neighbours: a small corpus supports only frequent terms and high cosines.
_MIN_COUNT, _MIN_COSINE = 5, 0.3
#: Only this many of the commonest terms get neighbours, which bounds the time.
_MAX_TERMS = 20_000
#: A term's contexts are this many terms on each side.
_WINDOW = 2
#: The top terms that make up a cluster's name.
_LABEL_TERMS = 3
#: Cosines that agree to this many decimals are tied.
_TIE_DECIMALS = 6


class Terms:
    """Extracts terms (section 4.2): the lemmas of words that are not function words. English needs WordNet."""

    def __init__(self, lang: str) -> None:
        self.background = background(lang)
        self.wordnet = None
        if lang == "en":
            from . import wordnet

            self.wordnet = wordnet.find()

    def term(self, word: ClusterWord) -> str:
        """Return a word's term, or "" if it has none."""
        return _term_of(word, self.background)

    def __call__(self, text: Words) -> list[str]:
        """Return the terms of a text, in order."""
        return list(filter(None, map(self.term, text)))

    def resources(self, texts: Iterable[Words]) -> list[Resource]:
        """Return the resources of synonyms and of derivations.

        English has both from WordNet. Hebrew and Arabic have the bundled wordnets, and the terms of ``texts``
        that share a root. Other languages have none.
        """
        if wordnet := self.wordnet:
            return [
                lambda term: (name.lower() for s in wordnet.synsets(term) for name in s.lemma_names()),
                lambda term: (
                    other.name().lower()
                    for lemma in wordnet.lemmas(term)
                    for other in lemma.derivationally_related_forms()
                ),
            ]
        if self.background.lang not in LANGUAGES:
            return []
        roots = defaultdict[str, Counter[str]](Counter)
        for word in (word for text in texts for word in text if word.root and self.term(word)):
            roots[self.term(word)][word.root] += 1
        families = defaultdict[str, list[str]](list)
        for term, found in roots.items():
            families[max(sorted(found), key=found.__getitem__)].append(term)
        return [_sharing(self.background.synsets), _sharing(families.values())]


def _term_of(word: ClusterWord, language: Background) -> str:
    """Return the folded lemma of a content word of two letters or more, and "" for any other token."""
    if len(word.base) < 2 or (term := language.term(word)).is_function:
        return ""
    return language.fold(term.lemma)


def _sharing(groups: Iterable[list[str]]) -> Resource:
    """Return a resource that relates a term to every term that is in a group with it."""
    homes = defaultdict[str, list[list[str]]](list)
    for group in groups:
        for term in group:
            homes[term].append(group)
    return lambda term: (other for group in homes.get(term, ()) for other in group)


def distributional(corpus: Sequence[Sequence[str]]) -> Resource:
    """Return a resource of each term's nearest terms in ``corpus``, which holds sentences as terms.

    Terms are compared by the cosine of their contexts' positive pointwise mutual information.
    """
    frequency = Counter(term for sentence in corpus for term in sentence)
    frequent = sorted(sorted(frequency), key=lambda term: -frequency[term])[:_MAX_TERMS]
    contexts = {term: list[str]() for term in frequent if frequency[term] >= _MIN_COUNT}
    for sentence in corpus:
        for i, term in enumerate(sentence):
            if term in contexts:
                contexts[term] += [*sentence[max(0, i - _WINDOW) : i], *sentence[i + 1 : i + 1 + _WINDOW]]
    seen, terms = counts(contexts.values(), {}), list(contexts)
    expected = np.repeat(row_sums(seen), seen.getnnz(axis=1)) * row_sums(seen.T)[seen.indices]
    seen.data = np.log(seen.data * seen.sum() / expected).clip(0)
    vectors = Vectors.of(unit_rows(seen))
    found, cosines = NeighbourIndex(vectors).nearest(vectors, _NEIGHBOURS, own=True)
    related = {
        term: [terms[i] for i in row[close]]
        for term, row, close in zip(terms, found, cosines >= _MIN_COSINE, strict=True)
    }
    return lambda term: related.get(term, ())


def term_graph(
    terms: Iterable[str], resources: Sequence[Resource], domain: set[str]
) -> dict[str, Counter[str]]:
    """Link each term to its related terms that occur in ``domain`` (section 3.1).

    Returns:
        Each node's neighbours. An edge's weight is the number of resources that give it.
    """
    graph = {term: Counter[str]() for term in terms}
    for resource in resources:
        edges = {
            tuple(sorted((term, other))) for term in terms for other in resource(term) if other in domain
        }
        for one, other in sorted(edges):
            if one != other:
                graph.setdefault(one, Counter())[other] += 1
                graph.setdefault(other, Counter())[one] += 1
    return graph


def project(sentences: csr_matrix, term_clusters: Array, weights: Array) -> tuple[Array, Array]:
    """Assign each sentence to the term cluster with the highest cosine (section 3.2).

    Args:
        sentences: Counts, sentences by terms.
        term_clusters: Each term's cluster.
        weights: Each term's weight in its cluster's vector: the number of sentences that have it (4.2).

    Returns:
        Each sentence's term cluster, or -1 if it has no known term, and the cosines.
    """
    best, cosines = np.full(sentences.shape[0], NONE), np.zeros(sentences.shape[0])
    vectors = unit_rows(csr_matrix(members(term_clusters).T.multiply(weights)))
    scores = (unit_rows(sentences)[:, : len(weights)] @ vectors.T).tocoo()
    # The paper leaves ties open, and they are common. They go to the cluster that more sentences touch.
    occurrences = np.bincount(term_clusters, weights)
    order = np.lexsort((scores.col, -occurrences[scores.col], -scores.data.round(_TIE_DECIMALS), scores.row))
    rows, first = np.unique(scores.row[order], return_index=True)
    best[rows], cosines[rows] = scores.col[order][first], scores.data[order][first]
    return np.where(cosines > 0, best, NONE), cosines


def related_terms(
    terms: Terms, texts: Sequence[Words], domain: Sequence[Words]
) -> tuple[list[list[str]], dict[str, Counter[str]]]:
    """Return each text's terms, and the term graph. An empty ``domain`` stands for the texts themselves."""
    sentences = list(map(terms, texts))
    corpus = list(map(terms, domain)) or sentences
    resources = [*terms.resources([*texts, *domain]), distributional(corpus)]
    nodes = sorted({term for sentence in sentences for term in sentence})
    return sentences, term_graph(nodes, resources, {term for sentence in corpus for term in sentence})


def train(
    written: Sequence[str], texts: Sequence[Words], lang: str, domain: Sequence[Words] = (), seed: int = 0
) -> tuple[Model, Assignments]:
    """Cluster the terms, project the texts on the term clusters, and name the results.

    ``texts`` are the words of the ``written`` texts, and ``domain`` those of more text of the same field.

    Returns:
        The model, and each text's cluster and cosine with it.
    """
    terms = Terms(lang)
    sentences, graph = related_terms(terms, texts, domain)
    found = chinese_whispers(graph, seed)
    columns = {term: i for i, term in enumerate(found)}
    term_clusters = np.unique(np.array(list(found.values()), int), return_inverse=True)[1]
    bags = counts(sentences, columns)
    weights = bags.getnnz(axis=0)
    best, cosines = project(bags, term_clusters, weights)
    numbers = summary.by_size(best)
    labels = numbers[best]

    model = Model("clusters-kotlerman", lang, {"clusters": []})
    model.arrays = {
        "lemmas": pack_strings(columns),
        "lemma_terms": np.arange(len(columns), dtype=np.int32),
        "term_clusters": term_clusters.astype(np.int32),
        "weights": weights.astype(np.int32),
        "labels": np.pad(numbers, (0, len(columns) + 1 - len(numbers)), constant_values=NONE).astype(
            np.int32
        ),
    }
    clusters: list[list[int]] = [[] for _ in range(labels.max(initial=NONE) + 2)]
    for i in np.argsort(-cosines, kind="stable").tolist():
        clusters[labels[i]].append(i)
    taken: set[Hashable] = set()
    for rows in clusters[:-1]:
        own = term_clusters[[columns[term] for term in sentences[rows[0]]]].tolist().index(best[rows[0]])
        top = _top_terms([texts[i] for i in rows], terms, found, found[sentences[rows[0]][own]])
        examples = list(dict.fromkeys(written[i] for i in rows))[: summary.EXAMPLES]
        summary.add_description(model, names.unique(", ".join(top[:_LABEL_TERMS]), taken), top, examples)
    return model, summary.assignments(labels, cosines)


def _numbered(model: Model, strings: str, numbers: str) -> dict[str, int]:
    """Return the strings of one array with the numbers of another, or nothing if the model lacks the first."""
    if strings not in model.arrays:
        return {}
    return dict(zip(unpack_strings(model.arrays[strings]), model.arrays[numbers].tolist(), strict=True))


def joined(old: Model, new: Model) -> Model:
    """Return a model with the term clusters and clusters of ``old``, and then those of ``new``."""
    first, second = old.arrays, new.arrays
    term_count, term_cluster_count = len(first["weights"]), len(first["labels"]) - 1
    lemmas = _numbered(old, "lemmas", "lemma_terms")
    lemmas |= {lemma: term + term_count for lemma, term in _numbered(new, "lemmas", "lemma_terms").items()}
    # The bases of the first release give way to the new lemmas, unless their terms have drawn sentences.
    forms = _numbered(old, "forms", "terms")
    forms = {
        base: term for base, term in forms.items() if first["labels"][first["term_clusters"][term]] != NONE
    }
    labels = np.where(second["labels"] == NONE, NONE, second["labels"] + len(old.settings["clusters"]))
    arrays = {
        "forms": pack_strings(forms),
        "terms": np.array(list(forms.values()), np.int32),
        "lemmas": pack_strings(lemmas),
        "lemma_terms": np.array(list(lemmas.values()), np.int32),
        "term_clusters": np.concatenate(
            [first["term_clusters"], second["term_clusters"] + term_cluster_count]
        ),
        "weights": np.concatenate([first["weights"], second["weights"]]),
        "labels": np.concatenate([first["labels"][:-1], labels]),
    }
    clusters = [*old.settings["clusters"], *new.settings["clusters"]]
    return Model(old.kind, old.lang, old.settings | {"clusters": clusters}, arrays)


def _top_terms(texts: Sequence[Words], terms: Terms, clusters: Mapping[str, int], cluster: int) -> list[str]:
    """Return the commonest terms of ``texts`` that are in the term cluster, as written (section 4.2)."""
    uses = defaultdict[str, list[Words]](list)
    for word in (word for text in texts for word in content(text)):
        if clusters.get(term := terms.term(word)) == cluster:
            uses[term].append([word])
    top = sorted(uses, key=lambda term: (-len(uses[term]), term))[: names.TERMS]
    return list(dict.fromkeys(names.spelling(uses[term], terms.background.lang) for term in top))


class KotlermanClusters:
    """Projects new texts on the stored term clusters."""

    def __init__(self, model: Model) -> None:
        self._background, arrays = background(model.lang), model.arrays
        self._lemmas = _numbered(model, "lemmas", "lemma_terms")
        self._clusters, self._weights, self._labels = (
            arrays["term_clusters"],
            arrays["weights"],
            arrays["labels"],
        )
        self._columns = {term: term for term in range(len(self._weights))}
        # A model of the first release has bases in place of lemmas, and finds a new form by its stem.
        self._forms = _numbered(model, "forms", "terms")
        self._stems = {stem_background(model.lang).stem(base): term for base, term in self._forms.items()}
        used = self._labels[self._clusters[[*self._forms.values(), *self._lemmas.values()]]]
        if self._clusters.min(initial=0) < 0 or len(self._clusters) != len(self._weights):
            raise ValueError("terms and clusters do not match")
        if not np.isin(used, range(NONE, len(model.settings["clusters"]))).all():
            raise ValueError("a label has no cluster")
        # A term cluster that drew no sentence has no name, and draws no new one.
        self._weights = self._weights * (self._labels[self._clusters] != NONE)

    def _term(self, word: ClusterWord) -> int | None:
        """Return the number of a word's term, or None if it has none that is known."""
        known = self._lemmas.get(_term_of(word, self._background)) if self._lemmas else None
        if self._forms and _term_of(word, stems := stem_background(self._background.lang)):
            by_stem = self._stems.get(stems.stem(word.base)) if known is None else known
            return self._forms.get(stems.fold(word.base), by_stem)
        return known

    def term_cluster(self, word: ClusterWord) -> int | None:
        """Return the cluster of a word's term, or None for a stop word or an unknown term."""
        return None if (term := self._term(word)) is None else int(self._clusters[term])

    def assign(self, texts: Sequence[Words], vectors: None = None) -> Assignments:
        """Return each text's cluster or -1, and its cosine. ``vectors`` is there to match ``GraphClusters``."""
        found = ([term for term in map(self._term, text) if term is not None] for text in texts)
        bags = counts(found, self._columns, grow=False)
        best, cosines = project(bags, self._clusters, self._weights)
        return summary.assignments(self._labels[best], cosines)
