"""Teaching the default analyser from a user's text, annotated or raw."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
from tqdm import tqdm

from ...errors import SemiticError
from ...lang import Cut
from ...text.grammar import Grammar, PlainWord, plain_cut
from ..analyser import Analyser
from ..analysis import Analysis
from ..entries import WordEntry
from ..tags import write_feats
from ..teaching import LearnedReading, Teaching
from . import learning
from .learning import AnnotatedSentence, Annotation
from .new_words import reading_as_word, unlisted_bases

#: The schedule of training on top of the bundled weights. A larger rate forgets more of what they know.
_EPOCHS, _RATE = 6, 0.06
#: A smaller change of a weight is not kept.
_SMALL_CHANGE = 0.002
#: A base and its lemma are taken to start with this many letters in common.
_LEMMA_START = 2


def fit(analyser: Analyser, sentences: Iterable[AnnotatedSentence]) -> Teaching:
    """Return what an analyser knows after it has seen more text. A progress bar shows on a terminal.

    Raw text adds the unlisted words that it shows under several prefixes. Annotated text adds the readings that the
    lexicon lacks, trains the weights, and fixes the cuts and roots that the weights still get wrong.

    Raises:
        SemiticError: The text has no words of the analyser's language.
    """
    grammar = Grammar.of(analyser.lang)
    annotated, tokens = [], set[str]()
    for sentence in sentences:
        tokens.update(sentence.tokens)
        if any(sentence.annotations):
            annotated.append(sentence)
    words = {grammar.word(token).core for token in tokens} - {""}
    if not words:
        raise SemiticError(f"the training text has no words of language {analyser.lang!r}")
    analyser = Analyser(_with_readings(analyser, sorted(words), annotated))
    analyser = Analyser(_with_weights(analyser, annotated))
    analyser = Analyser(_with_cuts(analyser, annotated))
    return with_roots(analyser, annotated)


def _annotated_words(sentences: Iterable[AnnotatedSentence]) -> Iterator[tuple[str, Annotation]]:
    """Yield each distinct token that has a lemma and a part of speech, with its annotation."""
    seen = set()
    for sentence in sentences:
        for text, annotation in zip(sentence.tokens, sentence.annotations, strict=True):
            if annotation and annotation.lemma and annotation.pos:
                key = text, annotation.cut, annotation.lemma, annotation.pos
                if key not in seen:
                    seen.add(key)
                    yield text, annotation


def _with_readings(
    analyser: Analyser, words: Sequence[str], annotated: Sequence[AnnotatedSentence]
) -> Teaching:
    """Add the readings that the annotations have and the lattices lack, and the new words of raw text."""
    readings = {base: list(found) for base, found in analyser.teaching.readings.items()}
    for text, annotation in _annotated_words(annotated):
        if missing := _missing_reading(analyser, text, annotation):
            base, reading = missing
            if reading not in readings.setdefault(base, []):
                readings[base].append(reading)
    for base in unlisted_bases(words, analyser):
        if base not in readings:
            readings[base] = [reading_as_word(base, analyser)]
    return replace(analyser.teaching, readings=readings)


def _missing_reading(
    analyser: Analyser, text: str, annotation: Annotation
) -> tuple[str, LearnedReading] | None:
    """Return a word's base and its annotated reading, unless the lattice has that lemma and part of speech."""
    with analyser.bundle.lock:
        lattice = analyser.tokens(text)
    fold, lemma, pos = analyser.language.fold, annotation.lemma or "", annotation.pos or ""
    core, _, certain = lattice.plain_word
    same_lemma = [
        reading
        for reading in lattice.word.readings
        if annotation.cut in (None, reading.prefixing.cut) and fold(reading.lemma) == fold(lemma)
    ]
    if not core or any(reading.inflection.pos == pos for reading in same_lemma):
        return None
    if certain:
        base = core
    elif annotation.cut is not None:
        base = core[len("".join(annotation.cut)) :]
    else:  # the longest base that starts as the lemma does
        bases = (core[len("".join(cut)) :] for cut in Grammar.of(analyser.lang).cuts(core))
        base = next((base for base in bases if base.startswith(lemma[:_LEMMA_START])), core)
    root = next((reading.root for reading in same_lemma), "") if annotation.root is None else annotation.root
    feats = write_feats(annotation.features or {})
    return base, LearnedReading(lemma, pos, feats, annotation.suffix or "", root)


def _with_weights(analyser: Analyser, annotated: Sequence[AnnotatedSentence]) -> Teaching:
    with analyser.bundle.lock:
        lessons = learning.prepare(annotated, analyser.tokens)
    if not lessons:
        return analyser.teaching
    with tqdm(
        total=_EPOCHS * len(lessons), desc="training", unit=" sentences", leave=False, disable=None
    ) as bar:
        weights = learning.train(
            analyser.weights, lessons, analyser.tokens, epochs=_EPOCHS, rate=_RATE, on_sentence=bar.update
        )
    changes = weights - analyser.bundle.weights
    slots = np.flatnonzero(np.abs(changes) > _SMALL_CHANGE).astype(np.uint32)
    return replace(analyser.teaching, slots=slots, changes=changes[slots])


def _compared(
    analyser: Analyser, annotated: Sequence[AnnotatedSentence]
) -> Iterator[tuple[PlainWord, Annotation, Analysis]]:
    """Yield each annotated word with its annotation and with what the analyser makes of it."""
    grammar = Grammar.of(analyser.lang)
    for sentence in annotated:
        for record, annotation in zip(analyser.read(sentence.tokens), sentence.annotations, strict=True):
            if annotation and (word := grammar.word(record.text)).core:
                yield word, annotation, record.best


def _with_cuts(analyser: Analyser, annotated: Sequence[AnnotatedSentence]) -> Teaching:
    """Fix a word's cut if it always has the same one and the analyser misses it. Revise those fixed before."""
    grammar, fixed = Grammar.of(analyser.lang), dict(analyser.teaching.cuts)
    cuts: dict[str, set[Cut]] = defaultdict(set)
    missed = set()
    for word, annotation, found in _compared(analyser, annotated):
        if annotation.cut is not None and not word.certain and annotation.cut in grammar.cuts(word.core):
            cuts[word.core].add(annotation.cut)
            if annotation.cut != plain_cut(found.prefixes):
                missed.add(word.core)
    for core, seen in cuts.items():
        if core in fixed or (core in missed and len(seen) == 1):
            fixed[core] = sorted(seen)
    return replace(analyser.teaching, cuts=fixed)


def with_roots(analyser: Analyser, annotated: Sequence[AnnotatedSentence]) -> Teaching:
    """Give a base an entry with its commonest annotated root, where that makes fewer errors than the analyser."""
    roots: dict[str, Counter[str]] = defaultdict(Counter)
    missed = Counter[str]()
    for word, annotation, found in _compared(analyser, annotated):
        if annotation.root is not None:
            cut = plain_cut(found.prefixes) if annotation.cut is None else annotation.cut
            base = word.core if word.certain else word.core[len("".join(cut)) :]
            roots[base][annotation.root] += 1
            missed[base] += annotation.root != (found.root or "")
    teaching, entries = analyser.teaching, {}
    for base, counts in roots.items():
        root, count = counts.most_common(1)[0]
        if base and counts.total() - count < missed[base]:
            entries[base] = teaching.words.get(base, WordEntry())._replace(root=root)
    return teaching.with_words(entries, keep_cuts=True)
