"""Words from the lexicon: the inflected forms of lemmas, and the commonest bases."""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import cache

import numpy as np

from ..text.script import MARKS
from ..util.arrays import Array
from .analyser import Analyser, bundle_of
from .family import spell
from .kernel.trie import Trie

#: A weight is ten times a natural logarithm, so a reading this far under a base's best has 0.15 of its probability.
_LIKELY_MARGIN = 19


def inflected_forms(
    analyser: Analyser, lemmas: Collection[str], per_lemma: int, limit: int
) -> Iterator[tuple[str, str]]:
    """Yield the unpointed bases that are likely to be forms of some lemmas, each with its lemma, commonest first.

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
    unpointed = ~_has_marks(lexicon.trie)[nodes]
    rows, nodes = rows[unpointed], nodes[unpointed]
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


@cache
def commonest_bases(lang: str, limit: int) -> tuple[str, ...]:
    """Return the unpointed bases whose best readings weigh most in a bundled lexicon."""
    bundle = bundle_of(lang)
    trie = bundle.lattice.lexicon.trie
    first_row = np.asarray(trie.first_row)
    nodes = np.flatnonzero((np.diff(first_row) > 0) & ~_has_marks(trie))
    weights = bundle.model.part("readings")["weight"][first_row[nodes]].astype(int)
    return tuple(spell(trie, nodes[np.argsort(-weights, kind="stable")[:limit]].tolist()))


def _has_marks(trie: Trie) -> Array:
    """Tell for each node whether its base has a vowel point, as those of the Bible's pointed words do."""
    marked = np.isin(np.asarray(trie.letter), [*map(ord, MARKS)])
    children = np.diff(np.asarray(trie.first_child))
    parents = np.concatenate([[0], np.repeat(np.arange(len(children)), children)])
    while (inherited := marked[parents] & ~marked).any():
        marked |= inherited
    return marked
