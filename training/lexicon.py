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

from . import arabic_lexicon, colloquial_sources, hebrew_lexicon
from .entries import Entry
from .prefix_classes import PREFIX_CLASSES, possible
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
    "ar": (
        *("camel-morph", "camel-nouns", "labels", "wikidata-names", "geonames", "wordfreq"),
        *("camel-egyptian-verbs", "maknuune", "shami", "egyptian-wikipedia"),
    ),
}
_ROUNDS = 25
#: The probabilities of writing an Arabic form without the hamza on an alef; with ى for ي or the reverse; and with a
#: hamza that it does not have, in most places and on an alef inside the word.
_NO_HAMZA, _OTHER_YEH, _OTHER_HAMZA, _INNER_HAMZA = 0.08, 0.01, 0.005, 0.0003
#: Damping the counts keeps a few very common forms from setting the tables of slots.
DAMPING = 0.75
#: The probability of a trusted lexeme that no counted word is a form of.
_UNSEEN_LEXEME = 2e-7
#: The count of prefixes that a class cannot take. It is not 0, since the model stores logarithms.
_IMPOSSIBLE = 1e-25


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
    if lang == "ar":
        shares = dict((colloquial_sources.word_shares(sources) + Counter(shares)).most_common())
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

    # على is never a misspelt name. Listed as one, it would teach that the name is always wrong.
    function_words = {entry.form for entry in generated if entry.prefix_class in ("preposition", "function")}
    listed = [
        (base, entry)
        for base in bases
        for entry in by_fold.get(language.fold(base), ())
        if base == entry.form or entry.prefix_class != "name" or base not in function_words
    ]
    places: dict[str, list[int]] = defaultdict(list)
    for place, (base, _) in enumerate(listed):
        places[base].append(place)
    word, cut, row = np.array([(w, c, e) for w, c, base in cuts for e in places.get(base, ())]).T
    mass, prefixes = _fit(listed, list(shares.items()), word, cut, row, possible(language))
    weights = mass.tolist()
    entries = {base: [(listed[e][1], weights[e]) for e in found] for base, found in places.items()}
    return WeighedLexicon(language, shares, entries, prefixes)


def _spelling_probability(written: str, form: str) -> float:
    """Return the probability that a form is written so. The two differ only in letters that writers confuse."""
    probability = 1.0
    for at in (at for at, letter in enumerate(written) if letter != form[at]) if written != form else ():
        other_hamza = _INNER_HAMZA if at and form[at] == "ا" else _OTHER_HAMZA
        probability *= {"ا": _NO_HAMZA, "ى": _OTHER_YEH, "ي": _OTHER_YEH}.get(written[at], other_hamza)
    return probability


def _numbered(values: Iterable[Hashable]) -> Array:
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(value, len(numbers)) for value in values])


def _fit(
    listed: list[tuple[str, Entry]],
    words: list[tuple[str, float]],
    word: Array,
    cut: Array,
    row: Array,
    allowed: Array,
) -> tuple[Array, Array]:
    """Fit the model. ``word``, ``cut`` and ``row`` list every analysis of every word.

    ``allowed`` says which cuts each prefix class can have.

    Returns the probability of each row of ``listed``, and the table of prefixes.
    """
    lexeme = _numbered(entry.lexeme for _, entry in listed)
    slot = _numbered((entry.lexeme.paradigm, entry.slot) for _, entry in listed)
    paradigm = np.zeros(slot.max() + 1, int)
    paradigm[slot] = _numbered(entry.lexeme.paradigm for _, entry in listed)
    prefix_class = np.array([PREFIX_CLASSES.index(entry.prefix_class) for _, entry in listed])
    # Spellings that share a slot share its probability. A rule of respelling is a slot that many forms have.
    spellings = Counter(
        (entry.lexeme, entry.slot) for base, entry in listed if base == entry.form and entry.share == 1
    )
    fixed = np.array(
        [
            _spelling_probability(base, entry.form)
            * entry.share
            / max(spellings[entry.lexeme, entry.slot], 1)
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
    cuts = allowed.shape[1]
    p_cut = allowed * np.array([0.7, *[0.3 / cuts] * (cuts - 1)])
    cell = prefix_class[row] * cuts + cut
    for _ in range(_ROUNDS):
        joint = (p_lexeme[lexeme] * p_slot[slot] * fixed)[row] * p_cut.ravel()[cell]
        expected = joint * (counts / (np.bincount(word, joint, len(words)) + unlisted))[word]
        by_row = np.bincount(row, expected, len(listed))
        p_lexeme = np.bincount(lexeme, by_row) * trust**0.25 + _UNSEEN_LEXEME * trust
        p_slot = np.bincount(slot, by_row) + 1e-8
        p_slot /= np.bincount(paradigm, p_slot)[paradigm]
        p_cut = np.bincount(cell, expected, p_cut.size).reshape(p_cut.shape) + np.where(
            allowed, 1e-8, _IMPOSSIBLE
        )
        p_cut /= p_cut.sum(axis=1, keepdims=True)
    return p_lexeme[lexeme] * p_slot[slot] * fixed, p_cut
