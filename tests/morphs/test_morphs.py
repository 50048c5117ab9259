import pickle
import runpy
import unicodedata
from itertools import product

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_semitic.components.morphs  # noqa: F401
from spacy_semitic import SemiticError, learn_morphs
from spacy_semitic.morphs import learning

STEMS = "walk talk jump play kick cook pull push work paint wash print load pack fold mix café".split()
COUNTS = {
    "".join(parts): 100 // (1 + len(parts[0] + parts[2]))
    for parts in product(("", "un", "re"), STEMS, ("", "s", "ed", "ing"))
}
TEXT = " ".join(COUNTS)
METHODS = pytest.mark.parametrize("method", ["joint", "argamon"])
LEARNED = {method: learn_morphs(COUNTS, method) for method in ("joint", "argamon")}


def test_prefixes_and_suffixes_are_found_together():
    morphs = LEARNED["joint"]
    assert morphs.segmentations["unpacked"] == ("un", "pack", "ed")
    assert morphs.segmentations["paint"] == ("paint",)
    kinds = dict.fromkeys(["un", "re"], "prefix") | dict.fromkeys(["s", "ed", "ing"], "suffix")
    assert {affix.text: affix.kind for affix in morphs.affixes} == kinds
    savings = [affix.saving for affix in morphs.affixes]
    assert savings == sorted(savings, reverse=True)
    assert all(affix.text in example for affix in morphs.affixes for example in affix.examples)
    assert morphs.description_lengths[-1] < 0.8 * morphs.description_lengths[0]


def test_unseen_words_are_cut():
    morphs = learn_morphs({word: count for word, count in COUNTS.items() if word != "refolding"})
    assert morphs.segment("refolding") == ("re", "fold", "ing")
    assert morphs.segment("unzipping") == ("un", "zipp", "ing")


def test_case_points_and_accents_stay_with_their_letters():
    segment = LEARNED["joint"].segment
    assert segment("UnPacked") == ("Un", "Pack", "ed")
    assert segment(unicodedata.normalize("NFD", "cafés")) == ("cafe\u0301", "s")
    nouns = "מלכ ספר ילד דגל כלב סוס גמל בגד שיר חדר".split()
    hebrew = learn_morphs(
        [n.replace("מלכ", "מלך") for n in nouns] + [n + e for n in nouns for e in ("ים", "נו")]
    )
    assert hebrew.segment("מְלָכִים") == ("מְלָכִ", "ים")
    assert {affix.text for affix in hebrew.affixes} == {"ים", "נו"}


@METHODS
@given(
    st.text()
    | st.lists(st.sampled_from(["un", "pack", "ß", "İ", "ﻻ", "\u05b8", "\u0301", "s", " "])).map("".join)
)
def test_morphs_join_to_any_word(method, word):
    morphs = LEARNED[method].segment(word)
    assert "".join(morphs) == word
    assert all(morphs)


@pytest.mark.slow
@METHODS
@pytest.mark.filterwarnings("error")
@given(st.dictionaries(st.text(max_size=8) | st.text("ab"), st.floats(1e-30, 1e18), max_size=8))
def test_any_list_can_be_learned_from(method, counts):
    morphs = learn_morphs(counts | {"a": 1}, method)
    assert all("".join(cut) == word for word, cut in morphs.segmentations.items())
    assert all(abs(length) < float("inf") for length in morphs.description_lengths)


@METHODS
def test_order_and_form_of_the_input_do_not_matter(method):
    backwards = learn_morphs(dict(reversed(COUNTS.items())), method)
    from_text = learn_morphs(
        " 12, ".join(f"{word.title()} " * count for word, count in COUNTS.items()), method
    )
    for other in backwards, from_text:
        assert other.segmentations == LEARNED[method].segmentations
        assert other.affixes == LEARNED[method].affixes


def test_frequencies_count():
    flat = learn_morphs(dict.fromkeys(COUNTS, 1))
    assert flat.affixes[0].saving != LEARNED["joint"].affixes[0].saving


