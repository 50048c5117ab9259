import pickle

import pytest
import spacy
from hypothesis import given
from samples import SEMITIC
from spacy.matcher import Matcher
from spacy.tokens import Doc, DocBin, Span, Token
from spacy.training import Example

import spacy_semitic
from spacy_semitic import SemiticError
from spacy_semitic.components.pipeline import blank
from spacy_semitic.components.split import Splitter


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy_semitic.load("he")
    nlp.add_pipe("semitic_split")
    return nlp


def test_patterns_find_the_base(nlp):
    doc = nlp("ובירושלים ירד גשם")
    matcher = Matcher(nlp.vocab)
    matcher.add("city", [[{"TEXT": "ירושלים"}]])
    assert [span.start_char for span in matcher(doc, as_spans=True)] == [2]
    ruler = spacy.pipeline.EntityRuler(nlp, patterns=[{"label": "GPE", "pattern": "ירושלים"}])
    assert [entity.text for entity in ruler(doc).ents] == ["ירושלים"]


def test_roots_move_to_the_base(nlp):
    doc = nlp("וְהַיְלָדִים שיחקו. ב-1948 לא")
    assert [token._.root for token in doc][:4] == [None, None, "ילד", "שחק"]
    assert [doc[2].text[at] for at in doc[2]._.radicals] == list("ילד")
    assert [sentence.text for sentence in doc.sents] == ["וְהַיְלָדִים שיחקו.", "ב-1948 לא"]


def test_roots_may_come_after_the_split():
    nlp = spacy.blank("he")
    for name in ("semitic_prefixes", "semitic_split", "semitic_roots"):
        nlp.add_pipe(name)
    assert [token._.root for token in nlp("וכשהילדים")] == [None, None, None, "ילד"]


def test_other_annotations_stay(nlp):
    Token.set_extension("note", default=None, force=True)
    doc = Doc(
        nlp.vocab,
        ["הילד", "גר", "בבית", "הנשיא"],
        lemmas=["ילד", "גר", "בית", "נשיא"],
        pos=["NOUN", "VERB", "NOUN", "NOUN"],
        morphs=["Number=Sing", "", "", ""],
        heads=[1, 1, 1, 2],
        deps=["nsubj", "ROOT", "obl", "compound"],
        ents=["O", "O", "B-FAC", "I-FAC"],
    )
    doc.spans["mine"] = [Span(doc, 0, 2, "clause")]
    doc.cats, doc.user_data["source"], doc[2]._.note, doc[0].norm_ = {"news": 1.0}, "a", "here", "child"
    with nlp.select_pipes(disable="semitic_morphology"):
        new = nlp(doc)
    assert [token.text for token in new] == ["ה", "ילד", "גר", "ב", "בית", "ה", "נשיא"]
    assert [token.head.i for token in new] == [1, 2, 2, 4, 2, 6, 4]
    assert [token.norm_ for token in new][:5] == ["ה", "child", "גר", "ב", "בית"]
    assert (new[1].lemma_, new[1].pos_, new[1].dep_, str(new[1].morph)) == (
        "ילד",
        "NOUN",
        "nsubj",
        "Number=Sing",
    )
    assert [(token.lemma_, token.pos_, token.has_morph()) for token in new[:1]] == [("ה", "DET", True)]
    assert [(e.text, e.label_) for e in new.ents] == [("בבית הנשיא", "FAC")]
    assert [(s.text, s.label_) for s in new.spans["mine"]] == [("הילד גר", "clause")]
    assert (new.cats, new.user_data["source"], new[3]._.note, new[4]._.note) == (
        {"news": 1.0},
        "a",
        None,
        "here",
    )


def test_contexts_pass_through(nlp):
    assert [(len(doc), n) for doc, n in nlp.pipe([("בבית", 7)], as_tuples=True)] == [(2, 7)]


@given(SEMITIC)
def test_the_text_is_unchanged(nlp, text):
    doc = nlp(text)
    assert doc.text == text
    assert all(token._.base == token.text for token in doc)


def test_needs_prefixes():
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_split")
    with pytest.raises(SemiticError, match="add semitic_prefixes"):
        nlp("בבית")


