"""Count the concepts of a corpus and measure their quality, beside k-means on the same vectors.

python benchmarks/concepts.py SOURCES he [--method davidov] [--no-split] [--workers 2] [--samples FILE] [--save FILE]
"""

import argparse
import json
import random
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from sklearn.cluster import KMeans
from wordnets import Wordnet

from spacy_semitic import SemiticError
from spacy_semitic.concepts import contexts, corpus, finding
from spacy_semitic.concepts.reading import WordSplitter, pieces
from spacy_semitic.concepts.result import Concepts
from spacy_semitic.io.reader import Reader
from spacy_semitic.morphology.choosing import analyser_if_any
from spacy_semitic.util import parallel

CORPORA = {"he": "hebrew-pointed", "ar": "arabic-wikipedia/ar-arz"}
#: Everyday words, as a user might type them.
PROBES = {
    "he": "כסף מכוניות הלחם רופאה אדומים וכלבים בשולחן גשם אכלתי עצוב",
    "ar": "سيارة المال الخبز أطباء حمراء والكلاب بالمدرسة مطر يأكلون حزين",
}
#: k-means puts this many of the commonest content words into clusters of this mean size.
K_MEANS_WORDS, K_MEANS_SIZE = 10_000, 5
#: The groups of each method in a sample.
SAMPLE = 100


def files(sources: Path, lang: str) -> list[Path]:
    """List the files of a language's largest corpus of plain text."""
    return sorted((sources / CORPORA[lang]).rglob("*.txt"))


def lines(sources: Path, lang: str) -> Iterator[str]:
    """Yield the lines of Arabic Wikipedia, or of the five Hebrew corpora."""
    for file in files(sources, lang):
        yield from Reader().lines(file)
    if lang == "he":
        yield from Reader().lines(sources / "hebrew-wikipedia/SVLM_Hebrew_Wikipedia_Corpus.txt")
        for file in sorted(sources.glob("hebrew-comments/data/token_*.tsv"), reverse=True):
            yield from (line.rpartition("\t")[0] for line in Reader().lines(file))
        for file in sorted(sources.glob("knesset-protocols/PROTOCOLS/*.json")):
            speech = json.loads(file.read_text("utf-8"))["text"].splitlines()
            yield from (line for line in speech if "<<" not in line)  # those name a speaker or a topic
        for file in sorted((sources / "israeli-laws").rglob("*.xml")):
            paragraphs = ElementTree.parse(file).iterfind(".//{*}p")
            yield from (" ".join("".join(paragraph.itertext()).split()) for paragraph in paragraphs)


def k_means(text: corpus.Corpus, space: contexts.WordSpace) -> list[list[str]]:
    """Cluster the commonest content words, and return the clusters of three or more, tightest first."""
    chosen = np.flatnonzero(~text.function[space.words])[:K_MEANS_WORDS]
    rows, words = space.vectors[chosen], space.words[chosen]
    rows /= np.linalg.norm(rows, axis=1, keepdims=True).clip(1e-9)
    labels = KMeans(len(words) // K_MEANS_SIZE, n_init=1, random_state=0).fit_predict(rows)
    groups = [group for label in np.unique(labels) if len(group := np.flatnonzero(labels == label)) > 2]
    groups.sort(key=lambda g: -(rows[g] @ rows[g].T)[~np.eye(len(g), dtype=bool)].mean())
    return [[text.words[word] for word in words[group]] for group in groups]


def write_samples(results: dict[str, list[list[str]]], path: Path, seed: int) -> None:
    """Write shuffled groups of every method to be labelled, and beside that file the method of each line."""
    rng = random.Random(seed)
    drawn = [
        (name, words)
        for name, found in results.items()
        for words in rng.sample(found, min(SAMPLE, len(found)))
    ]
    rng.shuffle(drawn)
    path.write_text("".join(f"{' '.join(words)}\n" for _, words in drawn), "utf-8")
    path.with_suffix(".key").write_text("".join(f"{name}\n" for name, _ in drawn), "utf-8")


def print_labels(lang: str) -> None:
    """Count the labels that are kept with the benchmarks."""
    rows = (Path(__file__).with_name("labels") / f"concepts-{lang}.tsv").read_text("utf-8").splitlines()
    counts = Counter(tuple(row.split("\t")[:2]) for row in rows[2:])
    for name in sorted({name for name, _ in counts}):
        print(f"labelled, {name}: {counts[name, 'yes']} of {counts[name, 'yes'] + counts[name, 'no']}")


def print_probes(found: Concepts) -> None:
    for word in PROBES[found.lang].split():
        try:
            print(f"| {word} | {' '.join(near.word for near in found.similar(word, 5))} |")
        except SemiticError as error:
            print(f"| {word} | {error} |")


def report(text: corpus.Corpus, args: argparse.Namespace) -> None:
    space = contexts.WordSpace(text)
    found = finding.learn_from(text, space, args.method)
    results = {args.method: found.concepts}
    if args.save:
        found.save(args.save)
    if text.splitter.lemmas:
        clusters = k_means(text, space)
        results["k-means, tightest"] = clusters[: len(found.concepts)]
    if args.samples:
        write_samples(results, args.samples, args.seed)
    wordnet = Wordnet(args.sources, args.princeton, args.lang)
    print(f"{text.size:,} words and prefixes\n| Method | Concepts | Mean size | Close pairs | Pairs known |")
    for name, concepts in results.items():
        share, pairs = wordnet.close(concepts)
        size = sum(map(len, concepts)) / max(len(concepts), 1)
        print(f"| {name} | {len(concepts)} | {size:.1f} | {share:.3f} | {pairs:,} |")
    print("patterns:", " | ".join(found.patterns))
    print_probes(found)
    print_labels(args.lang)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", type=Path)
    parser.add_argument("lang", choices=CORPORA)
    parser.add_argument("--method", choices=finding.METHODS, default="weighted")
    parser.add_argument("--no-split", dest="split", action="store_false")
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--princeton", type=Path, default=Path("/usr/share/wordnet"))
    parser.add_argument("--samples", type=Path, help="write random groups of each method, to be labelled")
    parser.add_argument("--seed", type=int, default=0, help="of the sample")
    parser.add_argument("--save", type=Path, help="keep the result, for `spacy-semitic concepts --load`")
    args = parser.parse_args()
    lemmas = finding.uses_lemmas(args.lang, args.method, args.split)
    splitter = WordSplitter(args.lang, args.split, analyser_if_any(args.lang), lemmas)
    with (
        parallel.start(args.workers) as workers,
        corpus.read(pieces(lines(args.sources, args.lang)), splitter, workers) as text,
    ):
        report(text, args)


if __name__ == "__main__":
    main()
