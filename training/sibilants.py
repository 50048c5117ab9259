"""Which Hebrew words have שׂ, where the plain form writes ש for it and for שׁ alike."""

from collections import defaultdict
from collections.abc import Iterator

from spacy_semitic.lang.hebrew import SHIN_DOT, SIN_DOT
from spacy_semitic.models.store import Model, pack_strings
from spacy_semitic.morphology.pointed import sibilant_key

from . import pointed_hebrew
from .listings import Listings
from .sources import Sources, labels


def put_sibilants(model: Model, sources: Sources, listings: Listings) -> None:
    """Store the words that have שׂ, and those of them that have a homograph with שׁ.

    A word that no pointed source has goes by the project's list, the other uses of its lemma, or its root.
    """
    dots: dict[tuple[str, ...], set[str]] = defaultdict(set)
    for root, lemma, pos, dot in _attested(sources, listings):
        for evidence in (root, lemma, pos), (root, lemma), (root,):
            dots[evidence].add(dot)
    del dots["",]
    words = {(r.root, r.lemma, r.tag.pos) for found in listings.values() for r in found if "ש" in r.lemma}
    listed = {lemma: {SIN_DOT if letter == "sin" else SHIN_DOT} for lemma, letter in labels("he-sin.tsv")}
    known = {
        sibilant_key(lemma, root, pos): dots.get((root, lemma, pos))
        or listed.get(lemma)
        or dots.get((root, lemma))
        or dots.get((root,), set())
        for root, lemma, pos in sorted(words)
    }
    model.arrays["sin_words"] = pack_strings(key for key, found in known.items() if SIN_DOT in found)
    model.arrays["sin_or_shin_words"] = pack_strings(key for key, found in known.items() if len(found) > 1)


def _attested(sources: Sources, listings: Listings) -> Iterator[tuple[str, str, str, str]]:
    """Yield the root, the lemma, the part of speech and the dot of each pointed word that has one."""
    forms = (
        *pointed_hebrew.biblical_forms(sources),
        *pointed_hebrew.dictionary_forms(sources),
        *pointed_hebrew.modern_forms(sources, listings),
    )
    for form in forms:
        marks = "".join(form.marks)
        if dot := next((dot for dot in (SIN_DOT, SHIN_DOT) if dot in marks), ""):
            yield form.listing.root, form.listing.lemma, form.listing.tag.pos, dot
