import pytest

from spacy_semitic.lang.hebrew import HEBREW
from spacy_semitic.morphology.tags import Origin
from training import hebrew_verbs
from training.hebrew_verbs import Verb, entries, lemma_of, with_passive

PRINCIPAL_PARTS = """
כתב paal כתב כתבתי כותב יכתוב לכתוב
שמע paal שמע שמעתי שומע ישמע לשמוע
בנה paal בנה בניתי בונה יבנה לבנות
קום paal קם קמתי קם יקום לקום
ישב paal ישב ישבתי יושב ישב לשבת
נתן paal נתן נתתי נותן ייתן לתת
כרת paal כרת כרתי כורת יכרות לכרות
כנס nifal נכנס נכנסתי נכנס ייכנס להיכנס
בנה nifal נבנה נבניתי נבנה ייבנה להיבנות
דבר piel דיבר דיברתי מדבר ידבר לדבר
גלה piel גילה גיליתי מגלה יגלה לגלות
תרגם piel תרגם תרגמתי מתרגם יתרגם לתרגם
יצג piel ייצג ייצגתי מייצג ייצג לייצג
חוב piel חייב חייבתי מחייב יחייב לחייב
כון piel כיוון כיוונתי מכוון יכוון לכוון
סבר hifil הסביר הסברתי מסביר יסביר להסביר
אמן hifil האמין האמנתי מאמין יאמין להאמין
קום hifil הקים הקמתי מקים יקים להקים
ירד hifil הוריד הורדתי מוריד יוריד להוריד
פנה hifil הפנה הפניתי מפנה יפנה להפנות
קבל hitpael התקבל התקבלתי מתקבל יתקבל להתקבל
"""
VERBS = {
    parts[0]: Verb(root, binyan, tuple([HEBREW.fold(part)] for part in parts))
    for root, binyan, *parts in map(str.split, PRINCIPAL_PARTS.strip().splitlines())
}
PERSONS = {
    "Tense=Past": "1s 2ms 3ms 3fs 1p 2mp 2fp 3p",
    "Tense=Fut": "1s 2ms 2fs 3ms 3fs 1p 2mp 3p",
    "Tense=Pres": "ms fs mp fp",
    "Mood=Imp": "2ms 2fs 2mp",
}
FEATURES = {"m": "Gender=Masc", "f": "Gender=Fem", "s": "Number=Sing", "p": "Number=Plur"}
FEATURES |= {person: f"Person={person}" for person in "123"}


def forms(verb, *features, suffix=""):
    return {
        entry.form
        for entry in entries(verb)
        for tag, *_ in entry.variants
        if tag.pos == "VERB" and tag.suffix == suffix and set(features) <= set(tag.feats.split("|"))
    }


def missing(verb, tense, paradigm):
    return [
        form
        for cell, form in zip(PERSONS[tense].split(), paradigm.split(), strict=True)
        if form not in forms(verb, tense, *map(FEATURES.get, cell))
    ]


@pytest.mark.parametrize(
    ("lemma", "tense", "paradigm"),
    [
        ("כתב", "Tense=Past", "כתבתי כתבת כתב כתבה כתבנו כתבתם כתבתן כתבו"),
        ("בנה", "Tense=Past", "בניתי בנית בנה בנתה בנינו בניתם בניתן בנו"),
        ("קם", "Tense=Past", "קמתי קמת קם קמה קמנו קמתם קמתן קמו"),
        ("נתן", "Tense=Past", "נתתי נתת נתן נתנה נתנו נתתם נתתן נתנו"),
        ("כרת", "Tense=Past", "כרתי כרת כרת כרתה כרתנו כרתם כרתן כרתו"),
        ("נבנה", "Tense=Past", "נבניתי נבנית נבנה נבנתה נבנינו נבניתם נבניתן נבנו"),
        ("האמין", "Tense=Past", "האמנתי האמנת האמין האמינה האמנו האמנתם האמנתן האמינו"),
        ("כתב", "Tense=Fut", "אכתוב תכתוב תכתבי יכתוב תכתוב נכתוב תכתבו יכתבו"),
        ("שמע", "Tense=Fut", "אשמע תשמע תשמעי ישמע תשמע נשמע תשמעו ישמעו"),
        ("בנה", "Tense=Fut", "אבנה תבנה תבני יבנה תבנה נבנה תבנו יבנו"),
        ("קם", "Tense=Fut", "אקום תקום תקומי יקום תקום נקום תקומו יקומו"),
        ("ישב", "Tense=Fut", "אשב תשב תשבי ישב תשב נשב תשבו ישבו"),
        ("נתן", "Tense=Fut", "אתן תיתן תיתני ייתן תיתן ניתן תיתנו ייתנו"),
        ("נכנס", "Tense=Fut", "איכנס תיכנס תיכנסי ייכנס תיכנס ניכנס תיכנסו ייכנסו"),
        ("דיבר", "Tense=Fut", "אדבר תדבר תדברי ידבר תדבר נדבר תדברו ידברו"),
        ("ייצג", "Tense=Fut", "אייצג תייצג תייצגי ייצג תייצג נייצג תייצגו ייצגו"),
        ("הסביר", "Tense=Fut", "אסביר תסביר תסבירי יסביר תסביר נסביר תסבירו יסבירו"),
        ("התקבל", "Tense=Fut", "אתקבל תתקבל תתקבלי יתקבל תתקבל נתקבל תתקבלו יתקבלו"),
        ("כתב", "Tense=Pres", "כותב כותבת כותבים כותבות"),
        ("בנה", "Tense=Pres", "בונה בונה בונים בונות"),
        ("קם", "Tense=Pres", "קם קמה קמים קמות"),
        ("נבנה", "Tense=Pres", "נבנה נבנית נבנים נבנות"),
        ("האמין", "Tense=Pres", "מאמין מאמינה מאמינים מאמינות"),
        ("כתב", "Mood=Imp", "כתוב כתבי כתבו"),
        ("נתן", "Mood=Imp", "תן תני תנו"),
        ("נכנס", "Mood=Imp", "היכנס היכנסי היכנסו"),
        ("גילה", "Mood=Imp", "גלה גלי גלו"),
        ("הסביר", "Mood=Imp", "הסבר הסבירי הסבירו"),
        ("התקבל", "Mood=Imp", "התקבל התקבלי התקבלו"),
    ],
)
def test_conjugation(lemma, tense, paradigm):
    assert not missing(VERBS[lemma], tense, paradigm)


