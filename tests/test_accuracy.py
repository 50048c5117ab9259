"""Floors under the accuracy on the dev sets, measured from outside."""

import json

import pytest


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "floors"),
    [
        (["prefixes"], {"ar-news": 0.99, "he-news": 0.98}),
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
