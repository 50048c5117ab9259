"""The word box that pages share, on the smallest page that uses it."""

import re
import shutil
from pathlib import Path

import pytest
from nltk.stem.snowball import EnglishStemmer

from spacy_semitic.morphology.choosing import chosen_analyser
from spacy_semitic.reports import page as pages
from spacy_semitic.reports.word_box import word_box

MARKUP = "</template></script><img src=x> &amp; \x1b\x85\u202e\ud800 markup"
TEXTS = [
    *("The ATM kept my card", "a treatment for shopping", "New PINs, please", "Café ++ 😡", MARKUP),
    *(
        "وصلت البطاقة",
        "فقدت بطاقتي",
        "وبالبطاقات",
        "عراق",
        "أبيض",
        "الأب",
        "مُسْتَشْفَى",
        "كتاب",
        "سلامة",
        "بالـATM",
    ),
    *("וּבַמִּכְתָּבִים", "כתיבה", "לב", "ילדים", "צה״ל", "שולחן", "אישה", "היא"),
]
FOUND = {
    "atm": ["ATM", "ATM"],
    "pin": ["PINs"],
    "cards": ["card"],
    "CARD atm": ["ATM", "card"],
    "shop": ["shopping"],
    "cafe": ["Café"],
    "😡": ["😡"],
    "البطاقة": ["البطاقة", "بطاقتي", "وبالبطاقات"],
    "بطاقه": ["البطاقة", "بطاقتي", "وبالبطاقات"],
    "لبطاقتكم": ["البطاقة", "بطاقتي", "وبالبطاقات"],
    "العراق": ["عراق"],
    "أب": ["الأب"],
    "ابيض": ["أبيض"],
    "المستشفي": ["مُسْتَشْفَى"],
    "الكتب": ["كتاب"],
    "يصل": ["وصلت"],
    "מכתב": ["וּבַמִּכְתָּבִים"],
    "וְהַיֶּלֶד": ["ילדים"],
    "הלב": ["לב"],
    'בצה"ל': ["צה״ל"],
    "צהל": ["צה״ל"],
    "שולחנות": ["שולחן"],
    "שולחנ": ["שולחן"],
    "נשים": ["אישה"],
}
ABSENT = [
    "treat ment",
    "card shopping",
    "hop",
    "constructor",
    "طاقة",
    "بيض",
    "כלב",
    "הכלב",
    "אנחנו",
    "שלבים",
    "كتابة",
    'ל"ב',
]
TEMPLATE = """{% extends "page.html" %}{% from "word_box.html" import word_box_field %}
{% block main %}{{ word_box_field("Find") }}<ul id="list"></ul>{% endblock %}"""
SCRIPT = """const box = new WordBox(pageData, { nouns: ["text", "texts"] });
box.watch((matches) => {
  showPortions(document.getElementById("list"), matches, (text) => element("li", {}, box.light(text)));
});"""


@pytest.fixture
def open_texts(browser, tmp_path, monkeypatch):
    templates = shutil.copytree(pages.TEMPLATES, tmp_path / "templates")
    (templates / "texts.html").write_text(TEMPLATE)
    (templates / "texts.js").write_text(SCRIPT)
    monkeypatch.setattr(pages, "TEMPLATES", templates)
    monkeypatch.setattr(pages, "_environment", pages._environment.__wrapped__)
    page = browser.new_page()

    def open_page(texts, lang=None):
        pages.write_page(
            tmp_path / "a.html", "texts", "Texts", lang, word_box=word_box(texts, lang), data=texts
        )
        page.goto((tmp_path / "a.html").as_uri())
        return page

    yield open_page
    page.close()


def lit(page, query):
    page.fill("#word-box", query)
    return page.locator("mark").all_text_contents()


@pytest.mark.slow
def test_a_word_is_found_whole_and_in_any_form(open_texts):
    page = open_texts(TEXTS)
    assert {query: lit(page, query) for query in FOUND} == FOUND
    for query in ABSENT:
        assert (lit(page, query), page.locator("li").count()) == ([], 0)
        assert page.text_content("#word-box-status").startswith(f"No text has “{query}”")
    page.fill("#word-box", "atm")
    assert page.text_content("#word-box-status") == f"2 of {len(TEXTS)} texts: atm"
    page.fill("#word-box", "++")
    assert page.locator("li").all_text_contents() == ["Café ++ 😡"]
    page.fill("#word-box", "markup")
    assert page.eval_on_selector("li", "li => [...li.textContent].map(c => c.codePointAt(0))") == [
        *map(ord, MARKUP)
    ]
    page.press("#word-box", "Escape")
    assert (page.locator("li").count(), page.locator("img").count()) == (len(TEXTS), 0)
    assert page.text_content("#word-box-status") == ""


@pytest.mark.slow
def test_all_of_a_long_list_is_searched_and_shown_in_portions(open_texts):
    page = open_texts([f"message {number}{' late' * (number % 1000 == 999)}" for number in range(100_000)])
    assert (page.locator("li").count(), page.text_content(".more")) == (50, "Show 50 more of 99,950")
    page.fill("#word-box", "late")
    assert page.text_content("#word-box-status") == "100 of 100,000 texts: late"
    page.click(".more")
    assert (page.locator("li").last.text_content(), page.locator(".more").count()) == (
        "message 99999 late",
        0,
    )


@pytest.mark.slow
def test_english_has_snowballs_stems_and_other_languages_have_none(open_texts):
    manual = "".join(path.read_text("utf-8") for path in (Path(__file__).parents[2] / "docs").glob("*.md"))
    words = sorted(
        {*re.findall("[a-z]+", manual), "skies", "cried", "ties", "succeeding", "user's", "hoping"}
    )
    page = open_texts(["pes", "pes's", "les"], "cs")
    stems = page.evaluate("words => words.map(englishStem)", words)
    # NLTK keeps a final e that Snowball drops, where an earlier step has replaced a long ending.
    expected = map(EnglishStemmer().stem, words)
    assert [
        row for row in zip(words, stems, expected, strict=True) if row[2] not in (row[1], row[1] + "e")
    ] == []
    assert lit(page, "pes") == ["pes"]


def test_the_users_words_give_the_lemmas():
    analyser = chosen_analyser("he", {"בלינקר": {"pos": "NOUN"}})
    assert "בלינקרים" in word_box(["והבלינקרים"], "he", analyser)["forms"]["בלינקר"].split()