@pytest.mark.parametrize(
    ("active", "binyan", "past", "present", "she_will"),
    [
        ("דיבר", "PUAL", "דובר", "מדובר מדוברת מדוברים מדוברות", "תדובר"),
        ("גילה", "PUAL", "גולה", "מגולה מגולה מגולים מגולות", "תגולה"),
        ("תרגם", "PUAL", "תורגם", "מתורגם מתורגמת מתורגמים מתורגמות", "תתורגם"),
        ("ייצג", "PUAL", "יוצג", "מיוצג מיוצגת מיוצגים מיוצגות", "תיוצג"),
        ("חייב", "PUAL", "חויב", "מחויב מחויבת מחויבים מחויבות", "תחויב"),
        ("כיוון", "PUAL", "כוון", "מכוון מכוונת מכוונים מכוונות", "תכוון"),
        ("הסביר", "HUFAL", "הוסבר", "מוסבר מוסברת מוסברים מוסברות", "תוסבר"),
        ("הקים", "HUFAL", "הוקם", "מוקם מוקמת מוקמים מוקמות", "תוקם"),
        ("הוריד", "HUFAL", "הורד", "מורד מורדת מורדים מורדות", "תורד"),
        ("הפנה", "HUFAL", "הופנה", "מופנה מופנית מופנים מופנות", "תופנה"),
    ],
)
def test_passive(active, binyan, past, present, she_will):
    _, passive = with_passive(VERBS[active])
    assert lemma_of(passive) == past
    assert not missing(passive, "Tense=Pres", present)
    assert she_will in forms(passive, "Tense=Fut", "Gender=Fem", "Voice=Pass", f"HebBinyan={binyan}")
    assert not forms(passive, "Mood=Imp") | forms(passive, "VerbForm=Inf") | forms(passive, "Voice=Act")


@pytest.mark.parametrize("lemma", ["כתב", "נכנס", "התקבל"])
def test_only_piel_and_hifil_have_a_passive_binyan(lemma):
    assert with_passive(VERBS[lemma]) == [VERBS[lemma]]


def test_passive_participle_of_paal():
    assert forms(VERBS["כתב"], "Voice=Pass") == {"כתוב", "כתובה", "כתובים", "כתובות"}
    assert forms(VERBS["בנה"], "Voice=Pass") == {"בנוי", "בנויה", "בנויים", "בנויות"}
    assert not forms(VERBS["קם"], "Voice=Pass")


@pytest.mark.parametrize(
    ("lemma", "suffix", "form"),
    [("כתב", "", "לכתוב"), ("כתב", "ו", "לכתבו"), ("בנה", "ה", "לבנותה"), ("הקים", "ם", "להקימם")],
)
def test_infinitive(lemma, suffix, form):
    assert form in forms(VERBS[lemma], "VerbForm=Inf", suffix=suffix)


def test_rabbinic_past_of_hitpael():
    assert {"נתקבל", "נתקבלה", "נתקבלו"} <= forms(VERBS["התקבל"], "Tense=Past")


@pytest.mark.parametrize("lemma", VERBS)
def test_forms_have_their_lemma_and_final_letters(lemma):
    for entry in entries(VERBS[lemma]):
        assert entry.form[-1] not in "כמנפצ"
        assert not set(entry.form[:-1]) & set("ךםןףץ")
        assert entry.lexeme.root == VERBS[lemma].root
        if entry.variants[0].tag.pos == "VERB":
            assert entry.lexeme.lemma == lemma


def test_a_participle_is_also_a_noun_with_its_own_lemma():
    (entry,) = (entry for entry in entries(VERBS["כתב"]) if entry.form == "כותבי")
    assert (entry.lexeme.lemma, entry.lexeme.origin) == ("כותב", Origin.DERIVED)
    assert ("NOUN", "Definite=Cons|Gender=Masc|Number=Plur", "") in [v.tag for v in entry.variants]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("root", "binyan", "lemma", "others"),
    [
        ("שמר", "paal", "שמר", "שמרתי שומר ישמור לשמור"),
        ("שלח", "paal", "שלח", "שולחת ישלח לשלוח"),
        ("שמר", "nifal", "נשמר", "נשמרו יישמר להישמר"),
        ("בקש", "piel", "ביקש", "ביקשתי מבקש יבקש לבקש"),
        ("זכר", "hifil", "הזכיר", "הזכרתי מזכיר יזכיר להזכיר"),
        ("שמש", "hitpael", "השתמש", "משתמש ישתמש להשתמש"),
        ("צרף", "hitpael", "הצטרף", "מצטרפת יצטרפו להצטרף"),
        ("זקן", "hitpael", "הזדקן", "מזדקן יזדקן להזדקן"),
    ],
)
def test_verbs_from_the_tables(sources, root, binyan, lemma, others):
    verb = max((v for v in hebrew_verbs.verbs(sources) if v[:2] == (root, binyan)), key=lambda v: v.trust)
    assert (lemma_of(verb), verb.trust) == (lemma, 1)
    assert set(others.split()) <= forms(verb)
