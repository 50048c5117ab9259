"""From texts to concepts."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..errors import SemiticError, check_method
from ..io.units import Unit
from ..lang import LANGUAGES
from ..morphology.analyser import Analyser
from ..morphology.choosing import analyser_if_any, given_language
from ..morphology.wordlist import Words
from ..text.detection import with_language
from ..util import parallel
from . import contexts, corpus, davidov, evidence, nearest, weighted
from .reading import TokenizedSentence, WordSplitter, pieces
from .result import Concepts

METHODS = ("weighted", "davidov")


def find_concepts(
    texts: Iterable[str],
    lang: str | None = None,
    method: str = "weighted",
    *,
    split: bool = True,
    min_cohesion: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    words: Words | None = None,
    nlp: Any = None,
) -> Concepts:
    """Find groups of words that share a meaning in raw text, from symmetric patterns such as "x and y".

    The result also ranks the nearest words of every word that occurs 20 times, and can be saved.

    Args:
        texts: A list or a stream of strings, which is read once. Real use needs megabytes.
        lang: A language code. By default Hebrew or Arabic is told from the script. In any other language
            words stay whole.
        method: ``"weighted"``, or ``"davidov"`` for the method of Davidov and Rappoport (2006).
        split: Cut Hebrew and Arabic prefixes off first, so that "and" is a word. ``weighted`` then works on lemmas.
        min_cohesion: Report the concepts with this cohesion or more, from 0 to 1. By default the method
            chooses how many to report.
        workers: The number of local processes.
        scheduler: The address of a Dask cluster to work on instead.
        words: Your own Hebrew or Arabic words, as ``add_words`` takes them: a dict or a file's path.
        nlp: A pipeline to analyse as. What it was taught counts, and its language is the default.

    Returns:
        A ``Concepts``, with ``concepts``, ``details``, ``patterns``, ``of(word)``, ``similar(word)`` and
        ``save(path)``.

    Raises:
        SemiticError: ``texts`` is one string, holds something else than strings or has no words of the
            language; the language cannot be told or is not that of ``nlp``; or ``words`` or a setting is not valid.

    Example:
        >>> from itertools import permutations
        >>> topics = {
        ...     "we painted it {} and {} today": "red green blue grey",
        ...     "she bought fresh {} and {} there": "figs pears plums dates",
        ...     "they flew to {} and {} by night": "spain italy greece france",
        ... }
        >>> texts = [text.format(*pair) for text in topics for pair in permutations(topics[text].split(), 2)]
        >>> find_concepts(texts, lang="en").of("red")[0].words
        ['blue', 'green', 'grey', 'red']
    """
    if isinstance(texts, str | bytes) or not isinstance(texts, Iterable):
        raise SemiticError(f"texts must be a list or a stream of strings, not {type(texts).__name__}")
    lines = (Unit(line, "the text", 0) for line in pieces(_checked(texts)))
    lang, units = with_language(lines, given_language(lang, nlp))
    if lang is None:
        raise SemiticError("there is no text to find concepts in")
    analyser = analyser_if_any(lang, words, nlp)
    with parallel.start(workers, scheduler) as started:
        return learn((unit.text for unit in units), lang, analyser, method, split, min_cohesion, started)


def learn(
    texts: Iterable[str | TokenizedSentence],
    lang: str,
    analyser: Analyser | None,
    method: str,
    split: bool,
    min_cohesion: float | None,
    workers: parallel.Workers = parallel.IN_PROCESS,
) -> Concepts:
    """Check the settings, and find the concepts of lines or sentences on workers that are running already."""
    check_method(method, METHODS, "concepts")
    if not (isinstance(lang, str) and re.fullmatch("[a-z]{2,3}", lang)):
        raise SemiticError(f"unknown language {lang!r}: give a code, such as 'he', 'ar' or 'en'")
    if min_cohesion is not None and not 0 <= min_cohesion <= 1:
        raise SemiticError(f"the least cohesion must be between 0 and 1, not {min_cohesion}")
    splitter = WordSplitter(lang, split, analyser, uses_lemmas(lang, method, split))
    with corpus.read(texts, splitter, workers) as text:
        return learn_from(text, contexts.WordSpace(text), method, min_cohesion)


def uses_lemmas(lang: str, method: str, split: bool) -> bool:
    """Tell whether words are counted by lemma. The paper's method counts forms, as the paper does."""
    return split and method == "weighted" and lang in LANGUAGES


def learn_from(
    text: corpus.Corpus, space: contexts.WordSpace, method: str, min_cohesion: float | None = None
) -> Concepts:
    """Find the concepts and the nearest words of a corpus that has been read."""
    splitter = text.splitter
    if method == "weighted":
        found = weighted.discover(text, space, min_cohesion)
    else:
        found = davidov.discover(text, min_cohesion)
    ranked = nearest.rank(text, space, found.arcs)
    shown = evidence.Evidence(text, found, evidence.pair_keys(ranked.word, ranked.neighbour))
    details, thesaurus = evidence.describe(text, found, shown), nearest.thesaurus(text, space, ranked, shown)
    result = Concepts(splitter.lang, method, splitter.split, shown.patterns, details)
    verbs = (number for number, words in enumerate(found.concepts) if text.verbs[words[0]])
    return result._holding(splitter.lemmas, verbs, thesaurus)._read_by(splitter.analyser)


def _checked(texts: Iterable[object]) -> Iterator[str]:
    """Yield the texts, and raise ``SemiticError`` at the first that is not a string."""
    for text in texts:
        if not isinstance(text, str):
            raise SemiticError(f"each text must be a string, not {type(text).__name__}")
        yield text
