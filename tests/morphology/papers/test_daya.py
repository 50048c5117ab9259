import pytest
import spacy

from spacy_semitic.lang import get_language
from spacy_semitic.models.store import Model, bundled
from spacy_semitic.morphology.papers import daya
from spacy_semitic.morphology.papers.daya_training import paper_scores
from spacy_semitic.text.grammar import Grammar

HE, AR = get_language("he"), get_language("ar")


def test_features():
    found = daya.features("וכשהילדים", HE, Grammar("he"))
    assert {"0 ו", "4 י", "pair לד", "prefix ו+כש+ה", "suffix ים"} <= set(found)


def test_candidates_are_limited_to_written_and_droppable_letters():
    allowed = [
        {r for r, ok in zip(HE.roots.radicals, row, strict=True) if ok} for row in daya.targets("קם", HE)
    ]
    assert allowed == [set("קמוינל"), set("קמוי"), set("קמה")]


@pytest.mark.parametrize(
    ("word", "root", "language", "expected"),
    [
        ("כישלונ", "כשל", HE, daya.GOOD),
        ("כישלונ", "שלה", HE, daya.MIDDLE),
        ("הזדרזה", "זרז", HE, daya.GOOD),
        ("מפילימ", "נפל", HE, daya.MIDDLE),
        ("הקמת", "קומ", HE, daya.MIDDLE),
        ("מגילה", "גלל", HE, daya.MIDDLE),
        ("מכתב", "מכב", HE, daya.BAD),
        ("مكتوب", "كتب", AR, daya.GOOD),
        ("قال", "قول", AR, daya.MIDDLE),
    ],
)
def test_scoring_function(word, root, language, expected):
    assert daya.constraint_class(word, root, language) == expected


def test_edit_distance_has_no_substitutions():
    assert [daya.edit_distance("הפילו", root) for root in ("נפל", "הפל", "ופה")] == [4, 2, 6]


def test_delta_decides_how_many_roots():
    finder = daya.DayaRoots(Model.from_bytes(bundled("roots-daya", "he")))
    finder.delta = 0.0
    assert len(finder.rank("הקמה")) == 1
    finder.delta = 0.999
    shares = [share for _, share in finder.rank("הקמה")]
    assert len(shares) > 1
    assert shares == sorted(shares, reverse=True)
    assert sum(shares) == pytest.approx(1)


def test_scores_are_averaged_by_word():
    assert paper_scores([{"a", "b"}, {"c"}], [{"a"}, {"c"}]) == pytest.approx(
        {"precision": 75, "recall": 100, "f": 600 / 7}
    )


@pytest.mark.parametrize(
    ("lang", "text", "roots"),
    [
        ("he", "וכשהילדים התכתבו עם 3", ["ילד", "כתב", None, None]),
        ("ar", "المكتبة في يستخدمون", ["كتب", None, "خدم"]),
    ],
)
def test_bundled_models(lang, text, roots):
    nlp = spacy.blank(lang)
    nlp.add_pipe("semitic_roots", config={"method": "daya"})
    assert [token._.root for token in nlp(text)] == roots


def test_fit_learns_the_given_roots():
    nlp = spacy.blank("he")
    pipe = nlp.add_pipe("semitic_roots", config={"method": "daya"})
    doc = nlp.make_doc("מכתב מכתבים ומכתבים המכתב")
    for token in doc:
        token._.root = "מ.כ.ת"
    pipe.fit([doc])
    assert nlp("במכתב")[0]._.root == "מכת"
