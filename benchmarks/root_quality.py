"""Calibration of the root probabilities, and the coverage and error rate of the Hebrew lemma list.

python -m benchmarks.root_quality SHARED SOURCES
"""

import gzip
import json
import runpy
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

import spacy_semitic
from spacy_semitic.io.formats.treebank import gold_tokens, read_sentences
from spacy_semitic.io.reader import Reader
from spacy_semitic.morphology import defaults
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.text.script import plain
from training import bible, hebrew_lexicon
from training.sources import Sources, labels

EDGES = [0, 0.6, 0.8, 0.95, 1.01]


def calibration(shared: Path, split: str) -> None:
    """For the words that are given a root: the stated probability against the share that is right."""
    score = runpy.run_path(str(shared / "score.py"))
    for path in sorted((shared / "gold").glob(f"roots-*-{split}.jsonl.gz")):
        rows = [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()]
        found = [
            (token._.roots[0][1], score["fold"](token._.root) == score["fold"](gold))
            for _, _, gold, tokens in score["words_of"](spacy_semitic.load(path.name.split("-")[1]), rows)
            if (token := max(tokens, key=len))._.root
        ]
        stated, right = np.array(found).T
        bins = [mask for n in range(1, len(EDGES)) if (mask := np.digitize(stated, EDGES) == n).any()]
        error = sum(mask.mean() * abs(stated[mask].mean() - right[mask].mean()) for mask in bins)
        cells = [f"{stated[mask].mean():.2f} / {right[mask].mean():.2f} ({mask.sum():,})" for mask in bins]
        print(f"| {path.name.split('.')[0]} | {' | '.join(cells)} | {error:.3f} |")


def coverage(sources: Sources, name: str) -> None:
    """The share of a treebank's nouns and adjectives whose base is a form of a listed lemma."""
    listed = {r.form for row in labels("he-lemmas.tsv") for r in hebrew_lexicon.inflect(*row, 1.0)}
    sentences = gold_tokens(
        list(read_sentences(Reader().lines(sources.path(name)), name)), "he", Grammar("he")
    )
    counts: Counter[tuple[str, bool]] = Counter()
    for token in (
        token for sentence in sentences for token in sentence if token.row and token.cut is not None
    ):
        base = plain(token.text)[len("".join(token.cut)) :]
        if base.isalpha() and token.row.pos in ("NOUN", "ADJ", "VERB", "ADV"):
            counts[
                "content words, whole lexicon",
                any(s.lemma for s in defaults.root_finder("he").lexicon([base])[0]),
            ] += 1
            if token.row.pos in ("NOUN", "ADJ"):
                counts["nouns and adjectives, the list", base in listed] += 1
    for what in sorted({what for what, _ in counts}):
        total = counts[what, True] + counts[what, False]
        print(f"{name}: {what}: {counts[what, True] / total:.3f} of {total:,}")


def error_rate(shared: Path, sources: Sources) -> None:
    """Compare every listed noun and adjective that is spelt like a lemma of the Biblical lexicon."""
    fold = runpy.run_path(str(shared / "score.py"))["fold"]
    biblical: dict[str, set[str]] = defaultdict(set)
    for entry in bible.entries(sources).values():
        if entry.root and entry.pos in ("N", "A"):
            biblical[plain(entry.text)].add(fold(entry.root))
    rows = [row for row in labels("he-lemmas.tsv") if row[1] in ("noun", "adjective") and row[0] in biblical]
    rooted = [row for row in rows if row[2] != "-"]
    differing = sum(fold(root) not in biblical[text] for text, _, root, _ in rooted)
    print(
        f"{len(rows):,} shared lemmas: {len(rows) - len(rooted)} rootless in the list, {differing} with another root"
    )


if __name__ == "__main__":
    shared, sources = Path(sys.argv[1]), Sources(Path(sys.argv[2]))
    calibration(shared, sys.argv[3] if sys.argv[3:] else "test")
    for treebank in ("ud-hebrew-htb/he_htb-ud-dev.conllu", "ud-hebrew-wiki/he_iahltwiki-ud-dev.conllu"):
        coverage(sources, treebank)
    error_rate(shared, sources)
