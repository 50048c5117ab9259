"""The experiments of Koppel et al. (2011).

python -m benchmarks.authors_paper SOURCES [chapters verses remixed torah]
"""

import csv
import random
import sys
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
from defusedxml.ElementTree import parse

from spacy_semitic import find_authors
from spacy_semitic.authors import koppel, words
from spacy_semitic.authors.synonyms import biblical
from spacy_semitic.io.passages import Layout, Passage, read_passages
from spacy_semitic.io.reader import Reader
from spacy_semitic.morphology.analyser import default_analyser
from spacy_semitic.text.tokens import tokenize
from training.author_number import interleave

CHAPTERS = {"Jer": (1, 52), "Ezek": (1, 48), "Isa": (1, 33), "Job": (3, 41), "Prov": (1, 31)}
PAIRS = list(combinations(CHAPTERS, 2))
REMIXES = 5
TORAH = {"Gen": "Genesis", "Exod": "Exodus", "Lev": "Leviticus", "Num": "Numbers"}
#: Each is a method, and whether it is given Strong's numbers.
RUNS = {"koppel": ("koppel", True), "koppel, plain": ("koppel", False), "sequence": ("sequence", False)}


@cache
def book(sources: Path, name: str, unit: str) -> list[Passage]:
    first, last = CHAPTERS.get(name, (1, 150))
    passages = read_passages(Reader(), str(sources / f"morphhb/wlc/{name}.xml"), Layout(unit))
    return [passage for passage in passages if first <= int(passage.reference.split(".")[1]) <= last]


def run(passages: list[Passage], method: str, tagged: bool) -> np.ndarray:
    found = find_authors(
        [passage.text for passage in passages],
        "he",
        2,
        method,
        sections=[passage.section for passage in passages] if passages[0].section else None,
        strongs=[passage.strongs for passage in passages] if tagged else None,
    )
    return np.array([-1 if label is None else label for label in found.labels])


def diagonal(truth: np.ndarray, labels: np.ndarray) -> str:
    """The normalised majority diagonal."""
    recall = np.mean([(labels[truth == side] == side).mean() for side in (0, 1)])
    return f"{100 * max(recall, 1 - recall):.1f}"


def tally(truth: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The numbers of right, wrong and unassigned verses."""
    wrong, right = sorted([(labels == truth).sum(), (labels == 1 - truth).sum()])
    return np.array([right, wrong, (labels < 0).sum()])


def shown(counts: np.ndarray) -> str:
    return " / ".join(map(str, counts))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def chapters(sources: Path) -> None:
    row("Pair", "Words", "present", "Generic", "present", "Synonyms", "Both stages", "Both stages, plain")
    sets = biblical("he")
    for pair in PAIRS:
        parts = [book(sources, name, "chapter") for name in pair]
        passages, truth = parts[0] + parts[1], np.repeat([0, 1], list(map(len, parts)))
        units = words.analyse([tokenize(passage.text) for passage in passages], default_analyser("he"))
        forms = [[word.form for word in unit if word.base] for unit in units]
        found = []
        for vocabulary in sorted({form for unit in forms for form in unit}), sets.generic:
            counts = words.count_known(forms, {form: i for i, form in enumerate(vocabulary)}).toarray()
            counts = counts[:, counts.sum(axis=0) >= 2].astype(float)
            for bag in counts, np.sign(counts):
                bag /= np.linalg.norm(bag, axis=1, keepdims=True)
                found.append(koppel.ncut(bag @ bag.T))
        counts, owners = koppel.contested(sets.find(units, [p.strongs for p in passages]), sets.owners)
        vectors = koppel.vectors(counts.toarray(), owners)
        found.append(koppel.ncut(koppel.cosine(vectors, vectors, owners)))
        found += [run(passages, "koppel", tagged) for tagged in (True, False)]
        row("-".join(pair), *(diagonal(truth, labels) for labels in found))


def mixed(sources: Path, pair: tuple[str, str], seed: int) -> tuple[list[Passage], np.ndarray]:
    """A random mix of two books, and each verse's book."""
    parts = [book(sources, name, "verse") for name in pair]
    order = list(interleave(list(map(len, parts)), 100, random.Random(seed)))
    passages, truth = [parts[part][at] for part, at in order], np.array([part for part, _ in order])
    # A section starts only at a chapter's first verse, so that none gives a change of book away.
    starts = np.cumsum([passage.reference.endswith(".1") for passage in passages])
    return [p._replace(section=str(start)) for p, start in zip(passages, starts, strict=True)], truth


def verses(sources: Path) -> None:
    row("Right / wrong / unassigned", "koppel", "koppel, plain")
    totals = np.zeros((2, 3), int)
    for seed, pair in enumerate(PAIRS):
        passages, truth = mixed(sources, pair, seed)
        found = [tally(truth, run(passages, "koppel", tagged)) for tagged in (True, False)]
        totals += found
        row("-".join(pair), *map(shown, found))
    row("All ten", *map(shown, totals))


def remixed(sources: Path) -> None:
    """The same with Strong's numbers on further mixes, to show how much a figure owes to its mix."""
    row("Right / wrong / unassigned", "-".join(PAIRS[0]), "All ten")
    for number in range(1, REMIXES + 1):
        mixes = (mixed(sources, pair, seed) for seed, pair in enumerate(PAIRS, number * len(PAIRS)))
        found = [tally(truth, run(passages, "koppel", True)) for passages, truth in mixes]
        row(number, shown(found[0]), shown(sum(found)))


def torah(sources: Path) -> None:
    """Verses wholly by P, against those wholly by J or E. The redactor's and mixed verses are not scored."""
    priestly = {}
    for short, name in TORAH.items():
        with (sources / f"torah-sources/output/{name}/{name}.csv").open(encoding="utf-8") as file:
            for verse in csv.DictReader(file):
                hands = set(verse["sources"].split(";"))
                if hands == {"P"} or hands <= {"J", "E"}:
                    priestly[f"{short}.{verse['chapter']}.{verse['verse']}"] = int(hands == {"P"})
    links = parse(sources / "morphhb/wlc/VerseMap.xml").iter()
    english = {link.get("wlc"): link.get("kjv") for link in links if link.get("type") == "full"}
    passages = [passage for name in TORAH for passage in book(sources, name, "verse")]
    truth = np.array([priestly.get(english.get(p.reference, p.reference), -1) for p in passages])
    for name, settings in RUNS.items():
        row(name, shown(tally(truth[truth >= 0], run(passages, *settings)[truth >= 0])))


if __name__ == "__main__":
    for experiment in chapters, verses, remixed, torah:
        if experiment.__name__ in sys.argv[2:] or not sys.argv[2:]:
            experiment(Path(sys.argv[1]))
