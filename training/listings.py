"""The readings of each base, as the model lists them."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from zlib import crc32

from spacy_semitic.lang import LanguageData
from spacy_semitic.morphology.tags import Origin, Tag, make_tag, write_feats
from spacy_semitic.morphology.training.learning import AnnotatedSentence
from spacy_semitic.text.grammar import Grammar
from spacy_semitic.text.script import plain

from .entries import Listing
from .lexicon import WeighedLexicon

Listings = dict[str, list[Listing]]

#: A base keeps this many readings, and none under this share of its weightiest.
_MOST, _NEGLIGIBLE = 30, 2e-5
#: A word that is rarer than this is not listed as another part of speech.
_CONVERTIBLE = 1e-8
#: Rough shares of a word's uses as another part of speech. Training corrects them.
_AS_NAME, _AS_NOUN, _AS_ADJECTIVE, _AS_ADVERB = 0.02, 0.03, 0.01, 0.03
#: The weight of a reading that annotated text alone gives: a share of its base's for each use, within these bounds.
_EACH_USE, _LEAST, _MOST_A_USE = 0.03, 1e-7, 1e-6
#: One rare name in so many is hidden in training.
_WITHHELD_NAMES = 3
_PREFIX_CLASSES = {
    "NOUN": "noun",
    "ADJ": "adjective",
    "PROPN": "name",
    "VERB": "participle",
    "ADP": "preposition",
}
#: The features that the Arabic lexicon has. A treebank's others, such as case, are not listed.
_ARABIC_FEATURES = ("Aspect", "Gender", "Number", "Person", "Voice")


def expand(lexicon: WeighedLexicon) -> Listings:
    """List each variant of each entry, and the other parts of speech that nouns and adjectives are used as."""
    convert = _hebrew_conversions if lexicon.language.code == "he" else _arabic_conversions
    found = {}
    for base, entries in lexicon.entries.items():
        listings = []
        for entry, weight in entries:
            lexeme = entry.lexeme
            norm = entry.norm or entry.form
            origin = Origin.RESPELT if norm != base and lexeme.origin == Origin.LISTED else lexeme.origin
            origin = Origin.COLLOQUIAL if entry.colloquial else origin
            common = lexeme.lemma, lexeme.root or ""
            for tag, share, vowels in entry.variants:
                listings.append(
                    Listing(
                        *common,
                        tag,
                        entry.prefix_class,
                        entry.stem_offset,
                        origin,
                        weight * share,
                        norm * (norm != base),
                        vowels,
                    )
                )
        if lexicon.language.code == "he":  # the Arabic lists give their names' roots themselves
            listings = _with_rooted_names(base, listings)
        listings = [listing._replace(hapax=is_withheld(listing)) for listing in listings]
        own = {
            (listing.lemma, listing.tag.pos)
            for listing in listings
            if listing.origin != Origin.RARE_NAME and listing.origin != Origin.COMMON_NAME
        }
        listings += [
            listing._replace(lemma=lemma, tag=tag, origin=Origin.CONVERTED, weight=listing.weight * share)
            for listing in listings
            if listing.weight > _CONVERTIBLE
            and listing.origin in (Origin.LISTED, Origin.CLOSED_CLASS, Origin.RESPELT)
            for lemma, tag, share in convert(base, listing)
            if (lemma, tag.pos) not in own
        ]
        found[base] = merged(listings)
    return found


def _with_rooted_names(base: str, listings: list[Listing]) -> list[Listing]:
    """Give a name the root of the noun or adjective that it is spelt like, where that is the commoner: שלום."""
    best = max(listings, key=lambda listing: listing.weight)
    if best.tag.pos not in ("NOUN", "ADJ") or best.lemma != base or best.origin != Origin.LISTED:
        return listings
    return [r._replace(root=best.root) if r.tag.pos == "PROPN" and not r.root else r for r in listings]


def is_withheld(listing: Listing) -> bool:
    """Whether a listing is one of the rare names that training hides, so as to learn what unlisted names are like."""
    return (
        listing.origin == Origin.RARE_NAME
        and not listing.root
        and crc32(listing.lemma.encode()) % _WITHHELD_NAMES == 0
    )


def merged(listings: Iterable[Listing]) -> list[Listing]:
    """Join the listings that say the same, and keep the weightiest, in order."""
    joined: dict[tuple[str, str, Tag], Listing] = {}
    for listing in sorted(listings, key=lambda listing: -listing.weight):
        first = joined.setdefault(listing[:3], listing)
        if first is not listing:
            vowels = (
                "|".join(sorted({*first.vowels.split("|"), *listing.vowels.split("|")}))
                if first.vowels and listing.vowels
                else first.vowels
            )
            joined[listing[:3]] = first._replace(
                weight=first.weight + listing.weight, vowels=vowels, hapax=False
            )
    ranked = sorted(joined.values(), key=lambda listing: -listing.weight)[:_MOST]
    closed = Origin.CLOSED_CLASS
    return [
        listing
        for listing in ranked
        if listing.weight > _NEGLIGIBLE * ranked[0].weight or listing.origin == closed
    ]


def _hebrew_conversions(base: str, listing: Listing) -> Iterator[tuple[str, Tag, float]]:
    tag, features = listing.tag, listing.tag.features
    if tag.pos == "NOUN" and not tag.suffix:  # the treebanks tag the nouns in the name of a body as names
        yield listing.lemma, make_tag("PROPN", Definite=features.get("Definite", "")), _AS_NAME
    if tag.pos == "ADJ":
        yield listing.lemma, make_tag("NOUN", **{**features, "NumType": ""}), _AS_NOUN
        if base == listing.lemma or (base.endswith("ית") and listing.lemma.endswith("י")):
            yield base, Tag("ADV"), _AS_ADVERB


def _arabic_conversions(base: str, listing: Listing) -> Iterator[tuple[str, Tag, float]]:
    tag, lemma = listing.tag, listing.lemma
    if tag.pos in ("NOUN", "ADJ") and not tag.suffix:
        if base == lemma + "ا":
            yield base, Tag("ADV"), _AS_ADVERB
        elif "Definite" not in tag.features:
            yield lemma, make_tag("PROPN", Number=tag.features.get("Number", "")), _AS_NAME / 2
    if tag.pos == "ADJ":
        abstract = tag.features.get("Gender") == "Fem" and base.startswith(lemma) and lemma.endswith("ي")
        yield lemma + "ة" * abstract, tag._replace(pos="NOUN"), _AS_NOUN
    if (
        tag.pos == "NOUN"
        and not lemma.endswith("ة")
        and (lemma[0] == "م" or lemma[1:2] == "ا" or lemma[-1] == "ي")
    ):
        yield lemma, tag._replace(pos="ADJ"), _AS_ADJECTIVE


def add_annotated(listings: Listings, sentences: Iterable[AnnotatedSentence], language: LanguageData) -> None:
    """Add the lemmas and parts of speech that annotated text gives a base and the lexicon does not."""
    grammar = Grammar(language.code)
    missing: dict[tuple[str, str, str], Counter[Tag]] = defaultdict(Counter)
    for sentence in sentences:
        for text, annotation in zip(sentence.tokens, sentence.annotations, strict=True):
            if not annotation or annotation.cut is None or not annotation.lemma or not annotation.pos:
                continue
            word = grammar.word(text)
            base = word.core if word.certain else word.core[len("".join(annotation.cut)) :]
            lemma, pos, features = annotation.lemma, annotation.pos, dict(annotation.features or {})
            alike = [listing for listing in listings.get(base, ()) if listing.tag.pos == pos]
            if (
                len(base) < 2
                or not plain(text).endswith(base)
                or pos in ("PUNCT", "SYM", "X")
                or any(language.fold(r.lemma) == language.fold(lemma) for r in alike)
            ):
                continue
            if language.code == "ar":
                features = {name: features.get(name, "") for name in _ARABIC_FEATURES}
            if (annotation.features is None and pos == "VERB") or annotation.suffix == base:
                continue
            if alike and pos not in ("NOUN", "VERB", "ADJ"):
                continue
            missing[base, lemma, pos][Tag(pos, write_feats(features), annotation.suffix or "")] += 1
    for (base, lemma, pos), tags in missing.items():
        others = listings.get(base, [])
        rooted = [r for r in (*others, *listings.get(lemma, ())) if r.lemma == lemma] or others * (
            pos != "PROPN"
        )
        weight = min(max(_LEAST, _EACH_USE * sum(listing.weight for listing in others)), _MOST_A_USE)
        root, offset = (rooted[0].root, rooted[0].stem_offset) if rooted else ("", 0)
        added = [
            Listing(
                lemma,
                root,
                tag,
                _PREFIX_CLASSES.get(pos, "function"),
                offset,
                Origin.TREEBANK,
                weight * count**0.5,
                hapax=tags.total() == 1,
            )
            for tag, count in tags.items()
        ]
        listings[base] = sorted([*others, *added], key=lambda listing: -listing.weight)
