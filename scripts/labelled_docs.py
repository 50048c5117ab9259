"""Write labelled texts as the DocBins that ``spacy train`` reads.

    python scripts/labelled_docs.py he topics.csv --text QuoteText --label Tag -o train=3 dev=1 test=1

A CSV file gives each text its category. A CoNLL-U file gives each sentence the entities of its ``Entity=`` marks,
widened to whole written words. The docs are dealt to the outputs in turn, so the split is the same every time.
"""

import argparse
import csv
import re
from collections.abc import Iterator
from itertools import cycle
from pathlib import Path

import conllu
import spacy
from spacy.language import Language
from spacy.tokens import Doc, DocBin
from spacy.util import filter_spans

#: ``(ORG`` opens an entity, ``ORG)`` closes one, and ``(ORG)`` does both.
BRACKETS = re.compile(r"(\(?)([^()]+)(\)?)")


def categorised(nlp: Language, path: Path, text: str, label: str, skipped: list[str]) -> Iterator[Doc]:
    """Yield a doc for each distinct text of a table, with one category of all that the table has."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        table = csv.DictReader(file, restval="")
        if not {text, label} <= set(table.fieldnames or ()):
            raise SystemExit(f"{path} has the columns {table.fieldnames}: name two with --text and --label")
        labels = {row[text].strip(): row[label].strip() for row in table}
    kept = {words: name for words, name in labels.items() if words and name and name not in skipped}
    names = sorted(set(kept.values()))
    for words, name in kept.items():
        doc = nlp.make_doc(words)
        doc.cats = {other: float(other == name) for other in names}
        yield doc


def with_entities(nlp: Language, sentence: conllu.TokenList) -> Doc:
    """Return a treebank's sentence as a doc of written words. Of nested entities it keeps the outermost."""
    text, last_part, start, end = "", 0, 0, 0
    opened: list[int] = []
    entities = []
    for row in sentence:
        number, misc = row["id"], row["misc"] or {}
        is_range = isinstance(number, tuple)
        if is_range and number[1] == ".":  # an empty node
            continue
        if is_range or number > last_part:  # a written word, and not a part of one
            start, end, last_part = len(text), len(text) + len(row["form"]), number[2] if is_range else 0
            text += row["form"] + ("" if misc.get("SpaceAfter") == "No" else " ")
        for opens, label, closes in BRACKETS.findall(misc.get("Entity") or ""):
            if opens:
                opened.append(start)
            if closes and opened:
                entities.append((opened.pop(), end, label))
    doc = nlp.make_doc(text.rstrip())
    doc.ents = filter_spans(doc.char_span(*entity, alignment_mode="expand") for entity in entities)
    return doc


def share(output: str) -> tuple[Path, int]:
    path, _, weight = output.partition("=")
    return Path(path).with_suffix(".spacy"), int(weight or 1)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("lang", choices=["he", "ar"])
    parser.add_argument("file", type=Path, help="a .csv or a .conllu file, in UTF-8")
    parser.add_argument("--text", default="text", help="the column of texts")
    parser.add_argument("--label", default="label", help="the column of categories")
    parser.add_argument("--skip", nargs="+", default=[], metavar="LABEL", help="categories to leave out")
    parser.add_argument("--output", "-o", type=share, nargs="+", required=True, metavar="FILE[=SHARE]")
    args = parser.parse_args()

    nlp = spacy.blank(args.lang, config={"nlp": {"tokenizer": {"@tokenizers": "spacy_semitic.Tokenizer.v2"}}})
    if args.file.suffix.lower() == ".conllu":
        docs = (with_entities(nlp, sentence) for sentence in conllu.parse(args.file.read_text("utf-8-sig")))
    else:
        docs = categorised(nlp, args.file, args.text, args.label, args.skip)
    bins = {path: DocBin() for path, _ in args.output}
    for doc, path in zip(docs, cycle(path for path, weight in args.output for _ in range(weight))):
        bins[path].add(doc)
    for path, docs_bin in bins.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        docs_bin.to_disk(path)
        print(f"wrote {len(docs_bin)} docs to {path}")


if __name__ == "__main__":
    main()
