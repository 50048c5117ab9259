"""Separate texts, names, function words, and how sure a result is."""

import gzip
import json
import random

import numpy as np
import pytest
import spacy
from composite import accuracy, compose
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import SemiticError, find_authors
from spacy_semitic.authors import number, sequence, words
from spacy_semitic.authors.hmm import posteriors
from spacy_semitic.morphology.analyser import default_analyser

UNITS, TRUTH = compose(units=600)
FIRST, SECOND = ([unit for unit, a in zip(UNITS, TRUTH, strict=True) if a == author] for author in (0, 1))
#: Half of each unit is by each author.
NEITHER = [" ".join(a.split()[:4] + b.split()[:4]) for a, b in zip(FIRST[-30:], SECOND[-30:], strict=True)]


def by_text(texts, order, keyed, **options):
    """Return each text's probabilities by the authors' names. A text is known if its name is one letter."""
    keys = [name for name in order for _ in texts[name]]
    found = find_authors(
        [unit for name in order for unit in texts[name]],
        "en",
        known=[name if len(name) == 1 else None for name in keys],
        texts=keys if keyed else None,
        **options,
    )
    probabilities = np.array(found.probabilities)[:, np.argsort(found.names)]
    return {name: probabilities[np.array(keys) == name].tolist() for name in texts}, found


@pytest.mark.parametrize("keyed", [False, True])
def test_a_disputed_text_does_not_follow_its_neighbour(keyed):
    texts = {"A": FIRST[:100], "B": SECOND[:100], "disputed": NEITHER}
    orders = ["A", "B", "disputed"], ["B", "A", "disputed"], ["disputed", "B", "A"]
    (one, found), *others = (by_text(texts, order, keyed, authors=2) for order in orders)
    assert all(other == one for other, _ in others)
    assert np.max(one["disputed"]) < 0.8 and found.reliability < 0.6
    assert one["A"] == [[1, 0]] * 100


def test_each_disputed_text_goes_to_its_author():
    texts = {"A": FIRST[:160], "B": SECOND[:160], "by B": SECOND[160:190], "by A": FIRST[160:190]}
    probabilities, found = by_text(texts, list(texts), True, authors=2)
    assert np.min(probabilities["by A"], axis=0)[0] > 0.8 and np.min(probabilities["by B"], axis=0)[1] > 0.8
    assert found.warnings == []


@pytest.mark.slow
def test_the_order_of_unknown_texts_changes_only_the_numbering():
    texts = {"one": UNITS[:100], "two": FIRST[-40:], "three": SECOND[-40:]}
    one, other = (by_text(texts, order, True)[0] for order in (list(texts), ["three", "one", "two"]))
    assert all(one[name] == np.fliplr(other[name]).tolist() for name in texts)


@given(st.integers(1, 7), st.integers(0, 100))
def test_the_markov_model_carries_nothing_over_a_border(border, seed):
    scores = np.random.default_rng(seed).normal(size=(8, 2, 3))
    apart = [posteriors(part, 0.9)[0] for part in np.split(scores, [border])]
    assert np.allclose(posteriors(scores, 0.9, np.isin(range(8), [0, border]))[0], np.concatenate(apart))


@pytest.mark.parametrize(
    ("lang", "text", "function_words", "shown"),
    [
        ("en", "Then I saw Anna . Anna smiled", False, "then i saw _ . _ smiled"),
        ("en", "Then I saw Anna .", True, "then i _ _ ."),
        ("he", "הוא כתב מכתב לאברהם", False, "הוא כתב מכתב ל_"),
        ("he", "הוא לא קרא את המכתב", True, "הוא לא _ את ה_"),
        ("ar", "سافر محمد إلى المدرسة", False, "سافر _ إلى المدرسة"),
    ],
)
def test_names_or_all_content_words_are_masked(lang, text, function_words, shown):
    units = words.analyse([text.split()], None if lang == "en" else default_analyser(lang))
    [unit] = words.masked(units, lang, function_words)
    assert " ".join(word.form for word in unit).replace(words.MASK, "_") == shown


def test_parts_of_speech_and_grammar_are_features():
    [features] = words.style(words.analyse(["הילד נכנס לבית".split()], default_analyser("he")), "he")
    assert {"cVERB", "qNOUN VERB", "mVERB HebBinyan=NIFAL"} <= set(features)


def two_stories(subjects):
    """One author, whose two halves each have their own subjects."""
    rng = random.Random(0)
    return [f"{unit[:-1]} {rng.choice(subjects[at // 120])}." for at, unit in enumerate(FIRST[:240])]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("subjects", "function_words"),
    [([["Anna", "Boris"], ["Clara", "David"]], False), ([["ship", "sail"], ["farm", "barn"]], True)],
)
def test_new_characters_or_subjects_make_no_new_author(subjects, function_words):
    assert find_authors(two_stories(subjects), "en", function_words=function_words).authors == 1


@pytest.mark.slow
def test_a_fitted_component_keeps_to_function_words():
    nlp = spacy.blank("en")
    config = {"authors": 2, "unit": "doc", "function_words": True}
    pipe = nlp.add_pipe("authorship", config=config).fit(map(nlp.make_doc, UNITS[:360]))
    pipe.from_bytes(pipe.to_bytes())
    assert accuracy(TRUTH[360:], [doc[:]._.author for doc in nlp.pipe(UNITS[360:])]) > 0.9
    one, other = (nlp(f"while {noun} on")[:]._.author_probability for noun in FIRST[0].split()[1:4:2])
    assert one == other


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lang": "xx", "function_words": True}, "no function words for 'xx'"),
        ({"lang": "en", "function_words": True, "method": "koppel"}, "for method 'sequence'"),
        ({"lang": "en", "texts": ["a"]}, "texts must have one value"),
    ],
)
def test_bad_options_get_a_message(options, message):
    with pytest.raises(SemiticError, match=message):
        find_authors(UNITS, **options)


@pytest.mark.slow
def test_a_writers_collected_stories_have_one_author(shared):
    with gzip.open(shared / "gold/authors-he-stories-dev.jsonl.gz", "rt", encoding="utf-8") as lines:
        units = json.loads(next(lines))["units"]
    assert find_authors(units, "he").authors == 1
    forced = find_authors(units, "he", 2)
    assert forced.reliability < 0.5 and any("unreliable" in warning for warning in forced.warnings)


def test_context_has_lemmas_names_narrative_forms_and_rhythm():
    units = words.analyse(["כתבתי מכתבים לאברהם .".split()], default_analyser("he"))
    [features] = words.context(units, words.masked(units, "he"), names=True)
    assert {"lמכתב", "nאברהם", "vPerson=1", "rword .", "r. end"} <= set(features)
    [features] = words.context(units, words.masked(units, "he", True), names=False)
    assert {feature[0] for feature in features} == {"r"}


@pytest.mark.parametrize(("authors", "expected"), [(1, True), (2, False)])
def test_only_a_text_without_runs_is_orderless(authors, expected):
    units = words.analyse([unit.split() for unit in compose(authors)[0]], None)
    one_text = np.zeros(len(units), int)
    blocks = sequence.count(units, "en", False, one_text - 1, one_text).blocks
    assert number.signs(blocks, np.arange(blocks.size) // 10 % 2, (0, 1), 2).is_orderless == expected
