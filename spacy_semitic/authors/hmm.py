"""A sticky hidden Markov model: the author stays with probability ``stay``, and else is drawn anew from all."""

import numpy as np

from ..util.arrays import Array


def posteriors(scores: Array, stay: float) -> tuple[Array, float]:
    """Return each step's probabilities of the authors, and the value of ``stay`` that they imply.

    ``scores`` holds log likelihoods, with steps on the first axis and authors on the last. Any axes
    between hold separate chains.
    """
    odds = np.exp(scores - scores.max(axis=-1, keepdims=True))
    jump = (1 - stay) / odds.shape[-1]
    # The backward pass is the forward pass of the reversed text, so one loop runs both.
    both = np.stack([odds, odds[::-1]], axis=1)
    expected = np.empty_like(both)
    belief = np.full(both.shape[1:], 1 / odds.shape[-1])
    for step, seen in enumerate(both):
        expected[step] = belief
        belief = belief * seen
        belief = belief * (stay / belief.sum(axis=-1, keepdims=True)) + jump
    before, after = expected[:, 0], expected[::-1, 1]
    ahead = odds * after
    joint = before * ahead
    total = joint.sum(axis=-1, keepdims=True)
    jumps = (jump * ahead.sum(axis=-1, keepdims=True) / total)[1:]
    return joint / total, 1 - (float(jumps.sum()) + 0.5) / (jumps.size + 1)
