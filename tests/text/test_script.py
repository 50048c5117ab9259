import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import SEMITIC

from spacy_semitic.text.detection import detect
from spacy_semitic.text.direction import looks_reversed
from spacy_semitic.text.script import plain, points, with_offsets


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("בְּרֵאשִׁ֖ית", "בראשית"),
        ("\ufb2aלום", "שלום"),
        ("צה״ל", 'צה"ל'),
        ("צה”ל", 'צה"ל'),
        ("צה''ל", 'צה"ל'),
        ("ג’ירפה", "ג'ירפה"),
        ("ל־iPhone", "ל-iPhone"),
        ("\u200fשלום\u202c", "שלום"),
        ("كِتَـــابٌ", "كتاب"),
        ("\ufedb\ufe98\ufe8e\ufe8f", "كتاب"),
        ("\ufefb", "لا"),
        ("کبیر", "كبير"),
        ("ٱلكتاب", "الكتاب"),
        ("سا\u064e\u0654ل", "سأل"),
        ("café", "café"),
    ],
)
def test_plain_form(text, expected):
    assert plain(text) == expected


@given(SEMITIC | st.text())
def test_offsets_lead_back_to_the_text(text):
    form, offsets = with_offsets(text)
    assert form == plain(text) == plain(form)
    assert len(offsets) == len(form)
    assert offsets == sorted(offsets)
    assert all(plain(text[offset]) for offset in offsets)


def test_points_are_listed_by_letter_in_one_order():
    assert points("ב\u05bc\u05b0לי") == points("\ufb31\u05b0לי") == ["\u05b0\u05bc", "", ""]
    assert points("בלי") is None


def test_detect():
    assert [detect(text) for text in ("Hello שלום עולם سلام", "\ufedb\ufe98\ufe8e\ufe8f", "hello")] == [
        "he",
        "ar",
        None,
    ]


@pytest.mark.parametrize(
    "text", ["הילדים הלכו לבית הספר עם המורים", "ذهبت الطالبة إلى المدرسة", "ﺫﻫﺒﺖ ﺍﻟﻄﺎﻟﺒﺔ ﺇﻟﻰ ﺍﻟﻤﺪﺭﺳﺔ"]
)
def test_reversed_text_is_told(text):
    assert looks_reversed(text[::-1])
    assert not looks_reversed(text)
    assert not looks_reversed(f"{text} {text} {text[::-1]}")


def test_a_slip_of_the_finger_is_not_reversed_text():
    assert not any(map(looks_reversed, ["", "hello", "ןאז הוא בא", "ىعم هذا صحيح"]))
