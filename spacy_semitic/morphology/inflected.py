"""The inflected forms of lemmas, as the lexicon lists them."""

from collections import Counter
from collections.abc import Collection, Iterator

import numpy as np

from .analyser import Analyser
from .family import spell

#: A weight is ten times a natural logarithm, so a reading this far under a base's best has 0.15 of its probability.
_LIKELY_MARGIN = 19


def inflected_forms(
    analyser: Analyser, lemmas: Collection[str], per_lemma: int, limit: int
) -> Iterator[tuple[str, str]]:
    """Yield the bases that are likely to be forms of some lemmas, each with its lemma, commonest first.

    Args:
        analyser: Its bundled lexicon is read.
        lemmas: As the analyser spells them.
        per_lemma: The most forms of one lemma.
        limit: The most forms in all.

    Example:
        >>> from .analyser import default_analyser
        >>> ("كتب", "كتاب") in inflected_forms(default_analyser("ar"), {"كتاب"}, 40, 40)
        True
    """
    lexicon, columns = analyser.bundle.lattice.lexicon, analyser.bundle.model.part("readings")
    lexemes, weights = columns["lexeme"], columns["weight"]
    is_wanted = np.array([lexicon.lemmas.get(number) in lemmas for number in range(int(lexemes.max()) + 1)])
    first_row = np.asarray(lexicon.trie.first_row)
    rows = np.flatnonzero(is_wanted[lexemes] & (weights > 0))
    nodes = first_row.searchsorted(rows.astype(first_row.dtype), "right") - 1
    own = weights[rows].astype(int)
    likely = np.flatnonzero(own + _LIKELY_MARGIN >= weights[first_row[nodes]])
    order = likely[np.argsort(-own[likely], kind="stable")]

    chosen: dict[tuple[int, str], None] = {}
    taken: Counter[str] = Counter()
    for node, lexeme in dict.fromkeys(zip(nodes[order].tolist(), lexemes[rows[order]].tolist(), strict=True)):
        lemma = lexicon.lemmas.get(lexeme)
        if taken[lemma] < per_lemma and (node, lemma) not in chosen:
            chosen[node, lemma] = None
            taken[lemma] += 1
            if len(chosen) == limit:
                break
    bases = spell(lexicon.trie, [node for node, _ in chosen])
    yield from zip(bases, (lemma for _, lemma in chosen), strict=True)
