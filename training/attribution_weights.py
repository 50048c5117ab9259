"""Fit the weights that turn attribution's signs into probabilities: python -m training.attribution_weights SOURCES

It prints ``WEIGHTS`` for ``authors/verdicts/model.py``. The cases have known answers: Biblical books and speakers in
the Knesset's committees stand for authors. Half are counted with no analyser, as other languages are.
"""

import json
import random
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax

from spacy_semitic.authors.verdicts.habits import tokens_of
from spacy_semitic.authors.verdicts.model import Signs, StyleModel
from spacy_semitic.authors.verdicts.samples import Samples
from spacy_semitic.io.reader import Reader
from spacy_semitic.io.units import read_units
from spacy_semitic.morphology.analyser import Analyser, default_analyser
from spacy_semitic.util.arrays import Array

from .sources import Sources

#: Each author's works, as tokens.
Corpus = dict[str, list[list[str]]]

BOOKS = "Gen Lev Deut Josh 1Sam 2Kgs Jer Ezek Ps Job Prov 2Chr Neh Esth Zech Hos".split()
#: A work is this many tokens of a book, or between these many of what a speaker said in one meeting.
BOOK_TOKENS, SPEECH_TOKENS = 1100, (1050, 2400)
#: What a case draws from: the number of candidates, of samples of each, and of tokens in a disputed text.
CANDIDATES, SAMPLES, TEXT_TOKENS = (2, 2, 3, 4, 6, 10), (1, 1, 2, 4, 8), (140, 400, 800, 800, 1000, 2000)
#: For each corpus, with the analyser and without it.
CASES = 50
#: The share of disputed texts that are taken to be by none of the candidates.
OUTSIDERS = 1 / 3
_SPEAKER = re.compile(r'<<.*?>>\s*(?:היו"ר )?([^(:<]+).*')


def books(sources: Sources) -> Corpus:
    corpus = {}
    for name in BOOKS:
        verses = read_units(Reader(), str(sources.path(f"morphhb/wlc/{name}.xml")))
        tokens = tokens_of(" ".join(verse.text for verse in verses), "he")
        corpus[name] = [
            tokens[end - BOOK_TOKENS : end] for end in range(BOOK_TOKENS, len(tokens), BOOK_TOKENS)
        ]
    return corpus


def speakers(sources: Sources) -> Corpus:
    corpus, (least, most) = defaultdict(list), SPEECH_TOKENS
    for path in sorted(sources.path("knesset-protocols/PROTOCOLS").glob("*.json")):
        speaker, said = "", defaultdict[str, list[str]](list)
        for line in json.loads(path.read_text("utf-8"))["text"].splitlines():
            if heading := _SPEAKER.search(line):
                speaker = heading[1].strip()
            elif (
                speaker and not speaker.startswith("קריא") and len(said[speaker]) < most
            ):  # not calls from the floor
                said[speaker] += tokens_of(line, "he")
        for speaker, tokens in said.items():
            if len(tokens) >= least:
                corpus[speaker].append(tokens[:most])
    return {speaker: works for speaker, works in corpus.items() if len(works) > 1}


def case(corpus: Corpus, analyser: Analyser | None, rng: random.Random) -> Iterator[tuple[Array, int]]:
    """Draw candidates, and yield the signs of disputed texts, each with its author's number; -1 is someone else."""
    names = sorted(rng.sample(sorted(corpus), rng.choice(CANDIDATES)))
    others = sorted(corpus.keys() - names)
    most, known, disputed = rng.choice(SAMPLES), {}, []
    for author, name in enumerate(names):
        works = rng.sample(corpus[name], len(corpus[name]))
        known[name] = works[: min(most, len(works) - 1)]
        for _ in range(2):
            disputed.append((rng.choice(works[len(known[name]) :]), author))
            disputed.append((rng.choice(corpus[rng.choice(others)]), -1))
    samples = Samples.of(known, analyser)
    model = StyleModel(samples)
    for tokens, author in disputed:
        yield model.signs(samples.count(tokens[: rng.choice(TEXT_TOKENS)], analyser)), author


def fit(cases: list[tuple[Array, int]]) -> Signs:
    """Return the weights under which the true authors are likeliest."""
    signs = np.zeros((len(cases), max(CANDIDATES) + 1, len(Signs._fields)))
    absent = np.zeros(signs.shape[:2], bool)
    for row, (own, _) in enumerate(cases):
        signs[row, : len(own)], absent[row, len(own) : -1] = own, True
    authors = np.array([author for _, author in cases])
    importance = np.where(authors < 0, OUTSIDERS, 1 - OUTSIDERS)  # the cases have as many of each

    def loss(weights: Array) -> float:
        logs = log_softmax(np.where(absent, -np.inf, signs @ weights), axis=1)
        return -np.average(logs[np.arange(len(cases)), authors], weights=importance)

    return Signs(*minimize(loss, np.zeros(signs.shape[2])).x.round(2).tolist())


def main(folder: str) -> None:
    sources, rng = Sources(Path(folder)), random.Random(0)
    cases = [
        found
        for corpus in (books(sources), speakers(sources))
        for analyser in (default_analyser("he"), None)
        for _ in range(CASES)
        for found in case(corpus, analyser, rng)
    ]
    print(f"WEIGHTS = {fit(cases)}")


if __name__ == "__main__":
    main(sys.argv[1])
