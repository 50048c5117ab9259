import pickle

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Span
from spacy.training import Example

import spacy_semitic
from spacy_semitic import SemiticError

NAMES = {
    "he": ["הכנסת", "תל אביב", "תל", "בית-לחם", 'צה"ל', "ג'ורג'", "פתח תקווה", "חֵיפָה", "ה-CIA", "CNN", "הארץ", "לום",
           "הילה", "רון כהן", "ון", "ועדת הכספים"],
    "ar": ["القاهرة", "اللاذقية", "رأس الخيمة", "مصر", "علي", "حمد بن خليفة", "ليد", "عنة",
           "عبد الله صالح", "أبوظبي"],
}  # fmt: skip
#: A text, the phrase that it holds, the entity, and the entity once the prefixes are tokens.
FOUND = [
    ("he", "היא נבחרה לכנסת", "הכנסת", "לכנסת", "כנסת"),
    ("he", "הוא פרש מהכנסת.", "הכנסת", "מהכנסת", "הכנסת"),
    ("he", "וכשבַּכְּנֶסֶת הצביעו", "הכנסת", "וכשבַּכְּנֶסֶת", "כְּנֶסֶת"),
    ("he", "גרנו בתל-אביב", "תל אביב", "בתל-אביב", "תל-אביב"),
    ("he", "גרנו בְּתֵל־אָבִיב\u200f שנה", "תל אביב", "בְּתֵל־אָבִיב\u200f", "תֵל־אָבִיב\u200f"),
    ("he", "גרנו ב-תל  אביב", "תל אביב", "ב-תל  אביב", "תל  אביב"),
    ("he", "חזרנו מבית לחם", "בית-לחם", "מבית לחם", "בית לחם"),
    ("he", "הוא התגייס לצה״ל", 'צה"ל', "לצה״ל", "צה״ל"),
    ("he", "כתבתי לג׳ורג׳ אתמול", "ג'ורג'", "לג׳ורג׳", "ג׳ורג׳"),
    ("he", "נסענו לְפֶתַח תִּקְוָה", "פתח תקווה", "לְפֶתַח תִּקְוָה", "פֶתַח תִּקְוָה"),
    ("he", "ובחיפה ירד גשם", "חֵיפָה", "ובחיפה", "חיפה"),
    ("he", "היא דיווחה ל-CIA", "ה-CIA", "ל-CIA", "CIA"),
    ("he", "דנו בוועדת הכספים", "ועדת הכספים", "בוועדת הכספים", "וועדת הכספים"),
    ("he", "ראינו ב-CNN", "CNN", "ב-CNN", "CNN"),
    ("he", 'קראנו ב"הארץ" היום', "הארץ", 'ב"הארץ', "הארץ"),
    ("ar", "وللقاهرة تاريخ", "القاهرة", "وللقاهرة", "لقاهرة"),
    ("ar", "يسكن بِالْقَاهِرَةِ", "القاهرة", "بِالْقَاهِرَةِ", "الْقَاهِرَةِ"),
    ("ar", "سافر للاذقية", "اللاذقية", "للاذقية", "لاذقية"),
    ("ar", "يسكن براس الخيمه", "رأس الخيمة", "براس الخيمه", "راس الخيمه"),
    ("ar", "قال لعبدالله صالح", "عبد الله صالح", "لعبدالله صالح", "عبدالله صالح"),
    ("ar", "يسكن بأبو ظبي", "أبوظبي", "بأبو ظبي", "أبو ظبي"),
    ("ar", "يسكن بمصـــر", "مصر", "بمصـــر", "مصـــر"),
]
NOT_FOUND = [
    ("he", "בית כנסת ישן"),
    ("he", "שלום לכולם"),
    ("he", "זה היה לילה ארוך"),
    ("he", "פגשתי את שרון כהן"),
    ("he", "ג'ון בא"),
    ("he", "אביב בית\n\nלחם"),
    ("he", "הכנסתי ספר"),
    ("ar", "الكتاب على الطاولة"),
    ("ar", "قال محمد بن خليفة"),
    ("ar", "جاء وليد"),
    ("ar", "سألت عنه"),
    ("ar", "هو مصري"),
]


def with_ruler(nlp):
    nlp.add_pipe("semitic_ruler").add_patterns(
        {"label": "NAME", "pattern": p, "id": p} for p in NAMES[nlp.lang]
    )
    return nlp


def entities(doc):
    return [(entity.id_, entity.text) for entity in doc.ents]


@pytest.fixture(scope="module", params=["whole", "split", "suffixes", "alone"])
def rulers(request):
    found = {}
    for lang in NAMES:
        nlp = spacy.blank(lang) if request.param == "alone" else spacy_semitic.load(lang)
        if request.param in ("split", "suffixes"):
            nlp.add_pipe("semitic_split", config={"suffixes": request.param == "suffixes"})
        found[lang] = with_ruler(nlp)
    return found


