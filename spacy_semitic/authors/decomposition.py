"""``find_authors``: the checks on its input, the choice of method, and its result."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from ..errors import SemiticError, check_method
from ..morphology.analyser import Analyser
from ..morphology.choosing import analyser_if_any, given_language
from ..morphology.wordlist import Words
from ..text.detection import detect, sample_of
from ..text.script import plain
from ..util.arrays import Array
from . import evidence, sequence, two_stage
from .attribution import Attribution, Stability
from .confidence import MIN_RELIABILITY
from .evidence import Marker, SynonymChoice
from .synonyms import Synonyms, biblical, own
from .texts import separate
from .words import Unit, analyse, length, tokenizer

METHODS = ("sequence", "koppel")
#: Bounds on time and memory.
MAX_AUTHORS, MAX_CHARACTERS = 12, 30_000_000
#: A text with fewer words or units than this for each author is refused.
MIN_WORDS, MIN_UNITS = 250, 4
#: An author with fewer words than this gets a warning.
FEW_WORDS = 1500
#: So does a result whose resamples agree less than this, unless it is reliable.
MIN_STABILITY = 0.85
#: The decimals of a reported probability.
_DECIMALS = 6

#: The authors of some units, as names or numbers: by index, or in a list with None for the rest.
Known = Mapping[int, int | str | None] | Sequence[int | str | None]


@dataclass(frozen=True)
class Decomposition:
    """What ``find_authors`` returns: each unit's author, the confidence in that, and the evidence.

    Attributes:
        labels: Each unit's author, numbered from 0 by first appearance, after any known ones. None for a unit
            with no words, or one that ``koppel`` leaves unassigned.
        probabilities: For each unit, the probability of each author; empty for a unit with no words. Under
            ``sequence`` they allow for the chance that the whole split is wrong.
        names: Each author's name: from ``known``, or else the label as a string.
        stability: How well other starts and resampled features reproduce the split.
        warnings: Reasons not to believe the split.
        markers: The features that each author favours.
        synonyms: The synonym sets in which the authors choose differently.
        reliability: The estimated chance that the split is right. None for one author, and for ``koppel``.
    """

    labels: list[int | None] = field(repr=False)
    probabilities: list[tuple[float, ...]] = field(repr=False)
    names: list[str]
    stability: Stability
    warnings: list[str]
    markers: list[Marker] = field(repr=False)
    synonyms: list[SynonymChoice] = field(repr=False)
    reliability: float | None = None

    @property
    def authors(self) -> int:
        """The number of authors."""
        return len(self.names)


def find_authors(
    units: Iterable[str],
    lang: str | None = None,
    authors: int | None = None,
    method: str = "sequence",
    *,
    sections: Iterable[Any] | None = None,
    known: Known | None = None,
    synonyms: Iterable[Iterable[str]] | None = None,
    strongs: Iterable[Sequence[str]] | None = None,
    seed: int = 0,
    words: Words | None = None,
    nlp: Any = None,
    texts: Iterable[Any] | None = None,
    function_words: bool = False,
) -> Decomposition:
    """Split a composite text among its authors, with no samples of any of them.

    Args:
        units: Verses, sentences or the like, in reading order.
        lang: The code of any language that spaCy tokenises. Hebrew and Arabic are detected.
        authors: The number of authors, from 1 to 12. By default it is found from the text, and may be one.
        method: ``"sequence"``, or ``"koppel"`` for the two-author method of Koppel et al. (2011).
        sections: Each unit's chapter, for ``"koppel"``.
        known: The authors of some units, for ``"sequence"``: ``{index: name}``, or a list with None for the
            rest. Those units keep their label.
        synonyms: Sets of words, phrases or Strong's numbers, in place of the Biblical ones. ``"koppel"``
            splits by them, and either method reports them as evidence.
        strongs: Each unit's Strong's numbers, by which its synonyms are found.
        seed: The same input and seed give the same result.
        words: Your own Hebrew or Arabic words, as ``add_words`` takes them: a dict or a file's path.
        nlp: A pipeline to analyse as. What it was taught counts, and its language is the default.
        texts: Each unit's text, such as its file, if the input is several. Their order then does not matter.
            A run of 250 words by one known author is a separate text in any case.
        function_words: Judge by function words, prefixes and punctuation only, under ``"sequence"``.

    Returns:
        A ``Decomposition``, with ``labels``, ``probabilities``, ``stability``, ``warnings`` and the evidence.

    Raises:
        SemiticError: The text has under 250 words or 4 units for each author, or over 30 million characters;
            its language is not given and cannot be told; an argument is not valid; or ``"koppel"`` finds too
            few synonyms.

    Example:
        >>> import random
        >>> rng = random.Random(0)
        >>> habits = ["while on big but the of".split(), "whilst upon large yet the of".split()]
        >>> units = [" ".join(rng.choices(habits[i // 20 % 2], k=12)) for i in range(80)]
        >>> find_authors(units, lang="en", authors=2).labels[18:22]
        [0, 0, 1, 1]
    """
    if isinstance(units, (str, bytes)) or not isinstance(units, Iterable):
        raise SemiticError("units must be a list of strings, one per verse or sentence")
    units = list(units)
    for number, unit in enumerate(units):
        if not isinstance(unit, str):
            raise SemiticError(f"unit {number} is {type(unit).__name__}, not a string")
    check_size(sum(map(len, units)))
    settings = AuthorSettings(
        given_language(lang, nlp) or _language(units), method, authors, synonyms, seed, function_words
    )
    cut = tokenizer(settings.lang)
    text = AnalysedText([cut(unit) for unit in units], analyser_if_any(settings.lang, words, nlp))
    numbers = text.select(strongs, "strongs")
    if numbers and any(isinstance(row, str) or not isinstance(row, Iterable) for row in numbers):
        raise SemiticError("strongs must hold a list for each unit, such as ['H7225', 'H1254']")
    found, names = settings.attribute(
        text, known, text.select(sections, "sections"), numbers, text.select(texts, "texts")
    )
    several, sets = len(names) > 1, settings.synonyms
    return Decomposition(
        *text.expand(found.labels, found.probabilities),
        names,
        found.stability,
        found.warnings,
        evidence.markers(text.units, settings.lang, found.labels, len(names), function_words)
        if several
        else [],
        evidence.choices(sets, sets.find(text.units, numbers), found.labels, len(names))
        if several and sets
        else [],
        found.reliability,
    )


def check_size(characters: int) -> None:
    """Raise ``SemiticError`` if a text of this many characters is too long to split."""
    if characters > MAX_CHARACTERS:
        raise SemiticError(f"the text is past the limit of {MAX_CHARACTERS:,} characters for finding authors")


def _language(texts: list[str]) -> str:
    """Return "he" or "ar" by the script of most letters, and raise ``SemiticError`` for any other script."""
    sample = sample_of(texts)
    lang = detect(sample, min_share=1 / 2)
    if lang is None and any(map(str.isalpha, plain(sample))):
        raise SemiticError("the text is not Hebrew or Arabic, so give its language, such as 'en'")
    return lang or "he"


class AnalysedText:
    """A text's units that have words. The rest take no part, so blank lines change nothing.

    Attributes:
        size: The number of all the units.
        indexes: The positions among those of the units that have words.
        units: The words of these.
    """

    def __init__(self, tokens: Sequence[Sequence[str]], analyser: Analyser | None) -> None:
        every = analyse(tokens, analyser)
        self.size = len(every)
        self.indexes = [at for at, unit in enumerate(every) if length(unit)]
        self.units = [every[at] for at in self.indexes]

    def select(self, values: Iterable[Any] | None, name: str) -> list[Any] | None:
        """Keep, of one value for every unit, those of the units with words. An error calls them ``name``."""
        if values is None:
            return None
        listed = list(values) if isinstance(values, Iterable) and not isinstance(values, str) else None
        if listed is None or len(listed) != self.size:
            raise SemiticError(f"{name} must have one value for each of the {self.size:,} units")
        return [listed[at] for at in self.indexes]

    def expand(self, labels: Array, probabilities: Array) -> tuple[list[int | None], list[tuple[float, ...]]]:
        """Turn results for the units with words into a label and probabilities for every unit."""
        label_at = {at: label for at, label in zip(self.indexes, labels.tolist(), strict=True) if label >= 0}
        probabilities_at = dict(
            zip(self.indexes, map(tuple, probabilities.round(_DECIMALS).tolist()), strict=True)
        )
        return [label_at.get(at) for at in range(self.size)], [
            probabilities_at.get(at, ()) for at in range(self.size)
        ]


class AuthorSettings:
    """The settings that ``find_authors`` and the component share. Making one checks them."""

    def __init__(
        self,
        lang: str,
        method: str,
        authors: int | None,
        synonyms: Iterable[Iterable[str]] | None,
        seed: int,
        function_words: bool = False,
    ) -> None:
        check_method(method, METHODS)
        if authors is not None and not (_is_integer(authors) and 1 <= authors <= MAX_AUTHORS):
            raise SemiticError(f"the number of authors must be from 1 to {MAX_AUTHORS}, not {authors!r}")
        if not _is_integer(seed) or seed < 0:
            raise SemiticError(f"the seed must be a whole number from 0, not {seed!r}")
        if not isinstance(lang, str) or not (lang.isascii() and lang.isalpha()):
            raise SemiticError(f"unknown language {lang!r}: give a code such as 'he' or 'en'")
        self.lang, self.method, self.authors, self.seed = lang, method, authors, seed
        self.function_words = bool(function_words)
        if method == "koppel" and function_words:
            raise SemiticError("judging by function words only is for method 'sequence'")
        self._own = None if synonyms is None else own(synonyms, lang)
        if method == "koppel" and authors not in (None, 2):
            raise SemiticError(
                "method 'koppel' splits a text in two: for another number use method 'sequence'"
            )
        if method == "koppel" and self.synonyms is None:
            raise SemiticError(f"method 'koppel' has no synonym sets for {lang!r}: give your own")

    @property
    def synonyms(self) -> Synonyms | None:
        """The user's synonym sets, or else the bundled ones if the language has any."""
        return self._own or biblical(self.lang)

    def attribute(
        self,
        text: AnalysedText,
        known: Known | None,
        sections: list[Any] | None = None,
        strongs: list[Any] | None = None,
        texts: list[Any] | None = None,
    ) -> tuple[Attribution, list[str]]:
        """Check that the text is long enough, run the method, and return the split and the authors' names.

        ``known`` refers to all the units, and the other lists only to those with words.
        """
        given, names = _known(known, text)
        if names and self.method == "koppel":
            raise SemiticError("known authors are for method 'sequence'")
        if len(names) > (self.authors or MAX_AUTHORS):
            raise SemiticError(
                f"the known labels need {len(names)} authors, more than {self.authors or MAX_AUTHORS}"
            )
        size, least = sum(map(length, text.units)), self.authors or max(2, len(names))
        most = min(size // MIN_WORDS, len(text.units) // MIN_UNITS, MAX_AUTHORS)
        if most < least:
            raise SemiticError(
                f"the text is too short to split: it has {size:,} words in {len(text.units):,} units, and "
                f"each of {least} authors needs {MIN_WORDS} words and {MIN_UNITS} units"
            )
        # The methods read the texts in an order that does not depend on the user's.
        order, text_numbers = separate(text.units, given, texts)
        units, rng = [text.units[at] for at in order], np.random.default_rng(self.seed)
        with threadpool_limits(1):  # threads would change the order of sums, and at these sizes gain nothing
            if self.method == "koppel" and (sets := self.synonyms):
                counts = sets.find(text.units, strongs)[order]
                keys = sections and [str(sections[at]) for at in order]
                found = two_stage.decompose(units, counts, sets.owners, sets.generic, keys, rng)
            else:
                found = self._by_sequence(units, given[order], text_numbers, most, rng)
        places = np.argsort(order)
        found = found._replace(labels=found.labels[places], probabilities=found.probabilities[places])
        found = _renumbered(found, len(names))
        unnamed = range(len(names), len(found.bias))
        names += [f"unknown {label}" if str(label) in names else str(label) for label in unnamed]
        return found._replace(warnings=_warnings(found, text) + found.warnings), names

    def _by_sequence(
        self, units: list[Unit], known: Array, text: Array, most: int, rng: np.random.Generator
    ) -> Attribution:
        """Run ``sequence`` with the known authors numbered as they come in ``units``, and restore their numbers."""
        seen = list(dict.fromkeys(known[known >= 0].tolist()))
        authors = [author for author in range(known.max() + 1) if author not in seen] + seen
        known = np.array([authors.index(author) if author >= 0 else -1 for author in known])
        counted = sequence.count(units, self.lang, self.function_words, known, text)
        found = sequence.decompose(counted, self.authors, most, known, rng)
        return _reordered(found, [*np.argsort(authors), *range(len(authors), len(found.bias))])


def _is_integer(value: object) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool)


def _known(known: Known | None, text: AnalysedText) -> tuple[Array, list[str]]:
    """Return each unit's known author or -1, and those authors' names.

    An author that is given as a number keeps it. Names are numbered from 0 as they first appear.
    """
    values: Any = known
    if isinstance(known, Mapping):
        for at in known:
            if not (_is_integer(at) and 0 <= at < text.size):
                raise SemiticError(f"known has the index {at!r}, but the units run from 0 to {text.size - 1}")
        values = map(known.get, range(text.size))
    values = text.select(values, "known") or [None] * len(text.units)
    given = [value for value in values if value is not None]
    if all(isinstance(value, str) for value in given):
        names = list(dict.fromkeys(given))
    elif all(_is_integer(value) and 0 <= value < MAX_AUTHORS for value in given):
        names = list(map(str, range(max(given) + 1)))
    else:
        raise SemiticError(f"known authors must be all names, or all numbers from 0 to {MAX_AUTHORS - 1}")
    number = {name: label for label, name in enumerate(names)}
    return np.array([-1 if value is None else number[str(value)] for value in values], int), names


def _renumbered(found: Attribution, fixed: int) -> Attribution:
    """Number the authors as they first appear, after the ``fixed`` known ones."""
    labels = found.labels
    order = list(dict.fromkeys([*range(fixed), *labels[labels >= 0].tolist(), *range(len(found.bias))]))
    return _reordered(found, order)


def _reordered(found: Attribution, order: list[int]) -> Attribution:
    """Give the author ``order[0]`` the number 0, and so on."""
    labels = found.labels
    return found._replace(
        labels=np.where(labels >= 0, np.argsort(order)[labels], -1),
        probabilities=found.probabilities[:, order],
        weights=found.weights[:, order],
        bias=found.bias[order],
    )


def _warnings(found: Attribution, text: AnalysedText) -> list[str]:
    """Return the warnings that either method can earn: an unstable split, or too little text."""
    lengths, authors = np.array(list(map(length, text.units))), len(found.bias)
    smallest = min(lengths[found.labels == author].sum() for author in range(authors))
    warnings = []
    if (found.reliability or 0) < MIN_RELIABILITY and found.stability.resamples < MIN_STABILITY:
        warnings.append(
            f"the result is unstable: searches on resampled features agree with only {found.stability.resamples:.0%}"
        )
    if authors == 1 and smallest < 2 * FEW_WORDS:
        warnings.append(f"a second author could go unseen in only {smallest:,} words")
    elif smallest < FEW_WORDS:
        warnings.append(
            f"one author has only {smallest:,} words, and style shows poorly in under {FEW_WORDS:,}"
        )
    return warnings
