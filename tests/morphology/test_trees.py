import numpy as np

from spacy_semitic.morphology.trees import Forest


def test_forest_learns_and_scores_rows_independently():
    rows = np.random.default_rng(0).normal(size=(600, 4))
    right = (rows[:, 0] > 0) ^ (rows[:, 1] > 0)
    forest = Forest.fit(rows, right, np.ones(600), trees=60, depth=4, rate=0.3)
    scores = forest(rows)
    assert ((scores > 0) == right).mean() > 0.97
    assert forest(rows[300:301])[0] == scores[300]
