import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic.morphology.kernel.trie import Strings, Trie
from spacy_semitic.morphology.tags import Tag
from training.packing import Inflections, pack_string_list, pack_trie, to_byte

KEYS = st.text('אבם\u05b8كة"_', max_size=5)


@given(st.dictionaries(KEYS, st.integers(0, 300)), KEYS)
def test_a_trie_finds_its_keys_and_their_rows(rows, other):
    arrays, nodes = pack_trie(rows)
    trie = Trie(arrays)
    for key, count in rows.items():
        node = trie.find(key)
        assert nodes[node] == key
        assert trie.first_row[node] == sum(rows.get(earlier, 0) for earlier in nodes[:node])
        assert trie.first_row[node + 1] - trie.first_row[node] == count
    assert (trie.find(other) >= 0) == any(key.startswith(other) for key in ["", *rows])


@given(st.lists(st.text() | st.just("א" * 300), min_size=1))
def test_strings_round_trip(strings):
    packed = Strings(pack_string_list(strings))
    assert [packed.get(number) for number in range(len(strings))] == strings


@given(st.floats(1e-10, 0.5), st.floats(1e-10, 0.5))
def test_bytes_keep_the_ratio_of_probabilities(one, other):
    first, second = to_byte([one, other]).tolist()
    assert (first - second) / 10 == pytest.approx(math.log(one / other), abs=0.1)


def test_only_zero_becomes_zero():
    assert to_byte([0.0, 1e-300, 1.0], 3).astype(bool).tolist() == [False, True, True]


def test_an_inflection_keeps_its_number():
    inflections = Inflections()
    keys = [(Tag("NOUN"), "noun", 0), (Tag("NOUN"), "construct", 0), (Tag("NOUN"), "noun", 1)]
    assert [inflections.number(*key) for key in keys * 2] == [0, 1, 2, 0, 1, 2]
