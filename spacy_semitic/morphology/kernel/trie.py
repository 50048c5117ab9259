"""Word lists that open without making an object for each word."""

from collections.abc import Mapping

import numpy as np

from ...util.arrays import Array


class Trie:
    """A tree of letters in breadth-first order, in which a node may own a run of rows of some other table.

    Node 0 is the empty string, and -1 stands for a string that no listed word starts with.

    Args:
        arrays: For each node, its ``letter`` as a code point, and how many ``children`` and ``rows`` it has.
    """

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.letter = arrays["letter"].data
        self.first_child = (1 + running_totals(arrays["children"])).data
        self.first_row = running_totals(arrays["rows"]).data

    def child(self, node: int, letter: int) -> int:
        """Return the node that a code point leads to from ``node``, or -1."""
        for child in range(self.first_child[node], self.first_child[node + 1]):
            if self.letter[child] == letter:
                return child
        return -1

    def find(self, text: str) -> int:
        """Return the node of ``text``, or -1."""
        node = 0
        for letter in text:
            node = self.child(node, ord(letter))
            if node < 0:
                break
        return node


class Strings:
    """A numbered list of strings, held as one.

    Args:
        arrays: The ``text`` of all the strings in UTF-8, and their ``lengths`` in characters.
    """

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self.text = arrays["text"].tobytes().decode()
        self.starts = running_totals(arrays["lengths"]).data

    def get(self, number: int) -> str:
        return self.text[self.starts[number] : self.starts[number + 1]]

    def numbers_of(self, text: str) -> list[int]:
        """Return the numbers of all the strings that equal ``text``."""
        return [number for number in range(len(self.starts) - 1) if self.get(number) == text]


def running_totals(counts: Array) -> Array:
    """Return where each of the counted runs starts, and then where the last one ends."""
    totals = np.zeros(len(counts) + 1, np.int32)
    np.cumsum(counts, out=totals[1:], dtype=np.int32)
    return totals
