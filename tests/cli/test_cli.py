import csv
import json
import subprocess
import sys

import conllu
import pytest
import spacy
from conftest import ROOT
from samples import corpus
from spacy.tokens import DocBin


@pytest.fixture
def text(tmp_path):
    path = tmp_path / "text.txt"
    path.write_text("וכשהילדים התכתבו.\n\nב-1948 =שלום\n", "utf-8")
    return path


def test_table(cli, text):
    lines = cli("analyze", text).stdout.splitlines()
    assert lines[0].split("\t") == "line word prefixes base root lemma pos morph suffix".split()
    assert lines[1].split("\t") == "1 וכשהילדים ו+כש+ה ילדים ילד ילד NOUN Gender=Masc|Number=Plur -".split()
    assert lines[3].split("\t")[:7] == "3 ב-1948 ב- 1948 - 1948 NUM".split()


@pytest.mark.filterwarnings("ignore:.*W095")  # saved with an earlier spaCy
@pytest.mark.parametrize("name", ["defaults", "papers"])
def test_a_first_release_model_gives_tags_and_takes_words(cli, tmp_path, name):
    (tmp_path / "text").write_text("מכתביהם והבלוגרים", "utf-8")
    (tmp_path / "words").write_text("word,lemma,pos,root\nבלוגר,בלוגר,NOUN,בלגר\n", "utf-8")
    model = ROOT / "tests/stored/1" / name
    done = cli(
        "analyze", tmp_path / "text", "--model", model, "--words", tmp_path / "words", "--format", "jsonl"
    )
    first, second = json.loads(done.stdout)["tokens"]
    assert (first["pos"], first["suffix"]) == ("NOUN", "הם")
    assert name == "papers" or (second["lemma"], second["root"]) == ("בלוגר", "בלגר")


@pytest.mark.slow
def test_jsonl_from_standard_input(python):
    out = python("-m", "spacy_semitic", "analyze", "--format", "jsonl", input="  للكتاب\n\n")
    token = {"text": "للكتاب", "start": 2, "end": 8, "prefixes": ["ل", "ل"], "base": "كتاب", "root": "كتب"}
    first, second = map(json.loads, out.splitlines())
    assert "Number=Sing" in first["tokens"][0].pop("morph")
    assert first == {"text": "  للكتاب", "tokens": [token | {"lemma": "كتاب", "pos": "NOUN", "suffix": ""}]}
    assert second == {"text": "", "tokens": []}


def test_csv_holds_no_formula(cli, text, tmp_path):
    cli("analyze", text, "-o", tmp_path / "out.CSV")
    with (tmp_path / "out.CSV").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["text"] for row in rows] == ["וכשהילדים", "התכתבו", ".", "ב-1948", "'=", "שלום"]
    assert list(rows[0])[-5:] == ["root", "lemma", "pos", "morph", "suffix"]


@pytest.mark.slow
def test_control_characters_do_not_reach_the_terminal(cli, tmp_path):
    (tmp_path / "a\x1b[2J").write_text("שלום\u202e \x9b", "utf-8")
    (tmp_path / "b").write_text("שלום", "utf-8")
    for form in ("table", "jsonl"):
        out = cli("analyze", tmp_path, "--format", form).stdout
        assert "שלום" in out
        assert not set(out) & set("\x1b\u202e\x9b")


def test_conllu_has_multiword_tokens_and_evaluates_as_gold(cli, text, tmp_path):
    path = tmp_path / "out.conllu"
    cli("analyze", text, "-o", path)
    first = conllu.parse(path.read_text("utf-8"))[0]
    assert [(t["id"], t["form"]) for t in first][:3] == [((1, "-", 4), "וכשהילדים"), (1, "ו"), (2, "כש")]
    assert first[4]["misc"] == {"Root": "ילד"}
    path.write_text(path.read_text("utf-8").replace("Root=ילד", "Root=לדד"), "utf-8")
    scores = json.loads(cli("evaluate", path, "--format", "jsonl").stdout)
    assert (scores["prefixes_acc"], scores["root_acc"]) == (1, 0.6667)


def test_docbin(cli, text, tmp_path, he):
    cli("analyze", text, "-o", tmp_path / "out.spacy")
    docs = list(DocBin().from_disk(tmp_path / "out.spacy").get_docs(he.vocab))
    assert (len(docs), docs[0][0]._.root) == (3, "ילד")


def test_train_dinur_for_a_new_language(cli, tmp_path):
    raw, model = tmp_path / "raw.txt", tmp_path / "model"
    raw.write_text("\n".join(map(" ".join, corpus())))
    for _ in range(2):  # the second run replaces the first
        assert (
            cli(
                "train", raw, "-o", model, "--method", "dinur", "--lang", "xx", "--prefixes", "w, b, w+b"
            ).returncode
            == 0
        )
    raw.write_text("wbsefer")
    assert (
        cli("analyze", raw, "--model", model).stdout.splitlines()[1] == "1\twbsefer\tw+b\tsefer" + "\t-" * 5
    )
    assert (
        "\n3\tsefer\t_\t_" in cli("analyze", raw, "--model", model, "--format", "conllu", "--suffixes").stdout
    )
    assert "Hebrew or Arabic" in cli("analyze", raw, "--model", model, "--words", raw).stderr
    (model / "semitic_prefixes" / "model").write_bytes(b"PK")
    assert "damaged" in cli("analyze", raw, "--model", model).stderr


