"""The formats of scholars' texts, with their references: OSIS, Sefaria's JSON and OpenITI's mARkdown."""

import json

import pytest

from spacy_semitic import SemiticError
from spacy_semitic.io.passages import Layout, read_passages
from spacy_semitic.io.reader import Reader


@pytest.mark.parametrize(
    ("verse", "qere", "ketiv"),
    [
        ("<lg><l>אחת</l><l>שתיים<lb/>שלוש</l></lg><p>ארבע</p>", "אחת שתיים שלוש ארבע", None),
        ('<l sID="a"/>אחת<l eID="a"/>שתיים<milestone type="line"/>שלוש', "אחת שתיים שלוש", None),
        ("ה<hi>ילד</hi>ים <w>מכ<lb/>תב</w>", "הילדים מכתב", None),
        ('<title>עורך</title><title type="psalm" canonical="false">עורך</title>פסוק', "פסוק", None),
        ('<title canonical="true">מזמור</title>פסוק<seg canonical="false">עורך</seg>', "מזמור פסוק", None),
        ('<seg type="x-ketiv">נער</seg><seg type="x-qere">נערה</seg>', "נערה", "נער"),
        ('<w type="x-qere">נערה</w><note><rdg type="x-ketiv">נער</rdg></note>', "נערה", "נער"),
        ("<w>1/2</w> <w>and/or</w> <w>ו/את</w>", "1/2 and/or ואת", None),
    ],
)
def test_osis_verses(texts, verse, qere, ketiv):
    content = f'<osis><verse osisID="A.1.1">{verse}</verse></osis>'
    assert (texts(content, "a.xml"), texts(content, "a.xml", reading="ketiv")) == ([qere], [ketiv or qere])


def test_a_canonical_title_opens_its_verse(placed):
    content = """<osis><header><work><title>ספר</title></work></header><chapter><title>עורך</title>
    <title type="psalm" canonical="true"><w>מזמור</w> לדוד<note>הערה</note></title>בין
    <verse sID="Ps.3.1"/>פסוק<verse eID="Ps.3.1"/><title>עורך</title>
    <verse osisID="Ps.3.2">עוד</verse></chapter></osis>"""
    assert placed(content, "a.xml") == [("Ps.3.1", "מזמור לדוד פסוק"), ("Ps.3.2", "עוד")]


BOOK = {
    "title": "Book",
    "heTitle": "ספר",
    "categories": ["Tanakh", "Writings"],
    "sectionNames": ["Chapter", "Verse"],
}
ANSWER = {"ref": "x", "book": "Book", "heRef": "x", "sectionNames": ["Chapter", "Verse"]}
RANGE = ANSWER | {"sections": [2, 3], "toSections": [2, 4]}


@pytest.mark.parametrize(
    ("book", "places"),
    [
        (BOOK | {"text": [["", "א"], [], ["ב"]]}, ["Book 1:2", "Book 3:1"]),
        (
            BOOK | {"sectionNames": ["Daf", "Line"], "text": [[], [], ["א"], ["ב"]]},
            ["Book 2a:1", "Book 2b:1"],
        ),
        (
            {
                "title": "Book",
                "versionTitle": "x",
                "schema": {},
                "text": {"Preface": {"One": ["א"]}, "": [[["ב"]]]},
            },
            ["Book, Preface, One 1", "Book 1:1:1"],
        ),
        (
            ANSWER | {"sections": [2], "toSections": [2], "he": ["א", "ב"], "text": ["a"]},
            ["Book 2:1", "Book 2:2"],
        ),
        (RANGE | {"he": ["א", "ב"], "text": []}, ["Book 2:3", "Book 2:4"]),
        (RANGE | {"he": ["", "", "א", "ב"], "text": []}, ["Book 2:3", "Book 2:4"]),
        (
            ANSWER
            | {"sections": ["2b", "7"], "toSections": ["3a", "1"], "addressTypes": ["Talmud", "Integer"]}
            | {"versions": [{"language": "en", "text": [["a"]]}, {"language": "he", "text": [["א"], ["ב"]]}]},
            ["Book 2b:7", "Book 3a:1"],
        ),
    ],
)
@pytest.mark.parametrize("style", [{}, {"indent": 4, "ensure_ascii": False, "sort_keys": True}])
def test_sefaria_references(placed, book, places, style):
    assert sorted(placed(json.dumps(book, **style), "a.json")) == sorted(zip(places, "אב", strict=True))


