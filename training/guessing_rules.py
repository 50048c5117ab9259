"""What the guesser knows, learned from the lexicon: endings, patterns, roots and the letters of foreign words.

Each lemma counts once, however common it is, since unlisted words are like the rare listed ones.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from spacy_semitic.lang import LanguageData
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.kernel.guesser import BIBLICAL_MARK
from spacy_semitic.morphology.radicals import align
from spacy_semitic.morphology.tags import Origin
from spacy_semitic.text.script import plain
from spacy_semitic.util.arrays import Array

from .entries import Listing
from .listings import Listings
from .packing import Inflections, pack_string_list, pack_trie, to_byte

_SLOTS = "12345"
#: A cost of alignment that no regular pattern reaches.
_IRREGULAR = 7.5
#: Patterns are learned from this many lemmas, and from all pointed forms.
_SAMPLE = 9000
#: A rule must be seen with this many lemmas, and have this probability.
_MIN_LEMMAS, _MIN_ENDING, _MIN_PATTERN = 3, 2e-4, 2e-6
_MIN_POINTED_LEMMAS = 2
#: How much of each lower order the letter model mixes in, in counts.
_BIGRAM_SMOOTHING, _TRIGRAM_SMOOTHING = 10, 15


class Rule(NamedTuple):
    #: The ending spelt backwards, or the pattern with _ for each slot.
    key: str
    lemma: str
    root: str
    inflection: int


def put_rules(model: Model, listings: Listings, language: LanguageData, inflections: Inflections) -> None:
    """Store all that ``Guesser`` reads in a model."""
    paradigms: dict[tuple[str, str, str], list[tuple[str, Listing]]] = defaultdict(list)
    pointed = []
    for base, found in listings.items():
        for listing in found:
            if listing.tag.pos not in ("NOUN", "ADJ", "VERB") or "'" in base or '"' in base:
                continue
            if listing.origin == Origin.LISTED:
                paradigms[listing.lemma, listing.root, listing.tag.pos].append((base, listing))
            elif listing.origin == Origin.POINTED and listing.root:
                pointed.append((base, listing))
    _put(model, "endings", _endings(paradigms, inflections))
    rooted = sorted(key for key in paradigms if key[1])
    sample = random.Random(0).sample(rooted, min(_SAMPLE, len(rooted)))
    examples = [
        (base, listing, share / len(sample))
        for key in sample
        for base, listing, share in _shares(paradigms[key])
    ]
    patterns = _patterns(examples, language, inflections, _MIN_LEMMAS)
    patterns |= _patterns(
        [(*pair, 1 / len(pointed)) for pair in pointed], language, inflections, _MIN_POINTED_LEMMAS
    )
    unpointed = [(BIBLICAL_MARK + plain(base), listing, 1 / len(pointed)) for base, listing in pointed]
    patterns |= _patterns(unpointed, language, inflections, _MIN_POINTED_LEMMAS)
    # Slots alone fit any short word, so they are no sign that it has a root.
    _put(model, "patterns", {rule: weight for rule, weight in patterns.items() if rule.key.strip("_")})

    roots = Counter(
        language.root_key(root) for _, root, _ in {*rooted, *((r.lemma, r.root, "") for _, r in pointed)}
    )
    arrays, nodes = pack_trie(dict.fromkeys(roots, 0))
    total = roots.total()
    model.put("known_roots", arrays | {"weight": to_byte(roots[node] / total for node in nodes)})
    radicals = Counter("".join(roots))
    shares = np.array([1, *(1 + radicals[letter] for letter in language.letters)]) / radicals.total()
    foreign = {
        r.lemma
        for found in listings.values()
        for r in found
        if not r.root and r.tag.pos in ("PROPN", "NOUN", "ADJ")
    }
    model.put(
        "letters",
        {"radicals": np.log(shares).astype(np.float16), "trigrams": letter_model(foreign, language)},
    )


def _shared_start(one: str, other: str) -> int:
    return next(
        (at for at, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other))
    )


def _shares(forms: list[tuple[str, Listing]]) -> Iterator[tuple[str, Listing, float]]:
    total = sum(listing.weight for _, listing in forms)
    return ((base, listing, listing.weight / total) for base, listing in forms)


def _endings(
    paradigms: Mapping[tuple[str, str, str], list[tuple[str, Listing]]], inflections: Inflections
) -> dict[Rule, float]:
    """Return P(ending, tag | the lemma's last letter), for nouns and adjectives."""
    weights: dict[Rule, float] = defaultdict(float)
    lemmas: Counter[Rule] = Counter()
    last_letters = Counter(lemma[-1] for lemma, _, pos in paradigms if pos != "VERB")
    for (lemma, _, pos), forms in paradigms.items():
        for base, listing, share in _shares(forms) if pos != "VERB" else ():
            stem = min(_shared_start(base, lemma), len(lemma) - 1)
            if stem > 1 and len(lemma) - stem <= 2 and len(base) > stem:
                rule = Rule(
                    base[stem:][::-1],
                    lemma[stem:],
                    "",
                    inflections.number(listing.tag, listing.prefix_class, 0),
                )
                weights[rule] += share / last_letters[lemma[-1]]
                lemmas[rule] += 1
    # A rule that changes more than the last letter needs wider support: most are broken plurals of one shape.
    return {
        rule: weight
        for rule, weight in weights.items()
        if weight > _MIN_ENDING and lemmas[rule] >= _MIN_LEMMAS * (1 if len(rule.lemma) == 1 else 10)
    }


def _patterns(
    examples: Iterable[tuple[str, Listing, float]],
    language: LanguageData,
    inflections: Inflections,
    min_lemmas: int,
) -> dict[Rule, float]:
    weights: dict[Rule, float] = defaultdict(float)
    lemmas: dict[Rule, set[str]] = defaultdict(set)
    for base, listing, weight in examples:
        if weight > _MIN_PATTERN / 100 and (
            found := pattern_of(base, listing.lemma, listing.root, listing.stem_offset, language)
        ):
            rule = Rule(*found, inflections.number(listing.tag, listing.prefix_class, listing.stem_offset))
            weights[rule] += weight
            lemmas[rule].add(listing.lemma)
    return {
        rule: weight
        for rule, weight in weights.items()
        if weight > _MIN_PATTERN and len(lemmas[rule]) >= min_lemmas
    }


@cache
def _places(word: str, root: str, language: LanguageData) -> list[int | None] | None:
    """Return where each radical stands that is written as itself and is no weak last one; None if irregular."""
    cost, places = align(word, root, language)
    if cost > _IRREGULAR:
        return None
    radicals = language.root_key(root)
    weak_last = radicals[-1] in language.roots.droppable[2]
    return [
        None
        if at is None or language.root_key(word[at]) != radical or (weak_last and number == len(radicals) - 1)
        else at
        for number, (radical, at) in enumerate(zip(radicals, places, strict=True))
    ]


def pattern_of(
    form: str, lemma: str, root: str, stem_offset: int, language: LanguageData
) -> tuple[str, str, str] | None:
    """Return the pattern of a form, which may be pointed, with the recipes of its lemma and its root.

    A radical that the form drops or changes is a fixed letter of the recipes.

    >>> from spacy_semitic.lang.hebrew import HEBREW
    >>> pattern_of("מדברים", "דיבר", "דבר", 1, HEBREW), pattern_of("הקימו", "הקים", "קום", 1, HEBREW)
    (('מ___ים', '1י23', '123'), ('ה_י_ו', 'ה1י2', '1ו2'))
    """
    offsets = [at for at, char in enumerate(form) if char.isalpha()][stem_offset:]
    in_form = _places("".join(form[at] for at in offsets), root, language)
    in_lemma = _places(lemma, root, language)
    if in_form is None or in_lemma is None or len(root) > len(_SLOTS):
        return None
    pattern, lemma_recipe, root_recipe, slots = list(form), list(lemma), "", iter(_SLOTS)
    radicals = language.root_key(root)
    for number, (at, lemma_at) in enumerate(zip(in_form, in_lemma, strict=True)):
        if at is not None:
            pattern[offsets[at]] = "_"
            root_recipe += next(slots)
        else:
            root_recipe += (
                root_recipe[-1] if number and radicals[number - 1] == radicals[number] else radicals[number]
            )
        if lemma_at is not None and root_recipe[-1] in _SLOTS:
            lemma_recipe[lemma_at] = root_recipe[-1]
    used = {char for char in root_recipe if char in _SLOTS}
    if len(used) < 2 or not used <= set(lemma_recipe):
        return None
    return "".join(pattern), "".join(lemma_recipe), root_recipe


def _put(model: Model, name: str, weights: Mapping[Rule, float]) -> None:
    rules = sorted(
        weights,
        key=lambda rule: (len(rule.key), rule.key, rule.lemma * (name == "endings"), -weights[rule], rule),
    )
    model.put(name, pack_trie(Counter(rule.key for rule in rules))[0])
    model.put(name, {"inflection": np.array([rule.inflection for rule in rules], np.uint16)})
    model.put(name, {"weight": to_byte(weights[rule] for rule in rules)})
    model.put(f"{name}.lemma", pack_string_list([rule.lemma for rule in rules]))
    model.put(f"{name}.root", pack_string_list([rule.root for rule in rules]))


def letter_model(words: Iterable[str], language: LanguageData) -> Array:
    """Return log P(third | first, second) for letters numbered from 1, with 0 for the edge of a word."""
    place = {letter: number for number, letter in enumerate(language.letters, 1)}
    counts = np.zeros((len(place) + 1,) * 3)
    for word in words:
        padded = [0, 0, *(place[letter] for letter in word if letter in place), 0]
        np.add.at(counts, (padded[:-2], padded[1:-1], padded[2:]), 1)
    single, pairs = counts.sum((0, 1)) + 1, counts.sum(0)
    bigram = (pairs + _BIGRAM_SMOOTHING * single / single.sum()) / (
        pairs.sum(1, keepdims=True) + _BIGRAM_SMOOTHING
    )
    trigram = (counts + _TRIGRAM_SMOOTHING * bigram) / (counts.sum(2, keepdims=True) + _TRIGRAM_SMOOTHING)
    return np.log(trigram).astype(np.float16)
