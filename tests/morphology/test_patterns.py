import pytest

from spacy_semitic.lang import get_language
from spacy_semitic.morphology.patterns import pattern

HEBREW = """
    מכתב כתב מקטל; שולחן שלח קוטלן; מקום קום מקטל; הקמה קום הקטלה; הכרה נכר הקטלה; תוצאה יצא תקטלה; חג חגג קטל;
    בניין בנה קטלן; מראה ראה מקטל; מצווה צוה מקטלה Gender=Fem; עלייה עלה קטילה Gender=Fem; הסתדרות סדר התקטלות;
    הזדקנות זקן התקטלות; התקוממות קום התקוטלות; קם קום קטל HebBinyan=PAAL; הפיל נפל הקטיל HebBinyan=HIFIL;
    ניצל נצל נקטל HebBinyan=NIFAL; ניצל נצל קיטל HebBinyan=PIEL; השתמש שמש התקטל HebBinyan=HITPAEL;
    תרגם תרגם קטלל HebBinyan=PIEL; השתכנע שכנע התקטלל HebBinyan=HITPAEL
"""
ARABIC = """
    مدرسة درس مفعلة; قال قول فعل; قائل قول فاعل; دعا دعو فعل; سماء سمو فعال; مد مدد فعل; صفة وصف فعلة; حياة حيي فعلة;
    ميزان وزن مفعال; قرآن قرء فعلان; أقام قوم أفعل; اجتمع جمع افتعل; ازدهر زهر افتعل; اضطرب ضرب افتعل;
    اتصل وصل افتعل; متصل وصل مفتعل; اتخذ ءخذ افتعل; ادعى دعو افتعل; اختار خير افتعل; امتد مدد افتعل;
    استخدم خدم استفعل; استقام قوم استفعل; استمر مرر استفعل; مستشفى شفي مستفعل; تدحرج دحرج تفعلل
"""


@pytest.mark.parametrize(
    ("lang", "row"),
    [(lang, row.split()) for lang, table in (("he", HEBREW), ("ar", ARABIC)) for row in table.split(";")],
)
def test_a_pattern_is_that_of_a_sound_root(lang, row):
    lemma, root, expected, *feats = row
    assert pattern(lemma, root, "".join(feats), get_language(lang)) == expected
