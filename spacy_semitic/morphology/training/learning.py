"""Training the disambiguator on annotated sentences, which may say much or little of each word."""

import random
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...lang import Cut
from ...text.script import plain
from ...util.arrays import Array
from ..kernel.disambiguator import MAX_SENTENCE, Disambiguator
from ..kernel.readings import Reading, WordType
from ..tokens import TokenReader

#: What it costs a reading to differ from an annotation in each respect. The cheapest readings count as right.
_POS, _LEMMA, _ROOT, _SUFFIX, _FEATURE, _ARTICLE = 8, 6, 6, 4, 1, 1


#: Training keeps more readings than analysis does, so that the unlikely ones learn from context too.
_MARGIN = 6.5


class Annotation(NamedTuple):
    """What is known of a token. A field is None where nothing is."""

    cut: Cut | None = None
    lemma: str | None = None
    pos: str | None = None
    features: Mapping[str, str] | None = None
    suffix: str | None = None
    #: Empty for a word with no root.
    root: str | None = None
    hidden_article: bool | None = None
    #: Whether ``features`` are all that the word has, as in a treebank. Otherwise those left out are open.
    all_features: bool = False
    #: Whether the word is from edited text, and so has no reading that only a dialect or careless typing has.
    edited: bool = False


class AnnotatedSentence(NamedTuple):
    tokens: Sequence[str]
    annotations: Sequence[Annotation | None]
    #: How much the sentence counts in training.
    weight: float = 1.0
    #: Whether it was made to show a reading, however rare. It then teaches context, and not how common that is.
    only_context: bool = False


class Lesson(NamedTuple):
    """A sentence as the kernel learns from it (see ``Disambiguator.learn``)."""

    words: list[WordType]
    allowed: list[bytes | None]
    weight: float
    only_context: bool


def distance(reading: Reading, annotation: Annotation, fold: Callable[[str], str]) -> int:
    """Return how far a reading with the right cut is from an annotation; 0 if it agrees in all that is known."""
    inflection, cost = reading.inflection, 0
    if annotation.edited:
        careless = reading.norm[-1] != reading.base.text[-1] and reading.norm[-1] in "ةى"
        cost += _FEATURE * (careless or reading.is_colloquial())
    if annotation.pos is not None:
        cost += _POS * (inflection.pos != annotation.pos)
    if annotation.lemma is not None:
        cost += _LEMMA * (fold(reading.lemma) != fold(plain(annotation.lemma)))
    if annotation.root is not None:
        cost += _ROOT * (reading.root != annotation.root)
    if annotation.suffix is not None:
        cost += _SUFFIX * (bool(inflection.suffix) != bool(annotation.suffix))
    if annotation.hidden_article is not None:
        cost += _ARTICLE * (reading.prefixing.hidden_article != annotation.hidden_article)
    if annotation.features is not None:
        features, given = inflection.tag.features, annotation.features

        cost += _FEATURE * sum(
            features.get(name) not in (value, *value.split(",")) for name, value in given.items()
        )
        if annotation.all_features:
            cost += _FEATURE * sum(name not in given for name in features)
        else:  # the absence of the construct state is a value all the same
            cost += _FEATURE * (inflection.is_construct and "Definite" not in given)
    return cost


def allowed_readings(word: WordType, annotation: Annotation, fold: Callable[[str], str]) -> bytes | None:
    """Flag the readings that are nearest to an annotation. Return None if that says nothing, or no cut fits."""
    costs = {
        number: distance(reading, annotation, fold)
        for number, reading in enumerate(word.readings)
        if annotation.cut is None or reading.prefixing.cut == annotation.cut
    }
    if not costs:
        return None
    # Readings that miss both the part of speech and the lemma are all alike: only the cut is learned.
    limit = min(costs.values()) if min(costs.values()) < _POS + _LEMMA else max(costs.values())
    flags = bytes(number in costs and costs[number] <= limit for number in range(len(word.readings)))
    return None if all(flags) else flags


def prepare(sentences: Iterable[AnnotatedSentence], reader: TokenReader) -> list[Lesson]:
    """Build the lattices of annotated sentences, and leave out those that would teach nothing."""
    features = Disambiguator(np.zeros(1, np.float32), reader.boundary()).features
    # The kernel marks a word's readings as it learns, so each use in one sentence needs an object of its own.
    words: dict[tuple[str, int], WordType] = {}
    flags: dict[tuple[str, str], bytes | None] = {}
    lessons = []
    for sentence in sentences:
        pairs = [
            pair for pair in zip(sentence.tokens, sentence.annotations, strict=True) if not pair[0].isspace()
        ]
        for start in range(0, len(pairs), MAX_SENTENCE):
            uses: Counter[str] = Counter()
            lesson = Lesson([], [], sentence.weight, sentence.only_context)
            for text, annotation in pairs[start : start + MAX_SENTENCE]:
                uses[text] += 1
                if (word := words.get((text, uses[text]))) is None:
                    word = words[text, uses[text]] = reader(text).word
                    features.prepare(word)
                if annotation and (key := (text, repr(annotation))) not in flags:
                    flags[key] = allowed_readings(word, annotation, reader.language.fold)
                lesson.words.append(word)
                lesson.allowed.append(flags[key] if annotation else None)
            if any(lesson.allowed):
                lessons.append(lesson)
    return lessons


def train(
    weights: Array,
    lessons: Sequence[Lesson],
    reader: TokenReader,
    *,
    epochs: int,
    rate: float,
    seed: int = 0,
    on_sentence: Callable[[], object] = lambda: None,
) -> Array:
    """Return weights trained from a start by AdaGrad with dropout, on one thread.

    The result is the mean of the weights after each epoch but the first third, which generalises better than the last.
    """
    weights = weights.astype(np.float32)
    disambiguator = Disambiguator(weights, reader.boundary())
    disambiguator.features.squares = np.ones(len(weights), np.float32).data
    disambiguator.margin = _MARGIN
    shuffler, order = random.Random(seed), list(lessons)
    total, first_averaged = np.zeros(len(weights)), epochs // 3
    for epoch in range(epochs):
        shuffler.shuffle(order)
        for lesson in order:
            disambiguator.features.dropout_seed = 1 + shuffler.getrandbits(30)
            disambiguator.learn(lesson.words, lesson.allowed, lesson.weight, rate, lesson.only_context)
            on_sentence()
        if epoch >= first_averaged:
            total += weights
    return (total / (epochs - first_averaged)).astype(np.float32)
