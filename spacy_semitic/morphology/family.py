"""The known words of a root."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..lang import get_language
from ..text.roots import parse_root
from .analyser import Analyser
from .choosing import chosen_analyser
from .kernel.trie import Trie
from .tags import Origin
from .wordlist import Words

#: A word that only a rule or the Bible's points attest is not listed in a family.
_KNOWN = (
    Origin.LISTED,
    Origin.CLOSED_CLASS,
    Origin.DERIVED,
    Origin.RESPELT,
    Origin.BIBLICAL,
    Origin.TREEBANK,
)


def root_family(
    root: str, lang: str = "he", *, forms: bool = False, words: Words | None = None, nlp: object = None
) -> list[str]:
    """List the known words of a root.

    Args:
        root: The root, written as כתב, כ-ת-ב, כ.ת.ב or כ ת ב.
        lang: ``"he"`` or ``"ar"``.
        forms: Whether to list the inflected forms, and not the lemmas.
        words: Your own words, as ``add_words`` takes them.
        nlp: A pipeline, whose taught words count too.

    Returns:
        The words, most frequent first and then your own. An unknown root has none.

    Raises:
        SemiticError: The language is unknown, ``root`` is not three to six of its consonants, ``words`` is not
            valid, or ``nlp`` is for another language.

    Example:
        >>> "מכתב" in root_family("כ-ת-ב", lang="he")
        True
    """
    root = parse_root(root, get_language(lang))
    analyser = chosen_analyser(lang, words, nlp)
    taught = analyser.teaching.words
    weights: Counter[str] = Counter()
    for base, lemma, weight in _listed(analyser, root):
        entry = taught.get(base) or taught.get(lemma)
        if not entry or entry.root in (None, root):
            weights[base if forms else lemma] += weight  # type: ignore[assignment]
    own = [word if forms else entry.lemma or word for word, entry in taught.items() if entry.root == root]
    return list(dict.fromkeys([*(word for word, _ in weights.most_common()), *own]))


def _listed(analyser: Analyser, root: str) -> Iterator[tuple[str, str, float]]:
    """Yield each base whose weightiest reading has the root, with that reading's lemma and probability."""
    lexicon, columns = analyser.bundle.lattice.lexicon, analyser.bundle.model.part("readings")
    first_row = np.asarray(lexicon.trie.first_row)
    nodes = np.flatnonzero(np.diff(first_row))
    rows = first_row[nodes]
    wanted = np.isin(columns["lexeme"][rows], lexicon.roots.numbers_of(root)) & np.isin(
        columns["origin"][rows], _KNOWN
    )
    for base, row in zip(spell(lexicon.trie, nodes[wanted].tolist()), rows[wanted].tolist(), strict=True):
        yield (
            base,
            lexicon.lemmas.get(int(columns["lexeme"][row])),
            float(np.exp(columns["weight"][row] / 10)),
        )


def spell(trie: Trie, nodes: list[int]) -> Iterator[str]:
    first_child = np.asarray(trie.first_child)
    for node in nodes:
        letters = []
        while node:
            letters.append(chr(trie.letter[node]))
            node = int(first_child.searchsorted(np.int32(node), "right")) - 1
        yield "".join(reversed(letters))
