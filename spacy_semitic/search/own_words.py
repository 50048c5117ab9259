"""The analysers that know a user's words, and how indexes and pickles hold one: its models, without the bundled."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from ..io.reader import Reader
from ..lang import LANGUAGES, get_language
from ..morphology.analyser import Analyser, analyser_of
from ..morphology.choosing import PaperAnalyser, chosen_analyser, given_language
from ..morphology.teaching import Teaching
from ..morphology.wordlist import Words
from ..text.detection import detect


def taught_analysers(lang: str | None, words: Words | None, nlp: Any) -> list[Analyser]:
    """Return an analyser for each language that the arguments teach.

    Args:
        lang: The language of a file of words. By default it is the pipeline's, or else that of the file's script.
        words: A file's path, or a dict, whose words may be of either language.
        nlp: A pipeline.
    """
    lang = given_language(lang, nlp)
    if lang is not None:
        get_language(lang)
    lists: dict[str, Any] = {lang: None} if nlp is not None and lang else {}
    default = lang or next(iter(LANGUAGES))
    if isinstance(words, Mapping) and words:
        for word, entry in words.items():
            code = detect(str(word)) or default
            lists[code] = lists.get(code) or {}
            lists[code][word] = entry
    elif isinstance(words, str | os.PathLike) and not lang:
        lists[detect("".join(Reader().text(words))) or default] = words
    elif words is not None:
        lists[default] = words
    return [chosen_analyser(code, own, nlp if code == lang else None) for code, own in lists.items()]


def models_of(analyser: Analyser) -> list[bytes]:
    """Return what an analyser was taught, and then its models of papers' methods. The bundled one has none."""
    papers = analyser.paper_models if isinstance(analyser, PaperAnalyser) else ()
    return [analyser.teaching.to_bytes(), *papers] if analyser.teaching or papers else []


def analyser_from(lang: str, models: Sequence[bytes]) -> Analyser:
    """Undo ``models_of``. Raises ``ValueError``, ``TypeError`` or ``LookupError`` if a model is damaged."""
    if not models:
        return analyser_of(Teaching(lang))
    taught, *papers = models
    teaching = Teaching.from_bytes(taught)
    if teaching.lang != lang:
        raise ValueError(f"the words are for language {teaching.lang!r}")
    return PaperAnalyser(teaching, papers) if papers else analyser_of(teaching)
