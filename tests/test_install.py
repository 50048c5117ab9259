"""What an installation must do, also with the lowest declared versions of the dependencies."""

import pytest
import spacy

pytestmark = pytest.mark.smoke


@pytest.mark.slow
def test_spacy_still_makes_other_pipelines(python):
    """spaCy imports our factories for every pipeline, so an import error of ours would break them all."""
    assert python("-c", "import spacy; print(len(spacy.blank('en')('two words')))") == "2\n"


@pytest.mark.parametrize(("lang", "word", "root"), [("he", "וכשהילדים", "ילד"), ("ar", "وبالكتاب", "كتب")])
def test_load_save_and_load_again(pipelines, tmp_path, lang, word, root):
    pipelines[lang].to_disk(tmp_path / "saved")
    assert [nlp(word)[0]._.root for nlp in (pipelines[lang], spacy.load(tmp_path / "saved"))] == [root] * 2
