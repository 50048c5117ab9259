"""Stop words: pronouns, prepositions, conjunctions, particles, quantifiers and the forms of "to be".

The lists are model-written. They hold plain forms without prefixes, and the affixes that ``semitic_split`` makes
tokens of. A dialect word is left out if it is a common content word of Standard Arabic, as دول and حق are.
"""

from collections.abc import Iterable
from typing import NamedTuple

from .arabic import ARABIC
from .hebrew import HEBREW
from .table import LanguageData


class StopList(NamedTuple):
    """The stop words of a language."""

    words: frozenset[str]
    #: Those that may be tagged as nouns. Any other, tagged so, is another word: עם is "with", and העם "the people".
    nominal: frozenset[str]


def _inflected(stems: str, endings: str) -> list[str]:
    return [stem + ending for stem in stems.split() for ending in endings.split()]


def _affixes(language: LanguageData) -> list[str]:
    return [*language.prefix_tags, *language.suffix_tags]


_HEBREW_WORDS = """
    אני אנוכי אנכי אנחנו אנו אתה את אתם אתן הוא היא הם הן זה זאת זו אלה אלו הללו זהו זוהי
    מי מה מהו מהי מהם מהן מיהו מיהי איזה איזו אילו איך כיצד איפה היכן לאן מאין מניין מתי למה מדוע כמה האם
    מישהו מישהי משהו כלשהו כלשהי כלשהם כלשהן איזשהו איזושהי
    של אל על עם מן בין אצל עד כמו כפי לפי ידי בלי בלא ללא מבלי לפני אחרי אחר לאחר מאחר מאחורי תחת מתחת מעל מול נגד
    כנגד ליד בעד עבור בשביל בגלל בשל עקב למען לגבי כלפי לקראת לעומת למרות
    באמצעות בתוך לתוך תוך מתוך לבין מאז מפני מלבד ככל ובכן לפחות לידי בידי בעוד מאשר באשר מאת
    או אבל אך אלא אולם אם כי אשר כאשר כדי בכדי אז אזי לכן לפיכך לולא אילולא אלמלא כאילו כיוון מכיוון משום כלומר כגון
    לא כן אין אי בלתי יש ישנו ישנה ישנם ישנן גם רק אף אפילו עוד כבר עדיין שוב אולי הרי הנה אכן אמנם דווקא בלבד
    כך ככה לכך כאן פה שם מאוד מאד יותר ביותר פחות כמעט בכלל שום הכי מדי די ממש נא נו
    היה הייתה היתה היו הייתי היית היינו הייתם הייתן אהיה יהיה תהיה תהיי נהיה יהיו תהיו להיות
    הינו הינה הינם הינן איננו איננה אינני
""".split()
_HEBREW_WITH_PRONOUNS = [
    *_inflected("של ל ב", "י ך ו ה נו כם כן הם הן"),
    *_inflected("אות אית את עמ אצל בשביל בגלל עבור נגד מול בתוכ לתוכ מתוכ אינ", "י ך ו ה נו כם כן ם ן"),
    *_inflected("על אל לפנ אחר מאחור תחת בלעד כלפ לגב", "יי יך ייך יו יה ינו יכם יכן יהם יהן"),
    *"עלי אלי ביני בינך בינו בינינו ביניכם ביניכן ביניהם ביניהן בינם בם".split(),
    *"ממני ממך ממנו ממנה מאיתנו מאתנו מכם מכן כמוני כמוך כמוהו כמוה כמונו כמוכם כמוהם כמוהן".split(),
]
_HEBREW_NOMINAL = [
    *"כל כול כולו כולה כולנו כולכם כולם כולן הרבה מעט קצת כלום".split(),
    *_inflected("עצמ", "י ך ו ה נו כם כן ם ן"),
]
#: Content words that the tables above happen to spell: "my people" and the name Eitan.
_HEBREW_ACCIDENTS = {"עמי", "איתן"}

