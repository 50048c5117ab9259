import csv
import json
import shutil
from pathlib import Path

import pytest
from samples import OSIS

from spacy_semitic import Index, load
from spacy_semitic.io.units import read_units
from spacy_semitic.search import files
from spacy_semitic.search.terms import TermReader

#: No model would give this word this root.
WORDS = {"בלוגר": {"pos": "NOUN", "root": "כתב"}}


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
    read = []
    monkeypatch.setattr(
        files, "read_units", lambda reader, name: read.append(name) or read_units(reader, name)
    )
    done = cli("search", "גשם", "--index", "texts/i.db")
    assert (places(done), read) == (["c.txt:1"], [str(folder / "c.txt")])
    assert "a.txt is gone" in done.stderr


def test_a_failed_update_leaves_the_index_whole(cli, folder):
    cli("search", "גשם", "texts", "--index", "i.db")
    before = (folder.parent / "i.db").read_bytes()
    (folder / "a.txt").write_text("שלג", "utf-8")
    Path("z.bin").write_bytes(b"\0\1\2\xff\xd8")
    assert cli("search", "גשם", "texts", "z.bin", "--index", "i.db").returncode == 1
    assert (folder.parent / "i.db").read_bytes() == before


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
        patch.setattr(TermReader, "words", None)  # nothing has changed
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


def objects(done):
    assert done.returncode == 0, done.stderr
    return list(map(json.loads, done.stdout.splitlines()))


def test_phrase_and_level(cli, folder):
    assert places(cli("search", "מכתב", "texts", "--level", "form")) == ["b.txt:2"]
    assert places(cli("search", "מכתב", "texts", "--level", "lemma")) == ["b.txt:2", "a.txt:4"]
    assert places(cli("search", "קיבל מכתב", "texts", "--phrase")) == ["a.txt:4"]


def test_the_total_and_a_suggestion(cli, folder):
    assert cli("search", "מכתב", "texts", "--limit", "1").stderr.startswith("1 of 3 hits")
    done = cli("search", "הילדגים", "texts")
    assert (done.stdout, done.stderr) == ("", "nothing was found. Did you mean: הילדים\n")


def test_the_released_columns_come_first(cli, folder):
    assert cli("search", "גשם", "texts", "--format", "csv").stdout.startswith("score,file,line,text\r\n")
    (hit,) = objects(cli("search", "גשם", "texts", "--format", "jsonl"))
    assert list(hit)[:5] == ["score", "file", "line", "text", "matches"]


def test_a_tsv_has_columns_and_no_formula(cli, folder):
    Path("a.txt").write_text("=גשם", "utf-8")
    cli("search", "גשם", "a.txt", "-o", "out.TSV")
    assert Path("out.TSV").read_text("utf-8-sig").splitlines()[1].split("\t")[1:] == ["a.txt", "1", "'=[גשם]"]


def test_the_command_searches_and_deletes_in_an_applications_index(cli, folder):
    with Index("i.db") as index:
        index.add(
            ["גשם", "גשמים", "הגשם"], ["a", "b", "c"], [{"year": 2019}, {"year": "2024"}, {"year": 2024}]
        )

    def found(*arguments):
        return sorted(places(cli("search", "גשם", "--index", "i.db", *arguments)))

    assert found("--where", "year=2024") == ["b", "c"]
    assert found("--where", "year >= 2019", "--where", "year<2024") == ["a"]
    assert found("--where", "year=2019", "--where", "year=2024", "--where", "year!=2024") == ["a"]
    assert found("texts") == ["a.txt:1"]
    assert cli("search", "--index", "i.db", "--delete", "b").returncode == 0
    assert found("--delete", "texts") == ["a", "c"]
    assert "no file, folder or id b" in cli("search", "--index", "i.db", "--delete", "b").stderr
    rows = csv.DictReader(cli("search", "גשם", "--index", "i.db", "--format", "csv").stdout.splitlines())
    assert [(row["id"], row["year"]) for row in rows] == [("a", "2019"), ("c", "2024")]


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["א", "--delete", "a"],
        ["כתב", "--root", "--phrase"],
        ["א", "--where", "year"],
        ["א", "--limit", "-1"],
    ],
)
def test_bad_usage(cli, arguments):
    assert cli("search", *arguments).returncode == 2


