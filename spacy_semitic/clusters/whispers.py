"""Chinese Whispers (Biemann 2006): each node in turn takes the label that weighs most among its neighbours."""

import random
from collections import Counter
from collections.abc import Mapping

_ROUNDS = 30


def chinese_whispers(graph: Mapping[str, Mapping[str, int]], seed: int = 0) -> dict[str, int]:
    """Return each node's cluster. ``graph`` gives every node's neighbours and the edges' weights.

    >>> found = chinese_whispers({"fee": {"charge": 1}, "charge": {"fee": 1}, "card": {}})
    >>> found["fee"] == found["charge"] != found["card"]
    True
    """
    chance, nodes = random.Random(seed), sorted(graph)
    labels = {node: label for label, node in enumerate(nodes)}
    for _ in range(_ROUNDS):
        chance.shuffle(nodes)
        changed = False
        for node in nodes:
            weights = Counter[int]()
            for neighbour, weight in graph[node].items():
                weights[labels[neighbour]] += weight
            most = max(weights.values(), default=0)
            if weights[labels[node]] < most:
                labels[node] = chance.choice(sorted(label for label in weights if weights[label] == most))
                changed = True
        if not changed:
            break
    return labels
