"""The forms of Hebrew nouns, adjectives and names."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.morphology.tags import Tag, make_tag

from .entries import Entry, Lexeme, Variant

#: Each ending, and the pronoun in it as treebanks cut it.
_AFTER_SINGULAR = {ending: ending for ending in ("ו", "ה", "י", "ך", "נו", "ם", "ן", "כם", "כן")}
_AFTER_PLURAL = {f"י{pronoun}": pronoun for pronoun in ("ו", "ה", "י", "ך", "נו", "הם", "הן", "כם", "כן")}
_AFTER_PLURAL["ייך"] = "ך"
_ADJECTIVE_ENDINGS = {"ה": ("Fem", "Sing"), "ת": ("Fem", "Sing"), "ית": ("Fem", "Sing")}
_ADJECTIVE_ENDINGS |= {"ים": ("Masc", "Plur"), "ות": ("Fem", "Plur")}
#: The share of a form's uses that are in the construct state, where its spelling does not show that.
_CONSTRUCT = 0.25
#: The share of the second gender of a noun that has two.
_SECOND_GENDER = 0.4

Form = tuple[str, str, str, tuple[Variant, ...]]


def written(form: str) -> str:
    """Give a form its final letter."""
    return form[:-1] + HEBREW.final_letters.get(form[-1], form[-1])


def regular_plural(noun: str) -> str:
    if noun.endswith("ות"):
        return noun[:-1] + "יות"
    return noun[:-1] + "ות" if noun[-1] in "הת" else HEBREW.fold(noun) + "ים"


def skeleton(form: str) -> str:
    """Drop the letters in which spellings of one word differ."""
    return re.sub("[אוי']", "", HEBREW.fold(form))


@cache
def nominal(pos: str, genders: str, number: str, state: str, suffix: str = "") -> tuple[Variant, ...]:
    """Return the tags of a form. ``state`` is ``absolute``, ``construct``, or ``either``."""
    states = {
        "absolute": {"": 1.0},
        "construct": {"Cons": 1.0},
        "either": {"": 1 - _CONSTRUCT, "Cons": _CONSTRUCT},
    }
    return tuple(
        Variant(
            make_tag(pos, suffix, Gender=gender, Number=number, Definite=definite),
            share * _SECOND_GENDER**rank,
        )
        for rank, gender in enumerate(genders.split(","))
        for definite, share in states[state].items()
    )


def noun_entries(lexeme: Lexeme, others: Sequence[str], gender: str, number: str) -> Iterator[Entry]:
    """Inflect a noun. ``others`` are its plural, and then its feminine, irregular stems and other spellings."""
    lemma = lexeme.lemma
    stem = HEBREW.fold(lemma).removesuffix("ה")
    feminines = [stem + ending for ending in ("ה", "ת", "ית")] if gender == "Masc" else []
    feminines = [form for form in others if form in feminines]
    plurals = [form for form in others if form.endswith(("ים", "ות")) and form[-3:] != lemma[-3:]]
    inflected = {"lemma": _plural(lemma, gender, number) if number != "Sing" else _singular(lemma, gender)}
    if not plurals and number == "Sing":
        inflected["unlisted plural"] = _plural(regular_plural(lemma), gender, "Plur")
    standards = {}
    for form in others:
        if form in feminines:
            inflected[f"feminine {form[-1]}"] = _singular(form, "Fem")
        elif form in plurals:
            feminine = form.endswith("ות") and form != plurals[0] and (feminines or lemma.endswith("ה"))
            name = (
                "plural"
                if form == plurals[0]
                else "feminine plural"
                if feminine
                else f"plural {others.index(form)}"
            )
            inflected[name] = _plural(form, "Fem" if feminine else gender, "Plur")
            standards[name] = plurals[0] if skeleton(form) == skeleton(plurals[0]) else form
        elif form.endswith("ת") and lemma.endswith("ה"):
            inflected["other construct"] = iter(
                [("", "construct", form, nominal("NOUN", gender, number, "construct"))]
            )
        elif pronoun := _pronoun_of(form, lemma):
            variants = nominal("NOUN", gender, number, "absolute", pronoun)
            inflected[f"other {pronoun}"] = iter([("", "possessed", form, variants)])
        else:
            name = f"other {others.index(form)}"
            inflected[name] = _singular(form, gender)
            standards[name] = lemma if skeleton(form.rstrip("ה")) == skeleton(stem) else form
    for name, forms in inflected.items():
        for slot, prefix_class, form, variants in forms:
            norm = standards.get(name, form) if not slot else form
            yield Entry(form, lexeme, f"{name} {slot}", prefix_class, variants, norm * (norm != form))


def _pronoun_of(form: str, lemma: str) -> str:
    """Return the pronoun of a listed form such as צילו, or the empty string."""
    for pronoun in ("ו", "ה", "ם", "ן"):
        if form.endswith(pronoun) != lemma.endswith(pronoun) and skeleton(form[:-1]) == skeleton(lemma):
            return pronoun * form.endswith(pronoun) * (lemma[-1] != "א")
    return ""


def _singular(form: str, gender: str) -> Iterator[Form]:
    stem, endings = HEBREW.fold(form), _AFTER_SINGULAR
    if form.endswith("ה") and len(form) > 2 and gender.startswith("Fem"):
        stem = stem[:-1] + "ת"
        yield "", "noun", form, nominal("NOUN", gender, "Sing", "absolute")
        yield "ת", "construct", stem, nominal("NOUN", gender, "Sing", "construct")
    else:
        yield "", "noun", form, nominal("NOUN", gender, "Sing", "either")
        if form.endswith("ה") and len(form) > 2:
            stem, endings = stem[:-1], {"הו": "הו", "ו": "ו", "ם": "ם", "נו": "נו"}
    for ending, pronoun in endings.items():
        yield ending, "possessed", stem + ending, nominal("NOUN", gender, "Sing", "absolute", pronoun)


def _plural(form: str, gender: str, number: str) -> Iterator[Form]:
    endings = _AFTER_PLURAL
    if form.endswith("ים"):
        stem = form[:-2]
        stems = [stem, stem[:-1]] if stem.endswith("י") else [stem]  # a dual: עיניים, עיני
        yield "", "noun", form, nominal("NOUN", gender, number, "absolute")
        for stem in stems:
            yield "י", "construct", stem + "י", nominal("NOUN", gender, number, "construct")
    else:
        stems, endings = [form], endings | {"ם": "ם", "י": "י"}
        yield "", "noun", form, nominal("NOUN", gender, number, "either")
    for stem in stems:
        for ending, pronoun in endings.items():
            yield ending, "possessed", stem + ending, nominal("NOUN", gender, number, "absolute", pronoun)


def adjective_entries(lexeme: Lexeme, others: Sequence[str]) -> Iterator[Entry]:
    """Inflect an adjective. ``others`` are its irregular forms and other spellings."""
    stem = skeleton(lexeme.lemma.removesuffix("ה"))
    for rank, form in enumerate([lexeme.lemma, *others]):
        name = "other" if rank else "lemma"
        endings = [
            e for e in _ADJECTIVE_ENDINGS if rank and form.endswith(e) and skeleton(form[: -len(e)]) == stem
        ]
        if endings and not lexeme.lemma.endswith(endings[0]):
            variants = nominal("ADJ", *_ADJECTIVE_ENDINGS[endings[0]], "absolute")
            yield Entry(form, lexeme, f"other {endings[0]}", "adjective", variants)
            continue
        standard = lexeme.lemma if skeleton(form) == skeleton(lexeme.lemma) else form
        variants = nominal("ADJ", "Masc", "Sing", "absolute")
        yield Entry(form, lexeme, name, "adjective", variants, standard * (standard != form))
        bare, standard = (HEBREW.fold(text).removesuffix("ה") for text in (form, standard))
        for ending, (gender, number) in _ADJECTIVE_ENDINGS.items():
            variants = nominal("ADJ", gender, number, "absolute")
            norm = standard + ending if standard != bare else ""
            yield Entry(bare + ending, lexeme, f"{name} {ending}", "adjective", variants, norm)
        yield Entry(bare + "י", lexeme, f"{name} י", "construct", nominal("ADJ", "Masc", "Plur", "construct"))


def uninflected_entries(lexeme: Lexeme, others: Sequence[str], pos: str) -> Iterator[Entry]:
    """Yield a name or an adverb, in each of its spellings."""
    for form in (lexeme.lemma, *others):
        variants = (Variant(Tag(pos, "Abbr=Yes" * ('"' in form))),)
        other = form != lexeme.lemma
        yield Entry(
            form,
            lexeme,
            "other" * other,
            "name" if pos == "PROPN" else "function",
            variants,
            lexeme.lemma * other,
        )