@pytest.mark.parametrize("named", [[], ["texts"]])
@pytest.mark.parametrize("emptied", [False, True])
def test_the_text_of_a_lost_folder_is_kept(cli, folder, named, emptied):
    cli("search", "גשם", "texts", "--index", "i.db")
    folder.rename("elsewhere")
    if emptied:
        folder.mkdir()
        (folder / "Thumbs.db").touch()
    for _ in range(2):
        done = cli("search", "גשם", *named, "--index", "i.db", "--quiet")
        assert places(done) == ["a.txt:1"]
        assert f"{folder} was moved or emptied" in done.stderr
    cli("search", "גשם", "elsewhere", "--index", "i.db")
    done = cli("search", "גשם", "--index", "i.db")
    assert (done.stdout.count("\n"), "elsewhere" in done.stdout, done.stderr) == (1, True, "")


def test_a_lost_folder_is_kept_while_others_are_searched(cli, folder):
    cli("search", "גשם", "texts", "--index", "i.db")
    shutil.rmtree(folder)
    Path("c.txt").write_text("גשמים", "utf-8")
    assert places(cli("search", "גשם", "c.txt", "--index", "i.db")) == ["c.txt:1"]
    assert places(cli("search", "גשם", "--index", "i.db")) == ["a.txt:1", "c.txt:1"]


def test_an_encoding_is_remembered_for_a_file_and_for_its_folder(cli, folder):
    Path("old").mkdir()
    Path("old/a.txt").write_text("גשם", "cp862")
    cli("search", "גשם", "old", "--encoding", "cp862", "--index", "i.db")
    assert places(cli("search", "גשם", "texts", "--index", "i.db")) == ["a.txt:1"]
    Path("old/a.txt").write_text("שלג\nגשם", "cp862")
    Path("old/b.txt").write_text("גשם", "cp862")
    assert places(cli("search", "גשם", "old", "--index", "i.db")) == ["a.txt:2", "b.txt:1"]
    assert len(places(cli("search", "גשם", "--index", "i.db"))) == 3
    Path("old").rename("moved")
    assert places(cli("search", "גשם", "moved", "--index", "i.db")) == ["a.txt:2", "b.txt:1"]


def test_an_index_that_is_up_to_date_is_only_read(cli, folder):
    cli("search", "גשם", "texts", "--index", "i.db")
    before = Path("i.db").read_bytes()
    assert places(cli("search", "גשם", "texts", "--index", "i.db", "--lang", "ar")) == ["a.txt:1"]
    assert Path("i.db").read_bytes() == before


def test_the_output_does_not_replace_a_file_of_the_index(cli, folder):
    cli("search", "גשם", "texts", "--index", "i.db")
    for named in [], ["texts/b.txt"]:
        assert "also an input" in cli("search", "גשם", *named, "--index", "i.db", "-o", "texts/a.txt").stderr


def test_an_index_that_was_never_finished_is_no_index(cli, folder, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    assert "there is no file" in cli("search", "גשם", "nowhere", "--index", "i.db").stderr
    assert not Path("i.db").exists()
    monkeypatch.setattr(TermReader, "words", interrupt)
    assert cli("search", "גשם", "texts", "--index", "i.db").returncode == 130
    assert "there is no index" in cli("search", "גשם", "--index", "i.db").stderr


@pytest.mark.parametrize("flags", [[], ["--root"]])
def test_a_long_line_gives_windows(cli, tmp_path, flags):
    line = "היום ירד גשם חזק מאוד בצפון הארץ ובמרכזה ולכן קיבלנו מכתב. " * 100
    (tmp_path / "a.txt").write_text(line, "utf-8")
    hits = objects(cli("search", "מכתב", tmp_path / "a.txt", "--format", "jsonl", *flags))
    assert len({hit["offset"] + hit["matches"][0][0] for hit in hits}) == (100 if flags else 1)
    for hit in hits:
        assert len(hit["text"]) <= 1000 and line.startswith(hit["text"], hit["offset"])
        assert {hit["text"][start:end] for start, end in hit["matches"]} == {"מכתב"}


def test_the_page_counts_its_hits_and_cuts_no_short_text(cli, folder):
    verse = "מכתב " + "בְּרֵאשִׁית בָּרָא אֱלֹהִים " * 20 + "סוף"
    (folder / "c.txt").write_text(verse, "utf-8")
    page = cli("search", "מכתב", "texts", "--limit", "2", "--format", "html").stdout
    assert "2 of 4 hits" in page and verse.removeprefix("מכתב") in page
    assert "No hits" in cli("search", "פיל", "texts", "--format", "html").stdout
    assert "No hits" in cli("search", "--root", "פקד", "texts", "--format", "html").stdout
