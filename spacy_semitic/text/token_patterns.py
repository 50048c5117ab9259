"""The regular expressions that match tokens, in the two versions of the tokenizer.

Every character but white space falls in exactly one match. No pattern looks across white space, so each gives the
same tokens for a whole text as for its pieces, which is how spaCy applies it.
"""

import re
from collections.abc import Iterable
from functools import cache
from itertools import groupby

from ..lang import LANGUAGES
from .script import GERESH, GERSHAYIM, HYPHENS, INVISIBLE, MARKS, QURANIC_EXTRAS, TATWEEL


def _ranges(chars: Iterable[str]) -> str:
    """Write characters as the inside of a regular expression's brackets, briefly."""
    runs = [[c for _, c in run] for _, run in groupby(enumerate(sorted(chars)), lambda x: ord(x[1]) - x[0])]
    return "".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else run[0] for run in runs)


def _any_of(words: Iterable[str], marks: str = "") -> str:
    """Match any of ``words``, with ``marks`` after each letter, as a trie so that a miss costs one step."""
    rests: dict[str, list[str]] = {}
    for word in sorted(set(words)):
        rests.setdefault(word[:1], []).append(word[1:])
    branches = (
        f"{head}{marks}{_any_of(rest, marks)}" if head else "" for head, rest in reversed(rests.items())
    )
    return f"(?:{'|'.join(branches)})"


HEBREW_LETTERS = "א-ת\u05f0-\u05f2\ufb1d-\ufb4f"
_NATIVE = f"{HEBREW_LETTERS}\u0620-\u064a\u066e-\u06d3\ufb50-\ufdff\ufe70-\ufefc"
_GERESH, _HYPHEN = f"[{GERESH}]", f"[{re.escape(HYPHENS)}]"
_QUOTE = f"(?:[{GERSHAYIM}]|{_GERESH}{{1,2}})"
_PREFIXES = ["".join(cut) for language in LANGUAGES.values() for cut in language.standard_prefixes]
_HYPHENATED = [prefix for language in LANGUAGES.values() for prefix in language.hyphenated]
_EMAIL = r"[A-Za-z0-9][A-Za-z0-9._+-]{0,63}@[A-Za-z0-9.-]*[A-Za-z]"


def _silent(points: str) -> str:
    return f"{points}{_ranges(INVISIBLE)}\u0300-\u036f"


def _final_geresh(points: str) -> str:
    """Match an apostrophe that ends a word (ג'ורג', וכו'), unless the word alone shows that it closes a quotation."""
    short_word = "|".join(f"(?<=(?<![\\w{points}{GERESH}])[{HEBREW_LETTERS}]{{{n}}})" for n in (1, 2, 3, 4))
    return (
        f"(?:(?<=[{HEBREW_LETTERS}{points}])\u05f3"
        f"|(?:(?<=[גזצץ])|(?<![ךםןף])(?:{short_word})){_GERESH}(?!{_GERESH}))"
    )


@cache
def version_1() -> re.Pattern[str]:
    """Match one token of ``spacy_semitic.Tokenizer.v1``. Users' configs name it, so it never changes."""
    points = _ranges(set(MARKS) - set(QURANIC_EXTRAS))
    silent = _silent(points)
    marks = f"[{silent}{TATWEEL}]{{0,8}}"
    joined = (
        f"(?=[\\w{silent}]{{1,24}}{_HYPHEN})"
        f"(?:{_any_of(_PREFIXES, marks)}{_HYPHEN}{marks}(?={_QUOTE}?[^\\W{_NATIVE}])"
        f"|{_any_of(_HYPHENATED, marks)}{_HYPHEN}{marks}(?={_QUOTE}?\\w)){_QUOTE}?"
    )
    run = f"[\\w{silent}]+"
    inner = (
        f"(?<=[{HEBREW_LETTERS}{points}{TATWEEL}]){_QUOTE}(?=\\w)"
        f"|(?<=[A-Za-z]){_GERESH}(?=[A-Za-z])"
        f"|(?<=\\d)[.,:/\u066b\u066c](?=\\d)"
    )
    ending = f"(?:(?={_GERESH}){_final_geresh(points)})?"
    word = f"(?:[{INVISIBLE}]{{0,8}}{joined})?{run}(?:(?:{inner}){run})*{ending}"
    return re.compile(f"(?:https?://|www\\.)[!-~]*[A-Za-z0-9/=#]|{_EMAIL}|{word}|\\.+|--+|\\S")


