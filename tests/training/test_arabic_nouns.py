import pytest

from spacy_semitic.lang.arabic import ARABIC
from training.arabic_nouns import Stem, entries, regular_stem
from training.entries import Lexeme

CODES = {"Masc": "m", "Fem": "f", "Sing": "s", "Plur": "p", "Dual": "d", "Cons": "c"}


def generated(lemma, word_class, form, stem=None):
    found = entries(
        Lexeme(lemma, word_class, None), stem or regular_stem(lemma, word_class), {ARABIC.fold(form)}
    )
    return [entry for entry in found if entry.form == form]


def readings(*arguments):
    """Gender, number, c for the construct state, and any pronoun: ``mp+هم``."""
    return {
        "".join(CODES.get(tag.features.get(name), "") for name in ("Gender", "Number", "Definite"))
        + f"+{tag.suffix}" * bool(tag.suffix)
        for entry in generated(*arguments)
        for tag, *_ in entry.variants
        if entry.lexeme.lemma == arguments[0]
    }


@pytest.mark.parametrize(
    ("lemma", "word_class", "form", "expected"),
    [
        ("معلم", "noun", "معلم", "ms"),
        ("معلم", "noun", "معلما", "ms mdc"),
        ("معلم", "noun", "معلمان", "md"),
        ("معلم", "noun", "معلمون", "mp"),
        ("معلم", "noun", "معلمين", "md mp"),
        ("معلم", "noun", "معلمو", "mpc"),
        ("معلم", "noun", "معلمي", "ms+ي mdc mpc"),
        ("معلم", "noun", "معلموها", "mp+ها"),
        ("جامعة", "noun", "جامعات", "fp"),
        ("جامعة", "noun", "جامعتان", "fd"),
        ("جامعة", "noun", "جامعتنا", "fs+نا"),
        ("جامعة", "noun", "جامعاتهم", "fp+هم"),
        ("جامعة", "noun", "جامعون", ""),
        ("مباراة", "noun", "مباريات", "fp"),
        ("مفاجأة", "noun", "مفاجآت", "fp"),
        ("مستوى", "noun", "مستواه", "ms+ه"),
        ("مستوى", "noun", "مستويان", "md"),
        ("شيء", "noun", "شيئان", "md"),
        ("جزء", "noun", "جزءا", "ms mdc"),
        ("أداء", "noun", "أداؤه", "ms+ه"),
        ("أداء", "noun", "أدائه", "ms+ه"),
        ("كبير", "adjective", "كبيرة", "fs"),
        ("كبير", "adjective", "كبيرتين", "fd"),
        ("كبير", "adjective", "كبيرات", "fp"),
        ("بطيء", "adjective", "بطيئة", "fs"),
        ("مصطفى", "adjective", "مصطفاة", "fs"),
        ("مصطفى", "adjective", "مصطفون", "mp"),
        ("بغداد", "name", "بغدادها", ""),
        ("بغداد", "name", "بغدادات", ""),
    ],
)
def test_regular_forms(lemma, word_class, form, expected):
    assert readings(lemma, word_class, form) == set(expected.split())


def test_a_broken_plural_has_the_lemma_of_its_singular_and_no_sound_plural():
    stem = Stem("كتب", "Masc", "Plur")
    assert readings("كتاب", "noun", "كتبهم", stem) == {"mp+هم"}
    assert not readings("كتاب", "noun", "كتبات", stem)


@pytest.mark.parametrize(("form", "expected"), [("محام", "ms"), ("محامون", "mp"), ("محاميان", "md")])
def test_defective_noun(form, expected):
    stem = regular_stem("محامي", "noun")._replace(defective=True)
    assert readings("محامي", "noun", form, stem) == {expected}


@pytest.mark.parametrize(
    ("noun", "form", "lemma"),
    [("ثقافة", "ثقافية", "ثقافي"), ("سوريا", "سوريون", "سوري"), ("علم", "علميا", "علمي")],
)
def test_nisba_is_an_adjective_with_its_own_lemma(noun, form, lemma):
    assert (lemma, "ADJ") in {(e.lexeme.lemma, e.variants[0].tag.pos) for e in generated(noun, "noun", form)}


def test_heh_for_teh_marbuta_is_normalised():
    assert {entry.norm for entry in generated("جامعة", "noun", "جامعه")} == {"جامعة"}


def test_only_the_lemma_is_listed_unattested():
    found = entries(Lexeme("معلم", "noun", "علم"), regular_stem("معلم", "noun"), set())
    assert [entry.form for entry in found] == ["معلم"]
