import csv
import json
import os
import random

import numpy as np
import pytest
import spacy
import toy_corpus
from hypothesis import given, settings
from hypothesis import strategies as st
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_semitic
from spacy_semitic import SemiticError, find_concepts
from spacy_semitic.components.concepts import ConceptTagger
from spacy_semitic.concepts import corpus, davidov, reading, weighted
from spacy_semitic.concepts.patterns import SHAPES, Arcs, Matcher, pack, spell
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.analyser import default_analyser

TEXT = toy_corpus.sentences(600)


@pytest.fixture(scope="module")
def found():
    return find_concepts(iter(TEXT))


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "corpus.txt"
    path.write_text("\n".join(TEXT), "utf-8")
    return path


def graph(*rows):
    """Each row is a pattern, x, y and a count."""
    *columns, times = np.array(sorted(rows)).T
    return Arcs.from_keys(pack(*columns), times)


def test_the_planted_classes_come_first_and_their_pattern_is_discovered(found):
    assert found.lang == "he" and found.patterns[0] == "x ו y" and "x של y" not in found.patterns
    assert {*map(frozenset, found.concepts[:6])} == {*map(frozenset, toy_corpus.WORDS.values())}
    scores = [concept.cohesion for concept in found.details]
    assert scores == sorted(scores, reverse=True) and 0 < scores[-1] < scores[0] < 1


def test_a_word_with_two_senses_is_in_two_concepts(found):
    both = {frozenset(toy_corpus.WORDS[name]) for name in ("fruits", "colours")}
    assert {frozenset(concept.words) for concept in found.of("תפוז")} == both
    assert found.of("וְהַסּוּס") == found.of("סוס") != []
    assert found.of("מחשב") == found.of("") == []


def test_support_is_counted_from_the_text(found):
    concept = found.of("סוס")[0]
    pairs = [f" {x} ו{y} " for x in concept.words for y in concept.words]
    joining = [line for line in TEXT if any(pair in line for pair in pairs)]
    # The slots are the sixth and seventh words. The verb גמל is another word than the noun.
    tags = [{found.pos for found in default_analyser("he").best(line.split())[5:7]} for line in joining]
    assert concept.patterns["x ו y"] == sum("VERB" not in pair for pair in tags) > 60
    assert sum(n for *_, n in concept.links) == sum(concept.patterns.values())
    assert len(concept.sentences) == 3
    assert all(line in TEXT and any(pair in line for pair in pairs) for line in concept.sentences)


def test_without_splitting_the_conjunction_is_hidden():
    whole = find_concepts(TEXT, split=False)
    assert "x ו y" not in whole.patterns
    assert not any(set(words) in toy_corpus.WORDS.values() for words in whole.concepts)


def test_min_cohesion_sets_the_floor(found):
    floor = (found.details[2].cohesion + found.details[3].cohesion) / 2
    assert find_concepts(TEXT, min_cohesion=floor).concepts == found.concepts[:3]


def test_layout_points_and_markup_change_nothing(found):
    text = '<doc id="1" title="סוס וחמור">\n' + " ".join(TEXT).replace("סוס", "סוּס") + "\n</doc>"
    assert find_concepts([text]).concepts == found.concepts


def english(windows=1):
    """Content words must be under 50 in a million, so frequent filler makes up the size."""
    rng = random.Random(0)
    classes = [["red", "green", "blue", "pink"], ["cat", "dog", "cow"]]
    nouns = [f"{a}{b}thing" for a in "abcdefgh" for b in "abcdefgh"]
    lines = [f"{x} and, {y}." for words in classes for x in words for y in words if x != y]
    lines += [
        f"{rng.choice(nouns[:32])} {link} {rng.choice(nouns[32:])}."
        for link in ("of", "in")
        for _ in range(60)
    ]
    return (lines + ["and of in it " * 40] * 900) * windows


def test_davidov_finds_the_symmetric_pattern_and_its_categories():
    result = find_concepts(english(), "en", "davidov")
    assert result.patterns == ["x and y"]
    assert [sorted(words) for words in result.concepts] == [
        ["blue", "green", "pink", "red"],
        ["cat", "cow", "dog"],
    ]