_POINTS = _ranges(MARKS)
_SILENT = _silent(_POINTS)
_MARKS = f"[{_SILENT}{TATWEEL}]{{0,8}}"
#: The native letters, with the alefs that some editions of the Quran use.
_LETTERS = f"{_NATIVE}\u0870-\u0882"
#: A letter of another script, or a digit.
_OTHER = f"[^\\W_{_LETTERS}{_POINTS}]"
#: Punctuation that always ends a word of plain letters.
_SIMPLE_MARKS = ",!?)،؛؟"
_WORD_ENDS = f"(?![\\w{_POINTS}])"
#: The endings of a file name that is written in Hebrew or Arabic, or in capitals.
_FILE_TYPES = (
    "pdf doc docx xls xlsx ppt pptx odt rtf txt csv tsv json xml htm html jpg jpeg png gif svg heic "
    "mp3 mp4 wav mov avi zip rar exe apk".split()
)
_UNITS = "km kg mg ml cm mm kb mb gb tb mbps usd eur nis ils sar aed egp".split()
_ENGLISH_ABBREVIATIONS = "Mr Mrs Ms Dr Prof St Jr Sr Inc Ltd Co Corp vs".split()
#: What follows a masculine form to show the feminine too (מנהל/ת), or the reverse.
INCLUSIVE_ENDING = "(?:ה|ת|י|ית|ות|יות|נה|הן|כן|(?<=ם.)ן|(?<=ן.)ם|(?<=ות.)ים)"


def _address() -> str:
    """Match a URL, an e-mail address, a domain or a file name, without punctuation after it."""
    plain = f"[\\w{_POINTS}/#=&%~+@$-]"
    # Punctuation belongs to a path only if more follows, and brackets only in pairs.
    rest = f"(?:[.,:;!?*'\"\u05f3\u05f4]{{0,3}}(?:{plain}+|\\((?:{plain}|[.,'\"]){{0,99}}\\)))"
    label = "[A-Za-z0-9][A-Za-z0-9_-]{0,62}"
    # A capital and small letters after a dot start a sentence.
    last_label = f"(?:[a-z][a-z0-9]{{1,11}}|[A-Z]{{2,4}}|(?i:{_any_of(_FILE_TYPES)})|7z)(?![A-Za-z0-9])"
    return (
        f"(?i:(?:https?|ftp)://|www\\.){rest}+"
        f"|{_EMAIL}"
        f"|(?:{label}\\.){{1,9}}{last_label}(?::\\d{{2,5}})?(?:(?=/|\\?\\w+=){rest}+)?"
    )


def _abbreviation() -> str:
    """Match letters with dots (ת.ז., ق.م, U.S.), an initial, or a listed abbreviation with its dot."""
    letter = f"[{_LETTERS}]{_MARKS}"
    listed = [word for language in LANGUAGES.values() for word in language.dotted_abbreviations]
    dot = "\\.(?!\\.)"
    inclusive = f"[{_LETTERS}]{{2,}}\\.{INCLUSIVE_ENDING}(?!\\.?\\w)"
    return (
        f"(?!{inclusive}){_any_of(_PREFIXES)}??[{HEBREW_LETTERS}]?{letter}(?:\\.{letter}{_WORD_ENDS}){{1,9}}(?:{dot})?"
        f"|[A-Za-z](?:\\.[A-Za-z]{_WORD_ENDS}){{1,9}}(?:{dot})?"
        # The م of 2020م is no initial.
        f"|(?<![\\w%°/])(?<!{_HYPHEN})(?:{letter}|[A-HJ-Z]|{_any_of(listed + _ENGLISH_ABBREVIATIONS)}){dot}"
    )


