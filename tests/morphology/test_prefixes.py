from itertools import accumulate

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from samples import SEMITIC

from spacy_semitic import SemiticError


def cut(token):
    return "|".join([*token._.prefixes, token._.base])


@pytest.mark.parametrize(
    ("lang", "marked"),
    [
        ("he", "ו|כש|ה|ילדים"),
        ("he", "ו|ב|ירושלים"),
        ("he", "ב|בית"),
        ("he", "לכתוב"),
        ("he", "משפחה"),
        ("he", "להם"),
        ("he", "ב-|1948"),
        ("he", "ל־|iPhone"),
        ("he", "מ|ה-|15"),
        ("he", "ב|2020"),
        ("he", 'ה"|גדולים'),
        ("he", "ב|צה״ל"),
        ("he", 'ש"ח'),
        ("he", "ו|ה|ג'ירפה"),
        ("he", "וּ|בַ|בַּיִת"),
        ("he", "וְ|הָ|אָ֗רֶץ"),
        ("he", "\u200fו|ה|ילד\u200f"),
        ("ar", "ل|ل|كتاب"),
        ("ar", "و|ب|ال|كتاب"),
        ("ar", "ال|قاهرة"),
        ("ar", "و|س|يكتبون"),
        ("ar", "الذي"),
        ("ar", "الله"),
        ("ar", "وزير"),
        ("ar", "وَ|بِ|الْ|كِتَابِ"),
        ("ar", "بـ|الـ|كتاب"),
        ("ar", "ال|کبیر"),
        ("ar", "ال|اسلام"),
        ("ar", "الـ|20"),
        ("ar", "\ufe8d\ufedf|\ufedc\ufe98\ufe8e\ufe8f"),
        ("ar", "\ufe8d|\ufef7\ufead\ufebd"),
    ],
)
def test_conventions(pipelines, lang, marked):
    assert [cut(token) for token in pipelines[lang](marked.replace("|", ""))] == [marked]


@pytest.mark.parametrize(
    ("text", "at", "expected"),
    [
        ("הם נחו בצל העץ", 2, "ב|צל"),
        ("מוסיפים בצל קצוץ למרק", 1, "בצל"),
        ("נפגשנו ביום שבת בבוקר", 2, "שבת"),
        ("התברר שבת הזוג שלו עזבה", 1, "ש|בת"),
    ],
)
def test_neighbours_decide(he, text, at, expected):
    assert cut(he(text)[at]) == expected


def test_points_decide(he):
    assert [cut(he(word)[0]) for word in ("שַׁבָּת", "שֶׁבַּת", "מִשָּׁם", "מַשְׁמָע")] == ["שַׁבָּת", "שֶׁ|בַּת", "מִ|שָּׁם", "מַשְׁמָע"]


@pytest.fixture(
    scope="module", params=[(lang, method) for lang in ("he", "ar") for method in ("context", "dinur")]
)
def stock(request):
    lang, method = request.param
    nlp = spacy.blank(lang)
    nlp.add_pipe("semitic_prefixes", config={"method": method})
    return nlp


@pytest.mark.slow
@given(text=SEMITIC | st.text())
def test_prefixes_and_base_join_to_the_token(stock, he, text):
    for token in [*stock(text), *he(text)]:
        assert "".join(token._.prefixes) + token._.base == token.text
        assert all(token._.prefixes)
        assert token._.base


@pytest.mark.slow
def test_stock_tokenizers_serve(stock):
    text, lengths = {"he": ("הלכנו ובירושלים ישבנו", [1, 2]), "ar": ("ذهب وبالمدرسة درس", [1, 2, 4])}[
        stock.lang
    ]
    assert list(accumulate(map(len, stock(text)[1]._.prefixes))) == lengths


@pytest.mark.slow
def test_annotated_docs_correct_the_default():
    nlp = spacy.blank("he")
    pipe = nlp.add_pipe("semitic_prefixes")
    text = "פנינו אל בענן היום"
    assert cut(nlp(text)[2]) == "ב|ענן"
    docs = [nlp.make_doc(text) for _ in range(6)]
    for doc in docs:
        doc[2]._.prefixes = ()
    assert pipe.fit(iter(docs)) is pipe
    assert cut(nlp(text)[2]) == "בענן"
    assert cut(nlp("וכשהילדים")[0]) == "ו|כש|ה|ילדים"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lang", "config", "message"),
    [
        ("he", {"method": "other"}, "unknown method 'other'"),
        ("en", {}, "no prefixes are known for language 'en'"),
        ("he", {"prefixes": ["ו"]}, "are for method='dinur'"),
        ("en", {"method": "dinur", "prefixes": ["a+"]}, "no prefix sequence"),
        ("he", {"method": "dinur", "threshold": 2}, "between 0 and 1"),
    ],
)
def test_bad_settings(lang, config, message):
    with pytest.raises(SemiticError, match=message):
        spacy.blank(lang).add_pipe("semitic_prefixes", config=config)


def test_only_true_prefixes_can_be_set(he):
    with pytest.raises(SemiticError, match="starts with"):
        he("בבית")[0]._.prefixes = ("ל",)
