"""The best split into a given number of parts, and the choice of that number."""

from itertools import combinations

import numpy as np

from ..util.arrays import Array
from . import number, search, streams

#: The best starts that are improved by their streams.
CLIMBS = 4
#: With less abruptness than this, the parts are woven into one account, and do not read by themselves.
WOVEN = -4.0
#: The choice stops after this many numbers in a row have failed.
PATIENCE = 2


def split(
    blocks: search.Blocks, authors: int, rng: np.random.Generator, known: Array, quick: bool = False
) -> search.Split:
    """Search, and then move passages between the authors if their texts are streams of their own."""
    found = blocks.split(authors, rng, known, quick)
    changes = np.count_nonzero(np.diff(found.starts[0]))
    if changes > min(streams.MAX_EDGES // 2, blocks.size // 6):  # there are no passages to move
        return found
    known = np.pad(known, ((0, 0), (0, authors - known.shape[1])))
    passages = streams.Streams(blocks.alike, blocks.lag > blocks.hidden, found.starts, known)
    best, *rivals = passages.improve(found.starts, 1 if quick else CLIMBS if authors < 5 else 2)
    pairs = (number.signs(blocks, best, pair, authors) for pair in combinations(range(authors), 2))
    if all(not signs or signs[number.SIGNS.index("abruptness")] < WOVEN for signs in pairs):
        return found
    return found._replace(shares=np.eye(authors)[best], rivals=np.array(rivals or [best]))


def choose(blocks: search.Blocks, most: int, known: Array, rng: np.random.Generator) -> tuple[int, float]:
    """Return the largest number of authors whose parts all pass, and the best log odds of any larger number."""
    chosen, passed_over = max(1, known.shape[1]), -np.inf
    for authors in range(chosen + 1, most + 1):
        # Merged authors make weak parts, so a text is tried with up to four even if fewer fail.
        if authors > max(4, chosen + PATIENCE):
            break
        rival = split(blocks, authors, rng, known, quick=True)
        odds = number.distinctness(blocks, rival.shares.argmax(axis=1), authors)
        if odds > 0:
            chosen, passed_over = authors, -np.inf
        else:
            passed_over = max(passed_over, odds)
    return chosen, passed_over
