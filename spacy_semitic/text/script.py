"""The plain form of a word, which is all that models see, and the way back to the user's text.

The plain form has no vowel points, cantillation, tatweel or direction marks. Presentation forms and Persian
letter shapes become ordinary letters; every geresh becomes ', every gershayim " and every hyphen or maqaf -.
Hamza and final letters stay: ``LanguageData.fold`` removes those differences where a look-up needs it.
"""

import re
import unicodedata
from itertools import chain

#: Direction marks, joiners, the soft hyphen and the zero-width no-break space.
INVISIBLE = (
    "\u00ad\u034f\u061c\u200b\u200c\u200d\u200e\u200f"
    "\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
)
TATWEEL = "\u0640"
GERESH = "'\u05f3\u2018\u2019\u2032\u00b4`"
GERSHAYIM = '"\u05f4\u201c\u201d\u201e\u2033'
HYPHENS = "-\u05be\u2010\u2011\u2013"

_BLOCKS = range(0x0590, 0x0700), range(0x08CA, 0x0900), range(0xFB1D, 0xFE00), range(0xFE70, 0xFEFD)
#: Signs of some editions of the Quran, which Python 3.10 does not know.
QURANIC_EXTRAS = "".join(map(chr, range(0x0898, 0x08A0)))
#: Vowel points, cantillation and Quranic signs.
MARKS = (
    "".join(c for c in map(chr, chain(*_BLOCKS)) if unicodedata.category(c) == "Mn")
    + "\u06e5\u06e6"
    + QURANIC_EXTRAS
)
_SILENT = MARKS + INVISIBLE + TATWEEL

_VARIANTS = {
    "\u06cc": "ي",  # Persian yeh
    "\u06a9": "ك",  # keheh
    "\u06aa": "ك",
    "\u06be": "ه",
    "\u06c1": "ه",
    "\u06c3": "ة",
    "\u0671": "ا",  # alef wasla
    **dict.fromkeys(map(chr, range(0x0870, 0x0883)), "ا"),  # the Quran's alefs with an attached sign
    "\u0672": "أ",
    "\u0673": "إ",
    "\u05f0": "וו",
    "\u05f1": "וי",
    "\u05f2": "יי",
}
_HAMZA_ABOVE = "\u0654"
#: A letter and its marks take at most this many characters.
_MOST_MARKS = 4
_SEATED_HAMZA = {
    "ا\u0653": "آ",
    "ا\u0654": "أ",
    "ا\u0655": "إ",
    "و\u0654": "ؤ",
    "ي\u0654": "ئ",
    "ى\u0654": "ئ",
    "ي\u0655": "ئ",
    "ى\u0655": "ئ",
}


def _replacements() -> dict[int, str]:
    table = dict.fromkeys(_SILENT, "") | _VARIANTS
    table |= dict.fromkeys(GERESH, "'") | dict.fromkeys(GERSHAYIM, '"') | dict.fromkeys(HYPHENS, "-")
    for char in map(chr, chain(*_BLOCKS[2:])):
        letters = unicodedata.normalize("NFKC", char).strip()
        # A sign that stands for a whole phrase (ﷺ) is no word to analyse.
        if letters != char and " " not in letters:
            table[char] = "".join(table.get(letter, letter) for letter in letters)
    return {ord(char): letters for char, letters in table.items()}


_TABLE = _replacements()
_ALREADY_PLAIN = re.compile("[א-תء-غف-ي0-9A-Za-z.,]*").fullmatch
_NEEDS_NEIGHBOUR = re.compile(f"[\u0653-\u0655]|[{GERESH}][{_SILENT}]*[{GERESH}]").search
_ANY_MARK = re.compile(f"[{MARKS}\ufb1d-\ufb4e]").search


def plain(text: str) -> str:
    """Return the plain form of ``text``.

    >>> plain("צה״ל"), plain("كِتَـــاب")
    ('צה"ל', 'كتاب')
    """
    if _ALREADY_PLAIN(text):
        return text
    return with_offsets(text)[0] if _NEEDS_NEIGHBOUR(text) else text.translate(_TABLE)


def is_word(text: str) -> bool:
    """Tell whether the plain form of a text has a letter or a digit."""
    return any(map(str.isalnum, plain(text)))


def with_offsets(text: str) -> tuple[str, list[int]]:
    """Return the plain form, and where each of its characters stands in ``text``.

    The letters of a ligature share one offset.
    """
    if _ALREADY_PLAIN(text):
        return text, list(range(len(text)))
    letters: list[str] = []
    offsets: list[int] = []
    for offset, char in enumerate(text):
        found = _TABLE.get(ord(char), char)
        last = letters[-1] if letters else ""
        seat = (
            text.rfind(TATWEEL, max(offsets[-1] + 1, offset - _MOST_MARKS), offset)
            if char == _HAMZA_ABOVE and letters
            else -1
        )
        if seat >= 0:  # the Quran sets a hamza on a tatweel where it has no letter to stand on
            letters.append("ئ")
            offsets.append(seat)
        elif last + char in _SEATED_HAMZA:
            letters[-1] = _SEATED_HAMZA[last + char]
        elif last == found == "'":
            letters[-1] = '"'
        else:
            letters += found
            offsets += [offset] * len(found)
    return "".join(letters), offsets


def points(text: str) -> list[str] | None:
    """Return the marks on each character of the plain form, sorted; None for a word with no marks."""
    if not _ANY_MARK(text):
        return None
    offsets = with_offsets(text)[1]
    return [
        "".join(sorted({c for c in unicodedata.normalize("NFKD", text[start:end]) if c in MARKS}))
        for start, end in zip(offsets, [*offsets[1:], len(text)], strict=False)
    ]
