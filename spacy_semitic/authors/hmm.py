"""A sticky hidden Markov model over authors, which makes neighbouring units tend to share a label.

At each step the author stays with probability ``stay``, and otherwise is drawn anew from all the authors.

hmmlearn gives the same posteriors, and faster: 0.005 s against our 0.014 s for one round of the search (40
chains of 1,000 blocks), and 0.002 s against 0.15 s for a pass over the Bible's 23,213 verses
(``benchmarks/libraries.py``). A split of that text takes about 10 s, so the gain is too small for a further
compiled dependency. The pass here also re-estimates ``stay``.
"""

import numpy as np

from ..util.arrays import Array

#: Jeffreys' prior: half a jump and half a stay are added, so the estimate of ``stay`` is never 0 or 1.
_PSEUDOCOUNT = 0.5


def posteriors(scores: Array, stay: float, firsts: Array | None = None) -> tuple[Array, float]:
    """Run the forward-backward algorithm.

    Args:
        scores: Log likelihoods, with steps on the first axis and authors on the last. Any axes between hold
            separate chains.
        stay: The probability that the author is kept from one step to the next without a new draw.
        firsts: The mask of the steps that begin a separate text. Nothing carries over such a border.

    Returns:
        Each step's probabilities of the authors, in the shape of ``scores``, and a new estimate of ``stay``.
    """
    likelihoods = np.exp(scores - scores.max(axis=-1, keepdims=True))
    firsts = np.arange(len(scores)) == 0 if firsts is None else firsts
    jump = (1 - stay) / likelihoods.shape[-1]
    # The backward pass is the forward pass of the reversed text, so one loop runs both.
    both = np.stack([likelihoods, likelihoods[::-1]], axis=1)
    expected = np.empty_like(both)
    belief = np.full(both.shape[1:], 1 / likelihoods.shape[-1])
    restarts = np.stack([firsts, np.roll(firsts, -1)[::-1]], axis=1)
    borders = set(np.nonzero(restarts)[0].tolist())
    for step, likelihood in enumerate(both):
        if step in borders:
            belief[restarts[step]] = 1 / likelihoods.shape[-1]
        expected[step] = belief
        belief = belief * likelihood
        belief = belief * (stay / belief.sum(axis=-1, keepdims=True)) + jump
    before, after = expected[:, 0], expected[::-1, 1]
    ahead = likelihoods * after
    joint = before * ahead
    total = joint.sum(axis=-1, keepdims=True)
    jumps = (jump * ahead.sum(axis=-1, keepdims=True) / total)[~firsts]
    return joint / total, 1 - (float(jumps.sum()) + _PSEUDOCOUNT) / (jumps.size + 2 * _PSEUDOCOUNT)
