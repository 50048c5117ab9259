import pytest

from spacy_semitic.authors.synonyms import biblical
from spacy_semitic.errors import SemiticError
from training import synonym_sets
from training.sources import Sources, labels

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
    labelled = {meaning: set(numbers.split()) for meaning, _, numbers, _ in ROWS}
    for meaning, members in zip(bundled.glosses, bundled.sets, strict=True):
        assert len(members) > 1
        assert set(members) <= labelled[meaning]


def test_the_dictionary_gives_renderings_without_idioms(tmp_path):
    (tmp_path / "hebrew-lexicon").mkdir()
    (tmp_path / "hebrew-lexicon/HebrewStrong.xml").write_text(
        '<lexicon xmlns="urn:x"><entry id="H1"><usage>I, (as for) me, × which.</usage></entry>'
        '<entry id="H2"><usage>I, because of.</usage></entry></lexicon>',
        "utf-8",
    )
    assert synonym_sets.dictionary(Sources(tmp_path)) == {
        "i": {"H1", "H2"},
        "me": {"H1"},
        "because of": {"H2"},
    }


@pytest.mark.parametrize(
    ("given", "kept"),
    [("all rare scarce", "rare scarce"), ("all rare", ""), ("some rare", ""), ("some others", "some others")],
)
def test_a_widespread_set_loses_its_commonest_word(given, kept):
    uses = {"all": 100, "some": 30, "others": 20, "rare": 2, "scarce": 1}
    chapters = {word: set(range(times)) for word, times in uses.items()}
    assert synonym_sets.trimmed(given.split(), chapters, uses) == kept.split()
