"""spaCy's matchers and JSON, on our attributes."""

import json

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.matcher import Matcher, PhraseMatcher
from spacy.tokens import Doc, DocBin

import spacy_semitic
from spacy_semitic import SemiticError

EXTENSIONS = ["root", "prefixes", "base", "roots", "radicals", "suffix", "pattern", "analyses"]
TEXTS = {
    "he": "ובמכתביהם של הַיְּלָדִים, שנכתבו ב-1948,\nנמצאו גם שירים במבנה חדש.",
    "ar": "وبكتبهم قرأ الطلاب للمرة الأولى، في 2020، عن القَاهِرَة.",
}


@pytest.mark.parametrize(
    ("lang", "attr", "phrase", "text", "found"),
    [
        ("he", "LEMMA", "ילד קטן", "ראינו את הילדים הקטנים", "הילדים הקטנים"),
        ("he", "NORM", "בית ספר", "הלכנו לְבֵית הַסֵּפֶר", "לְבֵית הַסֵּפֶר"),
        ("ar", "LEMMA", "طالب جديد", "رحبنا بالطلاب الجدد", "بالطلاب الجدد"),
        ("ar", "NORM", "بطاقة جديدة", "دفعت بِالبِطاقة الجديدة", "بِالبِطاقة الجديدة"),
    ],
)
def test_phrase_matcher(pipelines, lang, attr, phrase, text, found):
    nlp = pipelines[lang]
    matcher = PhraseMatcher(nlp.vocab, attr=attr)
    matcher.add("phrase", [nlp(phrase)])
    assert [span.text for span in matcher(nlp(text), as_spans=True)] == [found]


@pytest.mark.parametrize(
    "extensions",
    [{"root_": "כתב"}, {"root_": {"REGEX": "^כת"}}, {"root": {"IN": ["כתב"]}}],
)
def test_matcher_on_roots_beside_words_with_none(he, extensions):
    matcher, doc = Matcher(he.vocab, validate=True), he("הוא כתב לי, ב-1948, מכתב")
    matcher.add("writing", [[{"_": extensions}]])
    assert [span.text for span in matcher(doc, as_spans=True)] == ["כתב", "מכתב"]
    assert (doc[0]._.root, doc[0]._.root_) == (None, "")


def test_matcher_on_patterns(he):
    matcher = Matcher(he.vocab)
    matcher.add("place", [[{"_": {"pattern_": "מקטל"}}]])
    assert [span.text for span in matcher(he("הוא כתב מכתב."), as_spans=True)] == ["מכתב"]


def values(doc, names):
    return [[token._.get(name) for token in doc] for name in names]


def through_json(doc, names):
    return Doc(doc.vocab).from_json(json.loads(json.dumps(doc.to_json(underscore=names))), validate=True)


@pytest.mark.parametrize("lang", TEXTS)
@pytest.mark.parametrize(
    "names", [["root", "prefixes"], EXTENSIONS, *([name] for name in EXTENSIONS)], ids=str
)
def test_json_and_back(pipelines, lang, names):
    doc = pipelines[lang](TEXTS[lang])
    (stored,) = DocBin(docs=[doc], store_user_data=True).get_docs(doc.vocab)
    for source in (doc, stored, through_json(doc, names)):
        again = through_json(source, names)
        assert values(again, names) == values(doc, names)
        assert [token.lemma_ for token in again] == [token.lemma_ for token in doc]


def test_json_of_roots_and_prefixes_gives_bases_and_radicals(he):
    doc = he(TEXTS["he"])
    assert doc.to_json(underscore=["root"])["_"]["root"][:2] == ["כתב", None]
    assert values(through_json(doc, EXTENSIONS[:2]), ["base", "radicals"]) == values(
        doc, ["base", "radicals"]
    )


@given(st.sampled_from(list(TEXTS)), st.text("אבהוכלמשתיּ'\"- .1والبكتةأَﻻ", max_size=20))
def test_json_of_any_text(pipelines, lang, text):
    doc = pipelines[lang](text)
    assert values(through_json(doc, EXTENSIONS), EXTENSIONS) == values(doc, EXTENSIONS)


def test_json_of_a_split_doc():
    nlp = spacy_semitic.load("he")
    nlp.add_pipe("semitic_split", config={"suffixes": True})
    doc = nlp(TEXTS["he"])
    assert values(through_json(doc, EXTENSIONS), EXTENSIONS) == values(doc, EXTENSIONS)


def test_a_new_analysis_outdates_what_json_gave(he):
    data = he("מכתבים").to_json(underscore=["suffix"])
    data["_"]["suffix"] = ["ם"]
    doc = Doc(he.vocab).from_json(data)
    assert (doc[0]._.suffix, he(doc)[0]._.suffix) == ("ם", "")
    with pytest.raises(SemiticError, match="a value for each of the 1 tokens"):
        doc._.root = ["כתב", "כתב"]


def test_a_doc_extension_of_the_user_is_kept(he, monkeypatch):
    monkeypatch.setitem(spacy.tokens.underscore.Underscore.doc_extensions, "root", ("mine", None, None, None))
    doc = spacy_semitic.load("he")("מכתב")
    assert (doc._.root, doc[0]._.root) == ("mine", "כתב")
