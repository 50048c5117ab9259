import json
import pickle

import pytest
import spacy
from spacy.tokens import Doc, DocBin, Token

import spacy_semitic
from spacy_semitic import SemiticError

TEXT = "וכשהילדים התכתבו בבית. המורה שמחה."


def analysis(tokens):
    return [(t.text, t._.prefixes, t._.base, t._.root, t._.roots, t._.radicals) for t in tokens]


def test_the_documented_example(he):
    token = he(TEXT)[0]
    assert (token._.prefixes, token._.base, token._.root, token._.radicals) == (
        ("ו", "כש", "ה"),
        "ילדים",
        "ילד",
        (4, 5, 6),
    )
    assert token._.roots[0][0] == "ילד"


@pytest.mark.slow
def test_a_saved_pipeline_opens_in_a_new_process_with_no_import(he, tmp_path, python):
    he.to_disk(tmp_path / "saved")
    code = f"import spacy, json; print(json.dumps([[t._.base, t._.root] for t in spacy.load('saved')({TEXT!r})]))"
    assert json.loads(python("-c", code)) == [[t._.base, t._.root] for t in he(TEXT)]


@pytest.mark.slow
def test_a_pickled_pipeline_opens_in_a_new_process(he, tmp_path, python):
    (tmp_path / "nlp").write_bytes(pickle.dumps(he))
    code = f"import pickle; print(ascii(pickle.load(open('nlp', 'rb'))({TEXT!r})[0]._.root))"
    assert python("-c", code).strip() == ascii("ילד")


@pytest.mark.slow
def test_bytes_docbin_and_processes(he):
    expected = analysis(he(TEXT))
    assert analysis(spacy_semitic.load("he").from_bytes(he.to_bytes())(TEXT)) == expected
    data = DocBin(docs=[he(TEXT)], store_user_data=True).to_bytes()
    assert analysis(next(DocBin().from_bytes(data).get_docs(spacy.blank("he").vocab))) == expected
    assert [analysis(doc) for doc in he.pipe([TEXT] * 3, n_process=2, batch_size=1)] == [expected] * 3


def test_annotations_follow_their_tokens(he):
    doc = he(TEXT)
    assert analysis(doc[2:5].as_doc(copy_user_data=True)) == analysis(doc[2:5])
    assert analysis(Doc.from_docs([doc, he(TEXT)])) == analysis(doc) * 2
    rest = analysis(doc[2:])
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    assert (doc[0]._.base, doc[0]._.root, analysis(doc[1:])) == ("ילדים התכתבו", "ילד", rest)
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[1], ["ב", "בית"], [(doc[1], 1), doc[0]])
    assert analysis(doc[1:2]) == [("ב", (), "ב", None, (), ())]


def test_initialize_without_examples_keeps_the_models(he):
    nlp = spacy_semitic.load("he")
    nlp.initialize()
    assert nlp.get_pipe("semitic_prefixes").to_bytes() == he.get_pipe("semitic_prefixes").to_bytes()


def test_another_package_keeps_its_extension(he):
    ours = Token.remove_extension("base")
    Token.set_extension("base", default=1)
    try:
        with pytest.raises(SemiticError, match=r"Token._.base belongs to other code"):
            spacy.blank("he").add_pipe("semitic_prefixes")
        assert Token.get_extension("base")[0] == 1
    finally:
        Token.set_extension("base", getter=ours[2], force=True)


def test_a_model_of_another_language_is_refused(he, ar):
    with pytest.raises(SemiticError, match="model for 'ar'"):
        he.get_pipe("semitic_roots").from_bytes(ar.get_pipe("semitic_roots").to_bytes())


def test_unknown_language():
    with pytest.raises(SemiticError, match="unknown language 'fr'"):
        spacy_semitic.load("fr")
