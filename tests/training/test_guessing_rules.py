import numpy as np
import pytest

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.morphology.tags import Origin, Tag
from training.entries import Listing
from training.guessing_rules import _endings, letter_model, pattern_of
from training.packing import Inflections


@pytest.mark.parametrize(
    ("language", "form", "lemma", "root", "offset", "expected"),
    [
        (HEBREW, "כותבת", "כתב", "כתב", 0, ("_ו__ת", "123", "123")),
        (HEBREW, "יסבירו", "הסביר", "סבר", 1, ("י__י_ו", "ה12י3", "123")),
        (HEBREW, "משתמרים", "השתמר", "שמר", 1, ("מ_ת__ים", "ה1ת23", "123")),
        (HEBREW, "מתרגמת", "תרגם", "תרגם", 1, ("מ____ת", "1234", "1234")),
        (HEBREW, "בנינו", "בנה", "בנה", 0, ("__ינו", "12ה", "12ה")),
        (HEBREW, "יפילו", "הפיל", "נפל", 1, ("י_י_ו", "ה1י2", "נ12")),
        (ARABIC, "مكاتب", "مكتب", "كتب", 0, ("م_ا__", "م123", "123")),
        (ARABIC, "يستخدمون", "استخدم", "خدم", 1, ("يست___ون", "است123", "123")),
        (ARABIC, "قالت", "قال", "قول", 0, ("_ا_ت", "1ا2", "1و2")),
        (HEBREW, "הלך", "הלך", "כתב", 0, None),
    ],
)
def test_pattern(language, form, lemma, root, offset, expected):
    assert pattern_of(form, lemma, root, offset, language) == expected


def test_an_ending_needs_several_lemmas():
    def paradigm(lemma, *forms):
        return [(form, Listing(lemma, "", Tag("NOUN"), "noun", 0, Origin.LISTED, 1.0)) for form in forms]

    paradigms = {
        (stem + "ה", "", "NOUN"): paradigm(stem + "ה", stem + "ות") for stem in ("ילד", "מלכ", "דוד")
    }
    paradigms["מילה", "", "NOUN"] = paradigm("מילה", "מילים")
    ((rule, probability),) = _endings(paradigms, Inflections()).items()
    assert (rule.key[::-1], rule.lemma, probability) == ("ות", "ה", 0.75)


def test_the_letter_model_is_a_distribution_that_prefers_what_it_saw():
    probabilities = np.exp(letter_model(["לונדון"] * 20, HEBREW).astype(float))
    assert np.allclose(probabilities.sum(2), 1, atol=0.01)
    lamed, vav, nun = (HEBREW.letters.index(letter) + 1 for letter in "לונ")
    assert probabilities[0, 0].argmax() == lamed
    assert probabilities[lamed, vav].argmax() == nun
