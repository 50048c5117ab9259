"""Which prefixes each class of forms can take. Word frequencies then say how often it does."""

import re

import numpy as np

from spacy_semitic.lang import Cut, LanguageData
from spacy_semitic.util.arrays import Array

#: Classes of forms that differ in the prefixes that they take. The first is for words of which nothing is known.
PREFIX_CLASSES = (
    "noun",
    "construct",  # a form that needs a following noun
    "possessed",  # a noun with a pronoun suffix
    "adjective",
    "past",
    "future",  # the prefix conjugation, and Hebrew's imperatives
    "participle",
    "infinitive",
    "function",
    "name",
    "preposition",
    "determiner",
    # Those of Arabic alone.
    "imperative",
    "first plural",  # of the prefix conjugation, before which Levantine has م for ب
    "elided",  # a first person singular whose alef a prefix has displaced: بعرف
    "negated past",  # a form that ends in the negative ش; function words too
    "negated future",
    "negated elided",
    "after lam",  # a word whose ال the prefix ل has displaced: لله
)
#: The class that a verb of each class has with the negative ش.
NEGATED = {
    "past": "negated past",
    "future": "negated future",
    "first plural": "negated future",
    "elided": "negated elided",
}
_ASPECT = "(?:(?:م|ما) )?(?:ب|ح|ه|ها|ع ب)"
_INDEFINITE = "ع|يا"
_NOMINAL = f"{_INDEFINITE}|ع ا?ل|(?:[بلع] )?ه ا?ل|يا ال"
#: The colloquial sequences that a class takes besides the standard ones. Conjunctions are left out.
_BESIDES_STANDARD = {
    "noun": f"{_NOMINAL}|لا",
    "adjective": _NOMINAL,
    "name": "ع|ع ا?ل|يا",
    "construct": _INDEFINITE,
    "possessed": _INDEFINITE,
    "determiner": f"{_INDEFINITE}|ما|لا",
    "function": "ما|لا|يا",
    "preposition": "ما|لا",
    "past": "ما|لا",
    "future": f"ما|لا|{_ASPECT}",
    "first plural": f"ما|لا|(?:ما )?م|{_ASPECT}",
}
#: All the sequences of the classes that take few.
_ONLY = {
    "imperative": "",
    "elided": f"ما|{_ASPECT}",
    "negated past": "|م|ما|لا",
    "negated future": f"|م|ما|لا|{_ASPECT}",
    "negated elided": f"م|ما|{_ASPECT}",
    "after lam": "ل",
}
#: In Arabic these never take the article.
_NO_ARTICLE = ("possessed", "past", "future", "first plural")


def possible(language: LanguageData) -> Array:
    """Return a table of booleans: a row for each class, and a column for no prefix and for each sequence."""
    cuts = [(), *language.prefixes]
    return np.array([[_takes(name, cut, language) for cut in cuts] for name in PREFIX_CLASSES])


def _takes(prefix_class: str, cut: Cut, language: LanguageData) -> bool:
    tags = language.tag_prefixes(cut)
    letters = " ".join(prefix for prefix, particle in zip(cut, tags, strict=True) if particle.pos != "CCONJ")
    if prefix_class in _ONLY:
        return bool(re.fullmatch(_ONLY[prefix_class], letters))
    if (
        language.code == "ar"
        and prefix_class in _NO_ARTICLE
        and any(particle.pos == "DET" for particle in tags)
    ):
        return False
    besides = _BESIDES_STANDARD.get(prefix_class, "")
    return cut not in language.colloquial_prefixes or bool(re.fullmatch(besides, letters))
