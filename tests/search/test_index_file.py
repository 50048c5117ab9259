"""An index on disk: other writers, other releases, and damage."""

import shutil
import sqlite3
import threading
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import Index, SemiticError
from spacy_semitic.search import database
from spacy_semitic.search import index as index_module
from spacy_semitic.search.terms import TermReader

FIRST = Path(__file__).parents[1] / "stored/1/index.db"


def change(path, script, *values):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        connection.execute(script, values)


@pytest.fixture
def path(tmp_path):
    with Index(tmp_path / "i.db") as index:
        index.add(["ירד גשם", "ירד שלג"], ["a", "b"])
    return tmp_path / "i.db"


def test_a_second_writer_waits_and_a_reader_does_not(path, monkeypatch):
    monkeypatch.setattr(database, "_TRY", 0.01)
    first, second = Index(path), Index(path)
    waiting = threading.Thread(target=second.add, args=(["גשמים"], ["d"]))

    def texts():
        yield "הגשם"
        waiting.start()
        waiting.join(0.1)
        with Index(path) as reader:
            assert waiting.is_alive() and len(reader.search("גשם")) == 1

    first.add(texts(), ["c"])
    waiting.join()
    assert sorted(hit.id for hit in first.search("גשם")) == ["a", "c", "d"]


def test_waiting_has_a_limit(path, monkeypatch):
    monkeypatch.setattr(database, "_TRY", 0.01)
    monkeypatch.setattr(database, "LONGEST_WAIT", 0.02)
    with closing(sqlite3.connect(path, isolation_level=None)) as other, Index(path) as index:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(SemiticError, match="locked"):
            index.delete(["a"])


def test_another_release_analyses_the_text_again_once(path, monkeypatch):
    analysed, words = [], TermReader.words
    monkeypatch.setattr(TermReader, "words", lambda self, text: analysed.append(text) or words(self, text))
    Index(path).close()
    assert not analysed
    monkeypatch.setattr(index_module, "_release", lambda: "another")
    for _ in range(2):
        with Index(path) as index:
            assert (len(index.search("ירד")), analysed) == (2, ["ירד גשם", "ירד שלג"])


def test_every_source_of_terms_is_in_the_name_of_the_release():
    package = Path(index_module.__file__).parents[1]
    assert all(list(package.glob(pattern)) for pattern in index_module._TERM_MAKERS)


def test_terms_that_come_out_otherwise_are_still_deleted(path, monkeypatch):
    words = TermReader.words
    monkeypatch.setattr(TermReader, "words", lambda self, text: words(self, text.replace("גשם", "ברד")))
    with Index(path) as index:
        index.delete(["a"])
        assert (len(index), [hit.id for hit in index.search("ירד גשם")]) == (1, ["b"])


def test_a_read_only_index_of_the_first_release_is_searched_on_a_copy(tmp_path, monkeypatch, caplog):
    path, connect = Path(shutil.copy(FIRST, tmp_path)), sqlite3.connect

    def read_only(name, *arguments, **options):
        return connect(f"{name.as_uri()}?mode=ro" if name else name, *arguments, uri=True, **options)

    monkeypatch.setattr(sqlite3, "connect", read_only)
    with Index(path) as index:
        assert index.search("ירושלים") and "cannot be written" in caplog.text
        with pytest.raises(SemiticError, match="readonly"):
            index.add(["גשם"])
    assert path.read_bytes() == FIRST.read_bytes()


def test_an_interrupted_migration_changes_nothing(tmp_path, monkeypatch):
    path = Path(shutil.copy(FIRST, tmp_path))
    monkeypatch.setattr(TermReader, "words", None)
    with pytest.raises(TypeError):
        Index(path)
    assert path.read_bytes() == FIRST.read_bytes()


def test_the_encoding_of_the_first_release_is_remembered(cli, tmp_path):
    path, file = shutil.copy(FIRST, tmp_path), tmp_path / "old.txt"
    file.write_text("ירד גשם", "cp862")
    change(path, "UPDATE files SET path = ?, stamp = '1 2 3 qere cp862'", bytes(file))
    assert cli("search", "גשם", file, "--index", path).stdout.endswith("ירד [גשם]\n")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("PRAGMA user_version = 99", "format 99"),
        ("PRAGMA application_id = 0", "another program"),
        ("CREATE TRIGGER t AFTER INSERT ON texts BEGIN DELETE FROM fields; END", "damaged: delete it"),
        ("INSERT INTO settings VALUES ('taught he', 'YWJj')", "damaged: delete it"),
        ("INSERT INTO settings VALUES ('taught he', x'00ff')", "damaged: delete it"),
    ],
)
def test_other_databases_are_refused(path, script, message):
    change(path, script)
    with pytest.raises(SemiticError, match=message):
        Index(path)


def test_a_text_file_is_no_index(tmp_path):
    (tmp_path / "a.txt").write_text("גשם" * 100, "utf-8")
    with pytest.raises(SemiticError, match="not a database"):
        Index(tmp_path / "a.txt")


def test_a_full_disk_leaves_the_index_whole(path):
    resource = pytest.importorskip("resource")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with Index(path) as index:
        resource.setrlimit(resource.RLIMIT_FSIZE, (path.stat().st_size, before[1]))
        try:
            with pytest.raises(SemiticError, match="cannot use the index"):
                index.add(["גשם " * 50] * 200)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)
        assert (len(index), len(index.search("גשם"))) == (2, 1)


@pytest.fixture(scope="module")
def damage(tmp_path_factory):
    """Return the bytes of a whole index, the path of a damaged one, and a check of the command on that."""
    from spacy_semitic.cli.main import main

    folder = tmp_path_factory.mktemp("damage")
    sample = folder / "sample.db"
    (folder / "a.txt").write_text("הילדים כתבו\nשָׂבַע", "utf-8")

    def search(*arguments):
        return main(["search", *map(str, arguments), "--index", str(sample), "-o", str(folder / "out.csv")])

    def check():  # main lets any error but a message through
        assert {search("כתבו שָׂבַע"), search("--root", "כתב"), search("--delete", folder)} <= {0, 1}

    assert search("כתבו", folder / "a.txt") == 0
    return sample.read_bytes(), sample, check


@pytest.mark.slow
@given(st.randoms(use_true_random=True), st.booleans())
def test_damaged_bytes(damage, rng, is_first):
    whole, sample, check = damage
    data = bytearray(FIRST.read_bytes() if is_first else whole)
    for at in rng.sample([at for at, byte in enumerate(data) if byte], 2):
        data[at] = rng.randrange(256)
    sample.write_bytes(data)
    check()


@pytest.mark.slow
@given(
    st.sampled_from(
        "totals.texts totals.words totals.analysis texts.metadata texts.checksum texts.offsets texts.text "
        "sources.path sources.is_named sources.stamp sources.reading".split()
    ),
    st.sampled_from(
        [7, -1, 1.5, "", "x\0", "[1]", '{"encoding": 1}', '{"file": [], "line": {}}', b"", b"\xff\0"]
    ),
)
def test_values_of_other_types(damage, column, value):
    whole, sample, check = damage
    sample.write_bytes(whole)
    change(sample, "UPDATE {} SET {} = ?".format(*column.split(".")), value)
    check()
