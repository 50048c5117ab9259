import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import SEMITIC
from sklearn.base import clone
from sklearn.feature_extraction.text import CountVectorizer

from spacy_semitic import Analyzer, SemiticError, load

#: No model would give this word this root.
WORDS = {"בלוגר": {"pos": "NOUN", "root": "כתב"}}


def test_an_analyzer_pickled_by_the_first_release_loads():
    pickled = (
        b"\x80\x04\x95>\x00\x00\x00\x00\x00\x00\x00\x8c\x1dspacy_semitic.search.analyzer\x94"
        b"\x8c\x08Analyzer\x94\x93\x94\x8c\x02he\x94\x8c\x04root\x94\x86\x94R\x94."
    )
    analyzer = pickle.loads(pickled)
    assert (type(analyzer), analyzer.lang, analyzer.level) == (Analyzer, "he", "root")
    assert analyzer("וכשהילדים התכתבו") == ["ילד", "כתב"]


def test_levels():
    found = [Analyzer("he", level)("וכשהמכתבים של Dana, ב-1948") for level in ("base", "lemma", "root")]
    assert found == [
        ["מכתבים", "של", "dana", "1948"],
        ["מכתב", "של", "dana", "1948"],
        ["כתב", "של", "dana", "1948"],
    ]
    assert pickle.loads(pickle.dumps(Analyzer("he")))("וכשהילדים") == ["ילדים", "~ילד", "√ילד"]
    with pytest.raises(SemiticError, match="unknown level"):
        Analyzer("he", "stem")


@pytest.mark.parametrize(
    ("lang", "a", "b", "shared"),
    [
        ("he", "דיבור", "דבור", 2),
        ("he", "תוכנית", "תכנית", 2),
        ("he", "שולחן", "שֻׁלְחָן", 2),
        ("he", "ירושלים", "ירושלם", 1),
        ("he", 'צה"ל', "צה״ל", 3),
        ("ar", "الإسلام", "الاسلام", 3),
        ("ar", "مسؤول", "مسئول", 3),
        ("ar", "مدرسة", "مدارس", 2),
        ("ar", "٢٠٢٠", "2020", 3),
        ("ar", "١٬٠٠٠", "1 000", 3),
        ("ar", "إنجلترا", "انكلترا", 1),
        ("he", "cafe\u0301", "CAFÉ", 3),
    ],
)
def test_spellings_meet(lang, a, b, shared):
    analyzer = Analyzer(lang)
    assert len(set(analyzer(a)) & set(analyzer(b))) >= shared


@given(SEMITIC | st.text())
def test_tokens_are_the_terms_with_their_places(text):
    analyzer = Analyzer("ar")
    terms = analyzer.tokens(text)
    assert [term.text for term in terms] == analyzer(text)
    assert all(term.text in analyzer(text[term.start : term.end]) for term in terms if "'" not in text)
    assert sorted({term.position for term in terms}) == list(range(len({term.start for term in terms})))


@pytest.mark.parametrize("value", [None, float("nan"), b"text"])
def test_a_missing_cell_is_named(value):
    for call in (Analyzer("he"), Analyzer("he").tokens):
        with pytest.raises(SemiticError, match=f"takes a string, not {type(value).__name__}"):
            call(value)


def test_pronouns_keep_their_own_terms():
    assert Analyzer("he", "lemma")("היא אנחנו") == ["היא", "אנחנו"]


def test_existentials_and_numerals_are_function_words():
    assert Analyzer("he")("יש מיליון") == ["יש", "מיליון"]


def test_own_words_are_pickled_and_cloned(tmp_path):
    (tmp_path / "words.txt").write_text("word,pos,root\nבלוגר,NOUN,כתב\n", "utf-8")
    analyzer = Analyzer("he", words=tmp_path / "words.txt")
    (tmp_path / "words.txt").unlink()
    copies = [pickle.loads(pickle.dumps(analyzer)), clone(CountVectorizer(analyzer=analyzer)).analyzer]
    for each in (analyzer, *copies):
        assert each("והבלוגרים") == ["בלוגרים", "~בלוגר", "√כתב"]
    assert "√כתב" not in Analyzer("he")("והבלוגרים")


def test_an_analyzer_keeps_what_its_pipeline_knew():
    nlp = load("he")
    nlp.get_pipe("semitic_morphology").add_words(WORDS)
    analyzer = Analyzer("he", "root", nlp=nlp, words={"פודקאסט": "שמע"})
    nlp.get_pipe("semitic_morphology").add_words({"בלוגר": "בלגר"})
    assert analyzer("לבלוגר בפודקאסט") == ["כתב", "שמע"]
    with pytest.raises(SemiticError, match="for language 'he', not 'ar'"):
        Analyzer("ar", nlp=nlp)


def test_an_analyzer_keeps_the_papers_methods():
    nlp = load("he")
    nlp.replace_pipe("semitic_prefixes", "semitic_prefixes", config={"method": "dinur"})
    words = "וכשהילדים לבלוגר מהבית שמרו בשמים".split()
    analyzer = pickle.loads(pickle.dumps(Analyzer("he", "base", nlp=nlp)))
    assert analyzer(" ".join(words)) == [nlp(word)[0]._.base for word in words]


def test_stop_words_are_dropped_and_keep_their_positions():
    analyzer = pickle.loads(pickle.dumps(Analyzer("he", "lemma", words=WORDS, stop_words=True)))
    assert [(term.text, term.position) for term in analyzer.tokens("וגם הבלוגרים של העם")] == [
        ("בלוגר", 1),
        ("עם", 3),
    ]
    assert repr(analyzer) == "Analyzer('he', level='lemma', stop_words=True)"
    with pytest.raises(SemiticError, match="True or False"):
        Analyzer("he", stop_words=["של"])


@pytest.mark.parametrize(("lang", "a", "b"), [("he", "אינטרנט", "אינטרס"), ("ar", "أستراليا", "استراتيجية")])
def test_unrelated_loans_share_no_term(lang, a, b):
    assert not set(Analyzer(lang)(a)) & set(Analyzer(lang)(b))