@pytest.mark.slow
def test_train_context_on_conllu_and_raw_text(cli, text, tmp_path):
    gold, model = tmp_path / "gold", tmp_path / "model"
    gold.write_text(("1\tבענן" + "\t_" * 8 + "\n\n") * 6, "utf-8")
    assert cli("train", gold, text, "-o", model).returncode == 0
    scores = [
        json.loads(cli("evaluate", gold, "--format", "jsonl", *more).stdout)
        for more in ([], ["--model", model])
    ]
    assert [score["prefixes_acc"] for score in scores] == [0, 1]


@pytest.mark.slow
def test_train_learns_lemmas_and_tags_and_keeps_words(cli, tmp_path, he):
    gold, words, model = tmp_path / "gold.conllu", tmp_path / "words", tmp_path / "model"
    gold.write_text(("1\tשולחן\tשלחן\tINTJ" + "\t_" * 6 + "\n\n") * 20, "utf-8")
    words.write_text("word,pos\nכחלון,PROPN\n", "utf-8")
    for _ in range(2):  # the second run replaces the first
        assert cli("train", gold, "-o", model, "--words", words, "--quiet").stderr == ""
    before, after = (
        json.loads(cli("evaluate", gold, "--format", "jsonl", *more).stdout)
        for more in ([], ["--model", model])
    )
    assert list(after)[-5:] == ["rootless_acc", "lemma_acc", "pos_acc", "morph_acc", "suffix_f"]
    assert [(scores["lemma_acc"], scores["pos_acc"]) for scores in (before, after)] == [(0, 0), (1, 1)]
    assert (after["morph_acc"], after["suffix_f"]) == (None, None)
    nlp = spacy.load(model)
    assert (nlp.pipe_names, nlp("לכחלון")[0].lemma_) == (he.pipe_names, "כחלון")


@pytest.mark.parametrize(
    ("content", "arguments", "status", "message"),
    [
        (b"\0\1\2\xff\xd8\xff", ["analyze"], 1, "binary"),
        (b"hello", ["analyze"], 1, "give --lang"),
        (b"hello", ["analyze", "--lang", "fr"], 1, "unknown language 'fr'"),
        (b"hello", ["analyze", "missing.txt"], 1, "no file missing.txt"),
        (b"hello", ["analyze", "--encoding", "nope"], 1, "unknown encoding"),
        (b"hello", ["analyze", "--model", "."], 1, "not a pipeline"),
        (b"hello", ["analyze", "-o", "input"], 2, "cannot tell a format"),
        (b"hello", ["analyze", "-o", "input", "--format", "csv"], 1, "also an input"),
        (b"hello", ["analyze", "--format", "spacy"], 2, "give --output"),
        (b"hello", ["analyze", "--suffixes"], 2, "is for CoNLL-U"),
        (b"hello", ["evaluate", "--lang", "he"], 1, "reads CoNLL-U"),
        (b"hello", ["train", "-o", "."], 1, "more than a pipeline"),
        (b"", ["train", "-o", "new"], 1, "no text"),
    ],
)
def test_errors(cli, tmp_path, monkeypatch, content, arguments, status, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "input").write_bytes(content)
    done = cli(*arguments, "input")
    assert (done.returncode, done.stdout) == (status, "")
    assert message in done.stderr.splitlines()[-1]
    assert status == 2 or done.stderr.count("\n") == 1
    assert (tmp_path / "input").read_bytes() == content


@pytest.mark.slow
def test_a_closed_pipe_ends_quietly(tmp_path):
    (tmp_path / "long.txt").write_text("וכשהילדים התכתבו\n" * 20_000, "utf-8")
    command = [sys.executable, "-m", "spacy_semitic", "analyze", "--quiet", tmp_path / "long.txt"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def test_help_does_not_import_spacy(python):
    code = (
        "import atexit, sys; from spacy_semitic.cli.main import main\n"
        "atexit.register(lambda: print(sorted({'spacy', 'numpy'} & set(sys.modules)))); main(['--help'])"
    )
    assert python("-c", code).splitlines()[-1] == "[]"


@pytest.mark.slow
@pytest.mark.parametrize("form", ["jsonl", "csv", "table", "conllu"])
def test_a_long_line_is_analysed_in_pieces_with_the_same_result(cli, tmp_path, monkeypatch, form):
    line = "וכשהילדים התכתבו בבית. המורה שמחה! " * 20
    (tmp_path / "text").write_text(f"{line}\n\n{line}סוף\nקצר", "utf-8")
    whole = cli("analyze", tmp_path / "text", "--format", form).stdout
    monkeypatch.setattr("spacy_semitic.cli.pipelines.PIECE", 100)
    assert cli("analyze", tmp_path / "text", "--format", form).stdout == whole != ""


@pytest.mark.slow
def test_a_long_line_with_no_place_to_cut_loses_nothing(cli, tmp_path):
    line = "ילד" + " " * 500_000 + "א" * 300_000
    (tmp_path / "text").write_text(line, "utf-8")
    found = json.loads(cli("analyze", tmp_path / "text", "--format", "jsonl").stdout)
    assert found["text"] == line
    assert "".join(line[token["start"] : token["end"]] for token in found["tokens"]) == line.replace(" ", "")


@pytest.mark.slow
@pytest.mark.parametrize("line_end", [" ", "\n"])
def test_the_language_is_found_after_a_long_foreign_preface(cli, tmp_path, line_end):
    (tmp_path / "text").write_text(f"préface{line_end}" * 4000 + "وبالكتاب", "utf-8")
    assert cli("analyze", tmp_path / "text").stdout.splitlines()[-1].split()[3:5] == ["كتاب", "كتب"]
    assert "[وبالكتاب]" in cli("search", "كتب", tmp_path / "text").stdout
