import json
import pickle
import sqlite3
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import OSIS, SEMITIC

from spacy_semitic import Analyzer, SemiticError
from spacy_semitic.search import index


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


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "texts").mkdir()
    (tmp_path / "texts/a.txt").write_text(
        "מחר יירד גשם\nהילדים התכתבו\n\nקיבלתי מכתבים ועוד מכתבים\n", "utf-8"
    )
    (tmp_path / "texts/b.txt").write_text("وصلت الرسائل\nשלחתי את המכתב\n", "utf-8")
    return tmp_path / "texts"


def places(done):
    assert done.returncode == 0, done.stderr
    return [line.split(": ")[0].replace("\\", "/").rpartition("/")[2] for line in done.stdout.splitlines()]


def test_closer_forms_rank_higher(cli, folder):
    done = cli("search", "מכתב", "texts")
    assert places(done) == ["b.txt:2", "a.txt:4", "a.txt:2"]
    assert done.stdout.splitlines()[0].endswith(": שלחתי את [המכתב]")
    assert places(cli("search", "رسالة", "texts")) == ["b.txt:1"]
    assert json.loads(cli("search", "גשמים", "texts", "--format", "jsonl").stdout)["matches"] == [[9, 12]]


@pytest.mark.parametrize(
    "query", ['"גשם', "גשם OR", "NOT גשם*", "terms: (גשם) NEAR/2 ^", "גשם'; DROP TABLE units; --"]
)
def test_operators_are_text(cli, folder, query):
    assert places(cli("search", query, "texts")) == ["a.txt:1"]


@pytest.mark.parametrize("query", ["כתב", "כ-ת-ב", "המכתבים"])
def test_root_lists_every_use_by_form(cli, folder, query):
    lines = cli("search", "--root", query, "texts").stdout.splitlines()
    assert [line for line in lines if not line.startswith(" ")] == ["מכתבים (2)", "התכתבו (1)", "מכתב (1)"]
    assert lines[2].endswith("a.txt:4: קיבלתי מכתבים ועוד [מכתבים]")


def test_verses_have_their_references(cli, tmp_path):
    (tmp_path / "book.xml").write_text(OSIS, "utf-8")
    assert places(cli("search", "בתים", tmp_path / "book.xml")) == ["book.xml:Book.1.1"]
    assert (
        cli("analyze", tmp_path / "book.xml", "--reading", "ketiv")
        .stdout.splitlines()[3]
        .startswith("Book.1.1\tנער\t")
    )


def test_an_index_reads_only_what_changed(cli, folder, monkeypatch):
    assert places(cli("search", "גשם", "texts", "--index", "texts/i.db")) == ["a.txt:1"]
    (folder / "c.txt").write_text("גשם", "utf-8")
    (folder / "a.txt").unlink()
    analysed = []
    monkeypatch.setattr(index, "roots_of", lambda text, lang: analysed.append(text) or [])
    assert places(cli("search", "גשם", "--index", "texts/i.db")) == ["c.txt:1"]
    assert analysed == ["גשם"]


def test_a_failed_update_leaves_the_index_whole(cli, folder):
    cli("search", "גשם", "texts", "--index", "i.db")
    before = (folder.parent / "i.db").read_bytes()
    (folder / "a.txt").write_text("שלג", "utf-8")
    (folder / "z.bin").write_bytes(b"\0\1\2\xff\xd8")
    assert cli("search", "גשם", "texts", "--index", "i.db").returncode == 1
    assert (folder.parent / "i.db").read_bytes() == before


def test_other_models_or_formats(cli, folder):
    cli("search", "גשם", "texts", "--index", "i.db")
    with closing(sqlite3.connect("i.db", isolation_level=None)) as database:
        database.executescript("UPDATE settings SET value = 'old' WHERE name = 'models'; DELETE FROM words")
        assert places(cli("search", "גשם", "--index", "i.db")) == ["a.txt:1"]
        database.execute("PRAGMA user_version = 99")
        assert "format 99" in cli("search", "גשם", "--index", "i.db").stderr
        database.execute("PRAGMA application_id = 0")
        assert "another program" in cli("search", "גשם", "--index", "i.db").stderr
    assert "not a database" in cli("search", "גשם", "texts", "--index", "texts/a.txt").stderr


@pytest.mark.parametrize("value", [None, float("nan"), b"text"])
def test_a_missing_cell_is_named(value):
    for call in (Analyzer("he"), Analyzer("he").tokens):
        with pytest.raises(SemiticError, match=f"takes a string, not {type(value).__name__}"):
            call(value)
