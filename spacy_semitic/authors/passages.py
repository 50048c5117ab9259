"""The merit of giving passages to authors, and two searches for the best way to give them.

A passage is a run of blocks that moves between authors as one. An author's *stream* is that author's blocks,
joined in order::

    merit = sum over pairs in one stream of weight(distance in the stream) * likeness     (continuity)
            + sum over pairs in one stream of likeness / the stream's size                (unity)
            + CHANGE_WEIGHT * log probability of the changes of author

The rate of change is unknown and is integrated out, so a further change costs less where there are many.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.special import betaln

from ..util.arrays import Array

#: Unity is divided by the stream's blocks plus this many, so that a tiny stream cannot score high.
UNITY_SHRINKAGE = 20
#: Fitted along with the weights in ``streams``.
CHANGE_WEIGHT = 0.2
#: Jeffreys' prior on the rate of change.
_PSEUDOCOUNT = 0.5
#: The cost of a known unit that has another label: enough to outweigh a passage's likeness.
KNOWN_WEIGHT = 50.0
#: A split has lost an author if one has under this part of an even share.
MIN_SHARE = 0.05
#: Taken off the merit of such a split: enough to rank it last.
_LOST_AUTHOR_PENALTY = 1e6

#: Labellings that end with one author and have the same streams' sizes, to this many blocks, mostly differ only at
#: an edge. A beam prefers to keep this many of them, which leaves room for different ones.
_ALIKE_BLOCKS, _ALIKE_KEPT = 8, 2

# The rest bound the time and memory of a climb.

#: The most rounds of moves from one start, and the best moves that a round tries to combine.
MAX_ROUNDS, _COMBINED_MOVES = 12, 40
#: A move covers up to this many whole runs, or one of these numbers of passages within a run.
_MOVED_RUNS, _MOVED_PASSAGES = 4, (1, 2, 4, 8)
#: The labellings that are scored at once.
_BATCH = 200
#: A smaller gain is a rounding error.
_MIN_GAIN = 1e-6


class Pairs(NamedTuple):
    """What each two blocks add to the merit if they have one author. Each matrix is blocks by blocks."""

    #: For each reach: the distance in a stream, in blocks, over which a pair's weight falls by a factor of e.
    continuity: dict[int, Array]
    unity: Array


class Passages:
    """A text as passages. A labelling gives an author to each.

    Args:
        pairs: The likeness of the blocks.
        edges: The blocks that begin a passage. So does each text's first.
        known: Blocks by authors: the number of units whose author is known.
        text: The number of each block's text. A change of author between texts is free.

    Attributes:
        sizes: The blocks in each passage.
    """

    def __init__(self, pairs: Pairs, edges: Array, known: Array, text: Array) -> None:
        size, self._authors = known.shape
        self._firsts = firsts = np.union1d(edges, np.flatnonzero(np.diff(text, prepend=-1))).astype(int)
        self.sizes = np.diff(firsts, append=size)
        offset = np.arange(size) - firsts.repeat(self.sizes)

        def by_passage(matrix: Array) -> Array:
            return np.add.reduceat(np.add.reduceat(matrix, firsts, axis=1), firsts)

        # Weights fall off exponentially, so a pair of passages needs one number, whatever lies between them.
        self._continuity = {}
        for reach, likeness in pairs.continuity.items():
            to_end = np.exp((offset + 1 - self.sizes.repeat(self.sizes)) / reach) * (1 - np.exp(-1 / reach))
            self._continuity[reach] = np.triu(
                by_passage(to_end[:, None] * likeness * np.exp(-offset / reach)), 1
            )
        self._unity, self._known = by_passage(pairs.unity), np.add.reduceat(known, firsts)
        self._joined = np.diff(text[firsts]) == 0

    def labelled(self, by_block: Array) -> Array:
        """Turn rows of blocks' labels into labellings, in which a passage has its commonest label."""
        return np.add.reduceat(np.eye(self._authors)[by_block], self._firsts, axis=1).argmax(axis=2)

    def terms(self, labels: Array) -> Array:
        """Return continuity, unity and the term for changes, as three columns, for each row of ``labels``."""
        if len(labels) > _BATCH:
            return np.vstack([self.terms(labels[at : at + _BATCH]) for at in range(0, len(labels), _BATCH)])
        own = (labels == np.arange(self._authors)[:, None, None]).astype(float)
        after = (own * self.sizes).cumsum(axis=2)
        total = after[:, :, -1:]
        unity = ((own @ self._unity) * own / (total + UNITY_SHRINKAGE)).sum(axis=(0, 2))
        after, continuity = after - total / 2, np.zeros(len(labels))  # keeps the exponentials in range
        for reach, pairs in self._continuity.items():
            first, second = own * np.exp(after / reach), own * np.exp((self.sizes - after) / reach)
            continuity += ((first @ pairs) * second).sum(axis=(0, 2))
        changes = ((labels[:, 1:] != labels[:, :-1]) & self._joined).sum(axis=1)
        return np.c_[continuity, unity, _changes_term(changes, self.sizes.sum())]

    def merit(self, labels: Array) -> Array:
        """Return the merit of each row of ``labels``, with the known units' part in it."""
        found = self.terms(labels).sum(axis=1)
        found += KNOWN_WEIGHT * self._known[np.arange(labels.shape[1]), labels].sum(axis=1)
        # The number of authors is settled, so a split that has lost one comes last.
        smallest = ((labels == np.arange(self._authors)[:, None, None]) @ self.sizes).min(axis=0)
        return found - _LOST_AUTHOR_PENALTY * (smallest < MIN_SHARE * self.sizes.sum() / self._authors)

    def beam(self, width: int, backwards: bool = False) -> Array:
        """Label the passages one by one, keeping the ``width`` best labellings so far. Return them, best first."""
        order = slice(None, None, -1 if backwards else 1)
        sizes, known, joined = self.sizes[order], self._known[order], self._joined[order]
        continuity = [(pairs + pairs.T)[order, order] for pairs in self._continuity.values()]
        # Passages by earlier passages by reaches. Unity is the last, with no end to its reach.
        links = np.stack([*continuity, 2 * self._unity[order, order]], axis=2).astype(np.float32)
        fading = np.exp(-sizes[:, None] / np.array([*self._continuity, np.inf])).astype(np.float32)
        # Authors with no known units are interchangeable, so they enter in the order of their numbers.
        is_named = known.any(axis=0)
        labels, scores, changes = np.zeros((1, len(sizes)), int), np.zeros(1), np.zeros(1)
        unity, total = np.zeros((2, 1, self._authors))
        # Labellings by authors by earlier passages by reaches: each passage's weight at the end of each stream.
        weights = np.zeros((1, self._authors, 0, links.shape[2]), np.float32)
        for at, size in enumerate(sizes):
            by_term = np.zeros((at, links.shape[2], 2), np.float32)
            by_term[:, :-1, 0], by_term[:, -1, 1] = links[at, :at, :-1], links[at, :at, -1]
            gains = weights.reshape(total.size, by_term.size // 2) @ by_term.reshape(-1, 2)
            gains = gains.reshape(*total.shape, 2)
            new_unity = unity + gains[..., 1] + links[at, at, -1] / 2
            new_scores = scores[:, None] + gains[..., 0] + KNOWN_WEIGHT * known[at]
            new_scores += new_unity / (total + size + UNITY_SHRINKAGE) - unity / (total + UNITY_SHRINKAGE)
            is_change = (labels[:, at - 1, None] != np.arange(self._authors)) & (at > 0 and joined[at - 1])
            new_changes = changes[:, None] + is_change
            ranked = new_scores + _changes_term(new_changes, sizes[: at + 1].sum())
            is_unused = (total == 0) & ~is_named
            allowed = np.flatnonzero(~is_unused | (is_unused.cumsum(axis=1) == 1))
            allowed = allowed[np.argsort(-ranked.ravel()[allowed], kind="stable")]
            parent, author = np.divmod(allowed, self._authors)
            best = allowed[_varied(np.c_[author, total[parent] // _ALIKE_BLOCKS])[:width]]
            parent, author = chosen = np.divmod(best, self._authors)
            stream = np.arange(len(best)), author
            labels, unity, total = labels[parent], unity[parent], total[parent]
            scores, changes, labels[:, at] = new_scores[chosen], new_changes[chosen], author
            unity[stream], total[stream] = new_unity[chosen], total[stream] + size
            earlier, weights = weights, np.zeros((*total.shape, at + 1, links.shape[2]), np.float32)
            weights[:, :, :at] = earlier[parent]
            weights[stream] *= np.tile(fading[at], (at + 1, 1))
            weights[(*stream, at)] = 1
        return labels[:, order]

    def climb(self, labels: Array) -> Array:
        """Apply the moves that raise a labelling's merit most, until none does. Return the new labelling."""
        for _ in range(MAX_ROUNDS):
            moves = self.moves(labels)
            gains = self.merit(moves) - self.merit(labels[None])
            # Good moves that do not touch each other are tried together.
            steps, taken = [labels], np.zeros(len(labels), bool)
            for at in np.argsort(-gains, kind="stable")[:_COMBINED_MOVES]:
                changed = moves[at] != labels
                if gains[at] > _MIN_GAIN and not (taken & changed).any():
                    steps.append(np.where(changed, moves[at], steps[-1]))
                    taken |= np.convolve(changed, [1, 1, 1])[1:-1] > 0
            if len(steps) == 1:
                break
            labels = steps[self.merit(np.array(steps)).argmax()]
        return labels

    def moves(self, labels: Array) -> Array:
        """Return the labellings, one a row, that swap two authors within one stretch of ``labels``.

        A stretch is a few runs, a part of one run, or all that follows a point.
        """
        size = len(labels)
        edges = [0, *(np.flatnonzero(labels[1:] != labels[:-1]) + 1).tolist(), size]
        stretches = {(start, size) for start in range(size)}
        for number, (start, end) in enumerate(pairwise(edges)):
            stretches |= {(start, later) for later in edges[number + 1 : number + 1 + _MOVED_RUNS]}
            for at in range(start, end):
                stretches |= {(start, at + 1), (at, end), *((at, min(at + n, end)) for n in _MOVED_PASSAGES)}
        first, last = np.array(sorted(stretches)).T[:, :, None]
        inside, one = (np.arange(size) >= first) & (np.arange(size) < last), labels[first]
        others = ((one + step) % self._authors for step in range(1, self._authors))
        return np.concatenate(
            [
                np.where(inside & ((labels == one) | (labels == other)), one + other - labels, labels)
                for other in others
            ]
        )


def _varied(outlines: Array) -> Array:
    """Return the rows' numbers in order, but with those last that repeat an outline too often."""
    keys = outlines @ np.sqrt(np.arange(outlines.shape[1]) + np.pi)  # irrational factors keep outlines apart
    order = np.argsort(keys, kind="stable")
    repeats = np.empty(len(keys), int)
    repeats[order] = np.arange(len(keys)) - np.searchsorted(keys[order], keys[order])
    return np.argsort(repeats // _ALIKE_KEPT, kind="stable")


def _changes_term(changes: Array, blocks: int) -> Array:
    """Return the weighted log probability of so many changes of author among so many blocks."""
    return CHANGE_WEIGHT * betaln(changes + _PSEUDOCOUNT, blocks - changes + _PSEUDOCOUNT)
