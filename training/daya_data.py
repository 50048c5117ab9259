"""Word types with all their roots, for the method of Daya et al. The words keep their prefixes."""

import random
from collections import defaultdict

from spacy_semitic.morphology.tags import Origin
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.text.script import plain

from . import bible, lexicon
from .prefix_classes import PREFIX_CLASSES
from .sources import Sources

_COMMONEST = {"he": 150_000, "ar": 100_000}
#: A generated reading counts if it is a fair part of the word's probability, and not a freak.
_SHARE = 0.05


def examples(sources: Sources, lang: str) -> dict[str, set[str]]:
    """Hebrew: the Bible's words and generated verbs. Arabic: the forms that CAMeL Morph generates."""
    known, grammar = lexicon.build(sources, lang), Grammar(lang)
    column = {cut: i for i, cut in enumerate([(), *grammar.sequences])}
    found: dict[str, set[str]] = defaultdict(set)
    for word in list(known.shares)[: _COMMONEST[lang]]:
        analyses = [
            (reading, mass * known.prefixes[PREFIX_CLASSES.index(reading.prefix_class), column[cut]])
            for cut in grammar.cuts(word)
            for reading, mass in known.entries.get(word[len("".join(cut)) :], ())
        ]
        total = sum(mass for _, mass in analyses)
        for reading, mass in analyses:
            lemma = reading.lexeme
            wanted = lemma.paradigm.startswith("verb") if lang == "he" else reading.prefix_class != "name"
            if (
                wanted
                and not reading.colloquial
                and lemma.root
                and lemma.trust > 0.1
                and mass > _SHARE * total
            ):
                found[word].add(lemma.root)
    for verse in bible.verses(sources) if lang == "he" else ():
        for tagged in verse:
            if tagged.root and (word := plain(tagged.text)).isalpha():
                found[word].add(tagged.root)
    return {word: roots for word, roots in found.items() if all(len(root) == 3 for root in roots)}


def root_list(sources: Sources, lang: str) -> set[str]:
    readings = lexicon.build(sources, lang).entries.values()
    return {
        r.lexeme.root for found in readings for r, _ in found if r.lexeme.root and len(r.lexeme.root) == 3
    }


def rootless(sources: Sources, lang: str) -> set[str]:
    """Return the bases that are most often function words."""
    readings = lexicon.build(sources, lang).entries.items()
    likeliest = {base: max(found, key=lambda pair: pair[1])[0] for base, found in readings}
    return {
        base
        for base, reading in likeliest.items()
        if reading.lexeme.origin == Origin.CLOSED_CLASS and not reading.lexeme.root
    }


def held_out(words: set[str], share: float, seed: int) -> set[str]:
    return set(random.Random(seed).sample(sorted(words), round(share * len(words))))
