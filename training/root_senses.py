"""The parts of the default root model that do not depend on context."""

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from spacy_semitic.io.formats.treebank import GoldToken
from spacy_semitic.lang import LanguageData
from spacy_semitic.models.store import pack_strings
from spacy_semitic.morphology.kinds import KINDS
from spacy_semitic.morphology.papers.daya import DayaRoots
from spacy_semitic.morphology.prefixes.context import ContextSegmenter
from spacy_semitic.morphology.roots import guesser, patterns
from spacy_semitic.morphology.roots.guesser import Guesser
from spacy_semitic.morphology.roots.lexicon import Sense
from spacy_semitic.morphology.roots.patterns import Example, Match, Patterns
from spacy_semitic.morphology.roots.pointed import vowel_key
from spacy_semitic.morphology.training.choice import fit_weights
from spacy_semitic.text.grammar import Grammar, split
from spacy_semitic.text.script import plain, points
from spacy_semitic.util.arrays import Array

from . import bible
from .lexicon import DAMPING, WeighedLexicon
from .readings import Reading
from .sources import Sources

#: The share of a base's uses that is set aside for words that the lexicon lacks.
_MISSING = 0.02
#: How much one use in a treebank weighs beside all that the frequencies say of a base.
_TREEBANK_USE = 0.7
_KINDS_OF: dict[str, tuple[str, ...]] = dict.fromkeys(
    ("VERB", "AUX"), ("past", "future", "participle", "infinitive")
)
_KINDS_OF |= {"NOUN": ("noun", "construct", "possessed"), "ADJ": ("adjective", "participle")}
_COUNTED = 400_000
#: This many of the commonest bases are stored even if the lexicon lacks them, with their guesses.
_GUESSED = 170_000


def listed(lexicon: WeighedLexicon) -> dict[str, list[Sense]]:
    """Merge the readings of each base that differ only in their inflection."""
    found = {}
    for base, readings in lexicon.readings.items():
        weights: Counter[tuple[str, str, int, int]] = Counter()
        for reading, weight in readings:
            lemma = reading.lemma
            weights[lemma.root or "", lemma.text, KINDS.index(reading.kind), _skip(reading)] += weight  # type: ignore[assignment]
        found[base] = [Sense(*key, weight) for key, weight in weights.most_common()]
    return found


def _skip(reading: Reading) -> int:
    """Return 1 if the first letter is a sign of the person or the binyan, however like a radical it looks."""
    paradigm = reading.lemma.paradigm
    if not paradigm.startswith("verb") or "imperative" in reading.slot or reading.slot.startswith("CV"):
        return 0
    if reading.kind in ("future", "infinitive") or paradigm in ("verb nifal", "verb hifil", "verb hufal"):
        return 1
    return int(reading.kind != "past" and paradigm != "verb paal")


def observed(lexicon: WeighedLexicon, segmenter: ContextSegmenter) -> dict[str, float]:
    """Return how common each base is in text, on the scale of the lexicon's weights."""
    total = sum(share**DAMPING for share in lexicon.shares.values())
    words = list(lexicon.shares)[:_COUNTED]
    found: dict[str, float] = defaultdict(float)
    for first in range(0, len(words), 10_000):
        batch = words[first : first + 10_000]
        for word, (*_, possible) in zip(batch, segmenter.entries([batch])[0], strict=True):
            for _, probability, size, *_ in possible:
                found[word[size:]] += probability * lexicon.shares[word] ** DAMPING / total
    return found


