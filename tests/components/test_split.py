import pytest
import spacy
from hypothesis import given
from samples import SEMITIC
from spacy.matcher import Matcher
from spacy.tokens import Doc, Span, Token

import spacy_semitic
from spacy_semitic import SemiticError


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
