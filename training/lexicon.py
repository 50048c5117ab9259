"""A generated lexicon, weighed by a frequency list.

A word is modelled as a lexeme, one of its slots, and prefixes that depend on the class of the form::

    P(word) = sum over its cuts and entries of P(lexeme) P(slot | paradigm) P(prefixes | class)

Expectation-maximisation fits the three tables to word frequencies, with no annotation. A lexeme gains weight
only if its whole paradigm is in use, so a verb that merely looks like a common noun stays rare.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from spacy_semitic.lang import LanguageData, get_language
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.util.arrays import Array

from . import arabic_lexicon, hebrew_lexicon
from .entries import PREFIX_CLASSES, Entry
from .sources import Sources, frequencies

SOURCES = {
    "he": (
        "labels",
        "root-verb-tables",
        "nlph-lists",
        "morphhb",
        "hebrew-lexicon",
        "wikidata-names",
        "geonames",
        "wordfreq",
    ),
    "ar": ("camel-morph", "camel-nouns", "labels", "wikidata-names", "geonames", "wordfreq"),
}
_ROUNDS = 25
#: The probability of writing an Arabic form with another hamza, or with ى for ي.
_OTHER_SPELLING = 0.01
#: Damping the counts keeps a few very common forms from setting the tables of slots.
DAMPING = 0.75
#: The probability of a trusted lexeme that no counted word is a form of.
_UNSEEN_LEXEME = 2e-7


@dataclass
class WeighedLexicon:
    language: LanguageData
    #: The share of running text of each written word.
    shares: dict[str, float]
    #: For each base: its entries, each with its probability under the model.
    entries: dict[str, list[tuple[Entry, float]]]
    #: P(prefixes | class): a row for each class, and a column for no prefix and each sequence of the grammar.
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
        generated = hebrew_lexicon.entries(sources, bases)
    else:
        generated = arabic_lexicon.entries(sources, {language.fold(base) for base in bases})
    bases |= dict.fromkeys(entry.form for entry in generated)
    by_fold: dict[str, list[Entry]] = defaultdict(list)
    for entry in generated:
        by_fold[language.fold(entry.form)].append(entry)

    listed = [(base, entry) for base in bases for entry in by_fold.get(language.fold(base), ())]
    places: dict[str, list[int]] = defaultdict(list)
    for place, (base, _) in enumerate(listed):
        places[base].append(place)
    word, cut, row = np.array([(w, c, e) for w, c, base in cuts for e in places.get(base, ())]).T
    mass, prefixes = _fit(listed, list(shares.items()), word, cut, row, len(cut_number))
    weights = mass.tolist()
    entries = {base: [(listed[e][1], weights[e]) for e in found] for base, found in places.items()}
    return WeighedLexicon(language, shares, entries, prefixes)


def _numbered(values: Iterable[Hashable]) -> Array:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values])


def _fit(
    listed: list[tuple[str, Entry]],
    words: list[tuple[str, float]],
    word: Array,
    cut: Array,
    row: Array,
    cuts: int,
) -> tuple[Array, Array]:
    """Fit the model. ``word``, ``cut`` and ``row`` list every analysis of every word.

    Returns the probability of each row of ``listed``, and the table of prefixes.
    """
    lexeme = _numbered(entry.lexeme for _, entry in listed)
    slot = _numbered((entry.lexeme.paradigm, entry.slot) for _, entry in listed)
    paradigm = np.zeros(slot.max() + 1, int)
    paradigm[slot] = _numbered(entry.lexeme.paradigm for _, entry in listed)
    prefix_class = np.array([PREFIX_CLASSES.index(entry.prefix_class) for _, entry in listed])
    # Spellings that share a slot share its probability. A rule of respelling is a slot that many forms have.
    spellings = Counter((entry.lexeme, entry.slot) for base, entry in listed if base == entry.form)
    fixed = np.array(
        [
            (1 if base == entry.form else _OTHER_SPELLING) / spellings[entry.lexeme, entry.slot]
            for base, entry in listed
        ]
    )
    trust = np.zeros(lexeme.max() + 1)
    trust[lexeme] = [entry.lexeme.trust for _, entry in listed]
    counts = np.array([share for _, share in words]) ** DAMPING
    counts /= counts.sum()
    # What no entry explains goes to a model of random letters, so that it cannot inflate a rare lexeme.
    unlisted = np.array([max(1e-10, 0.02 * 20.0 ** -len(text)) for text, _ in words])

    p_lexeme, p_slot = trust / trust.sum(), 1 / np.bincount(paradigm)[paradigm]
    p_cut = np.full((len(PREFIX_CLASSES), cuts), 0.3 / cuts)
    p_cut[:, 0] = 0.7
    cell = prefix_class[row] * cuts + cut
    for _ in range(_ROUNDS):
        joint = (p_lexeme[lexeme] * p_slot[slot] * fixed)[row] * p_cut.ravel()[cell]
        expected = joint * (counts / (np.bincount(word, joint, len(words)) + unlisted))[word]
        by_row = np.bincount(row, expected, len(listed))
        p_lexeme = np.bincount(lexeme, by_row) * trust**0.25 + _UNSEEN_LEXEME * trust
        p_slot = np.bincount(slot, by_row) + 1e-8
        p_slot /= np.bincount(paradigm, p_slot)[paradigm]
        p_cut = np.bincount(cell, expected, p_cut.size).reshape(p_cut.shape) + 1e-8
        p_cut /= p_cut.sum(axis=1, keepdims=True)
    return p_lexeme[lexeme] * p_slot[slot] * fixed, p_cut
