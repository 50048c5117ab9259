"""Gathering the glyphs of pages into lines and paragraphs, without their running heads and page numbers.

Lines are taken in the order in which they are drawn, which is how word processors and browsers keep columns and
the cells of tables apart. Distances are in ems: multiples of the size of the type.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .direction import has_backward_brackets, in_reading_order, kinds_of

#: The text of a glyph whose font does not say which letter it is.
UNKNOWN = "\ufffd"
#: A glyph this far above or below a line starts another. Lines of one paragraph are at most this far apart.
_SAME_LINE, _MAX_LEADING = 0.6, 2.5
#: The gap that is a space: in a line that draws none, and in one that draws its spaces.
_SPACE, _WIDE_SPACE = 0.15, 0.4
#: A glyph this near to the same one is drawn twice, to look bold.
_OVERPRINT = 0.1
#: The share of a page's height, at its top and bottom, in which running heads stand.
_MARGIN = 0.12
#: Text wraps at an edge if lines this share of the page wide reach it, or this many lines do.
_WIDE, _MANY = 0.6, 3
#: The deepest indent within one column, and the narrowest column of running text.
_INDENT, _NARROWEST = 3, 10
_PRESENTATION_FORM = re.compile("[\ufb00-\ufdf2\ufe70-\ufefc]")
#: The nameless stroke by which LibreOffice stretches a word, after an Arabic letter that joins the next.
_KASHIDA = re.compile(f"(?<=[ئبت-خس-غف-هي\u064b-\u0652]){UNKNOWN}+(?=[آ-ي])")
_SEMITIC = re.compile("[\u0591-\u06ff]")


class Glyph(NamedTuple):
    """What is drawn at one place. Its text may be several characters."""

    text: str
    left: float
    right: float
    baseline: float
    size: float
    #: The file marks it as no part of the text.
    is_artifact: bool = False


class Page(NamedTuple):
    glyphs: list[Glyph]
    width: float
    height: float
    has_images: bool = False


class Line(NamedTuple):
    #: The text of each glyph and space, from left to right.
    glyphs: list[str]
    left: float
    right: float
    baseline: float
    size: float
    #: It stands at the top or bottom of its page.
    is_outermost: bool = False

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def pattern(self) -> str:
        """The text, with every number alike."""
        return re.sub(r"\d+", "0", "".join(self.glyphs).strip())


def lines_of(page: Page) -> list[Line]:
    """Return the lines of a page, but for those in its margins that the file marks as no part of the text."""
    drawn = [glyph._replace(text=_PRESENTATION_FORM.sub(_letters, glyph.text)) for glyph in page.glyphs]
    rows: list[list[Glyph]] = []
    for glyph in _with_marks(drawn):
        if glyph.is_artifact and _is_in_margin(glyph.baseline, page):
            continue
        first = rows[-1][0] if rows else None
        if not first or abs(glyph.baseline - first.baseline) > _SAME_LINE * max(glyph.size, first.size):
            rows.append([])
        rows[-1].append(glyph)
    lines = [_line(row) for row in rows if any(glyph.text.strip() for glyph in row)]
    # A browser draws again, out of sight, the tall letters of the next page's first line.
    lines = [
        line for line in lines if line.baseline > _MARGIN * page.height or not _is_scattered(line)
    ] or lines
    heights = [round(line.baseline) for line in lines]
    ends = [at for at in (min(heights), max(heights)) if _is_in_margin(at, page)] if lines else []
    return [line._replace(is_outermost=height in ends) for line, height in zip(lines, heights, strict=True)]


def without_running_heads(pages: Sequence[list[Line]]) -> list[list[Line]]:
    """Drop the lines that head or foot many pages alike, such as a title or a page number, and are rare elsewhere."""
    outer = Counter(
        pattern for lines in pages for pattern in {line.pattern for line in lines if line.is_outermost}
    )
    inner = Counter(line.pattern for lines in pages for line in lines if not line.is_outermost)
    # Left and right pages may have different heads.
    running = {text for text, count in outer.items() if count > max(1, len(pages) / 3, inner[text])}
    running |= set() if inner["0"] else {"0"}  # a page number, even on the only page
    return [
        [line for line in lines if not (line.is_outermost and line.pattern in running)] or lines
        for lines in pages
    ]


def paragraphs_of(lines: list[Line], page_width: float) -> list[str]:
    """Return the text of a page's paragraphs, in reading order."""
    balance = sum(map(_balance, lines))
    groups: list[list[Line]] = []
    for line in lines:
        if not (groups and _wraps(groups[-1][-1], line, lines, page_width)):
            groups.append([])
        groups[-1].append(line)
    texts = [_paragraph(group, balance, mirror=False) for group in groups]
    if has_backward_brackets("\n".join(texts)):
        return [_paragraph(group, balance, mirror=True) for group in groups]
    return texts


def _letters(form: re.Match[str]) -> str:
    return unicodedata.normalize("NFKC", form[0]).strip()


