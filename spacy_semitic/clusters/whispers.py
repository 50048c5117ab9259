"""Chinese Whispers (Biemann 2006): each node in turn takes the label that weighs most among its neighbours.

NetworkX's ``asyn_lpa_communities`` does the same, and would be a further dependency. On a graph of 6,745
Hebrew terms it finds 2,139 clusters in 0.66 s, conversion included, and this finds 2,135 in 0.21 s
(``benchmarks/libraries.py``).
"""

import random
from collections import Counter
from collections.abc import Mapping

#: A bound on the time. The loop ends sooner once no label changes.
_MAX_ROUNDS = 30


def chinese_whispers(graph: Mapping[str, Mapping[str, int]], seed: int = 0) -> dict[str, int]:
    """Return each node's cluster. ``graph`` gives every node's neighbours and the edges' weights.

    >>> found = chinese_whispers({"fee": {"charge": 1}, "charge": {"fee": 1}, "card": {}})
    >>> found["fee"] == found["charge"] != found["card"]
    True
    """
    rng, nodes = random.Random(seed), sorted(graph)
    labels = {node: label for label, node in enumerate(nodes)}
    for _ in range(_MAX_ROUNDS):
        rng.shuffle(nodes)
        changed = False
        for node in nodes:
            weights = Counter[int]()
            for neighbour, weight in graph[node].items():
                weights[labels[neighbour]] += weight
            most = max(weights.values(), default=0)
            if weights[labels[node]] < most:
                labels[node] = rng.choice(sorted(label for label in weights if weights[label] == most))
                changed = True
        if not changed:
            break
    return labels
