"""Entries, and what ``fit`` teaches."""

import pytest
import spacy

import spacy_semitic
from spacy_semitic import SemiticError, root_family

NOUN, VERB, ADJ, NAME = ({"pos": pos} for pos in ("NOUN", "VERB", "ADJ", "PROPN"))


def new(lang="he"):
    nlp = spacy.blank(lang)
    for factory in ("semitic_prefixes", "semitic_roots", "semitic_morphology"):
        nlp.add_pipe(factory)
    return nlp


@pytest.fixture(scope="module")
def taught():
    """Return a pipeline that knows these words and no others of the user's."""
    pipelines = {lang: new(lang) for lang in ("he", "ar")}
    untaught = {lang: nlp.get_pipe("semitic_morphology").to_bytes() for lang, nlp in pipelines.items()}

    def teach(lang, words):
        pipelines[lang].get_pipe("semitic_morphology").from_bytes(untaught[lang]).add_words(words)
        return pipelines[lang]

    return teach


def cut(token):
    return "|".join([*token._.prefixes, token._.base])


@pytest.mark.parametrize(
    ("lang", "word", "entry", "forms"),
    [
        ("he", "כחלון", None, "כחלון ל|כחלון כְּחַלּוֹן"),
        ("he", "ולדמיק", "PROPN", "ולדמיק ש|ולדמיק"),
        ("he", "כחלון", NOUN, "כחלונים כחלונות"),
        ("he", "משגרוף", NOUN, "משגרוף ה|משגרופים ב|משגרופיהם ב-|משגרוף"),
        ("he", "שמרפה", NOUN | {"root": "שמרף"}, "שמרפות שמרפת ו|שמרפתו"),
        ("he", "לבזקני", ADJ, "לבזקני לבזקנית ה|לבזקניים"),
        ("he", "זימרג", VERB | {"root": "זמרג"}, "זימרג זימרגתי מזמרגים לזמרג ו|יזמרגו"),
        ("he", "בזף", VERB | {"root": "בזף"}, "בזפתי בוזפים יבזוף"),
        ("he", "בזף", {"root": "בזף"}, "בזפתי יבזוף"),
        ("he", "ירוק", NOUN, "ירוק ה|ירוקים"),
        ("he", "מכתב", {"root": "מכת"}, "מכתב ו|ב|מכתביהם"),
        ("he", "בקטנה", {"pos": "ADV"}, "בקטנה"),
        ("he", "בצ'ופר", NAME, "ו|בצ'ופר"),
        ("he", "בלוגר", {"root": "בלגר"}, "הַ|בְּלוֹגֶרִים"),
        ("ar", "بلكوم", None, "بلكوم و|بلكوم"),
        ("ar", "فسبوكة", NOUN | {"root": "فسبك"}, "ال|فسبوكات فسبوكتها"),
        ("ar", "فسبك", VERB | {"root": "فسبك"}, "يفسبكون فسبكت س|نفسبك"),
        ("ar", "برمودي", ADJ, "ال|برمودية برموديون"),
        ("ar", "لابتوب", NOUN, "لابتوبات و|ال|لابتوب بِ|لابْتُوبٍ"),
        ("ar", "إنستا", NAME, "إنستا انستا"),
        ("ar", "الفزبوك", NAME, "الفزبوك ل|ل|فزبوك"),
    ],
)
def test_an_entry_decides_the_cut_and_covers_its_forms(taught, lang, word, entry, forms):
    nlp, fields = taught(lang, {word: entry}), entry if isinstance(entry, dict) else {"root": None}
    for marked in forms.split():
        token = nlp(marked.replace("|", ""))[-1]
        assert (token.lemma_, token.pos_, token._.root) == (
            word,
            fields.get("pos", token.pos_),
            fields.get("root", token._.root),
        ), marked
        assert cut(token) == marked or "-" in marked


def test_an_entry_gives_a_form_its_lemma(taught):
    words = {"אימייל": {"lemma": "מייל"}, "אנשים": {"lemma": "אדם"}, "פלצנים": NOUN | {"lemma": "פלצוף"}}
    doc = taught("he", words)("האימיילים של האנשים בפלצנים עם הפלצוף")
    assert [(t.lemma_, t.pos_) for t in doc if t.pos_ != "ADP"] == [
        (lemma, "NOUN") for lemma in ("מייל", "אדם", "פלצוף", "פלצוף")
    ]
    assert doc[2].morph.get("Number") == ["Plur"]


def test_short_entries_leave_longer_words_alone(taught, he):
    nlp = taught("he", dict.fromkeys("לון ית בר שה ים א לבי".split(), NAME))
    for word in "מלון בית לבית כבר משה מים לא".split():
        assert (cut(nlp(word)[0]), nlp(word)[0].lemma_) == (cut(he(word)[0]), he(word)[0].lemma_)


