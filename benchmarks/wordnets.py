"""Whether two Hebrew or Arabic words are close in the wordnets, which are keyed to Princeton WordNet 3.0."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import combinations
from pathlib import Path

from spacy_semitic.lang import get_language
from spacy_semitic.text.script import plain

_FILES = {
    "he": ["heb/wn-data-heb.tab", "wikt/wn-wikt-heb.tab"],
    "ar": ["arb/wn-data-arb.tab", "wikt/wn-wikt-arb.tab"],
}
#: A word that is no lemma is looked up without one of these endings, or with its replacement.
_ENDINGS = {
    "he": [("ימ", ""), ("ות", "ה"), ("ות", ""), ("יות", "ית"), ("ה", ""), ("ת", "")],
    "ar": [("ات", "ة"), ("ات", ""), ("ون", ""), ("ين", ""), ("ة", ""), ("ا", "")],
}
#: Hypernym, instance hypernym, and an adjective's "similar to" and noun.
_UP = re.compile(r"(?<= )(?:@i?|&|\\) (\d{8}) ([nvas]) ")


class Wordnet:
    """Two words are close if a sense of each reaches one synset in at most two steps up."""

    def __init__(self, sources: Path, princeton: Path, lang: str) -> None:
        self.lang, self.fold = lang, get_language(lang).fold
        self.up: dict[str, list[str]] = {}
        for name, tag in {"noun": "n", "verb": "v", "adj": "a"}.items():
            for line in (princeton / f"data.{name}").read_text("latin-1").splitlines():
                self.up[f"{line[:8]}-{tag}"] = [f"{n}-{t.replace('s', 'a')}" for n, t in _UP.findall(line)]
        self.senses: dict[str, set[str]] = defaultdict(set)
        for name in _FILES[lang]:
            for line in (sources / "wordnets/wns" / name).read_text("utf-8").splitlines():
                synset, kind, word, *_ = [*line.split("\t"), "", ""]
                if kind.endswith(("lemma", "brokenplural")):
                    self.senses[self.fold(plain(word)).strip()].add(self._synset(synset))
        self.reach = cache(self._reach)

    def _synset(self, name: str) -> str:
        """A synset's name is its offset in a file, which Debian's corrections move on by a few bytes."""
        near = (f"{int(name[:8]) + shift:08}-{name[-1].replace('s', 'a')}" for shift in range(30))
        return next((synset for synset in near if synset in self.up), name)

    def _reach(self, word: str) -> set[str]:
        word = self.fold(word)
        stems = [word.removesuffix(old) + new for old, new in _ENDINGS[self.lang] if word.endswith(old)]
        found = next((self.senses[form] for form in [word, *stems] if form in self.senses), set())
        for _ in range(2):
            found = found | {above for synset in found for above in self.up.get(synset, ())}
        return found

    def close(self, concepts: Iterable[Sequence[str]]) -> tuple[float, int]:
        """Return the share of within-concept pairs that are close, and how many pairs the wordnets know."""
        pairs = [
            not a.isdisjoint(b)
            for words in concepts
            for a, b in combinations(filter(None, map(self.reach, words)), 2)
        ]
        return sum(pairs) / max(len(pairs), 1), len(pairs)
