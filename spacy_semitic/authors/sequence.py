"""``method="sequence"``: find a split on blocks of the text, and then label each unit.

``splitting`` chooses the number of authors and splits the blocks. A cache model and the hidden Markov model
then place the changes of author at units. Naive Bayes gives the weights that label further text. Where samples
of known authors are most of the input, they alone teach.

The constants are empirical: the method was tuned on the development sets (see docs/figures.md).
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ..util.arrays import Array
from . import confidence, number, search, splitting, texts, words
from .attribution import Attribution, Stability
from .bayes import NaiveBayes, scaling
from .cache import CacheModel
from .hmm import posteriors

#: Stability is measured over this many further searches, each on this share of the features.
RESAMPLES, RESAMPLED_SHARE = 4, 0.5
#: A larger number of authors that failed with log odds above this (a probability of .18) gets a warning.
CLOSE_CALL_ODDS = -1.5
#: The rounds of scoring and relabelling units. There is one more if the search read only excerpts.
ROUNDS = 3
#: Factors on types of feature in the similarity of blocks. Punctuation and rhythm last best from one of a writer's
#: stories to the next. Names and narrative forms do not last.
EMPHASIS = {"x": 2.5, "r": 1.5, "n": 0.0, "v": 0.0}
#: The types of feature that make up shared vocabulary, with their factors. A name has one feature where another
#: word has three.
VOCABULARY = {"l": 1.0, "b": 1.0, "w": 1.0, "g": 1.0, "n": 3**0.5}
#: A feature of so few units is no habit, but it can show that one continues another.
_MIN_UNITS = 2


class Counted(NamedTuple):
    """Units as counts of features, and their blocks."""

    #: Units by features.
    counts: sparse.csr_array
    features: list[str]
    #: The code of each feature's type, and the mask of the features of style, which a stored model can count.
    types: Array
    is_style: Array
    #: Each feature's factor in naive Bayes, which is lower for a bursty one.
    steadiness: Array
    #: Each unit's words, and the number of its text.
    lengths: Array
    text: Array
    #: Blocks by units.
    members: sparse.csr_array
    blocks: search.Blocks

    @property
    def stay(self) -> float:
        """The first estimate of the probability that the next unit keeps the author."""
        return float(np.exp(-self.lengths.mean() / search.RUN_WORDS))


def count(units: Sequence[words.Unit], lang: str, function_words: bool, known: Array, text: Array) -> Counted:
    """Count the features of style, and group the units into blocks.

    ``known`` holds each unit's known author or -1, and ``text`` the number of its text.
    Names are no part of style. They are counted apart, and show only that a passage continues another.
    """
    shown = words.masked(units, lang, function_words)
    rows = map(list.__add__, words.style(shown, lang), words.context(units, shown, not function_words))
    counts, features = words.count(rows, _MIN_UNITS)
    types = np.array([feature[0] for feature in features], str)
    lengths = np.array(list(map(words.length, units)))
    members = search.group(lengths, known >= 0, text)
    by_block = members @ counts
    blocks = search.Blocks(
        by_block,
        (members @ lengths).mean(),
        np.array([EMPHASIS.get(code, 1) for code in types], np.float32),
        text[np.ravel(members.argmax(axis=1))],  # older SciPy gives a column
        np.array([VOCABULARY.get(code, 0) for code in types], np.float32),
    )
    steadiness = 1 / (1 + search.BURST_PENALTY * search.burstiness(by_block.sqrt())[1])
    is_style = np.isin(types, list(words.FEATURE_TYPES)) & (counts.sign().sum(axis=0) >= words.MIN_ROWS)
    return Counted(counts, features, types, is_style, steadiness, lengths, text, members, blocks)


def decompose(
    counted: Counted, authors: int | None, most: int, known: Array, rng: np.random.Generator
) -> Attribution:
    """Split units among their authors, and estimate how far the split can be trusted.

    Args:
        counted: The units.
        authors: The number of authors, or None to choose it.
        most: The largest number that may be chosen.
        known: Each unit's known author, or -1.
        rng: Draws the starts and the resamples.
    """
    given = (known[:, None] == np.arange(known.max() + 1)).astype(float)
    blocks, known_by_block, size = counted.blocks, counted.members @ given, len(known)
    warnings, chosen = [], authors is None
    if authors is None:
        authors, best_rejected = splitting.choose(blocks, most, known_by_block, rng)
        if best_rejected > CLOSE_CALL_ODDS:
            warnings.append("the number of authors is a close call: there may be more")
    if authors == 1:
        again = (
            splitting.choose(blocks.resampled(RESAMPLED_SHARE, rng), 2, known_by_block, rng)[0]
            for _ in range(RESAMPLES)
        )
        agreed = float(np.mean([other == 1 for other in again])) if chosen else 1.0
        ones, no_weights = np.ones((size, 1)), np.zeros((0, 1))
        return Attribution(
            np.zeros(size, int), ones, Stability(None, agreed), warnings, [], no_weights, np.zeros(1)
        )
    sample_words = counted.lengths @ given
    has_samples = len(sample_words) == authors and sample_words.min() >= texts.SAMPLE_WORDS
    if has_samples and counted.text.any() and 2 * sample_words.sum() >= counted.lengths.sum():
        found = _by_samples(counted, given, rng)
    else:
        found = _by_search(counted, np.pad(given, ((0, 0), (0, authors - given.shape[1]))), rng)
    probabilities = found.probabilities.copy()
    probabilities[known >= 0] = np.eye(authors)[known[known >= 0]]
    return found._replace(probabilities=probabilities, warnings=warnings + found.warnings)


def _excluded(given: Array) -> Array:
    """Return log likelihoods, units by authors, that rule out all but a unit's known author."""
    return np.where(given.any(axis=1, keepdims=True) & (given == 0), -np.inf, 0)


