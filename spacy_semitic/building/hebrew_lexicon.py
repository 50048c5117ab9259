"""Every reading of a Hebrew base that the lists and the Bible give."""

import re
from collections.abc import Iterator

from ..languages.hebrew import HEBREW
from ..script import plain
from . import bible, hebrew_verbs
from .hebrew_verbs import written
from .readings import Lemma, Reading
from .sources import Sources, labels

_AFTER_SINGULAR = ("ו", "ה", "י", "ך", "נו", "ם", "ן", "כם")
_AFTER_PLURAL = ("יו", "יה", "יי", "יך", "ייך", "ינו", "יהם", "יהן", "יכם")
_BIBLICAL = 0.1


def readings(sources: Sources) -> list[Reading]:
    modern = [reading for row in labels("he-lemmas.tsv") for reading in inflect(*row[:4])]
    modern += [r for verb in hebrew_verbs.verbs(sources) for r in hebrew_verbs.readings(verb)]
    variants = [
        reading._replace(form=form, slot="defective")
        for reading in modern
        if reading.lemma.trust == 1 and reading.kind not in ("function", "name")
        for form in _defective(reading.form)
    ]
    return list(dict.fromkeys([*modern, *variants, *_biblical(sources, {r.form for r in modern})]))


def inflect(text: str, pos: str, root: str, forms: str) -> Iterator[Reading]:
    """Yield the forms of a row of the lemma list."""
    others = [form for form in forms.split(",") if form not in ("", "-")]
    plural = any(form.endswith(("ים", "ות")) for form in others)
    paradigm = (
        f"{pos} {text[-1] if text[-1] in 'הי' else ''} {plural}" if pos in ("noun", "adjective") else pos
    )
    lemma = Lemma(text, paradigm, None if root == "-" else root)
    for number, form in enumerate([text, *others]):
        name = "lemma" if number == 0 else "other"
        if pos == "noun" and number and form.endswith(("ים", "ות")) and form[-2:] != text[-2:]:
            found = _plural(form)
            name = "plural" if number == 1 else "other plural"
        elif pos == "noun":
            found = _singular(form)
        elif pos == "adjective":
            found = _adjective(form)
        else:
            found = [("", "name" if pos == "name" else "function", form)]
        for slot, kind, inflected in found:
            yield Reading(inflected, lemma, f"{name} {slot}", kind)


def _singular(form: str) -> list[tuple[str, str, str]]:
    stem = HEBREW.fold(form)
    found = [("", "noun", form)]
    if form.endswith("ה") and len(form) > 2:
        found += [("ת", "construct", stem[:-1] + "ת"), ("הו", "possessed", stem + "ו")]
        stem = stem[:-1] + "ת"
    return found + [(pronoun, "possessed", stem + pronoun) for pronoun in _AFTER_SINGULAR]


def _plural(form: str) -> list[tuple[str, str, str]]:
    found = [("", "noun", form)]
    if form.endswith("ים"):
        stem = form[:-2]
        stems = [stem, stem[:-1]] if stem.endswith("י") else [stem]  # a dual: עיניים, עיני
        found += [("י", "construct", stem + "י") for stem in stems]
    else:
        stems = [form]
        found += [("ם", "possessed", form + "ם"), ("י", "possessed", form + "י")]
    return found + [(pronoun, "possessed", stem + pronoun) for stem in stems for pronoun in _AFTER_PLURAL]


def _adjective(form: str) -> list[tuple[str, str, str]]:
    stem = HEBREW.fold(form).removesuffix("ה")
    found = [(end, "adjective", stem + end) for end in ("ה", "ת", "ית", "ים", "ות") if stem + end != form]
    return [("", "adjective", form), *found, ("י", "construct", written(stem + "י"))]


def _defective(form: str) -> list[str]:
    """Return the older spellings, which leave out a vowel letter: ספור, חדש, תקוה."""
    if len(form) < 4:
        return []
    once = {re.sub(r"(?<=^.)[וי](?=..)|(?<=^[מהיתנ].)ו(?=..)", "", form), re.sub(r"([וי])\1", r"\1", form)}
    return sorted(once - {form})


def _biblical(sources: Sources, modern: set[str]) -> Iterator[Reading]:
    for verse in bible.verses(sources):
        for word in verse:
            base = plain(word.text)[len("".join(word.cut)) :]
            if word.entry and len(base) > 1 and base.isalpha() and base not in modern:
                lemma = Lemma(plain(word.entry.text), f"biblical {word.kind}", word.root, _BIBLICAL)
                yield Reading(base, lemma, "", word.kind)
