"""Lemmas, the nearest words, and results that are saved and asked again."""

import csv
import io
import json
import pickle
import random
from dataclasses import asdict, replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
import spacy
import toy_corpus
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import spacy_semitic
from spacy_semitic import SemiticError, find_concepts, load_concepts
from spacy_semitic.concepts import finding, nearest
from spacy_semitic.concepts.reading import Reading, TokenizedSentence, WordSplitter
from spacy_semitic.concepts.result import Concept, Concepts, to_model
from spacy_semitic.models.store import Model
from spacy_semitic.morphology.analyser import default_analyser

STORED = Path(__file__).parents[1] / "stored"
RARE, TWENTY = ["ראינו שם צוללת."] * 19, ["ראינו שם מכונית."] * 12 + ["ראינו את המכוניות."] * 8
TEXT = toy_corpus.sentences(600) + RARE + TWENTY
#: יוון occurs 19 times.
LANDS = toy_corpus.WORDS["lands"] - {"צרפת", "יוון"}


@pytest.fixture(scope="module")
def found():
    return find_concepts(TEXT)


@pytest.fixture(scope="module")
def saved(found, tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "toy.concepts"
    found.save(path)
    return path


def words(neighbours):
    return [near.word for near in neighbours]


def test_the_inflections_of_a_word_are_one_member():
    frames = {
        "קנינו כובע {} ו{} בחנות": "אדום ירוק צהוב אפור",
        "קנינו כובעים {} ו{} בחנות": "אדומים ירוקים צהובים אפורים",
        "אכלנו את ה{} וה{} הטריים": "תפוחים אגסים ענבים תמרים",
        "טסנו אל {} ו{} בקיץ": "צרפת ספרד איטליה יוון",
    }
    found = find_concepts(
        frame.format(*pair) for frame in frames for pair in permutations(frames[frame].split(), 2)
    )
    assert [sorted(concept.words) for concept in found.of("והאדומות")] == [["אדום", "אפור", "ירוק", "צהוב"]]
    assert sorted(found.of("תפוחים")[0].words) == ["אגס", "ענב", "תמר", "תפוח"]


def test_an_inflection_is_only_in_the_concepts_of_its_class():
    details = [
        Concept(0, ["حديد", "ذهب", "فضة"], 0.8, {}, [], []),
        Concept(1, ["ذهب", "سافر", "رحل"], 0.7, {}, [], []),
    ]
    found = Concepts("ar", "weighted", True, [], details)._holding(True, [1], None)
    nlp = spacy.blank("ar")
    asked = nlp.add_pipe("concepts").from_bytes(to_model(found).to_bytes()).result
    assert asked.of("ذهب") == details and asked.of("يذهب") == details[1:]
    assert [token._.concepts for token in nlp("ذهبوا إلى السوق")] == [(1,), (), ()]


def test_a_rare_lemma_does_not_hide_the_word_whose_form_it_is(found):
    def meant(count):
        tables = found._thesaurus.tables._replace(counts=np.array([1000, count]))
        return replace(found._thesaurus, words=["أحمر", "حمراء"], tables=tables).find(
            "حمراء", ["أحمر", "حمراء"]
        )

    assert (meant(50), meant(500)) == (0, 1)


def test_a_lemma_is_marked_by_its_class_and_loses_its_article():
    line, forms = WordSplitter("ar", True, default_analyser("ar"), lemmas=True).lines(
        ["وذهبوا إلى السيارات."]
    )
    assert line.split("\t")[0].split() == ["وF", "ذهبV", "إلىF", "سيارة", "."]
    assert forms["السيارات سيارة"] == 1


def test_the_nearest_words_are_those_of_the_class(found):
    near = found.similar("צרפת", 30)
    assert set(words(near[:4])) == LANDS and "צרפת" not in words(near)
    scores = [each.similarity for each in near]
    assert scores == sorted(scores, reverse=True) and 0 <= scores[-1] < scores[0] <= 1
    assert found.similar("צרפת") == near[:10]


def test_the_evidence_is_in_the_text(found):
    for near in found.similar("צרפת", 4):
        joining = [line for line in TEXT if f"צרפת ו{near.word}" in line or f"{near.word} וצרפת" in line]
        assert near.patterns.get("x ו y", 0) == len(joining) and near.sentence in (joining or [None])
        assert near.count == sum(near.word in line for line in TEXT) and len(near.contexts) == 3
        for context in near.contexts:
            for word in ("צרפת", near.word):
                assert context.replace("_", word).replace(" ו ", " ו") in "\n".join(TEXT)


@pytest.mark.parametrize("form", ["סוסים", "וְהַסּוּס", "לסוסיהם", " סוס "])
def test_a_word_is_asked_in_any_form(found, form):
    assert found.similar(form) == found.similar("סוס") != [] and found.of(form) == found.of("סוס") != []


def test_twenty_uses_of_a_lemma_are_enough(found):
    assert found.of("מכונית") == [] and found.similar("במכוניות") != []


def test_a_form_that_is_read_in_two_ways_is_answered_by_its_commoner_reading():
    def sentence(noun, reading):
        return TokenizedSentence("", ["ראינו", noun, "שם"], [Reading("ראינו"), reading, Reading("שם")])

    readings = [Reading("תולעת", (), "תולע", "NOUN")] * 12 + [Reading("תולעת", (), "תילע", "VERB")] * 8
    readings += [Reading(noun, (), noun, "NOUN") for noun in ("נמלה", "זבוב")] * 20
    text = [*TEXT, *(sentence(reading.text, reading) for reading in readings)]
    found = finding.learn(text, "he", default_analyser("he"), "weighted", True, None)
    assert set(words(found.similar("תולעת", 2))) == {"נמלה", "זבוב"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["צוללת"], "'צוללת' occurs only 19 times, and nearest words need 20"),
        (["הצוללות"], "read as 'צוללת', occurs only 19"),
        (["מחשב"], "not a word of the corpus"),
        (["horse"], "not a word of the corpus"),
        (["סוס לבן"], "not one word"),
        ([""], "not one word"),
        ([None], "a word is a string"),
        (["סוס", 0], "above 0"),
        (["סוס", "3"], "above 0"),
    ],
)
def test_a_word_with_no_answer_is_explained(found, arguments, message):
    with pytest.raises(SemiticError, match=message):
        found.similar(*arguments)


