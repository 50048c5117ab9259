"""Text as the methods see it: sentences of plain words, in which each prefix is a word of its own.

A lemma is marked by its class, so that the verb كتب and the noun, or אם "if" and אם "mother", are two words.
Nouns, names, adjectives, adverbs and numerals are one class with no mark, since the tagger confuses them most.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import Any, NamedTuple

from ..lang import LANGUAGES
from ..morphology.analyser import Analyser
from ..morphology.analysis import Analysis
from ..text.cutting import piece_edges
from ..text.grammar import MAX_WORD
from ..text.script import plain
from ..text.sentences import is_end_mark
from ..text.tokens import find_tokens
from ..util.cache import TypeCache

#: A sentence of more tokens is cut, and so is a line of more characters.
MAX_TOKENS, MAX_PIECE = 200, 50_000
#: A word is cut at this many characters, which leaves room for three marks on each letter.
_MAX_WORD_CHARACTERS = 4 * MAX_WORD
#: The sentences that are analysed at once, which bounds memory.
_BATCH_SENTENCES = 2000

_NUMBER = re.compile(r"\d[\d\W]*")
#: A line that is one tag, such as those around the articles of a Wikipedia dump.
_TAG = re.compile(r"\s*</?[A-Za-z][^<>]*>\s*")

#: The marks that end a verb and a function word. No word has capitals of its own.
VERB, FUNCTION = "V", "F"
_FUNCTION_TAGS = ("ADP", "AUX", "CCONJ", "DET", "INTJ", "PART", "PRON", "SCONJ")
_CLASS_MARKS = {"VERB": VERB} | dict.fromkeys(_FUNCTION_TAGS, FUNCTION)
#: A word that is asked about is also tried under each reading with this probability.
_LIKELY = 0.05


class Reading(NamedTuple):
    """What the methods need of a token's analysis."""

    text: str
    prefixes: tuple[str, ...] = ()
    lemma: str = ""
    pos: str = ""

    @property
    def base(self) -> str:
        """The key of the token without its prefixes."""
        return key(self.text[len("".join(self.prefixes)) :])


class Head(NamedTuple):
    """A token's base or marked lemma, and whether the token spells it otherwise."""

    word: str
    is_inflected: bool


def reading_of(text: str, analysis: Analysis) -> Reading:
    return Reading(text, tuple(analysis.prefixes), analysis.lemma, analysis.pos)


class TokenizedSentence(NamedTuple):
    """A sentence as it is written, and its tokens."""

    text: str
    tokens: list[str]
    #: Each token's reading, if those are known already.
    readings: list[Reading] | None = None


def key(word: str) -> str:
    """Return a word as concepts hold it: in lower case and without points. Every number becomes "0"."""
    form = "".join(plain(word[:_MAX_WORD_CHARACTERS]).lower().split())
    return "0" if _NUMBER.fullmatch(form) else form


def is_pointed(word: str) -> bool:
    """Tell whether a word has points, or other marks that its key drops."""
    return len(key(word)) < len(word.strip())


def spelling(word: str) -> str:
    """Return a word without the mark of its class."""
    return word.rstrip(VERB + FUNCTION)


def pieces(texts: Iterable[str]) -> Iterator[str]:
    """Yield the lines of the texts, without blank lines and lone tags, and with very long lines cut."""
    for text in texts:
        for line in text.splitlines():
            if len(line) > MAX_PIECE:
                yield from (line[start:end] for start, end in piece_edges(line, MAX_PIECE))
            elif line.strip() and not _TAG.fullmatch(line):
                yield line


