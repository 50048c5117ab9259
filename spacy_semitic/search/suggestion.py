"""Correcting a query that has a typing mistake: a letter that is missing, extra, wrong, or swapped with the next."""

import string
from collections.abc import Iterator

from ..lang import LANGUAGES
from ..text.grammar import MAX_WORD
from ..text.script import plain
from .spelling import is_native
from .store import Store
from .terms import Grade, QueryWord, written_term

#: A shorter word is one letter away from too many others.
_SHORTEST = 3
#: Each word takes some hundreds of look-ups, so at most this many are tried.
_MOST_WORDS = 5


def corrected(store: Store, query: str) -> str | None:
    """Return a query with a correction for each word whose form and lemma no text has; None if there is none."""
    words = store.reader.query(query)
    uses = {
        key: _uses(store, word, Grade.VARIANT) for key, word in {word.key: word for word in words}.items()
    }
    # Words that were typed without a space between them share their place.
    missing = {(word.start, word.end) for word in words if not uses[word.key]}
    result = query
    for start, end in sorted(missing, reverse=True)[-_MOST_WORDS:]:
        typed = plain(query[start:end]).casefold()
        if _SHORTEST <= len(typed) <= MAX_WORD and (word := _correction(store, typed)):
            result = result[:start] + word + result[end:]
    return result if result != query else None


def _correction(store: Store, typed: str) -> str | None:
    """Return the neighbour that the texts use most: as it is, or else with other prefixes or in another form."""
    neighbours = list(dict.fromkeys(_neighbours(typed)))
    uses = {word: store.uses(written_term(word)) for word in neighbours}
    if not any(uses.values()):
        for neighbour in neighbours:
            words = store.reader.query(neighbour)
            uses[neighbour] = (
                _uses(store, words[0], Grade.LEMMA) if len(words) == 1 and not words[0].is_stop else 0
            )
    best = max(uses, key=uses.__getitem__, default=None)
    return best if best and uses[best] else None


def _uses(store: Store, word: QueryWord, loosest: Grade) -> int:
    return sum(store.uses(term) for term, grade in word.grades.items() if grade <= loosest)


def _neighbours(word: str) -> Iterator[str]:
    """Yield the words that are one mistake away, in the word's own alphabet. A number has none."""
    if not any(map(str.isalpha, word)):
        return
    letters = next(
        (each.letters for each in LANGUAGES.values() if is_native(word, each)), string.ascii_lowercase
    )
    for at in range(len(word) + 1):
        head, tail = word[:at], word[at:]
        if tail[1:]:
            yield head + tail[1] + tail[0] + tail[2:]
        if tail:
            yield head + tail[1:]
        for letter in letters:
            yield head + letter + tail
            yield head + letter + tail[1:]
