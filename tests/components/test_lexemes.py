import spacy
from hypothesis import example, given
from hypothesis import strategies as st

from spacy_semitic.components.pipeline import blank

GETTERS = [
    [nlp.vocab.lex_attr_getters for nlp in (spacy.blank(lang), blank(lang))] for lang in ("he", "ar", "en")
]


@given(st.text(min_size=1) | st.text("אבתءغيـ.@:/a1$", min_size=1))
@example("א" * 99)
@example("א" * 100)
@example("www.example.org")
@example("a@example.org")
def test_our_lexical_attributes_are_those_of_spacy(text):
    for stock, ours in GETTERS:
        assert {key: get(text) for key, get in ours.items()} == {key: get(text) for key, get in stock.items()}