_PRONOUNS = "ك ه ها نا كما كم كن هما هم هن"
_STANDARD = """
    أنا نحن أنت أنتما أنتم أنتن هو هي هما هم هن هذا هذه هذان هذين هاتان هاتين هؤلاء ذلك تلك ذاك أولئك
    الذي التي الذين اللذان اللذين اللتان اللتين اللاتي اللواتي اللائي للذي للتي للذين
    ما من ماذا لماذا متى أين كيف كم هل أي أية مما عما فيما بما لما ممن عمن
    إلى عن على في مع حتى منذ مذ لدى سوى عدا بين بعد قبل عند خلال أثناء حول عبر فوق تحت أمام وراء دون بدون ضد ضمن نحو
    تجاه رغم أن إن لأن كأن لكن لعل ليت إذا إذ إذن لو لولا لئن كي لكي لئلا حيث حيثما أينما كيفما مهما كما كأنما إنما
    عندما بينما حينما بعدما مثلما كلما طالما حين أو أم بل ثم إما أما إلا ألا لا لم لن قد لقد سوف يا أيها أيتها نعم بلى
    هنا هناك هنالك ثمة هكذا كذا كذلك لذلك لذا فقط أيضا جدا ربما
    كان كانت كانا كانتا كانوا كنت كنا كنتم يكون تكون أكون نكون يكونوا يكن تكن ليس ليست ليسا ليسوا لست لسنا لستم
    لي بي مني عني معي عندي لدي إلي بيني أني إني لأني لكني أنني إنني لأنني لكنني منا عنا
""".split()
_STANDARD_WITH_PRONOUNS = _inflected(
    "ل ب من عن في مع علي إلي لدي عند بين بعد قبل خلال حول فوق تحت أمام ضد أن إن لأن كأن لكن لعل إيا",
    _PRONOUNS,
)
_STANDARD_NOMINAL = [
    *"كل بعض جميع غير مثل كلا كلتا كلاهما نفسي أنفسنا أنفسهم".split(),
    *_inflected("كل بعض جميع غير مثل نفس", "ه ها نا كم هما هم هن"),
]
# A word that several dialects share is listed under the first.
_EGYPTIAN = """
    إحنا إنت إنتا إنتي إنتو إنتوا همه هوه هيه ده دا دي دة ديه اللي مين إيه ليه فين منين إمتى امتا إزاي كام
    مش مفيش مافيش فيش كده كدا كدة أهو أهي أوي برضه برضو بردو كمان لسه لسة دلوقتي عشان علشان بس يعني أيوه أيوة لأ
    بتاع بتاعة بتاعت بتوع بتاعي بتاعك بتاعه بتاعها بتاعنا بتاعهم بتاعتي بتاعتك بتاعته بتاعتها
    معايا معاك معاكي معاه معاها معانا معاكم معاهم ليا ليك ليكي ليها ليكم ليهم بيا بيك بيه بيها بينا بيكم بيهم
    فيا فيكي عليكي ويا مكانش ماكانش معنديش ماعنديش
"""
_LEVANTINE = """
    نحنا هني هنن هاد هادا هاذ هاذا هادي هاي هيدا هيدي هدول هذول هيدول هداك هديك هيداك هيديك
    يلي ياللي إللي شو إيش ليش وين لوين إيمتى قديش أديش كيفك مو منو فش هيك هون هونيك هنيك هلق هلأ هسا هسه هسع لسا
    كتير شوي مشان منشان لأنو لإنو إنو إزا متل إشي حدا كلو رح تبعي تبعك تبعو تبعنا تبعكم تبعهم
    إلك إلو إلها إلنا إلكم إلكن إلهم إلهن معو عندو منو عنو فيو فيني عليي
"""
_GULF = """
    هذي هاذي ذا ذي ذيك هذاك هذيك هذولا هذيلا ذولا شنو شنهو وش وشو شلون اشلون
    شكثر مب موب مهب مهوب ماكو أكو مافي مافيه جذي جذيه كذي الحين هالحين للحين توه وايد واجد
    ترا وياي وياك وياه وياها ويانا وياكم وياهم معاي لج فيج منج عليج عندج
"""
_DIALECTS = [*_EGYPTIAN.split(), *_LEVANTINE.split(), *_GULF.split()]
#: Dialect particles that are spelt as nouns are: "uncle" and "costume".
_DIALECT_HOMOGRAPHS = ["عم", "زي"]
#: Content words that misspelling happens to give: the names Ali and Muna, and "meaning".
_ARABIC_ACCIDENTS = {"علي", "منى", "معنى"}


def _as_typed(words: Iterable[str]) -> set[str]:
    """Add the spellings of Arabic words without the hamza of an alef, and with ي, ى and ة swapped at the end."""
    spellings = {form for word in words for form in (word, word.replace("أ", "ا").replace("إ", "ا"))}
    swapped = {"ي": "ى", "ى": "ي", "ة": "ه"}
    return spellings | {word[:-1] + swapped[word[-1]] for word in spellings if word[-1] in swapped}


def _stop_list(words: Iterable[str], nominal: Iterable[str], accidents: set[str]) -> StopList:
    return StopList(frozenset({*words, *nominal} - accidents), frozenset({*nominal} - accidents))


STOP_LISTS = {
    "he": _stop_list(
        [*_HEBREW_WORDS, *_HEBREW_WITH_PRONOUNS, *_affixes(HEBREW)], _HEBREW_NOMINAL, _HEBREW_ACCIDENTS
    ),
    "ar": _stop_list(
        _as_typed([*_STANDARD, *_STANDARD_WITH_PRONOUNS, *_DIALECT_HOMOGRAPHS, *_affixes(ARABIC)]),
        _as_typed([*_STANDARD_NOMINAL, *_DIALECTS]),
        _ARABIC_ACCIDENTS,
    ),
}
