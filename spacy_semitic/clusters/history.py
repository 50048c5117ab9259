"""What a model remembers of the last weeks: how many texts each cluster had.

A week is one run's texts, whatever time they cover. The models of format 1 remember none.
"""

import hashlib
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..models.store import Model
from .summary import NONE

#: The last week, and the one before it, against which the last is compared if it is run again.
_KEPT = 2


class Week(NamedTuple):
    """The counts of one week. Blank texts are not counted."""

    #: A hash of the texts, in any order.
    digest: str
    total: int
    #: The texts of each cluster, by number. A deleted cluster's are under its retired number.
    sizes: dict[int, int]
    #: The clusters that were first found in this week. Those of a model's first week are not listed.
    new: frozenset[int] = frozenset()

    @classmethod
    def of(cls, texts: Sequence[str], labels: Sequence[int], new: Collection[int] = ()) -> "Week":
        """Count texts by their labels."""
        sizes = Counter(label for text, label in zip(texts, labels, strict=True) if text.strip())
        total = sizes.total()
        del sizes[NONE]
        return cls(digest(texts), total, dict(sizes), frozenset(new))

    @property
    def ungrouped(self) -> int:
        """The texts that fitted nowhere."""
        return self.total - sum(self.sizes.values())

    def merged(self, into: int, gone: Collection[int]) -> "Week":
        """Return the week as if these clusters had been one, which is new only if all of them are."""
        parts = {into, *gone}
        sizes = {number: size for number, size in self.sizes.items() if number not in parts}
        sizes[into] = sum(self.sizes.get(number, 0) for number in parts)
        return self._replace(sizes=sizes, new=self.new - (set(gone) if parts <= self.new else parts))


def digest(texts: Sequence[str]) -> str:
    """Return a hash by which the same texts are recognised, in any order."""
    found = hashlib.blake2b(digest_size=16)
    for text in sorted(filter(None, map(str.strip, texts))):
        found.update(text.encode("utf-8", "surrogatepass") + b"\0")
    return found.hexdigest()


def weeks(model: Model) -> list[Week]:
    """Return the weeks that a model remembers, the latest last. Raises ``ValueError`` if they cannot be right."""
    found = [
        Week(
            str(week["digest"]),
            int(week["total"]),
            {int(number): int(size) for number, size in week["sizes"]},
            frozenset(map(int, week["new"])),
        )
        for week in model.settings.get("weeks", ())
    ]
    if any(min(week.sizes.values(), default=0) < 0 or week.ungrouped < 0 for week in found):
        raise ValueError("the sizes of a week do not fit its total")
    return found


def with_weeks(model: Model, found: Sequence[Week]) -> Model:
    """Return the model with the latest of these weeks in place of its own. A week with no texts is left out."""
    stored = [
        week._asdict() | {"sizes": sorted(map(list, week.sizes.items())), "new": sorted(week.new)}
        for week in found
        if week.total
    ]
    return replace(model, settings=model.settings | {"weeks": stored[-_KEPT:]})