def _by_search(counted: Counted, given: Array, rng: np.random.Generator) -> Attribution:
    """Search for a split, and label the units by it. ``given`` is units by authors, 1 for a known one."""
    blocks, lengths, authors = counted.blocks, counted.lengths, given.shape[1]
    known_by_block = counted.members @ given
    split = splitting.split(blocks, authors, rng, known_by_block)
    resampled = (blocks.resampled(RESAMPLED_SHARE, rng) for _ in range(RESAMPLES))
    others = [
        splitting.split(part, authors, rng, known_by_block, quick=True).probabilities.argmax(axis=1)
        for part in resampled
    ]
    split = splitting.pooled(blocks, split, np.array(others), known_by_block)
    labels = split.probabilities.argmax(axis=1)
    stability = Stability(
        float(np.mean([search.agreement(labels, rival) for rival in split.rivals])),
        float(np.mean([search.agreement(labels, other) for other in others])),
    )
    probabilities, stay = _by_unit(counted, split.probabilities, given)
    columns = np.flatnonzero(counted.is_style)
    bayes = NaiveBayes(counted.counts[:, columns].sign(), counted.steadiness[columns], counted.text)
    scale, bias = scaling(bayes.held_out(probabilities), probabilities, lengths)
    pairs = number.measure(blocks, labels, authors)
    reliability, warnings = confidence.of_split(pairs, stability.resamples)
    votes = np.mean([np.eye(authors)[search.renamed(other, labels, authors)] for other in others], axis=0)
    votes = counted.members.T @ votes  # a unit outside the excerpts has none
    agreed = np.where(
        votes.any(axis=1), votes[np.arange(len(votes)), probabilities.argmax(axis=1)], stability.resamples
    )
    return Attribution(
        probabilities.argmax(axis=1),
        confidence.hedged(probabilities, confidence.of_units(pairs, agreed)[:, None]),
        stability,
        warnings,
        [counted.features[at] for at in columns],
        scale * bayes.weights(probabilities),
        bias,
        stay,
        reliability,
    )


def _by_unit(counted: Counted, by_block: Array, given: Array) -> tuple[Array, float]:
    """Turn the blocks' probabilities into the units', and return those with the probability of staying."""
    model = CacheModel(counted.counts, counted.types, counted.lengths, counted.text)
    probabilities, stay = counted.members.T @ by_block, counted.stay
    for _ in range(ROUNDS + (not probabilities.any(axis=1).all())):
        scores = model.held_out(probabilities) + _excluded(given)
        probabilities, stay = posteriors(scores, stay, texts.firsts(counted.text))
    return probabilities, stay


def _by_samples(counted: Counted, given: Array, rng: np.random.Generator) -> Attribution:
    """Label the units by the known ones alone, so that no disputed text is evidence for its own label."""
    present, lengths, is_known = counted.counts.sign(), counted.lengths, given.sum(axis=1) > 0
    samples = present[is_known]
    columns = np.flatnonzero((samples.sum(axis=0) > 1) & counted.is_style)
    bayes = NaiveBayes(samples[:, columns], counted.steadiness[columns], counted.text[is_known])
    held_out = bayes.held_out(given[is_known])
    scale, bias = scaling(held_out, given[is_known], lengths[is_known])
    weights, present = scale * bayes.weights(given[is_known]), present[:, columns]

    def labelled(factors: Array) -> tuple[Array, Array]:
        scores = present @ (weights * factors[:, None]) + np.outer(lengths, bias)
        scores[is_known] = scale * held_out + np.outer(lengths[is_known], bias)
        return scores, posteriors(scores + _excluded(given), counted.stay, texts.firsts(counted.text))[0]

    scores, probabilities = labelled(np.ones(len(columns)))
    labels, asked = probabilities.argmax(axis=1), ~is_known | is_known.all()
    agreed = [
        labelled((rng.random(len(columns)) < RESAMPLED_SHARE) / RESAMPLED_SHARE)[1].argmax(axis=1) == labels
        for _ in range(RESAMPLES)
    ]
    reliabilities, warnings = confidence.of_verdicts(scores, labels, is_known, lengths, counted.text)
    reliability = float(np.average(reliabilities[asked], weights=lengths[asked]))
    return Attribution(
        labels,
        confidence.hedged(probabilities, reliabilities[:, None]),
        Stability(None, float(np.mean(agreed, axis=0)[asked].mean())),
        warnings,
        [counted.features[at] for at in columns],
        weights,
        bias,
        counted.stay,
        reliability,
    )
