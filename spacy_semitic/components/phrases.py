"""Finding listed phrases in a text by their spelling, whatever the prefixes, the points and the hyphens.

A text and a phrase are both cut into pieces: runs of letters and digits, and single marks of punctuation. Hyphens,
underscores and spaces only part the pieces. No tokens are used, so it does not matter how the text is tokenised.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

from ..lang import get_language
from ..lang.stop_words import STOP_LISTS
from ..morphology.analyser import default_analyser
from ..text.script import GERESH, GERSHAYIM, HYPHENS, INVISIBLE, MARKS, plain, points, with_offsets

#: A piece, or the blank line that no phrase crosses.
_PIECES = re.compile(
    rf"(?:[^\W_]|[{MARKS}{INVISIBLE}\u0300-\u036f])+|[{GERESH}]{{2}}|[^\s_{re.escape(HYPHENS)}]|\n[^\S\n]*\n"
).finditer
#: What joins a prefix to a piece of its own: ל-CIA, ב"בימה".
_JOINT = re.compile(rf"[{re.escape(HYPHENS + GERESH + GERSHAYIM)}]{{1,2}}").fullmatch
#: A word that starts with one ו is written with two after a prefix: ועדה, בוועדה.
_DOUBLED = "וו"
#: Enough for the common words of a large corpus.
_CACHED_PIECES = 50_000


class Start(NamedTuple):
    """One way for a phrase to start in a piece."""

    #: How many characters of the piece are prefixes.
    offset: int
    key: str


class Found(NamedTuple):
    """A phrase in a text."""

    #: Offsets in the text. It starts after the prefixes of its first word.
    start: int
    end: int
    key: str


class Spelling:
    """The keys under which a language's pieces are compared. Use ``spelling_of``, which keeps them."""

    def __init__(self, lang: str) -> None:
        self.lang, language = lang, get_language(lang)
        self.article, self._compound_name = language.article, language.compound_name
        self._variants = str.maketrans({**language.variants, **language.search_variants})
        #: The letters of each sequence of prefixes, and of each start of one.
        self.prefixes = {letters for cut in language.prefixes for letters in accumulate(cut)}
        self._longest = max(map(len, self.prefixes))
        #: What is written of the article after the prefixes that absorb it: nothing in לכנסת, and ل in للقاهرة.
        self._article_after = dict.fromkeys(language.absorb_article, "") | {
            prefix: written
            for (prefix, written), tags in language.prefix_tags_after.items()
            if tags.lemma == language.article
        }
        self.keys = lru_cache(_CACHED_PIECES)(self._keys)
        self.starts = lru_cache(_CACHED_PIECES)(self._starts)

    def _key(self, form: str) -> str:
        """Take the letters that writers swap as one, but not in a stop word: على is not the name علي.

        A name that is written as one word or two has the key of the two: عبدالله is عبد الله.
        """
        if (name := self._compound_name.match(form)) and (parts := list(filter(None, name.groups()))):
            return " ".join(map(self._key, parts))
        folded = form.translate(self._variants)
        return folded if STOP_LISTS[self.lang].words.isdisjoint((form, folded)) else form

    def _forms(self, piece: str) -> list[str]:
        """Return a piece's plain form. A pointed word also has its standard spelling: תִּקְוָה is תקווה."""
        form = plain(piece)
        if not form or not points(piece):
            return [form] if form else []
        best = default_analyser(self.lang).alone(piece).best
        return list(dict.fromkeys([form, form[: best.base_at] + best.norm]))

    def _keys(self, piece: str) -> tuple[str, ...]:
        """Return the key of each form of a piece. A direction mark by itself has none."""
        return tuple(map(self._key, self._forms(piece)))

    def _starts(self, piece: str) -> tuple[Start, ...]:
        """List what a piece leaves after each sequence of prefixes that it starts with, the shortest first."""
        starts = [Start(0, key) for key in self.keys(piece)]
        offsets = with_offsets(piece)[1]
        for form in self._forms(piece):
            for end in range(1, min(self._longest + 1, len(offsets), len(form))):
                if form[:end] in self.prefixes:
                    rests = [form[end:], *self._with_article(form[:end], form[end:])]
                    if form.startswith(_DOUBLED, end):
                        rests.append(form[end + 1 :])
                    starts += [Start(offsets[end], self._key(rest)) for rest in rests]
        return tuple(dict.fromkeys(starts))

    def _with_article(self, prefixes: str, rest: str) -> list[str]:
        """Put back an article that the last prefix may have absorbed. In للاذقية it has lost both its letters."""
        written = self._article_after.get(prefixes[-1])
        if written is None or not rest.startswith(written):
            return []
        return [self.article + rest[len(written) :], self.article + rest]

    def starts_after(self, prefixes: str, piece: str) -> list[Start]:
        """List the starts with an article that a hyphen or a quote has parted from the prefix that absorbed it."""
        form = plain(prefixes)
        if form not in self.prefixes or self._article_after.get(form[-1]) != "":
            return []
        return [Start(0, self.article + gap + key) for key in self.keys(piece) for gap in ("", " ")]


spelling_of = cache(Spelling)


class PhraseFinder:
    """A set of phrases. Finding them takes a time that depends on the text, and not on their number.

    >>> finder = PhraseFinder("he")
    >>> finder.add("תל אביב")
    ['תל אביב']
    >>> list(finder.find("גרנו בתל-אביב"))
    [Found(start=6, end=13, key='תל אביב')]
    """

    def __init__(self, lang: str) -> None:
        self._spelling = spelling_of(lang)
        #: The key of each phrase and of each start of one, and whether it is a whole phrase.
        self._is_whole: dict[str, bool] = {}

    def add(self, phrase: str) -> list[str]:
        """Add a phrase, and return the keys that it is found by: two if its standard spelling is another."""
        pieces = list(filter(None, (self._spelling.keys(piece[0]) for piece in _PIECES(phrase.strip()))))
        found = []
        for which in (0, -1):
            words = " ".join(keys[which] for keys in pieces).split(" ")
            *starts, key = accumulate(words, "{} {}".format)
            for start in starts:
                self._is_whole.setdefault(start, False)
            self._is_whole[key] = True
            found.append(key)
        return list(dict.fromkeys(found))

    def find(self, text: str) -> Iterator[Found]:
        """Yield every place where a phrase is spelt, those that overlap too."""
        spelling = self._spelling
        pieces = [piece for piece in _PIECES(text) if spelling.keys(piece[0])]
        last_word = None
        for at, piece in enumerate(pieces):
            starts = spelling.starts(piece[0])
            if last_word and _JOINT(text, last_word.end(), piece.start()):
                starts = (*starts, *spelling.starts_after(last_word[0], piece[0]))
            for offset, key in starts:
                if key in self._is_whole:
                    yield from self._continued(key, piece.start() + offset, pieces, at)
            if not _JOINT(piece[0]):
                last_word = piece

    def _continued(self, key: str, start: int, pieces: list[re.Match[str]], first: int) -> Iterator[Found]:
        """Yield the phrases that start with a key at the first of some pieces."""
        keys = [key]
        for at in range(first, len(pieces)):
            if at > first:
                longer = (f"{key} {more}" for key in keys for more in self._spelling.keys(pieces[at][0]))
                keys = [key for key in longer if key in self._is_whole]
            if not keys:
                return
            yield from (Found(start, pieces[at].end(), key) for key in keys if self._is_whole[key])
