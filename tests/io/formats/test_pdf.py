import sys
import zlib
from pathlib import Path

import pytest

from spacy_semitic import SemiticError
from spacy_semitic.io.pdf.direction import in_reading_order
from spacy_semitic.io.pdf.layout import Glyph, Page, lines_of, paragraphs_of, without_running_heads

SAVED = Path(__file__).with_name("saved")


def pdf(*pages, font="/BaseFont/Helvetica", packed=False):
    """Write the instructions of each page into a file with one font and one image."""
    resources = f"<</Font<</F<</Type/Font/Subtype/Type1{font}>>>>>>"
    kids = " ".join(f"{3 + 2 * number} 0 R" for number in range(len(pages)))
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>".encode()]
    for page in pages:
        place = f"/Parent 2 0 R/MediaBox[0 0 600 800]/Contents {len(objects) + 2} 0 R/Resources{resources}"
        stream = b"<</Length %d%s>>stream\n%s\nendstream" % (len(page), b"/Filter/FlateDecode" * packed, page)
        objects += [f"<</Type/Page{place}>>".encode(), stream]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    return b"%PDF-1.4\n" + body + b"trailer\n<</Root 1 0 R>>\n%%EOF\n"


def shown(text):
    return b"BT /F 10 Tf 100 400 Td (%s) Tj ET" % text


IMAGE = b"BI /W 1 /H 1 /BPC 8 /CS /G ID x EI\n"


@pytest.fixture
def extra():
    pytest.importorskip("pdfminer")


def drawn(text, left=100, baseline=400):
    """Glyphs from left to right, half an em wide."""
    return [Glyph(char, left + 5 * at, left + 5 * at + 5, baseline, 10) for at, char in enumerate(text)]


def paragraphs(glyphs):
    return paragraphs_of(lines_of(Page(glyphs, 600, 800)), 600)


@pytest.mark.parametrize(
    ("seen", "is_right_to_left", "read"),
    [
        (".םידלי 12,500 ודלונ 1948-ב", True, "ב-1948 נולדו 12,500 ילדים."),
        ("₪5 דע 3.5% לש Java (SE) 8 םע", True, "עם Java (SE) 8 של 3.5% עד ₪5"),
        ("%35 و 12-10 نم", True, "من 10-12 و 35%"),
        ("10- דומע", True, "עמוד 10-"),
        ("He said םולש 2 םע, twice.", False, "He said עם 2 שלום, twice."),
    ],
)
def test_reading_order(seen, is_right_to_left, read):
    assert in_reading_order(seen, is_right_to_left) == read


@pytest.mark.parametrize("seen", ["דוע )הלימ( שי", "דוע (הלימ) שי"])
def test_brackets_named_by_meaning_or_by_shape(seen):
    assert paragraphs(drawn(seen)) == ["יש (מילה) עוד"]


def test_any_order_of_drawing_gives_the_same_text():
    glyphs = drawn("םלוע םולש")
    without_spaces = [glyph for glyph in glyphs if glyph.text != " "]
    overprinted = glyphs + [
        glyph._replace(left=glyph.left + 0.3, right=glyph.right + 0.3) for glyph in glyphs
    ]
    assert [paragraphs(way) for way in (glyphs[::-1], without_spaces, overprinted)] == [["שלום עולם"]] * 3


@pytest.mark.parametrize("step", [1, -1])
def test_points_before_or_after_their_letter(step):
    pairs = zip(drawn("דלי"), "\u05b0\u05b6\u05b5", strict=True)
    clusters = [[Glyph(point, letter.left + 2, letter.left + 2, 400, 10), letter] for letter, point in pairs]
    assert paragraphs([glyph for cluster in clusters for glyph in cluster[::step]]) == ["יֵלֶדְ"]


def test_presentation_forms_and_stretching():
    assert paragraphs(drawn("ﻡﻼ\ufffdﺳ")) == ["سلام"]


def test_a_list_of_short_lines_is_no_paragraph():
    lines = ["the longest line of a short list", "a second one", "a third"]
    glyphs = [glyph for at, line in enumerate(lines) for glyph in drawn(line, baseline=400 - 12 * at)]
    assert paragraphs(glyphs) == lines


@pytest.mark.parametrize("left", [lambda text: 50, lambda text: 550 - 5 * len(text)], ids=["left", "right"])
def test_only_a_full_line_wraps(left):
    lines = ["הלימ " * 19 + "הלימ", "הלימ " * 7 + "הלימ", "הלימ " * 9 + "הלימ"]
    glyphs = [glyph for at, line in enumerate(lines) for glyph in drawn(line, left(line), 400 - 12 * at)]
    spilt = drawn("ל", 100, 20) + drawn("ל", 300, 20)
    assert [len(text.split()) for text in paragraphs(glyphs + spilt)] == [28, 10]


def test_only_what_is_rare_in_the_text_is_a_running_head():
    def page(head, number):
        glyphs = [*drawn(head, baseline=760), *drawn("a refrain"), *drawn(f"- {number} -", baseline=30)]
        return lines_of(Page(glyphs, 600, 800))

    for head, count in (("a title", 1), ("a refrain", 2)):
        pages = without_running_heads([page(head, number) for number in (9, 10, 11)])
        assert [paragraphs_of(lines, 600) for lines in pages] == [["a refrain"] * count] * 3


def test_pages_are_references_and_scans_are_named(extra, read, placed):
    assert placed(pdf(shown(b"one"), IMAGE, b"", shown(b"four")), "a.pdf") == [
        ("p.1", "one"),
        ("p.4", "four"),
    ]
    assert [warning.partition(": ")[2] for warning in read.warnings] == ["page 2 may need OCR"]


def test_a_page_on_its_side(extra, texts):
    assert texts(pdf(b"0 1 -1 0 600 0 cm " + shown(b"one two")), "a.pdf") == ["one two"]


def test_a_damaged_page_is_named(extra, read, texts):
    assert texts(pdf(zlib.compress(shown(b"one")), b"not deflate", packed=True), "a.pdf") == ["one"]
    assert "damaged" in read.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: pdf(IMAGE), "may be a scan"),
        (lambda: pdf(shown(b"\1\2\3"), font="/FirstChar 1/Widths[500 500 500]"), "which letters"),
        (lambda: pdf(shown(b"one"))[:60], "damaged"),
        ((SAVED / "libreoffice-locked.pdf").read_bytes, "needs a password"),
        (lambda: pdf(zlib.compress(b" " * (65 << 20), 1), packed=True), "64 MB"),
        pytest.param(lambda: pdf(shown(b"a" * 200_001)), "200,000 glyphs", marks=pytest.mark.slow),
    ],
)
def test_faults_are_named(extra, read, content, message):
    with pytest.raises(SemiticError, match=message):
        read(content(), "a.pdf")


def test_without_the_extra(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "spacy_semitic.io.pdf.glyphs", None)
    with pytest.raises(SemiticError, match="needs the extra 'pdf'"):
        read(pdf(), "a.pdf")
