import copy
import pickle

import pytest
import srsly
from hypothesis import example, given
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin

from spacy_semitic.components import records
from spacy_semitic.components.packing import Held


def through_docbin(doc):
    return next(DocBin().from_bytes(DocBin(docs=[doc], store_user_data=True).to_bytes()).get_docs(doc.vocab))


def analyses(doc):
    return [(record.best, record.ranked()) for record in map(records.read_analysis, doc)]


@given(st.sampled_from(["he", "ar"]), st.text("אבהוכלמשתיּ'-.1 \n\u200f\x1d\x1e\x1fوالبكتةﻻ", max_size=20))
@example("he", "ובבית הספר כתבה ב-1948 לַיְלָדִים")
def test_a_record_comes_back_whole(pipelines, lang, text):
    doc = pipelines[lang](text)
    stored = through_docbin(doc)
    assert stored.user_data == doc.user_data
    for again in (stored, through_docbin(stored), doc.copy()):
        assert analyses(again) == analyses(doc)


def test_a_packed_record_has_few_values_and_needs_nothing_of_ours_to_be_read(he):
    doc = he("היא כתבה")
    _, written = srsly.msgpack_loads(srsly.msgpack_dumps(list(doc.user_data.values())))
    assert list(map(type, written)) == [str, int, str, list, str]
    assert not any(isinstance(value, Held) for value in pickle.loads(pickle.dumps(doc.user_data)).values())
    assert copy.deepcopy(doc.user_data) == doc.user_data
    assert Doc(he.vocab).from_bytes(doc.to_bytes())[1]._.analyses == doc[1]._.analyses


@pytest.mark.parametrize(("place", "damage"), [(1, 99), (2, "\x1f")])
def test_a_damaged_record_is_an_error(he, place, damage):
    doc = through_docbin(he("כתבה"))
    ((key, record),) = doc.user_data.items()
    doc.user_data[key] = (*record[:place], damage, *record[place + 1 :])
    with pytest.raises((IndexError, ValueError)):
        _ = doc[0]._.root
