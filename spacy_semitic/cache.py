"""A per-word-type cache that cannot grow without end."""

from collections.abc import Callable, Iterable, Sequence
from typing import Generic, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")

MAX_TYPES = 100_000


class TypeCache(Generic[Key, Value]):
    """Computes each new key once, and all the new keys of a batch in one call."""

    def __init__(self, compute: Callable[[list[Key]], Iterable[Value]]) -> None:
        self._compute = compute
        self._known: dict[Key, Value] = {}

    def __call__(self, batch: Sequence[Sequence[Key]]) -> list[list[Value]]:
        if len(self._known) > MAX_TYPES:
            self._known = {}  # a new dict, since another thread may be reading the old one
        known = self._known
        if new := list({key: None for keys in batch for key in keys if key not in known}):
            known.update(zip(new, self._compute(new), strict=True))
        return [[known[key] for key in keys] for keys in batch]
