"""``attribute``, on writers whose habits are known because they are drawn."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from writers import samples_of, write

from spacy_semitic import SemiticError
from spacy_semitic.authors.verdicts import habits
from spacy_semitic.authors.verdicts.judging import MAX_CHARACTERS, attribute

SAMPLES = samples_of("en")


@pytest.mark.parametrize("lang", ["en", "he", "ar"])
def test_each_text_goes_to_its_writer_or_to_no_one(lang):
    verdicts = attribute([write(lang, name, 9) for name in "CABZ"], samples_of(lang))
    assert [verdict.author for verdict in verdicts] == ["C", "A", "B", None]
    for verdict in verdicts:
        shares = list(verdict.probabilities.values())
        assert sorted(verdict.probabilities) == ["A", "B", "C"]
        assert shares == sorted(shares, reverse=True)
        assert 0 < verdict.someone_else == 1 - sum(shares) <= 1
        assert (verdict.validation.accuracy, verdict.validation.texts, verdict.warnings) == (1, 9, [])


def test_a_text_in_another_language_goes_to_no_one():
    assert attribute([write("he", "A", 9)], SAMPLES)[0].someone_else > 0.9


@pytest.mark.slow
@settings(max_examples=8)
@given(st.randoms(use_true_random=False))
def test_no_order_matters_nor_the_other_texts(rng):
    samples = {
        name: [*texts, *(write("en", name, n, 40) for n in range(20, 32))] for name, texts in SAMPLES.items()
    }
    texts = [write("en", name, 9) for name in "ABZ"]
    expected = dict(zip(texts, attribute(texts, samples), strict=True))
    shuffled = {name: rng.sample(samples[name], len(samples[name])) for name in rng.sample(list(samples), 3)}
    some = rng.sample(texts, 2)
    assert attribute(some, shuffled) == [expected[text] for text in some]


def test_the_names_of_the_candidates_do_not_matter():
    text, renamed = write("en", "Z", 9), dict(zip("zyx", SAMPLES.values(), strict=True))
    before, after = attribute([text], SAMPLES)[0], attribute([text], renamed)[0]
    assert [after.probabilities[name] for name in "zyx"] == pytest.approx(
        [before.probabilities[n] for n in "ABC"]
    )


def test_points_line_breaks_and_repeated_samples_change_nothing():
    samples, text = samples_of("he"), write("he", "A", 9)
    repeated = {name: [*texts, texts[0] + "\n", ""] for name, texts in samples.items()}
    assert attribute([text.replace("ל", "לְ").replace(" ", "\r\n")], repeated) == attribute([text], samples)


def test_the_evidence_gives_rates_that_can_be_counted():
    text = write("en", "B", 9)
    verdict, outsider = attribute([text, write("en", "Z", 9)], SAMPLES)
    clue = next(clue for clue in verdict.evidence if (clue.kind, clue.text) == ("word", "whilst"))
    assert (clue.favours, clue.rates["A"], verdict.words) == ("B", 0, 700)
    assert clue.rate == pytest.approx(1000 * text.count("whilst") / 700, abs=0.01)
    assert clue.rates["B"] == pytest.approx(1000 * "".join(SAMPLES["B"]).count("whilst") / 2100, abs=0.01)
    assert {clue.favours for clue in outsider.evidence} == {None}


def test_names_and_numbers_are_no_habits():
    found = set(habits.habits_of(habits.tokens_of("Then I met Ishmael in 1851.", "en"), None))
    assert {habit for habit in found if habit[0] == "w"} == {"wthen", "wi", "wmet", "win"}
    assert not [habit for habit in found if "sh" in habit or "18" in habit]


@given(st.lists(st.sampled_from(["a", ","]), max_size=50), st.integers(3, 1500), st.integers(1, 3))
def test_passages_hold_every_token_and_are_equally_long(opening, words, at_least):
    tokens = opening + ["b"] * words
    passages = habits.passages_of(tokens, at_least)
    lengths = list(map(habits.word_count, passages))
    assert [token for passage in passages for token in passage] == tokens
    assert len(passages) >= at_least
    assert max(lengths) - min(lengths) <= 1


def test_one_writer_under_two_names_draws_a_warning_and_no_certainty():
    samples = {
        name: [write("en", "A", first + n) for n in range(10)] for name, first in (("X", 0), ("Y", 10))
    }
    verdict = attribute([write("en", "A", 99)], samples)[0]
    assert verdict.validation.accuracy < 0.75
    assert max(verdict.probabilities.values()) < 0.75
    assert "hard to tell apart" in verdict.warnings[0]


def test_thin_evidence_draws_warnings():
    samples = {"A": [write("en", "A", 0, 500)], "B": SAMPLES["B"]}
    short, copied = attribute([write("en", "B", 9, 100), SAMPLES["B"][1]], samples)
    few, single, weak = short.warnings
    assert few.endswith("style: A")
    assert single.endswith("too high for A")
    assert weak.startswith("disputed text 1 has only 100 words")
    assert copied.warnings[-1].startswith("disputed text 2 is also a sample of B")


@pytest.mark.parametrize("words", [("a", "b"), ("1", "2"), ("a", "A")])
def test_texts_with_no_variety_give_finite_probabilities(words):
    verdict = attribute(["a " * 200], {word: [f"{word} " * 600] for word in words})[0]
    assert 0 <= sum(verdict.probabilities.values()) <= 1


def test_no_texts_give_no_verdicts():
    assert attribute([], SAMPLES) == []


@pytest.mark.parametrize(
    ("texts", "samples", "message"),
    [
        (["far too short"], SAMPLES, "too little text: disputed text 1 has 3 words, .* at least 100"),
        ([write("en", "A", 9), " ?! "], SAMPLES, "disputed text 2 has 0 words"),
        (
            [],
            SAMPLES | {"D": ["a few words"]},
            "too little text: the candidate D has 3 words, .* at least 500",
        ),
        ([], SAMPLES | {"D": []}, "the candidate D has 0 words"),
        ([], {"A": SAMPLES["A"]}, "two candidates or more"),
        ([], SAMPLES | {"D": SAMPLES["A"][:1]}, "A and D have the same text"),
        ("one text", SAMPLES, "texts must be a list of strings, not str"),
        ([None], SAMPLES, "number 1 is NoneType"),
        ([], SAMPLES | {"D": "one text"}, "the samples of D must be a list of strings"),
        ([], list(SAMPLES), "samples must give each candidate's name"),
        ([], SAMPLES | {None: []}, "samples must give each candidate's name"),
        (["a" * MAX_CHARACTERS], SAMPLES, "past the limit of 10,000,000 characters"),
    ],
    ids=range(12),
)
def test_bad_input_is_named(texts, samples, message):
    with pytest.raises(SemiticError, match=message):
        attribute(texts, samples)


@pytest.mark.parametrize("lang", ["qq", "../he", 3])
def test_an_unknown_language_is_named(lang):
    with pytest.raises(SemiticError, match=repr(lang)):
        attribute([], SAMPLES, lang)


def test_a_word_that_is_taught_as_a_name_is_no_evidence():
    def quoted(**options):
        verdict = attribute([write("he", "A", 9)], samples_of("he"), **options)[0]
        return {clue.text for clue in verdict.evidence}

    assert "אבל" in quoted()
    assert "אבל" not in quoted(words={"אבל": {"pos": "PROPN"}})


def test_clauses_and_sentences_are_counted_by_length():
    found = habits.habits_of(
        habits.tokens_of("Yes, we went out today. No!! " + "far " * 64 + ".", "en"), None
    )
    assert [habit for habit in found if habit[0] in "cn"] == [
        "c1 word before ,",
        "c3-5 words before .",
        "n4-6 words",
        "c1 word before !",
        "n1 word",
        "c25 words or more before .",
        "n64 words or more",
    ]
