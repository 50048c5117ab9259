"""The weights that tell two authors from two topics, learned on mixes of Biblical books and of speakers.

Each mix is split into its true number of parts and into more. A split passes if all its pairs of parts do, so
its probability is the product of theirs. The weights maximise the likelihood that the true split passes and
that each larger one fails.
"""

import json
import random
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_expit

from spacy_semitic.authors import number, sequence, splitting, words
from spacy_semitic.io.formats.osis import read_verses
from spacy_semitic.io.reader import Reader
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.analyser import default_analyser
from spacy_semitic.text.cutting import cut
from spacy_semitic.text.tokens import tokenize
from spacy_semitic.util.arrays import Array

from .sources import Sources, credits

#: Each stands for one author. The five books that decomposition is measured on are not among them.
BOOKS = ("Gen", "Lev", "Num", "Deut", "Josh", "1Sam", "2Kgs", "2Chr", "Neh", "Ps", "Hos", "Zech", "Esth")
#: Books that share sources, and so are never mixed.
KIN = ("Lev Num", "Gen Num", "Josh Num", "Josh Deut", "2Chr 2Kgs", "1Sam 2Kgs", "2Chr Neh")
#: A speaker's text is up to ``MEETINGS`` meetings, each on its own topic, with this many sentences from each.
MEETINGS, MEETING_SENTENCES, MIN_SENTENCE_WORDS = 5, (60, 200), 4
_SPEAKER = re.compile(r'<<.*?>>\s*(?:היו"ר )?([^(:<]+).*')

#: The authors of successive mixes.
AUTHORS = (1, 2, 3, 1, 2, 3, 1, 2, 4)
#: How the units of successive rounds of ``AUTHORS`` are arranged. In a shuffled text nothing continues, so it
#: shows what the search finds in noise. Paragraphs are long units, each of which may have a new author.
ARRANGEMENTS, ROUNDS = ("in order", "in order", "shuffled", "in order", "in order", "paragraphs"), 24
PARAGRAPH_UNITS, PARAGRAPH_RUNS = 8, (2, 4, 8)
#: One round in this many is judged by function words only.
FUNCTION_WORDS_EVERY = 5
#: The ridge penalty on the weights of the standardised signs.
PENALTY = 0.05


class Corpus(NamedTuple):
    """Texts by their authors, and the choices for a mix of them: its units, and the longest run."""

    texts: dict[str, list[words.Unit]]
    sizes: tuple[int, ...]
    runs: tuple[int, ...]


class Trial(NamedTuple):
    """A split of a mix: the signs of its pairs of parts, and whether it has the true number."""

    pairs: list[number.Signs]
    is_right: bool


def interleave(sizes: Sequence[int], longest: int, rng: random.Random) -> Iterator[tuple[int, int]]:
    """Yield a book and a place in it: runs of 1 to ``longest`` units of each in turn (Koppel et al., 7.1)."""
    done = [0] * len(sizes)
    while done != list(sizes):
        for book, size in enumerate(sizes):
            start, done[book] = done[book], min(size, done[book] + rng.randint(1, longest))
            yield from ((book, at) for at in range(start, done[book]))


def _analysed(units: list[str]) -> list[words.Unit]:
    return list(filter(words.length, words.analyse(map(tokenize, units), default_analyser(number.LANG))))


def books(sources: Sources) -> Corpus:
    texts = {}
    for name in BOOKS:
        verses = read_verses(Reader("utf-8").text(sources.path(f"morphhb/wlc/{name}.xml")), name)
        texts[name] = _analysed([verse.text for verse in verses])
    return Corpus(texts, (300, 600, 600, 900, 900, 900, 1500), (30, 60, 100, 100, 100, 100, 250, 2000, 2000))


