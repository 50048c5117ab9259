"""Lemmas, word vectors, dialects and names."""

import pytest
from messages import groups, turns

from spacy_semitic import cluster_texts
from spacy_semitic.clusters.background import background
from spacy_semitic.clusters.phrases import PhraseFinder
from spacy_semitic.clusters.words import read
from spacy_semitic.morphology.choosing import analyser_if_any


def lemmas(text, lang):
    return [term.lemma for term in background(lang).terms(read(text, analyser_if_any(lang)))]


def phrases(text, lang):
    found = PhraseFinder(background(lang)).of(read(text, analyser_if_any(lang)))
    return {" ".join(word.text for word in phrase.words) for phrase in found}


@pytest.mark.parametrize(
    ("lang", "one", "other"),
    [
        ("en", "paid children's fees", "pay child fee"),
        ("he", "ובמכתביהם של הנשים", "מכתב של אישה"),
        ("ar", "أسعار بطاقاتي", "سعر البطاقة"),
        ("ar", "وين المصاري", "أين الأموال"),
        ("ar", "فين الفلوس", "أين الأموال"),
    ],
)
def test_inflections_and_dialects_meet(lang, one, other):
    assert lemmas(one, lang) == lemmas(other, lang)


@pytest.mark.parametrize(
    "words",
    [
        "dog car puppy truck hound lorry canine bus",
        "רופא מורה מרפאה תלמיד חולה כיתה תרופה לימודים",
        "طبيب سيارة مستشفى شاحنة مريض حافلة ممرضة مركبة",
    ],
)
def test_words_of_one_subject_meet_with_no_letter_in_common(words):
    assert groups(cluster_texts(words.split()).labels) == turns(2, 8)


def test_one_complaint_in_several_dialects_is_one_group():
    texts = [
        *("أين أموالي؟ أريد أموالي", "لماذا هاتفي معطل؟", "الغرفة ليست جيدة"),
        *("وين المصاري؟ بدي المصاري", "ليش الجوال خربان؟", "الأوضة مش منيحة"),
        *("فين فلوسي؟ عايز فلوسي", "ليه الموبايل بايظ؟", "الأوضة مش كويسة"),
        *("أريد المال الآن", "تعطل الهاتف", "الغرف سيئة"),
    ]
    assert groups(cluster_texts(texts).labels) == turns(3, 12)


@pytest.mark.parametrize(
    ("lang", "text", "expected"),
    [
        ("en", "How long does it take?", set()),
        ("en", "Please activate my new card", {"card", "new card", "activate my new card"}),
        ("ar", "ليش لهسا ما وصلت؟", set()),
        (
            "ar",
            "كيف ألغي الاشتراك الشهري",
            {"الاشتراك", "الاشتراك الشهري", "ألغي الاشتراك", "ألغي الاشتراك الشهري"},
        ),
        ("he", "למה עדיין לא ביטלתם את המנוי", {"המנוי", "ביטלתם את המנוי"}),
    ],
)
def test_a_name_is_a_noun_phrase_or_a_verb_with_its_object(lang, text, expected):
    assert phrases(text, lang) == expected


def test_a_name_loses_its_conjunction_and_keeps_its_article():
    assert cluster_texts(["והמשלוח מאחר", "וכשהמשלוח יגיע"]).names == {0: "המשלוח"}