def _is_in_margin(baseline: float, page: Page) -> bool:
    return not _MARGIN * page.height < baseline < (1 - _MARGIN) * page.height


def _is_scattered(line: Line) -> bool:
    """Tell whether a line has only letters that stand alone."""
    return bool(re.fullmatch(r"\.*(?:R\.+)*R\.*", kinds_of(line.glyphs)))


def _with_marks(glyphs: list[Glyph]) -> Iterator[Glyph]:
    """Join each point, and each half of a ligature that takes no room, to its letter.

    A right-to-left word is mostly drawn from the left, with each point before its letter; but some programs draw the
    point after. Where a point lies is too rough a guide by itself, so all those of a page vote on which it is.
    """
    letters: list[Glyph] = []
    marks: list[list[Glyph]] = [[]]  # those drawn before each letter, and last those after all
    for glyph in (glyph for glyph in glyphs if glyph.text):
        is_flat = glyph.right - glyph.left < 0.01 * glyph.size
        if unicodedata.combining(glyph.text[0]) or (is_flat and _SEMITIC.match(glyph.text)):
            marks[-1].append(glyph)
        elif not (is_flat and glyph.text == UNKNOWN):
            letters.append(glyph)
            marks.append([])
    votes = sum(
        _distance(mark, before) - _distance(mark, after)
        for (before, after), between in zip(pairwise(letters), marks[1:], strict=False)
        for mark in between
        if abs(before.left - after.left) < 2 * mark.size
    )
    for letter, before, after in zip(letters, marks, marks[1:], strict=False):
        own = before[::-1] if votes >= 0 and _SEMITIC.match(letter.text) else []
        own += [mark for mark in after if votes < 0 or not _SEMITIC.match(mark.text)]
        yield letter._replace(text=letter.text + "".join(mark.text for mark in own)) if own else letter


def _distance(mark: Glyph, letter: Glyph) -> float:
    """A mark lies anywhere from the left edge of its letter to the middle."""
    return abs(mark.left - (3 * letter.left + letter.right) / 4)


def _line(row: list[Glyph]) -> Line:
    row = sorted(row, key=lambda glyph: glyph.left + glyph.right)
    gap = _WIDE_SPACE if any(glyph.text.isspace() for glyph in row) else _SPACE
    texts = [row[0].text]
    for before, glyph in pairwise(row):
        if glyph.left - before.right > gap * glyph.size:
            texts.append(" ")
        if glyph.text != before.text or glyph.left - before.left > _OVERPRINT * glyph.size:
            texts.append(glyph.text)
    inked = [glyph for glyph in row if not glyph.text.isspace()]
    middle = inked[len(inked) // 2]
    return Line(texts, inked[0].left, inked[-1].right, middle.baseline, middle.size)


def _balance(line: Line) -> int:
    """Count the right-to-left letters, less the others."""
    kinds = kinds_of(line.glyphs)
    return kinds.count("R") - kinds.count("L")


def _wraps(line: Line, following: Line, lines: list[Line], page_width: float) -> bool:
    """Tell whether a line goes on in the following one, whose first word would not have fitted on it."""
    size, leading = line.size, line.baseline - following.baseline
    if abs(following.size - size) > 0.1 * size or not 0 < leading < _MAX_LEADING * size:
        return False
    if line.width < _NARROWEST * size:
        return False
    is_right_to_left = _balance(line) > 0
    if is_right_to_left != (_balance(following) > 0) and abs(line.right - following.right) > size:
        return False
    # The column is as wide as the widest line that starts or ends where the following one does.
    near = _INDENT * size
    column = [
        o for o in lines if abs(o.left - following.left) < near or abs(o.right - following.right) < near
    ]
    left, right = min(o.left for o in column), max(o.right for o in column)
    is_edge = right - left > _WIDE * page_width or sum(o.width > right - left - near for o in column) >= _MANY
    room = line.left - left if is_right_to_left else right - line.right
    text = "".join(following.glyphs)
    word_width = following.width * (len(text.split()[-is_right_to_left]) + 2) / len(text)
    return is_edge and room < word_width and line.width + word_width + near > right - left


def _paragraph(lines: list[Line], page_balance: int, mirror: bool) -> str:
    """A paragraph with letters of both directions has that of its ends, or else that of most letters of its page."""
    strong = re.sub("[^LR]", "", "".join(kinds_of(line.glyphs) for line in lines))
    balance = sum(map(_balance, lines))
    if len(lines) == 1 and strong[:1] != strong[-1:]:
        is_right_to_left = page_balance > 0
    else:
        is_right_to_left = balance > 0 or (len(lines) == 1 and strong[:1] == "R")
    texts = (
        _KASHIDA.sub("", in_reading_order(line.glyphs, is_right_to_left, mirror)).strip() for line in lines
    )
    # A line that ends in a hyphen ends inside a word.
    return "".join(
        text if re.search(r"\S[-\u05be\xad]$", text[-2:]) else text + " " for text in texts
    ).strip()
