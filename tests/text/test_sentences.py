import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

from spacy_semitic.text.cutting import cut

#: | marks where a sentence starts.
CASES = [
    "قال د. سامي إن العلاج ناجح. |ثم غادر.",
    "أرسل الطلب إلى ص.ب. 123 في العاصمة.",
    "بني عام 300 ق.م. على يد الملك.",
    "صدر عام 2020م. |وصل بعده عام 2021 م. |ثم توقف.",
    "צילום ת.ז. של א. ב. לוי מצורף. |הקובץ report.pdf נמצא באתר example.co.il. |תודה.",
    "חסר לו ויטמין ד. |הוא ייקח כדור.",
    "ראו תקנה מס. 5 ועמ. 7. |שילמתי מס. |זה הכול.",
    "סטודנטים.ות מוזמנים.ות. |הכניסה חופשית.",
    'הוא חיכה. |"הרכבת מאחרת", אמר. |"חבל." |ואז הלך.',
    'הוא חיכה . |" הרכבת מאחרת . " |ואז הלך .',
    "وصل القطار. |«الرحلة طويلة». |(قال السائق.) |»ثم نزل«.",
    '"מה?", שאל. |- כלום, ענתה.',
    "באמת?! |כן.... |לא… |תודה! 😀 |#יופי",
    "\n\nחדשות היום\n\n|הרכבת יצאה\nמהתחנה \r\n \r\n|(בזמן)\n\n",
    "הצעדים: 1. לפתוח. |2. לסגור.\n|א. הוא ילך.",
    "היו שם 20. |כולם ישבו.",
    "שלום.\u200f |\u200fמה נשמע?",
]


def sentences_of(doc):
    return [sentence.text.strip() for sentence in doc.sents if sentence.text.strip()]


@pytest.mark.parametrize("case", CASES)
def test_sentences(he, case):
    text, expected = case.replace("|", ""), [sentence.strip() for sentence in case.split("|")]
    assert [sentence.text.strip() for sentence in he(text).sents] == expected
    assert [text[start:end] for start, end in cut(text, "sentence")] == expected


@given(st.lists(st.sampled_from([*'.?"()«, \n-1א😀', "הוא", "מס", "\n\n"]), max_size=25).map("".join))
def test_the_pipeline_and_plain_text_agree(he, text):
    assert sentences_of(he(text)) == [text[start:end] for start, end in cut(text, "sentence")]


def test_it_keeps_the_name_and_the_settings_of_spacys_sentencizer(he, tmp_path):
    assert he.pipe_names[0] == "sentencizer"
    given_starts = Doc(he.vocab, ["כן", ".", "לא"], sent_starts=[True, False, False])
    assert len(list(he(given_starts).sents)) == 1
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_sentencizer").punct_chars = {";"}
    nlp.to_disk(tmp_path)
    assert sentences_of(spacy.load(tmp_path)("כן; לא. אולי")) == ["כן;", "לא. אולי"]
