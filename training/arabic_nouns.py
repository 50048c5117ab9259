"""The forms of Arabic nouns, adjectives and names."""

import re
from collections.abc import Container, Iterator
from functools import cache
from typing import NamedTuple

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.morphology.tags import Origin, Tag, make_tag
from spacy_semitic.morphology.vowels import OPEN, with_vowel

from .entries import Entry, Lexeme, Variant

_PARTS_OF_SPEECH = {"noun": "NOUN", "adjective": "ADJ", "name": "PROPN"}
#: The trust in a lemma that a rule made from a listed one.
_DERIVED = 0.1
_NISBA = {"ي": ("Masc", "Sing"), "يا": ("Masc", "Sing"), "ية": ("Fem", "Sing"), "يين": ("Masc", "Plur")}
_NISBA |= {"يون": ("Masc", "Plur"), "يات": ("Fem", "Plur")}


#: Common nouns that are feminine without ending in ة.
_FEMININE = frozenset(
    "أم بنت أخت عروس أرض شمس حرب دار نار ريح نفس بئر كأس فأس عصا عين أذن يد قدم ساق كتف كف ذراع سن "
    "سماء صحراء ذكرى دعوى فتوى شكوى دنيا موسيقى فوضى حمى".split()
)


class Stem(NamedTuple):
    """A singular or a broken plural, as a whole word."""

    word: str
    gender: str
    number: str
    #: The sound endings that it takes, in CAMeL Morph's codes: FS is feminine singular, MD masculine dual and so on.
    endings: frozenset[str] = frozenset()
    vowels: str = ""
    #: Whether its last ي is dropped in some forms, as in قاضي and قاض.
    defective: bool = False
    #: Set for a stem that a rule made, so that word frequencies can weigh the rule.
    slot: str = ""


class _Form(NamedTuple):
    ending: str
    text: str
    gender: str
    number: str
    #: How it is written before a pronoun, if it takes one.
    bound: tuple[str, ...] = ()
    construct: bool = False


def regular_stem(lemma: str, word_class: str) -> Stem:
    """Return the singular of a lemma of which nothing else is known."""
    endings = {"noun": "MD MP FP", "adjective": "MD MP FS FD FP", "name": ""}[word_class]
    if lemma.endswith("ة"):
        return Stem(lemma, "Fem", "Sing", frozenset(("FD", "FP") if endings else ()))
    return Stem(lemma, "Masc", "Sing", frozenset(endings.split()))


def entries(lexeme: Lexeme, stem: Stem, attested: Container[str]) -> Iterator[Entry]:
    """Yield the attested forms of a stem, and of the adjective in ي that a singular gives.

    ``lexeme.paradigm`` is ``noun``, ``adjective`` or ``name``.
    """
    word_class, lemma = lexeme.paradigm, lexeme.lemma
    pos = _PARTS_OF_SPEECH[word_class]
    # Words for people have a masculine plural and a feminine, and are used in other forms than words for things.
    lexeme = lexeme._replace(paradigm=f"{word_class} {lemma[-1] * (lemma[-1] in 'ةي')}")
    name = stem.slot or ("lemma" if stem.word == lemma else stem.number)
    # The last letter's vowel is its case.
    at = min(len(stem.vowels), len(stem.word)) - 1
    vowels = stem.vowels[:at] + with_vowel(stem.vowels[at], OPEN) if stem.vowels else ""
    for form in _forms(stem, pos):
        gender = "" if pos == "PROPN" else "Fem" if pos == "NOUN" and lemma in _FEMININE else form.gender
        if form.text == lemma or ARABIC.fold(form.text) in attested:
            variants = (Variant(_tag(pos, gender, form.number, form.construct, ""), 1.0, vowels),)
            norm = form.text[:-1] + "ة" if form.ending.endswith("ه") else ""
            prefix_class = "construct" if form.construct or form.ending == "ا" else word_class
            yield Entry(form.text, lexeme, f"{name} {form.ending}", prefix_class, variants, norm)
        for bound in form.bound if pos != "PROPN" else ():
            for pronoun in ARABIC.pronouns:
                if ARABIC.fold(bound + pronoun) in attested:
                    variants = (Variant(_tag(pos, gender, form.number, False, pronoun), 1.0, vowels),)
                    yield Entry(
                        bound + pronoun, lexeme, f"{name} {form.ending} {pronoun}", "possessed", variants
                    )
    bare = re.sub("(?:ي?[اة]|ى)$", "", stem.word)
    if pos != "ADJ" and not stem.slot and len(bare) > 2 and not bare.endswith("ي"):
        adjective = Lexeme(
            bare + "ي", f"nisba {word_class} {stem.number}", lexeme.root, _DERIVED, Origin.DERIVED
        )
        for ending, (gender, number) in _NISBA.items():
            if ARABIC.fold(bare + ending) in attested:
                variants = (Variant(_tag("ADJ", gender, number, False, "")),)
                yield Entry(bare + ending, adjective, ending, "adjective", variants)


