"""What all pages share."""

import html
import json
import re
from pathlib import Path

import composite
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic.reports.page import _as_markup

LONG_NAME = "a_file_whose_name_is_much_wider_than_the_screen_of_a_phone.txt"
#: The pages that have no such test of their own, each with a term that it must explain.
COMMANDS = {
    "Hit": ["search", "מכתב", LONG_NAME],
    "Binyan": ["search", "--root", "כתב", LONG_NAME],
    "Keyness": ["count", LONG_NAME, "--against", "a.txt"],
    "Held out": ["attribute", LONG_NAME, "-c", "a.txt", "-c", "b.txt"],
}


@given(st.text(st.characters() | st.sampled_from('<>&"\\\r\x00\x85\u202e')))
def test_data_holds_no_markup_and_reads_back(text):
    markup = _as_markup([text])
    assert not re.search("[<>\x00-\x1f\x7f-\x9f\u202e]", markup)
    assert json.loads(html.unescape(markup)) == json.loads(json.dumps([text]))


@pytest.mark.slow
def test_a_page_explains_its_terms_and_fits_a_phone(cli, browser, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    units, _ = composite.compose(lang="he", units=120)
    Path("a.txt").write_text("\n".join(units[:60]), "utf-8")
    Path("b.txt").write_text("\n".join(units[60:]), "utf-8")
    Path(LONG_NAME).write_text("\n".join(["הילדים כתבו מכתב", *units[:20]]), "utf-8")
    page = browser.new_page(viewport={"width": 360, "height": 740})
    for number, (term, arguments) in enumerate(COMMANDS.items()):
        assert cli(*arguments, "-o", f"{number}.html").returncode == 0
        page.goto((tmp_path / f"{number}.html").as_uri())
        assert term in page.locator(".glossary dt").all_text_contents()
        cells = page.eval_on_selector_all("td", "all => all.map(td => td.getBoundingClientRect().toJSON())")
        assert [cell for cell in cells if cell["left"] < 0 or cell["right"] > 360] == []
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