def speakers(sources: Sources) -> Corpus:
    meetings, (least, most) = defaultdict(list), MEETING_SENTENCES
    for path in sorted(sources.path("knesset-protocols/PROTOCOLS").glob("*.json")):
        speaker, said = "", defaultdict[str, list[str]](list)
        for line in json.loads(path.read_text("utf-8"))["text"].splitlines():
            if heading := _SPEAKER.search(line):
                speaker = heading[1].strip()
            elif speaker and not speaker.startswith("קריא") and "<<" not in line:  # no call from the floor
                sentences = (line[start:end] for start, end in cut(line, "sentence"))
                said[speaker] += [text for text in sentences if len(text.split()) >= MIN_SENTENCE_WORDS]
        for speaker, units in said.items():
            if len(units) >= least:
                meetings[speaker].append(units[:most])
    texts = {
        speaker: _analysed([unit for units in own[:MEETINGS] for unit in units])
        for speaker, own in meetings.items()
        if len(own) > 1
    }
    return Corpus(texts, (250, 330, 330, 500, 800), (30, 60, 100, 100, 100, 150))


def mix(corpus: Corpus, authors: int, arrangement: str, rng: random.Random) -> list[words.Unit]:
    """Draw authors, and interleave an excerpt of each."""
    share, longest = rng.choice(corpus.sizes) // authors, rng.choice(corpus.runs)
    long_enough = [name for name, text in corpus.texts.items() if 3 * len(text) >= 2 * share]
    while True:
        names = rng.sample(long_enough, authors)
        if not any(set(pair.split()) <= set(names) for pair in KIN):
            break
    texts = [corpus.texts[name] for name in names]
    parts = [text[rng.randint(0, max(0, len(text) - share)) :][:share] for text in texts]
    if arrangement == "shuffled":
        parts = [rng.sample(part, len(part)) for part in parts]
    elif arrangement == "paragraphs":
        longest = rng.choice(PARAGRAPH_RUNS)
        parts = [
            [
                [word for unit in part[at : at + PARAGRAPH_UNITS] for word in unit]
                for at in range(0, len(part), PARAGRAPH_UNITS)
            ]
            for part in parts
        ]
    return [parts[author][at] for author, at in interleave(list(map(len, parts)), longest, rng)]


def trials(corpus: Corpus) -> Iterator[Trial]:
    """Split many mixes as the choice of the number does."""
    rng = random.Random(0)
    for turn in range(ROUNDS):
        for authors in AUTHORS:
            units = mix(corpus, authors, ARRANGEMENTS[turn % len(ARRANGEMENTS)], rng)
            function_words = turn % FUNCTION_WORDS_EVERY == FUNCTION_WORDS_EVERY - 1
            one_text = np.zeros(len(units), int)
            blocks = sequence.count(units, number.LANG, function_words, one_text - 1, one_text).blocks
            for tried in range(max(2, authors), max(splitting.ALWAYS_TRIED, authors + 1) + 1):
                split = splitting.split(
                    blocks, tried, np.random.default_rng(0), np.zeros((blocks.size, 0)), quick=True
                )
                if pairs := number.measure(blocks, split.probabilities.argmax(axis=1), tried):
                    yield Trial(pairs, tried == authors)


def fit(found: Sequence[Trial]) -> dict[str, Array]:
    """Return the model's arrays."""
    signs = np.array([pair[: len(number.SIGNS)] for trial in found for pair in trial.pairs])
    owner = np.repeat(np.arange(len(found)), [len(trial.pairs) for trial in found])
    is_right, spread = np.array([trial.is_right for trial in found]), signs.std(axis=0)

    def loss(values: Array) -> float:
        log_passes = np.minimum(np.bincount(owner, log_expit(signs @ values[:-1] + values[-1])), -1e-12)
        likelihood = np.where(is_right, log_passes, np.log(-np.expm1(log_passes))).sum()
        return float(PENALTY * ((values[:-1] * spread) ** 2).sum() - likelihood)

    values = minimize(loss, np.zeros(len(number.SIGNS) + 1)).x.round(3)
    return {"weights": values[:-1], "bias": values[-1:]}


def build_number(sources: Sources, lang: str) -> Model:
    arrays = fit([*trials(books(sources)), *trials(speakers(sources))])
    settings = {"signs": list(number.SIGNS)}
    return Model(number.KIND, lang, settings, arrays, credits("morphhb", "knesset-protocols"))