def test_words_belong_to_one_pipeline_and_the_latest_entry_holds(taught, he):
    nlp = taught("he", {"משגרוף": "שגרף"})
    nlp.get_pipe("semitic_roots").add_words({"מִשְׂגְּרוֹף": "גרף"})
    assert nlp("במשגרוף")[0]._.root == "גרף"
    assert not he.get_pipe("semitic_roots").teaching()
    assert "משגרוף" in root_family("גרף", nlp=nlp)
    assert "משגרוף" not in root_family("גרף")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["בית"], "a dict or a file"),
        ({"בית ספר": None}, "not one Hebrew word"),
        ({"كتاب": None}, "not one Hebrew word"),
        ({3: None}, "not one Hebrew word"),
        ({"בית": 3}, "בית: 3 is no entry"),
        ({"בית": {"tag": "NOUN"}}, "no field 'tag'"),
        ({"בית": {"pos": "thing"}}, "unknown part of speech 'thing'"),
        ({"בית": {"root": float("nan")}}, "are strings"),
        ({"בית": {"lemma": "house"}}, "not one Hebrew word"),
        ({"ספר": "ספר", "בית": "בת"}, "בית: 'בת' is not a root"),
        ("missing.csv", "missing.csv"),
    ],
)
def test_bad_entries_are_named_and_teach_nothing(taught, words, message):
    pipe = taught("he", {}).get_pipe("semitic_morphology")
    with pytest.raises(SemiticError, match=message):
        pipe.add_words(words)
    assert not pipe.teaching()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["context", "daya"])
def test_whole_entries_are_saved(tmp_path, method):
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_roots", config={"method": method}).add_words({"משגרוף": ADJ | {"root": "שגרף"}})
    nlp.to_disk(tmp_path)
    again = spacy.load(tmp_path)
    assert again.get_pipe("semitic_roots").to_bytes() == nlp.get_pipe("semitic_roots").to_bytes()
    again.add_pipe("semitic_morphology").add_words({"בזף": "בזז"})
    assert [(t.lemma_, t._.root) for t in again("המשגרופים בזף")] == [("משגרוף", "שגרף"), ("בזף", "בזז")]
    assert again("המשגרופים")[0].pos_ == "ADJ"


def annotated(nlp, prefixes, **attributes):
    doc = nlp.make_doc("פנינו אל בענן היום")
    doc[2]._.prefixes = prefixes
    for name, value in attributes.items():
        setattr(doc[2], name, value)
    return doc


@pytest.mark.slow
@pytest.mark.parametrize("factory", ["semitic_prefixes", "semitic_morphology"])
def test_raw_text_teaches_new_words(factory):
    nlp = new()
    nlp.get_pipe(factory).fit(nlp.tokenizer.pipe(["בזמזוך לבזמזוך מבזמזוך ובזמזוך שבזמזוך"]))
    assert [cut(nlp(word)[0]) for word in ("בזמזוך", "כשבזמזוך")] == ["בזמזוך", "כש|בזמזוך"]


@pytest.mark.slow
def test_the_latest_teaching_of_a_cut_holds_and_the_rest_is_kept():
    nlp = new()
    pipe = nlp.get_pipe("semitic_morphology").add_words({"משגרוף": "שגרף"})
    text = annotated(nlp, ()).text
    pipe.fit([annotated(nlp, (), lemma_="בענן", pos_="PROPN")] * 3)
    assert (cut(nlp(text)[2]), nlp(text)[2].pos_) == ("בענן", "PROPN")
    pipe.add_words({"בענן": NOUN})
    assert nlp(text)[2].pos_ == "NOUN"
    nlp.get_pipe("semitic_prefixes").fit([annotated(nlp, ("ב",))])
    assert (cut(nlp(text)[2]), nlp(text)[2].lemma_) == ("ב|ענן", "ענן")
    pipe.add_words({"בענן": NAME})
    again = spacy_semitic.load("he")
    again.get_pipe("semitic_morphology").from_bytes(pipe.to_bytes())
    for each in (nlp, again):
        assert (cut(each(text)[2]), each("משגרופים")[0]._.root) == ("בענן", "שגרף")


@pytest.mark.slow
def test_fit_learns_a_lemma_and_tags_that_the_lexicon_lacks():
    nlp = new("ar")
    doc = nlp.make_doc("رأيت الزلابيخ هناك")
    doc[1].lemma_, doc[1].pos_ = "زلبوخ", "NOUN"
    doc[1].set_morph("Gender=Masc|Number=Plur")
    for _ in range(2):
        nlp.get_pipe("semitic_morphology").fit([doc] * 3)
        token = nlp("رأيت الزلابيخ")[1]
        assert (cut(token), token.lemma_, token.morph.get("Number")) == ("ال|زلابيخ", "زلبوخ", ["Plur"])


@pytest.mark.parametrize("factory", ["semitic_prefixes", "semitic_morphology"])
def test_fit_needs_words(taught, factory):
    nlp = taught("he", {})
    with pytest.raises(SemiticError, match="no words"):
        nlp.get_pipe(factory).fit([nlp.make_doc("only English, 12")])
