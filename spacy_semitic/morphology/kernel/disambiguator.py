"""Choosing a reading for each word of a sentence: a linear-chain conditional random field over the lattices.

    P(readings | words)  is proportional to  exp(sum of word scores + context scores + pair scores)

A word score is the reading's prior and the features of the word alone. It is worked out once for a word type, and
only the readings that it leaves a chance take part in the rest. The forward-backward algorithm then gives each
reading its probability in the sentence.

Training raises the probability of the readings that an annotation allows, which may be several or all. It does so
both for the word score alone, so that a word without context is read well, and for the whole.
"""

import math

import numpy as np

from ...util.arrays import Array
from .features import Clause, Features
from .readings import Reading, WordType

_E, _IMPOSSIBLE = math.e, -math.inf
#: The most readings of a word that take part in a sentence, and how far under the best their scores may be.
_WIDTH, _MARGIN = 12, 5.0
#: A longer sentence is decoded in parts.
MAX_SENTENCE = 200
#: How many boundary words stand on either side of a sentence.
_PADDING = 2
#: A smaller gradient changes no weight. Skipping those saves most of the time of training.
_SMALL_GRADIENT = 0.004
#: The weight of the word score's own loss beside the sentence's.
_WORD_LOSS = 0.5
#: Scores are held within this range, so that products of their exponentials stay finite.
_MAX_SCORE = 60.0


def _buffer(size: int) -> "memoryview[float]":
    return np.zeros(size).data  # type: ignore[return-value]


def potential(score: float) -> float:
    return _E ** min(max(score, -_MAX_SCORE), _MAX_SCORE)


