import datetime
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import SEMITIC

from spacy_semitic import Index, SemiticError, load
from spacy_semitic.text.script import plain


def ids(hits):
    return [hit.id for hit in hits]


def marked(hit):
    return [hit.text[start:end] for start, end in hit.spans]


def test_add_replace_and_delete():
    index = Index(lang="he")
    assert index.add(["גשם", "שלג", "רוח"], ids=["a", "b", "a"], metadata={"n": 1}) == ["a", "b", "a"]
    assert (len(index), ids(index.search("גשם")), ids(index.search("רוח"))) == (2, [], ["a"])
    index.add("ירד שלג", ids="a", metadata={"n": 2})
    assert ids(index.search("שלג", where={"n": 1})) == ["b"]
    assert (index.delete(["b", "b", "unknown"]), "b" in index, "a" in index) == (1, False, True)
    assert [(hit.text, hit.metadata, hit.spans) for hit in index.search("שלג")] == [
        ("ירד שלג", {"n": 2}, [(4, 7)])
    ]


def test_numbered_texts_replace_none():
    index = Index()
    index.add(["א"], ids=["1"])
    assert (index.add(iter(["ב", "ג"])), len(index)) == (["2", "3"], 3)


@settings(max_examples=30)
@given(
    st.lists(
        st.tuples(st.sampled_from("abc"), st.sampled_from([None, "", "ילד", "ילדים כתבו", "ילד ספר ילד"]))
    )
)
def test_any_history_gives_the_index_of_its_last_texts(steps):
    index, fresh, texts = Index(), Index(), {}
    for id, text in steps:
        texts.pop(id, None)
        if text is None:
            index.delete([id])
        else:
            index.add([text], [id], [{"text": text}])
            texts[id] = text
    fresh.add(texts.values(), texts.keys(), [{"text": text} for text in texts.values()])
    for where in None, {"text": "ילד"}:
        assert index.search("ילד כתב", where=where) == fresh.search("ילד כתב", where=where)


def test_a_change_shows_after_a_common_word_was_searched():
    index = Index()
    index.add(["גשם"] * 300)
    assert index.search("גשם", 0).total == 300
    index.delete(["7"])
    assert (len(index.search("גשם")), len(index.search("גשם", None))) == (20, 299)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((["גשם", None], ["b", "c"]), "the text of 'c' must be a string"),
        ((["גשם", "גשם"], ["b"]), "more texts than ids"),
        ((["גשם"], ["b", "c"]), "more ids than texts"),
        ((["גשם"], None, [{}, {}]), "more dicts"),
        ((["גשם"], [1]), "an id must be a string"),
        ((["גשם"], ["\ud800"]), "not valid Unicode"),
        ((["גשם"], None, [{"a": object()}]), "must fit JSON"),
        ((["גשם"], None, ["a"]), "is a dict"),
        ((7,), "texts must be a list"),
    ],
)
def test_a_refused_call_adds_nothing(arguments, message):
    index = Index()
    index.add(["גשם"], ["a"])
    with pytest.raises(SemiticError, match=message):
        index.add(*arguments)
    assert (len(index), ids(index.search("גשם"))) == (1, ["a"])


@pytest.mark.parametrize(
    "arguments",
    [
        {"query": None},
        {"query": "א" * 10_001},
        {"level": "stem"},
        {"limit": -1},
        {"where": "year"},
        {"where": {"year": {"$gt": 1}}},
        {"where": {"year": {">": None}}},
    ],
)
def test_a_bad_search_is_refused(arguments):
    with pytest.raises(SemiticError):
        Index().search(**{"query": "גשם", **arguments})


def test_a_language_is_no_path():
    with pytest.raises(SemiticError, match="lang='he'"):
        Index("he")


