"""A per-word-type cache that cannot grow without end."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, Generic, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

MAX_TYPES = 100_000
MAX_CHARACTERS = 2_000_000


class TypeCache(Generic[Key, Value]):
    """Computes each new key once, and all the new keys of a batch in one call. ``size`` measures a key's text."""

    def __init__(
        self, compute: Callable[[list[Key]], Iterable[Value]], size: Callable[[Any], int] = len
    ) -> None:
        self._compute, self._size = compute, size
        self._known: dict[Key, Value] = {}
        self._characters = 0

    def __call__(self, batch: Sequence[Sequence[Key]]) -> list[list[Value]]:
        if len(self._known) > MAX_TYPES or self._characters > MAX_CHARACTERS:
            # A new dict, since another thread may be reading the old one.
            self._known, self._characters = {}, 0
        known = self._known
        if new := list(set(chain.from_iterable(batch)).difference(known)):
            known.update(zip(new, self._compute(new), strict=True))
            self._characters += sum(map(self._size, new))
        return [list(map(known.__getitem__, keys)) for keys in batch]
