"""Words as people type them: stretched, run together, in dialects, with vowels, or as the Quran spells them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_semitic
from spacy_semitic.text.script import plain


@pytest.fixture
def read(pipelines):
    """Return the token that starts at the * of a text, or else its first."""

    def token_of(text):
        doc = pipelines["he" if any("א" <= letter <= "ת" for letter in text) else "ar"](text.replace("*", ""))
        token = next(token for token in doc if token.idx >= text.find("*"))
        assert "".join(token._.prefixes) + token._.base == token.text
        return token

    return token_of


def analysis(token):
    return token.lemma_, token.pos_, str(token.morph), token._.root, token.norm_, token._.suffix


@pytest.mark.parametrize(
    ("typed", "standard"),
    [
        ("תודהההה", "תודה"),
        ("מדהיםםםם", "מדהים"),
        ("מדהימממם", "מדהים"),
        ("מדהימממ", "מדהים"),
        ("מהממםםם", "מהמם"),
        ("ווווהילדיייים", "והילדים"),
        ("תודהה", "תודה"),
        ("مبرووووك", "مبروك"),
        ("مبرووك", "مبروك"),
        ("ممممتاااز", "ممتاز"),
        ("يااااارب", "يارب"),
        ("والجميلةةة", "والجميلة"),
        ("סטודנטים.ות", "סטודנטים"),
        ("למנהל/ת", "למנהל"),
        ("מעוניינ/ת", "מעוניין"),
        ("תלמיד(ה)", "תלמיד"),
        ("ת.ז.", 'ת"ז'),
        ("בת.ז", 'בת"ז'),
        ("בע.מ.", 'בע"מ'),
        ("#יום_*העצמאות", "יום *העצמאות"),
        ("_*חשוב_", "חשוב"),
        ("עובדות.ים", "עובדים"),
        ("את/ה", "אתה"),
        ("*שלשה ימים", "*שלושה ימים"),
        ("בשעה *שתים", "בשעה *שתיים"),
        ("מאד", "מאוד"),
        ("ڤيديو", "فيديو"),
        ("سافرت الى *البانيا", "سافرت إلى *ألبانيا"),
        ("حقل *الغام", "حقل *ألغام"),
        ("مدينة *العاب", "مدينة *ألعاب"),
        ("تم *الغاء الطلب", "تم *إلغاء الطلب"),
        ("فَلَمَّا وَصَلَ", "فلما وصل"),
        ("كَأَنَّ الْجَوَّ بَارِدٌ", "كأن الجو بارد"),
        ("لِلُّغَةِ قَوَاعِدُ", "للغة قواعد"),
        ("لِلَّاعِبِ رَقْمٌ", "للاعب رقم"),
    ],
)
def test_a_typed_word_has_the_standard_ones_analysis(read, typed, standard):
    assert analysis(read(typed)) == analysis(read(standard))


@pytest.mark.parametrize(
    ("text", "prefixes", "lemma"),
    [
        ("מליון", "", "מיליון"),
        ("זהה", "", "זהה"),
        ("א. ב. לוי", "", "א"),
        ("דרוש/ה *מנהל/ת", "", "מנהל"),
        ("הכול", "ה", "כול"),
        ('ח"כים', "", 'ח"כ'),
        ('והמנכ"לית', "ו+ה", 'מנכ"ל'),
        ('בג"צים', "", 'בג"ץ'),
        ('חכ"ים', "", 'ח"כ'),
        ('מ"פים', "", 'מ"פ'),
        ("דוח.pdf", "", "דוח"),
        ("لللاجئين", "ل+ل", "لاجئ"),
        ("قال *ود. سامي", "و", "د"),
        ("عام 300 *ق.م.", "", "ق.م"),
        ("التطبيق *لايعمل", "لا", "عمل"),
        ("لاأستطيع الدفع", "لا", "استطاع"),
        ("مازال الطلب معلقا", "ما", "زال"),
        ("يارب", "يا", "رب"),
        ("يااااارب", "يااااا", "رب"),
        ("لاعب", "", "لاعب"),
        ("لعبدالله", "ل", "عبد الله"),
        ("عبدالمقصود", "", "عبد المقصود"),
        ("الحمد *لله", "ل", "الله"),
        ("هذا *للذين نجحوا", "ل", "الذي"),
        ("للغة", "ل", "لغة"),
        ("للاعبين", "ل", "لاعب"),
        ("هو *بيكتب", "ب", "كتب"),
        ("هتموت", "ه", "مات"),
        ("حولت المبلغ *عالحساب", "ع+ال", "حساب"),
        ("هالبطاقة", "ه+ال", "بطاقة"),
        ("مابعرفش", "ما+ب", "عرف"),
        ("الجهاز *مابيعملش", "ما+ب", "عمل"),
        ("بياخد", "ب", "أخذ"),
        ("وحيروحوا", "و+ح", "راح"),
        ("بيستأجروهالك", "ب", "استأجر"),
        ("معنديش", "م", "عند"),
        ("مش", "", "مش"),
        ("واللي", "و", "اللي"),
        ("حلو *كتير", "", "كثير"),
        ("شو *بدك", "", "بد"),
        ("ابغى اغير *رقمي", "", "رقم"),
        ("هدية", "", "هدية"),
        ("عالم", "", "عالم"),
    ],
)
def test_prefixes_and_lemma(read, text, prefixes, lemma):
    token = read(text)
    assert ("+".join(token._.prefixes), token.lemma_) == (prefixes, lemma)


def test_a_colloquial_verb_has_its_person_its_negation_and_its_pronoun(read):
    token = read("انا *مابحبهاش")
    assert (token._.prefixes, token._.root, token._.suffix) == (("ما", "ب"), "حبب", "ها")
    assert (token.morph.get("Person"), token.morph.get("Polarity")) == (["1"], ["Neg"])
    assert read("قلتلك")._.suffix == "لك"


def test_colloquial_prefixes_have_their_tags_as_tokens():
    nlp = spacy_semitic.load("ar")
    nlp.add_pipe("semitic_split")
    assert [(token.text, token.lemma_, token.pos_) for token in nlp("مابيشتغل عهالجهاز")] == [
        ("ما", "ما", "PART"),
        ("ب", "ب", "PART"),
        ("يشتغل", "اشتغل", "VERB"),
        ("ع", "على", "ADP"),
        ("ه", "هذا", "DET"),
        ("ال", "ال", "DET"),
        ("جهاز", "جهاز", "NOUN"),
    ]


@pytest.mark.parametrize(
    ("uthmani", "lemma"),
    [
        ("ٱلْحَيَوٰةِ", "حياة"),
        ("ٱلتَّوْرَىٰةَ", "توراة"),
        ("ٱلصَّلَوٰةَ", "صلاة"),
        ("جَنَّٰتٍ", "جنة"),
        ("ٱلۡكِتَٰبُ", "كتاب"),
        ("ٱلْكِتَ\u0899ـٰبُ", "كتاب"),
        ("إِبْرَٰهِـۧمَ", "إبراهيم"),
        ("يَسْـَٔلُونَكَ", "سأل"),
        ("شَيْـًٔا", "شيء"),
        ("ءَامَنُوا۟", "آمن"),
        ("ٱلْقُرْءَانُ", "قرآن"),
        ("ٱلسَّمَآءِ", "سماء"),
        ("ٱلَّيْلِ", "ليل"),
        ("يَٰمُوسَىٰ", "موسى"),
        ("رَحْمَتَ", "رحمة"),
        ("ذَٰلِكَ", "ذلك"),
    ],
)
def test_the_qurans_spelling_has_the_usual_lemma(read, uthmani, lemma):
    assert read(uthmani).lemma_ == lemma


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("שָׂם", ("", "שם", "VERB")),
        ("שָׁם", ("", "שם", "ADV")),
        ("הוא *שׂם", ("", "שם", "VERB")),
        ("שׂבע", ("", "שבע", "not NUM")),
        ("שׁבע", ("", "שבע", "NUM")),
        ("שׂמה", ("", "שם", "VERB")),
    ],
)
def test_sin_is_told_from_shin(read, text, expected):
    token = read(text)
    pos = "not NUM" if expected[2] == "not NUM" and token.pos_ != "NUM" else token.pos_
    assert ("".join(token._.prefixes), token.lemma_, pos) == expected


def test_the_dot_chooses_the_root(read):
    assert [read(word)._.root for word in ("שָׂר", "שָׁר", "שׂרים", "שׁרים")] == ["שרר", "שיר"] * 2


@pytest.mark.parametrize("laugh", ["חחחחח", "חח", "חהחהחה", "ההההה", "هههههه", "هاهاها", "خخخخ"])
def test_laughter_has_no_root(read, laugh):
    token = read(laugh)
    assert (token.pos_, token._.root, token._.prefixes) == ("INTJ", None, ())


def test_a_users_word_is_not_respelt():
    nlp = spacy_semitic.load("he")
    nlp.get_pipe("semitic_morphology").add_words({"ווווק": "PROPN", "חחח": "PROPN"})
    assert [(token.lemma_, token.pos_) for token in nlp("לווווק חחח")] == [
        ("ווווק", "PROPN"),
        ("חחח", "PROPN"),
    ]


_QURANIC = st.text(
    "اٱآأءئوىيلهتكنـ\u064e\u064f\u0650\u0651\u0652\u0653\u0654\u0670\u06df\u06e6\u0898.", max_size=12
)
_STRETCHED = st.lists(st.sampled_from([*"ובהמםש.'\"\u05b8\u05c2", "ווו", "ההה", "ים"]), max_size=8).map(
    "".join
)


@given(_QURANIC, _STRETCHED)
def test_any_spelling_is_cut_where_it_is_written(he, ar, arabic, hebrew):
    for token in (*ar(arabic), *he(hebrew)):
        assert "".join(token._.prefixes) + token._.base == token.text
        assert all(plain(prefix) for prefix in token._.prefixes)
        assert token._.base and token.lemma_
        assert all(at is None or 0 <= at < len(token.text) for at in token._.radicals)
