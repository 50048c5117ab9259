"""Scores of fit, and clusters that are added to a fitted model."""

import gzip
import json
from pathlib import Path

import numpy as np
import pytest
from messages import EN, HE, METHODS
from sklearn.metrics import roc_auc_score
from spacy.tokens import DocBin

from spacy_semitic.clusters.fitting import ClusterSettings, assign, extend, fit
from spacy_semitic.components.pipeline import blank
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.analyser import default_analyser

STORED = Path(__file__).parents[1] / "stored"
PARKING = ["אין חניה בבניין", "החניה בבניין מלאה", "איפה יש חניה", "חניה יקרה בבניין"]


def test_a_stranger_scores_lower_and_gets_no_cluster():
    model, _ = fit(EN, "en", None, ClusterSettings())
    found = assign(model, ["I have forgotten the password", "The app crashes when I open it", ""], None)
    assert found.names[found.labels[0]].count("password") == 1 and found.labels[1:] == [-1, -1]
    assert 1 >= found.scores[0] > 0.5 > found.scores[1] > found.scores[2] == 0


def test_a_score_does_not_depend_on_the_other_texts():
    model, _ = fit(EN, "en", None, ClusterSettings())
    texts = ["my card never came", "a poor rate", "my parcel is late"]
    assert assign(model, texts, None).scores == [assign(model, [text], None).scores[0] for text in texts]


@pytest.mark.parametrize("method", METHODS)
def test_new_clusters_take_the_next_numbers(method):
    settings, analyser = ClusterSettings(method), default_analyser("he")
    model, first = fit(HE, "he", analyser, settings)
    extended, second = extend(model, [*HE, *PARKING], analyser, settings)
    assert second.labels[: len(HE)] == first.labels and min(second.labels[len(HE) :]) == len(first.names)
    later = assign(Model.from_bytes(extended.to_bytes()), ["אין חניה"], analyser)
    assert "חניה" in later.names[later.labels[0]]


@pytest.mark.parametrize(("folder", "method"), [("defaults", "graph"), ("papers", "kotlerman")])
def test_a_model_of_the_first_release_takes_new_clusters(folder, method):
    stored = STORED / f"1/{folder}/term_clusters/model"
    model, analyser = Model.from_bytes(stored.read_bytes()), default_analyser("he")
    extended, _ = extend(model, PARKING, analyser, ClusterSettings(method))
    found = assign(Model.from_bytes(extended.to_bytes()), ["איפה המשלוח שלי?", PARKING[0]], analyser)
    assert found.names[found.labels[0]] == "המשלוח" and found.labels[1] >= len(model.settings["clusters"])


@pytest.mark.parametrize("method", METHODS)
def test_a_stored_model_of_lemmas_opens(method):
    """The samples were fitted on ``HE``, and then given a cluster of ``PARKING``."""
    model = Model.from_bytes((STORED / f"2/clusters/{method}.model").read_bytes())
    found = assign(model, ["הסיסמאות שלי", "אין חניה", "ג'ירפות ופינגווינים"], default_analyser("he"))
    assert "סיסמה" in found.names[found.labels[0]] and "חניה" in found.names[found.labels[1]]
    assert found.labels[2] == -1


def test_stored_scores_open():
    nlp = blank("he")
    nlp.add_pipe("term_clusters")
    (doc,) = DocBin().from_disk(STORED / "2/clusters/docs.spacy").get_docs(nlp.vocab)
    assert [(span._.cluster_label, span._.cluster_score) for span in doc.sents] == [
        ("איפוס סיסמה", 0.922),
        (None, 0.058),
    ]


@pytest.mark.slow
def test_unseen_subjects_are_told_from_known_ones(shared):
    with gzip.open(shared / "gold/clusters-en-bank-dev.jsonl.gz", "rt", encoding="utf-8") as lines:
        rows = list(map(json.loads, lines))
    unseen = sorted({row["label"] for row in rows})[::5]
    model, _ = fit(
        [row["text"] for row in rows[::2] if row["label"] not in unseen], "en", None, ClusterSettings()
    )
    found = assign(model, [row["text"] for row in rows[1::2]], None)
    known, left_out = (
        np.array([row["label"] not in unseen for row in rows[1::2]]),
        np.array(found.labels) == -1,
    )
    assert roc_auc_score(known, found.scores) > 0.8
    assert left_out[known].mean() < 0.15 and left_out[~known].mean() > 0.4
