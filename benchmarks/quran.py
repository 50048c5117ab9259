"""How often a word of the Quran has one lemma in the Uthmani spelling and in the standard one.

    python benchmarks/quran.py UTHMANI STANDARD

Both files are vowelled, with a verse on each line, as tanzil.net gives them. The rules were written with the odd lines
in view, so the even ones are measured.
"""

import argparse
from pathlib import Path

import spacy_semitic


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("uthmani", type=Path)
    parser.add_argument("standard", type=Path)
    args = parser.parse_args()
    nlp = spacy_semitic.load("ar")

    def lemmas(verse: str) -> list[str]:
        return [token.lemma_ for token in nlp(verse) if any(map(str.isalpha, token.text))]

    uthmani, standard = (path.read_text("utf-8").splitlines()[1::2] for path in (args.uthmani, args.standard))
    same: list[bool] = []
    for verse, respelt in zip(uthmani, standard, strict=True):
        # The Uthmani spelling joins the vocative to its noun. Verses that still differ in length are left out.
        found, wanted = lemmas(verse), lemmas(respelt.replace("يَا ", "يَا"))
        same += map(str.__eq__, found, wanted) if len(found) == len(wanted) else ()
    print(f"{sum(same) / len(same):.4f} of {len(same):,} words")


if __name__ == "__main__":
    main()
