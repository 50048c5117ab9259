"""The standard spellings of a stretched word, a dotted acronym, an inclusive form, or a word of the Quran.

Each letter, or short run of letters, has a few replacements. The analyser tries their combinations, and reads the word
as the one that its lexicon likes best.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, islice, pairwise, product
from typing import NamedTuple

from ..lang import Cut, LanguageData
from ..lang.arabic import ARABIC, DAMMA, FATHA, KASRA, MADDAH, SHADDA, SUKUN
from ..lang.hebrew import HEBREW

#: A word has at most this many spellings.
_MOST = 48
#: Log factors on a replacement: one that may win over a listed word, and one that wins only over an unlisted one.
_PLAUSIBLE, _LAST_RESORT = -2.0, -30.0
_DAGGER_ALEF = "\u0670"
#: The signs for a letter that is read and not written, and for one that is written and not read.
_SMALL_LETTERS = {"\u06e5": "و", "\u06e6": "ي", "\u06e7": "ي", "\u06e8": "ن"}
_UNREAD = "\u06df"
_HAMZAS = "ءأئؤ"
#: Matches at a letter whose long a is left unwritten in the standard spelling too: هذا, ذلك, لكن, الله, الرحمن.
_SHORT_SPELLING = re.compile("ه(?:ذ|ؤل|كذا)|ذلك|(?<![^وف])لكن|(?<=و)لئك|(?<=رح)من|(?<=[إل])له|طه$").match


class Spelling(NamedTuple):
    """A word's letters in a standard spelling."""

    letters: str
    #: The marks on each letter; None for a word with no marks.
    marks: Sequence[str] | None
    #: For each letter, the place of the written one that it comes from.
    places: Sequence[int]
    log_factor: float = 0.0

    def written_cut(self, cut: Cut, written: str) -> Cut:
        """Return the letters of the ``written`` word that a cut of this spelling takes."""
        edges = [0, *(self.places[end] for end in accumulate(map(len, cut)))]
        return tuple(written[start:end] for start, end in pairwise(edges))


class _Replacement(NamedTuple):
    #: The place of the first written letter that is replaced.
    at: int
    letters: str
    log_factor: float = 0.0
    #: How many written letters are replaced.
    size: int = 1


def spellings(word: str, marks: Sequence[str] | None, language: LanguageData) -> list[Spelling]:
    """List the spellings of a plain word, the presumed one first; or none, if it can only be as it is written.

    >>> [spelling.letters for spelling in spellings("תודהההה", None, HEBREW) + spellings("ת.ז.", None, HEBREW)]
    ['תודה', 'תודהה', 'ת"ז']
    """
    if "." in word:
        return [_as_acronym(word)] if language.marks_acronyms and len(word) > len("א.") else []
    if language.is_stretched(word):
        choices = list(_unstretched(word, language))
    elif marks and language is ARABIC and _may_be_quranic(marks):
        choices = list(_unquranic(word, marks))
    else:
        return []
    found = [_joined(chosen, word, marks) for chosen in islice(product(*choices), _MOST)]
    return [] if [spelling.letters for spelling in found] == [word] else [s for s in found if s.letters]


def of_inclusive(word: str, ending: str, marks: Sequence[str] | None) -> Spelling:
    """Return the word that a Hebrew inclusive form is read as: the masculine, with its final letter.

    >>> [of_inclusive(word, ending, None).letters for word, ending in [("לחצ", "י"), ("עובדות", "ים"), ("את", "ה")]]
    ['לחץ', 'עובדים', 'אתה']
    """
    if ending == "ים":
        return Spelling(word[:-2] + ending, None, range(len(word)))
    if word.endswith("את") and ending == "ה":
        return Spelling(word + ending, None, [*range(len(word)), len(word) - 1])
    return Spelling(word[:-1] + HEBREW.final_letters.get(word[-1], word[-1]), marks, range(len(word)))


def _joined(chosen: Sequence[_Replacement], word: str, marks: Sequence[str] | None) -> Spelling:
    """Put replacements together. A letter keeps its marks, and one that is added has none."""
    sources = [
        (part.at + min(number, part.size - 1), number >= part.size)
        for part in chosen
        for number in range(len(part.letters))
    ]
    return Spelling(
        "".join(part.letters for part in chosen),
        marks and ["" if added else marks[at] for at, added in sources],
        [at for at, _ in sources],
        sum(part.log_factor for part in chosen),
    )


def _as_acronym(word: str) -> Spelling:
    """Write ת.ז. with gershayim, and a shortened word with a geresh."""
    places = [at for at, letter in enumerate(word) if letter != "."]
    letters = word.replace(".", "")
    if "." in word[:-1]:
        return Spelling(f'{letters[:-1]}"{letters[-1]}', None, [*places, places[-1]])
    return Spelling(letters + "'", None, [*places, len(word) - 1])


