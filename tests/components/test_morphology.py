"""What ``semitic_morphology`` promises, beyond the contract of every component."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from samples import SEMITIC
from spacy.language import Language
from spacy.lookups import Lookups
from spacy.training import Example

import spacy_semitic
from spacy_semitic.components.morphology import Morphology
from spacy_semitic.lang import get_language
from spacy_semitic.morphology.tags import PARTS_OF_SPEECH

TEXT = "ובמכתביהם נכתבו שירים. היא כתבה למשגרופים."
WORDS = {"משגרוף": {"pos": "NOUN", "root": "שגרף"}}


def analysis(tokens):
    return [(t.text, t.lemma_, t.pos_, str(t.morph), t.norm_, t._.roots, t._.analyses) for t in tokens]


@pytest.fixture(scope="module")
def taught():
    nlp = spacy_semitic.load("he")
    nlp.get_pipe("semitic_morphology").add_words(WORDS)
    return nlp


@pytest.fixture(scope="module")
def blank():
    return spacy.blank("he")


def alone():
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_morphology")
    return nlp


@pytest.mark.parametrize(
    ("lang", "text", "lemma", "pos", "feats", "norm", "suffix", "pattern"),
    [
        ("he", "ובמכתביהם נכתבו שירים", "מכתב", "NOUN", "Gender=Masc|Number=Plur", "מכתביהם", "הם", "מקטל"),
        ("he", "השתמשנו בזה", "השתמש", "VERB", "HebBinyan=HITPAEL|Person=1", "השתמשנו", "", "התקטל"),
        ("he", "הַמֶּלֶךְ", "מלך", "NOUN", "Number=Sing", "מלך", "", "קטל"),
        ("he", "בוושינגטון", "וושינגטון", "PROPN", "", "וושינגטון", "", None),
        ("he", "1948", "1948", "NUM", "", "1948", "", None),
        ("ar", "وبمدارسهم", "مدرسة", "NOUN", "Number=Plur", "مدارسهم", "هم", "مفعلة"),
        ("ar", "يقولون ذلك", "قال", "VERB", "Aspect=Imp|Number=Plur|Person=3", "يقولون", "", "فعل"),
        ("ar", "؟", "؟", "PUNCT", "", "؟", "", None),
    ],
)
def test_a_token_has_the_analysis_of_its_host(
    pipelines, lang, text, lemma, pos, feats, norm, suffix, pattern
):
    token = pipelines[lang](text)[0]
    assert (token.lemma_, token.pos_, token.norm_) == (lemma, pos, norm)
    assert (token._.suffix, token._.pattern) == (suffix, pattern)
    assert all(feature in token.morph for feature in feats.split("|") if feature)


def test_the_sentence_chooses_between_readings(he):
    verb, noun = he("היא כתבה מכתב")[1], he("קראתי כתבה מעניינת בעיתון")[1]
    assert [(t.lemma_, t.pos_) for t in (verb, noun)] == [("כתב", "VERB"), ("כתבה", "NOUN")]
    assert {"VERB", "NOUN"} <= {reading.pos for reading in he("כתבה")[0]._.analyses}


def test_unknown_words_and_names(he, ar):
    assert [he(word)[0].lemma_ for word in ("ממברנה", "הטרנספוקטורים")] == ["ממברנה", "טרנספוקטור"]
    for token in (he("נפגשתי עם דוד זלצנברגר אתמול")[3], ar("قال الرئيس جون زلتسنبرغر إنه")[3]):
        assert (token._.prefixes, token.lemma_, token.pos_, token._.root) == ((), token.text, "PROPN", None)


@pytest.mark.parametrize(
    ("lang", "word", "lemma", "pos"),
    [
        ("he", "סֵפֶר", "ספר", "NOUN"),
        ("he", "סִפֵּר", "סיפר", "VERB"),
        ("ar", "كَتَبَ", "كتب", "VERB"),
        ("ar", "كُتُب", "كتاب", "NOUN"),
    ],
)
def test_vowel_marks_narrow_the_readings(pipelines, lang, word, lemma, pos):
    (token,) = pipelines[lang](word)
    assert (token.lemma_, token.pos_) == (lemma, pos)


@pytest.mark.parametrize("lang", ["he", "ar"])
@given(data=st.data())
def test_all_views_of_any_text_agree(pipelines, lang, data):
    words = st.text(get_language(lang).letters + "  \u05b8\u05bc\u064e\u0651'\"-", max_size=40)
    for token in pipelines[lang](data.draw(words | SEMITIC | st.text())):
        first, probabilities = token._.analyses[0], [reading.probability for reading in token._.analyses]
        assert token.lemma_
        assert token.norm_
        assert token.pos_ in (*PARTS_OF_SPEECH, "SPACE")
        assert first[:3] == (token._.prefixes, token.lemma_, token.pos_)
        assert first[3:6] == (str(token.morph), token._.suffix, token._.root)
        assert (token._.pattern is None) == (token._.root is None)
        assert probabilities == sorted(probabilities, reverse=True)
        assert 0 < probabilities[-1] <= probabilities[0] <= 1
        assert sum(probabilities) <= 1 + 1e-6


@pytest.mark.slow
@given(
    st.dictionaries(
        st.text("בהולמשתי", min_size=1, max_size=4),
        st.fixed_dictionaries(
            {},
            optional={
                "lemma": st.text("בהום", min_size=1, max_size=4),
                "pos": st.sampled_from(PARTS_OF_SPEECH),
                "root": st.none() | st.text("בהונ", min_size=3, max_size=6),
            },
        ),
        max_size=3,
    ),
    st.sampled_from(["{}", "ו{}", "כשה{}ים", "ב-{}", "{}\u05b8"]),
)
def test_any_entries_leave_every_word_an_analysis(he, blank, words, form):
    pipe = Morphology(blank)
    pipe.add_words(words)
    for token in pipe(he.make_doc(" ".join(map(form.format, words)))):
        assert token._.analyses[0].lemma == token.lemma_ != ""
        assert (token._.pattern is None) == (token._.root is None)


def test_cuts_that_a_user_set_are_respected(he):
    for prefixes, lemma in (((), "בצל"), (("ב",), "צל")):
        doc = he.make_doc("הם נחו בצל העץ")
        doc[2]._.prefixes = prefixes
        token = he(doc)[2]
        assert (token._.prefixes, token.lemma_) == (prefixes, lemma)
        assert {reading.prefixes for reading in token._.analyses} == {prefixes}


@pytest.mark.slow
def test_dinurs_cuts_are_respected():
    nlp, text = spacy.blank("he"), "וכשהילדים של משה שמעו בבית מהמורה שהשמש בשמים"
    nlp.add_pipe("semitic_prefixes", config={"method": "dinur"})
    cuts = [token._.prefixes for token in nlp(text)]
    nlp.add_pipe("semitic_morphology")
    assert [(t._.prefixes, t._.analyses[0].prefixes) for t in nlp(text)] == list(zip(cuts, cuts, strict=True))


@Language.component("first_word_lemmatizer", assigns=["token.lemma"])
def first_word_lemmatizer(doc):
    doc[0].lemma_ = doc[0].lemma_ or "שלי"
    return doc


@pytest.mark.slow
@pytest.mark.parametrize("factory", ["first_word_lemmatizer", "lemmatizer", "trainable_lemmatizer"])
def test_an_attribute_is_left_to_the_component_that_assigns_it(factory):
    nlp = alone()
    pipe = nlp.add_pipe(factory, config={"min_tree_freq": 1} if factory == "trainable_lemmatizer" else {})
    if factory == "lemmatizer":
        lookups = Lookups()
        lookups.add_table("lemma_lookup", {"ובמכתביהם": "שלי"})
        pipe.initialize(lookups=lookups)
    elif factory == "trainable_lemmatizer":
        example = Example.from_dict(nlp.make_doc("ובמכתביהם"), {"lemmas": ["שלי"]})
        pipe.initialize(lambda: [example], nlp=nlp)
    assert [(t.lemma_, t.pos_) for t in nlp(TEXT)[:1]] == [("שלי", "NOUN")]
    with nlp.select_pipes(disable=factory):
        assert nlp(TEXT)[0].lemma_ == "מכתב"


@pytest.mark.slow
def test_a_sourced_component_brings_its_words(taught, tmp_path):
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_morphology", source=taught)
    nlp.add_pipe("semitic_roots")
    nlp.to_disk(tmp_path)
    assert analysis(nlp(TEXT)) == analysis(spacy.load(tmp_path)(TEXT)) == analysis(taught(TEXT))


@pytest.mark.parametrize("name", ["semitic_prefixes", "semitic_roots", "semitic_morphology"])
def test_each_component_runs_without_the_others(taught, name):
    with taught.select_pipes(enable=name):
        token = taught("למשגרופים")[0]
    assert (token._.prefixes, token._.root) == (("ל",), "שגרף")
    assert token.lemma_ == ("משגרוף" if name == "semitic_morphology" else "")


def test_memory_zones(taught):
    nlp, expected = alone(), analysis(taught(TEXT))
    nlp.get_pipe("semitic_morphology").add_words(WORDS)
    for _ in range(2):
        with nlp.memory_zone():
            assert analysis(nlp(TEXT)) == expected
    assert analysis(nlp(TEXT)) == expected


@pytest.mark.slow
def test_threads(taught, he):
    texts = [f"{TEXT} ו{first}{second}זמרים שבו בצל" for first in "בגדהוזחט" for second in "כלמנסעפצ"]
    jobs = [(nlp, text) for text in texts for nlp in (he, taught)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda job: analysis(job[0](job[1])), jobs))
    assert found == [analysis(nlp(text)) for nlp, text in jobs]


@pytest.mark.slow
@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_processes_have_the_taught_words(taught, python, tmp_path, start):
    (tmp_path / "nlp").write_bytes(pickle.dumps(taught))
    code = (
        f"import multiprocessing, pickle; multiprocessing.set_start_method({start!r});"
        f"docs = pickle.load(open('nlp', 'rb')).pipe([{TEXT!r}] * 2, n_process=2, batch_size=1);"
        "print(ascii([[(t.lemma_, t.pos_, str(t.morph), t.norm_, t._.analyses) for t in doc] for doc in docs]))"
    )
    expected = [(t.lemma_, t.pos_, str(t.morph), t.norm_, t._.analyses) for t in taught(TEXT)]
    assert python("-c", code).strip() == ascii([expected] * 2)


def test_a_doc_can_be_run_again(taught):
    nlp = alone()
    doc = nlp(TEXT)
    first = analysis(doc)
    assert analysis(nlp(doc)) == first
    nlp.get_pipe("semitic_morphology").add_words(WORDS)
    assert analysis(nlp(doc)) == analysis(taught(TEXT)) != first


def test_a_retokenised_doc_is_analysed_afresh(he):
    doc = he("תל אביב גדולה ילדיםרצים")
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[0:2])
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[2], ["ילדים", "רצים"], [(doc[2], 1), doc[1]])
    assert [token.lemma_ for token in he(doc)[1:]] == ["גדול", "ילד", "רץ"]
