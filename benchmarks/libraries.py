"""Our own algorithms beside the libraries' versions: ``python benchmarks/libraries.py GOLD``.

GOLD is the folder of ``benchmarks/clusters.py``. It needs NetworkX, and hmmlearn for the Markov model.
Times are CPU seconds on one thread.
"""

import argparse
import gzip
import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import networkx
import numpy as np
from clusters import measures
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import eigsh
from threadpoolctl import threadpool_limits

from spacy_semitic import cluster_texts
from spacy_semitic.authors import hmm, search, spectrum, words
from spacy_semitic.clusters import kotlerman, louvain
from spacy_semitic.clusters.whispers import chinese_whispers
from spacy_semitic.clusters.words import read as read_words
from spacy_semitic.morphology.analyser import default_analyser


def read(path: Path) -> tuple[list[str], list[str]]:
    """Return a set's texts and their labels."""
    with gzip.open(path, "rt", encoding="utf-8") as file:
        rows = [json.loads(line) for line in file]
    return [row["text"] for row in rows], [row["label"] for row in rows]


def timed(function: Callable[[], Any], repeats: int = 1) -> tuple[str, Any]:
    """Return the best time of a function, and its result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = function()
        times.append(time.process_time() - start)
    return f"{min(times):.3f} s", result


def networkx_louvain(graph: csr_matrix, resolution: float, random: np.random.Generator) -> np.ndarray:
    network, seed = networkx.from_scipy_sparse_array(graph), int(random.integers(2**31))
    communities = networkx.community.louvain_communities(network, resolution=resolution, seed=seed)
    labels = np.zeros(graph.shape[0], int)
    for label, nodes in enumerate(communities):
        labels[list(nodes)] = label
    return labels


def compare_louvain(texts: list[str], truth: list[str]) -> None:
    """Cluster the texts from start to end, with each version."""
    print(f"Louvain, {len(texts):,} texts: time | clusters | purity | recall | precision | F1")
    cluster_texts(texts[:20], "en")  # loads the word lists
    for name, version in ("ours", louvain.louvain), ("NetworkX", networkx_louvain):
        with patch.object(louvain, "louvain", version):
            seconds, found = timed(lambda: cluster_texts(texts, "en"))
        print(f"  {name}: {seconds} | {measures(truth, found.labels)}")


def compare_whispers(texts: list[str]) -> None:
    """Cluster the term graph of Hebrew texts. Weighted asynchronous label propagation is the same algorithm."""
    terms = kotlerman.Terms("he")
    graph = kotlerman.related_terms(terms, [read_words(text, default_analyser("he")) for text in texts], [])[
        1
    ]

    def propagate() -> list[set[str]]:
        network = networkx.Graph({a: {b: {"weight": n} for b, n in graph[a].items()} for a in graph})
        return list(networkx.community.asyn_lpa_communities(network, "weight", seed=0))

    print(f"Chinese Whispers, {len(graph):,} terms: time | clusters")
    seconds, labels = timed(lambda: chinese_whispers(graph), 3)
    print(f"  ours: {seconds} | {len(set(labels.values()))}")
    seconds, communities = timed(propagate, 3)
    print(f"  NetworkX: {seconds} | {len(communities)}")


def compare_eigenvectors(similarity: np.ndarray) -> None:
    print(f"12 eigenvectors of {len(similarity):,} blocks")
    print("  ours (scipy.linalg.eigh):", timed(lambda: spectrum.leading(similarity, 12), 3)[0])
    print("  numpy.linalg.eigh:", timed(lambda: np.linalg.eigh(similarity), 3)[0])
    print("  scipy.sparse.linalg.eigsh:", timed(lambda: eigsh(similarity, 12, which="LA"), 3)[0])


def compare_hmm(steps: int, chains: int, authors: int = 2, stay: float = 0.93) -> None:
    """The time does not depend on the scores, so they are random."""
    from hmmlearn.base import BaseHMM

    class GivenScores(BaseHMM):
        def _compute_log_likelihood(self, scores: np.ndarray) -> np.ndarray:
            return scores

    scores = np.random.default_rng(0).normal(size=(steps, chains, authors))
    model = GivenScores(authors, implementation="scaling")
    model.startprob_ = np.full(authors, 1 / authors)
    model.transmat_ = stay * np.eye(authors) + (1 - stay) / authors
    joined = scores.transpose(1, 0, 2).reshape(-1, authors)
    our_time, (ours, _) = timed(lambda: hmm.posteriors(scores, stay), 3)
    their_time, theirs = timed(lambda: model.predict_proba(joined, [steps] * chains), 3)
    difference = abs(ours.transpose(1, 0, 2).reshape(-1, authors) - theirs).max()
    print(f"Markov model, {chains} chains of {steps:,} steps: posteriors differ by {difference:.0e}")
    print(f"  ours: {our_time}\n  hmmlearn: {their_time}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path)
    gold = parser.parse_args().gold
    hebrew = read(gold / "clusters-he-knesset-dev.jsonl.gz")[0]
    units = words.analyse(list(map(words.tokenizer("he"), hebrew)), default_analyser("he"))
    counts = words.count(words.style(units, "he"))[0]
    blocks = search.Blocks(
        counts, search.BLOCK_WORDS, np.ones(counts.shape[1]), np.zeros(counts.shape[0], int)
    )
    with threadpool_limits(1):
        compare_louvain(*read(gold / "clusters-en-bank-dev.jsonl.gz"))
        compare_whispers(hebrew)
        compare_eigenvectors(blocks.similarity)
        compare_hmm(search.MAX_BLOCKS, chains=40)  # one round of the search
        compare_hmm(23_213, chains=1)  # the verses of the Bible


if __name__ == "__main__":
    main()
