"""The bundled analyser: its lexicon, its guesser and its weights."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from spacy_semitic.lang import get_language
from spacy_semitic.models.store import Model
from spacy_semitic.morphology import vowels
from spacy_semitic.morphology.analyser import KIND, Analyser, open_bundle
from spacy_semitic.morphology.kernel.lattice import Lattice
from spacy_semitic.morphology.tags import Tag, pack_inflections
from spacy_semitic.morphology.teaching import WEIGHT_SLOTS, Teaching
from spacy_semitic.morphology.tokens import TokenReader
from spacy_semitic.morphology.training import learning
from spacy_semitic.morphology.training.learning import AnnotatedSentence
from spacy_semitic.util.arrays import Array

from . import annotated_text, arabic_lexicon, hebrew_lexicon, lexicon, pointed_hebrew
from .guessing_rules import put_rules
from .listings import Listings, add_annotated, expand
from .packing import Inflections, put_lexicon
from .prefix_classes import NEGATED, PREFIX_CLASSES
from .sibilants import put_sibilants
from .sources import TREEBANKS, Sources, credits

#: The schedule of training. Chosen on the dev sets.
EPOCHS, RATE = 7, 0.12
#: Weights are rounded to this step, which changes no score on the dev sets and halves the file.
_WEIGHT_STEP = 1 / 128
#: Pointed forms, and the texts whose sentences the labels point into.
_OTHER_SOURCES = {
    "he": ("unimorph-heb", "hebrew-wikipedia", "knesset-protocols"),
    "ar": ("arabic-wikipedia",),
}
_NAMES = {"he": hebrew_lexicon.NAME, "ar": arabic_lexicon.NAME}
_ABBREVIATIONS = {
    "he": [Tag("PROPN", "Abbr=Yes"), Tag("NOUN", "Abbr=Yes|Gender=Masc|Number=Sing"), Tag("NUM")],
    "ar": [Tag("PROPN", "Abbr=Yes")],
}


def build(sources: Sources, lang: str) -> Model:
    """Build a language's analyser. It is trained twice: a model of the treebanks completes the model-labelled text."""
    treebanks, labelled = (
        annotated_text.treebanks(sources, lang),
        [*annotated_text.model_labelled(sources, lang)],
    )
    known = lexicon.build(sources, lang)
    listings = all_listings(sources, known)
    model, hapaxes = untrained(known, listings, treebanks + labelled)
    if lang == "he":
        put_sibilants(model, sources, listings)
    cuts = [*annotated_text.hebrew_cuts(sources)] if lang == "he" else []
    biblical = (
        [*annotated_text.biblical(sources), *annotated_text.pointed_relatives(sources)]
        if lang == "he"
        else ()
    )
    renamed = [*annotated_text.with_other_names(treebanks + labelled, listings, lang)]

    first_weights = trained_weights(model, hapaxes, treebanks + cuts)
    first = Analyser(
        Teaching(lang), open_bundle(replace(model, arrays=model.arrays | {"weights": first_weights}))
    )
    labelled = [annotated_text.completed(sentence, first) for sentence in labelled]
    edited = [*annotated_text.edited_arabic(sources, first)] if lang == "ar" else []
    model.arrays["weights"] = trained_weights(
        model, hapaxes, [*treebanks, *labelled, *renamed, *cuts, *biblical, *edited]
    )
    model.sources = credits(*lexicon.SOURCES[lang], *TREEBANKS[lang], *_OTHER_SOURCES[lang])
    return model


def all_listings(sources: Sources, known: lexicon.WeighedLexicon) -> Listings:
    """List the generated readings and, for Hebrew, the pointed ones."""
    listings = expand(known)
    if known.language.code == "he":
        pointed = pointed_hebrew.listings(sources, listings)
        _add_hebrew_vowels(listings, sources)
        for key, found in pointed.items():
            listings[key] = sorted([*listings.get(key, ()), *found], key=lambda listing: -listing.weight)
    return listings


def _add_hebrew_vowels(listings: Listings, sources: Sources) -> None:
    """Give readings the vowels that pointed forms show, for words that are written with only some of them."""
    hebrew = get_language("he")
    shown: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for form in (*pointed_hebrew.biblical_forms(sources), *pointed_hebrew.modern_forms(sources, listings)):
        shown[form.letters, form.listing.lemma, form.listing.tag.pos].add(
            vowels.pronunciation(form.marks, hebrew)
        )
    for base in {base for base, _, _ in shown} & listings.keys():
        listings[base] = [
            listing._replace(vowels="|".join(sorted(shown.get((base, listing.lemma, listing.tag.pos), ()))))
            for listing in listings[base]
        ]


def untrained(
    known: lexicon.WeighedLexicon, listings: Listings, tagged: list[AnnotatedSentence]
) -> tuple[Model, Array]:
    """Return a model with no weights, and which rows of its lexicon are hapaxes."""
    language, inflections = known.language, Inflections()
    listings = dict(listings)
    add_annotated(listings, tagged, language)
    settings = {
        "prefixes": language.prefixes,
        "negated_classes": [list(map(PREFIX_CLASSES.index, pair)) for pair in NEGATED.items()],
        "damping_offset": round(math.log(sum(share**lexicon.DAMPING for share in known.shares.values())), 2),
        "name": inflections.number(_NAMES[language.code], "name", 0),
        "abbreviations": [inflections.number(tag, "noun", 0) for tag in _ABBREVIATIONS[language.code]],
    }
    model = Model(KIND, language.code, settings, {"prefix_shares": np.log(known.prefixes).astype(np.float16)})
    hapaxes = put_lexicon(model, listings, known.shares, language, inflections)
    put_rules(model, listings, language, inflections)
    model.arrays["inflections"] = pack_inflections(inflections)
    return model, hapaxes


def trained_weights(model: Model, hapaxes: Array, sentences: list[AnnotatedSentence]) -> Array:
    language = get_language(model.lang)
    hidden = Model(
        KIND,
        model.lang,
        model.settings,
        model.arrays | {"readings.weight": model.arrays["readings.weight"] * ~hapaxes},
    )
    reader = TokenReader(language, Lattice(hidden, language))
    weights = learning.train(
        np.zeros(WEIGHT_SLOTS), learning.prepare(sentences, reader), reader, epochs=EPOCHS, rate=RATE
    )
    return (np.round(weights / _WEIGHT_STEP) * _WEIGHT_STEP).astype(np.float16)
