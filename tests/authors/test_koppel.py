import numpy as np
import pytest
from composite import accuracy
from samples import chapters
from scipy import sparse

from spacy_semitic import find_authors
from spacy_semitic.authors import koppel, synonyms, two_stage, words
from spacy_semitic.morphology.analyser import default_analyser
from spacy_semitic.text.tokens import tokenize

OWNERS = np.array([0, 0, 1, 1, 2, 2])


def test_members_of_a_set_share_its_weight():
    assert koppel.vectors(np.array([[3, 1, 0, 5, 0, 0]]), OWNERS).tolist() == [[0.5, 0.5, 0, 1, 0, 0]]


def test_a_set_that_one_unit_lacks_does_not_lower_the_cosine():
    x = np.array([[1.0, 0, 1, 0, 0, 0]])
    others = np.array([[1.0, 0, 0, 0, 0, 1], [1, 0, 0, 1, 0, 0], [0, 0, 0, 0, 1, 0], [0.5, 0.5, 0, 0, 0, 0]])
    assert koppel.cosine(x, others, OWNERS)[0] == pytest.approx([1, 0.5, 0, 2**-0.5])


def test_ncut_finds_two_groups():
    truth = np.array([0, 1, 1, 0, 1, 1, 1, 0])
    labels = koppel.ncut(0.2 + (truth[:, None] == truth))
    assert (labels == truth).all() or (labels != truth).all()


def test_cores_leave_out_the_undecided_unit_and_the_shared_set():
    x = np.array([[1, 0, 1, 0, 1, 0]] * 4 + [[0, 1, 0, 1, 1, 0]] * 4 + [[0.5, 0.5, 0.5, 0.5, 1, 0]])
    assert koppel.cores(x, OWNERS).tolist() in ([0] * 4 + [1] * 4 + [-1], [1] * 4 + [0] * 4 + [-1])
    assert koppel.separating(x[:8], np.repeat([0, 1], 4), OWNERS).tolist() == [True] * 4 + [False] * 2


def test_presplit_parts_the_synonyms_as_near_the_middle_as_it_can():
    counts = np.zeros((16, 6))
    counts[0, 0] = counts[2, 1] = counts[9, 2] = counts[15, 2] = 1
    assert koppel.presplit(sparse.csr_array(counts), OWNERS, [0, 8, 16]) == [0, 2, 8, 16]


def test_smoothing_margin_and_gaps():
    assert koppel.smooth(np.array([0, 0, 0, 0, 9.0, 0, 0, 0, 0])).tolist() == [0, 0, 1, 2, 3, 2, 1, 0, 0]
    assert koppel.assign(np.array([0.5, 2, -0.9, 1, 0.2, -1.5, 0])).tolist() == [-1, 1, 1, 1, -1, 0, -1]


def test_initial_units_follow_the_sections_or_are_even():
    assert two_stage._initial(np.ones(4), ["1", "2", "1", "1"]) == [0, 1, 2, 4]
    assert two_stage._initial(np.full(1000, 10), None)[:3] == [0, 35, 70]


def test_bundled_sets_are_found_by_number_and_in_plain_hebrew():
    sets = synonyms.biblical("he")
    members = [member for members in sets.sets for member in members]
    assert {"H5193", "H8362"} <= set(sets.sets[sets.owners[members.index("H8362")]])  # plant
    units = words.analyse([tokenize("וְנָטַעְתִּי"), tokenize("שתול"), ["x"]], default_analyser("he"))
    counts = sets.find(units, [[], [], ["c/8362 a", "strong:G5193"]])
    assert [{members[i] for i in np.flatnonzero(row)} for row in counts.toarray()] == [
        {"H5193"},
        {"H8362"},
        {"H8362"},
    ]


def test_own_sets_take_phrases_and_prefixed_words():
    sets = synonyms.own([["בית ספר", "מכללה"]], "he")
    units = words.analyse([tokenize("הלכתי לבית ספר ולא למכללה")], default_analyser("he"))
    assert sets.find(units).toarray().tolist() == [[1, 1]]


def test_whole_chapters_are_labelled():
    texts, truth, sets = chapters()
    assert find_authors(map(" ".join, texts), "en", method="koppel", synonyms=sets).labels == truth


@pytest.mark.parametrize("sections", [None, np.arange(480) // 27])
def test_verses_are_labelled_or_left_unassigned(sections):
    texts, truth, sets = chapters()
    verses = [verse for chapter in texts for verse in chapter]
    found = find_authors(verses, "en", 2, "koppel", synonyms=sets, sections=sections)
    assert accuracy(np.repeat(truth, 20), found.labels) > 0.8
    assert accuracy(1 - np.repeat(truth, 20), found.labels) < 0.02
    assert None in found.labels


def test_false_synonyms_are_not_in_the_bundled_sets():
    sets = synonyms.biblical("he")
    meanings = dict(zip(sets.glosses, map(set, sets.sets), strict=True))
    assert meanings["law"] == {"H1881", "H8451"}  # without the in-laws
    assert {"H6285", "H4740"} <= meanings["corner"]  # the paper's example
    assert meanings["I"] == {"H589", "H595"}  # function words have sets too
    assert not [members for members in meanings.values() if {"H3576", "H7901"} <= members]  # two kinds of lie


def test_own_sets_find_numbers_that_no_bundled_set_has():
    units = words.analyse([tokenize("חתן וכלה ואלהים")], default_analyser("he"))
    assert synonyms.own([["H2860", "H430"]], "he").find(units).toarray().tolist() == [[1, 1]]


def test_the_svm_does_not_learn_units_in_the_wrong_core():
    truth = np.repeat([0, 1], 30)
    x = np.random.default_rng(0).normal(size=(60, 100)) + truth[:, None] - 0.5
    cores = np.where(np.arange(60) % 10 == 0, 1 - truth, truth)
    weights, bias = koppel.train(x, cores)
    assert ((x @ weights + bias > 0) == truth).all()


def test_small_cores_still_reach_the_margin():
    x = np.array([[6.0, 4], [4, 6]] * 4)
    weights, bias = koppel.train(x, np.array([0, 1] * 4))
    assert (x @ weights + bias)[:2] == pytest.approx([-koppel.MARGIN, koppel.MARGIN], abs=0.01)


def test_a_common_word_does_not_drown_a_rarer_one_that_separates():
    truth, rng = np.repeat([0, 1], 30), np.random.default_rng(0)
    x = np.column_stack([rng.normal(10, 1, 60) + truth, 0.4 * truth])
    weights, bias = koppel.train(x, truth)
    assert ((x @ weights + bias > 0) == truth).all()
