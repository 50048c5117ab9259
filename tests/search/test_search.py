import json
import pickle
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import OSIS, SEMITIC
from sklearn.base import clone
from sklearn.feature_extraction.text import CountVectorizer

from spacy_semitic import Analyzer, SemiticError, load
from spacy_semitic.search import index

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
    monkeypatch.setattr(index, "roots_of", lambda text, analyser: analysed.append(text) or [])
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


@pytest.fixture
def blog(folder):
    (folder / "c.txt").write_text("הבלוגרים באו\n", "utf-8")
    Path("words.txt").write_text("בלוגר כתב\n", "utf-8")


def test_an_index_remembers_its_words(cli, blog, monkeypatch):
    def finds_the_blog(*arguments):
        return "c.txt:1" in places(cli("search", "מכתב", *arguments, "--index", "i.db"))

    assert not finds_the_blog("texts")
    assert finds_the_blog("--words", "words.txt")
    with monkeypatch.context() as patch:
        patch.setattr(index.Index, "_analyse", None)  # nothing has changed
        assert finds_the_blog("--words", "words.txt")
        Path("words.txt").unlink()
        assert finds_the_blog()
        assert "[הבלוגרים]" in cli("search", "--root", "כתב", "--index", "i.db").stdout
        assert "b.txt:2" in places(cli("search", "בלוגר", "--index", "i.db"))
    Path("arabic.txt").write_text("مدونة كتب\n", "utf-8")
    assert places(cli("search", "رسالة", "--index", "i.db", "--words", "arabic.txt")) == ["b.txt:1"]
    assert finds_the_blog()
    Path("words.txt").write_text("בלוגר בלגר\n", "utf-8")
    assert not finds_the_blog("--words", "words.txt")


def test_search_takes_a_pipeline(cli, blog):
    nlp = load("he")
    nlp.get_pipe("semitic_morphology").add_words(WORDS)
    nlp.to_disk("taught")
    assert "c.txt:1" in places(cli("search", "מכתב", "texts", "--model", "taught"))
    assert places(cli("search", "رسالة", "texts", "--model", "taught")) == ["b.txt:1"]


@pytest.mark.parametrize("value", ["'@@@ abc'", "'YWJj'", "x'00ff'"])
def test_damaged_words_in_an_index(cli, folder, value):
    cli("search", "גשם", "texts", "--index", "i.db")
    with closing(sqlite3.connect("i.db", isolation_level=None)) as database:
        database.execute(f"UPDATE settings SET value = {value} WHERE name = 'taught he'")
    assert "i.db is damaged" in cli("search", "גשם", "--index", "i.db").stderr


def test_an_index_of_the_first_release_is_analysed_again_from_its_own_text(tmp_path, monkeypatch):
    copy, file = Path(shutil.copy(Path(__file__).parents[1] / "stored/1/index.db", tmp_path)), tmp_path / "a"
    file.touch()
    with closing(sqlite3.connect(copy)) as connection, connection:
        connection.execute("UPDATE files SET path = ?", (bytes(file),))
        texts = [text for (text,) in connection.execute("SELECT text FROM units")]
    analysed = []
    monkeypatch.setattr(index, "roots_of", lambda text, analyser: analysed.append(text) or [])
    for _ in range(2):
        with index.open_index(copy, "he") as opened:
            opened.update([], [], lambda name: [], "")
        assert analysed == texts != []
