"""The English meanings that CAMeL Morph and the Maknuune dictionary give to Arabic lemmas."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from spacy_semitic.text.script import plain

from .arabic_verbs import FOLDER, arabic
from .colloquial_sources import EGYPTIAN_VERBS, maknuune_glosses
from .sources import Sources

_STANDARD_SHEETS = (
    *("Verb-LEX-PV", "Adj-LEX", "Adj-Comp-LEX", "Adj-Num-LEX"),
    *("Noun-Num-LEX", "Noun-Quant-LEX", "Other-LEX"),
)
#: A remark in brackets, such as ``[CALIMA]`` or ``(of)``.
_REMARK = re.compile(r"\[.*?\]|\(.*?\)")
#: An entry's later meanings are rare ones, and a longer text explains a word instead of translating it.
_MEANINGS_OF_AN_ENTRY, _MAX_WORDS = 3, 4


def glosses(sources: Sources) -> dict[str, list[str]]:
    """Return the meanings of each plain lemma. One that several entries give is listed as many times."""
    found = defaultdict[str, list[str]](list)
    for lemma, meanings in dict.fromkeys([*_camel_entries(sources), *maknuune_glosses(sources)]):
        short = [meaning for meaning in map(_cleaned, meanings) if 0 < len(meaning.split()) <= _MAX_WORDS]
        found[plain(lemma)] += short[:_MEANINGS_OF_AN_ENTRY]
    return {lemma: meanings for lemma, meanings in found.items() if meanings}


def _cleaned(meaning: str) -> str:
    words = " ".join(_REMARK.sub("", meaning).replace("_", " ").split()).strip(".")
    return words if words.isascii() and "\\" not in words else ""


def _camel_entries(sources: Sources) -> Iterator[tuple[str, tuple[str, ...]]]:
    nouns = sources.lines("camel-nouns/sandbox_files/lemmas_to_patternize.csv")
    tables: list[Iterable[dict[str, str]]] = [
        csv.DictReader(nouns, delimiter="\t"),
        *(sources.table(f"{FOLDER}/MSA-{sheet}.csv") for sheet in _STANDARD_SHEETS),
        sources.table(EGYPTIAN_VERBS),
    ]
    for row in (row for table in tables for row in table):
        yield arabic(row["LEMMA"]), tuple(re.split("[;#]", row["GLOSS"] or ""))
