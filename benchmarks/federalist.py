"""Attribution of the Federalist Papers: python benchmarks/federalist.py The-Federalist-Papers.txt FOLDER

Cuts Project Gutenberg's text into a file for each paper, in FOLDER/Hamilton, Madison, Jay, disputed and joint, for
the command ``attribute``. Then attributes the disputed papers, and those whose authors are known.
"""

import re
import sys
from collections import Counter
from pathlib import Path

from spacy_semitic import attribute

FOLDERS = {
    "HAMILTON": "Hamilton",
    "MADISON": "Madison",
    "JAY": "Jay",
    "HAMILTON OR MADISON": "disputed",
    "HAMILTON AND MADISON": "joint",
}
RIVALS = ("Hamilton", "Madison")
FOLDS = 5


def papers(book: str) -> dict[str, dict[int, str]]:
    """Return each folder's papers by their numbers, without heading, salutation, signature and notes."""
    found: dict[str, dict[int, str]] = {folder: {} for folder in FOLDERS.values()}
    _, *parts = re.split(r"FEDERALIST\.? No\. (\d+)", book)
    for number, paper in zip(parts[::2], parts[1::2], strict=True):
        _, byline, body = re.split(r"^((?:HAMILTON|MADISON|JAY).*)", paper, maxsplit=1, flags=re.MULTILINE)
        body = re.sub(r"^\s*To the People of the State of New York\W*", "", body.partition("PUBLIUS")[0])
        found[FOLDERS[byline.strip()]].setdefault(int(number), body)  # the book has two versions of No. 70
    return found


def main(book: str, target: str) -> None:
    found = papers(Path(book).read_text("utf-8"))
    for folder, own in found.items():
        Path(target, folder).mkdir(parents=True, exist_ok=True)
        for number, text in own.items():
            Path(target, folder, f"{number:02}.txt").write_text(text, "utf-8")

    known = {name: list(found[name].values()) for name in RIVALS}
    asked = [(folder, *paper) for folder in ("disputed", "joint", "Jay") for paper in found[folder].items()]
    verdicts = attribute([text for *_, text in asked], known, "en")
    for (folder, number, _), verdict in zip(asked, verdicts, strict=True):
        shares = ", ".join(f"{name} {verdict.probabilities[name]:.3f}" for name in RIVALS)
        print(f"{folder} {number}: {verdict.author} ({shares})")
    print(verdicts[0].validation)

    tally: Counter[tuple[str, str | None]] = Counter()
    for fold in range(FOLDS):
        held_out = [(name, text) for name in RIVALS for text in known[name][fold::FOLDS]]
        rest = {name: [text for text in known[name] if (name, text) not in held_out] for name in RIVALS}
        verdicts = attribute([text for _, text in held_out], rest, "en")
        tally.update((name, verdict.author) for (name, _), verdict in zip(held_out, verdicts, strict=True))
    for (name, author), times in tally.most_common():
        print(f"held out, by {name}: {times} to {author}")


if __name__ == "__main__":
    main(*sys.argv[1:])
