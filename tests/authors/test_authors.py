import gzip
import json
import os
import random
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from composite import SETS, accuracy, compose
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_semitic import SemiticError, find_authors
from spacy_semitic.authors import search
from spacy_semitic.authors.hmm import posteriors
from spacy_semitic.text.cutting import UNITS, cut
from training.author_number import interleave

TEXTS, TRUTH = compose()


@pytest.fixture(scope="module")
def found():
    return find_authors(TEXTS, "en", 2, synonyms=SETS["en"])


def test_two_authors_are_told_apart(found):
    assert accuracy(TRUTH, found.labels) > 0.98
    assert (found.authors, found.names, found.warnings) == (2, ["0", "1"], [])
    assert found.stability.resamples > 0.9 and found.stability.restarts > 0.8
    assert np.allclose(np.sum(found.probabilities, axis=1), 1, atol=1e-5)
    assert np.argmax(found.probabilities, axis=1).tolist() == found.labels


def test_the_evidence_names_each_authors_habits(found):
    for author in 0, 1:
        words = [m.text for m in found.markers if m.author == author and m.kind == "word"]
        assert set(words[:5]) == {members[author] for members in SETS["en"]}
    counts = next(choice.counts for choice in found.synonyms if "upon" in choice.counts)
    assert counts["upon"][1] == sum(
        t.split().count("upon") for t, a in zip(TEXTS, found.labels, strict=True) if a
    )


@pytest.mark.slow
@pytest.mark.parametrize(("lang", "authors"), [("en", 1), ("en", 2), ("he", 3)])
def test_the_number_is_found(lang, authors):
    texts, truth = compose(authors, lang)
    result = find_authors(texts, lang)
    assert result.authors == authors
    assert accuracy(truth, result.labels) > 0.97


@pytest.mark.slow
def test_a_forced_split_of_one_author_is_doubted():
    result = find_authors(compose(1)[0], "en", 2)
    assert result.stability.resamples < 0.85
    assert any("unstable" in warning for warning in result.warnings)
    assert any("fewer authors" in warning for warning in result.warnings)


@pytest.mark.slow
def test_known_labels_are_kept_and_name_the_authors():
    second, wrong = TRUTH.index(1) + 3, 200
    known = {second: "Bet", second + 1: "Bet", 300: ["Alef", "Bet"][TRUTH[300]], 2: "Alef"}
    known[wrong] = ["Bet", "Alef"][TRUTH[wrong]]
    result = find_authors(TEXTS, "en", known=known)
    named = [result.names[label] for label in result.labels]
    assert all(named[at] == name for at, name in known.items())
    assert accuracy([["Alef", "Bet"][author] for author in TRUTH], named) > 0.95


@pytest.mark.slow
def test_a_known_number_stays_itself():
    labels = find_authors(TEXTS, "en", 2, known=[1] + [None] * (len(TEXTS) - 1)).labels
    assert accuracy([1 - author for author in TRUTH], labels) > 0.97


@pytest.mark.slow
def test_blank_units_and_letter_case_change_nothing(found):
    result = find_authors(["", *map(str.upper, TEXTS), "* * *"], "en", 2)
    assert result.labels == [None, *found.labels, None]
    assert result.probabilities == [(), *found.probabilities, ()]


@pytest.mark.slow
def test_points_change_nothing_and_hebrew_is_detected():
    texts = compose(lang="he", units=120)[0]
    pointed = [text.replace("ר", "רָ").replace("א", "אֲ֣") for text in texts]
    assert find_authors(pointed, authors=2) == find_authors(texts, "he", 2)


@pytest.mark.slow
def test_a_long_text_is_searched_in_excerpts(monkeypatch):
    monkeypatch.setattr(search, "MAX_BLOCKS", 50)
    texts, truth = compose(units=1200)
    assert search.group(np.full(1200, 10), np.zeros(1200, bool), np.zeros(1200, int)).shape == (50, 1200)
    assert accuracy(truth, find_authors(texts, "en", 2).labels) > 0.97