def _unstretched(word: str, language: LanguageData) -> Iterator[list[_Replacement]]:
    """Yield the replacements of each run of one letter."""
    runs = [(letter, len(list(group))) for letter, group in groupby(word)]
    # A double letter is suspect in a word that is plainly stretched elsewhere.
    undoubled = _PLAUSIBLE if any(size > 2 for _, size in runs) else _LAST_RESORT
    at = 0
    for letter, size in runs:
        rest, final = word[at + size :], language.final_letters.get(letter, letter)
        once = letter if rest else final
        if size == 1:
            options = [(letter, 0.0)]
        elif size == 2:
            options = [(letter * 2, 0.0), (once, undoubled)]
        else:
            twice = letter * 2 if rest else language.fold(letter) + final
            options = [(once, _LAST_RESORT), (twice, _LAST_RESORT), *[(letter * 3, 0.0)] * (size == 3)]
        if size > 1 and rest == final:  # only the last of the run has its final form: מדהימממם
            options.insert(0, ("", _LAST_RESORT))
        yield [_Replacement(at, letters, log_factor, size) for letters, log_factor in options]
        at += size


def _may_be_quranic(marks: Sequence[str]) -> bool:
    """The Quran marks most letters, where other text has a tanwin or a shadda here and there."""
    return 2 * sum(map(bool, marks)) >= len(marks) or any(_DAGGER_ALEF in mark for mark in marks)


def _unquranic(word: str, marks: Sequence[str]) -> Iterator[list[_Replacement]]:
    """Yield the replacements of each letter of a vowelled word that may be in the Uthmani spelling."""
    at = 0
    while at < len(word):
        if word[at] in "ءئأ" and _DAGGER_ALEF in marks[at]:
            yield [_Replacement(at, "آ"), _Replacement(at, word[at] + "ا")]
            at += 1
            continue
        if word[at] in "ءئ" and FATHA in marks[at] and word[at + 1 : at + 2] in ("ا", "آ"):
            options = [("آ", 0.0), (word[at] + "ا", 0.0), ("أى", _PLAUSIBLE)]
            yield [_Replacement(at, *option) for option in options[: 2 + (at + 2 == len(word))]]
            at += 2
            continue
        added = _unwritten_letter(word, marks, at)
        first, *others = _standard_letters(word, marks, at)
        yield [
            _Replacement(at, first + added),
            *(_Replacement(at, other + added, _PLAUSIBLE) for other in others),
        ]
        at += 1


def _carries_dagger_alef(letter: str, mark: str) -> bool:
    """Whether a letter is only the seat of a long a, as the و of صلوٰة is."""
    return letter in "وىي" and _DAGGER_ALEF in mark and FATHA not in mark and SHADDA not in mark


def _unwritten_letter(word: str, marks: Sequence[str], at: int) -> str:
    """Return the letter that a sign on ``word[at]`` stands for, if the standard spelling writes it."""
    letter, mark = word[at], marks[at]
    if _DAGGER_ALEF in mark:
        return (
            "" if _carries_dagger_alef(letter, mark) or letter in "اآ" or _SHORT_SPELLING(word, at) else "ا"
        )
    lengthens_pronoun = letter == "ه" and at == len(word) - 1
    return "" if lengthens_pronoun else "".join(_SMALL_LETTERS.get(sign, "") for sign in mark)


def _standard_letters(word: str, marks: Sequence[str], at: int) -> Sequence[str]:
    """Return what the standard spelling may have for ``word[at]``, the presumed letter first."""
    letter, mark, is_last = word[at], marks[at], at == len(word) - 1
    before = marks[at - 1] if at else ""
    if at and _carries_dagger_alef(letter, mark):
        return ("ى", "ا") if is_last and letter != "و" else "ا"
    if letter == "ى" and (KASRA in before or not is_last or set(mark) & {FATHA, DAMMA, KASRA, SHADDA, SUKUN}):
        return "ي"
    if letter == "آ" and at and (is_last or word[at + 1] in _HAMZAS or SHADDA in marks[at + 1]):
        return "ا"  # the maddah only lengthens the vowel
    if letter == "أ" and MADDAH in mark:
        return "آ"
    if _UNREAD in mark or (letter == "ا" and SUKUN in mark):
        return ("", letter) if _DAGGER_ALEF in before else (letter, "")
    if letter == "و" and is_last and not mark and DAMMA in before:
        return "و", "وا"  # جَآءُو
    if letter in "ءئؤ":
        usual = _hamza_seat(word, marks, at) if letter == "ئ" or not is_last else letter
        return usual + _HAMZAS.replace(usual, "")
    if letter == "ل" and SHADDA in mark and word[at - 1 : at] == "ا" and word[at + 1 : at + 2] != "ل":
        return ("لل",) if _DAGGER_ALEF in mark else ("ل", "لل")  # ٱلَّيْل
    if letter == "ت" and is_last and FATHA in before and set(mark) & {FATHA, DAMMA, KASRA}:
        return "تة"
    return letter


def _hamza_seat(word: str, marks: Sequence[str], at: int) -> str:
    """Return the seat that the standard spelling gives a hamza, by the vowels on either side of it."""
    if not at:
        return "أ"
    around = marks[at - 1] + marks[at]
    if KASRA in around or word[at - 1] in "يى":
        return "ئ"
    return "ؤ" if DAMMA in around else "ء" if word[at - 1] in "اآو" else "أ"
