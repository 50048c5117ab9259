import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from samples import SEMITIC

import spacy_semitic
from spacy_semitic import SemiticError, root_family
from spacy_semitic.lang import get_language
from spacy_semitic.text.roots import parse_root
from spacy_semitic.text.script import plain


@pytest.mark.parametrize(
    ("lang", "word", "root", "radicals"),
    [
        ("he", "וכשהילדים", "ילד", (4, 5, 6)),
        ("he", "השתמש", "שמש", (1, 3, 4)),
        ("he", "השתתף", "שתף", (1, 3, 4)),
        ("he", "הזדקן", "זקן", (1, 3, 4)),
        ("he", "הצטלם", "צלם", (1, 3, 4)),
        ("he", "ייפול", "נפל", (None, 2, 4)),
        ("he", "הגיעו", "נגע", (None, 1, 3)),
        ("he", "נכיר", "נכר", (None, 1, 3)),
        ("he", "הקימו", "קום", (1, None, 3)),
        ("he", "הושיב", "ישב", (1, 2, 4)),
        ("he", "בונים", "בנה", (0, 2, None)),
        ("he", "בניתי", "בנה", (0, 1, 2)),
        ("he", "מסיבה", "סבב", (1, 3, None)),
        ("he", "הולך", "הלך", (0, 2, 3)),
        ("he", "מתרגמים", "תרגם", (1, 2, 3, 4)),
        ("he", "גיגלתי", "גגל", (0, 2, 3)),
        ("he", "הַמֶּלֶךְ", "מלך", (2, 5, 7)),
        ("he", "וַיֹּאמֶר", "אמר", (5, 6, 8)),
        ("he", 'ה"גדולים', "גדל", (2, 3, 5)),
        ("ar", "ازدهر", "زهر", (1, 3, 4)),
        ("ar", "اضطرب", "ضرب", (1, 3, 4)),
        ("ar", "اتصل", "وصل", (None, 2, 3)),
        ("ar", "يصل", "وصل", (None, 1, 2)),
        ("ar", "قال", "قول", (0, None, 2)),
        ("ar", "يقولون", "قول", (1, 2, 3)),
        ("ar", "قرأ", "قرء", (0, 1, 2)),
        ("ar", "يمتد", "مدد", (1, 3, None)),
        ("ar", "المدارس", "درس", (3, 5, 6)),
        ("ar", "ترجمة", "ترجم", (0, 1, 2, 3)),
        ("ar", "الْكِتَـاب", "كتب", (3, 5, 9)),
        ("ar", "\ufe8d\ufef7\ufead\ufebd", "ءرض", (1, 2, 3)),
    ],
)
def test_roots_and_radicals(pipelines, lang, word, root, radicals):
    (token,) = pipelines[lang](word)
    assert (token._.root, token._.radicals) == (root, radicals)


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("he", "של את אנחנו אבל 1948 , iPhone האוניברסיטה טלוויזיה בוושינגטון צ'רצ'יל צה\"ל שוורצנגר"),
        ("ar", "في من مع الذي هذا ٤٧ ، التلفزيون واشنطن ديمقراطية شوارزنيغر"),
    ],
)
def test_words_without_a_root(pipelines, lang, text):
    assert [
        t.text for t in pipelines[lang](text) if (t._.root, t._.roots, t._.radicals) != (None, (), ())
    ] == []


def test_prefixes_and_points_choose_between_roots(he):
    assert [he(word)[0]._.root for word in ("שָׁבוּ", "שְׁבוּיִים", "יֵשֵׁב")] == ["שוב", "שבה", "ישב"]
    assert [he(word)[0]._.root for word in ("הכרה", "שהכירה")] == ["נכר", "נכר"]


def test_neighbours_shift_the_probabilities(he):
    applies, fell_ill = (dict(he(text)[1]._.roots) for text in ("היא חלה על", "הוא חלה במחלה"))
    assert applies["חול"] > fell_ill["חול"]
    assert applies.get("חלה", 0) < fell_ill["חלה"]
    assert [he(text)[1]._.root for text in ("הם שבו הביתה", "המקום שבו גר")] == ["שוב", None]


