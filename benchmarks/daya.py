"""Measure the method of Daya et al. as the paper does, on held-out word types.

python -m benchmarks.daya SOURCES he
"""

import sys
from pathlib import Path

from spacy_semitic.morphology.papers.daya import DayaRoots
from spacy_semitic.morphology.papers.daya_training import paper_scores, train
from training import daya_data
from training.sources import Sources


def report(name: str, found: list[set[str]], gold: list[set[str]]) -> None:
    scores = paper_scores(found, gold)
    print(f"| {name} | {len(gold):,} | " + " | ".join(f"{value:.2f}" for value in scores.values()) + " |")


def main(folder: str, lang: str) -> None:
    sources = Sources(Path(folder))
    examples = daya_data.examples(sources, lang)
    # A twentieth of the roots are never seen; of the other words, a tenth are held out.
    unseen = daya_data.held_out({root for roots in examples.values() for root in roots}, 0.05, seed=0)
    rest = {word for word, roots in examples.items() if not roots & unseen}
    held = daya_data.held_out(rest, 0.1, seed=0)
    finder = DayaRoots(
        train({word: examples[word] for word in rest - held}, lang, daya_data.root_list(sources, lang))
    )
    language = finder.language

    def independent(word: str) -> set[str]:
        return {
            language.write_root(
                "".join(language.roots.radicals[i] for i in finder.confidences(word).argmax(axis=1))
            )
        }

    print(
        f"{len(rest - held):,} training words\n| Measure | Words | Precision | Recall | F |\n|---|---|---|---|---|"
    )
    words = sorted(held)
    gold = [examples[word] for word in words]
    found = [{root for root, _ in finder.rank(word)} for word in words]
    report("whole root", found, gold)
    for place in range(3):
        report(
            f"radical {place + 1}",
            *([{root[place] for root in roots} for roots in side] for side in (found, gold)),
        )
    report("independent classifiers", [independent(word) for word in words], gold)
    words = sorted(word for word, roots in examples.items() if roots <= unseen)
    gold = [examples[word] for word in words]
    report("unseen roots", [{root for root, _ in finder.rank(word)} for word in words], gold)
    report("unseen roots, independent classifiers", [independent(word) for word in words], gold)


if __name__ == "__main__":
    main(*sys.argv[1:])
