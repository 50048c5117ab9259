import csv
import datetime
import gzip
import io
import json

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import SemiticError
from spacy_semitic.io import cells, tables
from spacy_semitic.io.reader import Reader, ReadOptions

HEADER = ["id", "מה נכתב", "city"]
ROWS = [
    ["1", "הכרטיס שלי לא הגיע, מה עושים?", "חיפה"],
    ["2", 'שורה ראשונה\nושורה "שנייה"; עוד', "חיפה"],
    ["3", "שכחתי את הקוד הסודי שלי", "עכו"],
]


def as_csv(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue()


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tables")

    def run(content, name="t.csv", **options):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tables.read_table(Reader(options=ReadOptions(**options)), folder / name)

    return run


@pytest.mark.parametrize("name", ["t.csv", "t.txt"])
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1255"])
@pytest.mark.parametrize("title", [[], [["דוח חודשי"], []], [["Report", "", ""], ["Made", "2024-01-01", ""]]])
def test_separators_encodings_and_titles(read, name, separator, encoding, title):
    table = read(as_csv([*title, HEADER, *ROWS, [], []], separator).encode(encoding), name)
    assert (table.header, table.rows, table.text_column(None)) == (HEADER, ROWS, 1)


def test_blank_and_short_rows_keep_their_place(read):
    table = read(gzip.compress(b"sep=;\nid;text;x\n1;a b;c\n\n2;d e\n"), "t.csv.gz")
    assert table.rows == [["1", "a b", "c"], ["", "", ""], ["2", "d e", ""]]


def test_prose_with_commas_is_one_column(read):
    lines = ["Hello, my card is lost", '"Hi", he said to me', "", "Thanks, that is all"]
    assert read("\n".join(lines), "t.txt").rows == [[line] for line in lines]
    table = read("\n".join(["Complaint", *lines]))
    assert (table.header, table.rows) == (["Complaint"], [[line] for line in lines])


def test_no_header(read):
    table = read(as_csv(ROWS))
    assert (table.header, table.rows, table.has_header) == (["column 1", "column 2", "column 3"], ROWS, False)


def test_json(read):
    records = [{"id": 1, "body": "my card is lost"}, {"body": "where is it", "tags": ["a"]}]
    for text in ("\n".join(map(json.dumps, records)), json.dumps(records, indent=1)):
        table = read(text, "t.txt")
        assert table.header == ["id", "body", "tags"]
        assert table.rows == [["1", "my card is lost", ""], ["", "where is it", '["a"]']]
        assert table.values[0][0] == 1


def test_xlsx(read):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["A cover"])
    page = book.create_sheet("Messages")
    for row in [["Report"], [], HEADER, [7, "שכחתי את הקוד", datetime.datetime(2024, 3, 1)]]:
        page.append(row)
    book.save(file)
    table = read(file.getvalue(), "t.xlsx")
    assert (table.header, table.rows) == (HEADER, [["7", "שכחתי את הקוד", "2024-03-01"]])
    with pytest.raises(SemiticError, match=r"no sheet 'x'.*Messages"):
        read(file.getvalue(), "t.xlsx", sheet="x")
    with pytest.raises(SemiticError, match="damaged"):
        read(file.getvalue()[:900], "t.xlsx")


def test_categories_are_not_text(read):
    with pytest.raises(SemiticError, match="no column of text"):
        read("id,city,note\n" + "1,York,\n2,Bath,\n" * 6).text_column(None)


def test_choosing_the_column(read):
    table = read("Asked,Answered\nwhere is my card,it is on its way\n")
    assert (table.text_column(" answered"), table.text_column("1")) == (1, 0)
    for name in (None, "other"):
        with pytest.raises(SemiticError, match="'Asked', 'Answered'"):
            table.text_column(name)


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        ('id,text\n1,"never closed\n2,b\n', "t.csv", "line 2 has a stray quote"),
        ("id,text\n1,a\n2,b, and c\n", "t.csv", "row 3 has more cells"),
        ('{"a": 1}\n{"a"\n', "t.jsonl", "line 2 is not valid JSON"),
        (b"\xd0\xcf\x11\xe0", "t.xls", "save it as .xlsx"),
    ],
)
def test_faults_are_named(read, content, name, message):
    with pytest.raises(SemiticError, match=message):
        read(content, name)


def test_limit(read, monkeypatch):
    monkeypatch.setattr(cells, "MAX_ROWS", 2)
    with pytest.raises(SemiticError, match="limit of 2 rows"):
        read("a\nb\nc\n")


