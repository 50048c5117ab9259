import copy
import pickle
import random

import numpy as np
import pytest
from scipy import stats

from spacy_semitic.authors import evidence, words
from spacy_semitic.reports.authors_markers import marker_row

FILLERS = [a + b + c for a in "bdgk" for b in "aeiou" for c in "mnpr"]
SIZE = 480


def markers(habits, seed=0):
    """Return the markers of two authors, of whom the first adds each habit to a third of the units."""
    rng, texts = random.Random(seed), []
    for unit in range(SIZE):
        added = [rng.choice(habit) for habit in habits if unit < SIZE / 2 and rng.random() < 1 / 3]
        texts.append(" ".join(rng.sample([*rng.choices(FILLERS, k=10), *added], k=10 + len(added))).split())
    return evidence.markers(words.analyse(texts, None), "en", np.arange(SIZE) * 2 // SIZE, 2), texts


def strong(found):
    return [(marker.kind, marker.text) for marker in found if marker.q < 0.01]


def test_a_word_is_not_listed_again_by_its_letters_or_its_phrase():
    found, _ = markers([["lord sabaoth", "lord sabaoth", "lord sabaoth", "sabaoth"]])
    assert strong(found) in ([("word", "sabaoth")], [("word", "lord")])


def test_an_ending_of_many_words_is_a_fact_of_its_own():
    found, _ = markers([["whilst"], [f"{a}{b}eth" for a in FILLERS for b in "lsvwz"]])
    (ending,) = [marker for marker in found if marker.text in ("th", "eth")]
    assert ("word", "whilst") in strong(found)
    assert [example[-3:] for example in ending.examples] == ["eth"] * 3


def test_letters_that_owe_much_to_a_listed_word_are_left_out():
    found, _ = markers([["zygote"] * 40 + [f"zy{word}" for word in FILLERS]])
    assert [marker.text for marker in found if marker.text.startswith("zy")] == ["zygote"]


def test_significance_is_welchs_test_over_parts_of_the_text():
    found, texts = markers([["whilst"]])
    parts = np.array([(text.count("whilst"), len(text)) for text in texts]).reshape(2, evidence.PARTS, -1, 2)
    rates = parts[..., 0].sum(axis=2) / parts[..., 1].sum(axis=2)
    expected, marker = stats.ttest_ind(*rates, equal_var=False), found[0]
    assert (marker.text, marker.counts) == ("whilst", (parts[..., 0].sum(), 0))
    assert marker.t == pytest.approx(expected.statistic, rel=0.05)
    assert expected.pvalue / 10 < marker.p < expected.pvalue * 10
    assert marker.p < marker.q < 0.001


def test_chance_makes_no_strong_marker():
    found = [marker for seed in range(3) for marker in markers([], seed)[0]]
    assert found
    assert "strong" not in {marker_row(marker).strength for marker in found}


def test_a_marker_still_unpacks_as_four_values_and_copies_whole():
    marker = evidence.Marker(0, "word", "upon", (3.0, 0.2))
    marker.p = 0.01
    assert tuple(marker) == (0, "word", "upon", (3.0, 0.2))
    assert copy.deepcopy(marker).p == pickle.loads(pickle.dumps(marker)).p == 0.01


@pytest.mark.parametrize(
    ("kind", "text", "written", "meaning"),
    [
        ("ending", "ות", "…ות", "words that end in these letters"),
        ("pattern", "___ימ", "□□□ים", "words of this shape"),
        ("pattern", "אנכי", "אנכי", "this word, with any prefix"),
        ("punctuation", ";", ";", "semicolon"),
        ("punctuation", "...", "...", "this mark"),
        ("word order", "NOUN ADJ", "", "noun, then adjective"),
        ("grammar", "VERB Number=Plur|Person=1|Tense=Past", "", "verb: past, first person, plural"),
        ("grammar", "NOUN Gender=Fem,Masc", "", "noun: feminine or masculine"),
    ],
)
def test_a_marker_is_put_into_words(kind, text, written, meaning):
    row = marker_row(evidence.Marker(0, kind, text, (3.0, 0.2, 1.0)))
    assert (row.written, row.meaning, row.rival) == (written, meaning, 2)
