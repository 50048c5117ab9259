"""Calibration of ``_.roots`` and ``_.analyses``, and the coverage and error rate of the Hebrew lemma list.

    python -m benchmarks.root_quality ../shared SOURCES [--split dev|test]

A row of calibration gives, for each band of probability, the mean stated probability, the share that is right and
the count; and last the expected calibration error.
"""

import argparse
import runpy
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from spacy.tokens import Token

import spacy_semitic
from spacy_semitic.io.formats.treebank import gold_tokens, read_sentences
from spacy_semitic.io.reader import Reader
from spacy_semitic.morphology.analyser import bundle_of
from spacy_semitic.morphology.tags import parse_feats
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.text.script import plain
from training import bible, hebrew_lexicon
from training.sources import Sources, labels

EDGES = [0, 0.6, 0.8, 0.95, 1.01]


def gold_words(score: dict[str, Any], path: Path) -> Iterator[tuple[Token, Any]]:
    """Yield each word of a gold set as a token, with its gold value. ``score`` is the names of ``score.py``."""
    nlp = spacy_semitic.load(path.name.split("-")[1])
    for _, _, gold, tokens in score["words_of"](nlp, score["read"](path)):
        yield max(tokens, key=len), gold


def print_calibration(path: Path, outcomes: list[tuple[float, bool]]) -> None:
    """Print a row from pairs of a stated probability and whether the answer was right."""
    stated, right = np.array(outcomes).T
    bands = [np.digitize(stated, EDGES) == n for n in range(1, len(EDGES))]
    error = sum(abs(stated[band].sum() - right[band].sum()) for band in bands) / len(stated)
    cells = [
        f"{stated[band].mean():.2f} / {right[band].mean():.2f} ({band.sum():,})" if band.any() else ""
        for band in bands
    ]
    print(f"| {path.name.split('.')[0]} | {' | '.join(cells)} | {error:.3f} |", flush=True)


def root_calibration(score: dict[str, Any], split: str) -> None:
    """Judge the first root of each word that is given one."""
    fold = score["fold"]
    for path in sorted(score["GOLD"].glob(f"roots-*-{split}.jsonl.gz")):
        rooted = ((token, gold) for token, gold in gold_words(score, path) if token._.root)
        print_calibration(path, [(t._.roots[0][1], fold(t._.root) == fold(gold)) for t, gold in rooted])


def analysis_calibration(score: dict[str, Any], split: str) -> None:
    """Judge each word's first analysis, which is right if its lemma, part of speech and features all are.

    A gold set leaves some of these open, so rivals that differ only there are right too. Their probabilities count
    with that of the first.
    """
    spelling = score["spelling"]
    for path in sorted(score["GOLD"].glob(f"morphology-*-{split}.jsonl.gz")):
        outcomes = []
        for token, gold in gold_words(score, path):
            lemmas, tags, features = gold.get("lemma"), gold.get("pos"), gold.get("feats", {})
            if not (analyses := token._.analyses) or not (lemmas or tags or features):
                continue
            answers = [
                (
                    lemmas and spelling(analysis.lemma),
                    tags and analysis.pos,
                    [parse_feats(analysis.morph).get(name, "") for name in features],
                )
                for analysis in analyses
            ]
            lemma, pos, values = answers[0]
            right = (
                (not lemmas or lemma in map(spelling, lemmas))
                and (not tags or pos in tags)
                and all(
                    {*value.split(",")} & {*want}
                    for value, want in zip(values, features.values(), strict=True)
                )
            )
            alike = (a for a, answer in zip(analyses, answers, strict=True) if answer == answers[0])
            outcomes.append((sum(analysis.probability for analysis in alike), right))
        print_calibration(path, outcomes)


def coverage(sources: Sources, name: str) -> None:
    """The share of a treebank's nouns and adjectives whose base is a form of a listed lemma.

    The whole lexicon also holds the words of the treebanks that the model learns from, such as ud-hebrew-wiki.
    """
    listed = {r.form for row in labels("he-lemmas.tsv") for r in hebrew_lexicon.inflect(tuple(row))}
    lexicon = bundle_of("he").lattice.lexicon
    sentences = gold_tokens(
        list(read_sentences(Reader().lines(sources.path(name)), name)), "he", Grammar("he")
    )
    counts: Counter[tuple[str, bool]] = Counter()
    for token in (
        token for sentence in sentences for token in sentence if token.row and token.cut is not None
    ):
        base = plain(token.text)[len("".join(token.cut)) :]
        if base.isalpha() and token.row.pos in ("NOUN", "ADJ", "VERB", "ADV"):
            counts["content words, whole lexicon", lexicon.is_listed(base)] += 1
            if token.row.pos in ("NOUN", "ADJ"):
                counts["nouns and adjectives, the list", base in listed] += 1
    for what in sorted({what for what, _ in counts}):
        total = counts[what, True] + counts[what, False]
        print(f"{name}: {what}: {counts[what, True] / total:.3f} of {total:,}")


def error_rate(score: dict[str, Any], sources: Sources) -> None:
    """Compare every listed noun and adjective that is spelt like a lemma of the Biblical lexicon."""
    fold = score["fold"]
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("shared", type=Path)
    parser.add_argument("sources", type=Path)
    parser.add_argument("--split", choices=("dev", "test"), default="dev")
    args = parser.parse_args()
    score, sources = runpy.run_path(str(args.shared / "score.py")), Sources(args.sources)
    root_calibration(score, args.split)
    analysis_calibration(score, args.split)
    for treebank in ("ud-hebrew-htb/he_htb-ud-dev.conllu", "ud-hebrew-wiki/he_iahltwiki-ud-dev.conllu"):
        coverage(sources, treebank)
    error_rate(score, sources)


if __name__ == "__main__":
    main()
