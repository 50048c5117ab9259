"""The features of the disambiguator: of a reading by itself, in its sentence, and beside the next word's reading.

A feature is a template's number and a few keys, hashed to a slot of the table of weights. The weights that users'
``fit`` has changed are stored by slot, so a template keeps its number and its meaning: add new ones, and do not
renumber.
"""

from typing import Any

import numpy as np

from ...util.arrays import Array
from .readings import Base, Reading, WordType

#: Two odd multipliers of the usual multiplicative hashes, and the 31 bits of a key.
_FIRST_MULTIPLIER, _SECOND_MULTIPLIER, _KEY_MASK = 1103515245, 2654435761, 0x7FFFFFFF
#: Spreads the templates' numbers, which are under 128, over the bits of a key.
_TEMPLATE_SPREAD = 16_777_213
_MAX_FEATURES = 64
#: The prior's weight before anything is learned, and the scale that brings it near the size of the other features.
_PRIOR_WEIGHT, _PRIOR_SCALE = 0.6, 0.2
#: Frequencies are bytes in tenths of a natural logarithm. Their ratios are told apart in steps of this many.
_RATIO_STEP = 10
#: Code points from here on are letters, and those below are Hebrew vowel points.
_FIRST_LETTER = 0x5D0
#: A sentence with this many colloquial words is in a dialect, and more say nothing new.
_PLAINLY_COLLOQUIAL = 2


def mix(first: int, second: int) -> int:
    """Hash two keys into one."""
    return (
        ((first ^ (first >> 13)) * _FIRST_MULTIPLIER + (second + 1) * _SECOND_MULTIPLIER) >> 14
    ) & _KEY_MASK


def text_key(text: str, start: int, end: int) -> int:
    """Hash the part of ``text`` between two offsets, which may lie outside it."""
    key = 1
    for at in range(max(start, 0), min(end, len(text))):
        key = mix(key, ord(text[at]))
    return key


def ratio(share: int, other: int) -> int:
    """Name the ratio of two frequency bytes, or which of them is 0."""
    if share == 0 or other == 0:
        return (share > 0) + 2 * (other > 0)
    return 3 + min(max(share - other + 5 * _RATIO_STEP, 0), 10 * _RATIO_STEP) // _RATIO_STEP


def agreement(first: Reading, second: Reading) -> int:
    """Name how two readings agree in gender and in number: for each, no, yes, or one of them has none."""
    one, other = first.inflection, second.inflection
    gender = 2 if one.gender == 0 or other.gender == 0 else one.gender == other.gender
    number = 2 if one.number == 0 or other.number == 0 else one.number == other.number
    return 3 * gender + number


class Clause:
    """What the words so far say of the clause, each taken in its likeliest reading.

    Args:
        nothing: The reading that stands for no word.
    """

    def __init__(self, nothing: Reading) -> None:
        self.nothing = nothing
        self.reset([])

    def reset(self, words: list[WordType]) -> None:
        """Start on a sentence."""
        #: How many of its words are colloquial.
        self.colloquial_words = 0
        for word in words:
            self.colloquial_words += word.is_colloquial
        #: The last verb; the last noun or pronoun under no preposition; the last noun, and the head of its phrase.
        self.verb = self.subject = self.noun = self.head = self.previous = self.nothing
        self.has_verb = self.has_subject = False

    def advance(self, reading: Reading) -> None:
        """Take in the next word."""
        inflection, prefixing, previous = reading.inflection, reading.prefixing, self.previous.inflection
        if prefixing.opens_clause or inflection.opens_clause:
            self.has_verb = self.has_subject = False
        if inflection.is_verb:
            self.verb = reading
            self.has_verb = self.has_verb or inflection.is_finite
        elif inflection.is_nominal:
            continues = previous.is_nominal and prefixing.length <= 2 * prefixing.is_definite
            if not (continues and not prefixing.is_governed):
                self.head = reading
                if not prefixing.is_governed and previous.pos != "ADP":
                    self.subject, self.has_subject = reading, True
            self.noun = reading
        self.previous = reading


