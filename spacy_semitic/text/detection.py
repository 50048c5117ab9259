"""Telling the language of a text by counting its letters.

``detect`` decides. ``sample_of`` and ``with_language`` choose what it is shown of a list and of a stream.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import Protocol, TypeVar

from ..errors import SemiticError
from ..lang import LANGUAGES
from .script import plain

#: The sample of a list: this many characters from the start of each of at most this many texts.
_SAMPLE_CHARACTERS, _SAMPLE_TEXTS = 200, 1000
#: A stream is read until it has shown this many characters of native text, or this many are held in memory.
_ENOUGH_NATIVE, _MAX_HELD = 20_000, 10_000_000
#: What holding an item costs beside its text, in characters, so that blank lines reach the limit too.
_ITEM_COST = 50
#: The Hebrew and Arabic blocks, and their presentation forms.
_NATIVE = re.compile("[\u05d0-\u06ff\ufb1d-\ufefc]")


class SourcedText(Protocol):
    """A text that knows the name of its file."""

    @property
    def text(self) -> str: ...

    @property
    def source(self) -> str: ...


Item = TypeVar("Item", bound=SourcedText)


def detect(text: str, *, min_share: float = 0, prefer: str | None = None) -> str | None:
    """Return the code of the supported language that has the most letters in a text.

    Args:
        text: Any text. Its plain form is counted.
        min_share: The least share of all the letters, Latin ones included, that the language must have.
        prefer: The language that wins a tie.

    Returns:
        The code, or None if no supported language has a letter in the text, or none has enough.

    Example:
        >>> detect("Hello שלום"), detect("Hello שלום", min_share=0.5)
        ('he', None)
    """
    counts = Counter(plain(text))
    native = {code: sum(counts[letter] for letter in data.letters) for code, data in LANGUAGES.items()}
    best = max(native, key=lambda code: (native[code], code == prefer, code))
    letters = sum(count for character, count in counts.items() if character.isalpha())
    return best if native[best] and native[best] >= min_share * letters else None


def sample_of(texts: Sequence[str]) -> str:
    """Join the openings of texts from all over a list, which is enough to tell the list's language."""
    return " ".join(text[:_SAMPLE_CHARACTERS] for text in texts[:: 1 + len(texts) // _SAMPLE_TEXTS])


def with_language(items: Iterable[Item], lang: str | None) -> tuple[str | None, Iterator[Item]]:
    """Tell the language of a stream from its first native letters, which may follow a long foreign preface.

    Args:
        items: The stream. Only its start is read.
        lang: The language, if the user gave one. Then nothing is read.

    Returns:
        The language, or None if there is no text; and the whole stream again.

    Raises:
        SemiticError: There is text, and none of it is in a supported language.
    """
    stream = iter(items)
    if lang:
        return lang, stream
    held, sample, held_size = [], "", 0
    for item in stream:
        held.append(item)
        held_size += len(item.text) + _ITEM_COST
        if found := _NATIVE.search(item.text):
            sample += item.text[found.start() : found.start() + _ENOUGH_NATIVE]
        if len(sample) > _ENOUGH_NATIVE or held_size > _MAX_HELD:
            break
    lang = detect(sample)
    if lang is None and any(item.text.strip() for item in held):
        raise SemiticError(
            f"cannot tell the language of {held[0].source}, which shows no Hebrew or Arabic: give --lang"
        )
    return lang, chain(held, stream)