WORDS = {code: st.text(get_language(code).letters + " \u05b8\u064e'", max_size=30) for code in ("he", "ar")}


@pytest.mark.parametrize("lang", ["he", "ar"])
@given(data=st.data())
def test_any_text_gets_a_consistent_analysis(pipelines, lang, data):
    language, text = get_language(lang), data.draw(WORDS[lang] | SEMITIC | st.text())
    doc = pipelines[lang](text)
    assert doc.text == text
    for token in doc:
        root, shares = token._.root, [share for _, share in token._.roots]
        assert shares == sorted(shares, reverse=True)
        assert all(share > 0 for share in shares)
        assert sum(shares) <= 1
        assert root == (token._.roots[0][0] if shares else None)
        assert root is None or root == parse_root(root, language)
        places = [at for at in token._.radicals if at is not None]
        assert places == sorted(places)
        for radical, at in zip(language.root_key(root or ""), token._.radicals, strict=True):
            if at is not None:
                weak = "".join(s for table in language.roots.stand_ins for s in table.get(radical, ()))
                written = language.root_key(plain(token.text[at:])[:3])
                assert set(written[: len(plain(token.text[at]))]) & {radical, *weak}


@pytest.mark.slow
@given(st.lists(WORDS["he"], max_size=4))
def test_a_batch_gives_what_single_calls_give(he, other, texts):
    def analysis(docs):
        return [[(t._.prefixes, t._.roots) for t in doc] for doc in docs]

    assert analysis(he.pipe(texts)) == analysis(map(other, texts))


@pytest.fixture(scope="module")
def other():
    return spacy_semitic.load("he")


def test_family():
    family = root_family("כתב", lang="he")
    assert family == root_family("כ-ת-ב", "he") == root_family("כ.ת.ב", "he")
    assert family.index("מכתב") < family.index("התכתבות")
    assert "כותבים" in root_family("כתב", "he", forms=True)
    assert root_family("בני", "he") == root_family("בנה", "he") != []
    assert {"كتاب", "مكتبة"} <= set(root_family("ك ت ب", "ar")[:10])
    assert root_family("قرأ", "ar") == root_family("قرء", "ar") != []
    assert root_family("זזח", "he") == []
    with pytest.raises(SemiticError, match="not a root"):
        root_family("كتب", "he")


@pytest.mark.slow
@pytest.mark.parametrize("method", ["context", "daya"])
def test_the_users_words_are_saved_with_the_pipeline(tmp_path, method):
    (tmp_path / "words.csv").write_text("My words\nword;root\n\nבלוגר;ב-ל-ג-ר\r\nשולחן;-\n", "cp1255")
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_roots", config={"method": method}).add_words(tmp_path / "words.csv").add_words(
        {"מכתב": "מכת"}
    )
    nlp.to_disk(tmp_path / "nlp")
    (tmp_path / "words.csv").unlink()
    doc = spacy.load(tmp_path / "nlp")("והבלוגרים בשולחן מכתבים כתבו")
    assert [token._.root for token in doc] == ["בלגר", None, "מכת", "כתב"]
    assert doc[0]._.radicals == (2, 3, 5, 6)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("ספר ספר\nבית", "line 2 .* a word and its root"),
        ("בית\tab", "not a root"),
        ("בית,בית\nבית,-", "another root"),
    ],
)
def test_a_bad_word_list_names_the_line(he, tmp_path, content, message):
    (tmp_path / "words").write_text(content, "utf-8")
    with pytest.raises(SemiticError, match=message):
        he.get_pipe("semitic_roots").add_words(tmp_path / "words")


@pytest.mark.slow
def test_fit_corrects_the_roots_that_the_model_misses():
    nlp = spacy.blank("he")
    pipe = nlp.add_pipe("semitic_roots")
    doc = nlp.make_doc("הטלפון נשבר")
    doc[0]._.root = "טלפן"
    pipe.fit([doc])
    assert [token._.root for token in nlp("והטלפון נשבר")] == ["טלפן", "שבר"]
