"""The bundled root models."""

from ..roots import daya_training
from ..store import Model
from . import daya_data, lexicon
from .sources import Sources, credits


def build_daya(sources: Sources, lang: str) -> Model:
    examples = daya_data.examples(sources, lang)
    model = daya_training.train(
        examples, lang, daya_data.root_list(sources, lang), daya_data.rootless(sources, lang)
    )
    model.sources = credits(*lexicon.SOURCES[lang])
    return model
