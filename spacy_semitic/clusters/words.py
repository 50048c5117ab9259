"""Texts as lists of words, with the analyser's lemmas and tags."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..morphology.analyser import Analyser
from ..morphology.analysis import Analysis
from ..text.script import plain
from ..text.tokens import find_tokens

#: Only the start of a longer text is read.
MAX_CHARACTERS = 20_000
#: The entries in each cache of words, which bounds memory.
CACHE_SIZE = 2**17
#: A longer token counts as no word.
_LONGEST_WORD = 40
_has_letter = re.compile(r"[^\W\d_]").search


class ClusterWord(NamedTuple):
    """A token as clustering reads it. The fields after ``base`` are empty in a language with no analyser."""

    #: As it is written.
    text: str
    #: Plain, in lower case and without prefixes. It is empty for punctuation, numbers and addresses.
    base: str
    root: str = ""
    lemma: str = ""
    pos: str = ""
    #: As they are written.
    prefixes: tuple[str, ...] = ()
    #: The pronoun suffix.
    suffix: str = ""


#: A text or a phrase, with one item for each token.
Words = Sequence[ClusterWord]


def tokens(text: str) -> list[re.Match[str]]:
    """Return the matches of the tokens in the first ``MAX_CHARACTERS`` of a text."""
    return find_tokens(text[:MAX_CHARACTERS])


def form(token: str) -> str:
    """Return a token's plain form in lower case, or "" for a number, an address or punctuation."""
    word = plain(token).lower()
    return word if len(word) <= _LONGEST_WORD and _has_letter(word) and not {"@", "/"} & set(word) else ""


def content(text: Words) -> list[ClusterWord]:
    """Return the words that have a base, which leaves out numbers, addresses and punctuation."""
    return [word for word in text if word.base]


def read(text: str, analyser: Analyser | None) -> list[ClusterWord]:
    """Return a text's words, one for each of its ``tokens``."""
    written = [match[0] for match in tokens(text)]
    if analyser is None:
        return list(map(_unanalysed, written))
    return list(map(analysed, written, analyser.best(written)))


@lru_cache(CACHE_SIZE)
def _unanalysed(token: str) -> ClusterWord:
    return ClusterWord(token, form(token))


@lru_cache(CACHE_SIZE)
def analysed(token: str, analysis: Analysis) -> ClusterWord:
    """Return a token with the reading that the analyser chose."""
    base = form(form(token)[analysis.base_at :])
    if not base:
        return ClusterWord(token, base)
    lemma = form(analysis.lemma) or base
    return ClusterWord(
        token, base, analysis.root or "", lemma, analysis.pos, analysis.prefixes, analysis.suffix
    )
