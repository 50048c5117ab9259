import csv
import json
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text("הילדים התכתבו\nקיבלתי מכתבים ועוד מכתבים\nהוא כתב ספר", "utf-8")
    Path("b.txt").write_text("אתמול שלחתי את המכתב לאמי", "utf-8")


def uses(cli, *arguments):
    return list(map(json.loads, cli("search", "--root", *arguments, "--format", "jsonl").stdout.splitlines()))


@pytest.mark.parametrize("query", ["כתב", "כ-ת-ב", "המכתבים"])
def test_a_root_is_listed_by_lemma_binyan_and_form(cli, query):
    lines = cli("search", "--root", query, "a.txt", "b.txt", "--limit", "1").stdout.splitlines()
    assert lines[:6] == [
        "# כתב: 5 uses of 3 lemmas (a.txt 4, b.txt 1)",
        "## מכתב, NOUN: 3 uses (a.txt 2, b.txt 1)",
        "מכתבים (2)",
        "  a.txt:2: קיבלתי [מכתבים] ועוד מכתבים",
        "מכתב (1)",
        "  b.txt:1: אתמול שלחתי את [המכתב] לאמי",
    ]
    assert lines[6::3] == ["## התכתב, HITPAEL: 1 use (a.txt 1)", "## כתב, PAAL: 1 use (a.txt 1)"]


def test_context_and_counts_follow_the_released_columns(cli):
    header, *rows = csv.reader(
        cli("search", "--root", "כתב", "a.txt", "b.txt", "--format", "csv").stdout.splitlines()
    )
    assert (
        " ".join(header)
        == "form count file line text left word right lemma binyan pos lemma_count book book_count total"
    )
    assert rows[2][5:] == ["אתמול שלחתי את", "המכתב", "לאמי", "מכתב", "", "NOUN", "3", "b.txt", "1", "5"]


def test_an_arabic_verb_has_its_pattern(cli):
    Path("c.txt").write_text("استخدم الولد القلم", "utf-8")
    assert [use["binyan"] for use in uses(cli, "خدم", "c.txt")] == ["استفعل"]


@pytest.mark.parametrize(
    ("query", "lines"), [("שׂבע", [1, 3]), ("שׁ-ב-ע", [2]), ("שָׂבֵעַ", [1, 3]), ("שבע", [1, 2, 3])]
)
def test_a_pointed_query_tells_sin_from_shin(cli, query, lines):
    Path("c.txt").write_text("וַתֹּאכַל וַתִּשְׂבַּע\nנִשְׁבַּע יְהוָה\nהַיֶּלֶד שֶׁשָּׂבַע", "utf-8")
    assert sorted(use["line"] for use in uses(cli, query, "c.txt")) == lines


def test_the_page_has_the_totals(cli):
    page = cli("search", "--root", "כתב", "a.txt", "b.txt", "--limit", "1", "--format", "html").stdout
    assert "4 of 5 uses" in page and "HITPAEL" in page and page.count("<mark>") == 4
