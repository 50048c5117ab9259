import pytest

from training.hebrew_lexicon import gender_and_number, inflect, respellings
from training.hebrew_nouns import regular_plural

CODES = {"Masc": "m", "Fem": "f", "Sing": "s", "Plur": "p", "Dual": "d", "Cons": "c"}


def readings(lemma, pos, others, form):
    """Gender, number, c for the construct state, and any pronoun: ``mp+הם``."""
    return {
        "".join(CODES.get(tag.features.get(name), "") for name in ("Gender", "Number", "Definite"))
        + f"+{tag.suffix}" * bool(tag.suffix)
        for entry in inflect((lemma, pos, "-", others))
        for tag, *_ in entry.variants
        if entry.form == form
    }


@pytest.mark.parametrize(
    ("lemma", "others", "form", "expected"),
    [
        ("מלך", "מלכים", "מלך", "ms msc"),
        ("מלך", "מלכים", "מלכים", "mp"),
        ("מלך", "מלכים", "מלכי", "mpc ms+י"),
        ("מלך", "מלכים", "מלכנו", "ms+נו"),
        ("מלך", "מלכים", "מלכיהם", "mp+הם"),
        ("מלך", "מלכים", "מלכיי", "mp+י"),
        ("מלך", "מלכים", "מלכייך", "mp+ך"),
        ("מלך", "-", "מלכים", "mp"),
        ("ממשלה", "ממשלות", "ממשלה", "fs"),
        ("ממשלה", "ממשלות", "ממשלת", "fsc"),
        ("ממשלה", "ממשלות", "ממשלתו", "fs+ו"),
        ("ממשלה", "ממשלות", "ממשלות", "fp fpc"),
        ("ממשלה", "ממשלות", "ממשלותיהן", "fp+הן"),
        ("מחברת", "מחברות", "מחברות", "fp fpc"),
        ("תוכנית", "תוכניות", "תוכניות", "fp fpc"),
        ("זכות", "זכויות", "זכויות", "fp fpc"),
        ("זכות", "זכויות", "זכויותיו", "fp+ו"),
        ("מקום", "מקומות", "מקומות", "mp mpc"),
        ("שנה", "שנים", "שנים", "fp"),
        ("עיר", "ערים", "ערי", "fpc"),
        ("יום", "ימים", "ימים", "mp"),
        ("בית", "בתים", "בתיהם", "mp+הם"),
        ("עין", "עיניים", "עיני", "fpc fs+י"),
        ("מחנה", "מחנות", "מחנהו", "ms+הו"),
        ("תלמיד", "תלמידים,תלמידה,תלמידות", "תלמידת", "fsc"),
        ("תלמיד", "תלמידים,תלמידה,תלמידות", "תלמידות", "fp fpc"),
        ("כותב", "כותבים,כותבת,כותבות", "כותבת", "fs fsc"),
    ],
)
def test_noun(lemma, others, form, expected):
    assert readings(lemma, "noun", others, form) == set(expected.split())


@pytest.mark.parametrize(
    ("lemma", "others", "paradigm"),
    [
        ("גדול", "-", "גדול גדולה גדולים גדולות"),
        ("קטן", "-", "קטן קטנה קטנים קטנות"),
        ("לאומי", "-", "לאומי לאומית לאומיים לאומיות"),
        ("מיוחד", "-", "מיוחד מיוחדת מיוחדים מיוחדות"),
        ("יפה", "-", "יפה יפה יפים יפות"),
        ("אדום", "אדומה", "אדום אדומה אדומים אדומות"),
    ],
)
def test_adjective(lemma, others, paradigm):
    for cell, form in zip(("ms", "fs", "mp", "fp"), paradigm.split(), strict=True):
        assert cell in readings(lemma, "adjective", others, form)


def test_another_spelling_has_the_standard_one_as_its_norm():
    norms = {entry.form: entry.norm for entry in inflect(("תוכנה", "noun", "תכן", "תוכנות,תכנה"))}
    assert (norms["תכנה"], norms["תוכנה"], norms["תוכנות"]) == ("תוכנה", "", "")


def test_a_name_is_not_inflected():
    (entry,) = inflect(('צה"ל', "name", "-", "-"))
    assert (entry.lexeme.root, entry.variants[0].tag) == (None, ("PROPN", "Abbr=Yes", ""))


@pytest.mark.parametrize(
    ("noun", "plural"),
    [("מלך", "מלכים"), ("ילדה", "ילדות"), ("מלכות", "מלכויות"), ("כפית", "כפיות"), ("מחברת", "מחברות")],
)
def test_regular_plural(noun, plural):
    assert regular_plural(noun) == plural


@pytest.mark.parametrize(
    ("noun", "gender"), [("ספר", "Masc"), ("ילדה", "Fem"), ("דלת", "Fem"), ("ארץ", "Fem"), ("לילה", "Masc")]
)
def test_gender(noun, gender):
    assert gender_and_number(noun) == (gender, "Sing")


@pytest.mark.parametrize(
    ("standard", "other"),
    [
        ("סיפור", "ספור"),
        ("להיכנס", "להכנס"),
        ("חומר", "חמר"),
        ("מדובר", "מדבר"),
        ("תקווה", "תקוה"),
        ("בניין", "בנין"),
        ("ועדה", "וועדה"),
        ("מסוים", "מסויים"),
        ("בעיה", "בעייה"),
        ("מגדל", "מיגדל"),
        ("הגיע", "היגיע"),
    ],
)
def test_respelling(standard, other):
    found = respellings(standard).values()
    assert other in found
    assert standard not in found


def test_a_short_word_is_not_respelt():
    assert respellings("שיר") == {}
