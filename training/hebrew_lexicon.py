"""Every reading of a Hebrew base that the lists and the Bible give."""

import re
from collections.abc import Iterator
from itertools import islice

from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.text.script import plain

from . import bible, hebrew_verbs
from .hebrew_verbs import written
from .readings import Lemma, Reading
from .sources import Sources, labels

_AFTER_SINGULAR = ("ו", "ה", "י", "ך", "נו", "ם", "ן", "כם")
_AFTER_PLURAL = ("יו", "יה", "יי", "יך", "ייך", "ינו", "יהם", "יהן", "יכם")
BIBLICAL = 0.1
_DERIVED = 0.3
_RARER = 0.8
#: The action noun of a binyan, from one of the verb's principal parts.
_ACTION_NOUNS = {
    "paal": (0, [("(..)ה", r"\1ייה"), ("(..)(.)", r"\1י\2ה")]),
    "piel": (0, [("(.+)ה", r"\1וי"), ("(.+)(.)", r"\1ו\2")]),
    "hifil": (0, [("(.+)י(.)", r"\1\2ה"), ("(.+)ה", r"\1אה")]),
    "hitpael": (0, [("(.+?)ה?", r"\1ות")]),
    "nifal": (4, [("ל(.+?)(?:ות)?", r"\1ות")]),
}


def readings(sources: Sources) -> list[Reading]:
    listed = [(text, pos, root, forms) for text, pos, root, forms in labels("he-lemmas.tsv")]
    listed = _without_respellings(listed)
    commonest = {(text, pos): root for text, pos, root, _ in reversed(listed)}
    modern = [
        r for row in listed for r in inflect(*row, 1.0 if commonest[row[0], row[1]] == row[2] else _RARER)
    ]
    known = {form for text, _, _, forms in listed for form in (text, *forms.split(","), *_defective(text))}
    for row in derived(sources):
        if row[0] not in known:
            modern += inflect(*row, _DERIVED)
    modern += [r for verb in hebrew_verbs.verbs(sources) for r in hebrew_verbs.readings(verb)]
    variants = [
        reading._replace(form=form, slot="defective")
        for reading in modern
        if reading.lemma.trust == 1 and reading.kind not in ("function", "name")
        for form in _defective(reading.form)
    ]
    return list(dict.fromkeys([*modern, *variants, *_biblical(sources, {r.form for r in modern})]))


def _without_respellings(rows: list[tuple[str, str, str, str]]) -> list[tuple[str, str, str, str]]:
    """Drop a row whose lemma is only another spelling of a commoner one (תכנית), so that the two are one lemma."""
    covered: set[tuple[str, str, str]] = set()
    kept = []
    for text, pos, root, forms in rows:
        if (text, pos, root) not in covered:
            kept.append((text, pos, root, forms))
            letters = re.sub("[וי]", "", text)
            covered |= {
                (form, pos, root) for form in forms.split(",")[1:] if re.sub("[וי]", "", form) == letters
            }
    return kept


def derived(sources: Sources) -> Iterator[tuple[str, str, str, str]]:
    """Yield more rows for the lemma list: the action nouns of listed verbs, and the Biblical lexicon's words."""
    for verb in hebrew_verbs.verbs(sources):
        part, rules = _ACTION_NOUNS[verb.binyan]
        for form in verb.parts[part][:1] if verb.trust == 1 else ():
            nouns = (match.expand(noun) for shape, noun in rules if (match := re.fullmatch(shape, form)))
            for noun in map(written, islice(nouns, 1)):
                yield noun, "noun", verb.root, _regular_plural(noun)
    for entry in bible.entries(sources).values():
        text = plain(entry.text)
        if entry.root and entry.pos in ("N", "A") and len(text) > 2 and text.isalpha():
            yield text, "noun" if entry.pos == "N" else "adjective", entry.root, _regular_plural(text)


def _regular_plural(noun: str) -> str:
    if noun.endswith("ות"):
        return noun[:-1] + "יות"
    return noun[:-1] + "ות" if noun[-1] in "הת" else HEBREW.fold(noun) + "ים"


def inflect(text: str, pos: str, root: str, forms: str, trust: float) -> Iterator[Reading]:
    """Yield the forms of a row of the lemma list."""
    others = [form for form in forms.split(",") if form not in ("", "-")]
    plural = any(form.endswith(("ים", "ות")) for form in others)
    paradigm = (
        f"{pos} {text[-1] if text[-1] in 'הי' else ''} {plural}" if pos in ("noun", "adjective") else pos
    )
    lemma = Lemma(text, paradigm, None if root == "-" else root, trust)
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
                lemma = Lemma(plain(word.entry.text), f"biblical {word.kind}", word.root, BIBLICAL)
                yield Reading(base, lemma, "", word.kind)
