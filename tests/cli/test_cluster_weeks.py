"""The command from week to week: new groups, changes, edits and breakdowns."""

import csv
import json
import re
import shutil
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import spacy
from messages import EN, HE, METHODS

STORED = Path(__file__).parents[1] / "stored"
DELIVERY, PASSWORD, CANCEL, CHARGE = (HE[subject::4] for subject in range(4))
APP = ["האפליקציה קורסת", "האפליקציה קורסת בטלפון", "אפליקציה קורסת תמיד", "בטלפון האפליקציה קורסת"]
BRANCH = ["הסניף סגור", "הסניף סגור בערב", "סניף סגור בבוקר"]
pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:.*W095")]


@pytest.fixture
def week(cli, tmp_path, monkeypatch):
    """Run the command on some texts, and return the rows that it prints."""
    monkeypatch.chdir(tmp_path)

    def run(texts, *options):
        with open("week.csv", "w", encoding="utf-8", newline="") as file:
            rows = (
                [f"{12 + i % 2}/03/2026", "עכו" if i % 4 else "לוד", text] for i, text in enumerate(texts)
            )
            csv.writer(file).writerows([["sent", "city", "text"], *rows])
        done = cli("cluster", "week.csv", *options)
        assert done.returncode == 0, done.stderr
        run.notes = done.stderr
        if "jsonl" in options:
            return {row["text"]: row for row in map(json.loads, done.stdout.splitlines())}
        return list(csv.DictReader(done.stdout.splitlines(), delimiter="\t"))

    return run


def row_of(rows, texts):
    (row,) = (row for row in rows if row["example"] in texts)
    return row


def sheet_rows(path, title):
    header, *rows = openpyxl.load_workbook(path)[title].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def edit(path, changes):
    """Change cells of the sheet of clusters, in the row whose example is among some texts."""
    book = openpyxl.load_workbook(path)
    header, *rows = book["clusters"].rows
    for texts, heading, value in changes:
        cells = [{name.value: cell for name, cell in zip(header, row, strict=True)} for row in rows]
        next(row for row in cells if row["example"].value in texts)[heading].value = value
    book.save(path)


SAME = ("--model", "groups", "--save", "groups")


@pytest.mark.parametrize("method", METHODS)
def test_a_new_subject_is_new_once(week, method):
    first = week(HE, "--method", method, "--save", "groups")
    assert list(first[0]) == ["cluster", "size", "name", "terms", "example"]
    second = week([*HE, *APP, "ג'ירפות"], *SAME)
    new = row_of(second, APP)
    assert (new["change"], new["size"], new["cluster"]) == ("new", "4", str(len(first)))
    assert [(row["name"], row["change"]) for row in second[: len(first)]] == [
        (row["name"], "steady") for row in first
    ]
    assert (second[-1]["cluster"], second[-1]["example"]) == ("-1", "ג'ירפות")
    assert (
        week(["ג'ירפות", *APP, *HE], *SAME) == second
    )  # the same week again is still compared with the first
    third = week([*HE, *APP[1:], *BRANCH], *SAME)
    known = row_of(third, APP)
    assert (known["cluster"], known["change"], known["previous_size"]) == (new["cluster"], "steady", "4")
    assert [row["example"] in BRANCH for row in third if row["change"] == "new"] == [True]
    assert spacy.load("groups")(BRANCH[0])._.cluster_label == row_of(third, BRANCH)["name"]


def test_the_rows_have_a_score_and_a_change(week):
    week(HE, "--save", "groups")
    before = Path("groups/term_clusters/model").read_bytes()
    rows = week([*HE, *APP], "--model", "groups", "--format", "jsonl")
    assert list(rows[HE[0]])[3:] == ["cluster", "cluster_name", "cluster_score", "cluster_change"]
    assert (rows[HE[0]]["cluster_change"], rows[APP[0]]["cluster_change"]) == ("steady", "new")
    assert max(rows[text]["cluster_score"] for text in APP) < min(rows[text]["cluster_score"] for text in HE)
    assert Path("groups/term_clusters/model").read_bytes() == before


def test_growing_and_shrinking(week):
    week(HE * 5, "--save", "groups")
    rows = week([*DELIVERY * 15, *PASSWORD, *CANCEL * 5, *CHARGE * 5], "--model", "groups")
    assert [row_of(rows, texts)["change"] for texts in (DELIVERY, PASSWORD, CANCEL)] == [
        "growing",
        "shrinking",
        "steady",
    ]
    assert list(row_of(rows, DELIVERY).values())[-3:] == ["57.7", "30", "25.0"]


def test_the_example_is_typical(week):
    week(EN, "--save", "groups")
    odd = "On holiday with my aunt I saw the exchange rate was wrong"
    rows = week(
        [odd, "exchange rate is wrong", "wrong exchange rate", "my exchange rate was wrong"], *SAME[:2]
    )
    (row,) = (row for row in rows if row["size"] != "0" and row["cluster"] != "-1")
    assert "exchange rate" in row["example"] and row["example"] != odd


@pytest.mark.parametrize("method", METHODS)
def test_an_edited_workbook_carries_into_next_week(week, cli, method):
    week(HE, "--method", method, "--save", "groups")
    week([*HE, *APP, *BRANCH], *SAME, "-o", "out.xlsx")
    app = row_of(sheet_rows("out.xlsx", "clusters"), APP)["cluster"]
    edit("out.xlsx", [(APP, "name", "דיגיטל"), (PASSWORD, "merge_into", app), (BRANCH, "delete", "x")])
    done = cli("cluster", *SAME, "--edits", "out.xlsx")
    assert [line.split()[0] for line in done.stderr.splitlines()] == ["renamed", "merged", "deleted"]
    rows = week([*HE, *APP, *BRANCH, "הסניף סגור היום"], *SAME)
    merged = next(row for row in rows if row["name"] == "דיגיטל")
    assert (merged["size"], merged["previous_size"], merged["change"]) == ("10", "10", "steady")
    assert list(rows[-1].values())[:3] == ["-1", "4", "(like deleted groups)"]
    assert "new" not in {row["change"] for row in rows}