def _emoji() -> str:
    """Match a flag, a face made of punctuation, or any character with what modifies and joins it."""
    modifiers = "[\ufe0e\ufe0f\u20e3\U0001f3fb-\U0001f3ff\U000e0020-\U000e007f]*"
    return (
        "[\U0001f1e6-\U0001f1ff]{2}"
        r"|(?:[:;]-?(?:\)+|\(+)|(?<!\S)(?:[:;]-?[DPp]|<3|\^_*\^|-_+-))(?!\S)"
        f"|\\S{modifiers}(?:\u200d[^\\s\\w\\x00-\\xff]{modifiers})*"
    )


@cache
def version_2() -> re.Pattern[str]:
    """Match one token of ``spacy_semitic.Tokenizer.v2``, before ``tokens.closing_quotes`` has its say."""
    # Trying a short look-ahead first keeps ordinary words off the slow branches.
    joined = (
        f"(?=[{_LETTERS}{_SILENT}]{{1,24}}[^{_LETTERS}{_SILENT}\\s])[{INVISIBLE}]{{0,8}}"
        f"(?:{_any_of(_PREFIXES, _MARKS)}(?:{_HYPHEN}{_MARKS})?{_QUOTE}?(?={_OTHER})"  # ב-1948, בGoogle, الـ20
        f"|{_any_of(_HYPHENATED, _MARKS)}{_HYPHEN}{_MARKS}{_QUOTE}?(?=[{_LETTERS}]))"  # ב-ירושלים
    )
    run = f"[{_LETTERS}{_SILENT}A-Za-z]"
    inner = f"(?<=[{HEBREW_LETTERS}{_POINTS}{TATWEEL}]){_QUOTE}(?=[{_LETTERS}A-Za-z])"  # צה"ל, ג'ירפה, بـ"كذا
    ending = (
        f"(?={_GERESH})(?:{_final_geresh(_POINTS)}|(?<=פרופ){_GERESH})"
        f'|(?<=[{HEBREW_LETTERS}{_POINTS}"\u05f4]{{2}})'
        f"(?:[./\\\\*]{INCLUSIVE_ENDING}(?![\\w{_POINTS}{GERESH}]|{_QUOTE}\\w)|\\({INCLUSIVE_ENDING}\\))"
        f"|\\.(?i:{_any_of(_FILE_TYPES)}){_WORD_ENDS}"
    )
    native = f"[{_SILENT}]{{0,8}}[{_LETTERS}]{run}*(?:{inner}{run}+)*(?:{ending})?"
    links = (
        f"[{_SILENT}\ufe0f\u20e3]+"
        f"|(?<=[A-Za-z]){_GERESH}(?=[A-Za-z])"
        f"|(?<=\\d)[.,:/\u066b\u066c](?=\\d)"
        f"|(?<=[A-Za-z0-9])_+(?=[A-Za-z0-9])"
    )
    other = (
        f"\\d+(?:[.,]\\d+)?(?=(?i:{_any_of(_UNITS)}){_WORD_ENDS})"
        f"|[{_SILENT}]{{0,8}}{_OTHER}+(?:(?:{links}){_OTHER}*)*(?:(?<=[A-Za-z]){run}+)?"
    )
    dotted = (
        f"(?=[\\w{_POINTS}]{{1,8}}\\.)(?!{_EMAIL}|(?:[A-Za-z0-9]\\.){{1,9}}[a-z]{{2}})(?:{_abbreviation()})"
    )
    # Most tokens are a plain word or a comma, and need none of that.
    simple = f"[א-תء-غف-ي]{{1,20}}(?![^\\s{_SIMPLE_MARKS}])|[{_SIMPLE_MARKS}(]"
    return re.compile(
        f"{simple}|(?:{joined})?(?:{dotted}|(?=[A-Za-z0-9])(?:{_address()})|{native}|{other})"
        f"|(?<!\\w)@[A-Za-z0-9_]{{1,32}}|(?<!\\S)\\.[A-Za-z]{{2,5}}{_WORD_ENDS}"
        f"|[{_SILENT}]+|\\.+|--+|__+|{_emoji()}"
    )
