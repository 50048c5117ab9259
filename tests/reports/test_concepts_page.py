import pytest
import toy_corpus

from spacy_semitic import find_concepts
from spacy_semitic.concepts.result import Concept, Concepts
from spacy_semitic.reports import concepts_page


def test_the_report_draws_each_concept_and_text_stays_text(cli, tmp_path):
    file = tmp_path / "corpus.txt"
    file.write_text("\n".join(f"<b>& {line}" for line in toy_corpus.sentences(600)), "utf-8")
    assert cli("concepts", file, "--word", "סוס", "--nearest", "0", "-o", tmp_path / "a.html").returncode == 0
    page = (tmp_path / "a.html").read_text("utf-8")
    assert [page.count(tag) for tag in ("<svg", "<text", "<path", "<strong>")] == [1, 6, 15, 6]
    assert "<b>" not in page and "&lt;b&gt;&amp;" in page
    assert "<dt>Cohesion</dt>" in page


@pytest.mark.slow
def test_the_page_of_a_word_shows_its_nearest_words_and_the_box_takes_inflections(browser, tmp_path):
    found = find_concepts(f"<b>& {line}" for line in toy_corpus.sentences(600))
    concepts_page.write(found, found.details, tmp_path / "a.html", [found._entry("הסוסים", 3)])
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.goto((tmp_path / "a.html").as_uri())
    near = found.similar("סוס", 3)
    assert page.locator(".nearest td.text").all_text_contents() == [each.word for each in near]
    assert page.locator(".nearest p").all_text_contents() == [each.sentence for each in near if each.sentence]
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    for query, word in ("והסוסים", "סוס"), ("אדומות", "אדום"), ("ענבים", "ענב"):
        page.fill("#word-box", query)
        assert page.locator("mark").all_text_contents() == [word]


@pytest.mark.slow
def test_the_box_finds_a_concept_by_any_form_of_a_whole_word(browser, tmp_path):
    groups = ["أبيض أسود أحمر"] * 60 + ["عراق سوريا لبنان", "أب أخ زوج"]
    details = [Concept(number, words.split(), 0.5, {}, [], []) for number, words in enumerate(groups)]
    concepts_page.write(Concepts("ar", "weighted", True, [], details), details, tmp_path / "a.html")
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.goto((tmp_path / "a.html").as_uri())
    assert page.locator("section").count() == 50
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.evaluate("scrollTo(0, 5000)")
    page.fill("#word-box", "الأسود")
    assert 0 < page.locator("section").first.bounding_box()["y"] < 740
    for query, word in ("العراق", "عراق"), ("أب", "أب"):
        page.fill("#word-box", query)
        assert page.locator("mark, .lit").all_text_contents() == [word, word]
        assert page.text_content("#word-box-status") == f"1 of 62 concepts: {word}"
    page.fill("#word-box", "سيارة")
    assert page.locator("section").count() == 0
    assert page.text_content("#word-box-status").startswith("No concept has")
