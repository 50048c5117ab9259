"""From counts or text to morphs."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from numbers import Real
from typing import Any
from zlib import crc32

from ..errors import SemiticError
from ..models.store import Model
from ..text.counting import count_words
from .results import LearningReport, Morphs
from .settings import ArgamonSettings, check
from .words import fold, text_words

#: Bounds on time and memory: learning takes the commonest words, up to this many, and up to this many cuts of
#: their substrings.
MAX_WORDS, MAX_CUTS = 200_000, 25_000_000
#: The largest count that is accepted, and the largest scale that relative frequencies are raised by.
MAX_COUNT = 1e18


def learn_morphs(
    counts: Mapping[str, float] | Iterable[str] | str, method: str = "joint", **settings: Any
) -> Morphs:
    """Learn a language's prefixes and suffixes from word counts or raw text, with no annotation.

    Args:
        counts: ``{word: frequency}``, or a text, or an iterable of texts or words.
        method: ``"joint"`` learns prefixes, suffixes and stems together. ``"argamon"`` is the greedy search
            of Argamon et al. (2004).
        **settings: For ``"argamon"`` only: ``model`` ("1", "1a" or "2"), ``side`` ("prefix" or "suffix"),
            ``alpha`` (Model 1a's reward for a known continuation), ``bits`` (Model 2's cost of a letter),
            ``min_length`` (of an affix) and ``steps`` (the most to take).

    Returns:
        A ``Morphs``, with ``segment(word)``, ``segmentations`` and the ranked ``affixes``.

    Raises:
        SemiticError: There are no words, a word is not a string, a count is not a number from 0 to 1e18, or
            the method or a setting is not valid.

    Example:
        >>> stems = "walk talk jump play kick cook look pull push work".split()
        >>> morphs = learn_morphs([stem + end for stem in stems for end in ("", "s", "ed", "ing")])
        >>> morphs.segment("kicking")
        ('kick', 'ing')
    """
    checked = check(method, settings)
    if hasattr(counts, "items"):
        found = dict(counts.items())
    elif isinstance(counts, Iterable):
        found = count_words(map(_text, [counts] if isinstance(counts, str) else counts), text_words).counts
    else:
        raise SemiticError(f"learn_morphs takes word counts or texts, not {type(counts).__name__}")
    model, result = train(found, method, checked)
    return Morphs(model, result, commonest_first(found))


def commonest_first(counts: Mapping[str, float]) -> list[str]:
    """Return the words by falling count, and equals in alphabetical order."""
    return sorted(filter(None, counts), key=lambda word: (-counts[word], word))


def _text(text: Any) -> str:
    if not isinstance(text, str):
        raise SemiticError(f"a text must be a string, not {type(text).__name__}: give counts as a dict")
    return text


def train(
    counts: Mapping[str, float], method: str, settings: ArgamonSettings, lang: str = "xx"
) -> tuple[Model, LearningReport]:
    """Run a method on word counts, and return the model to store with the report of what it learned."""
    keys = _training_counts(counts)
    if method == "argamon":
        from . import argamon

        model = Model("morphs-argamon", lang, asdict(settings))
        return model, argamon.learn(keys, settings, model)
    from . import joint_training

    model = Model("morphs-joint", lang)
    return model, joint_training.learn(keys, model)


def _training_counts(counts: Mapping[str, float]) -> dict[str, float]:
    """Return the counts to learn from, by folded word.

    Spellings that fold alike are summed, the commonest words are kept up to ``MAX_WORDS`` and ``MAX_CUTS``,
    and every count is at least 1. The result is sorted, so the order of the input cannot change what is
    learned.
    """
    spellings: dict[str, list[float]] = {}
    for word, count in counts.items():
        if not isinstance(word, str):
            raise SemiticError(f"a word must be a string, not {type(word).__name__}")
        if not isinstance(count, Real) or count < 0 or not count <= MAX_COUNT:
            raise SemiticError(
                f"the count of {word[:40]!r} must be a number from 0 to 1e18, not {count!r:.40}"
            )
        if count and (key := fold(word)[0]):
            spellings.setdefault(key, []).append(float(count))
    if not spellings:
        raise SemiticError("there are no words to learn morphs from")
    pooled = {key: math.fsum(found) for key, found in spellings.items()}
    unit = max(min(1, *pooled.values()), 1 / MAX_COUNT)  # relative frequencies become counts
    kept: list[str] = []
    cuts = 0
    # Among equals, a checksum spreads the choice over the alphabet.
    for key in sorted(pooled, key=lambda key: (-pooled[key], crc32(key.encode(errors="replace")), key)):
        cuts += (len(key) ** 3 - len(key)) // 6  # the cuts of all the word's substrings
        if len(kept) == MAX_WORDS or cuts > MAX_CUTS:
            break
        kept.append(key)
    return {key: max(pooled[key] / unit, 1) for key in sorted(kept)}