@given(st.text('ab1א ,;\t"\n\r{}[]:'), st.sampled_from(["t.csv", "t.txt", "t.jsonl"]))
def test_any_text_is_a_rectangle_or_is_refused(read, text, name):
    try:
        table = read(text, name)
    except SemiticError as error:
        assert "\n" not in str(error)
    else:
        assert all(len(row) == len(table.header) for row in table.rows)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("```csv\nid,text\n1,one two\n2,\n```\n", "t.csv"),
        ('```json\n{"id": 1, "text": "one two"}\n\ufeff{"id": 2, "text": NaN}\n```', "t.jsonl"),
        (json.dumps({"count": 2, "data": [{"id": 1, "text": "one two"}, {"id": 2}]}), "t.json"),
        (json.dumps({"data": [{"id": 1, "text": "one two"}, {"id": 2}]}, indent=1), "t.json"),
    ],
)
def test_wrapped_tables(read, content, name):
    table = read(content, name)
    assert (table.header, table.rows) == (["id", "text"], [["1", "one two"], ["2", ""]])


def test_a_lone_record_is_not_unwrapped(read):
    assert read('{"text": "one two", "tags": [{"a": 1}]}', "t.jsonl").header == ["text", "tags"]


def test_an_empty_text_column_does_not_give_way_to_categories(read):
    with pytest.raises(SemiticError, match="no column of text"):
        read("id,city,text\n" + "1,York,\n2,Bath,\n" * 2).text_column(None)


@pytest.mark.parametrize("name", ["t.csv", "t.txt"])
@pytest.mark.parametrize("at", [0, 1, 2])
@pytest.mark.parametrize("kind", ["Question", "הודעה", "comment"])
@pytest.mark.parametrize(
    ("header", "ids"),
    [
        (["id", "type", "description"], "1 2 3 4"),
        (["מפתח", "מיון", "מה קרה"], "T-1 T-2 T-3 T-4"),
        (["who", "kind", "what happened"], "Dana Omar Lea Sami"),
    ],
)
def test_a_category_is_no_heading(read, header, ids, kind, at, name):
    texts = [
        "my card is lost again today",
        "card lost",
        "the app does not open on my phone",
        "I forgot my code again",
    ]
    rows = [
        [key, kind if row == at else "Bug", text]
        for row, (key, text) in enumerate(zip(ids.split(), texts, strict=True))
    ]
    table = read(as_csv([header, *rows]), name)
    assert (table.header, table.rows, table.text_column()) == (header, rows, 2)
    if ids[-1].isdigit():
        assert read(as_csv(rows)).rows == rows


@pytest.mark.parametrize(
    ("rows", "start"),
    [
        ([["Report", "Support team"], ["id", "text"], ["1", "one two three"], ["2", "four five"]], 2),
        ([["text", "2023", "2024"], ["one two three", "5", "6"], ["four five", "7", "8"]], 1),
        ([["type", "description"], ["Bug", "Question"], ["Idea", "one two three"]], 1),
        ([["description"], ["my card is lost"], ["Question"], ["where is my card"], ["I forgot my code"]], 1),
        ([["Report"], ["Text"], ["my card is lost"]], 2),
        ([["1", "one two", ""], ["2", "three four", "x"], ["3", "five six", "y"]], 0),
    ],
)
def test_where_the_rows_start(read, rows, start):
    assert read(as_csv(rows)).rows == rows[start:]


@pytest.mark.parametrize(
    "lines",
    [
        ["id\ttext", '1\t"one two', "2\tthree", '3\tfour five"', "4\tsix"],
        ["id\ttext", '1\t"one two', '2\tthree"'],
        ["text\tid", '"one two\t1', "three\t2", 'four"\t3'],
        ["id\ttext", '1\t"one" he said', '2\t"never closed', "3\tthree"],
        ["text", '"one two', "three", 'four"'],
    ],
)
def test_quotes_do_not_merge_the_rows_of_tsv(read, lines):
    assert read("\n".join(lines), "t.tsv").rows == [line.split("\t") for line in lines[1:]]


def test_a_stray_quote_leaves_the_quoted_cells_of_tsv_whole(read):
    table = read('id\ttext\n1\t"one\r\ntwo"\n2\t"three" he said\n3\t"a ""b"""\n', "t.tsv")
    assert [row[1] for row in table.rows] == ["one\r\ntwo", '"three" he said', 'a "b"']


@pytest.mark.parametrize("comma", [",", ", ", "، ", ";"])
@pytest.mark.parametrize("first", ["שלום,מה נשמע", "Question,where is it", "הודעה,חשובה", "Hi,all"])
def test_a_text_file_with_a_comma_in_each_line_loses_none(read, first, comma):
    lines = [first, "Well,my card has not come to me yet", "תודה,הכרטיס שלי הגיע הבוקר בדואר רשום"]
    lines = [line.replace(",", comma) for line in lines]
    assert read("\n".join(lines), "t.txt").rows == [[line] for line in lines]
