"""Which words are stop words, whatever their prefixes and points. This module is compiled with the kernel."""

from collections.abc import Collection
from functools import cache
from typing import Any

from ..lang import get_language
from ..lang.stop_words import STOP_LISTS
from ..text.script import plain
from .analysis import Record

_NOUNS = ("NOUN", "PROPN")
#: What may stand between a prefix and its base: ו-גם, ש"לא.
_JOINTS = "-\"'"


def is_letters(text: str) -> bool:
    """Tell whether a text is only plain Hebrew and Arabic letters. Compiled, this is quicker than a pattern."""
    for letter in text:  # noqa: SIM110
        if not ("א" <= letter <= "ת" or "ء" <= letter <= "غ" or "ف" <= letter <= "ي"):
            return False
    return True


class StopWords:
    """A language's stop list, joined to one that a user can edit at any time.

    Args:
        lang: ``"he"`` or ``"ar"``.
        editable: The user's list. It is read at each question, and not copied.
        shipped: What that list held before any edit. A word that was taken out of it is no stop word.
    """

    def __init__(self, lang: str, editable: Collection[str] = (), shipped: Collection[str] = ()) -> None:
        self.lang, self.editable, self.shipped = lang, editable, frozenset(shipped)
        self.own, self.nominal = STOP_LISTS[lang].words - self.shipped, STOP_LISTS[lang].nominal
        spellings = {"".join(cut) for cut in get_language(lang).prefixes}
        #: For each start of a prefix sequence, whether it is a whole one.
        self.prefixes = {s[:end]: s[:end] in spellings for s in spellings for end in range(1, len(s) + 1)}

    def lists(self, word: str) -> bool:
        """Tell whether a word is on either list just as it is written."""
        return word in self.own or word in self.editable

    def may_hold(self, text: str) -> bool:
        """Tell, without analysing it, whether a token is spelt as a listed word with any prefixes and points."""
        form = text if is_letters(text) else plain(text)
        for end in range(1, len(form)):
            is_whole = self.prefixes.get(form[:end])
            if is_whole is None:
                break
            if is_whole and self.lists(form[end:] if form[end].isalpha() else form[end:].lstrip(_JOINTS)):
                return True
        return form is not text and self.lists(form)

    def holds(self, record: Record) -> bool:
        """Tell whether a token is listed, or its chosen analysis is of a listed word.

        A noun does not count, unless the user added it or it is a word such as "all" that is often tagged so.
        """
        if self.lists(record.text):
            return True
        best, form = record.best, plain(record.text)
        for word in (form[best.base_at :], form):
            is_added = word in self.editable and word not in self.shipped
            if self.lists(word) and (best.pos not in _NOUNS or word in self.nominal or is_added):
                return True
        return False

    def __reduce__(self) -> tuple[Any, ...]:
        return StopWords, (self.lang, self.editable, self.shipped)


_default_stop_words = cache(StopWords)


def is_stop_word(record: Record) -> bool:
    """Tell whether an analysed token is one of its language's stop words, with or without prefixes and points.

    >>> from spacy_semitic.morphology.analyser import default_analyser
    >>> [is_stop_word(default_analyser("he").alone(word)) for word in ("וגם", "עם", "העם", "מלא")]
    [True, True, False, False]
    """
    return _default_stop_words(record.lang).holds(record)
