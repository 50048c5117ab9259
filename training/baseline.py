"""What the default prefix models of format 1 came with, so that a migration can tell what a user added to one."""

from spacy_semitic.lang import get_language
from spacy_semitic.models.store import Model, pack_strings
from spacy_semitic.morphology.analyser import default_analyser
from spacy_semitic.morphology.migration import BASELINE

from .sources import Sources


def build(sources: Sources, lang: str) -> Model:
    """Keep the old model's counts of cuts, and those of its words that the bundled analyser does not have.

    The source ``first-release`` is this project at commit 73cadec.
    """
    old = Model.from_bytes(
        sources.path(f"first-release/spacy_semitic/models/{lang}-prefixes-context.model").read_bytes()
    )
    trie, codec = default_analyser(lang).bundle.lattice.lexicon.trie, get_language(lang).codec
    words = [word.decode(codec) for word in old.arrays["table.words"].tolist()]
    model = Model(
        BASELINE, lang, {"prefixes": old.settings["prefixes"], "table_size": len(words)}, sources=old.sources
    )
    model.put("memory", old.part("memory"))
    model.arrays["unlisted"] = pack_strings(word for word in words if trie.find(word) < 0)
    return model