def test_words_past_the_limits_are_not_learned_from(monkeypatch):
    monkeypatch.setattr(learning, "MAX_WORDS", len(COUNTS))
    long = "walk" * 20 + "ing"
    morphs = learn_morphs(COUNTS | {"jumpings": 1, long: 500})
    assert morphs.description_lengths == LEARNED["joint"].description_lengths
    assert morphs.segmentations["jumpings"] == ("jump", "ing", "s")
    assert morphs.segmentations[long] == (long,)


@pytest.mark.parametrize(
    ("counts", "settings", "message"),
    [
        ({}, {}, "no words"),
        ("12 ... 34", {}, "no words"),
        (5, {}, "counts or texts"),
        ([("walk", 5)], {}, "as a dict"),
        ({5: 5}, {}, "must be a string"),
        *(({"walk": count}, {}, "count of 'walk'") for count in (-1, "3", None, float("nan"), 10**400)),
        (COUNTS, {"method": "best"}, "unknown method"),
        (COUNTS, {"side": "prefix"}, "for the method 'argamon'"),
        (COUNTS, {"method": "argamon", "model": 3}, "unknown model"),
        (COUNTS, {"method": "argamon", "alpha": 1}, "for model '1a'"),
        (COUNTS, {"method": "argamon", "steps": 0}, "whole number"),
        (COUNTS, {"sides": "both"}, "unknown setting"),
    ],
)
def test_bad_input_is_named(counts, settings, message):
    with pytest.raises(SemiticError, match=message):
        learn_morphs(counts, **settings)


def pipeline(method, fitted=True):
    nlp = spacy.blank("xx")
    component = nlp.add_pipe("mdl_morphs", config={"method": method})
    if fitted:
        assert component.fit([nlp.make_doc(TEXT)]) is component
    return nlp


def cuts(tokens):
    return [token._.morphs for token in tokens]


@pytest.mark.slow
@METHODS
def test_the_component_learns_and_travels(method, tmp_path):
    with pytest.raises(SemiticError, match="call fit"):
        pipeline(method, fitted=False)("walked")
    nlp, text, right = pipeline(method), "Walked 1990s !", [("Walk", "ed"), ("1990s",), ("!",)]
    nlp.to_disk(tmp_path)
    initialized = pipeline(method, fitted=False)
    initialized.initialize(lambda: [Example.from_dict(initialized.make_doc(TEXT), {})])
    from_bytes = pipeline(method, fitted=False).from_bytes(nlp.to_bytes())
    for copy in nlp, spacy.load(tmp_path), initialized, from_bytes, pickle.loads(pickle.dumps(nlp)):
        assert cuts(copy(text)) == right
    assert [cuts(doc) for doc in nlp.pipe([text, ""], n_process=2)] == [right, []]


def test_annotations_survive_what_spacy_does_to_a_doc():
    nlp = pipeline("joint")
    doc, right = nlp("unpacked walks"), [("un", "pack", "ed"), ("walk", "s")]
    packed = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    assert cuts(next(DocBin().from_bytes(packed).get_docs(nlp.vocab))) == right
    assert cuts(doc[1:].as_doc(copy_user_data=True)) == right[1:]
    assert cuts(Doc.from_docs([doc, doc])) == right * 2
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:])
    assert cuts(doc) == [("un", "pack", "ed", " walks")]
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[0], ["un", "packed walks"], [(doc[0], 1), (doc[0], 1)])
    assert cuts(doc) == [("un",), ("packed walks",)]


def test_a_model_of_the_other_method_is_refused():
    with pytest.raises(SemiticError, match="morphs-argamon model"):
        pipeline("joint").get_pipe("mdl_morphs").from_bytes(
            pipeline("argamon").get_pipe("mdl_morphs").to_bytes()
        )


@pytest.mark.slow
@pytest.mark.parametrize(("lang", "f1"), [("en", 0.74), ("cs", 0.64)])
def test_accuracy_on_the_dev_sets(shared, lang, f1):
    pytest.importorskip("wordfreq")
    score = runpy.run_path(str(shared / "score.py"))
    rows = score["read"](shared / f"gold/morphs-{lang}-words-dev.jsonl.gz")
    found = score["boundary_scores"](rows, learn_morphs(score["word_counts"](rows, lang)).segment)
    assert found["f1"] >= f1
    assert found["precision"] >= 0.65