class Disambiguator:
    """Scores readings with a table of weights, and learns those weights.

    Args:
        weights: The table; ``learn`` changes it in place.
        boundary: The word, with one reading, that stands before and after each sentence.
    """

    def __init__(self, weights: Array, boundary: WordType) -> None:
        self.features = Features(weights)
        self.boundary, self.margin = boundary, _MARGIN
        self.features.prepare(boundary)
        self.rank(boundary)
        self.clause = Clause(boundary.likely[0])
        cells = (MAX_SENTENCE + 2 * _PADDING) * _WIDTH
        # For reading r of the word at place t, cell t * _WIDTH + r. A pair's cell is its right reading's
        # times _WIDTH, plus its left reading.
        self.nodes, self.pairs = _buffer(cells), _buffer(cells * _WIDTH)
        self.forward, self.backward = _buffer(cells), _buffer(cells)
        self.marginals, self.pair_marginals = _buffer(cells), _buffer(cells * _WIDTH)
        self.gradients, self.pair_gradients = _buffer(cells), _buffer(cells * _WIDTH)

    def rank(self, word: WordType) -> None:
        """Score a prepared word's readings without context, and list the likely ones, best first."""
        likely: list[Reading] = []
        if len(word.readings) == 1:
            likely.append(word.readings[0])
        else:
            best = _IMPOSSIBLE
            for reading in word.readings:
                self.features.of_reading(word, reading)
                reading.score = self.features.fixed_score(word, reading) + self.features.total()
                best = max(best, reading.score)
            for reading in word.readings:
                reading.score -= best
                if reading.score > -self.margin:
                    self.insert(reading, likely)
            del likely[_WIDTH:]
        word.likely = tuple(likely)
        reading = likely[0]
        word.is_colloquial = reading.is_colloquial()
        word.ambiguity_key = self.features.ambiguity(likely)

    def insert(self, reading: Reading, ranked: list[Reading]) -> None:
        at = len(ranked)
        while at:
            other = ranked[at - 1]
            if other.score >= reading.score:
                break
            at -= 1
        ranked.insert(at, reading)

    def padded(self, sentence: list[WordType]) -> list[WordType]:
        return [self.boundary] * _PADDING + sentence + [self.boundary] * _PADDING

    def decode(self, sentence: list[WordType]) -> None:
        """Work out the probabilities of the likely readings of up to ``MAX_SENTENCE`` ranked words."""
        words = self.padded(sentence)
        self.score(words)
        self.infer(words, False)

    def probability(self, place: int, reading: int) -> float:
        """Return the probability of a likely reading of a word of the sentence that was decoded last."""
        return self.marginals[(place + _PADDING) * _WIDTH + reading]

    def score(self, words: list[WordType]) -> None:
        """Fill ``nodes`` and ``pairs`` with the exponentials of their scores."""
        self.clause.reset(words)
        for at in range(_PADDING, len(words) - 1):
            word, before = words[at], words[at - 1]
            size, size_before = len(word.likely), len(before.likely)
            for number in range(size):
                cell = at * _WIDTH + number
                reading = word.likely[number]
                self.nodes[cell] = 1.0
                if size > 1:
                    self.features.of_context(words, at, self.clause, reading)
                    self.nodes[cell] = potential(reading.score + self.features.total())
                for left in range(size_before):
                    self.pairs[cell * _WIDTH + left] = 1.0
                    if size * size_before > 1:
                        self.features.of_pair(before.likely[left], reading, word.is_pointed)
                        self.pairs[cell * _WIDTH + left] = potential(self.features.total())
            self.clause.advance(word.likely[0])

    def infer(self, words: list[WordType], with_pairs: bool) -> None:
        """Run forward-backward, with each word's values scaled to sum to 1, and fill the marginals."""
        last = len(words) - _PADDING
        self.forward[(_PADDING - 1) * _WIDTH] = 1.0
        for at in range(_PADDING, last + 1):
            word, before = words[at], words[at - 1]
            for cell in range(at * _WIDTH, at * _WIDTH + len(word.likely)):
                total = 0.0
                for left in range(len(before.likely)):
                    total += self.forward[(at - 1) * _WIDTH + left] * self.pairs[cell * _WIDTH + left]
                self.forward[cell] = total * self.nodes[cell]
            self.normalise_forward(at * _WIDTH, len(word.likely))
        self.backward[last * _WIDTH] = 1.0
        for at in range(last, _PADDING - 1, -1):
            word, before = words[at], words[at - 1]
            first, first_before = at * _WIDTH, (at - 1) * _WIDTH
            whole = 0.0
            for left in range(len(before.likely)):
                total = 0.0
                for cell in range(first, first + len(word.likely)):
                    total += self.pairs[cell * _WIDTH + left] * self.nodes[cell] * self.backward[cell]
                self.backward[first_before + left] = total
                whole += total * self.forward[first_before + left]
            for left in range(len(before.likely)):
                self.backward[first_before + left] /= whole
                forward = self.forward[first_before + left]
                self.marginals[first_before + left] = forward * self.backward[first_before + left]
                if with_pairs:
                    for cell in range(first, first + len(word.likely)):
                        onward = self.pairs[cell * _WIDTH + left] * self.nodes[cell] * self.backward[cell]
                        self.pair_marginals[cell * _WIDTH + left] = forward * onward / whole

    def normalise_forward(self, first: int, size: int) -> None:
        total = 0.0
        for cell in range(first, first + size):
            total += self.forward[cell]
        for cell in range(first, first + size):
            self.forward[cell] /= total

    def learn(
        self,
        sentence: list[WordType],
        allowed: list[bytes | None],
        weight: float,
        rate: float,
        only_context: bool,
    ) -> None:
        """Take one step of training on a sentence of prepared words, no two of which are the same object.

        Args:
            sentence: Up to ``MAX_SENTENCE`` words. A sentence of one word teaches nothing about context.
            allowed: For each word, a byte for each reading, not 0 if the annotation allows it; or None for all.
            weight: How much the sentence counts.
            rate: The size of a step.
            only_context: Leave the word scores alone, for a sentence that says nothing of how common a reading is.
        """
        for at in range(len(sentence)):
            word, flags = sentence[at], allowed[at]
            for number in range(len(word.readings)):
                reading = word.readings[number]
                reading.allowed = flags is None or flags[number] != 0
            self.rank(word)
            if flags is not None and len(word.readings) > 1:
                if not only_context:
                    self.learn_word(word, weight * _WORD_LOSS, rate)
                self.keep_allowed(word)
        if len(sentence) == 1:
            return
        words = self.padded(sentence)
        self.score(words)
        self.infer(words, True)
        self.add_expectations(words, -weight)
        for at in range(_PADDING, len(words) - _PADDING):
            word = words[at]
            for number in range(len(word.likely)):
                reading = word.likely[number]
                if not reading.allowed:
                    self.nodes[at * _WIDTH + number] = 0.0
        self.infer(words, True)
        self.add_expectations(words, weight)
        self.descend(words, rate, only_context)

    def learn_word(self, word: WordType, weight: float, rate: float) -> None:
        whole = right = 0.0
        for reading in word.readings:
            whole += potential(reading.score)
            right += potential(reading.score) * reading.allowed
        for reading in word.readings:
            gradient = weight * potential(reading.score) * (reading.allowed / right - 1.0 / whole)
            if abs(gradient) > _SMALL_GRADIENT:
                self.features.of_reading(word, reading)
                self.features.update(gradient, rate)

    def keep_allowed(self, word: WordType) -> None:
        """See that the best allowed reading is among the likely ones."""
        best = None
        for reading in word.readings:
            if reading.allowed and (best is None or reading.score > best.score):
                best = reading
        if best is not None and best not in word.likely:
            word.likely = (*word.likely[: _WIDTH - 1], best)

    def add_expectations(self, words: list[WordType], weight: float) -> None:
        """Add the marginals times ``weight`` to the gradients, which ``descend`` leaves at 0."""
        for at in range(_PADDING, len(words) - 1):
            word, before = words[at], words[at - 1]
            for cell in range(at * _WIDTH, at * _WIDTH + len(word.likely)):
                self.gradients[cell] += weight * self.marginals[cell]
                for pair in range(cell * _WIDTH, cell * _WIDTH + len(before.likely)):
                    self.pair_gradients[pair] += weight * self.pair_marginals[pair]

    def descend(self, words: list[WordType], rate: float, only_context: bool) -> None:
        self.clause.reset(words)
        for at in range(_PADDING, len(words) - 1):
            word, before = words[at], words[at - 1]
            for number in range(len(word.likely)):
                cell = at * _WIDTH + number
                reading = word.likely[number]
                if len(word.likely) > 1 and abs(self.gradients[cell]) > _SMALL_GRADIENT:
                    if not only_context:
                        self.features.of_reading(word, reading)
                        self.features.update(self.gradients[cell], rate)
                    self.features.of_context(words, at, self.clause, reading)
                    self.features.update(self.gradients[cell], rate)
                self.gradients[cell] = 0.0
                for left in range(len(before.likely)):
                    pair = cell * _WIDTH + left
                    if abs(self.pair_gradients[pair]) > _SMALL_GRADIENT:
                        self.features.of_pair(before.likely[left], reading, word.is_pointed)
                        self.features.update(self.pair_gradients[pair], rate)
                    self.pair_gradients[pair] = 0.0
            self.clause.advance(word.likely[0])
