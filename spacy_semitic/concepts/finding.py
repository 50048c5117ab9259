"""From texts to concepts."""

import re
from collections.abc import Iterable, Iterator

from ..errors import SemiticError, check_method
from ..io.units import Unit
from ..text.detection import with_language
from ..util import parallel
from . import corpus, davidov, evidence, weighted
from .reading import Sentence, Splitter, pieces
from .result import Concepts

METHODS = {"weighted": weighted.discover, "davidov": davidov.discover}


def find_concepts(
    texts: Iterable[str],
    lang: str | None = None,
    method: str = "weighted",
    *,
    split: bool = True,
    min_cohesion: float | None = None,
    workers: int = 1,
    scheduler: str | None = None,
) -> Concepts:
    """Find groups of words that share a meaning in raw text, which is read once, as a stream.

    ``lang`` is told from the script unless given. ``split`` cuts Hebrew and Arabic prefixes off first.
    ``min_cohesion``, from 0 to 1, replaces the method's own choice of how many concepts to report. The work
    runs in ``workers`` local processes, or on the Dask cluster at the address ``scheduler``.
    """
    if isinstance(texts, str | bytes) or not isinstance(texts, Iterable):
        raise SemiticError(f"texts must be a list or a stream of strings, not {type(texts).__name__}")
    lang, units = with_language((Unit(line, "the text", 0) for line in pieces(_checked(texts))), lang)
    if lang is None:
        raise SemiticError("there is no text to find concepts in")
    with parallel.start(workers, scheduler) as started:
        return learn((unit.text for unit in units), lang, method, split, min_cohesion, started)


def learn(
    texts: Iterable[str | Sentence],
    lang: str,
    method: str,
    split: bool,
    min_cohesion: float | None,
    workers: parallel.Workers = parallel.IN_PROCESS,
) -> Concepts:
    check_method(method, METHODS, "concepts")
    if not (isinstance(lang, str) and re.fullmatch("[a-z]{2,3}", lang)):
        raise SemiticError(f"unknown language {lang!r}: give a code, such as 'he', 'ar' or 'en'")
    if min_cohesion is not None and not 0 <= min_cohesion <= 1:
        raise SemiticError(f"the least cohesion must be between 0 and 1, not {min_cohesion}")
    with corpus.read(texts, Splitter(lang, split), workers) as text:
        return Concepts(lang, method, split, *evidence.describe(text, METHODS[method](text, min_cohesion)))


def _checked(texts: Iterable[object]) -> Iterator[str]:
    for text in texts:
        if not isinstance(text, str):
            raise SemiticError(f"each text must be a string, not {type(text).__name__}")
        yield text
