import pickle
import runpy
import unicodedata
from itertools import product
from pathlib import Path

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_semitic.components.morphs  # noqa: F401
from spacy_semitic import SemiticError, learn_morphs
from spacy_semitic.models.store import Model
from spacy_semitic.morphs import contexts, learning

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
@pytest.mark.parametrize(("lang", "f1"), [("en", 0.78), ("cs", 0.72)])
def test_accuracy_on_the_dev_sets(shared, lang, f1):
    pytest.importorskip("wordfreq")
    score = runpy.run_path(str(shared / "score.py"))
    rows = score["read"](shared / f"gold/morphs-{lang}-words-dev.jsonl.gz")
    found = score["boundary_scores"](rows, learn_morphs(score["word_counts"](rows, lang)).segment)
    assert found["f1"] >= f1
    assert found["precision"] >= 0.65


def learned_from_wordfreq(lang, size):
    wordfreq = pytest.importorskip("wordfreq")
    words = filter(str.isalpha, wordfreq.top_n_list(lang, size))
    return learn_morphs({word: wordfreq.word_frequency(word, lang) for word in words})


def prefixes(morphs):
    return [affix.text for affix in morphs.affixes if affix.kind == "prefix"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lang", "words"),
    [
        ("he", "ממשל+ה ה+ממשל+ה משפח+ה שלום מכתב לשון ו+ב+בית ה+משחק טוב+ים"),
        ("ar", "وزير ال+وزير برنامج لبنان بيروت وطن و+ال+كتاب ال+مملك+ة"),
    ],
    ids=["he", "ar"],
)
def test_common_words_keep_their_stems(lang, words):
    segment = learned_from_wordfreq(lang, 30_000).segment
    assert ["+".join(segment(word.replace("+", ""))) for word in words.split()] == words.split()


@pytest.mark.slow
def test_verb_stems_are_no_prefixes_and_prefixes_are():
    turkish = prefixes(learned_from_wordfreq("tr", 25_000))
    assert len(turkish) < 25
    assert not {"yap", "ver", "gel", "kullan", "bırak", "konuş", "unut", "k"} & set(turkish)
    assert set(prefixes(learned_from_wordfreq("id", 15_000))[:8]) >= {"di", "ber", "ter", "ke", "meng"}


def test_a_word_far_commoner_than_its_stem_has_no_prefix():
    stems = [first + second + "mo" for first in "bdfgklnp" for second in "aeiu"]
    counts = {stem: 40 * (1 + at % 8) ** 2 for at, stem in enumerate(stems)}
    counts |= {"w" + stem: count // 20 for stem, count in counts.items()} | {"zaro": 1}
    assert learn_morphs(counts | {"wzaro": 1}).segment("wzaro") == ("w", "zaro")
    assert learn_morphs(counts | {"wzaro": 100_000}).segment("wzaro") == ("wzaro",)


def test_places_with_one_context_are_cut_alike():
    words = [start + "alizes" for start in ("re", "ide", "leg", "fin", "loc", "voc")] + ["other"]
    found, model = np.zeros((len(words), 8)), Model("morphs-joint", "xx")
    for row, word in enumerate(words[1:6], 1):
        found[row, len(word) - 2] = 1
    found[6, 1] = 1
    pooled = contexts.pool(words, found, model) > contexts.CUT_THRESHOLD
    assert [np.flatnonzero(row).tolist() for row in pooled] == [[6], *[[7]] * 5, [1]]
    vote = contexts.ContextVote(model)
    assert (vote("moralizes", 0), vote("quick", 1 << 2)) == (1 << 8, 1 << 2)


@pytest.mark.filterwarnings("ignore:.*W095")
def test_a_stored_model_of_format_2():
    nlp = spacy.load(Path(__file__).parents[1] / "stored" / "2" / "morphs")
    found = ["+".join(token._.morphs) for token in nlp("Unpacked paint rezipping blorking")]
    assert found == ["Un+pack+ed", "paint", "re+zipp+ing", "blork+ing"]