def test_edits_come_with_the_texts(week):
    week(HE, "--save", "groups", "-o", "out.xlsx")
    edit("out.xlsx", [(CANCEL, "name", "נטישה")])
    assert row_of(week(HE[1:], "--model", "groups", "--edits", "out.xlsx"), CANCEL)["name"] == "נטישה"
    assert "this run only" in week.notes and "נטישה" not in [row["name"] for row in week(HE, *SAME[:2])]
    week(HE[1:], "--model", "groups", "--edits", "out.xlsx", "--save", "next")
    assert spacy.load("next")(CANCEL[0])._.cluster_label == "נטישה"


def test_a_new_group_does_not_take_a_name_in_use(week):
    week(HE, "--save", "groups")
    name = row_of(week([*HE, *APP], *SAME[:2]), APP)["name"]
    nlp = spacy.load("groups")
    nlp.get_pipe("term_clusters").names[0] = name
    nlp.to_disk("groups")
    assert row_of(week([*HE, *APP], *SAME[:2]), APP)["name"] == f"{name} (2)"


@pytest.mark.parametrize("name", ["defaults", "papers"])
def test_a_model_of_the_first_release_gets_sizes(week, name):
    shutil.copytree(STORED / "1" / name, "groups")
    others = {path: path.read_bytes() for path in Path("groups").rglob("*") if path.is_file()}
    del others[Path("groups/term_clusters/model")]
    old = [texts[0] for texts in spacy.load("groups").get_pipe("term_clusters").examples.values()]
    rows = week([*old, *APP], *SAME, "--report", "page.html")
    assert (row_of(rows, APP)["change"], rows[0]["change"], rows[0]["previous_size"]) == ("new", "", "")
    assert "no earlier week" in Path("page.html").read_text("utf-8")
    assert row_of(week([*old, *APP[1:]], *SAME), APP)["previous_size"] == "4"
    assert {path: path.read_bytes() for path in others} == others


def test_a_pipeline_with_its_own_vectors(week):
    nlp = spacy.blank("en")
    for word, axis in {"dog": 0, "puppy": 0, "wolf": 0, "car": 1, "truck": 1, "van": 1}.items():
        nlp.vocab.set_vector(word, np.eye(2, dtype="f")[axis])
    nlp.add_pipe("term_clusters", config={"vectors": True}).fit(
        map(nlp.make_doc, ["dog", "puppy", "car", "truck"])
    )
    nlp.to_disk("groups")
    rows = week(["wolf", "dog", "van"], *SAME, "--format", "jsonl")
    assert -1 != rows["wolf"]["cluster"] == rows["dog"]["cluster"] != rows["van"]["cluster"] != -1


def test_breakdowns(week):
    week([*HE, ""], "--by", "sent", "--by", "2", "-o", "out.xlsx")
    assert openpyxl.load_workbook("out.xlsx").sheetnames == ["texts", "clusters", "by sent", "by city"]
    number = row_of(sheet_rows("out.xlsx", "clusters"), DELIVERY)["cluster"]
    assert list(sheet_rows("out.xlsx", "by sent")[number].items())[2:] == [
        ("size", 6),
        ("2026-03-12", 6),
        ("2026-03-13", 0),
    ]
    assert list(sheet_rows("out.xlsx", "by city")[number].items())[3:] == [("עכו", 0), ("לוד", 6)]
    assert row_of(week(HE, "--by", "sent", "--period", "month"), DELIVERY)["sent: 2026-03"] == "6"


def test_an_empty_week_keeps_the_saved_sizes(week):
    week(HE, "--save", "groups")
    assert {row["size"] for row in week([], *SAME, "--by", "city", "--report", "page.html")} == {"0"}
    assert week(HE[1:], *SAME)[0]["previous_size"] == "6"


def test_refusals(week, cli):
    week(HE[:12], "--save", "other")
    week(HE, "--save", "groups")
    week([*HE, *APP], "--model", "groups", "-o", "unsaved.xlsx")
    before = Path("groups/term_clusters/model").read_bytes()
    for options, status, message in [
        (["week.csv", "--edits", "unsaved.xlsx"], 2, "--model"),
        (["--model", "groups", "--edits", "unsaved.xlsx"], 2, "give --save"),
        ([*SAME, "--edits", "unsaved.xlsx"], 1, "row 6: the model has no cluster 4.*without --save"),
        (["week.csv", "--model", "other", "--edits", "unsaved.xlsx"], 1, "another model"),
        (["week.csv", *SAME, "--edits", "unsaved.xlsx", "-o", "unsaved.xlsx"], 1, "also an input"),
        (["week.csv", *SAME, "--edits", "absent.csv"], 1, "no file absent.csv"),
        (["week.csv", *SAME, "--edits", "other"], 1, "is a folder"),
        (["week.csv", *SAME, "--clusters", "3"], 2, "has its groups already"),
        (["week.csv", "--model", "groups", "--save", "."], 1, "not just saved groups"),
        (["week.csv", *SAME, "--by", "town"], 1, "no column 'town'"),
        (["week.csv", "--by", "city", "-o", "out.csv"], 2, "no place for --by"),
        (["week.csv", "--period", "day"], 2, "name it with --by"),
    ]:
        done = cli("cluster", *options)
        assert done.returncode == status and re.search(message, done.stderr), done.stderr
    assert Path("groups/term_clusters/model").read_bytes() == before
