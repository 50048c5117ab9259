"""Every reading of an unpointed Hebrew base that the lists give."""

import re
from collections.abc import Container, Iterator
from functools import cache
from itertools import islice

from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.morphology.tags import Origin, Tag
from spacy_semitic.text.script import plain

from . import bible, closed_class, hebrew_nouns, hebrew_verbs, names
from .entries import Entry, Lexeme
from .hebrew_nouns import regular_plural, written
from .sources import Sources, labels

#: A row of the lemma list: the lemma, its part of speech, its root and its other forms.
Row = tuple[str, str, str, str]

NAME = Tag("PROPN")
#: The trust in a lemma that a rule made, and in the rarer of two that differ only in their root.
_DERIVED, _RARER = 0.3, 0.8
#: A shorter form is too like other words to be read as a respelling.
_SHORTEST_RESPELT = 4
#: The action noun of a binyan, from one of the verb's principal parts.
_ACTION_NOUNS = {
    "paal": (0, [("(..)ה", r"\1ייה"), ("(..)(.)", r"\1י\2ה")]),
    "piel": (0, [("(.+)ה", r"\1וי"), ("(.+)(.)", r"\1ו\2")]),
    "hifil": (0, [("(.+)י(.)", r"\1\2ה"), ("(.+)ה", r"\1אה")]),
    "hitpael": (0, [("(.+?)ה?", r"\1ות")]),
    "nifal": (4, [("ל(.+?)(?:ות)?", r"\1ות")]),
}


def entries(sources: Sources, attested: Container[str]) -> list[Entry]:
    """Return all forms of the listed lemmas, and the ``attested`` ones of those that rules make."""
    listed = _without_respellings(
        [(text, pos, root, forms) for text, pos, root, forms in labels("he-lemmas.tsv")]
    )
    commonest = {(text, pos): root for text, pos, root, _ in reversed(listed)}
    found = [
        e for row in listed for e in inflect(row, 1.0 if commonest[row[0], row[1]] == row[2] else _RARER)
    ]
    known = {
        form
        for text, _, _, forms in listed
        for form in (text, *forms.split(","), *respellings(text).values())
    }
    for row in derived(sources):
        if row[0] not in known:
            found += inflect(row, _DERIVED, Origin.DERIVED)
    for verb in hebrew_verbs.verbs(sources):
        for voice in hebrew_verbs.with_passive(verb):
            found += hebrew_verbs.entries(voice)
    found += [
        entry._replace(form=form, slot=f"respelt {rule}", norm=entry.norm or entry.form)
        for entry in found
        if entry.lexeme.origin == Origin.LISTED and entry.prefix_class not in ("function", "name")
        for rule, form in respellings(entry.form).items()
        if form in attested
    ]
    found += closed_class.entries(HEBREW)
    found += names.entries(sources, HEBREW, NAME, {text for text, pos, _, _ in listed if pos == "name"})
    sure = (Origin.LISTED, Origin.CLOSED_CLASS, Origin.COMMON_NAME, Origin.RARE_NAME)
    return [entry for entry in dict.fromkeys(found) if entry.form in attested or entry.lexeme.origin in sure]


def _without_respellings(rows: list[Row]) -> list[Row]:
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


def derived(sources: Sources) -> Iterator[Row]:
    """Yield more rows for the lemma list: the action nouns of listed verbs, and the Biblical lexicon's words."""
    for verb in hebrew_verbs.verbs(sources):
        part, rules = _ACTION_NOUNS[verb.binyan]
        for form in verb.parts[part][:1] if verb.trust == 1 else ():
            nouns = (match.expand(noun) for shape, noun in rules if (match := re.fullmatch(shape, form)))
            for noun in map(written, islice(nouns, 1)):
                yield noun, "noun", verb.root, regular_plural(noun)
    for entry in bible.entries(sources).values():
        text = plain(entry.text)
        if entry.root and entry.pos in ("N", "A") and len(text) > 2 and text.isalpha():
            yield text, "noun" if entry.pos == "N" else "adjective", entry.root, regular_plural(text)


@cache
def _irregular_genders() -> dict[str, tuple[str, str]]:
    return {lemma: (gender, number) for lemma, gender, number in labels("he-genders.tsv")}


def gender_and_number(noun: str) -> tuple[str, str]:
    """Return a lemma's gender, or its two, and the number of its own form."""
    regular = "Fem" if noun[-1] in "הת" else "Masc", "Plur" if noun.endswith("ים") else "Sing"
    return _irregular_genders().get(noun, regular)


def inflect(row: Row, trust: float = 1.0, origin: Origin = Origin.LISTED) -> Iterator[Entry]:
    """Yield the forms of a row of the lemma list."""
    text, pos, root, forms = row
    others = [form for form in forms.split(",") if form not in ("", "-")]
    plural = any(form.endswith(("ים", "ות")) for form in others)
    paradigm = (
        f"{pos} {text[-1] if text[-1] in 'הי' else ''} {plural}" if pos in ("noun", "adjective") else pos
    )
    lexeme = Lexeme(text, paradigm, None if root == "-" else root, trust, origin)
    if pos == "noun":
        return hebrew_nouns.noun_entries(lexeme, others, *gender_and_number(text))
    if pos == "adjective":
        return hebrew_nouns.adjective_entries(lexeme, others)
    return hebrew_nouns.uninflected_entries(lexeme, others, "PROPN" if pos == "name" else "ADV")


def respellings(form: str) -> dict[str, str]:
    """Return, by rule, the spellings with a vowel letter less or more: ספור, תקוה, להכנס, מיגדל."""
    if len(form) < _SHORTEST_RESPELT:
        return {}
    spellings = {
        "no yod": re.sub("(?<=^.)י(?=..)|(?<=^לה)י(?=...)", "", form),
        "no vav": re.sub("(?<=^.)ו(?=..)|(?<=^[מהיתנ].)ו(?=..)", "", form),
        "single": re.sub(r"([וי])\1", r"\1", form),
        "double vav": re.sub("^ו(?!ו)", "וו", form),  # as after a prefix: הוועדה
        "double yod": re.sub("(?<=[^אוי]ו)י(?=[^וי])|(?<=.[^י])י(?=ה$)|(?<=..[^י])י(?=ת$|ת.$)", "יי", form),
        "more yod": re.sub("(?<=^[^אוי])(?=[^אוי]{2}.)|(?<=^ה)(?=[^אוי]י.)", "י", form),
    }
    return {rule: spelling for rule, spelling in spellings.items() if spelling != form}
