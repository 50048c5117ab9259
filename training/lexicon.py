"""A generated lexicon, weighed by a frequency list.

A word is modelled as a lemma, one of its inflections, and prefixes that depend on the kind of the form::

    P(word) = sum over its cuts and readings of P(lemma) P(slot | paradigm) P(prefixes | kind)

Expectation-maximisation fits the three tables to word frequencies, with no annotation. A lemma gains weight
only if its whole paradigm is in use, so a verb that merely looks like a common noun stays rare.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from spacy_semitic.lang import LanguageData, get_language
from spacy_semitic.morphology.kinds import KINDS
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.util.arrays import Array

from . import arabic_lexicon, hebrew_lexicon
from .readings import Reading
from .sources import Sources, frequencies

SOURCES = {
    "he": ("labels", "root-verb-tables", "nlph-lists", "morphhb", "hebrew-lexicon", "wordfreq"),
    "ar": ("camel-morph", "labels", "wordfreq"),
}
_ROUNDS = 25
_OTHER_SPELLING = 0.01
#: Damping the counts keeps a few very common forms from setting the inflection tables.
DAMPING = 0.75


@dataclass
class WeighedLexicon:
    language: LanguageData
    #: The share of running text of each written word.
    shares: dict[str, float]
    #: For each base: its readings, each with its probability under the model.
    readings: dict[str, list[tuple[Reading, float]]]
    #: P(prefixes | kind): a row for each kind, and a column for no prefix and each sequence of the grammar.
    prefixes: Array


@cache
def build(sources: Sources, lang: str) -> WeighedLexicon:
    language, grammar = get_language(lang), Grammar(lang)
    shares = frequencies(lang, language.letters)
    cut_number = {cut: i for i, cut in enumerate([(), *grammar.sequences])}
    cuts = [
        (number, cut_number[cut], word[len("".join(cut)) :])
        for number, word in enumerate(shares)
        for cut in grammar.cuts(word)
    ]
    bases = dict.fromkeys(base for *_, base in cuts)
    if lang == "he":
        generated = hebrew_lexicon.readings(sources)
        bases |= dict.fromkeys(
            r.form
            for r in generated
            if r.lemma.trust in (1, hebrew_lexicon.BIBLICAL) and r.slot != "defective"
        )
    else:
        generated = arabic_lexicon.readings(sources, {language.fold(base) for base in bases})
    by_fold: dict[str, list[Reading]] = defaultdict(list)
    for reading in generated:
        by_fold[language.fold(reading.form)].append(reading)

    entries = [(base, reading) for base in bases for reading in by_fold.get(language.fold(base), ())]
    places: dict[str, list[int]] = defaultdict(list)
    for place, (base, _) in enumerate(entries):
        places[base].append(place)
    word, cut, entry = np.array([(w, c, e) for w, c, base in cuts for e in places.get(base, ())]).T
    mass, prefixes = _fit(entries, list(shares.items()), word, cut, entry, len(cut_number))
    readings = {base: [(entries[e][1], float(mass[e])) for e in found] for base, found in places.items()}
    return WeighedLexicon(language, shares, readings, prefixes)


def _numbered(values: Iterable[Hashable]) -> Array:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values])


def _fit(
    entries: list[tuple[str, Reading]],
    words: list[tuple[str, float]],
    word: Array,
    cut: Array,
    entry: Array,
    cuts: int,
) -> tuple[Array, Array]:
    """Fit the model. ``word``, ``cut`` and ``entry`` list every analysis of every word."""
    lemma = _numbered(r.lemma for _, r in entries)
    slot = _numbered((r.lemma.paradigm, r.slot) for _, r in entries)
    paradigm = np.zeros(slot.max() + 1, int)
    paradigm[slot] = _numbered(r.lemma.paradigm for _, r in entries)
    kind = np.array([KINDS.index(r.kind) for _, r in entries])
    # Spellings that share a slot share its probability.
    spellings = Counter((r.lemma, r.slot) for r in {r for _, r in entries})
    fixed = np.array(
        [(1 if base == r.form else _OTHER_SPELLING) / spellings[r.lemma, r.slot] for base, r in entries]
    )
    trust = np.zeros(lemma.max() + 1)
    trust[lemma] = [r.lemma.trust for _, r in entries]
    counts = np.array([share for _, share in words]) ** DAMPING
    counts /= counts.sum()
    # What no reading explains goes to a model of random letters, so that it cannot inflate a rare lemma.
    unlisted = np.array([max(1e-10, 0.02 * 20.0 ** -len(text)) for text, _ in words])

    p_lemma, p_slot = trust / trust.sum(), 1 / np.bincount(paradigm)[paradigm]
    p_cut = np.full((len(KINDS), cuts), 0.3 / cuts)
    p_cut[:, 0] = 0.7
    for _ in range(_ROUNDS):
        joint = (p_lemma[lemma] * p_slot[slot] * fixed)[entry] * p_cut[kind[entry], cut]
        expected = joint * (counts / (np.bincount(word, joint, len(words)) + unlisted))[word]
        by_entry = np.bincount(entry, expected, len(entries))
        p_lemma = np.bincount(lemma, by_entry) * trust**0.25 + 2e-7 * trust
        p_slot = np.bincount(slot, by_entry) + 1e-8
        p_slot /= np.bincount(paradigm, p_slot)[paradigm]
        p_cut = np.bincount(kind[entry] * cuts + cut, expected, p_cut.size).reshape(p_cut.shape) + 1e-8
        p_cut /= p_cut.sum(axis=1, keepdims=True)
    return p_lemma[lemma] * p_slot[slot] * fixed, p_cut
