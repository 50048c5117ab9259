import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic.morphology import neighbours
from spacy_semitic.morphology.neighbours import BOUNDARY, Neighbours, option_part, packed, shape_part
from spacy_semitic.morphology.wordtable import WordTable


def tag(word, kind):
    return word, word, shape_part((), kind, "ה")


def entry(word, *kinds):
    options = tuple(packed(word, word, option_part((), 0.5, kind, kind, 0, "ה")) for kind in kinds)
    return word, options * (len(kinds) > 1), tag(word, kinds[0]), kinds


COUNTS = neighbours.count([[tag("a", 0), tag("x", 1)]] * 6 + [[tag("b", 2), tag("x", 3)]] * 4)
MODEL = Neighbours(neighbours.pack(COUNTS))


def test_a_score_is_shrunk_mutual_information():
    seen, unseen = MODEL.evidence(neighbours.rows([entry("a", 0), entry("x", 1, 3)], 1))
    # Of 30 pairs, 6 start with "a", 6 end in kind 1, and 4 end in kind 3.
    assert seen[:2] == pytest.approx([math.log(0.5), math.log((6 + 0.7) / (6 * 6 / 30 + 0.7))])
    assert unseen[1] == pytest.approx(math.log(0.7 / (6 * 4 / 30 + 0.7)))


def test_hidden_counts_are_no_evidence():
    found = MODEL.evidence(neighbours.rows([entry("a", 0), entry("x", 1, 3)], 1), COUNTS)
    assert np.array(found)[:, 1:] == pytest.approx(0)


@pytest.mark.parametrize("copies", [1, 3000])
def test_the_left_word_settles_the_kind(copies):
    texts = [[entry("a", 0), entry("x", 3, 1)], [], [entry("b", 2), entry("x", 1, 3)]] * copies
    found = MODEL.settle(texts, lambda entry, scores: entry[3][np.argmax(scores)])
    assert found == [["a", 1], [], ["b", 3]] * copies
    assert neighbours.rows([entry("x", 1, 3)], 0).startswith(packed(*BOUNDARY) * 2)


WORDS = st.lists(
    st.text("את", max_size=17) | st.sampled_from(["א" * n for n in (7, 8, 9, 15, 16)]), max_size=40
)


@pytest.mark.slow
@given(WORDS, WORDS, st.sampled_from([1, 400]))
def test_a_word_table_finds_few_words_as_it_does_many(listed, others, copies):
    table = WordTable.of("cp1255", listed)
    row = {word: number for number, word in enumerate(table.words(), 1)}
    asked = (listed + others) * copies
    assert table.rows(asked).tolist() == [row.get(word, 0) for word in asked]
