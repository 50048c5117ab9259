"""Counting over a corpus that need not fit in memory."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import IO

import numpy as np

from .store import Array


class KeyCounts:
    """Counts of 64-bit keys, held as two sorted arrays."""

    def __init__(self) -> None:
        self.keys: Array = np.zeros(0, np.int64)
        self.counts: Array = np.zeros(0, np.int64)

    def add(self, keys: Array) -> None:
        new, counts = np.unique(keys, return_counts=True)
        self.keys, places = np.unique(np.concatenate([self.keys, new]), return_inverse=True)
        self.counts = np.bincount(places, np.concatenate([self.counts, counts])).astype(np.int64)


class Spool:
    """Sentences kept in a temporary file, so that a stream can be read twice."""

    def __init__(self, file: IO[str]) -> None:
        self._file = file

    def __iter__(self) -> Iterator[list[str]]:
        self._file.seek(0)
        return (line.split() for line in self._file)


@contextmanager
def spooled(sentences: Iterable[Sequence[str]]) -> Iterator[Spool]:
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="surrogatepass", newline="\n") as file:
        file.writelines(" ".join(sentence) + "\n" for sentence in sentences)
        yield Spool(file)
