"""Clustering beside its baselines: ``python benchmarks/clusters.py paper|draws|default|speed GOLD``.

GOLD is a folder of ``clusters-LANG-NAME-SPLIT.jsonl.gz`` files, whose rows have a text and a label.
"""

import argparse
import gzip
import json
import random
import resource
import time
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from sklearn.cluster import KMeans, MiniBatchKMeans
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.preprocessing import normalize

from spacy_semitic import cluster_texts
from spacy_semitic.clusters import embeddings, kotlerman, words
from spacy_semitic.clusters.matrices import counts
from spacy_semitic.clusters.whispers import chinese_whispers
from spacy_semitic.morphology.choosing import analyser_if_any

#: The samples of ``draws``, and their size, which is near that of the paper's sets.
DRAWS, DRAWN_TEXTS, DRAWN_LABELS = 20, 200, 15


class Measures(NamedTuple):
    """Purity, and recall, precision and F1 over pairs of texts."""

    purity: float
    recall: float
    precision: float
    f1: float


def measured(truth: Sequence[str], found: Sequence[int]) -> Measures:
    """Compare clusters with the true labels. A text in no cluster is a cluster of its own."""
    labels = [label if label >= 0 else -1 - i for i, label in enumerate(found)]
    joint = Counter(zip(labels, truth, strict=True))
    both, ours, gold = (
        sum(n * (n - 1) for n in c.values()) for c in (joint, Counter(labels), Counter(truth))
    )
    purity = sum({label: n for (label, _), n in reversed(joint.most_common())}.values()) / len(truth)
    return Measures(purity, both / gold, both / max(1, ours), 2 * both / (ours + gold))


def measures(truth: Sequence[str], found: Sequence[int]) -> str:
    """Return the number of clusters and their measures, as cells of a table."""
    return f"{len(set(found) - {-1})} | " + " | ".join(f"{figure:.3f}" for figure in measured(truth, found))


def k_means(matrix: Any, count: int) -> list[int]:
    return KMeans(count, n_init=1, random_state=0).fit_predict(normalize(matrix)).tolist()


def paper(texts: list[str], lang: str) -> dict[str, list[int]]:
    """Table 2 of Kotlerman et al. K is the number of clusters that projection returns."""
    found, terms = cluster_texts(texts, lang, "kotlerman"), kotlerman.Terms(lang)
    analyser = analyser_if_any(lang)
    sentences, graph = kotlerman.related_terms(terms, [words.read(text, analyser) for text in texts], [])
    clusters = chinese_whispers(graph)
    bags = {
        "A": sentences,
        "B": [[word for term in sentence for word in (term, *graph[term])] for sentence in sentences],
        "C": [sorted({clusters[term] for term in sentence}) for sentence in sentences],
    }
    baselines = {
        f"k-means {name}": k_means(counts(rows, {}), len(found.names)) for name, rows in bags.items()
    }
    return {"projection": found.labels} | baselines


def draws(rows: list[dict[str, str]], lang: str) -> str:
    """Run ``paper`` on random samples of the paper's size. Give each F1's mean and standard deviation."""
    scores: dict[str, list[float]] = {}
    labels = sorted({row["label"] for row in rows})
    for chance in map(random.Random, range(DRAWS)):
        kept = chance.sample(labels, min(len(labels), DRAWN_LABELS))
        drawn = chance.sample([row for row in rows if row["label"] in kept], DRAWN_TEXTS)
        for name, found in paper([row["text"] for row in drawn], lang).items():
            scores.setdefault(name, []).append(measured([row["label"] for row in drawn], found).f1)
    wins = np.greater(scores["projection"], scores["k-means A"]).sum()
    return " | ".join(
        [*(f"{np.mean(f1):.3f} ± {np.std(f1, ddof=1):.3f}" for f1 in scores.values()), f"{wins} of {DRAWS}"]
    )


def default(texts: list[str], lang: str, count: int, model: str | None) -> dict[str, list[int]]:
    if model:
        vectors = embeddings.encode(texts, model)
        ours = cluster_texts(texts, lang, vectors=vectors).labels
        return {"graph with embeddings": ours, "embeddings k-means, told the count": k_means(vectors, count)}
    return {
        "graph": cluster_texts(texts, lang).labels,
        "graph, told the count": cluster_texts(texts, lang, clusters=count).labels,
        "TF-IDF k-means, told the count": k_means(TfidfVectorizer().fit_transform(texts), count),
    }


def speed(rows: list[dict[str, str]], lang: str, size: int) -> str:
    """Past the set's own texts, each is the start of one and the end of another with the same label."""
    chance, texts = random.Random(0), dict.fromkeys(row["text"] for row in rows[:size])
    alike: dict[str, list[list[str]]] = {}
    for row in rows:
        alike.setdefault(row["label"], []).append(row["text"].split())
    while len(texts) < size:
        one, other = chance.choices(alike[chance.choice(rows)["label"]], k=2)
        texts[" ".join(one[: chance.randint(1, len(one))] + other[chance.randrange(len(other)) :])] = None
    began = time.process_time()
    found = cluster_texts(list(texts), lang)
    ours, peak = time.process_time() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    began = time.process_time()
    grams = TfidfVectorizer(analyzer="char_wb", ngram_range=(3, 4), dtype=np.float32).fit_transform(texts)
    MiniBatchKMeans(len(found.names), random_state=0).fit(grams)
    ratio = ours / (time.process_time() - began)
    return f"{size:,} | {len(found.names)} | {ours:.1f} s | {ratio:.1f} times k-means | {peak:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=("paper", "draws", "default", "speed"))
    parser.add_argument("gold", type=Path)
    parser.add_argument("--split", default="dev")
    parser.add_argument("--lang", default="*")
    parser.add_argument("--embeddings", help="a sentence-transformers model")
    parser.add_argument("--size", type=int, default=3000, help="the number of texts for speed")
    args = parser.parse_args()
    for path in sorted(args.gold.glob(f"clusters-{args.lang}-*-{args.split}.jsonl.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            rows, lang = list(map(json.loads, lines)), path.name.split("-")[1]
        if args.task in ("speed", "draws"):
            cells = speed(rows, lang, args.size) if args.task == "speed" else draws(rows, lang)
            print(f"| {path.name} | {cells} |", flush=True)
            continue
        labels = {row["label"] for row in rows}
        texts, truth = [row["text"] for row in rows], [row["label"] for row in rows]
        found = (
            paper(texts, lang) if args.task == "paper" else default(texts, lang, len(labels), args.embeddings)
        )
        for name, clusters in found.items():
            print(f"| {lang} | {name} | {measures(truth, clusters)} |", flush=True)


if __name__ == "__main__":
    main()
