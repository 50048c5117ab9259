"""Text as the methods see it: sentences of plain words, in which each prefix is a word of its own."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import NamedTuple

from ..lang import LANGUAGES
from ..morphology import defaults
from ..text.cutting import piece_edges
from ..text.grammar import MAX_WORD
from ..text.script import plain
from ..text.tokens import SENTENCE_ENDS, token_pattern
from ..util.cache import TypeCache

#: A longer sentence is cut, and so is a longer line.
MAX_TOKENS, MAX_PIECE = 200, 50_000

_NUMBER = re.compile(r"\d[\d\W]*")
#: A line that is one tag, such as those around the articles of a Wikipedia dump.
_TAG = re.compile(r"\s*</?[A-Za-z][^<>]*>\s*")

#: A token's text and its prefixes.
CutToken = tuple[str, tuple[str, ...]]


class Sentence(NamedTuple):
    text: str
    tokens: list[str]
    #: Each token's prefixes, if they are known already.
    prefixes: list[tuple[str, ...]] | None = None


def key(word: str) -> str:
    """Return the form in which concepts hold a word. All numbers are one word."""
    form = "".join(plain(word[: 4 * MAX_WORD]).lower().split())
    return "0" if _NUMBER.fullmatch(form) else form


def pieces(texts: Iterable[str]) -> Iterator[str]:
    """Yield the lines that hold text, none of them very long."""
    for text in texts:
        for line in text.splitlines():
            if len(line) > MAX_PIECE:
                yield from (line[start:end] for start, end in piece_edges(line, MAX_PIECE))
            elif line.strip() and not _TAG.fullmatch(line):
                yield line


def spans(tokens: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield where each sentence starts and stops."""
    ends = (at for at, token in enumerate(tokens, 1) if token in SENTENCE_ENDS or "\n" in token)
    start = 0
    for stop in [*ends, len(tokens)]:
        for first in range(start, stop, MAX_TOKENS):
            yield first, min(first + MAX_TOKENS, stop)
        start = stop


def sentences(line: str) -> Iterator[Sentence]:
    matches = list(token_pattern().finditer(line))
    tokens = [match[0] for match in matches]
    for start, stop in spans(tokens):
        yield Sentence(line[matches[start].start() : matches[stop - 1].end()], tokens[start:stop])


class Splitter:
    """Turns sentences into words. With ``split`` off, or for a language with no model, tokens stay whole."""

    def __init__(self, lang: str, split: bool = True) -> None:
        self.lang, self.split = lang, split

    def __reduce__(self) -> tuple[type, tuple[str, bool]]:
        return Splitter, (self.lang, self.split)

    @cached_property
    def _words(self) -> TypeCache[CutToken, tuple[str, ...]]:
        return TypeCache(lambda tokens: map(_words, tokens))

    def __call__(self, batch: Sequence[Sentence]) -> list[list[tuple[str, ...]]]:
        """Return the words of each token, of which the last is its base."""
        splits = self.split and self.lang in LANGUAGES
        bare = [sentence.tokens for sentence in batch if splits and sentence.prefixes is None]
        found = iter(defaults.segmenter(self.lang)(bare) if bare else ())

        def cut(sentence: Sentence) -> list[CutToken]:
            if self.split and sentence.prefixes is not None:
                return list(zip(sentence.tokens, sentence.prefixes, strict=True))
            if splits:
                return [split[:2] for split in next(found)]
            return [(token, ()) for token in sentence.tokens]

        return self._words([cut(sentence) for sentence in batch])

    def lines(self, batch: Iterable[str | Sentence]) -> str:
        """Write each sentence as a line: its words, a tab, and its text."""
        stream = chain.from_iterable(sentences(x) if isinstance(x, str) else [x] for x in batch)
        return "".join(
            f"{' '.join(filter(None, chain.from_iterable(words)))}\t{' '.join(sentence.text.split())}\n"
            for some in iter(lambda: list(islice(stream, 2000)), [])
            for sentence, words in zip(some, self(some), strict=True)
        )


def _words(token: CutToken) -> tuple[str, ...]:
    text, prefixes = token
    letters = ("".join(filter(str.isalpha, key(prefix))) for prefix in prefixes)
    return (*letters, key(text[len("".join(prefixes)) :]))