@pytest.mark.slow
def test_davidov_keeps_what_two_windows_find(monkeypatch):
    once = [f"{x} and {y}." for x in ("oak", "elm", "ash") for y in ("oak", "elm", "ash")]
    assert len(find_concepts(once + english(3), "en", "davidov").concepts) == 3
    monkeypatch.setattr(davidov, "WINDOW", 100_000)
    assert [len(words) for words in find_concepts(once + english(3), "en", "davidov").concepts] == [4, 3]


def test_the_meta_patterns():
    with corpus.read(["of cats and the dogs in cows of."] * 2, reading.WordSplitter("en")) as text:
        frequent = np.isin(text.words, ["of", "and", "the", "in"])
        matcher = Matcher(SHAPES[:4], frequent, text.lexical & ~frequent, text.marks)
        patterns = [spell(key, text.words) for key in matcher.common(text, 1).tolist()]
    assert patterns == ["x in y", "x in y of", "x and the y", "the x in y"]


def test_the_three_measures():
    arcs = graph((0, 1, 2, 5), (0, 2, 1, 1), (0, 2, 3, 1), (0, 3, 4, 1), (1, 2, 1, 9))
    assert davidov.measures(arcs, 2).T.tolist() == [[3 / 4, 2**2 / 4, 2**2 / 4], [0, 0, 0]]


def test_a_pattern_at_the_bottom_of_one_list_is_dropped():
    scores = np.tile(np.arange(20.0, 0, -1), (3, 1))
    scores[0, 0] = 0.5
    assert np.flatnonzero(davidov.symmetric(scores)).tolist() == [1, 2, 3, 4, 5]


def test_a_category_takes_words_linked_to_both_and_two_way_to_one():
    arcs = [(1, 2), (2, 1), (1, 3), (3, 1), (2, 3), (1, 4), (2, 4), (1, 5), (5, 1)]
    assert set(davidov.categories(graph(*((0, *arc, 1) for arc in arcs)))) == {
        frozenset({1, 2, 3}),
        frozenset({1, 5}),
    }


@given(st.lists(st.frozensets(st.integers(0, 12), min_size=2, max_size=6), max_size=12))
def test_merging_leaves_no_close_pair_and_loses_no_category(categories):
    merged = list(davidov.merged((words, frozenset()) for words in categories))
    assert all(any(words <= other for other in merged) for words in categories)
    assert all(a == b or 2 * len(a & b) <= max(len(a), len(b)) for a in merged for b in merged)


def test_symmetry_is_a_share_and_not_a_count():
    pairs = [(n, n + 1000) for n in range(1, 600)]
    rows = [(0, x, y, 2) for x, y in pairs] + [(0, y, x, 1) for x, y in pairs[:20]]
    rows += [(1, *pair, 1) for x, y in pairs[:10] for pair in ((x, y), (y, x))]
    assert weighted.symmetric(graph(*rows), 2).tolist() == [False, True]


def test_a_small_corpus_keeps_a_conjunction_that_few_pairs_show_both_ways():
    """The counts are those of "x and y" and of all other patterns in 400,000 words of Hebrew."""
    rows = []
    for pattern, (two_way, repeated) in enumerate([(33, 397), (230, 8300)]):
        rows += [(pattern, n, n + 10_000, 2) for n in range(repeated)]
        rows += [(pattern, n + 10_000, n, 1) for n in range(two_way)]
    assert weighted.symmetric(graph(*rows), 2).tolist() == [False, False]
    assert weighted.symmetric(graph(*rows), 2, weighted.SMALL_TWO_WAY_RATIO).tolist() == [True, False]


@pytest.mark.parametrize("method", ["weighted", "davidov"])
@settings(max_examples=40)
@given(
    st.lists(
        st.text() | st.text("abc ,.\t\n\x1c\u200f\ud800") | st.just("ab c de c ab c fg c de"), max_size=20
    )
)
def test_any_text_is_read(method, texts):
    result = find_concepts(["some words", *texts] * 4, "xx", method)
    assert all(len(words) > 2 for words in result.concepts)


