import numpy as np
import pytest
from scipy import sparse

from spacy_semitic.authors.cache import CacheModel

#: Units of 20 words: an author, a long passage by another, and the first again.
LABELS = np.repeat([0, 1, 0], [100, 100, 100])


def lead(units, code, text=None):
    """Return the first author's lead in unit 200, where he resumes, if one feature is in just these units."""
    counts = sparse.csr_array(np.isin(np.arange(300), units)[:, None].astype(float))
    model = CacheModel(counts, np.array([code]), np.full(300, 20), 0 * LABELS if text is None else text)
    scores = model.held_out(np.eye(2)[LABELS])
    return scores[200, 0] - scores[200, 1]


def test_a_word_counts_most_if_the_author_stopped_at_it():
    assert lead([99, 200], "l") > lead([0, 200], "l") > 0 > lead([199, 200], "l")


def test_a_name_counts_only_nearby_and_within_one_text():
    assert lead([99, 200], "n") > 1
    assert lead([0, 200], "n") == pytest.approx(0, abs=0.2)
    assert lead([99, 200], "n", np.arange(300) // 150) == pytest.approx(0, abs=0.2)
