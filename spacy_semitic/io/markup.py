"""The text that a browser shows of HTML. Markdown, subtitles and Sefaria's texts hold HTML too."""

import re
from collections import Counter
from collections.abc import Collection
from html.parser import HTMLParser

#: The elements that start and end a line. Any other may stand inside a word.
_BLOCKS = frozenset(
    "address article aside blockquote body br button caption center dd details dialog div dl dt fieldset figcaption "
    "figure footer form h1 h2 h3 h4 h5 h6 header hr legend li main menu nav ol option p pre section select summary "
    "svg table td text textarea th tr ul".split()
)
_UNSHOWN = frozenset(
    "annotation datalist del desc iframe noframes noscript rp rt script style template title xml".split()
)
_VOID = frozenset("area base br col embed hr img input link meta param source track wbr".split())
#: For each element whose end tag may be left out, those whose start ends it.
_ENDED_BY = {
    "p": _BLOCKS - {"br", "button", "select", "svg", "textarea"},
    **dict.fromkeys(("dd", "dt"), ("dd", "dt")),
    **dict.fromkeys(("td", "th"), ("td", "th", "tr")),
    **dict.fromkeys(("rp", "rt"), ("rb", "rp", "rt")),
    **{tag: (tag,) for tag in ("li", "option", "tr")},
}
#: The styles of hidden text, and of the bullets and numbers that Word writes out.
_HIDING_STYLE = re.compile(r"display\s*:\s*none|mso-list\s*:\s*ignore", re.IGNORECASE)
#: The classes of LibreOffice's marks of notes, and the titles of its running heads.
_OFFICE_MARKS = frozenset(f"sd{note}note{end}" for note in ("foot", "end") for end in ("anc", "sym"))
_OFFICE_HEADS = ("header", "footer")
#: A number that no character has. Python's parser raises an error for one of thousands of digits.
_HUGE_REFERENCE = re.compile(r"&#\d{20,};?")
_FOOTNOTE_MARK = re.compile(r"\d+")


def html_lines(html: str, hidden_classes: Collection[str] = ()) -> list[str]:
    """Return the lines that a browser shows, with their entities resolved. Some may be blank.

    Args:
        html: A page or a fragment, well formed or not.
        hidden_classes: The classes of more elements to leave out.

    Example:
        >>> html_lines("<b>Wo</b>rd &amp; more<br>next<script>code</script>")
        ['Word & more', 'next']
    """
    if "<" not in html and "&" not in html:
        return [html]
    parser = _Parser(_OFFICE_MARKS.union(hidden_classes))
    # The parser keeps back what may be the start of an entity, until more follows. Its `close` would take quadratic
    # time over a tag that never ends, so what is left is taken here.
    parser.feed(_HUGE_REFERENCE.sub("\ufffd", html) + " <>")
    rest = parser.rawdata
    if not rest.startswith("<!--"):
        parser.handle_data(rest)
    *lines, last = map("".join, parser.lines)
    return [*lines, last.removesuffix(" <>")]


def html_text(html: str, hidden_classes: Collection[str] = ()) -> str:
    """Return what ``html_lines`` does, as one line."""
    return " ".join(html_lines(html, hidden_classes))


class _Parser(HTMLParser):
    def __init__(self, hidden_classes: frozenset[str]) -> None:
        super().__init__()
        #: The pieces of text of each line.
        self.lines: list[list[str]] = [[]]
        self._hidden_classes = hidden_classes
        #: The open elements, each with whether its text is shown; and how many are open of each name.
        self._open: list[tuple[str, bool]] = [("", True)]
        self._depths: Counter[str] = Counter()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        while tag in _ENDED_BY.get(self._open[-1][0], ()):
            self.handle_endtag(self._open[-1][0])
        given = dict(attrs)
        is_hidden = (
            tag in _UNSHOWN
            or "hidden" in given
            or (tag == "div" and given.get("title") in _OFFICE_HEADS)
            or _HIDING_STYLE.search(given.get("style") or "")
            or self._hidden_classes.intersection((given.get("class") or "").split())
        )
        # A page that hides its whole body shows it by a script.
        is_shown = tag in ("html", "body") or (self._open[-1][1] and not is_hidden)
        if is_shown and tag in _BLOCKS:
            self._break()
        if tag not in _VOID:
            self._open.append((tag, is_shown))
            self._depths[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        while self._depths[tag]:
            name, is_shown = self._open.pop()
            self._depths[name] -= 1
            if is_shown and name in _BLOCKS:
                self._break()
            if name == tag:
                break

    def handle_data(self, data: str) -> None:
        if not self._open[-1][1]:
            return
        if self._depths["sup"] and _FOOTNOTE_MARK.fullmatch(data):
            data = " " + data
        first, *more = data.split("\n") if self._depths["pre"] else [data]
        self.lines[-1].append(first)
        self.lines += ([line] for line in more)

    def parse_marked_section(self, i: int, report: int = 1) -> int:
        """Pass over ``<![if ...]>`` and the like as a browser does, where some versions of Python raise an error."""
        end = self.rawdata.find(">", i)
        return end + 1 if end >= 0 else -1

    def _break(self) -> None:
        if self.lines[-1]:
            self.lines.append([])
