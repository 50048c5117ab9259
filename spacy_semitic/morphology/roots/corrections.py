"""The user's own words, which override whatever a method finds."""

from collections.abc import Callable, Mapping, Sequence

from ...errors import SemiticError
from ...lang import LanguageData
from ...text.grammar import Grammar, Split, text_size
from ...text.roots import parse_root
from ...text.script import plain
from ...util.cache import TypeCache
from .context import ContextRoots
from .radicals import Rooted, rooted

RootFinder = Callable[[Sequence[Sequence[Split]]], list[list[Rooted]]]


def checked_entry(word: str, root: str | None, language: LanguageData) -> tuple[str, str]:
    """Return a word and its root as they are stored. The root is empty for none."""
    core, _, certain = Grammar(language.code).word(word.strip())
    if certain or core != plain(word.strip()) or not core:
        raise SemiticError(f"{word!r} is not one {language.name} word")
    rootless = root is None or plain(root).strip().lower() in ("", "-", "_", "none")
    return language.fold(core), "" if rootless else parse_root(root or "", language)


class Corrected:
    """An entry covers the word with any prefixes, and the inflections of which it is the lemma."""

    def __init__(self, finder: RootFinder, words: Mapping[str, str], language: LanguageData) -> None:
        self._finder, self._words, self._language = finder, dict(words), language
        self._grammar = Grammar(language.code)
        self._overrides = TypeCache[Split, Rooted | None](self._look_up, text_size)

    def __call__(self, texts: Sequence[Sequence[Split]]) -> list[list[Rooted]]:
        return [
            [override or found for override, found in zip(*pair, strict=True)]
            for pair in zip(self._overrides(texts), self._finder(texts), strict=True)
        ]

    def _look_up(self, splits: list[Split]) -> list[Rooted | None]:
        lemmas = [""] * len(splits)
        if isinstance(self._finder, ContextRoots):
            lemmas = [lemma for *_, (_, _, lemma, *_) in self._finder.entries([splits])[0]]
        return list(map(self._override, splits, lemmas))

    def _override(self, split: Split, lemma: str) -> Rooted | None:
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
            for key in map(language.fold, [word, lemma] if lemma else [word, *stems]):
                if (root := self._words.get(key)) is not None:
                    roots = ((root, 1.0),) if root else ()
                    return rooted(split[0], roots, max(0, split[2] - back), language.code)
        return None
