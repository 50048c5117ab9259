import json
from collections import Counter
from pathlib import Path

import openpyxl
import pytest
from scipy.stats import chi2_contingency

from spacy_semitic.util import parallel

STORY = Path(__file__).parents[2] / "examples/story.txt"


@pytest.fixture(autouse=True)
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.txt").write_text("הילדים כתבו מכתבים ארוכים.\nוהילד קרא את המכתב.\nوصلت الرسائل\n" * 5, "utf-8")
    Path("b.txt").write_text("הילדים שיחקו בחצר של הגן כל היום\n" * 20 + "הגיע מכתב", "utf-8")


def listed(cli, *arguments):
    done = cli("count", *arguments, "--format", "jsonl")
    assert done.returncode == 0, done.stderr
    return {next(iter(row.values())): row for row in map(json.loads, done.stdout.splitlines())}


def counts(cli, *arguments):
    return {word: row["count"] for word, row in listed(cli, *arguments).items()}


def test_the_counts_are_those_of_the_pipeline(cli, he):
    words = [
        token
        for doc in he.pipe(STORY.read_text("utf-8").splitlines())
        for token in doc
        if token.pos_ != "PUNCT"
    ]
    assert counts(cli, STORY) == Counter(token.lemma_ for token in words)
    assert counts(cli, STORY, "--by", "root") == Counter(token._.root for token in words if token._.root)


def test_forms_tags_and_limits(cli):
    assert counts(cli, "a.txt", "--pos", "noun") == {"ילד": 10, "מכתב": 10, "رسالة": 5}
    assert counts(cli, "a.txt", "--pos", "NOUN,ADJ", "--min-count", "6", "--limit", "1") == {"ילד": 10}
    assert {"ילד", "ילדים", "את"} < set(counts(cli, "a.txt", "--by", "form"))
    assert {"והילד", "את"} & set(counts(cli, "a.txt", "--by", "word", "--no-stop-words")) == {"והילד"}
    assert listed(cli, "a.txt", "--pos", "NOUN")["ילד"]["per_million"] == 200_000


def test_keyness_is_the_log_likelihood_ratio(cli):
    rows = listed(cli, "a.txt", "--against", "b.txt")
    g2 = chi2_contingency([[10, 40], [1, 141]], correction=False, lambda_="log-likelihood").statistic
    assert next(iter(rows)) == "מכתב"
    assert [rows["מכתב"][name] for name in ("keyness", "expected", "log_ratio")] == [round(g2, 2), 0.35, 4.83]
    assert listed(cli, "b.txt", "--against", "a.txt")["מכתב"]["keyness"] == -round(g2, 2)


def test_a_word_that_a_tiny_reference_lacks_is_commoner_by_both_measures(cli):
    Path("c.txt").write_text("שמש זרחה\n", "utf-8")
    rows = listed(cli, "b.txt", "--against", "c.txt")
    assert rows["מכתב"]["keyness"] > 0 and rows["מכתב"]["log_ratio"] == 1


@pytest.mark.slow
def test_keyness_against_the_general_language(cli):
    Path("c.txt").write_text("הילדים של השכנים ראו את החסידות. החסידה של 2020 עפה\n", "utf-8")
    rows = listed(cli, "c.txt", "--keyness")
    assert next(iter(rows)) == "חסידה" and "2020" not in rows
    assert 0.01 < rows["של"]["expected"] / 9 < 0.04  # one word in about fifty


def test_collocates_stand_in_the_window_and_the_sentence(cli):
    Path("c.txt").write_text(
        "ירד גשם חזק מאוד. שמש זרחה\nירדו גשמים חזקים וגשם קל\nשמש זרחה בשמים\n", "utf-8"
    )
    rows = listed(cli, "c.txt", "--collocates", "הגשמים", "--window", "1")
    assert {word: row["count"] for word, row in rows.items()} == {"חזק": 2, "ירד": 2, "קל": 1}
    assert "שמש" not in listed(cli, "c.txt", "--collocates", "גשם")
    assert "0 uses of פיל" in cli("count", "c.txt", "--collocates", "פיל").stderr


def test_workers_give_the_same_list(cli, monkeypatch):
    Path("words.txt").write_text("ילד כתב\n", "utf-8")
    arguments = "a.txt", "b.txt", "--by", "root", "--words", "words.txt"
    alone = listed(cli, *arguments)
    monkeypatch.setattr(parallel, "BATCH", 100)
    assert list(listed(cli, *arguments, "--workers", "2").items()) == list(alone.items())
    assert alone["כתב"]["count"] == 46


def test_a_workbook_and_a_page(cli):
    cli("count", "a.txt", "--pos", "NOUN", "-o", "out.xlsx")
    rows = list(openpyxl.load_workbook("out.xlsx").active.values)
    assert rows[:2] == [("lemma", "count", "per_million", "pos"), ("ילד", 10, 200_000, "NOUN")]
    page = cli("count", "a.txt", "--pos", "NOUN", "--format", "html").stdout
    assert (page.count('width="100.0%"'), page.count('width="50.0%"')) == (2, 1)


def test_no_words(cli):
    Path("empty.txt").write_text("...", "utf-8")
    assert cli("count", "empty.txt", "--keyness").stdout.count("\n") == 1
    assert "No words" in cli("count", "empty.txt", "--format", "html").stdout
    assert "has no words" in cli("count", "a.txt", "--against", "empty.txt").stderr


def test_the_output_does_not_replace_the_second_corpus(cli):
    assert "also an input" in cli("count", "a.txt", "--against", "b.txt", "-o", "b.txt").stderr


@pytest.mark.parametrize(
    "flags", ["--pos THING", "--window 2", "--collocates גשם --keyness", "--limit -1", "--format xlsx"]
)
def test_bad_usage(cli, flags):
    assert cli("count", "a.txt", *flags.split()).returncode == 2
