"""The phrases of a text that could name a cluster: noun phrases, and verbs with their objects.

Each token gets a letter for its class, and a phrase is a run of tokens whose letters match a pattern:

====  =====================================================
N     a noun or a name
W     an English word that is a verb or a noun: "transfer"
V     a verb
G     an English past participle
A     an adjective
B     an adverb
n     a noun with a preposition among its prefixes
P     a preposition
R     an English particle: "up" in "top up"
D     an English determiner
====  =====================================================
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from ..lang import LANGUAGES
from ..text.script import plain
from .background import Background
from .words import CACHE_SIZE, ClusterWord, Words

#: The weight of a phrase of one to four words, beside determiners. A heuristic for a readable name, as are all here.
_LENGTH_WEIGHTS = (1.0, 1.8, 2.1, 2.0)
_MAX_TOKENS = 6

_HEAD_FIRST = "N[NA]*"
_HEAD_LAST = "(?:[ANWG]*[NW]R?|[ANW]R[NW]?)"
#: The patterns of a phrase, each with its weight. The first that matches counts.
_SEMITIC_PATTERNS = {
    _HEAD_FIRST: 1.0,
    f"{_HEAD_FIRST}(?:PN|n)[NA]*": 0.8,
    "V(?:P?N|n)[NA]*": 0.8,
}
_ENGLISH_PATTERNS = {
    "W": 0.6,
    _HEAD_LAST: 1.0,
    f"{_HEAD_LAST}[GA]": 0.9,
    f"[VWG]R?D?{_HEAD_LAST}": 0.9,
    f"{_HEAD_LAST}[PR]D?{_HEAD_LAST}": 0.75,
    # A passive verb has no object, and its adverb stands in for one: "charged twice".
    "GB": 0.6,
}
_PARTICLES = frozenset({"up", "out", "off", "down", "back"})
_CLASSES = {"VERB": "V", "ADJ": "A", "ADV": "B", "ADP": "P", "DET": "D"}
#: A verb above this Zipf frequency is a light or a modal one, such as "get" or أمكن, and starts no name.
_LIGHT_VERB_ZIPF = 5.9
#: A phrase whose content words are all above this Zipf frequency is vague, and is weighted down by this factor.
_EVERYDAY_ZIPF, _EVERYDAY_FACTOR = 5.6, 0.5


class Phrase(NamedTuple):
    #: The lemmas of its content words and particles, which are the same in all its inflections.
    key: tuple[str, ...]
    words: Words
    #: How good a name it is, by its form alone.
    quality: float


class PhraseFinder:
    """Finds the phrases of a language's texts. With no tags, every run of content words is a noun phrase."""

    def __init__(self, background: Background) -> None:
        self._background = background
        self._language = LANGUAGES.get(background.lang)
        patterns = _SEMITIC_PATTERNS if self._language else _ENGLISH_PATTERNS
        self._patterns = [(re.compile(pattern).fullmatch, weight) for pattern, weight in patterns.items()]
        self._classes = lru_cache(CACHE_SIZE)(self._classes_of)
        self._weight = lru_cache(CACHE_SIZE)(self._weight_of)

    def of(self, text: Words) -> Iterator[Phrase]:
        """Yield a text's phrases. One may span a hyphen, but no other punctuation."""
        classes = list(map(self._classes, text))
        for start, (letters, _) in enumerate(classes):
            if letters not in "NWVGA":
                continue
            words = [text[start]]
            for end in range(start + 1, min(len(text), start + _MAX_TOKENS) + 1):
                if text[end - 1].base and (weight := self._weight(letters)):
                    yield self._phrase(text[start:end], zip(words, letters, strict=True), weight)
                if end == len(text) or classes[end][1] == "x":
                    break
                if classes[end][1]:
                    letters += classes[end][1]
                    words.append(text[end])

    def _phrase(self, words: Words, classed: Iterator[tuple[ClusterWord, str]], weight: float) -> Phrase:
        key = tuple(self._background.term(word).lemma for word, letter in classed if letter not in "DP")
        is_vague = min(map(self._background.zipf, key)) > _EVERYDAY_ZIPF
        return Phrase(key, words, weight * (_EVERYDAY_FACTOR if is_vague else 1))

    def _weight_of(self, letters: str) -> float:
        length = len(letters.replace("D", ""))
        weight = next((weight for matches, weight in self._patterns if matches(letters)), 0)
        return weight * _LENGTH_WEIGHTS[length - 1] if length <= len(_LENGTH_WEIGHTS) else 0

    def _classes_of(self, word: ClusterWord) -> tuple[str, str]:
        """Return a token's class at the start of a phrase, where its prefixes can be left off, and inside one.

        The class is "x" for a token that no phrase holds, and inside a phrase it is empty for a hyphen.
        """
        if not word.base:
            return "x", "" if plain(word.text) == "-" else "x"
        letter = self._class(word)
        if self._language is None:
            return letter, letter
        cut = tuple(plain(prefix).strip("-") for prefix in word.prefixes)
        tags = {particle.pos for particle in self._language.tag_prefixes(cut, word.pos)} - {"DET"}
        return letter, letter if not tags else "n" if tags == {"ADP"} and letter == "N" else "x"

    def _class(self, word: ClusterWord) -> str:
        term = self._background.term(word)
        if self._language is None and term.lemma in _PARTICLES:
            return "R"
        if term.is_function or len(term.lemma) < 2:
            return _CLASSES[term.pos] if term.pos in ("ADP", "DET") and not word.suffix else "x"
        if term.pos != "VERB":
            return "N" if term.nominal else _CLASSES.get(term.pos, "x")
        zipf = self._background.zipf(term.lemma)
        if zipf > _LIGHT_VERB_ZIPF:
            return "x"
        if self._language is None and word.base != term.lemma and not word.base.endswith(("s", "ing")):
            return "G"
        return "W" if term.nominal and zipf < _EVERYDAY_ZIPF else "V"
