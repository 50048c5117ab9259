"""The spellings that a search treats as one: of numbers, of composed letters, and of foreign names."""

import re
import unicodedata
from functools import cache

from ..lang import LanguageData
from ..lang.hebrew import SHIN_DOT, SIN_DOT
from ..text.script import plain, points

_NUMERALS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹٫٬", "0123456789" * 2 + ".,", "'\"")
#: A number that the tokenizer cuts at its separators. An ordinary space separates only before a final 000,
#: and an Arabic comma only in a number or a decimal fraction, since both also stand between the items of a list.
_CUT_NUMBER = re.compile(
    r"\d(?<![\d.,:/،]\d)(?<![0٠۰])\d{0,2}(?:(?:[\u00a0\u2009\u202f'’،]\d{3})+|(?: \d{3}){0,4} [0٠۰]{3})(?!،?\d)"
    r"|\d(?<![\d.,:/،]\d)\d*،\d{1,2}(?!،?\d)"
)
_SEPARATOR = re.compile(r"\D")
#: Thousands between commas, or between dots. One dot with no comma after it may also be a decimal point.
_COMMA_GROUPS = re.compile(r"([1-9]\d{0,2}(?:,\d{3})+)(\.\d+|,\d\d?)?").fullmatch
_DOT_GROUPS = re.compile(r"[1-9]\d{0,2}(?:(?:\.\d{3}){2,}|(?:\.\d{3})+,\d+)").fullmatch
_ONE_DOT_GROUP = re.compile(r"[1-9]\d{0,2}\.\d{3}").fullmatch
_DECIMAL_COMMA = re.compile(r"\d+,\d+").fullmatch
_DATE = re.compile(r"\d{1,2}[./]\d{1,2}[./](?:\d\d){1,2}").fullmatch
_ACCENTS = re.compile("[\u0300-\u036f]")
#: The ways in which each script writes a foreign consonant, and the letter that stands for them. ك is a g only
#: after ن, as in انكلترا: elsewhere it tells كينيا from غينيا.
_TRANSCRIPTIONS = {
    "he": (
        ("ת", "ט"),
        ("(?<=..)כ(?=..)|(?<=.)כ(?=ס)", "ק"),
        ("^וו", "ו"),
        ("וו", "ב"),
        ("יי", "י"),
        ("(?<=...)ז$", "ס"),
    ),
    "ar": (
        ("[غگڨݣڭچ]|(?<=ن)ك", "ج"),
        ("ط", "ت"),
        ("ص", "س"),
        ("ث", "ت"),
        ("ڤ", "ف"),
        ("پ", "ب"),
        ("يي", "ي"),
    ),
}
#: The fewer consonants a word has, the more it needs its vowels to stay apart from others (פריז, פרוזה). These are
#: the least numbers of consonants at which the letters for a, u and i are dropped from inside a word.
_DROPPED_FROM = (3, 5, 4)
#: At the end of a word, these letters stand for the vowel a.
_FINAL_A = "הه"


def with_whole_numbers(text: str) -> str:
    """Write a comma for each separator that would cut a number into several tokens. No offset changes.

    >>> with_whole_numbers("20 000, 050 123 456")
    '20,000, 050 123 456'
    """
    return _CUT_NUMBER.sub(lambda number: _SEPARATOR.sub(",", number[0]), text)


def canonical(word: str) -> str:
    """Return a plain word with composed letters, in lower case and without quotes; a number in one notation.

    >>> [canonical(word) for word in ("Cafe\\u0301", "١٬٠٠٠", "1.234,5", "٣٫٥", "01.05.2020")]
    ['café', '1000', '1234.5', '3.5', '1/5/2020']
    """
    word = unicodedata.normalize("NFKC", word).casefold().translate(_NUMERALS)
    if not word[:1].isdecimal():
        return word
    if grouped := _COMMA_GROUPS(word):
        return grouped[1].replace(",", "") + (grouped[2] or "").replace(",", ".")
    if _DOT_GROUPS(word) or _DECIMAL_COMMA(word):
        return word.replace(".", "").replace(",", ".")
    return "/".join(str(int(part)) for part in re.split("[./]", word)) if _DATE(word) else word


def shin_dots(word: str) -> list[str]:
    """Return the dot on each ש of a word, or the empty string where it has none. An unpointed word gives no list."""
    marks = points(word)
    if marks is None:
        return []
    return [
        next((dot for dot in (SHIN_DOT, SIN_DOT) if dot in own), "")
        for letter, own in zip(plain(word), marks, strict=True)
        if letter == "ש"
    ]


def dots_agree(wanted: list[str], word: str) -> bool:
    """Tell whether no ש of a word has the other dot. They are paired from the end, since a prefix may be a ש too."""
    pairs = zip(reversed(wanted), reversed(shin_dots(word)), strict=False)
    return all(one == other for one, other in pairs if one and other)


def folded(word: str, language: LanguageData) -> str:
    """Return a canonical word with one letter for those that writers confuse: أ and ا, ة and ه."""
    return word.translate(_variants(language))


@cache
def _variants(language: LanguageData) -> dict[int, str]:
    return {ord(letter): other for letter, other in language.search_variants.items()}


def stem(lemma: str, language: LanguageData) -> str:
    """Return a canonical lemma without the ending of an adjective, a feminine or an abstract noun."""
    endings = "|".join(language.derivations)
    return language.fold(re.sub(f"(?<=...)(?:{endings})$", "", folded(lemma, language)))


def sound(word: str, language: LanguageData) -> str:
    """Return the key that the spellings of a foreign name or a loan share. It keeps every consonant.

    Args:
        word: A canonical lemma, or its stem.
        language: Its language. A word in another script only loses its accents, and 1.500 its dot.

    Example:
        >>> from spacy_semitic.lang import get_language
        >>> {sound(name, get_language("ar")) for name in ("إنجلترا", "انكلترا", "إنغلتره")}
        {'انجلترا'}
    """
    if _ONE_DOT_GROUP(word):
        return word.replace(".", "")
    if not is_native(word, language):
        return _ACCENTS.sub("", unicodedata.normalize("NFD", word))
    vowels = language.vowel_letters
    word = language.fold(folded(word, language))
    for pattern, letter in _TRANSCRIPTIONS[language.code]:
        word = re.sub(pattern, letter, word)
    body = word[0] + word[1:].rstrip(vowels + _FINAL_A)
    consonants = 1 + sum(letter not in vowels for letter in body[1:])
    if consonants < min(_DROPPED_FROM):
        return word
    dropped = [vowel for vowel, least in zip(vowels, _DROPPED_FROM, strict=True) if consonants >= least]
    inside = "".join(letter for letter in body[1:] if letter not in dropped)
    return body[0] + inside + re.sub(f"[{_FINAL_A}]$", vowels[0], word[len(body) :])


def is_native(word: str, language: LanguageData) -> bool:
    """Tell whether a word has any of a language's letters."""
    return any(letter in language.letters for letter in word)
