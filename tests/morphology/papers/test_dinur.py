import math
import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from samples import PREFIXES, STEMS, corpus

from spacy_semitic import SemiticError
from spacy_semitic.morphology.papers import dinur, katz
from spacy_semitic.text.grammar import Grammar


@pytest.fixture(scope="module")
def segmenter():
    return dinur.DinurSegmenter(dinur.train(corpus(), "xx", [tuple(p.split("+")) for p in PREFIXES]))


def test_factor_follows_the_paper_and_stays_in_range():
    assert dinur.factor(2, 6.0) == pytest.approx((6 - 2.5 - 2) / (6 - 3.5))
    assert dinur.factor(4, 6.0) == 0
    assert all(0 <= dinur.factor(n, mean / 4) <= 1 for n in range(1, 9) for mean in range(4, 50))


def test_the_lowest_rank_under_the_threshold_wins():
    counts = {"והספרים": 2, "הספרים": 8, "ספרים": 18}
    assert dinur.ranked_cut("והספרים", Grammar("he"), counts, 5.0, 0.79) == ("ו", "ה")
    assert dinur.ranked_cut("והספרים", Grammar("he"), counts, 5.0, 0.05) == ()


def test_good_turing_discounts():
    n = [0, 1000, 300, 130, 70, 45, 30, 20, 15]
    common = 8 * 15 / 1000
    found = katz.discounts(np.repeat(np.arange(9), n))
    assert found[1] == pytest.approx((2 * 300 / 1000 - common) / (1 - common))
    assert found[8] == 1


@pytest.mark.parametrize("min_count", [1, 3])
def test_katz_probabilities_sum_to_one(min_count):
    rng = random.Random(1)
    sentences = [rng.choices(range(1, 61), [1 / n for n in range(1, 61)], k=8) for _ in range(400)]
    counts = Counter(word for sentence in sentences for word in sentence)
    model = katz.Trigrams(
        katz.estimate(
            np.array([counts[i] for i in range(61)], float), *katz.count_grams(sentences), min_count
        )
    )
    for a, b in [(0, 0), (0, 1), (1, 1), (2, 3), (60, 59), (1, 60)]:
        assert sum(math.exp(model.log_probability(a, b, c)) for c in range(1, 61)) == pytest.approx(
            1, abs=0.01
        )
    assert model.log_probability(1, 1, 0) == math.log(1e-9)


@given(
    st.lists(
        st.builds(str.__add__, st.sampled_from(["", "w", "b", "wb"]), st.sampled_from([*STEMS, "ater"])),
        max_size=5,
    )
)
def test_decoding_is_exact(segmenter, words):
    def score(path):
        ids = [0, 0, *(number for _, morphemes in path for number in morphemes)]
        return sum(segmenter._trigrams.log_probability(*ids[i : i + 3]) for i in range(len(ids) - 2))

    options = [segmenter._list_options(word) for word in words]
    chosen = [
        next(o for o in found if o[0] == split)
        for found, split in zip(options, segmenter([words])[0], strict=True)
    ]
    assert score(chosen) == pytest.approx(max(map(score, product(*options))))


def test_any_language_from_raw_text(tmp_path):
    nlp = spacy.blank("xx")
    pipe = nlp.add_pipe("semitic_prefixes", config={"method": "dinur", "prefixes": PREFIXES})
    with pytest.raises(SemiticError, match="call fit"):
        nlp("wbsefer")
    with pytest.raises(SemiticError, match="no words"):
        pipe.fit([nlp.make_doc("1 2 3")])
    pipe.fit(nlp.make_doc(" ".join(sentence)) for sentence in corpus())
    nlp.to_disk(tmp_path)
    doc = spacy.load(tmp_path)("Wbsefer water bbread bayit")
    assert [token._.prefixes for token in doc] == [("W", "b"), (), ("b",), ()]