@pytest.mark.parametrize(
    ("segment", "qere", "ketiv"),
    [
        ('<big>ה</big>ילדים<i data-commentator="x"></i>&thinsp;כתבו<br>מכתב', "הילדים כתבו מכתב", None),
        (
            'מילה<sup class="footnote-marker">*</sup><i class="footnote">הערה <i>עם</i> עוד</i> אחת',
            "מילה אחת",
            None,
        ),
        (
            'מילה<sup>1</sup><i class="footnote">הערה</i>׃ <span class="mam-spi-pe">{פ}</span> (ס)',
            "מילה׃",
            None,
        ),
        ('<span class="mam-kq-k">(נער)</span> <span class="mam-kq-q">[נַעֲרָה]</span>', "נַעֲרָה", "נער"),
        ("בָּאָה נער [נַעֲרָה] אַחַת", "בָּאָה נַעֲרָה אַחַת", "בָּאָה נער אַחַת"),
    ],
)
def test_sefaria_markup(texts, segment, qere, ketiv):
    content = json.dumps(BOOK | {"text": [[segment]]})
    assert (texts(content, "a.json"), texts(content, "a.json", reading="ketiv")) == ([qere], [ketiv or qere])


def test_sefaria_in_a_markdown_fence(placed):
    assert placed(f"```json\n{json.dumps(BOOK | {'text': [['<b>א</b>']]})}\n```", "a.json") == [
        ("Book 1:1", "א")
    ]


def test_sefaria_in_an_unknown_shape(read):
    with pytest.raises(SemiticError, match="shape that is not known"):
        read(json.dumps(ANSWER), "a.json")


OPENITI = """######OpenITI#

#META# 020.BookTITLE\t:: عنوان
#META#Header#End#
# PageV00P000
### | AUTO باب الكتابة
# كتب الولد ms001 رسالة
~~طويلة Milestone300 إلى @P02 المعلمة PageV01P001
# نصف بيت %~% ونصف آخر
### $BIO_MAN$ ولد @YB120 في @QB@ القاهرة @QE@
PageV01P002
~~ومات فيها
#~:onomastic:
![image file](./a_001.png)
### |EDITOR|
# $RWY$ حدثنا @MATN@ فلان @USER@CAT_SUB@ PageV01P003
### || فصل
خاتمة
"""


@pytest.mark.parametrize("name", ["0100Author.Book.Source-ara1", "a.mARkdown", "a.md"])
def test_openiti(placed, name):
    assert placed(OPENITI, name) == [
        ("V01P001", "باب الكتابة"),
        ("V01P001", "كتب الولد رسالة طويلة إلى المعلمة"),
        ("V01P002", "نصف بيت ونصف آخر"),
        ("V01P002-V01P003", "ولد في القاهرة ومات فيها"),
        ("V01P003", "حدثنا فلان"),
        ("17", "فصل"),
        ("18", "خاتمة"),
    ]


@pytest.mark.parametrize(
    ("content", "verses", "chapters"),
    [
        (
            json.dumps(BOOK | {"text": [["אחת", "שתיים"], ["שלוש"]]}),
            ["Book 1:1", "Book 1:2"],
            ["Book.1", "Book.2"],
        ),
        (OPENITI, ["V01P001", "V01P001"], ["باب الكتابة", "فصل"]),
    ],
    ids=["Sefaria", "OpenITI"],
)
def test_authors_get_the_references_and_chapters(tmp_path, content, verses, chapters):
    (tmp_path / "a").write_text(content, "utf-8")
    found = (read_passages(Reader(), str(tmp_path / "a"), Layout(unit)) for unit in (None, "chapter"))
    assert [[passage.reference for passage in passages][:2] for passages in found] == [verses, chapters]