def learn_guesser(
    senses: Mapping[str, list[Sense]], counts: Mapping[str, float], language: LanguageData, daya: DayaRoots
) -> tuple[dict[str, Array], dict[str, Array], Array]:
    """Return the patterns, the letters of rootless words, and weights fitted on lemmas held out from both."""
    sure = [
        (base, found[0])
        for base, found in senses.items()
        if base.isalpha()
        and KINDS[found[0].kind] != "function"
        and found[0].weight > 0.05 * counts.get(base, 1.0)
        and sum(s.weight for s in found if s.root == found[0].root) > 0.9 * sum(s.weight for s in found)
    ]

    def learn(words: list[tuple[str, Sense]]) -> tuple[dict[str, Array], dict[str, Array]]:
        rooted = (Example(base, s.root, s.kind, s.skip) for base, s in words if s.root)
        return patterns.learn(rooted, language), guesser.learn_letters(
            language.fold(b) for b, s in words if not s.root
        )

    lemmas = sorted({sense.lemma for _, sense in sure})
    held = set(random.Random(0).sample(lemmas, len(lemmas) // 5))
    shapes, letters = learn([(base, sense) for base, sense in sure if sense.lemma not in held])
    start = np.array([1.0] + [0.0] * (guesser.FEATURES - 1))
    trial = Guesser(language, Patterns(shapes, language), letters, daya, start)
    # One form of each lemma: unlisted words are as likely to be names as the listed lemmas are.
    chosen = {sense.lemma: (base, sense) for base, sense in reversed(sure) if sense.lemma in held}
    cases = []
    for base, sense in chosen.values():
        found, rows = trial.candidates(base)
        roots = [match.root for match in found]
        if sense.root in roots:
            cases.append((rows, roots.index(sense.root)))
    return *learn(sure), fit_weights(cases, start, pull=1.0)


def with_guesses(
    senses: Mapping[str, list[Sense]], counts: Mapping[str, float], guess: Callable[[str], list[Match]]
) -> dict[str, list[Sense]]:
    """Add guesses where a base is commoner than its readings explain, and drop the readings that cannot win."""
    found = {}
    common = set(list(counts)[:_GUESSED])
    for base in {**senses, **counts}:
        known = senses.get(base, [])
        missing = _MISSING * counts.get(base, 0.0)
        if base.isalpha() and missing > 0.05 * sum(s.weight for s in known) and (known or base in common):
            known = known + [
                Sense(root, "", kind, skip, missing * p) for root, kind, skip, p in guess(base) if p > 0.01
            ]
        if known:
            found[base] = _merged(known)
    return found


def _merged(senses: list[Sense]) -> list[Sense]:
    """Give each root one verbal and one other reading at most, and drop those that no prefix could make win."""
    kept: dict[tuple[str, bool], Sense] = {}
    for sense in sorted(senses, key=lambda sense: -sense.weight):
        key = sense.root, bool(sense.root) and KINDS[sense.kind] in ("past", "future", "infinitive")
        kept[key] = kept[key]._replace(weight=kept[key].weight + sense.weight) if key in kept else sense
    first, *others = sorted(kept.values(), key=lambda sense: -sense.weight)
    # A noun may win over a verb after a preposition, however rare it is.
    verb = KINDS[first.kind] in ("past", "future", "infinitive")
    rivals = [
        s
        for s in others
        if s.weight
        > first.weight * (0.002 if verb and not KINDS[s.kind].startswith(("past", "future")) else 0.015)
    ]
    if all(sense.root == first.root for sense in rivals) and not verb:
        return [first._replace(weight=first.weight + sum(sense.weight for sense in rivals))]
    return [first, *rivals[:5]]


def with_treebank(
    senses: Mapping[str, list[Sense]], sentences: list[list[GoldToken]], language: LanguageData
) -> dict[str, list[Sense]]:
    """Shift each base's weight towards the lemmas and parts of speech that it has in a treebank."""
    found, grammar = dict(senses), Grammar(language.code)
    for token in (
        token for sentence in sentences for token in sentence if token.row and token.cut is not None
    ):
        base = grammar.parts(split(token.text, grammar.word(token.text), token.cut or ()))[1]
        known = senses.get(base, [])
        agreeing = agreeing_senses(token, known, language)
        if part := sum(sense.weight for sense in agreeing):
            gain = _TREEBANK_USE * sum(sense.weight for sense in known) / part
            found[base] = [
                now._replace(weight=now.weight + gain * old.weight) if old in agreeing else now
                for now, old in zip(found[base], known, strict=True)
            ]
    for base, known in senses.items():
        if found[base] is not known:
            scale = sum(s.weight for s in known) / sum(s.weight for s in found[base])
            found[base] = sorted(
                (s._replace(weight=s.weight * scale) for s in found[base]), key=lambda s: -s.weight
            )
    return found


def agreeing_senses(token: GoldToken, senses: list[Sense], language: LanguageData) -> list[Sense]:
    """Return the senses that have the token's lemma, and of those the ones that suit its part of speech."""
    if token.row is None:
        return []
    lemma, pos = language.fold(plain(token.row.lemma)), token.row.pos
    same = [sense for sense in senses if language.fold(sense.lemma) == lemma]
    suited = [sense for sense in same if KINDS[sense.kind] in _KINDS_OF.get(pos, ("function",))]
    # The common nouns in the name of an institution are tagged as names too, so that tag tells nothing.
    return same if pos == "PROPN" else suited or same


def biblical(sources: Sources, language: LanguageData) -> Iterator[tuple[str, dict[str, Array]]]:
    """Yield the parts that ``roots.pointed`` reads."""
    words: Counter[tuple[Example, str]] = Counter()
    bases: Counter[tuple[Example, str]] = Counter()
    for word, count in Counter(word for verse in bible.verses(sources) for word in verse).items():
        at, form, marks = len("".join(word.cut)), plain(word.text), points(word.text)
        if marks and word.entry and len(form) > at + 1 and form.isalpha():
            person = word.morph[:1] == "V" and word.morph[2] in "iwhj"
            for counts, start in ((words, 0), (bases, at)):
                vowels, kind = vowel_key(marks[start:], language), KINDS.index(word.kind)
                example = Example(form[start:], word.root or "", kind, at - start + person, vowels)
                counts[example, plain(word.entry.text).replace(",", "")] += count
    yield "pointed", {"words": _lines(words), "bases": _lines(bases)}
    rooted = sorted({example for example, _ in bases if example.root})
    yield "vowel_patterns", patterns.learn(rooted, language, min_count=1)
    yield (
        "old_patterns",
        patterns.learn(sorted({example._replace(vowels="") for example in rooted}), language),
    )


def _lines(counts: Counter[tuple[Example, str]]) -> Array:
    lines: dict[str, list[str]] = defaultdict(list)
    for ((letters, root, kind, skip, vowels), lemma), count in sorted(counts.items()):
        lines[letters].append(f"{vowels},{root},{lemma},{kind},{skip},{count}")
    return pack_strings("\t".join([letters, *entries]) for letters, entries in lines.items())
