"""Floors under the accuracy on the dev sets, measured from outside."""

import json

import pytest


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "floors"),
    [
        (["prefixes"], {"ar-news": 0.995, "ar-dialects": 0.985, "he-news": 0.98}),
        (["prefixes", "--method", "dinur"], {"ar-news": 0.91, "he-news": 0.89}),
        (["roots"], {"ar-news": 0.96, "he-verbs": 0.96, "he-nouns": 0.95, "he-bible": 0.95}),
        (["search"], {"ar-xquad": 0.75, "he-heq": 0.77}),
        (["roots", "--method", "daya"], {"ar-news": 0.92, "he-verbs": 0.9, "he-bible": 0.8}),
    ],
)
def test_dev_sets(shared, python, arguments, floors):
    rows = map(json.loads, python(shared / "score.py", *arguments).splitlines())
    found = {
        row["set"].split("-", 1)[1].removesuffix("-dev"): row.get("accuracy") or row["mrr"] for row in rows
    }
    assert {name: found[name] for name, floor in floors.items() if found[name] < floor} == {}


MORPHOLOGY_FLOORS = {
    "he-news": {"lemma": 0.935, "pos": 0.925, "feats": 0.92, "suffix": 0.93},
    "he-bible": {"pos": 0.95, "feats": 0.9, "suffix": 0.96},
    "ar-news": {"lemma": 0.965, "feats": 0.945},
    "ar-web": {"lemma": 0.955, "pos": 0.94, "suffix": 0.965},
}


@pytest.mark.slow
def test_lemmas_and_tags_on_dev_sets(shared, python):
    rows = map(json.loads, python(shared / "score.py", "morphology").splitlines())
    found = {row["set"].split("-", 1)[1].removesuffix("-dev"): row for row in rows}
    short = {
        (name, measure): found[name][measure]
        for name, floors in MORPHOLOGY_FLOORS.items()
        for measure, floor in floors.items()
        if found[name][measure] < floor
    }
    assert short == {}
