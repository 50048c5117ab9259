"""From the order in which a line is seen to the order in which it is read: Unicode's bidirectional algorithm, undone.

A glyph's own text, such as a letter with its points or a ligature, is in reading order already, and moves whole.
"""

import re
import unicodedata
from collections.abc import Sequence

#: A letter for each kind of glyph: Left to right, Right to left, Digit, a Separator or a Minus inside a number, a
#: Unit beside one, an Opening or Closing bracket; and "." for any other.
_KINDS = {"L": "L", "R": "R", "AL": "R", "EN": "D", "AN": "D", "CS": "S", "ES": "M", "ET": "U"}
_BRACKETS = dict.fromkeys("([{", "O") | dict.fromkeys(")]}", "C")
#: What keeps its own order inside right-to-left text: Latin words with what lies between them, and numbers.
_LATIN = r"(?:D+(?:[SM]D+)*)?L(?:[^ROC]*(?:[LD]|O[^ROC]*C))*U?"
#: The last word of a line, if it is such a word or number and breaks at a hyphen.
_BROKEN = r"^\.?[LD]+M(?=\.)"
_KEPT_IN_HEBREW = re.compile(rf"{_BROKEN}|{_LATIN}|U*D+(?:[SM]D+)*U*")
#: After Arabic letters, a hyphen parts two numbers, and a unit is read where it stands.
_KEPT_IN_ARABIC = re.compile(rf"{_LATIN}|D+(?:SD+)*U*")
_RIGHT_TO_LEFT = re.compile("R(?:[^L]*R)?")
_ARABIC = re.compile("[\u0621-\u064a]")
_MIRRORED = str.maketrans("()[]{}", ")(][}{")
_PAIRED, _BACKWARDS = (
    re.compile(r"(?<!\S)[(\[{](?=\w)|(?<=\w)[)\]}](?!\w)"),
    re.compile(r"(?<!\S)[)\]}](?=\w)|(?<=\w)[(\[{](?!\w)"),
)


def kinds_of(glyphs: Sequence[str]) -> str:
    """Return a letter for each glyph, of which "L" and "R" stand for the letters of the two directions."""
    return "".join(
        _BRACKETS.get(text) or _KINDS.get(unicodedata.bidirectional(text[0]), ".") for text in glyphs
    )


def in_reading_order(glyphs: Sequence[str], is_right_to_left: bool, mirror: bool = False) -> str:
    """Return the text of a line.

    Args:
        glyphs: The text of each glyph, from left to right.
        is_right_to_left: The direction of the line's paragraph.
        mirror: Whether the file names a right-to-left bracket by its shape, and not by its meaning.

    Example:
        >>> in_reading_order("PDF 1.7 ץבוק", True)
        'קובץ PDF 1.7'
    """
    kinds, pieces, done = kinds_of(glyphs), [], 0
    if not is_right_to_left:
        for run in _RIGHT_TO_LEFT.finditer(kinds):
            pieces += [
                *glyphs[done : run.start()],
                in_reading_order(glyphs[run.start() : run.end()], True, mirror),
            ]
            done = run.end()
        return "".join([*pieces, *glyphs[done:]])
    turned = [text.translate(_MIRRORED) for text in glyphs] if mirror else glyphs
    for run in (_KEPT_IN_ARABIC if _ARABIC.search("".join(glyphs)) else _KEPT_IN_HEBREW).finditer(kinds):
        pieces += [*turned[done : run.start()], "".join(glyphs[run.start() : run.end()])]
        done = run.end()
    return "".join(reversed([*pieces, *turned[done:]]))


def has_backward_brackets(text: str) -> bool:
    """Tell whether more brackets close before a word, or open after one, than the right way round."""
    return len(_BACKWARDS.findall(text)) > len(_PAIRED.findall(text))
