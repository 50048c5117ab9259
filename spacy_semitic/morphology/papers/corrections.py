"""The user's own roots, which override those that Daya's method finds."""

from collections.abc import Callable, Mapping, Sequence

from ...lang import LanguageData, get_language
from ...models.store import Model
from ...text.grammar import Grammar, Split, text_size
from ...util.cache import TypeCache
from ..radicals import Rooted, rooted
from .daya import DayaRoots

RootFinder = Callable[[Sequence[Sequence[Split]]], list[list[Rooted]]]


class Corrected:
    """A root finder with exceptions. An entry covers its word with any prefixes and with a common ending.

    Args:
        finder: Finds the roots of all other words.
        words: Each folded word with its root, which is empty for none.
        language: Their language.
    """

    def __init__(self, finder: RootFinder, words: Mapping[str, str], language: LanguageData) -> None:
        self._finder, self._words, self._language = finder, dict(words), language
        self._grammar = Grammar.of(language.code)
        self._overrides = TypeCache[Split, Rooted | None](
            lambda splits: map(self._override, splits), text_size
        )

    def __call__(self, texts: Sequence[Sequence[Split]]) -> list[list[Rooted]]:
        return [
            [override or found for override, found in zip(*pair, strict=True)]
            for pair in zip(self._overrides(texts), self._finder(texts), strict=True)
        ]

    def _override(self, split: Split) -> Rooted | None:
        language = self._language
        prefix, base = self._grammar.parts(split)
        # The segmenter may have cut a letter off a word that it does not know.
        for back in range(len(prefix) + 1) if base else ():
            word = prefix[len(prefix) - back :] + base
            stems = [
                word[: -len(end)]
                for end in language.suffixes
                if word.endswith(end) and len(word) > len(end) + 2
            ]
            for key in map(language.fold, [word, *stems]):
                if (root := self._words.get(key)) is not None:
                    roots = ((root, 1.0),) if root else ()
                    return rooted(split[0], roots, max(0, split[2] - back), language.code)
        return None


def open_daya(model: Model) -> RootFinder:
    """Return the root finder of a stored model of Daya's method, with the words that were added to it."""
    words = model.settings.get("words")
    return Corrected(DayaRoots(model), words, get_language(model.lang)) if words else DayaRoots(model)