@pytest.mark.parametrize(
    ("where", "wanted"),
    [
        ({"year": 2024}, "a"),
        ({"year": "2024"}, "c"),
        ({"year": [2019, np.int64(2024)]}, "ab"),
        ({"year": {">": 2019}}, "a"),
        ({"year": {"!=": 2024}}, "bcd"),
        ({"year": None}, "d"),
        ({"year": []}, ""),
        ({"tags": "x", "year": {"<=": 2019}}, "b"),
        ({"day": {">=": datetime.date(2024, 1, 1)}}, "a"),
        ({"open": False}, "b"),
        ({"a'\" b": 10**30}, "c"),
    ],
)
def test_filters(where, wanted):
    index = Index()
    metadata = [
        {"year": 2024, "tags": ["x", "y"], "day": datetime.date(2024, 5, 1), "open": True},
        {"year": np.int64(2019), "tags": ["x"], "day": "2019-05-01", "open": False},
        {"year": "2024", "a'\" b": 10**30, "nested": {"year": 2024}},
        {"year": float("nan")},
    ]
    index.add(["גשם"] * 4, list("abcd"), metadata)
    hits = index.search("גשם", where=where)
    assert ("".join(ids(hits)), hits.total) == (wanted, len(wanted))
    assert ids(index.search("גשם", 1, where=where)) == list(wanted[:1])


def test_phrases():
    index = Index()
    texts = ["בתי הספר נסגרו", "ליד בית-ספר", "ספר בית", "בית של ספר", "זה בית. ספר לי", "בית הסופרים"]
    index.add([*texts, "בית גדול ובו ספר, ליד בֵּית הַסֵּפֶר"])
    found = {hit.id: marked(hit) for hit in index.search("בית ספר", phrase=True)}
    assert found == {"0": ["בתי", "הספר"], "1": ["בית", "ספר"], "6": ["בֵּית", "הַסֵּפֶר"]}
    assert sorted(ids(index.search("בית ספר", phrase=True, level="form"))) == ["1", "6"]
    assert ids(index.search("בית של ספרים", phrase=True)) == ["3"]
    assert not index.search("בית בית", phrase=True)


def test_both_languages_in_one_text():
    index = Index(lang="he")
    index.add(["הילדים אמרו: وصلت الرسائل ב-2020", "Two LETTERS"])
    assert [marked(hit) for hit in index.search("رسالة ילד ٢٠٢٠ letters")] == [
        ["הילדים", "الرسائل", "ב-2020"],
        ["LETTERS"],
    ]


@given(SEMITIC | st.text(st.characters()))
def test_a_text_finds_itself(text):
    index = Index()
    index.add([text])
    hits = index.search(text, phrase=True, level="form")
    assert len(hits) == any(map(str.isalnum, plain(text)))
    for hit in hits:
        assert hit.text == text and hit.score > 0
        assert all(0 <= start < end <= len(text) for start, end in hit.spans)
    assert index.delete(["0"]) == 1 and not index.search(text)


def test_spans_in_a_long_text():
    index = Index()
    index.add(["😀" + " " * 70_000 + "המכתבים"])
    assert marked(index.search("מכתב")[0]) == ["המכתבים"]


def test_own_words_of_both_languages_are_kept(tmp_path):
    words = {"בלוגר": {"pos": "NOUN", "root": "כתב"}, "بلوغر": {"pos": "NOUN", "root": "كتب"}}
    with Index(tmp_path / "i.db") as first:
        first.add(["הבלוגרים באו", "جاء البلوغر"])
        assert not first.search("מכתב كتاب")
        Index(tmp_path / "i.db", words=words).close()
        assert len(first.search("מכתב كتاب")) == 2
    with Index(tmp_path / "i.db", lang="he", words={}) as index:
        assert ids(index.search("מכתב كتاب")) == ["1"]


def test_a_pipelines_words():
    nlp = load("he")
    nlp.get_pipe("semitic_morphology").add_words({"בלוגר": {"pos": "NOUN", "root": "כתב"}})
    index = Index(nlp=nlp)
    index.add(["הבלוגרים באו"])
    assert index.search("מכתב")


def test_threads_share_an_index():
    index = Index()
    with ThreadPoolExecutor(4) as pool:
        found = list(
            pool.map(lambda n: index.add([f"גשם {n}"], [f"{n}"]) == ids(index.search(f"{n}")), range(40))
        )
    assert all(found) and len(index) == 40