@pytest.mark.parametrize(("lang", "text", "phrase", "whole", "split"), FOUND)
def test_a_name_is_found(rulers, lang, text, phrase, whole, split):
    nlp = rulers[lang]
    if nlp.pipe_names == ["semitic_ruler"]:  # spaCy's tokenizer has other tokens
        assert [entity.id_ for entity in nlp(text).ents] == [phrase]
    else:
        assert entities(nlp(text)) == [(phrase, split if "semitic_split" in nlp.pipe_names else whole)]


@pytest.mark.parametrize(("lang", "text"), NOT_FOUND)
def test_a_word_that_only_holds_the_letters_is_not(rulers, lang, text):
    assert entities(rulers[lang](text)) == []


@given(st.text("תלאביכנסהוםְ -־\"'\u200f\n._#a1", max_size=30))
def test_any_text_gives_entities_of_listed_names(rulers, text):
    assert {entity.id_ for entity in rulers["he"](text).ents} <= set(NAMES["he"])


@pytest.mark.parametrize(("overwrite", "label"), [(False, "OLD"), (True, "NEW")])
def test_earlier_entities(he, overwrite, label):
    ruler = spacy.blank("he").add_pipe("semitic_ruler", config={"overwrite_ents": overwrite})
    ruler.add_patterns([{"label": "FIRST", "pattern": "תל-אביב"}, {"label": "NEW", "pattern": "תל אביב"}])
    doc = he("דן גר בתל אביב")
    doc.ents = [Span(doc, 0, 1, "PER"), Span(doc, 3, 4, "OLD")]
    assert [entity.label_ for entity in ruler(doc).ents] == ["PER", label]


@pytest.mark.slow
def test_it_is_saved_and_sent_with_the_pipeline(tmp_path):
    nlp, text, expected = with_ruler(spacy_semitic.load("he")), "מתל אביב", [("תל אביב", "מתל אביב")]
    nlp.initialize()
    nlp.to_disk(tmp_path)
    from_bytes = spacy.util.load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())
    for again in (spacy.load(tmp_path), from_bytes, pickle.loads(pickle.dumps(nlp))):
        ruler = again.get_pipe("semitic_ruler")
        assert (ruler.patterns, ruler.labels) == (nlp.get_pipe("semitic_ruler").patterns, ("NAME",))
        for _ in range(2):
            with again.memory_zone():
                assert entities(again(text)) == expected
    assert list(map(entities, nlp.pipe([text] * 2, n_process=2))) == [expected] * 2
    with pytest.raises(SemiticError, match="for 'he', not ruler-phrases for 'ar'"):
        spacy.blank("ar").add_pipe("semitic_ruler").from_disk(tmp_path / "semitic_ruler")
    (tmp_path / "semitic_ruler/model").write_bytes(b"PK")
    with pytest.raises(SemiticError, match="damaged"):
        spacy.load(tmp_path)


def test_a_config_gives_patterns_and_they_are_scored(tmp_path):
    (tmp_path / "names.jsonl").write_text('{"label": "ORG", "pattern": "הכנסת"}\n', "utf-8")
    nlp = spacy.blank("he")
    nlp.add_pipe("semitic_ruler")
    reader = {"@readers": "srsly.read_jsonl.v1", "path": str(tmp_path / "names.jsonl")}
    nlp.config["initialize"]["components"]["semitic_ruler"] = {"patterns": reader}
    nlp.initialize()
    example = Example.from_dict(nlp.make_doc("לכנסת באנו"), {"entities": [(0, 5, "ORG")]})
    assert nlp.evaluate([example])["ents_f"] == 1


@pytest.mark.slow
def test_100000_patterns():
    ruler = (nlp := spacy_semitic.load("he")).add_pipe("semitic_ruler")
    ruler.add_patterns({"label": "ROAD", "pattern": f"הכביש {n}", "id": str(n)} for n in range(100_000))
    assert (len(ruler), entities(nlp("נסענו בכביש 99999"))) == (100_000, [("99999", "בכביש 99999")])


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ({"label": "ORG", "pattern": [{"LOWER": "x"}]}, "list of tokens"),
        ({"pattern": "חיפה"}, 'needs a "label"'),
        ("חיפה", 'needs a "label"'),
        ({"label": "ORG", "pattern": " - "}, "no letter"),
    ],
)
def test_a_bad_pattern_is_named_and_none_is_added(pattern, message):
    ruler = spacy.blank("he").add_pipe("semitic_ruler")
    with pytest.raises(SemiticError, match=f"pattern 2, .*{message}"):
        ruler.add_patterns([{"label": "GPE", "pattern": "עכו"}, pattern])
    assert ruler.patterns == []
