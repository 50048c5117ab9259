"""Default models of format 1, cut down to the parts that say what a user taught them."""

import numpy as np
import pytest
import spacy

from spacy_semitic import SemiticError
from spacy_semitic.components import base
from spacy_semitic.components.prefixes import Prefixes
from spacy_semitic.components.roots import Roots
from spacy_semitic.lang import get_language
from spacy_semitic.models.store import Model, bundled, pack_strings, unpack_strings
from spacy_semitic.morphology.migration import BASELINE, OLD_PREFIXES, OLD_ROOTS
from spacy_semitic.text.grammar import Grammar


def old_prefixes(lang="he", cuts=(), raw=()):
    """Return the bundled model after it was fitted on ``cuts``, six times each, and on ``raw`` words."""
    baseline, cuts = Model.from_bytes(bundled(BASELINE, lang)), dict(cuts)
    memory, model = baseline.part("memory"), Model(OLD_PREFIXES, lang, baseline.settings)
    places = [Grammar.of(lang).cuts(word).index(cut) for word, cut in cuts.items()]
    model.arrays = {
        "memory.words": pack_strings([*unpack_strings(memory["words"]), *cuts]),
        "memory.places": np.append(memory["places"], np.array(places, np.uint8)),
        "memory.counts": np.append(memory["counts"], np.full(len(cuts), 6, np.float32)),
        "table.words": np.array(
            [b""] * baseline.settings["table_size"] + [word.encode(get_language(lang).codec) for word in raw]
        ),
    }
    return model.to_bytes()


def old_roots(words, lang="he", method="context"):
    model = Model(OLD_ROOTS, lang) if method == "context" else Model.from_bytes(bundled("roots-daya", lang))
    model.settings["words"] = words
    return model.to_bytes()


def opened(prefixes, roots, lang="he", method="context"):
    nlp = spacy.blank(lang)
    nlp.add_pipe("semitic_prefixes").from_bytes(prefixes)
    nlp.add_pipe("semitic_roots", config={"method": method}).from_bytes(roots)
    return nlp


@pytest.mark.parametrize("lang", ["he", "ar"])
def test_an_untouched_pipeline_was_taught_nothing(lang):
    assert not opened(old_prefixes(lang), old_roots({}, lang), lang).get_pipe("semitic_roots").teaching()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["context", "daya"])
def test_words_and_cuts_are_kept_and_saved_again(tmp_path, method):
    raw = "בזמזוך לבזמזוך מבזמזוך ובזמזוך".split()
    prefixes = old_prefixes(cuts={"בענן": (), "משגרוף": ("מ",)}, raw=raw)
    roots = old_roots({"בלוגר": "בלגר", "שולחנ": "", "משגרופ": "שגרף"}, method=method)
    nlp = opened(prefixes, roots, method=method)
    nlp.to_disk(tmp_path)
    for each in (nlp, spacy.load(tmp_path)):
        doc = each("והבלוגרים בשולחן משגרוף בענן בזמזוך")
        assert [token._.prefixes for token in doc] == [("ו", "ה"), ("ב",), ("מ",), (), ()]
        assert [token._.root for token in doc[:3]] == ["בלגר", None, "שגרף"]


def test_a_folded_word_does_not_become_a_lemma():
    nlp = opened(b"", old_roots({"اسلامي": "", "ازلبوخ": "زلبخ"}, "ar"), "ar")
    nlp.add_pipe("semitic_morphology")
    assert [(t.lemma_, t._.root) for t in nlp("الإسلامي أزلبوخ")] == [("إسلامي", None), ("أزلبوخ", "زلبخ")]


@pytest.mark.parametrize("words", [{"": "בלגר"}, {"בלוגר": 3}, {"בלוגר": "x"}, ["בלוגר"]])
def test_damaged_old_words_are_reported(words):
    with pytest.raises(SemiticError, match="damaged"):
        opened(b"", old_roots(words))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["context", "daya"])
def test_components_that_the_first_release_pickled(he, method):
    state = {"lang": "he", "name": "old", "scorer": None, "_engine": None, "_origin": None}
    prefixes = base._restore(
        Prefixes,
        state
        | {
            "method": "context",
            "_stored": old_prefixes(cuts={"בענן": ()}),
            "_sequences": None,
            "_threshold": None,
        },
    )
    roots = base._restore(
        Roots, state | {"method": method, "_stored": old_roots({"מכתב": "מכת"}, "he", method)}
    )
    doc = roots.add_words({"בזף": "בזז"})(prefixes(he.make_doc("בענן במכתב בזף")))
    assert (doc[0]._.prefixes, doc[1]._.root, doc[2]._.root) == ((), "מכת", "בזז")
