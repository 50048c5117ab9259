"""Text as the methods see it: sentences of plain words, in which each prefix is a word of its own."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import Any, NamedTuple

from ..morphology.analyser import Analyser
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

#: A token's text and its prefixes.
CutToken = tuple[str, tuple[str, ...]]


class TokenizedSentence(NamedTuple):
    """A sentence as it is written, and its tokens."""

    text: str
    tokens: list[str]
    #: Each token's prefixes, if they are known already.
    prefixes: list[tuple[str, ...]] | None = None


def key(word: str) -> str:
    """Return a word as concepts hold it: in lower case and without points. Every number becomes "0"."""
    form = "".join(plain(word[:_MAX_WORD_CHARACTERS]).lower().split())
    return "0" if _NUMBER.fullmatch(form) else form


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
    """Turns tokens into the words that the methods count: each prefix, and then the base.

    With ``split`` off, tokens stay whole. So they do with no ``analyser``, unless their prefixes are known.
    Pickling leaves the caches behind, so one is cheap to send to a worker.
    """

    def __init__(self, lang: str, split: bool = True, analyser: Analyser | None = None) -> None:
        self.lang, self.split, self.analyser = lang, split, analyser

    def __reduce__(self) -> tuple[Any, ...]:
        return WordSplitter, (self.lang, self.split, self.analyser)

    @cached_property
    def _words(self) -> TypeCache[CutToken, tuple[str, ...]]:
        return TypeCache(lambda tokens: map(_words, tokens))

    def __call__(self, batch: Sequence[TokenizedSentence]) -> list[list[tuple[str, ...]]]:
        """Return, for each token of each sentence, its words. The last of them is its base."""
        return self._words(list(map(self._cut, batch)))

    def _cut(self, sentence: TokenizedSentence) -> list[CutToken]:
        tokens = sentence.tokens
        if self.split and sentence.prefixes is not None:
            return list(zip(tokens, sentence.prefixes, strict=True))
        if self.split and self.analyser:
            return list(zip(tokens, (found.prefixes for found in self.analyser.best(tokens)), strict=True))
        return [(token, ()) for token in tokens]

    def lines(self, batch: Iterable[str | TokenizedSentence]) -> str:
        """Return a batch as text with a line for each sentence: its words, a tab, and its written form."""
        stream = chain.from_iterable(sentences(x) if isinstance(x, str) else [x] for x in batch)
        return "".join(
            f"{' '.join(filter(None, chain.from_iterable(words)))}\t{' '.join(sentence.text.split())}\n"
            for some in iter(lambda: list(islice(stream, _BATCH_SENTENCES)), [])
            for sentence, words in zip(some, self(some), strict=True)
        )


def _words(token: CutToken) -> tuple[str, ...]:
    """Return the keys of a token's prefixes and of its base."""
    text, prefixes = token
    letters = ("".join(filter(str.isalpha, key(prefix))) for prefix in prefixes)
    return (*letters, key(text[len("".join(prefixes)) :]))
