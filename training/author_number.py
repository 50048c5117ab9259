"""The weights that tell two authors from two topics, learned on mixes of Biblical books."""

import random
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from sklearn.linear_model import LogisticRegression

from spacy_semitic.authors import number, sequence, splitting, words
from spacy_semitic.io.formats.osis import read_verses
from spacy_semitic.io.reader import Reader
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.analyser import default_analyser
from spacy_semitic.text.tokens import tokenize

from .sources import Sources, credits

#: Each stands for one author. The five books that decomposition is measured on are not among them.
BOOKS = ("Gen", "Lev", "Num", "Deut", "Josh", "1Sam", "2Kgs", "2Chr", "Neh", "Ps", "Hos", "Zech", "Esth")
#: Books that share sources, and so are never mixed.
KIN = ("Lev Num", "Gen Num", "Josh Num", "Josh Deut", "2Chr 2Kgs", "1Sam 2Kgs", "2Chr Neh")
MIXES = 180


def interleave(sizes: Sequence[int], longest: int, rng: random.Random) -> Iterator[tuple[int, int]]:
    """Yield a book and a place in it: runs of 1 to ``longest`` units of each in turn (Koppel et al., 7.1)."""
    done = [0] * len(sizes)
    while done != list(sizes):
        for book, size in enumerate(sizes):
            start, done[book] = done[book], min(size, done[book] + rng.randint(1, longest))
            yield from ((book, at) for at in range(start, done[book]))


def build_number(sources: Sources, lang: str) -> Model:
    books = {}
    for name in BOOKS:
        verses = read_verses(Reader("utf-8").text(sources.path(f"morphhb/wlc/{name}.xml")), name)
        books[name] = words.analyse([tokenize(verse.text) for verse in verses], default_analyser(lang))
    rng, rows, answers = random.Random(0), [], []
    for mix in range(MIXES):
        authors, size = (1, 2, 3, 1, 2, 3, 1, 2, 4)[mix % 9], rng.choice((300, 600, 600, 900, 900, 900, 2000))
        share = size // authors
        while True:
            names = rng.sample([name for name in BOOKS if 2 * len(books[name]) >= min(share, 1600)], authors)
            if not any(set(pair.split()) <= set(names) for pair in KIN):
                break
        parts = [books[name][rng.randint(0, max(0, len(books[name]) - share)) :][:share] for name in names]
        order = list(
            interleave(list(map(len, parts)), rng.choice((30, 60, 100, 100, 100, 100, 250, 2000, 2000)), rng)
        )
        units, one_text = [parts[book][at] for book, at in order], np.zeros(len(order), int)
        counted = sequence.count(units, lang, False, one_text - 1, one_text)
        members, blocks = counted.members, counted.blocks
        truth = members @ np.eye(authors)[[book for book, _ in order]]
        for tried in range(2, authors + 3):
            labels = splitting.split(
                blocks, tried, np.random.default_rng(0), np.zeros((blocks.size, 0)), quick=True
            ).probabilities.argmax(axis=1)
            main = (np.eye(tried)[labels].T @ truth).argmax(axis=1)
            # The pairs that decide: those of a split that should pass, and those that should fail one.
            for pair in combinations(range(tried), 2):
                differ = main[pair[0]] != main[pair[1]]
                if differ == (tried <= authors) and (measured := number.signs(blocks, labels, pair, tried)):
                    rows.append(measured)
                    answers.append(differ)
    # Some signs grow with the length of the text, and must not outweigh the rest in a very long one.
    ceilings = np.quantile(rows, 0.99, axis=0)
    ceilings[number.SIGNS.index("separation")] = np.inf
    fitted = LogisticRegression(C=10, max_iter=1000).fit(np.minimum(rows, ceilings), answers)
    arrays = {"weights": fitted.coef_[0], "bias": fitted.intercept_, "ceilings": ceilings}
    arrays = {name: values.round(3) for name, values in arrays.items()}
    return Model(number.KIND, lang, {"signs": list(number.SIGNS)}, arrays, credits("morphhb"))