@cache
def _tag(pos: str, gender: str, number: str, construct: bool, pronoun: str) -> Tag:
    return make_tag(pos, pronoun, Gender=gender, Number=number, Definite="Cons" * construct)


def _forms(stem: Stem, pos: str) -> Iterator[_Form]:
    word, gender, last = stem.word, stem.gender, stem.word[-1]
    if word.endswith("ون") and stem.number == "Plur" and "MP" in stem.endings:
        yield from _masculine_plural(word[:-2], gender)
        return
    bound = {"ة": ("ت",), "ى": ("ا",), "ء": ("ء", "ؤ", "ئ"), "أ": ("أ", "ؤ", "ئ")}.get(last, (last,))
    yield _Form("", word, gender, stem.number, tuple(word[:-1] + letter for letter in bound))
    if last == "ة":
        yield _Form("ه", word[:-1] + "ه", gender, stem.number)  # a common spelling
    # Before an ending, a hamza takes a seat and a weak letter becomes a consonant.
    joined = re.sub("(?<=[^اوردزذ])ء$", "ئ", re.sub("(?:ى|اة)$", "ي", word).removesuffix("ة"))
    if last not in "ةىا" and not word.endswith("اء"):
        yield _Form("ا", joined + "ا", gender, stem.number)
    if stem.defective:
        yield _Form("short", word[:-1], gender, stem.number)
    if pos == "PROPN":
        return
    endings = stem.endings
    if "FS" in endings and last != "ة":
        feminine = word[:-1] + "ا" if last == "ى" else joined
        yield _Form("ة", feminine + "ة", "Fem", "Sing", (feminine + "ت",))
        yield _Form("ة ه", feminine + "ه", "Fem", "Sing")
    if "MD" in endings:
        yield from _dual(joined, gender)
    if "FD" in endings:
        yield from _dual(word[:-1] + "ت" if last == "ة" else joined + "ت", "Fem")
    # The source lists too few sound plurals, and word frequencies weed out those that do not exist.
    if stem.number == "Sing":
        own = "FP" in endings
        plural = (joined + "ات").replace("أا", "آ")
        yield _Form(
            "ات" if own else "unlisted ات", plural, "Fem" if "FS" in endings else gender, "Plur", (plural,)
        )
    if "MP" in endings:
        yield from _masculine_plural(word[:-1] if stem.defective or last == "ى" else joined, "Masc")


def _dual(stem: str, gender: str) -> Iterator[_Form]:
    for ending in ("ان", "ين"):
        yield _Form(f"dual {gender} {ending}", stem + ending, gender, "Dual")
        yield _Form(f"dual {gender} {ending[0]}", stem + ending[0], gender, "Dual", (stem + ending[0],), True)


def _masculine_plural(stem: str, gender: str) -> Iterator[_Form]:
    for ending in ("ون", "ين"):
        yield _Form(ending, stem + ending, gender, "Plur")
        yield _Form(f"plural {ending[0]}", stem + ending[0], gender, "Plur", (stem + ending[0],), True)
