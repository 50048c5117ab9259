"""The best split into a given number of parts, and the choice of that number.

The constants are empirical: the method was tuned on the development sets (see docs/figures.md).
"""

import numpy as np

from ..util.arrays import Array
from . import number, search, streams

#: The best starts that ``streams`` improves; from ``MANY_AUTHORS`` up it takes fewer, to save time.
CLIMBS, FEWER_CLIMBS, MANY_AUTHORS = 4, 2, 5
#: If runs of one author average fewer blocks than this, there are no passages to move.
MIN_RUN_BLOCKS = 6
#: The choice stops after this many numbers in a row have failed.
PATIENCE = 2
#: Numbers up to this are always tried, since a split that merges two authors can fail where a finer one
#: passes.
ALWAYS_TRIED = 4
#: Parts that change places fewer times than this could be one writer's stories, and lose these log odds.
MIN_TURNS, FEW_TURNS_PENALTY = 3, 1.4
#: The signs are weaker in a text too short for full blocks, so there parts that do take turns gain these log odds.
SHORT_TEXT_BONUS = 0.5


def split(
    blocks: search.Blocks, authors: int, rng: np.random.Generator, known: Array, quick: bool = False
) -> search.BlockSplit:
    """Split the blocks among ``authors`` by ``search``, and then move whole passages by ``streams``.

    The second step is dropped if the authors change too often.
    ``known`` counts each block's units of each known author. A ``quick`` split tries fewer starts.
    """
    found = blocks.split(authors, rng, known, quick)
    if not _has_passages(found.starts[0]):
        return found
    known = np.pad(known, ((0, 0), (0, authors - known.shape[1])))
    passages = streams.Streams(
        blocks.likeness, blocks.lag > blocks.held_out, found.starts, known, blocks.text
    )
    best, *rivals = passages.improve(
        found.starts, 1 if quick else CLIMBS if authors < MANY_AUTHORS else FEWER_CLIMBS
    )
    return found._replace(probabilities=np.eye(authors)[best], rivals=np.array(rivals or [best]))


def pooled(blocks: search.Blocks, best: search.BlockSplit, others: Array, known: Array) -> search.BlockSplit:
    """Improve ``best`` by moving passages again, from it and from ``others``: the labels of further searches.

    ``known`` is blocks by authors. Each change of author may now also move by a block.
    """
    if not _has_passages(best.starts[0]):
        return best
    splits = np.vstack([best.probabilities.argmax(axis=1), others])
    edges = np.vstack(
        [splits, splits, np.roll(splits, 1, axis=1), np.roll(splits, -1, axis=1), best.starts[:CLIMBS]]
    )
    passages = streams.Streams(blocks.likeness, blocks.lag > blocks.held_out, edges, known, blocks.text)
    return best._replace(probabilities=np.eye(known.shape[1])[passages.improve(splits, CLIMBS)[0]])


def _has_passages(labels: Array) -> bool:
    return int(np.count_nonzero(np.diff(labels))) <= min(
        streams.MAX_EDGES // 2, len(labels) // MIN_RUN_BLOCKS
    )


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
        odds = _odds(blocks, candidate.probabilities.argmax(axis=1), authors)
        if odds > 0:
            chosen, best_rejected = authors, -np.inf
        else:
            best_rejected = max(best_rejected, odds)
    return chosen, best_rejected


def _odds(blocks: search.Blocks, labels: Array, authors: int) -> float:
    """Return the log odds that the least distinct two parts of a split are by different authors."""
    bonus = SHORT_TEXT_BONUS if blocks.size <= search.TARGET_BLOCKS else 0
    odds = [
        number.distinctness([pair]) + (bonus if pair.alternation >= np.log(MIN_TURNS) else -FEW_TURNS_PENALTY)
        for pair in number.measure(blocks, labels, authors) or []
    ]
    return min(odds, default=-np.inf)
