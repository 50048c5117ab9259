import pytest

from spacy_semitic.morphology.tags import Tag
from training import hebrew_verbs
from training.bible import BibleWord, BiblicalLemma
from training.pointed_hebrew import Converter, regular_lemma


@pytest.mark.parametrize(
    ("root", "binyan", "lemma"),
    [
        ("שמר", "paal", "שמר"),
        ("שמר", "nifal", "נשמר"),
        ("דבר", "piel", "דיבר"),
        ("דבר", "pual", "דובר"),
        ("שלך", "hifil", "השליך"),
        ("שלך", "hufal", "הושלך"),
        ("הלך", "hitpael", "התהלך"),
        ("שמר", "hitpael", "השתמר"),
        ("צדק", "hitpael", "הצטדק"),
        ("זקן", "hitpael", "הזדקן"),
        ("ילד", "nifal", "נולד"),
        ("ירד", "hifil", "הוריד"),
        ("ירד", "hufal", "הורד"),
        ("נצל", "nifal", "ניצל"),
        ("נפל", "hifil", "הפיל"),
        ("נגד", "hufal", "הוגד"),
        ("נחל", "hifil", "הנחיל"),
        ("נהג", "nifal", "ננהג"),
        ("קום", "paal", "קם"),
        ("סוג", "nifal", "נסוג"),
        ("קום", "piel", "קומם"),
        ("קום", "hifil", "הקים"),
        ("קום", "hufal", "הוקם"),
        ("בין", "hitpael", "התבונן"),
        ("נוף", "hifil", "הניף"),
        ("גלה", "piel", "גילה"),
        ("גלה", "hifil", "הגלה"),
        ("נכה", "hifil", "הכה"),
    ],
)
def test_regular_lemma(root, binyan, lemma):
    assert regular_lemma(root, binyan) == lemma


@pytest.fixture(scope="module")
def convert():
    """A converter that knows no modern verbs, and so needs no sources."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hebrew_verbs, "verbs", lambda sources: [])
        converter = Converter(None)

    def run(text, entry, code, cut=(), suffix=""):
        return converter(BibleWord(text, cut, BiblicalLemma(entry, code[0], None), code, "noun", suffix))

    return run


@pytest.mark.parametrize(
    ("text", "entry", "code", "lemma", "pos", "values"),
    [
        ("שָׁמְרָה", "שָׁמַר", "Vqp3fs", "שמר", "VERB", "PAAL Past 3 Fem Sing Act"),
        ("שָׁמְרוּ", "שָׁמַר", "Vqp3cp", "שמר", "VERB", "PAAL Past 3 Plur Act"),
        ("יְדַבֵּר", "דָּבַר", "Vpi3ms", "דיבר", "VERB", "PIEL Fut 3 Masc Sing Act"),
        ("הַשְׁלִיכוּ", "שָׁלַךְ", "Vhv2mp", "השליך", "VERB", "HIFIL Imp 2 Masc Plur Act"),
        ("הָשְׁלַךְ", "שָׁלַךְ", "VHp3ms", "הושלך", "VERB", "HUFAL Past 3 Masc Sing Pass"),
        ("שֹׁמְרֵי", "שָׁמַר", "Vqrmpc", "שמר", "VERB", "PAAL Pres Part Masc Plur Cons Act"),
        ("כָּתוּב", "כָּתַב", "Vqsmsa", "כתב", "VERB", "PAAL Pres Part Masc Sing Pass"),
        ("הִלָּחֵם", "לָחַם", "VNc", "נלחם", "VERB", "NIFAL Inf Mid"),
        ("דִּבְרֵי", "דָּבָר", "Ncmpc", "דבר", "NOUN", "Masc Plur Cons"),
        ("חֳדָשִׁים", "חֹדֶשׁ", "Ncmpa", "חודש", "NOUN", "Masc Plur"),
        ("יָדַיִם", "יָד", "Ncbda", "יד", "NOUN", "Fem Dual"),
        ("טוֹבָה", "טוֹב", "Aafsa", "טוב", "ADJ", "Fem Sing"),
        ("שְׁלִישִׁי", "שְׁלִישִׁי", "Aomsa", "שלישי", "ADJ", "Masc Sing Ord"),
        ("מֹשֶׁה", "מֹשֶׁה", "Np", "משה", "PROPN", ""),
        ("עַל", "עַל", "R", "על", "ADP", ""),
    ],
)
def test_morphhb_codes(convert, text, entry, code, lemma, pos, values):
    listing = convert(text, entry, code).listing
    assert (listing.lemma, listing.tag.pos) == (lemma, pos)
    assert set(listing.tag.features.values()) == set(values.split())


@pytest.mark.parametrize(
    ("text", "code", "base", "tense", "aspect"),
    [("וַיִּשְׁמֹר", "Vqw3ms", "ישמר", "Past", "Imp"), ("וְשָׁמַר", "Vqq3ms", "שמר", "Fut", "Perf")],
)
def test_vav_consecutive_turns_the_tense(convert, text, code, base, tense, aspect):
    form = convert(text, "שָׁמַר", code, cut=("ו",))
    features = form.listing.tag.features
    assert (form.letters, features["Tense"], features["Aspect"]) == (base, tense, aspect)


def test_a_noun_with_a_pronoun_is_not_a_construct(convert):
    form = convert("דְּבָרוֹ", "דָּבָר", "Ncmsc", suffix="ו")
    assert form.listing.tag == Tag("NOUN", "Gender=Masc|Number=Sing", "ו")


def test_cantillation_is_no_part_of_the_key(convert):
    assert convert("דָּבָ\u0591ר", "דָּבָר", "Ncmsa").key == convert("דָּבָר", "דָּבָר", "Ncmsa").key


def test_an_unpointed_word_or_an_unknown_code_gives_nothing(convert):
    assert convert("דבר", "דָּבָר", "Ncmsa") is None
    assert convert("שָׁמַר", "שָׁמַר", "V?p3ms") is None
