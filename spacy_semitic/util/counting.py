"""Counting over a corpus that need not fit in memory: one map-and-reduce for words, n-grams and patterns.

A worker counts one batch, and the caller merges the batches' counts in order. A table that passes its limit
drops its rarest entries, down to three quarters of the limit at most, and adds the highest count that it
dropped to ``error``. No count is then too high, none is too low by more than ``error``, and whatever occurs
more often than ``error`` is still there. Batches and their order are fixed, so any workers give one result.
"""

import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import IO, Any, Protocol, TypeVar

import numpy as np

from . import parallel
from .arrays import Array
from .parallel import IN_PROCESS, Workers

MAX_WORDS = 2_000_000
MAX_KEYS = 16_000_000


class Mergeable(Protocol):
    def merge(self, part: Any, /) -> None: ...


Batch = TypeVar("Batch")
Total = TypeVar("Total", bound=Mergeable)


def map_reduce(
    count: Callable[[Batch], Any], batches: Iterable[Batch], total: Total, workers: Workers = IN_PROCESS
) -> Total:
    """Merge ``count(batch)`` of every batch into ``total``, and return that."""
    for part in workers.map(count, batches):
        total.merge(part)
    return total


class WordCounts:
    """Counts of strings, in the order of their first use."""

    def __init__(self, limit: int = MAX_WORDS) -> None:
        self.counts: Counter[str] = Counter()
        self.limit, self.error = limit, 0
        #: All that was counted, the dropped words included.
        self.total = 0

    def merge(self, part: Mapping[str, int]) -> None:
        self.counts.update(part)
        self.total += sum(part.values())
        if len(self.counts) > self.limit:
            floor = _floor(np.fromiter(self.counts.values(), np.int64), self.limit)
            self.counts = Counter({word: n for word, n in self.counts.items() if n > floor})
            self.error += floor


class KeyCounts:
    """Counts of 64-bit keys, held as two sorted arrays. A part is what ``tally`` returns."""

    def __init__(self, limit: int = MAX_KEYS) -> None:
        self.limit, self.error = limit, 0
        self._parts = [tally(np.zeros(0, np.int64))]
        self._waiting = 0

    def merge(self, part: tuple[Array, Array]) -> None:
        self._parts.append(part)
        self._waiting += len(part[0])
        # Parts wait until they are a fair share of the table, which keeps the whole merge linear.
        if self._waiting > len(self._parts[0][0]) // 2:
            self.table()

    def table(self) -> tuple[Array, Array]:
        """Return the keys, sorted, and their counts."""
        if len(self._parts) > 1:
            keys, counts = map(np.concatenate, zip(*self._parts, strict=True))
            self._parts.clear()
            order = keys.argsort(kind="stable")  # this merges sorted runs
            keys, counts = keys[order], counts[order]
            del order
            if len(keys):
                firsts = np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))
                keys, counts = keys[firsts], np.add.reduceat(counts, firsts)
            if len(keys) > self.limit:
                floor = _floor(counts, self.limit)
                keys, counts = keys[counts > floor], counts[counts > floor]
                self.error += floor
            self._parts, self._waiting = [(keys, counts)], 0
        return self._parts[0]


def tally(keys: Array) -> tuple[Array, Array]:
    """Count the keys of one batch."""
    found, counts = np.unique(keys, return_counts=True)
    return found, counts.astype(np.int64)


class Several:
    """Tables that one pass fills together. A part has one part for each."""

    def __init__(self, *tables: Mergeable) -> None:
        self._tables = tables

    def merge(self, parts: Sequence[Any]) -> None:
        for table, part in zip(self._tables, parts, strict=True):
            table.merge(part)


def _floor(counts: Array, limit: int) -> int:
    """Return the highest count to drop."""
    place = len(counts) - limit * 3 // 4 - 1
    return int(np.partition(counts, place)[place])


class Spool:
    """Sentences kept in a temporary file, one a line, so that a stream can be read twice."""

    def __init__(self, file: IO[str]) -> None:
        self._file = file

    def merge(self, lines: str) -> None:
        """Add whole lines."""
        self._file.write(lines)

    def __iter__(self) -> Iterator[list[str]]:
        self._file.seek(0)
        return (line.split() for line in self._file)

    def blocks(self) -> Iterator[str]:
        """Yield the text in batches of whole lines."""
        self._file.seek(0)
        while block := self._file.read(parallel.BATCH):
            yield block if block[-1] == "\n" else block + self._file.readline()


@contextmanager
def spooled(texts: Iterable[Sequence[str]] = ()) -> Iterator[Spool]:
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="\n") as file:
        file.writelines(" ".join(sentence) + "\n" for sentence in texts)
        yield Spool(file)
