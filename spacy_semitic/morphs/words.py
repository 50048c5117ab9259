"""The form in which words are learned, and the way back to the user's spelling."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from ..lang.hebrew import HEBREW
from ..text.script import plain, with_offsets
from ..text.tokens import tokenize

#: A longer word is neither learned from nor cut. A word's cuts must fit in the bits of a 64-bit number.
MAX_LETTERS = 60
#: A word of more characters is not even folded. A letter may carry several marks, hence the factor.
_MAX_CHARACTERS = 8 * MAX_LETTERS
_FINALS = {letter: final for final, letter in HEBREW.variants.items()}


def fold(word: str) -> tuple[str, list[int]]:
    """Return a word's key, and where each letter of that stands in the word.

    The key has no letter case, final letter shapes or Semitic vowel points, and its accents are composed.
    It is empty for what cannot be cut.
    """
    if len(word) > _MAX_CHARACTERS:
        return "", []
    if word.isascii() and word.isalpha():
        key, offsets = word.lower(), list(range(len(word)))
    else:
        letters: list[tuple[str, int]] = []
        for char, offset in zip(*with_offsets(word), strict=True):
            if letters and len(composed := unicodedata.normalize("NFC", letters[-1][0] + char)) == 1:
                letters[-1] = composed, letters[-1][1]
            else:
                letters.append((char, offset))
        key = "".join(_fold_letter(letter) for letter, _ in letters)
        offsets = [offset for letter, offset in letters for _ in _fold_letter(letter)]
    return (key, offsets) if len(key) <= MAX_LETTERS and key.split() == [key] else ("", [])


@lru_cache(maxsize=4096)
def _fold_letter(letter: str) -> str:
    """Return a letter without case or final shape. It may become several, as ß does."""
    # The Turkish capital İ would fold to i and a loose dot.
    return "i" if letter == "İ" else HEBREW.fold(unicodedata.normalize("NFC", letter.casefold()))


def as_ending(key: str) -> str:
    """Return a key with its last letter in the Hebrew final shape, if that letter has one."""
    return key[:-1] + _FINALS.get(key[-1], key[-1])


def is_word(token: str) -> bool:
    """Tell a word from a number, an address or punctuation."""
    return token.isalpha() or (
        any(map(str.isalpha, token)) and not any(char.isdigit() or char in "@/._" for char in token)
    )


def text_words(text: str) -> Iterator[str]:
    """Yield the words of running text, in small letters and without points."""
    return (plain(token).replace("İ", "i").lower() for token in tokenize(text) if is_word(token))
