"""Three weeks of an analyst's work: ``python benchmarks/weeks.py GOLD [--split test]``.

GOLD is a folder of ``clusters-LANG-NAME-SPLIT.jsonl.gz`` files, whose rows have a text and a label. Each draw deals
the texts of up to 20 subjects into three weeks. In the second, two subjects first appear, one has five times its
texts, and one has a fifth. After it, the largest group of the first week is deleted. The third week is like the
second. A group is about the commonest subject of its texts.
"""

import argparse
import gzip
import json
import random
from collections import Counter, defaultdict
from pathlib import Path

from spacy_semitic.clusters import editing, fitting, trends, weeks
from spacy_semitic.morphology.choosing import analyser_if_any

SUBJECTS = 20
#: The parts of a subject's texts in each week.
NEW, GROWING, SHRINKING, STEADY = (0, 1, 1), (1, 5, 5), (5, 1, 1), (1, 1, 1)


def dealt(texts: dict[str, list[str]], seed: int) -> tuple[list[dict[str, str]], dict[str, tuple[int, ...]]]:
    """Return each week's texts with their subjects, and each subject's parts."""
    draw = random.Random(seed)
    subjects = draw.sample(sorted(texts), min(SUBJECTS, len(texts)))
    plan = dict(zip(subjects, [NEW, NEW, GROWING, SHRINKING, *[STEADY] * SUBJECTS], strict=False))
    found: list[dict[str, str]] = [{}, {}, {}]
    for subject, parts in plan.items():
        turns = [week for week, part in enumerate(parts) for _ in range(part)]
        for at, text in enumerate(draw.sample(texts[subject], len(texts[subject]))):
            found[turns[at % len(turns)]][text] = subject
    return found, plan


def about(subjects: dict[str, str], labels: list[int]) -> dict[int, str]:
    counts = Counter(zip(labels, subjects.values(), strict=True))
    return dict(pair for pair, _ in reversed(counts.most_common()))


def one_draw(texts: dict[str, list[str]], lang: str, seed: int) -> dict[str, float]:
    (first, second, third), plan = dealt(texts, seed)
    analyser, settings = analyser_if_any(lang, None), fitting.ClusterSettings()
    model, found = fitting.fit(list(first), lang, analyser, settings)
    subject_of = about(first, found.labels)
    model, found, compared = weeks.next_week(
        weeks.first_week(model, list(first), found), list(second), analyser, settings
    )
    told = defaultdict(list)
    for number, change in compared.changes.items():
        told[change].append(
            (subject_of if change == trends.SHRINKING else about(second, found.labels)).get(number)
        )
    *_, later = weeks.next_week(editing.deleted(model, [0]), list(third), analyser, settings)
    changes = Counter(later.changes.values())
    return {
        "texts a week": len(second),
        "new subjects shown as new": sum(plan[s] == NEW for s in set(told[trends.NEW]) if s) / 2,
        "as new or growing": sum(plan[s] == NEW for s in {*told[trends.NEW], *told[trends.GROWING]} if s) / 2,
        "new groups of old subjects": sum(plan.get(s) != NEW for s in told[trends.NEW]),
        "rise shown": any(plan.get(s) == GROWING for s in told[trends.GROWING] + told[trends.NEW]),
        "fall shown": any(plan.get(s) == SHRINKING for s in told[trends.SHRINKING]),
        "week 3: new groups": changes[trends.NEW],
        "week 3: growing or shrinking": changes[trends.GROWING] + changes[trends.SHRINKING],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path)
    parser.add_argument("--split", default="dev")
    parser.add_argument("--draws", type=int, default=5)
    args = parser.parse_args()
    for at, path in enumerate(sorted(args.gold.glob(f"clusters-*-{args.split}.jsonl.gz"))):
        texts = defaultdict(list)
        with gzip.open(path, "rt", encoding="utf-8") as lines:
            for row in map(json.loads, lines):
                texts[row["label"]].append(row["text"])
        draws = [one_draw(texts, path.name.split("-")[1], seed) for seed in range(args.draws)]
        if not at:
            print("| set | " + " | ".join(draws[0]) + " |")
        means = (sum(draw[name] for draw in draws) / len(draws) for name in draws[0])
        print(f"| {path.name.split('.')[0]} | " + " | ".join(f"{mean:.2f}" for mean in means) + " |")


if __name__ == "__main__":
    main()
