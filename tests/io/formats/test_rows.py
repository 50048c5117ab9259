"""The text field of JSON, XLSX and CSV, as units."""

import io
import json
import zipfile

import openpyxl
import pytest

from spacy_semitic import SemiticError
from spacy_semitic.io import tables
from spacy_semitic.io.formats import json_rows

TEXTS = ["הילדים כתבו מכתב", "המורה שמחה מאוד"]
RECORDS = [{"id": number, "מה נכתב": text} for number, text in enumerate(TEXTS, 7)]
COLUMNS = {key: [record[key] for record in RECORDS] for key in RECORDS[0]}


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize("column", [None, "מה נכתב"])
@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize(
    "value",
    [
        RECORDS,
        COLUMNS,
        COLUMNS | {"user": [{"name": "a"}, {"name": "b"}]},
        {key: dict(enumerate(cells)) for key, cells in COLUMNS.items()},
        {key: dict(zip("ab", cells, strict=True)) for key, cells in COLUMNS.items()},
        dict(enumerate(RECORDS)),
        {"count": 2, "tags": ["a"], "rows": RECORDS},
        {"train": RECORDS[:1], "test": RECORDS[1:]},
        {"meta": {"page": 1}, "data": {"items": RECORDS}},
        [list(RECORDS[0]), *(list(record.values()) for record in RECORDS)],
        {"מה נכתב": TEXTS},
    ],
    ids=range(11),
)
def test_shapes_of_json(texts, value, indent, column):
    assert texts(json.dumps(value, indent=indent), "a.json", column=column) == TEXTS


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("values", [RECORDS, TEXTS])
def test_values_that_follow_one_another(texts, values, indent):
    assert texts("\n".join(json.dumps(value, indent=indent) for value in values), "a.jsonl") == TEXTS
    assert texts(json.dumps(values, indent=indent), "a.txt") == TEXTS


def test_nested_fields(read, texts):
    content = json.dumps(
        [{"post": {"body": TEXTS[0]}, "turns": [{"say": "a b"}, {"say": "c"}], "x": "\0\ud800"}]
    )
    assert texts(content, "a.json", column="post.body") == TEXTS[:1]
    assert (
        texts(content, "a.json", column="turns.say") == texts(content, "a.json", column="turns") == ["a b\nc"]
    )
    assert texts(content, "a.json", column="x") == ["\ufffd\ufffd"]
    with pytest.raises(SemiticError, match="several columns of text: choose with --column"):
        read(json.dumps({"asked": TEXTS, "answered": TEXTS}), "a.json")


@pytest.mark.parametrize("sample", [2, 100])
@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('id,body\n7,"one, two"\n\n8,\n9,three\n', "a.csv"),
        ("id;body\n7;one, two\n\n8;\n9;three\n", "a.txt"),
        ('\n{"id": 7, "body": "one, two"}\n\n{"id": 8}\n{"body": "three", "id": 9}', "a.jsonl"),
        (workbook(a=[["id", "body"], [7, "one, two"], [], [8], [9, "three"]]), "a.xlsx"),
    ],
    ids=["csv", "txt", "jsonl", "xlsx"],
)
def test_a_row_has_its_number_and_its_other_cells(read, placed, monkeypatch, content, name, sample):
    for module in (tables, json_rows):
        monkeypatch.setattr(module, "ROW_SAMPLE", sample)
    found = [(unit.line, unit.text, unit.fields) for unit in read(content, name, column="Body")]
    assert found == [(2, "one, two", {"id": "7"}), (5, "three", {"id": "9"})]
    assert placed(content, name, column="2", reference_column="id") == [("7", "one, two"), ("9", "three")]
    with pytest.raises(SemiticError, match="no column 'other'; its columns are 'id', 'body'"):
        read(content, name, column="other")


def test_without_a_column_csv_is_read_line_by_line(read, texts):
    assert texts("id,text\n1,one", "a.csv") == ["id,text", "1,one"]
    assert texts("body\nhi\nno", "a.txt", column="body") == ["hi", "no"]
    assert texts("Well, hello\nYes, you", "a.txt", column="body") == ["Well, hello", "Yes, you"]
    assert "shows no columns" in read.warnings[0]


def test_csv_warns_of_quotes_that_hold_whole_rows(read, texts):
    assert texts('id,text\n1,"one\n2,two\n3,three"\n', "a.csv", column="text") == ["one\n2,two\n3,three"]
    assert "lines 2 to 4" in read.warnings[0]
    texts('id,text\n1,"Hello,\nmy card is lost.\nThanks, Dana"\n', "a.csv", column="text")
    assert read.warnings == []


def test_every_sheet_is_read_or_named(read, placed):
    cover = [["Exported in July"]]
    content = workbook(
        Cover=cover,
        May=[["text"], ["one two"], [" "], [" "], ["four"]],
        June=[["text"], ["three"]],
        Sums=[["a", "b"], [1, 2]],
        Empty=[],
    )
    assert placed(content, "a.xlsx") == [("May!2", "one two"), ("May!5", "four"), ("June!2", "three")]
    assert [warning.split()[3] for warning in read.warnings] == ["'Cover'", "'Sums'"]
    assert placed(content, "a.xlsx", sheet="june") == [("2", "three")]


@pytest.mark.parametrize(
    ("saved", "found", "warns"),
    [
        ("><f>A2</f><v/>", [], True),
        ("><f>A2</f><v>0</v>", ["0"], True),
        (' t="str"><f>A2</f><v>x</v>', ["x"], False),
        (' t="str"><f>""</f><v></v>', [], False),
    ],
)
def test_a_formula_with_no_saved_value_is_named(read, texts, saved, found, warns):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(a=[["text"], ["one two"], [5]]))) as old,
        zipfile.ZipFile(file, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b' t="n"><v>5</v>', saved.encode()))
    assert texts(file.getvalue(), "a.xlsx") == ["one two", *found]
    assert ["formula in a!A3" in warning for warning in read.warnings] == [True] * warns


def test_morphs_takes_the_counts_of_a_workbook(cli, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook(a=[["word", "count"], ["walk", 12], ["walks", 3]]))
    rows = cli("morphs", tmp_path / "a.xlsx", "--show", "words", "--format", "jsonl").stdout.splitlines()
    assert {row["text"]: row["count"] for row in map(json.loads, rows)} == {"walk": 12, "walks": 3}
