import pytest

from spacy_semitic.lang.arabic import ARABIC
from spacy_semitic.morphology.vowels import contradicts, written_marks
from spacy_semitic.text.script import plain, points
from training import arabic_verbs
from training.arabic_verbs import (
    _chosen,
    _holds,
    _Morpheme,
    _passive_vowels,
    arabic,
    passives,
    root_of,
    vowels_of,
)


def fits(marked, vowels):
    return not contradicts(written_marks(points(marked), ARABIC), len(plain(marked)), vowels)


@pytest.mark.parametrize(
    ("active", "aspect", "root", "passive"),
    [
        ("|كتب|", "PV", "كتب", ""),
        ("|قال|", "PV", "قول", "قيل"),
        ("|أقام|ت", "PV", "قوم", "أقيمت"),
        ("|اختار|", "PV", "خير", "اختير"),
        ("|شاهد|", "PV", "شهد", "شوهد"),
        ("|تبادل|", "PV", "بدل", "تبودل"),
        ("|تابع|", "PV", "تبع", "توبع"),
        ("|بن|ى", "PV", "بني", "بني"),
        ("|دع|ا", "PV", "دعو", "دعي"),
        ("|بن|ت", "PV", "بني", "بنيت"),
        ("|ناد|ى", "PV", "ندو", "نودي"),
        ("|أنش|أ", "PV", "نشء", "أنشئ"),
        ("|سأل|", "PV", "سءل", "سئل"),
        ("|استأنف|", "PV", "ءنف", "استؤنف"),
        ("ي|كتب|", "IV", "كتب", ""),
        ("ي|قول|", "IV", "قول", "يقال"),
        ("ي|بيع|", "IV", "بيع", "يباع"),
        ("ي|ستفيد|", "IV", "فيد", "يستفاد"),
        ("ي|ختار|", "IV", "خير", ""),
        ("ي|جد|", "IV", "وجد", "يوجد"),
        ("ي|دع|و", "IV", "دعو", "يدعى"),
        ("ت|بن|ي", "IV", "بني", "تبنى"),
        ("يأ|خذ|", "IV", "ءخذ", "يؤخذ"),
        ("ي|نش|ئ", "IV", "نشء", "ينشأ"),
    ],
)
def test_passives_that_are_spelt_otherwise(active, aspect, root, passive):
    assert passives(*active.split("|"), aspect, root) == passive.split()


@pytest.mark.parametrize(
    ("active", "aspect", "passive"),
    [
        ("كَتَبَ", "PV", "كُتِبَ"),
        ("قَدَّمَ", "PV", "قُدِّمَ"),
        ("أَعْلَنَ", "PV", "أُعْلِنَ"),
        ("اِسْتَخْدَمَ", "PV", "اُسْتُخْدِمَ"),
        ("يَكْتُبُ", "IV", "يُكْتَبُ"),
        ("يُقَدِّمُ", "IV", "يُقَدَّمُ"),
        ("يَسْتَخْدِمُ", "IV", "يُسْتَخْدَمُ"),
    ],
)
def test_vowels_tell_the_voices_apart(active, aspect, passive):
    vowels = vowels_of(active)
    changed = _passive_vowels(vowels, len(plain(active)), aspect)
    assert fits(active, vowels) and not fits(passive, vowels)
    assert fits(passive, changed) and not fits(active, changed)


def test_alef_implies_the_fatha_before_it():
    assert fits("قَالَ", vowels_of("قالَ"))
    assert not fits("قُالَ", vowels_of("قالَ"))


def test_buckwalter():
    assert arabic("kataba") == "كَتَبَ"
    assert plain(arabic("{isota>onaf")) == "استأنف"


@pytest.mark.parametrize(
    ("dotted", "root"),
    [("k.t.b", "كتب"), ("q.r.>", "قرء"), ("d.H.r.j", "دحرج"), ("NTWS", None), ("y.d", None)],
)
def test_root(dotted, root):
    assert root_of(dotted) == root


@pytest.mark.parametrize(
    ("needs", "holds"),
    [("", True), ("a b", True), ("a c", False), ("c||b", True), ("c||d", False), ("!c", True), ("!a", False)],
)
def test_conditions(needs, holds):
    assert _holds(tuple(needs.split()), frozenset("ab")) == holds


@pytest.mark.parametrize(("held", "spelling"), [("a", "special"), ("b", "default")])
def test_else_holds_where_no_other_spelling_of_the_morpheme_does(held, spelling):
    rows = [("special", "3MS", ("a",)), ("default", "3MS", ("else",)), ("unrelated", "3FS", ("b",))]
    siblings = [_Morpheme(*row, frozenset()) for row in rows]
    assert [m.text for m in siblings[:2] if _chosen(m, siblings, frozenset(held))] == [spelling]


CONJUGATED = [
    ("كتبوا", "كتب", "Perf 3 Masc Plur Act", ""),
    ("كتبوه", "كتب", "Perf 3 Masc Plur Act", "ه"),
    ("تكتبين", "كتب", "Imp 2 Fem Sing Act", ""),
    ("يكتبان", "كتب", "Imp 3 Masc Dual Act", ""),
    ("قلنا", "قال", "Perf 1 Plur Act", ""),
    ("يقل", "قال", "Imp 3 Masc Sing Act", ""),
    ("قيل", "قال", "Perf 3 Masc Sing Pass", ""),
    ("يقال", "قال", "Imp 3 Masc Sing Pass", ""),
    ("رمت", "رمى", "Perf 3 Fem Sing Act", ""),
    ("رماها", "رمى", "Perf 3 Masc Sing Act", "ها"),
    ("يدعون", "دعا", "Imp 3 Masc Plur Act", ""),
    ("يدعى", "دعا", "Imp 3 Masc Sing Pass", ""),
    ("دعيت", "دعا", "Perf 3 Fem Sing Pass", ""),
    ("مددنا", "مد", "Perf 1 Plur Act", ""),
    ("يصل", "وصل", "Imp 3 Masc Sing Act", ""),
    ("يوضع", "وضع", "Imp 3 Masc Sing Pass", ""),
    ("آخذ", "أخذ", "Imp 1 Sing Act", ""),
    ("يؤخذ", "أخذ", "Imp 3 Masc Sing Pass", ""),
    ("أنشئت", "أنشأ", "Perf 3 Fem Sing Pass", ""),
    ("سئل", "سأل", "Perf 3 Masc Sing Pass", ""),
    ("أقيمت", "أقام", "Perf 3 Fem Sing Pass", ""),
    ("تقام", "أقام", "Imp 3 Fem Sing Pass", ""),
]


@pytest.fixture(scope="module")
def conjugated(sources):
    lemmas, whole_sheet = {lemma for _, lemma, *_ in CONJUGATED}, arabic_verbs.sheet

    def sheet(sources, name):
        rows = whole_sheet(sources, name)
        return [row for row in rows if "LEX" not in name or arabic_verbs._name(row) in lemmas]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(arabic_verbs, "sheet", sheet)
        return list(arabic_verbs.entries(sources, {ARABIC.fold(form) for form, *_ in CONJUGATED}))


@pytest.mark.slow
@pytest.mark.parametrize(("form", "lemma", "values", "pronoun"), CONJUGATED)
def test_conjugation(conjugated, form, lemma, values, pronoun):
    tags = [v.tag for e in conjugated if (e.form, e.lexeme.lemma) == (form, lemma) for v in e.variants]
    assert (set(values.split()), pronoun) in [(set(tag.features.values()), tag.suffix) for tag in tags]
