"""The cuts that a word allows, and how a cut of its plain form falls on the user's text."""

import re
from collections.abc import Iterable
from functools import cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from ..errors import SemiticError
from ..lang import LANGUAGES, Cut
from .script import plain, with_offsets
from .token_patterns import INCLUSIVE_ENDING

#: A longer token is left whole and gets no root.
MAX_WORD = 64
#: ``make(PlainWord, values)`` builds a named tuple in half the time of ``PlainWord(*values)``.
make = tuple.__new__
#: What follows the gershayim of an acronym, and is no quoted word: ש"ח, מ"פים.
_ENDS_ACRONYM = re.compile(".|[^מ]ים").fullmatch


class PlainWord(NamedTuple):
    """A token as the models see it."""

    #: The plain letters to analyse, with the dots of an abbreviation; empty for punctuation, numbers and other scripts.
    core: str
    #: Where the core starts in the token's plain form.
    start: int = 0
    #: The prefixes, where the spelling leaves no doubt (ב-1948). The core is then what follows them.
    certain: Cut = ()


#: A token's analysis: its text; its prefixes as the user wrote them, with their points and hyphens; and where the
#: base starts in the plain form, which nothing else can tell when a ligature spans the cut.
Split = tuple[str, tuple[str, ...], int]


def text_size(token: Split) -> int:
    return len(token[0])


class Grammar:
    """A language's prefix sequences. ``cuts`` replaces the built-in list, and other languages need it."""

    def __init__(self, lang: str, cuts: Iterable[Cut] | None = None) -> None:
        language = LANGUAGES.get(lang)
        if cuts is None:
            if language is None:
                raise SemiticError(
                    f"no prefixes are known for language {lang!r}: list them in the setting 'prefixes' "
                    "and use method='dinur'"
                )
            cuts = language.prefixes
        self.sequences: tuple[Cut, ...] = tuple(dict.fromkeys(map(tuple, cuts)))
        self._spelt: dict[str, list[Cut]] = {}
        for cut in self.sequences:
            self._spelt.setdefault("".join(cut), []).append(cut)
        self._longest = max(map(len, self._spelt), default=0)
        self._hyphenated = language.hyphenated if language else ()
        self._borrowed = str.maketrans(dict(language.borrowed_letters) if language else {})
        self._cased = language is None
        letter = f"[{language.letters}]" if language else r"[^\W\d_]"
        self._is_plain = re.compile(f"{letter}{{1,{MAX_WORD}}}" if language else "(?!)").fullmatch
        self._core = re.compile(rf"""\W*({letter}+(?:["']{letter}+)*'?)""").match
        inclusive = rf"{letter}{{2,}}\.{INCLUSIVE_ENDING}$"
        self._is_dotted = re.compile(
            rf"(?!{inclusive}){letter}{{1,7}}(?:(?:\.{letter})+\.?|\.)" if language else "(?!)"
        ).fullmatch
        self._joined = re.compile(rf"""(\W*)({letter}+)(-?["']?)(?:({letter}+)|\w)""").match

    @staticmethod
    @cache
    def of(lang: str) -> "Grammar":
        """Return the grammar of a language's own prefixes, which is built once."""
        return Grammar(lang)

    def word(self, text: str) -> PlainWord:
        if self._is_plain(text):
            return make(PlainWord, (text, 0, ()))
        if len(text) > 4 * MAX_WORD or len(form := plain(text)) > MAX_WORD:
            return PlainWord("")
        form = form.translate(self._borrowed)
        if self._cased and len(form.lower()) == len(form):
            form = form.lower()
        if self._is_dotted(form):
            return PlainWord(form)
        found = self._core(form)
        if not found:
            return PlainWord("")
        if not (form.isalpha() and found.end() == len(form)) and (word := self._certain(form)):
            return word
        return PlainWord(found[1], found.start(1))

    def _certain(self, form: str) -> PlainWord | None:
        """Find prefixes that a hyphen, a quote or a change of script marks off."""
        found = self._joined(form)
        if not found or found[2] not in self._spelt:
            return None
        _, head, joint, native = found.groups()
        if native and (
            not joint
            or (joint[0] == "-" and head not in self._hyphenated)
            or (joint[0] != "-" and _ENDS_ACRONYM(native))
        ):
            return None
        if self._is_dotted(form, found.end(3)):
            return PlainWord(form[found.end(3) :], found.end(3), self._spelt[head][0])
        rest = self._core(form, found.end(3)) if native else None
        return PlainWord(rest[1] if rest else "", found.end(3), self._spelt[head][0])

    def parts(self, token: Split) -> tuple[str, str]:
        """Return the plain letters of an analysed token's prefixes, and of its base."""
        text, _, base_at = token
        if self._is_plain(text):
            return text[:base_at], text[base_at:]
        core, start, certain = self.word(text)
        if certain:
            return "".join(certain), core
        at = max(0, base_at - start)
        return core[:at], core[at:]

    def cuts(self, core: str) -> list[Cut]:
        """List the ways to cut a word, shortest first. A base has two characters and starts with a letter."""
        found: list[Cut] = [()]
        for end in range(1, min(self._longest, len(core) - 2) + 1):
            if core[:end] in self._spelt and core[end].isalpha():
                found += self._spelt[core[:end]]
        return found


def plain_cut(prefixes: Iterable[str]) -> Cut:
    """Return the plain letters of prefixes as they are written."""
    return tuple("".join(filter(str.isalpha, plain(prefix))) for prefix in prefixes)


def parse_sequences(listed: Iterable[str]) -> list[Cut]:
    """Read prefix sequences as users write them: ``["w", "w+b"]``."""
    cuts = [tuple(plain(part.strip()).lower() for part in line.split("+")) for line in listed]
    for cut in cuts:
        if not all(part.isalpha() for part in cut):
            raise SemiticError(f"{'+'.join(cut)!r} is no prefix sequence: write letters, joined by +")
    if not cuts:
        raise SemiticError("the list of prefixes is empty")
    return cuts


def split(text: str, word: PlainWord, cut: Cut) -> Split:
    """Cut ``text`` where ``cut`` falls in its plain form. Marks and joints go with the letter before."""
    size = len("".join(cut))
    # Marks that come only after the first letter of the base, as a case ending does, do not move the cut.
    if not cut or (not word.start and text[: size + 1] == word.core[: size + 1]):
        return text, cut, word.start + size
    if word.certain:
        form = plain(text)
        first = next(i for i, char in enumerate(form) if char.isalpha())
        ends = [*accumulate(map(len, cut[:-1]), initial=first), word.start][1:]
    else:
        ends = list(accumulate(map(len, cut), initial=word.start))[1:]
    offsets = with_offsets(text)[1]
    # A ligature cannot be cut, so it goes with what follows, which may leave a prefix with no text.
    edges = dict.fromkeys([0, *(offsets[end] for end in ends)])
    return text, tuple(text[a:b] for a, b in pairwise(edges)), ends[-1]
