"""The analyser's answers.

The kernel makes a record and its analyses as plain tuples, since that is how a ``DocBin`` stores them and gives them
back. The types here name their fields. A change to either layout needs a new version of the Doc annotations.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..text.grammar import Split

#: A rival root with less probability is not listed, and probabilities are rounded down to four places.
_LISTED_ROOT, _PRECISION = 0.0002, 10_000
#: The root of a listed or a taught word has more confidence than this, and a guessed one less.
LISTED_CONFIDENCE = 0.9


class Analysis(NamedTuple):
    """One reading of a written word."""

    #: As they are written, with their points and hyphens.
    prefixes: tuple[str, ...]
    #: Where the base starts in the word's plain form, which nothing else can tell when a ligature spans the cut.
    base_at: int
    lemma: str
    pos: str
    feats: str
    #: The plain letters of the pronoun suffix.
    suffix: str
    #: The base without points, in its standard spelling.
    norm: str
    root: str | None
    #: How often the root of such a reading is right.
    root_confidence: float
    #: Where in the plain form the first letter stands that can be a radical.
    stem_at: int
    #: Whether the last prefix has swallowed the article.
    hidden_article: bool


class Record(NamedTuple):
    """All that is known of one token."""

    text: str
    #: The fields of the chosen ``Analysis``.
    chosen: Sequence[Any]
    #: Those of every likely one, and the probability of each; 0 for a mere variant of another.
    analyses: Sequence[Sequence[Any]]
    probabilities: Sequence[float]
    lang: str

    @property
    def best(self) -> Analysis:
        return Analysis(*self.chosen)

    @property
    def split(self) -> Split:
        best = self.best
        return self.text, tuple(best.prefixes), best.base_at

    def ranked(self) -> list[tuple[Analysis, float]]:
        """Return the analyses with their probabilities, best first."""
        pairs = zip(self.analyses, self.probabilities, strict=True)
        return sorted(((Analysis(*fields), p) for fields, p in pairs if p), key=lambda pair: -pair[1])

    def roots(self) -> list[tuple[str, float]]:
        """Return the chosen analysis's root and then its rivals, each with its probability; none if it has no root.

        A rival that many unlikely analyses share is given no more than the chosen root has.
        """
        chosen = self.best.root
        if not chosen:
            return []
        shares: dict[str, float] = {}
        for analysis, probability in self.ranked():
            if analysis.root:
                shares[analysis.root] = (
                    shares.get(analysis.root, 0.0) + probability * analysis.root_confidence
                )
        first = min(1.0, shares.pop(chosen, self.best.root_confidence))
        rivals = sorted(
            ((root, min(share, first)) for root, share in shares.items()), key=lambda pair: -pair[1]
        )
        listed = [(chosen, first), *(pair for pair in rivals if pair[1] >= _LISTED_ROOT)]
        return [(root, max(math.floor(share * _PRECISION + 1e-6), 1) / _PRECISION) for root, share in listed]


class TokenAnalysis(NamedTuple):
    """One way to read a token, as ``Token._.analyses`` lists them.

    Attributes:
        prefixes: The prefixes as they are written.
        lemma: The lemma of the host.
        pos: Its universal part of speech.
        morph: Its features, as CoNLL-U writes them: ``Gender=Masc|Number=Plur``.
        suffix: The pronoun suffix, or the empty string.
        root: The root, or None.
        probability: The probability of this reading in the token's sentence.
    """

    prefixes: tuple[str, ...]
    lemma: str
    pos: str
    morph: str
    suffix: str
    root: str | None
    probability: float
