"""``is_stop`` for words with prefixes or points. This module is compiled with the kernel.

The flag belongs to the lexeme, so it follows a word's likeliest reading out of context. spaCy asks for it once, when
it first meets the word, and saves no flags: so it holds in memory zones, in loaded pipelines and in other processes.
"""

import runpy
from collections.abc import Callable
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from typing import Any, Protocol

from spacy.attrs import IS_STOP
from spacy.vocab import Vocab

from ..morphology.analyser import Analyser
from ..morphology.stop_words import StopWords, is_letters
from .lexemes import stop_list_of


class HasAnalyser(Protocol):
    @property
    def analyser(self) -> Analyser: ...


class StopFlag:
    """The getter of ``is_stop``.

    Args:
        words: The stop words.
        shared: Holds the analyser. It is asked only about words that are spelt as prefixed stop words, and keeps
            what it finds for when the pipeline analyses them.
    """

    def __init__(self, words: StopWords, shared: HasAnalyser) -> None:
        self.words, self.shared = words, shared

    def __call__(self, text: str) -> bool:
        if self.words.lists(text if is_letters(text) else text.lower()):
            return True
        return self.words.may_hold(text) and self.words.holds(self.shared.analyser.alone(text))

    def __reduce__(self) -> tuple[Any, ...]:
        return StopFlag, (self.words, self.shared)


def install(vocab: Vocab, lang: str, shared: HasAnalyser) -> None:
    """Replace a vocabulary's getter of ``is_stop``, unless it is a user's own. spaCy's list still counts."""
    getters = vocab.lex_attr_getters  # type: ignore[attr-defined]
    earlier = getters.get(IS_STOP)
    if isinstance(earlier, StopFlag):
        words = earlier.words
    elif (editable := stop_list_of(earlier)) is not None:
        words = StopWords(lang, editable, _unedited_stop_words(lang))
    else:
        return
    getters[IS_STOP] = StopFlag(words, shared)
    _reflag(vocab, earlier)


def revise(vocab: Vocab, earlier: Analyser) -> None:
    """Correct the flags that an earlier analyser set, now that the pipeline has been taught."""
    flag = vocab.lex_attr_getters.get(IS_STOP)  # type: ignore[attr-defined]
    if isinstance(flag, StopFlag):
        _reflag(vocab, StopFlag(flag.words, SimpleNamespace(analyser=earlier)))


def _reflag(vocab: Vocab, earlier: Callable[[str], bool]) -> None:
    """Set the flags on which the present getter differs from an earlier one. The rest may be the user's."""
    getter = vocab.lex_attr_getters[IS_STOP]  # type: ignore[attr-defined]
    for lexeme in vocab:
        text = lexeme.text
        if (is_stop := getter(text)) != earlier(text):
            lexeme.is_stop = is_stop


@cache
def _unedited_stop_words(lang: str) -> set[str]:
    """Read spaCy's list anew, since a user may have edited the imported one already."""
    return runpy.run_path(import_module(f"spacy.lang.{lang}.stop_words").__file__ or "")["STOP_WORDS"]
