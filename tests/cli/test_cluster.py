import csv
import json

import openpyxl
import pytest
from messages import HE, groups, rows_of, turns

HOSTILE = '=HYPERLINK("x") <script>alert(1)</script>\nשכחתי את הסיסמה \x07 _x0041_'


@pytest.fixture
def sheet(tmp_path):
    rows = [["id", "cluster", "פנייה"], *([f"00{i}", "old", text] for i, text in enumerate([*HE, HOSTILE]))]
    rows.insert(3, ["", "", ""])
    with open(tmp_path / "in.csv", "w", encoding="utf-16", newline="") as file:
        csv.writer(file, delimiter=";").writerows([["דוח"], *rows])
    return tmp_path / "in.csv", rows


@pytest.mark.parametrize(("suffix", "separator"), [("csv", ","), ("tsv", "\t")])
def test_csv_keeps_rows_and_columns(cli, sheet, suffix, separator):
    path, rows = sheet
    out = path.with_name(f"out.{suffix}")
    assert cli("cluster", path, "-o", out).returncode == 0
    header, *written = rows_of(out, delimiter=separator)
    assert out.read_bytes().startswith(b"\xef\xbb\xbf")
    assert header == [*rows[0], "cluster_2", "cluster_name", "cluster_score"]
    assert all(0 <= float(row[5]) <= 1 for row in written if any(row))
    assert [row[:3] for row in written[:-1]] == rows[1:-1] and written[-1][2] == f"'{HOSTILE}"
    blank = written.pop(2)
    assert blank == [""] * 6 and groups([row[3] for row in written[:24]]) == turns(4, 24)


def test_xlsx_and_report_keep_text_as_text(cli, sheet):
    path, _ = sheet
    out, report = path.with_name("out.xlsx"), path.with_name("out.html")
    assert cli("cluster", path, "-o", out, "--report", report).returncode == 0
    book = openpyxl.load_workbook(out)
    assert "f" not in {cell.data_type for page in book for row in page.iter_rows() for cell in row}
    last = json.loads(cli("cluster", out, "--format", "jsonl").stdout.splitlines()[-1])
    assert (last["id"], last["פנייה"]) == ("0024", HOSTILE)
    page = report.read_text("utf-8")
    assert "&lt;script&gt;alert" in page and page.count("<script>") == 1 and page.count('class="bar"') >= 4


def test_refusals(cli, sheet):
    path, _ = sheet
    for options, status, message in [
        (["--column", "body"], 1, "'id', 'cluster', 'פנייה'"),
        (["--save", path.parent], 1, "not just saved groups"),
        (["--report", path], 1, "also an input"),
        (["--clusters", "0"], 2, "whole number"),
    ]:
        done = cli("cluster", path, *options)
        assert done.returncode == status and message in done.stderr