class Features:
    """Collects the slots of one set of features, and then sums or changes their weights.

    Args:
        weights: The table, as 32-bit floats. Its length is a power of two.
    """

    def __init__(self, weights: Array) -> None:
        self.weights: Any = weights.data
        self.mask = len(weights) - 1
        self.slots = np.zeros(_MAX_FEATURES, np.int32).data
        self.count = 0
        #: The value of the first feature. All the others are 1.
        self.first_value = 1.0
        #: In training: the sum of each weight's squared gradients, and what chooses the features that are dropped.
        self.squares: Any = np.zeros(1, np.float32).data
        self.dropout_seed = 0

    def start(self, first_value: float) -> None:
        self.count, self.first_value = 0, first_value

    def add(self, template: int, first: int, second: int) -> None:
        key = mix(first ^ (template * _TEMPLATE_SPREAD), second)
        if self.dropout_seed and self.count and mix(key, self.dropout_seed) & 7 == 0:
            return
        self.slots[self.count] = key & self.mask
        self.count += 1

    def total(self) -> float:
        """Return the score of the collected features."""
        total = self.first_value * self.weights[self.slots[0]]
        for at in range(1, self.count):
            total += self.weights[self.slots[at]]
        return total

    def update(self, gradient: float, rate: float) -> None:
        """Take one AdaGrad step for the collected features."""
        for at in range(self.count):
            slot = self.slots[at]
            step = gradient * self.first_value if at == 0 else gradient
            self.squares[slot] = self.squares[slot] + step * step
            square = self.squares[slot]
            self.weights[slot] = self.weights[slot] + rate * step / square**0.5

    def prepare(self, word: WordType) -> None:
        """Work out the keys of a word, its bases and its readings."""
        word.key = text_key(word.form, 0, len(word.form))
        word.end_key = text_key(word.form, len(word.form) - 2, len(word.form))
        lemma, lemma_key = "", text_key("", 0, 0)
        for reading in word.readings:
            if reading.base.key == 0:
                self.prepare_base(reading.base)
            if reading.lemma is not lemma:
                lemma, lemma_key = reading.lemma, text_key(reading.lemma, 0, len(reading.lemma))
            reading.lemma_key = lemma_key
            reading.lexeme_key = mix(reading.lemma_key, reading.inflection.pos_key)
            reading.shape_key = mix(reading.prefixing.role_key, reading.inflection.class_key)

    def prepare_base(self, base: Base) -> None:
        text, size = base.text, len(base.text)
        base.key, base.start_key = text_key(text, 0, size), text_key(text, 0, 2)
        base.end_key, base.long_end_key = text_key(text, size - 2, size), text_key(text, size - 3, size)
        if base.pointed:
            text, size = base.pointed, len(base.pointed)
            base.pointed_start_key, base.pointed_end_key = (
                text_key(text, 0, 2),
                text_key(text, size - 3, size),
            )
            base.pointed_prefixes_key = text_key(base.pointed_prefixes, 0, len(base.pointed_prefixes))
            for letter in text:
                base.vowels_key = mix(base.vowels_key, min(ord(letter), _FIRST_LETTER))

    def fixed_score(self, word: WordType, reading: Reading) -> float:
        """Return the part of a reading's score that is not learned."""
        return _PRIOR_WEIGHT * (reading.prior - word.best_prior) + reading.bias

    def of_reading(self, word: WordType, reading: Reading) -> None:
        """Collect the features of a reading without its sentence."""
        inflection, prefixing, base = reading.inflection, reading.prefixing, reading.base
        origin = 2 * reading.origin + word.is_pointed
        word_class, cut, tag = inflection.class_key, prefixing.letters_key, inflection.tag_key
        shortfall = word.best_prior - reading.prior
        self.start(-shortfall * _PRIOR_SCALE)
        self.add(1, origin, 0)
        self.add(2, origin, word_class)
        self.add(3, origin, min(int(shortfall), 8))
        self.add(4, tag, word.is_pointed)
        self.add(5, prefixing.key, word_class)
        self.add(6, mix(origin, prefixing.last_key), min(len(base.text), 7))
        self.add(7, mix(origin, prefixing.length > 0), int(-reading.prior))
        self.add(8, reading.lexeme_key, word.is_pointed)
        self.add(9, reading.lexeme_key, word_class)
        self.add(10, reading.lexeme_key, prefixing.key)
        self.add(11, reading.lexeme_key, inflection.voice_key)
        self.add(12, mix(base.key, reading.lemma_key), tag)
        # What the same letters usually are says little once they have points.
        self.add(13, word.key ^ word.is_pointed, cut)
        self.add(14, mix(word.key ^ word.is_pointed, cut), inflection.pos_key)
        self.add(15, base.end_key, tag)
        self.add(16, mix(base.long_end_key, origin), inflection.pos_key)
        self.add(17, mix(base.start_key, origin), prefixing.last_key)
        self.add(18, mix(origin, prefixing.last_key), ratio(base.share, word.share))
        self.add(19, mix(origin, prefixing.length > 0), ratio(base.governed_share, base.share))
        self.add(20, mix(origin, word_class), ratio(base.definite_share, base.share))
        self.add(21, word_class, ratio(base.governed_share, base.share))
        self.add(22, mix(cut, ord(word.form[0])), ratio(word.governed_share, word.share))
        self.add(23, mix(origin, inflection.pos_key), prefixing.letters_key)
        if word.is_pointed:
            self.add(30, base.vowels_key, tag)
            self.add(31, base.vowels_key, mix(word_class, inflection.voice_key))
            self.add(32, base.pointed_end_key, mix(inflection.agreement_key, inflection.suffix_key))
            self.add(33, base.pointed_end_key, word_class)
            self.add(34, base.pointed_start_key, mix(word_class, inflection.voice_key))
            self.add(35, base.pointed_prefixes_key, mix(prefixing.key, word_class))
            self.add(36, base.pointed_start_key, prefixing.last_key)
            self.add(37, 2 * origin + (len(reading.root) > 0), inflection.pos_key)
            self.add(38, base.pointed_prefixes_key, cut)

    def of_context(self, words: list[WordType], at: int, clause: Clause, reading: Reading) -> None:
        """Collect the features of a reading of ``words[at]``, which has two words on either side."""
        word, before, after = words[at], words[at - 1], words[at + 1]
        far_before, far_after = words[at - 2], words[at + 2]
        left, right = before.likely[0], after.likely[0]
        far_left, far_right = far_before.likely[0], far_after.likely[0]
        inflection, prefixing = reading.inflection, reading.prefixing
        word_class, shape, lexeme = inflection.class_key, reading.shape_key, reading.lexeme_key
        self.start(1.0)
        self.add(40, shape, word.is_pointed)
        self.add(41, before.key, word_class)
        self.add(42, after.key, word_class)
        self.add(43, before.key, prefixing.key)
        self.add(44, after.key, prefixing.key)
        self.add(45, far_before.key, inflection.pos_key)
        self.add(46, far_after.key, inflection.pos_key)
        self.add(47, mix(far_left.shape_key, left.shape_key), word_class)
        self.add(48, mix(right.shape_key, far_right.shape_key), word_class)
        self.add(49, mix(left.inflection.class_key, right.shape_key), shape)
        self.add(50, before.ambiguity_key, word_class)
        self.add(51, after.ambiguity_key, word_class)
        self.add(52, mix(after.end_key, right.prefixing.role_key), mix(word_class, inflection.agreement_key))
        self.add(53, mix(lexeme, prefixing.letters_key), left.inflection.class_key)
        self.add(54, mix(lexeme, prefixing.letters_key), right.shape_key)
        self.add(55, clause.verb.lemma_key, prefixing.letters_key)
        self.add(56, mix(2 * clause.has_verb + clause.has_subject, left.inflection.pos_key), shape)
        self.add(57, mix(agreement(clause.head, reading), left.inflection.class_key), shape)
        self.add(58, mix(agreement(clause.noun, reading), clause.noun.prefixing.is_definite), shape)
        if dialect := min(clause.colloquial_words - word.is_colloquial, _PLAINLY_COLLOQUIAL):
            self.add(71, dialect, reading.origin)
            self.add(72, dialect, mix(prefixing.key, word_class))
            self.add(73, mix(lexeme, prefixing.letters_key), inflection.suffix_key)
            self.add(74, inflection.tag_key, 0)
        if inflection.is_verb:
            state = 2 * clause.has_verb + clause.has_subject
            subject = clause.subject.inflection
            self.add(60, mix(state, agreement(clause.subject, reading)), word_class)
            self.add(61, mix(state, mix(subject.pos_key, subject.agreement_key)), inflection.agreement_key)
            self.add(
                62, mix(prefixing.role_key, clause.verb.inflection.agreement_key), inflection.agreement_key
            )
            self.add(63, mix(prefixing.role_key, clause.verb.inflection.class_key), word_class)
            self.add(64, inflection.voice_key, right.shape_key)
            self.add(65, inflection.voice_key, after.key)
            self.add(66, inflection.voice_key, before.key)
            self.add(67, mix(inflection.voice_key, right.shape_key), far_right.shape_key)
            self.add(68, mix(reading.lemma_key, inflection.voice_key), right.shape_key)
            self.add(69, before.key, inflection.agreement_key)
        elif prefixing.is_conjoined:
            self.add(70, mix(clause.head.shape_key, clause.noun.shape_key), shape)

    def of_pair(self, left: Reading, right: Reading, pointed: bool) -> None:
        """Collect the features of the readings of two neighbouring words."""
        first, second = left.inflection, right.inflection
        definite = 2 * (left.prefixing.is_definite or first.is_possessed) + second.is_possessed
        self.start(1.0)
        self.add(80, mix(first.class_key, pointed), right.shape_key)
        self.add(81, left.shape_key, right.shape_key)
        self.add(82, mix(first.class_key, 4 * agreement(left, right) + definite), right.shape_key)
        self.add(83, mix(first.pos_key, first.agreement_key), mix(right.shape_key, second.agreement_key))
        self.add(84, left.lexeme_key, mix(right.prefixing.key, second.pos_key))
        self.add(85, first.class_key, mix(right.lexeme_key, right.prefixing.key))
        self.add(86, left.lexeme_key, right.lexeme_key)
        self.add(87, mix(first.class_key, left.origin), mix(right.shape_key, right.origin))

    def ambiguity(self, readings: list[Reading]) -> int:
        """Hash the shapes of a word's likeliest reading and of its nearest rival of another shape."""
        best = readings[0]
        for reading in readings:
            if reading.shape_key != best.shape_key:
                return mix(best.shape_key, reading.shape_key)
        return best.shape_key