@pytest.mark.slow
def test_the_result_does_not_depend_on_the_hash_seed(python):
    code = (
        f"import sys; sys.path.insert(0, {str(Path(__file__).parents[1])!r}); import composite, spacy_semitic;"
        "print(vars(spacy_semitic.find_authors(composite.compose(2, 'he', 100)[0], 'he', 2)))"
    )
    first, second = (python("-c", code, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12")
    assert first == second


@pytest.mark.parametrize(
    ("units", "options", "message"),
    [
        (TEXTS[:20], {}, "too short to split: it has 200 words"),
        ([], {}, "too short"),
        ([" ".join(TEXTS)], {}, "in 1 units"),
        ("one string", {}, "list of strings"),
        (["a", None], {}, "unit 1 is NoneType"),
        (TEXTS, {"authors": 0}, "from 1 to 12"),
        (TEXTS, {"authors": 2.0}, "from 1 to 12"),
        (TEXTS, {"method": "other"}, "unknown method"),
        (TEXTS, {"lang": None}, "give its language"),
        (TEXTS, {"lang": "zz"}, "cannot tokenise 'zz'"),
        (TEXTS, {"seed": -1}, "seed"),
        (TEXTS, {"sections": [1, 2]}, "each of the 360 units"),
        (TEXTS, {"known": {999: "a"}}, "index 999"),
        (TEXTS, {"known": {0: "a", 1: 0}}, "all names"),
        (TEXTS, {"known": {0: "a", 1: "b", 2: "c"}, "authors": 2}, "need 3 authors"),
        (TEXTS, {"method": "koppel"}, "no synonym sets for 'en'"),
        (TEXTS, {"method": "koppel", "authors": 3}, "in two"),
        (TEXTS, {"method": "koppel", "synonyms": [["cat", "feline"]]}, "never has two words"),
        (TEXTS, {"synonyms": ["big", "large"]}, "set 1 needs a list"),
        (["a" * 1_000_000] * 31, {}, "past the limit"),
    ],
)
def test_bad_input_gets_a_message(units, options, message):
    with pytest.raises(SemiticError, match=message):
        find_authors(units, **{"lang": "en"} | options)


@pytest.mark.slow
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("authors", [None, 3])
@pytest.mark.parametrize(
    "units", [["the same words again"] * 200, [f"w{i}" for i in range(800)], ["a b"] * 20 + ["c " * 3000]]
)
def test_a_text_without_differences_gets_no_confident_split(units, authors):
    result = find_authors(units, "en", authors)
    assert result.warnings or result.authors == 1
    assert np.isfinite(result.probabilities).all()


@pytest.mark.slow
@settings(max_examples=10)
@given(st.lists(st.text(), min_size=1, max_size=12), st.sampled_from(["he", "ar", "xx"]))
def test_any_unicode_gets_one_label_per_unit(odd, lang):
    units = [unit for text in TEXTS[:60] for unit in (text, odd[len(text) % len(odd)])]
    result = find_authors(units, lang, 2)
    assert len(result.labels) == len(units)
    assert set(result.labels[::2]) <= {0, 1}


@given(st.text("אב .׃\n\r!"), st.sampled_from(UNITS))
def test_cutting_loses_only_white_space(text, unit):
    assert "".join("".join(text[a:z].split()) for a, z in cut(text, unit)) == "".join(text.split())


def test_posteriors_match_the_sum_over_all_paths():
    scores, stay, expected = np.random.default_rng(0).normal(size=(5, 3)), 0.7, np.zeros((5, 3))
    for path in map(np.array, product(range(3), repeat=5)):
        moves = stay * (path[1:] == path[:-1]) + (1 - stay) / 3
        expected[range(5), path] += np.exp(scores[range(5), path].sum()) * moves.prod()
    assert np.allclose(posteriors(scores, stay)[0], expected / expected.sum(axis=1, keepdims=True))


@pytest.mark.slow
@pytest.mark.parametrize(("corpus", "least"), [("bible", 0.97), ("prose", 0.95)])
def test_real_books(shared, corpus, least):
    with gzip.open(shared / f"gold/authors-he-{corpus}-dev.jsonl.gz", "rt", encoding="utf-8") as lines:
        books = [json.loads(line)["units"] for line in lines][:2]
    order = list(interleave(list(map(len, books)), 100, random.Random(0)))
    result = find_authors([books[book][at] for book, at in order], "he")
    assert accuracy([book for book, _ in order], result.labels) > least


@pytest.mark.slow
def test_two_books_end_to_end_have_two_authors(shared):
    with gzip.open(shared / "gold/authors-he-bible-dev.jsonl.gz", "rt", encoding="utf-8") as file:
        first, _, second = [json.loads(line)["units"] for line in file][:3]
    found = find_authors(first + second, "he")
    assert found.authors == 2
    # Parts of the Holiness Code go with Deuteronomy, and its dietary laws with Leviticus.
    assert accuracy([0] * len(first) + [1] * len(second), found.labels) > 0.98
