import pytest

from spacy_semitic.authors.synonyms import biblical
from spacy_semitic.errors import SemiticError
from training import synonym_sets
from training.sources import labels

ROWS = labels("he-synonyms.tsv")


def test_candidates_share_a_rendering_and_a_part_of_speech(monkeypatch):
    uses = [("H1", "planted")] * 3 + [("H2", "planteth"), ("H3", "plant"), ("H4", "planted")] * 2
    monkeypatch.setattr(synonym_sets, "renderings", lambda: uses)
    classes = {"H1": "V", "H2": "V", "H3": "N", "H4": "name"}
    assert synonym_sets.candidates(classes) == {"planted": {"H1", "H2"}}


def test_cleaning_removes_words_and_may_not_add_them():
    proposed = {"fled": {"H1", "H2", "H3"}, "flee": {"H2", "H4"}}
    assert synonym_sets.cleaned(proposed, [["to flee", "fled,flee", "H1 H4", ""]]) == {
        "to flee": ["H1", "H4"]
    }
    with pytest.raises(SemiticError, match="'to flee' have H4"):
        synonym_sets.cleaned(proposed, [["to flee", "fled", "H1 H4", ""]])


def test_each_set_has_its_own_meaning_and_words():
    sets = [frozenset(numbers.split()) for _, _, numbers, _ in ROWS]
    assert len({row[0] for row in ROWS}) == len(set(sets)) == len(ROWS)
    assert [len(members) for members in sets] == [len(row[3].split()) for row in ROWS]
    assert not [(one, other) for one in sets for other in sets if one < other]


def test_the_bundled_sets_are_the_labelled_ones():
    bundled = biblical("he")
    rows = set(zip(bundled.glosses, map(" ".join, bundled.sets), strict=True))
    assert rows <= {(meaning, numbers) for meaning, _, numbers, _ in ROWS}
