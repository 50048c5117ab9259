"""Word, HTML, Markdown and subtitles, as people type and save them."""

import html
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import SemiticError
from spacy_semitic.io.markup import html_text

WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"


def docx(body, space=WORD, part="word/document.xml"):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(part, f'<document xmlns="{space}" xmlns:w="{space}"><body>{body}</body></document>')
    return file.getvalue()


@pytest.mark.parametrize(
    ("paragraph", "text"),
    [
        (
            "<r><t>מכ</t></r><proofErr/><bookmarkStart/><r><rPr><b/></rPr><t>ת</t><softHyphen/><t>ב</t></r>",
            "מכתב",
        ),
        ("<pPr><tabs><tab/></tabs></pPr><r><t>a</t><tab/><t>b</t><noBreakHyphen/><t>c</t></r>", "a b-c"),
        ("<r><t>a</t></r><del><r><br/><delText>b</delText></r></del><ins><r><t>c</t></r></ins>", "ac"),
        ("<moveFrom><r><t>a</t></r></moveFrom><moveTo><r><t>b</t></r></moveTo>", "b"),
        ('<r><rPr><vanish/></rPr><t>a</t></r><r><rPr><vanish w:val="0"/></rPr><t>b</t></r>', "b"),
        ("<r><instrText>HYPERLINK x</instrText></r><sdt><sdtContent><r><t>a</t></r></sdtContent></sdt>", "a"),
        (
            "<r><AlternateContent><Choice><symEx/></Choice><Fallback><t>a</t></Fallback></AlternateContent></r>",
            "a",
        ),
    ],
)
def test_runs_of_a_word_paragraph(texts, paragraph, text):
    assert texts(docx(f"<p/><p>{paragraph}</p>"), "a.docx") == [text]


