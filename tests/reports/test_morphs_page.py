from itertools import product
from pathlib import Path

import pytest

SAMPLE = Path(__file__).parents[2] / "examples" / "words.txt"


def test_the_report_plots_every_step_and_escapes_words(cli, tmp_path):
    (tmp_path / "in.txt").write_text(SAMPLE.read_text() + "9 <img>ing\n")
    cli("morphs", tmp_path / "in.txt", "--method", "argamon", "--steps", 3, "-o", tmp_path / "out.html")
    page = (tmp_path / "out.html").read_text()
    assert len(page.split('<polyline points="')[1].split('"')[0].split()) == 4
    assert "<img" not in page
    assert '"&lt;img&gt;' in page


@pytest.mark.slow
def test_every_word_of_a_long_list_can_be_looked_up(cli, browser, tmp_path):
    rare = ["".join(letters) for letters in product("bdgkmptz", "aiou", "bdgkmptz", "aiou", "bgkmpz")]
    lines = [f"{word} 1" for word in (*rare, "zygote", "<img>")]
    stems = "walk talk jump play kick cook look pull push work".split()
    lines += [f"{stem}{end} 9" for stem in stems for end in ("", "s", "ed", "ing")]
    (tmp_path / "in.txt").write_text("\n".join(lines))
    cli("morphs", tmp_path / "in.txt", "--method", "argamon", "--steps", 1, "-o", tmp_path / "all.html")
    page = browser.new_page(viewport={"width": 360, "height": 740})

    def words(query):
        page.fill("#word-box", query)
        return page.locator("[data-kind=word] td:first-child").all_text_contents()

    page.goto((tmp_path / "all.html").as_uri())
    assert page.text_content("[data-kind=word] h2") == f"Words {len(lines):,}"
    assert (words("Zygotes"), words("<img>"), words("alk")) == (["zygote"], ["<img>"], [])
    first, *others = words("walks")
    assert (first, set(others)) == ("walks", {"walk", "walked", "walking"})

    (tmp_path / "in.txt").write_text("\n".join(lines[-40:]))
    cli("morphs", tmp_path / "in.txt", "-o", tmp_path / "few.html")
    page.goto((tmp_path / "few.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.get_by_role("button", name="-ing").click()
    assert page.text_content("#word-box-status") == "10 words have the suffix ing"
    assert page.locator("[data-kind=word] mark").all_text_contents() == ["ing"] * 10
    assert words("ing-") == []
