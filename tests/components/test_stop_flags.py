import pickle

import pytest
import spacy
from spacy.attrs import IS_STOP
from spacy.lang.he import Hebrew
from spacy.tokens import DocBin

import spacy_semitic
from spacy_semitic.lang.stop_words import STOP_LISTS
from spacy_semitic.text.script import plain

STOPS = {
    "he": "וגם שלא ובכל וכשהוא שלנו ואין הכל וְגַם עִם ש-לא",
    "ar": "ولكن وفي فلا بهذا وكل وغيرها وَلَكِنْ الى انت مش كده ازاي وعشان وإحنا واللي هيك وليش شلون وايد",
}
OTHERS = {"he": "מלא בעל שלום משה העם בשם הדרך עַם ובבית", "ar": "ولد بلد كلام العم الكتاب دول"}


def flags(nlp, text):
    return [token.is_stop for token in nlp(text)]


@pytest.mark.parametrize("lang", STOPS)
def test_stop_words_with_prefixes_and_points(pipelines, lang):
    nlp = pipelines[lang]
    assert [token.text for token in nlp(STOPS[lang]) if not token.is_stop] == []
    assert [token.text for token in nlp(OTHERS[lang]) if token.is_stop] == []
    assert all(nlp.vocab[word].is_stop for word in nlp.Defaults.stop_words | STOP_LISTS[lang].words)
    assert all(word == plain(word) for word in STOP_LISTS[lang].words)


def test_other_pipelines_are_as_they_were(he):
    assert flags(he, "וגם") == [True]
    assert flags(spacy.blank("he"), "וגם גם") == [False, True]


def test_split_affixes_are_stop_words():
    nlp = spacy_semitic.load("he")
    nlp.add_pipe("semitic_split", config={"suffixes": True})
    assert [token.text for token in nlp("ובמכתביהם") if not token.is_stop] == ["מכתבי"]


def test_words_that_were_seen_before_the_component_was_added():
    nlp = spacy.blank("he")
    nlp("וגם")
    nlp.vocab["ספר"].is_stop, nlp.vocab["גם"].is_stop = True, False
    nlp.add_pipe("semitic_prefixes", config={"method": "dinur"})
    assert flags(nlp, "וגם ספר גם") == [True, True, False]


def test_edits_to_the_list_count_with_prefixes(monkeypatch):
    monkeypatch.setattr(Hebrew.Defaults, "stop_words", Hebrew.Defaults.stop_words - {"לא"})
    nlp = spacy_semitic.load("he")
    nlp.Defaults.stop_words.update({"כנסת", "the"})
    nlp.Defaults.stop_words.remove("גם")
    assert flags(nlp, "לא שלא גם וגם כנסת לכנסת The") == [False] * 4 + [True] * 3


def test_a_getter_of_the_user_is_kept():
    nlp = spacy.blank("he")
    nlp.vocab.add_flag(lambda text: text == "ספר", IS_STOP)
    nlp.add_pipe("semitic_morphology")
    assert flags(nlp, "וגם ספר") == [False, True]


@pytest.mark.slow
def test_taught_words_count_wherever_the_pipeline_goes(tmp_path):
    nlp, text = pickle.loads(pickle.dumps(spacy_semitic.load("he"))), "שלא וגם ורק"
    assert flags(nlp, text) == [True, True, True]
    nlp.vocab["ורק"].is_stop = False
    nlp.get_pipe("semitic_morphology").add_words({"שלא": {"pos": "PROPN"}})
    assert flags(nlp, text) == [False, True, False]
    nlp.to_disk(tmp_path)
    docs = [pickle.loads(pickle.dumps(nlp))(text), *spacy.load(tmp_path).pipe([text], n_process=2)]
    docs += [*DocBin(docs=docs).get_docs(spacy.load(tmp_path).vocab), pickle.loads(pickle.dumps(docs[0]))]
    assert [[token.is_stop for token in doc] for doc in docs] == [[False, True, True]] * 5


def test_memory_zones():
    nlp = spacy_semitic.load("he")
    for _ in range(2):
        with nlp.memory_zone():
            assert flags(nlp, "וגם העם") == [True, False]
        nlp.get_pipe("semitic_morphology").add_words({"בלוגר": {"pos": "NOUN"}})
    assert "וגם" not in nlp.vocab
