"""Which clusters are new, growing or shrinking against the saved week.

Suppose that a cluster with *b* texts in the saved week has not changed, and that this week is *s* times as large.
Then its *n* texts of this week are a binomial draw from *n + b*, with the chance *s / (1 + s)*. A change must be
unlikely under that model and large, for each of two values of *s*:

- the ratio of the weeks' totals, so that the cluster's share has changed;
- the median ratio of the clusters' sizes, so that a flood on one subject does not make all the others shrink.
"""

import math
from collections.abc import Iterable
from statistics import median

from scipy.special import bdtr

from .history import Week

NEW, GROWING, SHRINKING, STEADY = "new", "growing", "shrinking", "steady"
#: The changes that a report draws attention to, in its order.
REPORTED = (NEW, GROWING, SHRINKING)
#: The one-sided probability under which a change is not taken for chance. Of 50 clusters that have not changed,
#: at most one is expected to pass in either direction.
MAX_CHANCE = 0.01
#: The least factor of a change. In a week of many thousands of texts, a change of a few percent is no chance.
MIN_FACTOR = 1.25
#: A cluster's ratio counts for the median if it has this many texts in both weeks together. Smaller ones are noise.
_MIN_FOR_MEDIAN = 10


def changes(before: Week | None, now: Week, numbers: Iterable[int]) -> dict[int, str]:
    """Return the change of each of these clusters. With no week before, only the new ones are listed."""
    found = {number: NEW if number in now.new else STEADY for number in numbers}
    if before is None or not before.total or not now.total:
        return {number: change for number, change in found.items() if change == NEW}
    sizes = {
        number: (before.sizes.get(number, 0), now.sizes.get(number, 0))
        for number, change in found.items()
        if change != NEW
    }
    # Half a text is added, so that a size of 0 has a ratio.
    logs = [math.log((n + 0.5) / (b + 0.5)) for b, n in sizes.values() if b + n >= _MIN_FOR_MEDIAN]
    scales = [now.total / before.total]
    if len(logs) > 1:
        scales.append(math.exp(median(logs)))
    for number, (b, n) in sizes.items():
        if all(_has_fallen(b, n, scale) for scale in scales):
            found[number] = SHRINKING
        elif all(_has_fallen(n, b, 1 / scale) for scale in scales):
            found[number] = GROWING
    return found


def _has_fallen(first: int, second: int, scale: float) -> bool:
    """Tell whether ``second`` is clearly less than ``scale`` times ``first``."""
    is_large = first > 0 and second * MIN_FACTOR <= first * scale
    return is_large and bool(bdtr(second, first + second, scale / (1 + scale)) < MAX_CHANCE)