@settings(max_examples=40)
@given(st.text(max_size=8) | st.text("הוסבל\u05b8\"'- ", max_size=8))
def test_any_question_gets_an_answer_or_a_message(found, word):
    assert all(concept in found.details for concept in found.of(word))
    try:
        assert len(found.similar(word, 3)) <= 3
    except SemiticError as error:
        assert repr(word) in str(error)


@given(st.integers(0, 2**30))
def test_the_shared_contexts_are_the_most_salient_for_both(seed):
    table = np.reshape(random.Random(seed).sample(range(-30, 30), 40), (5, 8)).clip(0)
    shared = nearest._shared(sparse.csr_matrix(table[1:]), table[0])
    for least, columns in zip(np.minimum(table[1:], table[0]), shared, strict=True):
        assert [least[at] if at >= 0 else 0 for at in columns] == sorted(least, reverse=True)[:3]


@pytest.mark.slow
def test_the_papers_method_keeps_forms_and_has_nearest_words():
    forms = find_concepts(TEXT, method="davidov")
    assert set(words(forms.similar("וצרפת", 4))) == LANDS
    with pytest.raises(SemiticError, match="only 12 times"):
        forms.similar("מכונית")


def test_a_saved_result_answers_as_before(found, saved):
    for again in (load_concepts(saved), load_concepts(str(saved)), pickle.loads(pickle.dumps(found))):
        assert (again.details, again.patterns) == (found.details, found.patterns)
        assert again.similar("הסוסים", 30) == found.similar("סוס", 30) and again.of("הסוסים") == found.of(
            "סוס"
        )


@pytest.mark.slow
def test_a_saved_result_keeps_its_taught_words(tmp_path):
    text = [line.replace("צרפת", "הירוק") for line in TEXT]
    find_concepts(text, words={"הירוק": {"pos": "PROPN"}}).save(tmp_path / "taught")
    assert words(load_concepts(tmp_path / "taught").similar("והירוק", 1))[0] in toy_corpus.WORDS["lands"]


def test_a_file_that_holds_no_concepts_is_refused(found, saved, tmp_path):
    model = Model.from_bytes(saved.read_bytes())
    astray = model.arrays | {"thesaurus.neighbour": model.arrays["thesaurus.neighbour"] + 10**6}
    for content, message in [
        (saved.read_bytes()[:500], "damaged"),
        (replace(model, arrays=astray).to_bytes(), "damaged.*neighbour"),
        (Model("morphs-joint", "he").to_bytes(), "holds no concepts"),
    ]:
        (tmp_path / "bad").write_bytes(content)
        with pytest.raises(SemiticError, match=message):
            load_concepts(tmp_path / "bad")
    for path, message in (tmp_path, "is a folder"), (None, "a path is"), (tmp_path / "a/b", "there is no"):
        for use in (load_concepts, found.save):
            with pytest.raises(SemiticError, match=message):
                use(path)


