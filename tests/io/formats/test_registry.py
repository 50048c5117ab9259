import io
import sys
import zipfile

import pytest
from samples import OSIS

from spacy_semitic.io import formats
from spacy_semitic.io.formats.treebank import TREEBANK
from spacy_semitic.io.formats.word_counts import WORD_COUNTS
from spacy_semitic.io.passages import Layout, read_passages
from spacy_semitic.io.reader import CHUNK, Reader
from spacy_semitic.io.source import Source
from spacy_semitic.io.tables import TABLE, read_table
from spacy_semitic.io.units import UNITS, peek_language, read_units

#: Like a Word file, it is a zip file, which the workbook format would otherwise claim.
NEW_FORMAT = """
import io
import zipfile

from ..tables import TABLE, Table
from ..units import UNITS, Unit
from . import Format, Precedence


def _lines(source):
    return zipfile.ZipFile(io.BytesIO(source.hold())).read("memo").decode().splitlines()


FORMAT = Format(
    "a memo",
    Precedence.BINARY,
    lambda source: source.signature.startswith(b"PK") and b"memo" in source.signature,
    {
        UNITS: lambda source: (Unit(line, source.name, n) for n, line in enumerate(_lines(source), 1)),
        TABLE: lambda source: Table.from_lines(source.name, _lines(source)),
    },
)
"""
CONLLU = "1\tשלום" + "\t_" * 8 + "\n"


@pytest.fixture
def new_format(tmp_path, monkeypatch):
    (tmp_path / "zipped_memo.py").write_text(NEW_FORMAT, "utf-8")
    monkeypatch.setattr(formats, "__path__", [*formats.__path__, str(tmp_path)])
    formats.all_formats.cache_clear()
    yield
    formats.all_formats.cache_clear()
    sys.modules.pop(f"{formats.__name__}.zipped_memo", None)


def test_a_new_format_is_one_module(new_format, tmp_path, cli):
    path, lines = str(tmp_path / "letter"), ["הילדים כתבו", "המורה שמחה"]
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("memo", "\n".join(lines))
    assert [unit.text for unit in read_units(Reader(), path)] == lines
    assert read_table(Reader(), path).rows == [[line] for line in lines]
    assert [passage.text for passage in read_passages(Reader(), path, Layout())] == lines
    assert "המורה" in cli("morphs", path, "--show", "words", "--format", "jsonl").stdout


@pytest.mark.parametrize(
    ("name", "text", "views", "expected"),
    [
        ("a", OSIS, [UNITS], "OSIS XML"),
        ("a", "id,text\n1,one\n2,two\n", [TABLE], "CSV"),
        ("a.csv", "id,text\n1,one\n2,two\n", [UNITS], "plain text"),
        ("a.csv", '{"text": "one"}', [TABLE], "JSON"),
        ("a", "# comment\n" * CHUNK + CONLLU, [TREEBANK, UNITS], "CoNLL-U"),
        ("a", "walk 3\ntalk 2\n", [WORD_COUNTS, UNITS], "a word list"),
        ("a", "Well, it is prose.\n", [TREEBANK, WORD_COUNTS, TABLE], "plain text"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_recognising_a_file_leaves_it_unread(tmp_path, name, text, views, expected):
    (tmp_path / name).write_bytes(text.encode())
    source = Source(Reader(), tmp_path / name)
    assert formats.find_format(source, *views).name == expected
    assert "".join(source.text()) == text


def test_standard_input_is_read_once_and_no_further_than_needed(monkeypatch):
    data, reads = CONLLU.encode() * 100_000, []
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    source = Source(Reader(progress=reads.append), "-")
    assert peek_language(source) == "he"
    assert formats.find_format(source, TREEBANK, UNITS).name == "CoNLL-U"
    assert sum(reads) <= 3 * CHUNK
    assert "".join(source.text()).encode() == data
    assert sum(reads) == len(data)
