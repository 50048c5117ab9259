"""The folder of sources, laid out as ``<name>/<path in its own repository>``."""

import csv
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from spacy_semitic.errors import SemiticError
from spacy_semitic.io.formats.treebank import GoldToken, gold_tokens, read_sentences
from spacy_semitic.io.reader import Reader
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.text.script import plain
from spacy_semitic.text.sentences import sentences
from spacy_semitic.text.tokens import tokenize

LICENCE = "CC BY-SA 4.0"
LABELS = Path(__file__).with_name("labels")
RAW = {"he": ("hebrew-wikipedia", "hebrew-comments"), "ar": ("arabic-wikipedia",)}
TREEBANKS = {"he": ("iahlt-knesset", "ud-hebrew-wiki"), "ar": ("ud-arabic-pud",)}

# Named one by one, because upstream the test files lie beside them.
_TREEBANK_FILES = {
    "he": [
        "iahlt-knesset/he_iahltknesset-ne-ud-train.conllu",
        "iahlt-knesset/he_iahltknesset-ne-ud-dev.conllu",
        "ud-hebrew-wiki/he_iahltwiki-ud-dev.conllu",
    ],
    "ar": ["ud-arabic-pud/ar_pud-ud-test.conllu"],
}


def credits(*names: str) -> list[dict[str, str]]:
    known = json.loads(Path(__file__).with_name("sources.json").read_text("utf-8"))
    return [{"name": name, **known[name]} for name in names]


def labels(name: str) -> list[list[str]]:
    """Read the rows of one of the project's own lists, without comments and header."""
    lines = (LABELS / name).read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if line and not line.startswith("#")][1:]


@dataclass(frozen=True)
class Sources:
    folder: Path

    def path(self, name: str) -> Path:
        path = self.folder / name
        if not path.exists():
            raise SemiticError(f"the source {path} is missing: docs/models.md says where to get it")
        return path

    def lines(self, name: str) -> Iterator[str]:
        return Reader("utf-8").lines(self.path(name))

    def table(self, name: str) -> list[dict[str, str]]:
        with self.path(name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def treebanks(self, lang: str) -> list[list[GoldToken]]:
        found = [s for name in _TREEBANK_FILES[lang] for s in read_sentences(self.lines(name), name)]
        return gold_tokens(found, lang, Grammar(lang))

    def raw_text(self, name: str) -> Iterator[str]:
        """Yield the lines of one source of raw text."""
        if name == "hebrew-wikipedia":
            yield from self.lines("hebrew-wikipedia/SVLM_Hebrew_Wikipedia_Corpus.txt")
        elif name == "hebrew-comments":
            for part in ("train", "test"):
                for line in self.lines(f"hebrew-comments/data/token_{part}.tsv"):
                    yield line.rpartition("\t")[0]
        elif name == "knesset-protocols":
            for path in sorted(self.path("knesset-protocols/PROTOCOLS").glob("*.json")):
                lines = json.loads(path.read_text("utf-8"))["text"].splitlines()
                yield from (line.strip() for line in lines if line.strip() and "<<" not in line)
        elif name == "shami":
            for path in sorted(self.path("shami/Data").glob("*.txt")):
                yield from path.read_text("utf-8").splitlines()
        else:
            edition = {"arabic-wikipedia": "ar", "egyptian-wikipedia": "arz"}[name]
            for path in sorted(self.path(f"{name}/ar-arz/20170120/{edition}").glob("*.txt")):
                lines = path.read_text("utf-8").splitlines()
                yield from (line for line in lines if line and not line.startswith("<"))

    def raw_lines(self, lang: str) -> Iterator[str]:
        for name in RAW[lang]:
            yield from self.raw_text(name)

    def raw_sentences(self, lang: str) -> Iterator[list[str]]:
        """Yield tokenised sentences. Comments and boilerplate repeat, so each line counts once."""
        for line in dict.fromkeys(self.raw_lines(lang)):
            yield from sentences(tokenize(line))


def frequencies(lang: str, letters: str) -> dict[str, float]:
    """Return the share of running text of each plain word, commonest first."""
    try:
        import wordfreq
    except ImportError:
        raise SemiticError("rebuilding needs wordfreq: install the extra 'rebuild'") from None
    native = re.compile(f"[{letters}]+(?:[\"'][{letters}]+)*")
    found: dict[str, float] = {}
    for word, share in wordfreq.get_frequency_dict(lang, "large").items():
        if native.fullmatch(word := plain(word)):
            found[word] = found.get(word, 0.0) + share
    return found