def test_the_stored_sample_opens():
    found = load_concepts(STORED / "2" / "toy.concepts")
    expected = json.loads((STORED / "2" / "toy.concepts.json").read_text("utf-8"))
    assert found.concepts == expected["concepts"] and found.of("הסוסים")[0].id == expected["id"]
    assert list(map(asdict, found.similar("הסוסים", 3))) == expected["similar"]
    assert found._reader.analyser.teaching.words["כחלון"].pos == "PROPN"


def test_a_model_of_format_1_holds_forms_and_no_nearest_words():
    found = load_concepts(STORED / "1" / "defaults" / "concepts" / "model")
    assert "ענבים" in found.of("והענבים")[0].words and found.of("ענב") == []
    with pytest.raises(SemiticError, match="find them again"):
        found.similar("ענבים")


@pytest.mark.slow
def test_a_pipeline_keeps_the_nearest_words(cli, found, saved, tmp_path):
    nlp = spacy_semitic.load("he")
    nlp.to_disk(tmp_path / "plain")
    nlp.add_pipe("concepts").from_bytes(saved.read_bytes())
    nlp.to_disk(tmp_path / "fitted")
    nlp = spacy.load(tmp_path / "fitted")
    assert nlp.get_pipe("concepts").result.similar("סוסים") == found.similar("סוס")
    assert nlp("ראינו את הסוסים")[2]._.concepts == (found.of("סוס")[0].id,)
    asked = [cli("concepts", "--word", "סוס", "--load", path) for path in (tmp_path / "fitted", saved)]
    assert asked[0].stdout == asked[1].stdout != ""
    assert "no concepts component" in cli("concepts", "--load", tmp_path / "plain").stderr


@pytest.mark.slow
def test_the_command_saves_what_python_does(cli, saved, tmp_path):
    (tmp_path / "text.txt").write_text("\n".join(TEXT), "utf-8")
    first = cli("concepts", tmp_path / "text.txt", "--save", tmp_path / "kept")
    assert (tmp_path / "kept").read_bytes() == saved.read_bytes()
    assert cli("concepts", "--load", tmp_path / "kept").stdout == first.stdout
    assert "also an input" in cli("concepts", tmp_path / "text.txt", "--save", tmp_path / "text.txt").stderr


def test_a_printed_table_has_the_concepts_and_then_the_nearest_words(cli, found, saved):
    done = cli("concepts", "--load", saved, "--word", "הסוסים", "--word", "צוללת")
    concepts, near = (
        [line.split("\t") for line in part.splitlines()[1:]] for part in done.stdout.split("\n\n")
    )
    assert [row[2].split() for row in concepts] == [found.of("סוס")[0].words]
    assert [row[:3] for row in near] == [
        ["סוס", str(n), w] for n, w in enumerate(words(found.similar("סוס")), 1)
    ]
    assert done.returncode == 0 and "occurs only 19 times" in done.stderr


def test_rows_are_concepts_unless_nearest_words_are_asked_for(cli, found, saved):
    def rows(*flags):
        return cli("concepts", "--load", saved, "--word", "סוס", *flags).stdout

    assert [json.loads(line)["id"] for line in rows("--format", "jsonl").splitlines()] == [
        found.of("סוס")[0].id
    ]
    assert len(rows("--nearest", "0").splitlines()) == len(rows("--format", "csv").splitlines()) == 2
    first = found.similar("סוס")[0]
    assert json.loads(rows("--format", "jsonl", "--nearest", "1")) == {"of": "סוס", "rank": 1} | asdict(first)
    table = list(csv.DictReader(io.StringIO(rows("--format", "csv", "--nearest", "3"))))
    assert [row["word"] for row in table] == words(found.similar("סוס", 3))
    assert table[0]["sentence"] == first.sentence


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--nearest", "3"], "needs a --word"),
        (["--word", "סוס", "--nearest", "-1"], "0 or more"),
        (["text.txt"], "has its concepts already"),
        (["--method", "davidov"], "has its concepts already"),
        (["--lang", "ar"], "for language 'he', not 'ar'"),
        (["--format", "csv", "-o", "SAVED"], "also an input"),
    ],
)
def test_flags_that_do_not_fit(cli, saved, flags, message):
    done = cli("concepts", "--load", saved, *(saved if flag == "SAVED" else flag for flag in flags))
    assert done.returncode and message in done.stderr
