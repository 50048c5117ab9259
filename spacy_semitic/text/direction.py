"""Telling text that is stored in the order in which it is seen, as many PDF files give it.

Such text has each word backwards. The sign is in the ends of its words: some letters only ever end a word, and
reversed they start it.
"""

import re

from .script import plain

#: Only so much of a text is read.
_SAMPLE_CHARACTERS = 20_000
#: The final letters of Hebrew; Arabic's ta marbuta and alef maqsura.
_FINAL_LETTERS = frozenset("ךםןףץةى")
#: At least this many words must be backwards, and this many times as many as are forwards.
_ENOUGH, _MAJORITY = 2, 2
_WORDS = re.compile("[א-תء-ي]{2,}").findall


def looks_reversed(text: str) -> bool:
    """Tell whether the Hebrew or Arabic words of a text are spelt backwards.

    >>> looks_reversed("שלום לכם ילדים"), looks_reversed("שלום לכם ילדים"[::-1])
    (False, True)
    """
    words = _WORDS(plain(text[:_SAMPLE_CHARACTERS]))
    backwards = sum(word[0] in _FINAL_LETTERS and word[-1] not in _FINAL_LETTERS for word in words)
    forwards = sum(word[-1] in _FINAL_LETTERS and word[0] not in _FINAL_LETTERS for word in words)
    return backwards >= max(_ENOUGH, _MAJORITY * forwards)
