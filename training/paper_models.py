"""The bundled models of the papers' methods for prefixes and roots."""

from itertools import islice

from spacy_semitic.lang import get_language
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.papers import daya_training, dinur

from . import daya_data, lexicon
from .sources import RAW, Sources, credits, frequencies


def build_dinur(sources: Sources, lang: str) -> Model:
    if lang == "he":
        # The raw Hebrew text is a third of the paper's, so wordfreq's counts of raw text make up for it.
        shares = islice(frequencies(lang, get_language(lang).letters).items(), 250_000)
        counts = {word: max(1, round(share * 2e7)) for word, share in shares}
        model = dinur.train(sources.raw_sentences(lang), lang, frequencies=counts)
        model.sources = credits(*RAW[lang], "wordfreq")
    else:
        model = dinur.train(islice(sources.raw_sentences(lang), 130_000), lang, min_count=3)
        model.sources = credits(*RAW[lang])
    return model


def build_daya(sources: Sources, lang: str) -> Model:
    examples, roots = daya_data.examples(sources, lang), daya_data.root_list(sources, lang)
    model = daya_training.train(examples, lang, roots, daya_data.rootless(sources, lang))
    model.sources = credits(*lexicon.SOURCES[lang])
    return model
