"""A work with its authors, and how they were found: what every output of ``authors`` is written from."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from .. import __version__
from ..authors.decomposition import Decomposition
from ..io.passages import Passage
from .authors_references import Citations


class Provenance(NamedTuple):
    """What a reader needs to repeat a result."""

    method: str
    seed: int
    #: The other settings, by their names in plain words.
    settings: dict[str, str]
    command: str
    version: str = __version__

    def __str__(self) -> str:
        return f"spacy-semitic {self.version}, method {self.method}, seed {self.seed}"


class AuthorRange(NamedTuple):
    """Consecutive units of one author, or of none, within one book and file."""

    label: int | None
    #: Such as Isa 40:1–66:24.
    citation: str
    #: The indexes of its units that have words.
    units: list[int]
    #: The mean of its author's probability over those; None if it has no author.
    probability: float | None


class Chapter(NamedTuple):
    name: str
    first_unit: int
    #: Each author's share of its units, greatest first. None stands for the unassigned.
    shares: list[tuple[int | None, float]]


@dataclass
class SplitWork:
    """The units of a work, and the decomposition that gives each an author."""

    title: str
    passages: Sequence[Passage]
    found: Decomposition
    lang: str
    #: What a unit is, such as "verse"; "unit" if that is not known.
    noun: str
    #: Whether several files were given, so that rows name theirs.
    has_files: bool
    provenance: Provenance

    @cached_property
    def citations(self) -> Citations:
        return Citations(self.passages)

    @cached_property
    def units(self) -> list[int]:
        """The indexes of the units that have words. The rest, such as a row of stars, end no passage."""
        return [unit for unit, shares in enumerate(self.found.probabilities) if shares]

    @cached_property
    def sizes(self) -> dict[int | None, int]:
        """Each author's number of units, and under None that of the unassigned, if there are any."""
        counts = Counter(self.found.labels[unit] for unit in self.units)
        return {label: counts[label] for label in [*range(self.found.authors), *({None} & counts.keys())]}

    @cached_property
    def ranges(self) -> list[AuthorRange]:
        """The work as passages of one author each, in order."""
        labels, runs = self.found.labels, [[self.units[0]]]
        for unit in self.units[1:]:
            before = runs[-1][-1]
            if labels[unit] == labels[before] and self.citations.continues(before, unit):
                runs[-1].append(unit)
            else:
                runs.append([unit])
        return [
            AuthorRange(labels[run[0]], self.citations.span(run[0], run[-1]), run, self._mean(run))
            for run in runs
        ]

    @cached_property
    def chapters(self) -> list[Chapter]:
        """The chapters in order; none if the work shows fewer than two."""
        names = self.citations.chapters()
        found = [self._chapter(name, list(units)) for name, units in groupby(self.units, names.__getitem__)]
        return found if len(found) > 1 else []

    def name(self, label: int | None) -> str:
        """Return what a page or a figure calls an author."""
        if label is None:
            return "Unassigned"
        name = self.found.names[label]
        return f"Author {name}" if name.isdecimal() else name

    def amount(self, units: int) -> str:
        """Return a number of units in words, such as "525 verses"."""
        return f"{units:,} {self.noun}{'s' * (units != 1)}"

    def _mean(self, units: Sequence[int]) -> float | None:
        label = self.found.labels[units[0]]
        return None if label is None else sum(self.found.probabilities[u][label] for u in units) / len(units)

    def _chapter(self, name: str, units: Sequence[int]) -> Chapter:
        counts = Counter(self.found.labels[unit] for unit in units).most_common()
        return Chapter(name, units[0], [(label, count / len(units)) for label, count in counts])