def test_a_long_line_is_cut_at_spaces_and_nothing_is_lost():
    line = "מילה " * 30_000 + "א" * 120_000
    parts = list(reading.pieces([line]))
    assert "".join(parts) == line and max(map(len, parts)) <= reading.MAX_PIECE + 1
    assert sum(part.count("מילה") for part in parts) == 30_000


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"texts": "שלום"}, "list or a stream"),
        ({"texts": [None]}, "must be a string"),
        ({"texts": [" "]}, "no text"),
        ({"texts": ["hello"]}, "cannot tell the language"),
        ({"texts": ["hello"], "lang": "he"}, "no words of language"),
        ({"texts": ["שלום"], "lang": "hebrew"}, "unknown language"),
        ({"texts": ["שלום"], "method": "lda"}, "unknown method"),
        ({"texts": ["שלום"], "min_cohesion": 2}, "between 0 and 1"),
        ({"texts": ["שלום"], "workers": 0}, "number of workers"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(SemiticError, match=message):
        find_concepts(**arguments)


@pytest.mark.slow
def test_the_component_learns_annotates_and_travels(found, tmp_path):
    nlp = spacy.blank("he")
    pipe = nlp.add_pipe("concepts")
    assert isinstance(pipe, ConceptTagger)
    with pytest.raises(SemiticError, match="call fit"):
        nlp("סוס")
    pipe.initialize(lambda: (Example(doc, doc) for doc in nlp.tokenizer.pipe(TEXT)), nlp=nlp)
    assert pipe.result.details == found.details
    nlp.to_disk(tmp_path)
    expected = [tuple(c.id for c in found.of(word)) for word in ("תפוז", "סוס")] + [()]
    docs = list(spacy.load(tmp_path).pipe(["תפוז והסוס רץ", ""], n_process=2))
    doc, empty = DocBin().from_bytes(DocBin(docs=docs, store_user_data=True).to_bytes()).get_docs(nlp.vocab)
    assert [token._.concepts for token in doc] == expected and len(empty) == 0
    assert [token._.concepts for token in Doc.from_docs([docs[0], docs[0][1:].as_doc(copy_user_data=True)])][
        3:
    ] == expected[1:]


@pytest.mark.slow
def test_the_component_uses_a_docs_own_prefixes(found):
    nlp = spacy_semitic.load("he")
    nlp.add_pipe("semitic_split")
    docs = list(nlp.pipe(TEXT))
    pipe = nlp.add_pipe("concepts").fit(docs)
    assert pipe.result.concepts == found.concepts
    doc = nlp.make_doc("שחור")
    assert pipe(doc)[0]._.concepts != ()
    doc[0]._.prefixes = ("ש",)
    assert pipe(doc)[0]._.concepts == ()


def test_a_damaged_model_is_refused():
    model = Model("concepts-weighted", "he", {"split": True, "patterns": [], "concepts": [{"words": 3}]})
    with pytest.raises(SemiticError, match="damaged"):
        spacy.blank("he").add_pipe("concepts").from_bytes(model.to_bytes())


def test_the_command_writes_each_format(cli, found, file, tmp_path):
    rows = [line.split("\t") for line in cli("concepts", file).stdout.splitlines()]
    assert [row[2].split() for row in rows[1:]] == found.concepts
    asked = cli("concepts", file, "--word", "תפוז", "--word", "מחשב", "--format", "jsonl")
    assert [json.loads(line)["id"] for line in asked.stdout.splitlines()] == [c.id for c in found.of("תפוז")]
    assert "'מחשב' is in no concept" in asked.stderr
    assert cli("concepts", file, "-o", tmp_path / "a.csv").returncode == 0
    with (tmp_path / "a.csv").open(encoding="utf-8-sig") as table:
        assert [row["words"].split() for row in csv.DictReader(table)] == found.concepts


def test_too_little_text_is_said_so(cli, file):
    file.write_text("סוס וחמור", "utf-8")
    done = cli("concepts", file)
    assert (done.returncode, done.stdout) == (0, "concept\tcohesion\twords\n") and "more text" in done.stderr


@pytest.mark.slow
def test_the_hash_seed_changes_nothing(python, cli, file):
    arguments = "concepts", file, "--format", "jsonl"
    assert (
        python("-m", "spacy_semitic", *arguments, env=os.environ | {"PYTHONHASHSEED": "7"})
        == cli(*arguments).stdout
    )
