"""A large word list that loads at once and answers many look-ups in one array operation."""

import codecs
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from ..util.arrays import Array

#: Longer words are not kept. One more byte is stored, so a longer query, cut to fit, matches nothing.
MAX_LENGTH = 15
_DTYPE = f"S{MAX_LENGTH + 1}"
#: From this many keys on, it pays to prepare a search.
_MANY = 300


class WordTable:
    """Sorted words in a one-byte code page, with columns of values.

    Row 0 is the empty word and stands for every word that is not listed.
    """

    def __init__(self, codec: str, arrays: Mapping[str, Array]) -> None:
        self.codec = codec
        self._encode = codecs.getencoder(codec)
        self.arrays = dict(arrays)
        self._words = self.arrays["words"]
        self._rest = self._words[1:]
        if self._words.dtype != _DTYPE or any(len(a) != len(self._words) for a in self.arrays.values()):
            raise ValueError("the columns of a word table do not match")
        self._heads = self._words.view(">u8")[::2].astype(np.uint64)

    @classmethod
    def of(cls, codec: str, words: Iterable[str]) -> "WordTable":
        encoded = {word.encode(codec, "replace") for word in words if len(word) <= MAX_LENGTH}
        return cls(codec, {"words": np.array(sorted({b""} | {w for w in encoded if b"?" not in w}), _DTYPE)})

    def __len__(self) -> int:
        return len(self._words)

    def __getitem__(self, column: str) -> Array:
        return self.arrays[column]

    def set(self, column: str, values: Mapping[str, float], dtype: type) -> None:
        """Add a column, in which the words that ``values`` lacks have 0."""
        array: Array = np.zeros(len(self), dtype)
        array[self.rows(list(values))] = list(values.values())
        array[0] = 0
        self.arrays[column] = array

    def words(self, rows: Array | slice = slice(1, None)) -> list[str]:
        return [word.decode(self.codec) for word in self._words[rows].tolist()]

    def rows(self, words: Sequence[str]) -> Array:
        """Return the row of each word, or 0. A word must not hold a line feed."""
        return self._find(np.array(self._encoded(words), _DTYPE))

    def _find(self, keys: Array) -> Array:
        if len(keys) < _MANY:
            rows = self._rest.searchsorted(keys, "right")
        else:
            # Numbers are found much faster than strings. A word of up to 8 bytes is the first that starts with them.
            head, tail = keys.view(">u8").reshape(-1, 2).T
            rows = np.minimum(places(self._heads, np.maximum(head, 1) - 1), len(self._rest))
            rows[tail > 0] = self._rest.searchsorted(keys[tail > 0], "right")
        rows *= self._words.take(rows) == keys
        return rows

    def count_starting(self, starts: Sequence[str]) -> Array:
        """Return how many words begin with each string."""
        encoded = self._encoded(starts)
        edges = self._words.searchsorted(np.array([encoded, [start + b"\xff" for start in encoded]], _DTYPE))
        return edges[1] - edges[0]

    def extended(self, words: Iterable[str]) -> "WordTable":
        """Return a copy that also lists ``words``, with 0 in each column."""
        keys = np.union1d(self._words, WordTable.of(self.codec, words)["words"])
        rows = self._find(keys)
        return WordTable(self.codec, {name: a[rows] for name, a in self.arrays.items()} | {"words": keys})

    def _encoded(self, words: Sequence[str]) -> list[bytes]:
        return self._encode("\n".join(words), "replace")[0].split(b"\n") if words else []


def places(table: Array, keys: Array) -> Array:
    """Return how many values of a sorted table each key reaches."""
    if keys.size < _MANY:
        return table.searchsorted(keys, "right")
    # In order, many keys are found several times faster.
    flat = keys.ravel()
    order = flat.argsort()
    found = np.empty(len(flat), np.intp)
    found[order] = table.searchsorted(flat.take(order), "right")
    return found.reshape(keys.shape)


def to_byte(shares: Array) -> Array:
    """Hold probabilities in one byte each, on a log scale from 1e-11 (0) to 1 (253)."""
    return np.clip(np.round(10 * np.log(np.maximum(shares, 1e-11) * 1e11)), 0, 253).astype(np.uint8)


#: The probability that each byte stands for.
FROM_BYTE = np.exp(np.arange(256) / 10) * 1e-11