def spans(tokens: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield the start and end of each sentence, as indexes into ``tokens``."""
    ends = (at for at, token in enumerate(tokens, 1) if is_end_mark(token) or "\n" in token)
    start = 0
    for stop in [*ends, len(tokens)]:
        for first in range(start, stop, MAX_TOKENS):
            yield first, min(first + MAX_TOKENS, stop)
        start = stop


def sentences(line: str) -> Iterator[TokenizedSentence]:
    """Tokenise a line, and yield its sentences."""
    matches = find_tokens(line)
    tokens = [match[0] for match in matches]
    for start, stop in spans(tokens):
        yield TokenizedSentence(line[matches[start].start() : matches[stop - 1].end()], tokens[start:stop])


class WordSplitter:
    """Turns tokens into the words that the methods count: each prefix, and then the base or its lemma.

    With ``split`` off, tokens stay whole. So they do with no ``analyser``, unless their readings are known.
    With ``lemmas``, the article is left out, since it belongs to a word's inflection.
    Pickling leaves the caches behind, so one is cheap to send to a worker.
    """

    def __init__(
        self, lang: str, split: bool = True, analyser: Analyser | None = None, lemmas: bool = False
    ) -> None:
        self.lang, self.split, self.analyser, self.lemmas = lang, split, analyser, lemmas

    def __reduce__(self) -> tuple[Any, ...]:
        return WordSplitter, (self.lang, self.split, self.analyser, self.lemmas)

    @cached_property
    def _words(self) -> TypeCache[Reading, tuple[str, ...]]:
        return TypeCache(lambda readings: map(self._words_of, readings))

    @cached_property
    def _heads(self) -> TypeCache[Reading, Head]:
        def head(reading: Reading) -> Head:
            word = self._words_of(reading)[-1]
            return Head(word, spelling(word) != reading.base)

        return TypeCache(lambda readings: map(head, readings))

    def __call__(self, batch: Sequence[TokenizedSentence]) -> list[list[tuple[str, ...]]]:
        """Return, for each token of each sentence, its words. The last of them is its base or its lemma."""
        return [
            [tuple(map(spelling, words)) for words in tokens]
            for tokens in self._words(list(map(self._read, batch)))
        ]

    def heads(self, batch: Sequence[TokenizedSentence]) -> list[list[Head]]:
        """Return the ``Head`` of each token of each sentence."""
        return self._heads(list(map(self._read, batch)))

    def lines(self, batch: Iterable[str | TokenizedSentence]) -> tuple[str, Counter[str]]:
        """Read a batch for a corpus.

        Returns:
            Text with a line for each sentence: its marked words, a tab, and its written form. And the counts of
            each token's plain form with, after a space, the marked word that it was read as.
        """
        stream = chain.from_iterable(sentences(x) if isinstance(x, str) else [x] for x in batch)
        lines, seen = [], Counter[Reading]()
        while some := list(islice(stream, _BATCH_SENTENCES)):
            readings = list(map(self._read, some))
            seen.update(chain.from_iterable(readings))
            for sentence, words in zip(some, self._words(readings), strict=True):
                marked = " ".join(filter(None, chain.from_iterable(words)))
                lines.append(f"{marked}\t{' '.join(sentence.text.split())}\n")
        forms = Counter[str]()
        for (reading, count), own in zip(seen.items(), self._words([list(seen)])[0], strict=True):
            forms[f"{key(reading.text)} {own[-1]}"] += count
        return "".join(lines), forms

    def alone(self, token: str) -> list[str]:
        """Return the marked words that a token with no context may stand for, the likeliest first."""
        if not (self.split and self.analyser):
            return [key(token)]
        record = self.analyser.alone(token)
        shares: dict[str, float] = defaultdict(float)
        for analysis, probability in record.ranked() if self.lemmas else ():
            shares[self._words_of(reading_of(token, analysis))[-1]] += probability
        likely = sorted((word for word in shares if shares[word] >= _LIKELY), key=lambda w: -shares[w])
        return likely or [self._words_of(reading_of(token, record.best))[-1]]

    def _read(self, sentence: TokenizedSentence) -> list[Reading]:
        if self.split and sentence.readings is not None:
            return sentence.readings
        if self.split and self.analyser:
            return list(map(reading_of, sentence.tokens, self.analyser.best(sentence.tokens)))
        return [Reading(token) for token in sentence.tokens]

    def _words_of(self, reading: Reading) -> tuple[str, ...]:
        """Return a token's prefixes, and then its base or its lemma. With lemmas, each is marked by its class."""
        prefixes = ["".join(filter(str.isalpha, key(prefix))) for prefix in reading.prefixes]
        base = reading.base
        if not self.lemmas:
            return (*prefixes, base)
        article = LANGUAGES[self.lang].article
        kept = [prefix + FUNCTION for prefix in prefixes if prefix and prefix != article]
        if base == article:  # ``semitic_split`` has made a token of it
            return (*kept, "")
        if not any(map(str.isalpha, base)):
            return (*kept, base)
        return (*kept, (key(reading.lemma) or base) + _CLASS_MARKS.get(reading.pos, ""))
