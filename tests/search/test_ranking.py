import pytest

from spacy_semitic import Analyzer, Index

FILLER = " ואחר כך הלכנו לטייל ביער הגדול" * 10


def ranked(query, *texts, **options):
    index = Index()
    index.add(texts)
    return [int(hit.id) for hit in index.search(query, **options)]


def test_a_closer_match_wins_whatever_the_length_and_the_count():
    texts = ["התכתבו כתבו נכתב הכתובת", "מכתבים מכתבים מכתבים" + FILLER, "קיבלתי את המכתב" + FILLER * 5]
    assert [ranked("מכתב", *texts, level=level) for level in ("root", "lemma", "form")] == [
        [2, 1, 0],
        [2, 1],
        [2],
    ]


@pytest.mark.parametrize(
    ("query", "better", "worse"),
    [
        ("גשם", "גשם ועוד גשם", "גשם ועוד שלג"),
        ("גשם", "ירד גשם", "ירד גשם" + FILLER),
        ("זכויות נשים", "על זכויות הנשים דיברו כאן", "על נשים דיברו כאן ועל זכויות"),
        ("לא עובד", "המכשיר לא עובד", "המכשיר כן עובד"),
        ("علي", "وصل الدكتور علي بن أحمد أمس", "الكتاب علي الطاولة"),
        ("إنجلترا", "زار إنجلترا أمس", "زار انكلترا"),
        ("פיאודלי משטר אירופה", "משטר הפיאודליזם באירופה", "משטר הקפיטליזם באירופה"),
    ],
)
def test_outranks(query, better, worse):
    assert ranked(query, worse, better) == [1, 0]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("נשים", "אישה"),
        ("שם", "שמות"),
        ("إنجلترا", "انكلترا"),
        ("غوغل", "جوجل"),
        ("واشنطن", "واشنطون"),
        ("أمريكا", "أميركا"),
        ("سوريا", "سورية"),
        ("פריז", "פאריס"),
        ("שוודיה", "שבדיה"),
        ("טורקיה", "תורכיה"),
        ("طوكيو", "توكيو"),
        ("נורבגיה", "נורווגיה"),
        ("1000", "١٬٠٠٠"),
        ("1,000,000", "1.000.000"),
        ("20000", "20 000"),
        ("1,500", "1.500"),
        ("1234.5", "1\u202f234,5"),
        ("3.5", "٣٫٥"),
        ("3.5", "۳،۵"),
        ("1.5.2020", "01/05/2020"),
        ("café", "Cafe\u0301"),
        ("سؤال", "سو\u0654ال"),
        ("\ufb2aלום", "ש\u05c1לום"),
    ],
)
def test_words_meet_both_ways(one, other):
    assert ranked(one, other) == ranked(other, one) == [0]


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("علي", "الكتاب على الطاولة"),
        ("آلية", "ذهبت إليه"),
        ("נשים", "זו משימה קשה"),
        ("נשים", "הוא גר שם"),
        ("אינטרנט", "יש לו אינטרס"),
        ("פריז", "ספר פרוזה"),
        ("أستراليا", "استراتيجية جديدة"),
        ("البرتغال", "البروتوكول والبرتقال"),
        ("كينيا", "غينيا"),
        ("3.5", "35"),
        ("150", "1.50"),
        ("ספר של ילד", "הכלב של השכן"),
        ("פיאודלי משטר אירופה", "הפיאודליזם"),
        ("שָׂבַע", "נִשְׁבַּע"),
    ],
)
def test_words_stay_apart(query, text):
    assert not ranked(query, text)


def test_a_limit_does_not_change_the_order():
    index = Index()
    index.add(f"הילדים כתבו {'מכתב ' * (n % 3)}{'ארוך ' * (n % 7)}" for n in range(50))
    everything = index.search("ילד כותב מכתב ארוך", None)
    assert [hit.score for hit in everything] == sorted((hit.score for hit in everything), reverse=True)
    assert all(index.search("ילד כותב מכתב ארוך", limit) == everything[:limit] for limit in (1, 10, 30))


@pytest.mark.parametrize(
    ("typed", "suggestion"),
    [
        ("ירושקים", "ירושלים"),
        ("של אוניברסיהט", "של אוניברסיטה"),
        ("ההילדגים", None),
        ("לילדגים", "לילדים"),
        ("مستشقى", "مستشفى"),
        ("pythom", "python"),
        ("ירושלים", None),
        ("2021", None),
    ],
)
def test_suggestions(typed, suggestion):
    index = Index()
    index.add(["הילד למד python באוניברסיטה בירושלים ב-2020", "ذهب إلى المستشفى"])
    assert index.suggest(typed) == suggestion


def test_a_repeated_word_counts_once_except_in_a_phrase():
    index = Index()
    index.add(["לאט הלכנו", "הלכנו לאט לאט"])
    assert index.search("לאט " * 2000)[1] == index.search("לאט")[1]
    assert [hit.spans for hit in index.search("לאט לאט", phrase=True)] == [[(6, 9), (10, 13)]]


@pytest.mark.parametrize(
    ("joined", "spaced"), [("عبدالله", "عبد الله"), ("عبدالرحمن", "عبد الرحمن"), ("لايعمل", "لا يعمل")]
)
def test_words_typed_without_a_space_meet_as_a_phrase(joined, spaced):
    assert ranked(joined, spaced, phrase=True) == ranked(spaced, joined, phrase=True) == [0]
    assert Analyzer("ar")(joined) == Analyzer("ar")(spaced)
    index = Index()
    index.add([f"قال {joined}"])
    assert index.search(spaced)[0].spans == [(4, 4 + len(joined))]
