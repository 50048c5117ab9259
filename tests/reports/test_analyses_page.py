import pytest

ATTACK = "<script>window.hacked = 1</script><img src=x onerror='window.hacked = 1'>"


@pytest.mark.slow
def test_a_click_lights_up_the_family(cli, tmp_path, browser):
    (tmp_path / "<b>.txt").write_text(f"וכשהילדים התכתבו {ATTACK}\nהמורה קראה מכתב שלהם\n", "utf-8")
    cli("analyze", tmp_path / "<b>.txt", "-o", tmp_path / "page.html")
    page, requests = browser.new_page(), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "page.html").as_uri())
    assert page.get_attribute("html", "dir") == "rtl"
    assert page.inner_text("h1") == "<b>.txt"
    assert ATTACK in page.text_content("main")
    assert page.locator(".text .prefix").first.text_content() == "וכשה"
    assert page.locator(".text b").first.text_content() == "ילד"
    page.get_by_text("התכתבו").click()
    assert page.locator(".lit").all_text_contents() == ["התכתבו", "מכתב"]
    assert "2 words" in page.inner_text("#status")
    assert "Part of speech: VERB" in page.inner_text("#status")
    page.get_by_text("שלהם").click()
    assert "Suffix: הם" in page.inner_text("#status")
    assert (page.locator(".lit").count(), page.inner_text(".text .suffix")) == (0, "הם")
    assert page.evaluate("window.hacked") is None
    assert set(requests) <= {page.url}


@pytest.mark.slow
def test_the_keyboard_the_family_bar_and_a_lines_direction(cli, tmp_path, browser):
    lines = ["וַיֹּ֥אמֶר וַיֹּ֣אמֶר יֹאמַר֙ אָמַ֖ר", "The word שלום means peace.", "iPhone חדש הגיע", *["שלום לכם"] * 40]
    (tmp_path / "a.txt").write_text("\n".join(lines), "utf-8")
    cli("analyze", tmp_path / "a.txt", "-o", tmp_path / "page.html")
    page = browser.new_page(viewport={"width": 360, "height": 740})
    page.goto((tmp_path / "page.html").as_uri())
    directions = page.eval_on_selector_all(".text", "all => all.map(p => getComputedStyle(p).direction)")
    assert directions[:3] == ["rtl", "ltr", "rtl"]
    page.locator(".text [title]").first.press("Space")
    assert page.locator("#status .form").all_text_contents() == ["יאמר ×3", "אמר"]
    assert (page.locator(".lit").count(), page.evaluate("scrollY")) == (4, 0)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.keyboard.press("Escape")
    assert (page.locator(".lit, .chosen").count(), page.text_content("#status")) == (0, "")


@pytest.mark.slow
def test_search_results_stay_text(cli, tmp_path, browser):
    (tmp_path / "a.txt").write_text(f"מכתב {ATTACK[:35]}", "utf-8")
    cli("search", "מכתב <i>", tmp_path / "a.txt", "-o", tmp_path / "page.html")
    page = browser.new_page()
    page.goto((tmp_path / "page.html").as_uri())
    assert (page.inner_text("mark"), page.inner_text("h1")) == ("מכתב", "Search: מכתב <i>")
    assert page.locator("main script").count() == 0


def test_a_page_cannot_drive_a_terminal(cli, tmp_path):
    (tmp_path / "text").write_text("ילד \x1b[31m", "utf-8")
    page = cli("analyze", tmp_path / "text", "--format", "html").stdout
    assert "&#27;" in page
    assert "\x1b" not in page
