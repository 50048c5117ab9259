"""What vowel points say about a cut: מִבֵּית starts with a prefix, and מַבִּיט does not.

Each of a word's first letters is part of a prefix, starts the base, or lies inside it. The three roles take
different points, and the table holds the log likelihood ratio of each role given what is written.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from math import log

from ...lang import LanguageData
from ...text.script import plain, points

_SMOOTHING = 1.0
_FLOOR = 0.0003


def _observations(
    form: str, marks: list[str], cut_at: int, language: LanguageData
) -> Iterator[tuple[str, str, str]]:
    """Yield the role, the letter in its setting, and the points, for each letter that could be a prefix."""
    letters = {letter for cut in language.prefixes for letter in "".join(cut)}
    for at, letter in enumerate(form[:-1]):
        if letter not in letters:
            return
        vowel = "".join(mark for mark in marks[at] if mark in language.vowels)
        if seen := vowel or language.doubling * (language.doubling in marks[at]):
            role = "prefix" if at < cut_at else "first" if at == cut_at else "inner"
            doubled = language.doubling in marks[at + 1] and form[at + 1] != "ו"
            yield role, f"{letter}{form[at + 1] in language.gutturals:d}", f"{seen}{doubled:d}"


def score(
    table: Mapping[str, float], form: str, marks: list[str], cut_at: int, language: LanguageData
) -> float:
    return sum(table.get(" ".join(seen), 0.0) for seen in _observations(form, marks, cut_at, language))


def learn(examples: Iterable[tuple[str, int]], language: LanguageData) -> dict[str, float]:
    """Learn the table from pointed words, each with the length of its prefixes in letters."""
    counts = Counter(
        seen
        for text, at in examples
        if (marks := points(text))
        for seen in _observations(plain(text), marks, at, language)
    )
    totals: Counter[tuple[str, ...]] = Counter()
    for (role, letter, seen), n in counts.items():
        totals.update({(role, letter): n, (letter, seen): n, (letter,): n})
    table = {}
    for letter, seen in sorted({key[1:] for key in counts}):
        overall = totals[letter, seen] / totals[letter,]
        for role in ("prefix", "first", "inner"):
            likelihood = (counts[role, letter, seen] + _SMOOTHING * overall) / (
                totals[role, letter] + _SMOOTHING
            )
            table[f"{role} {letter} {seen}"] = round(log(likelihood / overall + _FLOOR), 2)
    return table
