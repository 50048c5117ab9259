"""Whether the probabilities and warnings of ``sequence`` are right, on mixes with known answers.

python -m benchmarks.authors_calibration SOURCES
"""

import random
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.optimize import linear_sum_assignment

from spacy_semitic import find_authors
from spacy_semitic.io.formats.osis import read_verses
from spacy_semitic.text.cutting import cut
from training.author_number import interleave

BOOKS = ("Gen", "Lev", "Deut", "1Sam", "2Chr", "Neh", "Ps", "Zech")
MIXES, STORY_SENTENCES = 48, 150
BANDS = (0, 0.6, 0.8, 0.9, 0.97, 1.01)
#: A split is right if it labels this share of the units rightly. No split of one author's text is.
RIGHT = 0.9


def writers(sources: Path) -> list[list[str]]:
    """Return the sentences of each writer who has several stories, from the opening of each."""
    stories = defaultdict(list)
    for path in sorted((sources / "hebrew-pointed/shortstoryproject_Dicta").glob("* - *")):
        text = path.read_text("utf-8")
        stories[path.name.partition(" - ")[0]].append([text[a:z] for a, z in cut(text, "sentence")])
    joined = ([unit for story in own for unit in story[:STORY_SENTENCES]] for own in stories.values())
    return [units for units in joined if len(units) > 1.5 * STORY_SENTENCES]


def mixes(sources: Path) -> Iterator[tuple[list[str], list[int]]]:
    """Yield units and their authors: one to three writers or books, in runs of several lengths."""
    paths = (sources / f"morphhb/wlc/{name}.xml" for name in BOOKS)
    books = [[verse.text for verse in read_verses(path.read_text("utf-8"), path.stem)] for path in paths]
    pools, rng = (writers(sources), books), random.Random(0)
    for number in range(MIXES):
        parts = [units[:300] for units in rng.sample(pools[number % 3 // 2], (1, 2, 2, 3)[number % 4])]
        order = list(interleave(list(map(len, parts)), rng.choice((15, 40, 100, 100)), rng))
        yield [parts[author][at] for author, at in order], [author for author, _ in order]


def main(sources: Path) -> None:
    stated, correct, splits = [], [], defaultdict(list)
    for units, truth in mixes(sources):
        authors = max(truth) + 1
        found = find_authors(units, "he", max(2, authors))
        kept = [at for at, label in enumerate(found.labels) if label is not None]
        labels, answers = np.array(found.labels)[kept].astype(int), np.array(truth)[kept]
        table = np.eye(found.authors)[labels].T @ np.eye(found.authors)[answers]
        hits = linear_sum_assignment(table, maximize=True)[1][labels] == answers
        outcome = "one author" if authors == 1 else "right" if hits.mean() >= RIGHT else "wrong"
        splits[outcome].append(bool(found.warnings))
        if authors > 1:
            stated += [max(found.probabilities[at]) for at in kept]
            correct += hits.tolist()
    probabilities = np.array(stated)
    for low, high in pairwise(BANDS):
        if (band := (probabilities >= low) & (probabilities < high)).any():
            means = f"{probabilities[band].mean():.3f} | {np.mean(correct, where=band):.3f}"
            print(f"| {low} to {min(high, 1)} | {band.sum():,} | {means} |")
    for outcome, warned in splits.items():
        print(f"{outcome}: {sum(warned)} of {len(warned)} warned")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
