"""Clustering beside its baselines: ``python benchmarks/clusters.py paper|default|speed GOLD``.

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
from typing import Any

import numpy as np
from sklearn.cluster import KMeans, MiniBatchKMeans
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.preprocessing import normalize

from spacy_semitic import cluster_texts
from spacy_semitic.clusters import embeddings, kotlerman, words
from spacy_semitic.clusters.matrices import counts
from spacy_semitic.clusters.whispers import chinese_whispers
from spacy_semitic.morphology.choosing import analyser_if_any


def measures(truth: Sequence[str], found: Sequence[int]) -> str:
    """Purity, and recall, precision and F1 over pairs of texts. A text in no cluster is a cluster of its own."""
    labels = [label if label >= 0 else -1 - i for i, label in enumerate(found)]
    joint = Counter(zip(labels, truth, strict=True))
    both, ours, gold = (
        sum(n * (n - 1) for n in c.values()) for c in (joint, Counter(labels), Counter(truth))
    )
    purity = sum({label: n for (label, _), n in reversed(joint.most_common())}.values()) / len(truth)
    figures = purity, both / gold, both / max(1, ours), 2 * both / (ours + gold)
    return f"{len(set(found) - {-1})} | " + " | ".join(f"{figure:.3f}" for figure in figures)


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
    parser.add_argument("task", choices=("paper", "default", "speed"))
    parser.add_argument("gold", type=Path)
    parser.add_argument("--split", default="dev")
    parser.add_argument("--lang", default="*")
    parser.add_argument("--embeddings", help="a sentence-transformers model")
    parser.add_argument("--size", type=int, help="the number of texts (speed: 3,000; paper: all)")
    parser.add_argument("--labels", type=int, help="keep only this many of the labels")
    args = parser.parse_args()
    for path in sorted(args.gold.glob(f"clusters-{args.lang}-*-{args.split}.jsonl.gz")):
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            rows, lang = list(map(json.loads, lines)), path.name.split("-")[1]
        if args.task == "speed":
            print(f"| {lang} | {speed(rows, lang, args.size or 3000)} |", flush=True)
            continue
        chance, labels = random.Random(0), sorted({row["label"] for row in rows})
        labels = chance.sample(labels, min(len(labels), args.labels or len(labels)))
        rows = [row for row in rows if row["label"] in labels]
        rows = chance.sample(rows, min(len(rows), args.size)) if args.size else rows
        texts, truth = [row["text"] for row in rows], [row["label"] for row in rows]
        found = (
            paper(texts, lang) if args.task == "paper" else default(texts, lang, len(labels), args.embeddings)
        )
        for name, clusters in found.items():
            print(f"| {lang} | {name} | {measures(truth, clusters)} |", flush=True)


if __name__ == "__main__":
    main()
