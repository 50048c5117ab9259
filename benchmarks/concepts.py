"""Count the concepts of a corpus and measure their quality, beside k-means on co-occurrence vectors.

python benchmarks/concepts.py SOURCES he [--no-split] [--workers 2] [--samples FILE]
"""

import argparse
import json
import random
from pathlib import Path

import numpy as np
from sklearn.cluster import KMeans
from wordnets import Wordnet

from spacy_semitic.concepts import contexts, corpus, davidov, weighted
from spacy_semitic.concepts.patterns import spell
from spacy_semitic.concepts.reading import WordSplitter, pieces
from spacy_semitic.io.reader import Reader
from spacy_semitic.morphology.choosing import analyser_if_any
from spacy_semitic.util import parallel

CORPORA = {"he": "hebrew-pointed", "ar": "arabic-wikipedia/ar-arz"}
#: Classes that should come out unasked, each named by one of its words.
PROBES = {
    "he": {"colours": "ירוק", "months": "אפריל", "countries": "צרפת", "professions": "רופא", "kin": "אמו"},
    "ar": {"colours": "أخضر", "months": "أبريل", "countries": "فرنسا", "professions": "مهندس", "kin": "عمه"},
}


def files(sources: Path, lang: str) -> list[Path]:
    return sorted((sources / CORPORA[lang]).rglob("*.txt"))


def k_means(text: corpus.Corpus, content: np.ndarray) -> list[list[int]]:
    """Cluster the 5,000 commonest content words into groups of five on average, tightest first."""
    chosen = content & (content.cumsum() <= 5000)
    rows, words = contexts.vectors(text, chosen), np.flatnonzero(chosen)
    rows /= np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-9)
    labels = KMeans(len(words) // 5, n_init=1, random_state=0).fit_predict(rows)
    groups = [group for label in np.unique(labels) if len(group := np.flatnonzero(labels == label)) > 2]
    groups.sort(key=lambda g: -(rows[g] @ rows[g].T)[~np.eye(len(g), dtype=bool)].mean())
    return [words[group].tolist() for group in groups]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", type=Path)
    parser.add_argument("lang", choices=CORPORA)
    parser.add_argument("--no-split", dest="split", action="store_false")
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--princeton", type=Path, default=Path("/usr/share/wordnet"))
    parser.add_argument(
        "--samples", type=Path, help="write 50 random concepts of each method, to be labelled"
    )
    args = parser.parse_args()
    lines = pieces(line for file in files(args.sources, args.lang) for line in Reader().lines(file))
    with (
        parallel.start(args.workers) as workers,
        corpus.read(lines, WordSplitter(args.lang, args.split, analyser_if_any(args.lang)), workers) as text,
    ):
        found = {"weighted": weighted.discover(text), "davidov": davidov.discover(text)}
        numbers = {name: result.concepts for name, result in found.items()}
        if args.split:
            numbers["k-means"] = k_means(text, found["weighted"].matcher.content)
            numbers["k-means, tightest"] = numbers["k-means"][: len(numbers["weighted"])]
    results = {name: [[text.words[n] for n in c] for c in concepts] for name, concepts in numbers.items()}
    wordnet = Wordnet(args.sources, args.princeton, args.lang)
    print(f"{text.size:,} words\n| Method | Concepts | Mean size | Close pairs | Pairs known |")
    for name, concepts in results.items():
        share, pairs = wordnet.close(concepts)
        size = sum(map(len, concepts)) / max(len(concepts), 1)
        print(f"| {name} | {len(concepts)} | {size:.1f} | {share:.3f} | {pairs:,} |")
    for name, result in found.items():
        print(f"{name} patterns:", " | ".join(spell(key, text.words) for key in result.patterns.tolist()))
    for name, word in PROBES[args.lang].items():
        print(f"{name}:", " | ".join(" ".join(c) for c in results["weighted"] if word in c))
    if args.samples:
        drawn = {name: random.Random(0).sample(found, min(50, len(found))) for name, found in results.items()}
        args.samples.write_text(json.dumps({"samples": drawn, "all": results}, ensure_ascii=False), "utf-8")


if __name__ == "__main__":
    main()
