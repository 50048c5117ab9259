"""The page of clusters, in a browser."""

import pytest

from spacy_semitic.clusters.breakdown import breakdown
from spacy_semitic.clusters.history import Week
from spacy_semitic.clusters.summary import Clustering
from spacy_semitic.clusters.weeks import Comparison
from spacy_semitic.io.tables import Table
from spacy_semitic.reports import clusters_page
from spacy_semitic.reports.clusters_tables import ClusteredRows

pytestmark = pytest.mark.slow

MARKUP = "</template><img src=x> &amp;"
LONG = f"{'many words ' * 100}at last a volcano {'and more ' * 100}"
#: By name. The last two have -1.
GROUPS = {
    "ATM": [*(f"cash problem {n}" for n in range(300)), "the ATM ate it", "two ATMs, one zebra"],
    "Billing": ["a treatment while shopping", *["my PIN at the atm"] * 3, LONG],
    "بطاقة": ["وصلت البطاقة", "فقدت بطاقتي", "بالبطاقات", "الطاقة"],
    MARKUP: [f"{MARKUP} {'x' * 200}"],
    "none": ["hello"],
    "deleted": ["spam"],
}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    texts = [text for own in GROUPS.values() for text in own]
    labels = [label if label < 4 else -1 for label, own in enumerate(GROUPS.values()) for _ in own]
    names = dict(enumerate(list(GROUPS)[:4]))
    examples = {label: GROUPS[name][:1] for label, name in names.items()}
    found = Clustering(labels, names, {label: [name] for label, name in names.items()}, examples)
    changes = {0: "growing", 1: "shrinking", 2: "new", 3: "steady"}
    comparison = Comparison(Week("", 200, {0: 100, 1: 90, 3: 1}), changes, frozenset([len(texts) - 1]))
    days = breakdown("sent", [f"2026-03-{1 + row % 20:02}" for row in range(len(texts))], "en")
    kinds = breakdown(MARKUP, ["cash" if "cash" in text else MARKUP for text in texts], "en")
    folder = tmp_path_factory.mktemp("pages")
    for lang in ("en", "ar"):
        result = ClusteredRows(
            [Table.from_lines("a.txt", texts)], texts, found, lang, {}, comparison, [days, kinds]
        )
        clusters_page.write(result, folder / f"{lang}.html")
    return folder


@pytest.fixture(scope="module")
def tab(browser):
    page = browser.new_page(viewport={"width": 360, "height": 700})
    yield page
    page.close()


@pytest.fixture
def page(tab, files):
    tab.goto((files / "en.html").as_uri())
    return tab


def rows(page, selector):
    script = (
        "rows => rows.filter(row => !row.hidden).map(row => [...row.cells].map(cell => cell.textContent))"
    )
    return page.eval_on_selector_all(f"{selector} tr", script)


def listed(page, query):
    page.fill("#word-box", query)
    return page.locator("section:not([hidden]) li").all_text_contents()


def test_the_box_finds_whole_words_in_any_form_in_all_texts(page):
    assert listed(page, "atm") == ["my PIN at the atm ×3", "the ATM ate it", "two ATMs, one zebra"]
    assert page.locator("li mark:visible").all_text_contents() == ["atm", "ATM", "ATMs"]
    assert listed(page, "pin") == ["my PIN at the atm ×3"]
    assert listed(page, "البطاقة") == GROUPS["بطاقة"][:3]
    assert listed(page, "problems 299") == ["cash problem 299"]
    (excerpt,) = listed(page, "volcano")
    assert "volcano" in excerpt and excerpt[0] == excerpt[-1] == "…" and len(excerpt) < 700
    assert listed(page, "shop ping") == [] and page.text_content("#word-box-status").startswith("No text has")


def test_the_counts_follow_the_box(page):
    whole = rows(page, "#chart tbody"), rows(page, ".breakdown")
    assert whole[0][0] == ["ATM growing", "", "302", "96.2%"]
    page.fill("#word-box", "atm")
    assert rows(page, "#chart tbody") == [
        ["Billing shrinking", "", "3 of 5", "60.0%"],
        ["ATM growing", "", "2 of 302", "40.0%"],
    ]
    assert page.text_content("#word-box-status").startswith("5 of 314 texts")
    assert page.text_content("#c0 .figures") == "2 of 302 match"
    assert rows(page, ".breakdown")[-3:] == [["Billing", "0", "3"], ["ATM", "0", "2"], ["all", "0", "5"]]
    page.fill("#word-box", "billing")  # only the group's name has it
    assert rows(page, "#chart tbody") == [["Billing shrinking", "", "0 of 5", "0.0%"]]
    page.fill("#word-box", "")
    assert (rows(page, "#chart tbody"), rows(page, ".breakdown")) == whole


def test_every_text_can_be_listed(page):
    assert (page.locator("#c0 li").count(), page.text_content("#c0 summary")) == (5, "297 more")
    page.click("#c0 summary")
    page.wait_for_selector("#c0 .more")
    page.evaluate("for (let more; (more = document.querySelector('#c0 .more')); ) more.click()")
    assert page.locator("#c0 li").all_text_contents() == GROUPS["ATM"]


def test_the_page_tells_the_changes_and_explains_them(page):
    assert [page.text_content(f"#{change} .figures") for change in ("new", "growing", "shrinking")] == [
        "4 texts, 1.3%",
        "302 texts, 96.2% (was 100, 50.0%)",
        "5 texts, 1.6% (was 90, 45.0%)",
    ]
    assert page.locator("#deleted li, #c-1 li").all_text_contents() == ["hello", "spam"]
    explained = ", ".join(page.locator(".glossary dt").all_text_contents())
    assert all(
        term in explained for term in ("share", "new", "growing", "(no group)", "(like deleted groups)")
    )
    assert (page.text_content("#c3 .name"), page.locator("img").count()) == (MARKUP, 0)


@pytest.mark.parametrize(("lang", "direction"), [("en", "ltr"), ("ar", "rtl")])
def test_the_page_fits_a_phone(tab, files, lang, direction):
    tab.goto((files / f"{lang}.html").as_uri())
    assert tab.evaluate("document.dir") == direction
    for query in ("", "cash"):
        tab.fill("#word-box", query)
        assert tab.evaluate("document.documentElement.scrollWidth <= innerWidth && innerWidth == 360")
