from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic.morphology.papers import katz
from spacy_semitic.text.counting import count_words
from spacy_semitic.util import parallel
from spacy_semitic.util.counting import KeyCounts, WordCounts, spooled, tally
from spacy_semitic.util.parallel import batched

BATCHES = st.lists(st.lists(st.integers(0, 30) | st.integers(0, 3), max_size=40), max_size=12)


def keys_counted(batches, limit):
    table = KeyCounts(limit)
    for batch in batches:
        table.merge(tally(np.array(batch, np.int64)))
    keys, counts = table.table()
    assert keys.tolist() == sorted(set(keys.tolist()))
    return dict(zip(keys.tolist(), counts.tolist(), strict=True)), table.error


def words_counted(batches, limit):
    table = WordCounts(limit)
    for batch in batches:
        table.merge(Counter(map(str, batch)))
    assert table.total == sum(map(len, batches))
    return {int(word): n for word, n in table.counts.items()}, table.error


@pytest.mark.slow
@pytest.mark.parametrize("counted", [keys_counted, words_counted])
@given(batches=BATCHES, limit=st.integers(1, 40))
def test_pruning_keeps_its_bounds(counted, batches, limit):
    true = Counter(key for batch in batches for key in batch)
    found, error = counted(batches, limit)
    assert len(found) <= limit and found.keys() <= true.keys()
    assert all(n - error <= found.get(key, 0) <= n for key, n in true.items())
    assert (error == 0) == (len(true) <= limit)


def test_words_are_counted_as_tokens():
    assert count_words(["שלום, שלום", "עולם"]).counts == {"שלום": 2, ",": 1, "עולם": 1}


def test_blocks_are_whole_lines(monkeypatch):
    monkeypatch.setattr(parallel, "BATCH", 4)
    with spooled([["abc"], ["d", "efgh"], [], ["i"]]) as spool:
        assert list(spool.blocks()) == ["abc\n", "d efgh\n", "\ni\n"]


def test_batches_close_at_the_limit():
    assert list(batched(["abc", "d", "", "efghij", "k"], limit=6)) == [["abc", "d"], ["", "efghij"], ["k"]]


def test_a_trigram_whose_bigram_was_pruned_backs_off():
    (keys, counts), trigrams = katz.count_grams([[1, 2, 3]] * 5)
    arrays = katz.estimate(np.array([0.0, 5, 5, 5]), (keys[:1], counts[:1]), trigrams)
    model = katz.Trigrams(arrays)
    assert len(arrays["keys3"]) == 0
    assert model.log_probability(1, 2, 3) == pytest.approx(np.log(1 / 3), abs=0.01)
