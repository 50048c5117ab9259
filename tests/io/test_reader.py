import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import OSIS

from spacy_semitic import SemiticError
from spacy_semitic.io.atomic import replacing
from spacy_semitic.io.reader import Reader, ReadOptions, find_files, split_lines
from spacy_semitic.io.units import read_units

HEBREW = ["וכשהילדים התכתבו, בְּבֵית הספר", "", "שורה 2"]
ARABIC = ["وبالكتاب يتعلم الأطفال،", "", "سطر 2"]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("reader") / "file"

    def read(data, reading="qere", **options):
        path.write_bytes(data)
        return [unit.text for unit in read_units(Reader(options=ReadOptions(reading), **options), str(path))]

    return read


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", None]
)
@pytest.mark.parametrize(("lines", "legacy"), [(HEBREW, "cp1255"), (ARABIC, "cp1256")])
def test_ordinary_files_read_alike(read, lines, legacy, encoding, ending, pack):
    assert read(pack(ending.join(lines).encode(encoding or legacy))) == lines


def test_a_long_ascii_start_does_not_settle_the_encoding(read):
    assert read(b"a\n" * 100_000 + "שלום עולם".encode("cp1255"))[-1] == "שלום עולם"


def test_an_ambiguous_code_page_needs_the_language(read):
    data = "من".encode("cp1256")
    with pytest.raises(SemiticError, match="give --lang"):
        read(data)
    assert (read(data, lang="ar"), read(data, lang="he")) == (["من"], ["דה"])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "binary"),
        ("שלום עולם\nעוד".encode() + b"\xff", "line 2 is not valid utf-8"),
        ("שלום עולם\nועוד שורה\0 אחת, ארוכה יותר".encode(), "line 2 holds binary data"),
        (b"%PDF-1.4\n1 0 obj", "PDF file"),
        (b"PK\x03\x04\x14\0", "damaged zip"),
        (b"<osis><p>text</p></osis>", "no <verse>"),
        ("שלום".encode()[:-1], "not valid utf-8"),
        ("Привет, это русский текст о погоде".encode("cp1251"), "give --encoding"),
        (gzip.compress(b"text " * 100)[:-10], "damaged gzip"),
    ],
)
def test_bad_files_name_the_cause(read, data, message):
    with pytest.raises(SemiticError, match=message):
        read(data)


@given(st.binary(max_size=60), st.sampled_from([b"", b"\x1f\x8b", b"\xff\xfe", b"<osis>"]))
def test_any_bytes_give_text_or_a_message(read, data, start):
    try:
        assert not any("\n" in line or "\0" in line for line in read(start + data))
    except SemiticError as error:
        assert str(error).startswith("cannot read")


@given(st.lists(st.text("a\r\n", min_size=1)))
def test_lines_do_not_depend_on_the_pieces(pieces):
    assert list(split_lines(pieces, "")) == "".join(pieces).splitlines()


def test_osis(read):
    assert read(OSIS.encode()) == ["וְאֵת־הַבַּיִת נַעֲרָה", "עוד פסוק"]
    assert read(OSIS.encode(), "ketiv")[0] == "וְאֵת־הַבַּיִת נער"
    with pytest.raises(SemiticError, match="entities"):
        read(b'<!DOCTYPE osis [<!ENTITY a "b">]><osis><verse>&a;</verse></osis>')
    with pytest.raises(SemiticError, match="damaged XML"):
        read(OSIS[:-9].encode())


def test_folders_are_read_in_order_without_hidden_files(tmp_path):
    for name in ("b.txt", "a.txt", ".hidden"):
        (tmp_path / name).touch()
    assert find_files([tmp_path]) == [str(tmp_path / "a.txt"), str(tmp_path / "b.txt")]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as draft:
        draft.write_text("new")
        raise KeyboardInterrupt
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_limits(read, monkeypatch):
    monkeypatch.setattr("spacy_semitic.io.reader.MAX_LINE", 100_000)
    with pytest.raises(SemiticError, match="a line is past the limit"):
        read(b"a" * 300_000)


@pytest.mark.slow
def test_a_gzip_bomb_is_refused_before_its_first_line(tmp_path):
    (tmp_path / "bomb").write_bytes(gzip.compress(b"\n" * (1 << 24)) * 20)
    with pytest.raises(SemiticError, match="unpacks past the limit"):
        next(Reader().lines(tmp_path / "bomb"))


@pytest.mark.parametrize("start", ["\n \n", "<!--" + "licence " * 1000 + "-->"])
def test_osis_after_blank_lines_or_a_long_comment(read, start):
    body = OSIS if start.isspace() else OSIS.partition("?>")[2]
    assert read((start + body).encode()) == read(OSIS.encode())


def test_a_query_that_the_locale_could_not_decode(cli, tmp_path):
    (tmp_path / "in.txt").write_text("שלום עולם", "utf-8")
    query = "שלום".encode().decode("ascii", "surrogateescape")
    assert cli("search", query, tmp_path / "in.txt").stdout.endswith(":1: [שלום] עולם\n")


@pytest.mark.parametrize("encoding", ["iso8859-6", "cp1256"])
@pytest.mark.parametrize(
    "text", ["كتاب", "مرحبا", "سلام", "شكرا جزيلا", "في البيت", "كتب الولد رسالة", "اهلا وسهلا"]
)
def test_short_arabic_in_either_code_page(read, text, encoding):
    assert read(text.encode(encoding), lang="ar") == [text]
    try:
        assert read(text.encode(encoding)) == [text]
    except SemiticError as error:
        assert " " not in text and "give --lang" in str(error)


@pytest.mark.parametrize("name", ["utf-16", "UTF16", "utf_32"])
@pytest.mark.parametrize("order", ["-le", "-be", ""])
@pytest.mark.parametrize("text", ["שלום", "مرحبا", "hello"])
def test_a_named_encoding_needs_no_byte_order_mark(read, text, name, order):
    assert read(text.encode(f"utf-{name[-2:]}{order}"), encoding=name) == [text]
