"""Writing verdicts as a row for each disputed text."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..authors.verdicts.clues import Clue
from ..authors.verdicts.judging import Verdict
from ..authors.verdicts.validation import Validation
from .tables import write_csv, write_jsonl, write_table

NONE_OF_THESE = "none of these"
#: A row of the table names this many clues.
_TABLE_CLUES = 3
_DECIMALS = 4


class Finding(NamedTuple):
    """A disputed text, with what it is called and its verdict."""

    name: str
    text: str
    verdict: Verdict

    @property
    def answer(self) -> str:
        return self.verdict.author or NONE_OF_THESE

    @property
    def probability(self) -> float:
        """The probability of the answer."""
        author = self.verdict.author
        return self.verdict.probabilities[author] if author else self.verdict.someone_else

    @property
    def runner_up(self) -> tuple[str, float]:
        """The next likeliest answer, and its probability."""
        answers = [*self.verdict.probabilities.items(), (NONE_OF_THESE, self.verdict.someone_else)]
        return sorted(answers, key=lambda answer: -answer[1])[1]

    @property
    def compared(self) -> list[str]:
        """The candidates that the evidence is about: the likeliest, and its rival if it is the author."""
        return list(self.verdict.probabilities)[: 2 if self.verdict.author else 1]


def accuracy(validation: Validation) -> str:
    """Say how well the samples themselves are attributed."""
    candidates = len(validation.confusion)
    return (
        f"cross-validated accuracy on the samples: {validation.accuracy:.0%} "
        f"({validation.texts:,} held-out texts by {candidates} candidates; guessing gives {1 / candidates:.0%})"
    )


def warnings(findings: Sequence[Finding]) -> list[str]:
    """Return the warnings of all verdicts, each once."""
    return list(dict.fromkeys(warning for finding in findings for warning in finding.verdict.warnings))


def percent(probability: float) -> str:
    """Write a probability so that rounding never makes it a certainty."""
    shown = f"{probability:.0%}"
    return {"100%": ">99%", "0%": "<1%"}.get(shown, shown)


def _evidence(finding: Finding, most: int | None = None) -> str:
    """Name the clues for the answer, with their rates in a thousand words."""

    def described(clue: Clue) -> str:
        theirs = ", ".join(f"{name} {clue.rates[name]:.1f}" for name in finding.compared)
        return f"{clue.kind} “{clue.text}” {clue.rate:.1f} ({theirs})"

    clues = [clue for clue in finding.verdict.evidence if clue.favours == finding.verdict.author]
    return "; ".join(map(described, clues[:most]))


def table(path: Path | None, findings: Sequence[Finding]) -> None:
    header = ["text", "words", "author", "probability", "next", "evidence, per 1,000 words"]
    rows = (
        [
            finding.name,
            finding.verdict.words,
            finding.answer,
            percent(finding.probability),
            f"{finding.runner_up[0]} {percent(finding.runner_up[1])}",
            _evidence(finding, _TABLE_CLUES),
        ]
        for finding in findings
    )
    write_table(path, header, rows)


def csv(path: Path | None, findings: Sequence[Finding]) -> None:
    validation = findings[0].verdict.validation
    names = list(validation.confusion)
    header = ["text", "words", "author", "probability", *(f"p({name})" for name in [*names, NONE_OF_THESE])]
    rows = (
        [
            finding.name,
            finding.verdict.words,
            finding.answer,
            *(round(share, _DECIMALS) for share in _shares(finding, names)),
            round(validation.accuracy, _DECIMALS),
            _evidence(finding),
            "; ".join(finding.verdict.warnings),
        ]
        for finding in findings
    )
    write_csv(path, [*header, "cross-validated accuracy", "evidence, per 1,000 words", "warnings"], rows)


def _shares(finding: Finding, names: Sequence[str]) -> list[float]:
    verdict = finding.verdict
    return [finding.probability, *(verdict.probabilities[name] for name in names), verdict.someone_else]


def jsonl(path: Path | None, findings: Sequence[Finding]) -> None:
    objects = (
        {
            "text": name,
            "words": verdict.words,
            "author": verdict.author,
            "probabilities": {author: round(p, _DECIMALS) for author, p in verdict.probabilities.items()},
            "someone_else": round(verdict.someone_else, _DECIMALS),
            "evidence": [clue._asdict() for clue in verdict.evidence],
            "validation": {
                "accuracy": round(verdict.validation.accuracy, _DECIMALS),
                "texts": verdict.validation.texts,
                "confusion": verdict.validation.confusion,
            },
            "warnings": verdict.warnings,
        }
        for name, _, verdict in findings
    )
    write_jsonl(path, objects)


WRITERS = {"table": table, "csv": csv, "jsonl": jsonl}
