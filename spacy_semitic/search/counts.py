"""Counting the words of a corpus by lemma, root or form, in all of it and around one word."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from ..errors import SemiticError
from ..lang import LANGUAGES
from ..morphology.analysis import Record
from ..morphology.stop_words import is_stop_word
from ..text.cutting import piece_edges
from ..text.detection import detect
from ..text.script import is_word, plain
from ..text.sentences import is_end_mark
from ..util.cache import TypeCache
from ..util.counting import Several, WordCounts, map_reduce
from ..util.parallel import BATCH, IN_PROCESS, Workers, batched
from .concordance import root_of
from .spelling import is_native
from .terms import TermReader

#: Among the totals of each language, that of numbers and of words in other scripts.
_OTHER = ""


@dataclass(frozen=True)
class Selection:
    """Which words are listed, and under what."""

    #: ``"lemma"``, ``"root"``, ``"form"`` (the base without points) or ``"word"`` (that with its prefixes).
    by: str = "lemma"
    #: The parts of speech to list; none for all.
    tags: frozenset[str] = frozenset()
    stop_words: bool = True

    def heading(self, record: Record) -> str | None:
        """Return what a word is counted under; None if it is counted by root and has none."""
        best = record.best
        if self.by in ("lemma", "root"):
            return best.lemma if self.by == "lemma" else best.root
        return plain(record.text)[best.base_at if self.by == "form" else 0 :]

    def lists(self, record: Record) -> bool:
        return (not self.tags or record.best.pos in self.tags) and (
            self.stop_words or not is_stop_word(record)
        )


class Node(NamedTuple):
    """The word whose collocates are sought."""

    #: What it is counted under.
    heading: str
    #: How many words on each side of it, within its sentence, are near it.
    window: int


@dataclass
class Counts:
    """The words of some text."""

    #: The listed words, each as its heading, a tab and its part of speech.
    listed: WordCounts = field(default_factory=WordCounts)
    #: How many words there are in each language, listed or not.
    totals: WordCounts = field(default_factory=WordCounts)

    def merge(self, part: tuple[Counter[str], Counter[str]]) -> None:
        Several(self.listed, self.totals).merge(part)

    def by_heading(self) -> dict[str, Counter[str]]:
        """Return how often each heading has each part of speech."""
        found: dict[str, Counter[str]] = defaultdict(Counter)
        for key, count in self.listed.counts.items():
            heading, _, pos = key.rpartition("\t")
            found[heading][pos] = count
        return dict(found)


class Corpus(NamedTuple):
    """The counts of a corpus. The uses of a node are in neither part."""

    #: All the words, or those that are not near the node.
    rest: Counts
    near: Counts
    #: The node's own uses.
    node: Counts


class _Word(NamedTuple):
    heading: str | None
    #: Its key among the listed words, or None.
    key: str | None
    lang: str


def node_of(word: str, window: int, selection: Selection, reader: TermReader) -> Node:
    """Read a word as the user typed it. One that is itself a lemma or a root stands for that."""
    tokens = reader.tokens(word)
    if selection.by == "root":
        return Node(root_of(word, reader.analyser(detect(word) or next(iter(LANGUAGES)))), window)
    if len(tokens) != 1 or not is_word(word):
        raise SemiticError(f"collocates are those of one word, not of {word!r}")
    record = tokens[0].record
    headings = [selection.heading(record._replace(chosen=analysis)) for analysis, _ in record.ranked()]
    return Node(plain(record.text) if plain(record.text) in headings else headings[0] or word, window)


def count(
    texts: Iterable[str],
    reader: TermReader,
    selection: Selection,
    node: Node | None = None,
    workers: Workers = IN_PROCESS,
) -> Corpus:
    """Count a stream of texts, each word as it is read in its sentence. Any workers give the same result."""
    pieces = (text[start:end] for text in texts for start, end in piece_edges(text, BATCH))
    corpus = Corpus(Counts(), Counts(), Counts())
    map_reduce(partial(_count_batch, reader, selection, node), batched(pieces), Several(*corpus), workers)
    return corpus


def _count_batch(
    reader: TermReader, selection: Selection, node: Node | None, texts: list[str]
) -> list[tuple[Counter[str], Counter[str]]]:
    """Return the parts of a ``Corpus``."""
    rest, near, own = Counter[_Word](), Counter[_Word](), Counter[_Word]()
    for sentence in _sentences(reader, selection, texts):
        nodes = {at for at, word in enumerate(sentence) if word.heading == node.heading} if node else set()
        if not (node and nodes):
            rest.update(sentence)
            continue
        reached = {at + step for at in nodes for step in range(-node.window, node.window + 1)}
        for at, word in enumerate(sentence):
            (own if at in nodes else near if at in reached else rest)[word] += 1
    return list(map(_part, (rest, near, own)))


def _part(words: Counter[_Word]) -> tuple[Counter[str], Counter[str]]:
    listed, totals = Counter[str](), Counter[str]()
    for word, uses in words.items():
        totals[word.lang] += uses
        if word.key:
            listed[word.key] += uses
    return listed, totals


def _sentences(reader: TermReader, selection: Selection, texts: list[str]) -> Iterator[list[_Word]]:
    """Yield the words of each sentence, without its punctuation."""
    words = TypeCache[tuple[Any, ...], _Word | None](
        lambda keys: [_word(Record(token, chosen, (), (), lang), selection) for token, chosen, lang in keys],
        lambda key: len(key[0]),
    )
    for text in texts:
        keys = [(record.text, record.chosen, record.lang) for _, _, record in reader.tokens(text)]
        sentence: list[_Word] = []
        for (token, *_), word in zip(keys, words([keys])[0], strict=True):
            if word:
                sentence.append(word)
            elif is_end_mark(token):
                yield sentence
                sentence = []
        yield sentence


def _word(record: Record, selection: Selection) -> _Word | None:
    if not is_word(record.text):
        return None
    heading, best = selection.heading(record), record.best
    key = f"{heading}\t{best.pos}" if heading and selection.lists(record) else None
    return _Word(heading, key, record.lang if is_native(best.lemma, LANGUAGES[record.lang]) else _OTHER)
