"""The report of ``authors``: its page in a browser, and the files that it exports."""

import csv
import shlex
from itertools import groupby
from operator import methodcaller
from pathlib import Path
from xml.etree import ElementTree

import composite
import pytest

from spacy_semitic import __version__
from spacy_semitic.authors import decomposition
from spacy_semitic.reports.authors_tables import percent

pytestmark = pytest.mark.slow

TEXTS, _ = composite.compose(lang="he", units=120)
#: A known author's name, which reaches every output.
NAME = "=<img src=x>\x1b\uffff"
RUN = ["authors", "work.csv", "--authors", 2, "--seed", 7, "--known-column", "hand"]
EXPORTS = {"--passages": "passages.csv", "--markers": "markers.csv", "--figure": "figure.svg"}
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = (f"Isa,{i // 10 + 1},{i % 10 + 1},{text},{NAME * (i == 0)}\n" for i, text in enumerate(TEXTS))
    Path("work.csv").write_text("book,chapter,verse,text,hand\n" + "".join(lines), "utf-8")


@pytest.fixture
def open_report(cli, browser):
    done = cli(*RUN, "-o", "page.html", *(word for pair in EXPORTS.items() for word in pair))
    assert done.returncode == 0, done.stderr

    def open_page(**device):
        page = browser.new_page(**device)
        page.goto(Path("page.html").absolute().as_uri())
        return page

    return open_page


def rows(name):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_exports_agree_with_the_rows_of_units(cli):
    done = cli(*RUN, "-o", "units.csv", "--passages", "p.csv", "--markers", "m.csv", "--figure", "f.svg")
    runs = [list(run) for _, run in groupby(rows("units.csv"), lambda row: row["author"])]
    expected = [(run[0]["reference"], run[-1]["reference"], run[0]["author"], len(run)) for run in runs]
    assert [(r["start"], r["end"], r["author"], int(r["units"])) for r in rows("p.csv")] == expected
    assert rows("p.csv")[-1]["passage"].endswith("12:10")
    assert rows("p.csv")[0]["passage"] in done.stderr
    marker = next(row for row in rows("m.csv") if row["marker"] == "אנכי")
    uses = sum(row["text"].split().count("אנכי") for row in rows("units.csv") if row["author"] == "1")
    assert (marker["author"], marker["significance"], int(marker["uses(1)"])) == ("1", "strong", uses)
    assert rows("m.csv")[0]["author"] == f"'{NAME}"
    labels = [text.text for text in ElementTree.parse("f.svg").iterfind(".//{*}text")]
    assert {"Isa 1:1", "Isa 12:10", "Author 1", "=<img src=x>\\x1b\ufffd"} <= {*labels}
    assert f"spacy-semitic {__version__}, method sequence, seed 7" in labels


@pytest.mark.parametrize(("flag", "name"), EXPORTS.items())
def test_an_export_is_checked_before_the_work(cli, flag, name):
    Path(name).write_text("one, two")
    for arguments, message in [
        ([name, "--synonyms", name], "also an input"),
        ([name, "-o", name, "--format", "csv"], f"{name} is also another output"),
        ([f"nowhere/{name}"], "there is no folder"),
        (["out.xlsx"], "end the name out.xlsx in"),
    ]:
        done = cli(*RUN, flag, *arguments)
        assert (bool(done.returncode), message in done.stderr, done.stdout) == (True, True, "")
    assert Path(name).read_text() == "one, two"


def test_the_switches_reach_the_method_and_the_page(cli, monkeypatch):
    calls, find = [], decomposition.find_authors
    monkeypatch.setattr(decomposition, "find_authors", lambda *a, **k: calls.append(k) or find(*a, **k))
    for name, texts in ("a.txt", TEXTS[:60]), ("b.txt", TEXTS[60:]):
        Path(name).write_text("\n".join(texts), "utf-8")
    arguments = "authors", "a.txt", "b.txt", "--authors", 2, "--format", "html"
    default, switched = cli(*arguments), cli(*arguments, "--function-words", "--continuous")
    assert [(len(set(call["texts"] or ())), call["function_words"]) for call in calls] == [
        (2, False),
        (0, True),
    ]
    assert "separate texts" in default.stdout and 'id="reliability"' in default.stdout
    assert "chance that the split is right" in default.stderr
    assert "one running text" in switched.stdout and "--function-words --continuous" in switched.stdout


def test_the_page_says_how_to_repeat_it_and_saves_the_exports(cli, open_report):
    page = open_report()
    facts = dict(zip(*(page.locator(tag).all_inner_texts() for tag in ("dt", "dd")), strict=True))
    assert (facts["Version"], facts["Seed"], facts["Language"]) == (f"spacy-semitic {__version__}", "7", "he")
    assert facts["Method"].startswith("sequence") and "Koppel" in facts["Paper"]
    cli(*shlex.split(facts["Command"])[1:], "-o", "again.html")
    assert Path("again.html").read_bytes() == Path("page.html").read_bytes()
    assert page.locator(".passages a").all_inner_texts() == [row["passage"] for row in rows("passages.csv")]
    assert page.locator(".chapters a").all_inner_texts() == [f"Isa {number}" for number in range(1, 13)]
    for name in EXPORTS.values():
        with page.expect_download() as download:
            page.click(f"[download='{name}']")
        assert Path(download.value.path()).read_bytes() == Path(name).read_bytes()


def test_the_keyboard_gives_a_verses_probability(cli, open_report):
    page = open_report()
    page.get_by_role("link", name="Text", exact=True).press("Enter")
    for key, shown in [
        ("Tab", "Isa 1:1 (known author)"),
        ("ArrowLeft", "Isa 1:2 "),
        ("Tab", "Isa 1:3 "),
        ("ArrowRight", "Isa 1:2 "),
    ]:
        page.keyboard.press(key)
        assert page.text_content("#status").startswith(shown)
    cli(*RUN, "-o", "units.csv")
    shares = [percent(float(cell)) for name, cell in rows("units.csv")[1].items() if name.startswith("p(")]
    assert page.locator("#status span").all_text_contents() == [
        f"{NAME} {shares[0]} ",
        f"Author 1 {shares[1]} ",
    ]
    assert page.locator("img").count() == 0
    page.keyboard.press("Escape")
    assert page.text_content("#status") == ""


def test_on_a_phone_a_touch_gives_it_and_the_legend_stays_in_view(open_report, browser):
    # A desktop Firefox makes no click of an emulated touch.
    touch = methodcaller("tap" if browser.browser_type.name == "chromium" else "click")
    page = open_report(**PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
    touch(page.get_by_role("link", name="Isa 7", exact=True))
    legend, verse = page.locator("nav").bounding_box(), page.locator("#u60").bounding_box()
    assert legend["y"] == 0 and legend["height"] <= verse["y"] < PHONE["viewport"]["height"] / 2
    assert page.text_content("#status").startswith("Isa 7:1 ")
    touch(page.locator("#u62 small"))
    status = page.locator("#status")
    assert status.text_content().startswith("Isa 7:3 ") and "%" in status.text_content()
    assert status.bounding_box()["y"] < PHONE["viewport"]["height"]


def test_verses_with_no_references_still_make_a_page(cli):
    Path("work.xml").write_text(
        f"<osis>{''.join(f'<verse>{text}</verse>' for text in TEXTS)}</osis>", "utf-8"
    )
    page = cli("authors", "work.xml", "--authors", 2, "--format", "html").stdout
    assert page.count('tabindex="0" title=') == len(TEXTS)
