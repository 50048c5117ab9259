"""The nearest words of each word of a corpus, with their evidence, as tables that can be stored."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..models.store import pack_strings, unpack_strings
from ..util.arrays import Array
from .reading import is_pointed, key, spelling

#: A word has neighbours if it occurs this often. With fewer uses, its contexts are mostly chance.
MIN_OCCURRENCES = 20
#: The neighbours that are kept for a word.
MAX_NEIGHBOURS = 30
#: Similarities are stored as whole numbers, in this many parts.
SIMILARITY_PARTS = 1000

#: A lemma that is spelt as typed, but has under this share of the uses of a likelier reading, is taken for the
#: analyser's error: حمراء is a few times its own lemma, and mostly a form of أحمر.
_EXACT_SHARE = 0.1

_LISTS = ("words", "forms", "phrases", "patterns", "sentences")


@dataclass
class Neighbour:
    """A word that is near another, with the evidence for that.

    Attributes:
        word: The near word, spelt as the words of concepts are.
        similarity: How alike the two words are used, from 0 to 1.
        count: How often it occurs in the corpus.
        contexts: Up to three phrases in which both words stand, with ``_`` in their place.
        patterns: The symmetric patterns that join the two, with how often each does, commonest first.
        sentence: A sentence of the corpus in which a pattern joins them, or None if none does.
    """

    word: str
    similarity: float
    count: int
    contexts: list[str]
    patterns: dict[str, int]
    sentence: str | None


class Tables(NamedTuple):
    """The numbers of a thesaurus. Those that stand for text are indexes into its lists, and -1 is none."""

    #: For each word, how often it occurs.
    counts: Array
    #: For each common written form, the word that the corpus most often reads it as.
    form_word: Array
    #: For each pair, sorted by word: its two words, their similarity, a row of shared phrases and a sentence.
    word: Array
    neighbour: Array
    similarity: Array
    contexts: Array
    example: Array
    #: For each pattern that joins a pair, sorted by pair: the pair, the pattern and how often it does.
    link_pair: Array
    link_pattern: Array
    link_times: Array


@dataclass(eq=False)
class Thesaurus:
    """Every word that a corpus repeats, commonest first and marked by its class, and the neighbours of some."""

    words: list[str]
    forms: list[str]
    phrases: list[str]
    patterns: list[str]
    sentences: list[str]
    tables: Tables

    def find(self, typed: str, readings: Sequence[str]) -> int | None:
        """Return the number of the word that a user means, or None if the corpus lacks it.

        Args:
            typed: The word as it was given.
            readings: The marked words that it may stand for, the likeliest first.

        A word that has neighbours goes before one that has none. Among those, unless points tell otherwise, a
        reading that is spelt as typed comes first, the commoner class before the rarer. Then come the other
        readings, what the corpus reads the form as, and any word that is spelt as the form or as a reading.
        """
        form = key(typed)
        spelt_alike = [(n, word) for word in readings for n in self._numbers.get(spelling(word), ())]
        read, exact = [n for n, word in spelt_alike if self.words[n] == word], self._numbers.get(form, [])
        least = _EXACT_SHARE * self.tables.counts[read[0]] if read else 0
        found = (
            [] if is_pointed(typed) else [n for n in exact if n in read and self.tables.counts[n] >= least]
        )
        found += read
        if form in self._form_words:
            found.append(self._form_words[form])
        found += exact + [n for n, _ in spelt_alike]
        return next(filter(self.is_ranked, found), found[0] if found else None)

    def is_ranked(self, number: int) -> bool:
        """Tell whether a word occurs often enough to have been given neighbours."""
        return self.tables.counts[number] >= MIN_OCCURRENCES or bool(_rows(self.tables.word, number))

    def neighbours(self, number: int, limit: int) -> list[Neighbour]:
        """Return the first ``limit`` neighbours of a word."""
        tables = self.tables
        return [
            Neighbour(
                spelling(self.words[tables.neighbour[pair]]),
                int(tables.similarity[pair]) / SIMILARITY_PARTS,
                int(tables.counts[tables.neighbour[pair]]),
                [self.phrases[phrase] for phrase in tables.contexts[pair] if phrase >= 0],
                {
                    self.patterns[tables.link_pattern[link]]: int(tables.link_times[link])
                    for link in _rows(tables.link_pair, pair)
                },
                self.sentences[tables.example[pair]] if tables.example[pair] >= 0 else None,
            )
            for pair in _rows(tables.word, number)[:limit]
        ]

    @cached_property
    def _numbers(self) -> dict[str, list[int]]:
        """The words of each spelling, commonest first."""
        numbers = defaultdict(list)
        for number, word in enumerate(self.words):
            numbers[spelling(word)].append(number)
        return numbers

    @cached_property
    def _form_words(self) -> dict[str, int]:
        return dict(zip(self.forms, self.tables.form_word.tolist(), strict=True))

    def to_arrays(self) -> dict[str, Array]:
        return self.tables._asdict() | {name: pack_strings(getattr(self, name)) for name in _LISTS}

    @classmethod
    def from_arrays(cls, arrays: Mapping[str, Array]) -> "Thesaurus":
        """Open what ``to_arrays`` gave. Raises ``ValueError`` or ``KeyError`` if the tables do not fit together."""
        words, forms, phrases, patterns, sentences = (unpack_strings(arrays[name]) for name in _LISTS)
        tables = Tables(*(arrays[name] for name in Tables._fields))
        pairs, links = len(tables.word), len(tables.link_pair)
        #: For each table, its rows and the range of its values.
        bounds = {
            "counts": (len(words), 0, np.inf),
            "form_word": (len(forms), 0, len(words)),
            "word": (pairs, 0, len(words)),
            "neighbour": (pairs, 0, len(words)),
            "similarity": (pairs, 0, SIMILARITY_PARTS + 1),
            "contexts": (pairs, -1, len(phrases)),
            "example": (pairs, -1, len(sentences)),
            "link_pair": (links, 0, pairs),
            "link_pattern": (links, 0, len(patterns)),
            "link_times": (links, 0, np.inf),
        }
        for name, (rows, low, high) in bounds.items():
            table = arrays[name]
            is_shaped = table.dtype.kind == "i" and table.ndim == 1 + (name == "contexts")
            if not (is_shaped and len(table) == rows and ((low <= table) & (table < high)).all()):
                raise ValueError(f"its table {name!r} does not fit the others")
        return cls(words, forms, phrases, patterns, sentences, tables)


def _rows(column: Array, value: int) -> range:
    """Return the rows at which a sorted column has a value."""
    return range(column.searchsorted(value), column.searchsorted(value, "right"))
