"""What written vowel marks say about a word.

A fully pointed Hebrew word is looked up with its points. In any other marked word, the marks rule out the readings
whose known vowels they contradict. Those are held as one character a letter: the letter's vowel, or ``OPEN`` if it
may have any; a doubled letter's is shifted by ``_DOUBLED``. ``|`` parts the ways in which one reading is pronounced.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..lang import LanguageData
from ..lang.arabic import KASRA, SUKUN

#: A letter that is not doubled and may have any vowel, and one of which nothing is known.
OPEN, UNKNOWN = ".", "?"
_DOUBLED = 0x1000
#: Qamats qatan and the holam of a consonantal vav have signs of their own only in some editions.
#: So have the sukun and the three tanwins in editions of the Quran.
_SAME_VOWEL = str.maketrans(
    "\u05c7\u05ba\u06e1\u0657\u065e\u0656\u08f0\u08f1\u08f2",
    "\u05b8\u05b9\u0652\u064b\u064c\u064d\u064b\u064c\u064d",
)
_HIRIQ, _HOLAM, _QUBUTS, _SHEVA, _DAGESH = "\u05b4", "\u05b9", "\u05bb", "\u05b0", "\u05bc"
NUNATION = "\u064b\u064c\u064d"


@lru_cache(4096)
def vowel_of(marks: str, language: LanguageData) -> str:
    """Return the vowel among the marks of one letter, or the empty string."""
    usual = marks.translate(_SAME_VOWEL)
    return next((mark for mark in usual if mark in language.vowels or mark in NUNATION), "")


def is_fully_pointed(letters: str, marks: Sequence[str], language: LanguageData) -> bool:
    """Whether a Hebrew word has a vowel on each letter that needs one. In other languages it never is."""
    if language.doubling != _DAGESH or not any(marks):
        return False
    silent = language.vowel_letters + "ה"
    voiced = [
        bool(vowel_of(mark, language)) or letter + mark == "ו" + _DAGESH
        for letter, mark in zip(letters, marks, strict=True)
    ]
    return any(voiced) and all(
        voiced[at]
        or (at and letters[at] in silent)
        or letters[at + 1] in "וא"
        or letters[at : at + 2] == "יה"
        for at in range(len(letters) - 1)
    )


def pointed_key(letters: str, marks: Sequence[str], language: LanguageData) -> str:
    """Write letters with their dagesh and vowel alone.

    The first dagesh, which depends on what came before, is left out.
    """
    return "".join(
        letter + language.doubling * bool(at and language.doubling in mark) + vowel_of(mark, language)
        for at, (letter, mark) in enumerate(zip(letters, marks, strict=True))
    )


def full_spelling(letters: str, marks: Sequence[str]) -> str:
    """Spell a pointed Hebrew word as it is written without points, by the main rules of the Hebrew Academy.

    >>> from spacy_semitic.text.script import points
    >>> full_spelling("דבר", points("דִּבֵּר")), full_spelling("סכר", points("סֻכָּר"))
    ('דיבר', 'סוכר')
    """
    spelt = ""
    for at, (letter, mark) in enumerate(zip(letters, marks, strict=True)):
        following, next_mark = letters[at + 1 : at + 2], marks[at + 1] if at + 1 < len(letters) else ""
        spelt += letter
        inner = at > 0 and following != ""
        vowel = any("\u05b0" <= sign <= _QUBUTS and sign != _HOLAM for sign in mark)
        if letter == "ו" and inner and vowel and following != "ו":
            spelt += "ו"
        if letter == "י" and inner and vowel and letters[at - 1] not in "אוי" and following not in "אוי":
            spelt += "י" * (following != "ה" or _HIRIQ in marks[at - 1])
        if _QUBUTS in mark or (
            _HOLAM in mark and letter != "ו" and following not in ("א", "ו", "") and letters[at + 1 :] != "ה"
        ):
            spelt += "ו"
        elif _HIRIQ in mark and letter != "י" and following not in ("י", "ו", ""):
            spelt += "י" * (_SHEVA not in next_mark or _DAGESH in next_mark)
    return spelt


def pronunciation(marks: Sequence[str], language: LanguageData) -> str:
    """Encode the vowels of a fully marked form, to be stored with its reading."""
    return "".join(
        chr(ord(vowel_of(mark, language) or OPEN) + _DOUBLED * (language.doubling in mark)) for mark in marks
    )


class WrittenMark(NamedTuple):
    """What is written on one letter of a word."""

    #: The letter's place, counted from the end of the word, where it is 1.
    from_end: int
    vowel: str
    doubled: bool


def written_marks(marks: Sequence[str], language: LanguageData) -> list[WrittenMark]:
    return [
        WrittenMark(len(marks) - at, vowel_of(mark, language), language.doubling in mark)
        for at, mark in enumerate(marks)
        if mark
    ]


def contradicts(written: list[WrittenMark], length: int, pronunciations: str) -> bool:
    """Whether a word's marks rule out every stored pronunciation of a reading of its last ``length`` letters."""
    for vowels in pronunciations.split("|"):
        for from_end, vowel, doubled in written:
            at = length - from_end
            if not 0 <= at < len(vowels) or vowels[at] == UNKNOWN:
                continue
            # The article doubles a first letter, and writers leave out the doubling sign more readily than a vowel.
            if at and doubled and not is_doubled(vowels[at]):
                break
            known = chr(ord(vowels[at]) % _DOUBLED)
            liaison = from_end == 1 and known == SUKUN and vowel == KASRA
            if vowel and known not in (vowel, OPEN) and not liaison:
                break
        else:
            return False
    return True


def is_doubled(code: str) -> bool:
    return ord(code) >= _DOUBLED


def with_vowel(code: str, vowel: str) -> str:
    """Give one letter of a pronunciation another vowel."""
    return chr(ord(vowel) + _DOUBLED * is_doubled(code))
