"""The best split into a given number of parts, and the choice of that number.

The constants are empirical: the method was tuned on the development sets (see docs/figures.md).
"""

from itertools import combinations

import numpy as np

from ..util.arrays import Array
from . import number, search, streams

#: The best starts that ``streams`` improves; from ``MANY_AUTHORS`` up it takes fewer, to save time.
CLIMBS, FEWER_CLIMBS, MANY_AUTHORS = 4, 2, 5
#: If runs of one author average fewer blocks than this, there are no passages to move.
MIN_RUN_BLOCKS = 6
#: If every pair of parts has less abruptness than this, they are woven into one account, and no part is a
#: continuous text by itself. This rule was made with Genesis to Numbers in view.
MIN_ABRUPTNESS = -4.0
#: The choice stops after this many numbers in a row have failed.
PATIENCE = 2
#: Numbers up to this are always tried, since a split that merges two authors can fail where a finer one
#: passes.
ALWAYS_TRIED = 4


def split(
    blocks: search.Blocks, authors: int, rng: np.random.Generator, known: Array, quick: bool = False
) -> search.BlockSplit:
    """Split the blocks among ``authors`` by ``search``, and then move whole passages by ``streams``.

    The second step is dropped if the authors change too often, or if their parts are woven into one account.
    ``known`` counts each block's units of each known author. A ``quick`` split tries fewer starts.
    """
    found = blocks.split(authors, rng, known, quick)
    changes = np.count_nonzero(np.diff(found.starts[0]))
    if changes > min(streams.MAX_EDGES // 2, blocks.size // MIN_RUN_BLOCKS):
        return found
    known = np.pad(known, ((0, 0), (0, authors - known.shape[1])))
    passages = streams.Streams(blocks.likeness, blocks.lag > blocks.held_out, found.starts, known)
    best, *rivals = passages.improve(
        found.starts, 1 if quick else CLIMBS if authors < MANY_AUTHORS else FEWER_CLIMBS
    )
    pairs = (number.signs(blocks, best, pair, authors) for pair in combinations(range(authors), 2))
    if all(signs is None or signs.abruptness < MIN_ABRUPTNESS for signs in pairs):
        return found
    return found._replace(probabilities=np.eye(authors)[best], rivals=np.array(rivals or [best]))


def choose(blocks: search.Blocks, most: int, known: Array, rng: np.random.Generator) -> tuple[int, float]:
    """Choose the number of authors, up to ``most``: the largest whose parts are all distinct.

    Returns:
        That number, and the best log odds of any larger one that was tried.
    """
    chosen, best_rejected = max(1, known.shape[1]), -np.inf
    for authors in range(chosen + 1, most + 1):
        if authors > max(ALWAYS_TRIED, chosen + PATIENCE):
            break
        candidate = split(blocks, authors, rng, known, quick=True)
        odds = number.distinctness(blocks, candidate.probabilities.argmax(axis=1), authors)
        if odds > 0:
            chosen, best_rejected = authors, -np.inf
        else:
            best_rejected = max(best_rejected, odds)
    return chosen, best_rejected
