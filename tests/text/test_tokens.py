import re
from pathlib import Path

import pytest
import spacy
import srsly
from hypothesis import given
from hypothesis import strategies as st
from samples import SEMITIC

from spacy_semitic.text.tokens import find_tokens, tokenize

#: Each case marks the borders between tokens that have no space with |.
CASES = r"""
ב-1948|, ל־iPhone|. בGoogle ב1948 و2020 الـ20|؟ ב-3.5|% ב-ירושלים
ה"גדולים|" (|צה״ל|) ג'ורג'|! בית|-|ספר מה|-|זה כׇּל|־|הָאָ֖רֶץ|׃ «|وَبِالْكِتَابِ|»|،
https://example.org/a?b=1|. (|https://example.org|) HTTP://EXAMPLE.ORG www.example.co.il|,
https://he.example.org/wiki/תל_אביב|. https://ar.example.org/wiki/القدس_(مدينة)|، "|https://example.org/צה"ל|"
example.co.il|, example.com.sa/ar/مقال|. ב-example.co.il example.org:8080/a a.b@example.co.il|. @user_name|:
report.pdf|. REPORT.PDF my_file-2.tar.gz דוח.pdf تقرير.DOCX|، .NET end|.|Next שלום|.|מה
👍🏽 👨‍👩‍👧|👍 🇮🇱|🇯🇴 ❤️|❤️ 1️⃣ 🏳️‍🌈 👩🏽‍💻|תודה תודה|:) ;-) ^_^ 🏴󠁧󠁢󠁳󠁣󠁴󠁿
#|יום|_|העצמאות #|كأس|_|العالم|_|2022 _|חשוב|_ __|مهم|__ *|חשוב|* snake_case _|word|_
2020|م|. 1441|هـ 50|שקלים 50|ريال עמוד|5 ٥٠|ريال ب50|ريال 3.5|מיליון 10|km mp3 5G 1,000 12:30 ٣٫٥ SMSים
ת.ז. בת.ז. ת.ד א. ב. לוי א.ב.|יהושע וא. פרופ. עו.ד בע.מ. ה-מ.מ. הדר|. מסע|.
د. د.|سامي ود. أ.د. ق.م. ص.ب هـ. U.S.A. e.g. Dr. J. לא|. לא|...
סטודנטים.ות|. מנהל/ת דרוש/ה|, עובדות/ים אתם.ן מנכ"ל/ית תלמיד(ה) מוזמנים*ות לחצ/י
הוא|/|היא חוף|/|ים ו|/|או כיתה|/|ה'
'|זה טוב|' '|חג|' '|ג'ורג' בא|' ב'הארץ|' ׳|זה טוב|׳ '|שלום|' '|ראו עמ' 5|' ’|מה|’
וכו' עמ' א' לפרופ' ג'ורג' צ'יפס don't
""".strip().splitlines()
_PIECES = st.sampled_from([*"'׳./_ \n-1aאבלهم😀\u200d:)", "ות", "www.", "pdf", "טוב"])
TEXTS = SEMITIC | st.text() | st.lists(_PIECES, max_size=20).map("".join)
RELEASED = re.compile(
    srsly.read_msgpack(Path(__file__).parents[1] / "stored/1/defaults/tokenizer")["infix_finditer"]
)
FIRST = spacy.blank("he", config={"nlp": {"tokenizer": {"@tokenizers": "spacy_semitic.Tokenizer.v1"}}})


@pytest.mark.parametrize("case", CASES)
def test_tokens(he, case):
    text, tokens = case.replace("|", ""), re.split("[ |]", case)
    assert tokenize(text) == tokens
    assert [token.text for token in he(text)] == tokens


def test_a_quotation_ends_at_a_blank_line():
    assert tokenize("'בלי סוף\n\nועוד וכו'")[-1] == "וכו'"


@given(TEXTS)
def test_spacy_and_the_pattern_agree(he, text):
    doc = he.make_doc(text)
    assert doc.text == text
    found = find_tokens(text)
    assert [(t.text, t.idx) for t in doc if not t.text.isspace()] == [(t[0], t.start()) for t in found]
    assert [token[0] for token in found] == tokenize(text)


def test_a_saved_pipeline_keeps_its_tokenizer(he, tmp_path):
    he.to_disk(tmp_path)
    assert [token.text for token in spacy.load(tmp_path)("'זה טוב' ת.ז.")] == ["'", "זה", "טוב", "'", "ת.ז."]


@given(TEXTS)
def test_version_1_gives_the_released_tokens(text):
    assert RELEASED.findall(text) == [t.text for t in FIRST(text) if not t.text.isspace()]
