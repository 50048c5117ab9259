"""Score ``analyze --suffixes`` on the raw text of a treebank, with the official script of Universal Dependencies.

    python benchmarks/ud.py TREEBANK.conllu [--errors N] [--model FOLDER]

The text is one line, so nothing tells the pipeline where sentences end. There is no parser, so words are given
dummy heads. ``--errors`` lists the commonest disagreements.
"""

import argparse
import tempfile
from collections import Counter
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any

from udtools import udeval

from spacy_semitic.cli.main import main as spacy_semitic

METRICS = ("Tokens", "Sentences", "Words", "UPOS", "UFeats", "Lemmas")
COLUMNS = {"UPOS": udeval.UPOS, "UFeats": udeval.FEATS, "Lemmas": udeval.LEMMA}
TEXT = "# text = "


def with_dummy_heads(line: str) -> str:
    """Attach a word to the first of its sentence."""
    cells = line.split("\t")
    if cells[0].isdecimal():
        cells[udeval.HEAD], cells[udeval.DEPREL] = ("0", "root") if cells[0] == "1" else ("1", "dep")
    return "\t".join(cells)


def analyse(treebank: Path, options: list[str]) -> Any:
    """Return our analysis of a treebank's text, as ``udeval`` loads it."""
    lines = treebank.read_text("utf-8").split("\n")
    with tempfile.TemporaryDirectory() as folder:
        raw, found = Path(folder, "raw.txt"), Path(folder, "found.conllu")
        raw.write_text(" ".join(line.removeprefix(TEXT) for line in lines if line.startswith(TEXT)), "utf-8")
        if status := spacy_semitic(
            ["analyze", str(raw), "--suffixes", "--quiet", "-o", str(found), *options]
        ):
            raise SystemExit(status)
        found.write_text("\n".join(map(with_dummy_heads, found.read_text("utf-8").split("\n"))), "utf-8")
        return udeval.load_conllu_file(str(found))


def disagreements(gold: list[Any], found: list[Any]) -> dict[str, Counter[str]]:
    """Count each way in which two lists of words differ, by metric."""
    counts: dict[str, Counter[str]] = {name: Counter() for name in ("Words", *COLUMNS)}
    wanted, given = ([word.columns[udeval.FORM] for word in words] for words in (gold, found))
    for change, start, end, found_start, found_end in SequenceMatcher(None, wanted, given).get_opcodes():
        if change != "equal":
            counts["Words"][f"{'+'.join(wanted[start:end])} -> {'+'.join(given[found_start:found_end])}"] += 1
            continue
        for right, ours in zip(gold[start:end], found[found_start:found_end], strict=True):
            for name, column in COLUMNS.items():
                a, b = (set(word.columns[column].split("|")) for word in (right, ours))
                if a != b:
                    kind = right.columns[udeval.UPOS if name == "UFeats" else udeval.FORM]
                    counts[name][f"{kind}: {'|'.join(sorted(a - b))} -> {'|'.join(sorted(b - a))}"] += 1
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("--errors", type=int, default=0, metavar="N")
    args, options = parser.parse_known_args()
    gold, found = udeval.load_conllu_file(str(args.treebank)), analyse(args.treebank, options)
    scores = udeval.evaluate(gold, found)
    print("| " + " | ".join(METRICS) + " |\n|" + "---|" * len(METRICS))
    print("| " + " | ".join(f"{100 * scores[name].f1:.2f}" for name in METRICS) + " |")
    for name, counts in disagreements(gold.words, found.words).items() if args.errors else ():
        print(f"\n{name}: {counts.total()}")
        for text, count in counts.most_common(args.errors):
            print(f"{count:5} {text}")


if __name__ == "__main__":
    main()