def pipeline(*names, suffixes=True, lang="he"):
    nlp = blank(lang)
    for name in names:
        if name in ("dinur", "daya"):
            nlp.add_pipe("semitic_prefixes" if name == "dinur" else "semitic_roots", config={"method": name})
        else:
            nlp.add_pipe(f"semitic_{name}", config={"suffixes": suffixes} if name == "split" else {})
    return nlp


@pytest.fixture(scope="module")
def with_suffixes():
    return pipeline("morphology", "split")


@pytest.mark.parametrize(
    "names",
    [
        "morphology split",
        "prefixes split roots morphology",
        "prefixes roots morphology split",
        "dinur split morphology",
        "dinur daya morphology split",
        "prefixes split daya morphology",
    ],
)
def test_each_part_has_its_own_analysis_wherever_the_split_stands(names):
    nlp = pipeline(*names.split())
    doc = nlp("ובספריו נכתבו שירים")
    (stored,) = DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    for parts in (doc[:4], stored[:4]):
        assert [(t.text, t.lemma_, t.pos_, t.norm_, t._.root, t._.pattern) for t in parts] == [
            ("ו", "ו", "CCONJ", "ו", None, None),
            ("ב", "ב", "ADP", "ב", None, None),
            ("ספרי", "ספר", "NOUN", "ספרי", "ספר", "קטל"),
            ("ו", "הוא", "PRON", "ו", None, None),
        ]
        assert [token._.radicals for token in parts] == [(), (), (0, 1, 2), ()]
        assert (parts[2].morph.get("Number"), parts[3].morph.get("Poss")) == (["Plur"], ["Yes"])
        for token in parts:
            best = token._.analyses[0]
            assert (best.lemma, best.pos, best.morph) == (token.lemma_, token.pos_, str(token.morph))
            assert {(a.prefixes, a.suffix) for a in token._.analyses} == {((), token._.suffix)} == {((), "")}


def test_a_suffix_stays_by_default(nlp):
    assert [(token.text, token._.suffix) for token in nlp("ובמכתביהם")] == [
        ("ו", ""),
        ("ב", ""),
        ("מכתביהם", "הם"),
    ]


def test_pointed_parts_have_plain_norms():
    doc = pipeline("morphology", "split", lang="ar")("وَبِكِتَابِهِمْ")
    assert [(token.text, token.norm_) for token in doc] == [
        ("وَ", "و"),
        ("بِ", "ب"),
        ("كِتَابِ", "كتاب"),
        ("هِمْ", "هم"),
    ]


def test_parts_get_no_attribute_that_the_word_lacks():
    doc = pipeline("prefixes", "split")("ובמכתביהם")
    assert len(doc) == 4
    assert not any(map(doc.has_annotation, ("LEMMA", "POS", "MORPH")))


def test_a_cut_that_a_user_sets_is_followed(he, with_suffixes):
    doc = he("שמחה")
    doc[0]._.prefixes = ("ש",)
    new = with_suffixes.get_pipe("semitic_split")(doc)
    assert (new[0].text, new[0]._.analyses[0].pos) == ("ש", "SCONJ")


def test_a_merged_token_keeps_its_end(he, with_suffixes):
    doc = he("בספרו החדש")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[:])
    assert [token.text for token in with_suffixes.get_pipe("semitic_split")(doc)] == ["ב", "ספרו החדש"]


def test_scores_do_not_depend_on_the_split(he):
    gold = he("וכשבא, קרא בספריהם ובמכתב שלו")
    scores = pipeline("prefixes", "roots", "morphology", "split").evaluate(
        [Example(he.make_doc(gold.text), gold)]
    )
    assert {scores[name] for name in ("prefixes_acc", "root_acc", "lemma_acc", "morph_acc", "suffix_f")} == {
        1
    }


@given(SEMITIC)
def test_any_text_is_unchanged_by_cutting_suffixes(with_suffixes, text):
    doc = with_suffixes(text)
    assert doc.text == text
    for token in doc:
        assert token._.analyses[0].lemma == token.lemma_
        assert all(at is None or at < len(token) for at in token._.radicals)


def test_pickles(he, with_suffixes):
    assert len(pickle.loads(pickle.dumps(with_suffixes))("בספריהם")) == 3
    old = Splitter.__new__(Splitter)
    vars(old).update(name="semitic_split")  # all that the first release stored
    assert len(old(he("בספריהם"))) == 2