def test_word_as_other_programs_save_it(read, texts):
    body = "<p><r><t>שלום</t></r></p>"
    assert texts(docx(body, "http://purl.oclc.org/ooxml/wordprocessingml/main"), "strict.docx") == ["שלום"]
    assert texts(docx(body + "<altChunk/>", part="word/document2.xml"), "web.doc") == ["שלום"]
    assert "embeds a document" in read.warnings[0]


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (docx("<p>")[:-30], "a.docx", "damaged"),
        (docx("<p>"), "a.docx", "damaged XML"),
        (docx("", part="content.xml"), "a.docx", "no body"),
        (docx("", part="content.xml"), "a.odt", "neither .docx nor .xlsx"),
        (docx("<p>" * 300), "a.docx", "nested past"),
        (b"\xd0\xcf\x11\xe0", "a.doc", "save it as .xlsx or .docx"),
        ("> " * 200 + "text", "a.md", "nested past"),
        ("only text", "a.srt", "no timings"),
        ("only text", "a.mhtml", "no MHTML"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_faults_are_named(read, content, name, message):
    with pytest.raises(SemiticError, match=message):
        read(content, name)


@pytest.mark.parametrize(
    ("page", "lines"),
    [
        ("<p>ה<b>ילד</b>ים<wbr><!-- x -->\nכ&shy;ת&#x5d1;&#1493;&nbsp;&rlm;צה&quot;ל", ['הילדים כתבו צה"ל']),
        ("<ul><li>a<li>b</ul><table><tr><td>c<td>d</table>e<br>f<div>g</div>h", [*"abcdefgh"]),
        ("<head><title>t</title><style>p{}</style><body><script>if(a<b)x('<p>')</script>a", ["a"]),
        ("<p hidden>x<p style='DISPLAY: none'>x<p>a<noscript>x</noscript><template><p>x</template>", ["a"]),
        ("<body hidden><ruby>a<rt>x<rb>b</ruby><svg><title>x</title></svg>", ["ab"]),
        (
            "<p><![if !supportLists]><span style='mso-list:Ignore'>1.</span><![endif]>a<o:p></o:p><![x]>",
            ["a"],
        ),
        ("<pre>a\nb</pre>מילה<sup>12</sup> י<sup>ע</sup>ר", ["a", "b", "מילה 12 יער"]),
        ("<img alt='x>y'>1 < 2 &amp;amp; R&D", ["1 < 2 &amp; R&D"]),
        ("a<!-- never closed", ["a"]),
        ("a<script>never closed", ["a"]),
        ("a &#" + "9" * 5000 + ";", ["a \ufffd"]),
    ],
    ids=range(11),
)
def test_html(texts, page, lines):
    assert texts(page, "a.html") == lines


@pytest.mark.parametrize(
    ("stated", "encoding", "text"),
    [
        ("windows-1256", "cp1256", "من"),
        ("ISO-8859-6", "iso8859-6", "كل"),
        ("iso-8859-8-i", "cp1255", "דה"),
        ("windows-1255", "utf-8", "שלום"),
        ("utf-8", "cp1255", "שלום עולם"),
        ("iso-8859-1", "utf-16", "שלום"),
    ],
)
def test_a_page_may_state_its_encoding_rightly_or_wrongly(texts, stated, encoding, text):
    for meta in (
        f"<meta charset={stated}>",
        f'<html><META http-equiv=x content="text/html; charset={stated}">',
    ):
        assert texts(f"{meta}<p>{text}".encode(encoding), "a.htm") == [text]


def test_a_text_file_that_mentions_tags_stays_text(texts):
    assert texts("<p> opens a paragraph", "a.txt") == ["<p> opens a paragraph"]


@given(st.text("אב <>&;#\"'/!-"), st.data())
def test_a_tag_at_any_place_leaves_the_text_whole(text, data):
    at = data.draw(st.integers(0, len(text)))
    assert html_text(f"{html.escape(text[:at])}<em class=x>{html.escape(text[at:])}</em>") == text


MARKDOWN = """---
title: כותרת
---
# פרק *ראשון* {#one}

ה**ילד**ים [כתבו](https://example.com "x") ![תמונה](a.png)מכתב[^1]
ו`קוד` &amp; ~~עוד~~ a_b_c \\* <span dir="rtl">סוף</span>

> - [x] משימה
> 2. [שנייה][ref]

| א | ב |
|---|--:|

```python
x = 1
```
<!-- הערה -->
[ref]: https://example.com
[^1]: שוליים
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_markdown_keeps_its_line_numbers(placed, ending):
    assert placed(MARKDOWN.replace("\n", ending), "a.md") == [
        ("4", "פרק ראשון"),
        ("6", "הילדים כתבו מכתב"),
        ("7", "וקוד & עוד a_b_c * סוף"),
        ("9", "משימה"),
        ("10", "שנייה"),
        ("12", "א"),
        ("12", "ב"),
        ("16", "x = 1"),
        ("20", "שוליים"),
    ]


@pytest.mark.parametrize("text", ["שורה", "שורה: עם נקודתיים", "# שורה"])
def test_text_between_two_rules_is_no_front_matter(texts, text):
    assert texts(f"---\n{text}\n\nעוד טקסט\n\n---\n", "a.md") == [text.lstrip("# "), "עוד טקסט"]


SRT = """1
00:00:01,000 --> 00:00:02,000
{\\an8}<i>ה</i>ילדים
\u202bכתבו\u202c

2
00:01:03,500 --> 00:01:04,000
1948
"""
VTT = """WEBVTT - כותרת
Kind: captions

STYLE
::cue { color: red }

NOTE הערה
בשתי שורות

פתיחה
00:00:01.000 --> 00:00:02.000 align:end
<v דנה><c.red>ה</c>ילדים&nbsp;<00:00:01.500>כתבו&rlm;</v>

NOTE עוד

00:01:03.500 --> 00:01:04.000
1948
"""


@pytest.mark.parametrize("name", ["a.srt", "a.txt"])
@pytest.mark.parametrize(
    "content",
    [
        SRT,
        VTT,
        SRT.replace("\n\n", "\n"),
        SRT.replace("\n", "\r\r\n"),
        SRT.replace(" --> ", "-->").replace("\n\n2", "\n\n\ufeff2 "),
        SRT.replace("\n\u202b", "\\N"),
        SRT.replace("\u202b", "").replace("\u202c", "").encode("cp1255"),
        ("\n" + SRT).encode("utf-16"),
    ],
    ids=range(8),
)
def test_subtitles(placed, content, name):
    assert placed(content, name) == [("00:00:01.000", "הילדים כתבו"), ("00:01:03.500", "1948")]


def test_rolling_captions_are_read_once(texts):
    cues = [" \nאחת<00:01.500><c> שתיים</c>", "אחת שתיים\n ", "אחת שתיים\nשלוש<00:03.500><c> ארבע</c>"]
    content = "WEBVTT\n\n" + "".join(f"00:0{n}.000 --> 00:0{n}.900\n{cue}\n\n" for n, cue in enumerate(cues))
    assert texts(content, "a.vtt") == ["אחת שתיים", "שלוש ארבע"]
