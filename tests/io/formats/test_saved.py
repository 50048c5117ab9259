"""Files that real programs wrote. Each in ``saved/`` is named for its program, and holds the lines of ``text.txt``."""

import gzip
import io
import json
import sys
import unicodedata
from pathlib import Path

import pytest

from spacy_semitic.io.passages import Layout, read_passages
from spacy_semitic.io.reader import Reader

SAVED = Path(__file__).with_name("saved")
LINES = (SAVED / "text.txt").read_text("utf-8").splitlines()
WHOLE = [
    path.name
    for path in sorted(SAVED.glob("*.*"))
    if "libreoffice-" not in path.name and path.stem[0] not in ".t"
]


def words(texts):
    """A PDF file has a letter's points in the order in which its font draws them."""
    return unicodedata.normalize("NFD", " ".join(texts)).split()


def saved(name):
    if name.endswith(".pdf"):
        pytest.importorskip("pdfminer")
    return SAVED / name


@pytest.mark.parametrize("name", WHOLE)
def test_the_text_comes_back(read, texts, name):
    data, column = saved(name).read_bytes(), "body" if name.endswith(".csv") else None
    found = texts(data, name, column=column)
    assert words(found) == words(LINES)
    assert name.endswith(".pdf") or found == LINES
    assert read.warnings == []
    assert texts(gzip.compress(data), f"{name.upper()}.GZ", column=column) == found
    assert name.endswith(".mhtml") or texts(data, "no suffix", column=column) == found


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["libreoffice.docx", "chromium.pdf", "pandas-columns.json", "pandas.csv", "ffmpeg.vtt"]
)
@pytest.mark.parametrize(
    "command",
    [
        "analyze --format jsonl",
        "morphs --format jsonl",
        "cluster --lang he",
        "concepts",
        "count",
        "convert -o out.spacy",
        "search מכתבים --format jsonl",
    ],
)
def test_every_command_gives_what_it_does_for_plain_text(cli, monkeypatch, tmp_path, name, command):
    def result(path, *options):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(path.read_bytes())))
        done = cli(*command.split(), *options)
        assert done.returncode == 0, done.stderr
        if "jsonl" not in command:
            return done.stdout or done.stderr.splitlines()[-1]
        rows = map(json.loads, done.stdout.splitlines())
        return sorted(words(row.get("text") or row.get("word") or "" for row in rows))

    monkeypatch.chdir(tmp_path)
    expected = result(SAVED / "text.txt")
    assert expected
    assert result(saved(name), *["--column", "body"] * name.endswith(".csv")) == expected


@pytest.mark.parametrize("name", sorted(set(WHOLE) - {"pandas.csv"}))
def test_authors_get_the_text(name):
    assert words(passage.text for passage in read_passages(Reader(), str(saved(name)), Layout())) == words(
        LINES
    )


def test_the_parts_of_a_word_document(texts):
    """It also has a running head, a page number, a deletion, a comment and a hidden word."""
    assert texts((SAVED / "libreoffice-parts.docx").read_bytes(), "a.docx") == [
        *["משפט חדש כאן", "אחת שתיים", "בית-ספר מכתב קישור", "תא", "שכן", "תיבה", "סוף", "הערת שוליים"]
    ]
    page = texts((SAVED / "libreoffice-parts.html").read_bytes(), "a.html")
    assert (page[0].split()[::2], page[-1]) == (["משפט", "כאן"], "הערת שוליים")
