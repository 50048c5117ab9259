import csv
import io
import json
import os
from pathlib import Path

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_semitic import SemiticError
from spacy_semitic.cli.main import main
from spacy_semitic.io.formats.word_counts import is_list, read_list
from spacy_semitic.io.reader import CHUNK
from spacy_semitic.reports import morphs_text

SAMPLE = Path(__file__).parents[2] / "examples" / "words.txt"


@pytest.mark.parametrize(
    "text",
    [
        "1200 walk\n7 walked\n1 talks",
        "# Morfessor\n1200 walk\n7 walk + ed\n1 talk + s",
        "# FlatCat\n1200 walk/STM\n7 walk/STM + ed/SUF\n1 ta/PRE + lk/ZZZ + s/SUF",
        "walk/STM\t1200\nwalk/STM ed/SUF\t7\ntalk + s",
        "walk 1200\n\nwalked   7\ntalks",
        "walk\t1,200\nwalked\t7\ntalks\t1",
        "walk 1,200\nwalked 7\ntalks 1",
        "walk, 1200\nwalked, 7\ntalks, 1",
        '"walk","1,200"\n"walked","7"\n,\n"talks","1"',
        "walk;1.200;\nwalked;7;\ntalks;1;",
        "walk\t1 200\nwalked\t7.0\ntalks\t1e0",
        "Words of the survey, 2024\n\nמילה,שכיחות\nwalk,1200\nwalked,7\ntalks,1",
        "Survey 2024\nRank;Word;Frequency\n1;walk;1200\n2;walked;7\n3;talks;1",
        "```\nwalk 1200\nwalked 7\ntalks 1\n1990 5\n... 2\nTotal 1215\n```",
        "מקום,מילה,שכיחות\n,,-\n1,walk,1200\n2,walked,7\n3,talks,1",
        "walk 1000\nwalked 7\ntalks 1\nwalk 200",
    ],
)
def test_word_lists_as_people_save_them(text):
    assert is_list(text.split("\n"), "list")
    assert read_list(text.split("\n"), "list") == {"walk": 1200, "walked": 7, "talks": 1}


def test_a_decimal_mark_is_told_from_the_other_counts():
    assert read_list(["walk 1.200", "talk 0.5"], "list") == {"walk": 1.2, "talk": 0.5}


@pytest.mark.parametrize(
    "text", ["Chapter 1\nWe walked home.\nThey talked.", "one,two,three", "In May, 1990"]
)
def test_running_text_is_no_list(text):
    assert not is_list(text.split("\n"), "text")


@given(st.lists(st.text('ab1.,;"\t -+e#|', max_size=9), max_size=6))
def test_any_lines_give_counts_or_a_message(lines):
    try:
        is_list(lines, "list")
        counts = read_list(lines, "list")
    except SemiticError as error:
        assert "list" in str(error)
    else:
        assert all(word and count >= 0 for word, count in counts.items())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no words"),
        ("walk 3\ntalk 4\njump -2\n", "line 3 of"),
        ("walk 3\ntalk 4\njump many\n", "line 3 of"),
        ("1,walk,30\n2,talk,20\n", "more than two columns"),
    ],
)
def test_bad_files_are_named(cli, tmp_path, text, message):
    (tmp_path / "in.txt").write_text(text)
    done = cli("morphs", tmp_path / "in.txt")
    assert (done.returncode, done.stdout) == (1, "")
    assert message in done.stderr


@pytest.mark.parametrize(
    "flags",
    [
        "--side prefix",
        "--top 0",
        "--method argamon --bits -1",
        "-o out.conllu",
        "--model 1",
        "--model 3",
        "--separator _",
    ],
)
def test_bad_usage(cli, flags):
    assert cli("morphs", SAMPLE, *flags.split()).returncode == 2


@pytest.mark.slow
def test_the_formats_agree(cli, tmp_path):
    for name in "out.jsonl", "out.csv", "out.morfessor":
        assert cli("morphs", SAMPLE, "-o", tmp_path / name).returncode == 0
    objects = list(map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines()))
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [(o["kind"], o["text"]) for o in objects] == [(row["kind"], row["text"]) for row in rows]
    assert {"ed", "ing", "un"} <= {o["text"] for o in objects if o.get("saving")}
    word = next(o for o in objects if o["text"] == "unpacked")
    assert word["morphs"] == ["un", "pack", "ed"]
    assert f"{word['count']} un + pack + ed\n" in (tmp_path / "out.morfessor").read_text()
    assert cli("morphs", tmp_path / "out.morfessor").stdout == cli("morphs", SAMPLE).stdout


def test_the_papers_settings_reach_the_method(cli):
    done = cli("morphs", SAMPLE, *"--method argamon --model 1 --side prefix --steps 2 --show affixes".split())
    assert {tuple(line.split("\t")[:2]) for line in done.stdout.splitlines()[1:]} == {
        ("prefix", "re"),
        ("prefix", "un"),
    }


@pytest.fixture
def corpus(tmp_path):
    """Running text of several batches."""
    words = [
        word for line in SAMPLE.read_text().splitlines() for word in line.split()[1:] * int(line.split()[0])
    ]
    (tmp_path / "corpus.txt").write_text((" ".join(words) + ".\n") * (1_200_000 // len(" ".join(words))))
    return tmp_path / "corpus.txt"


@pytest.mark.slow
def test_processes_count_as_one_does(cli, corpus):
    alone = cli("morphs", corpus)
    assert "un+pack+ed" in alone.stdout
    assert cli("morphs", corpus, "--workers", 2).stdout == alone.stdout


@pytest.mark.slow
def test_a_cluster_counts_as_one_process_does(cli, corpus):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        done = cli("morphs", corpus, "--scheduler", cluster.scheduler_address)
    assert (done.returncode, done.stdout) == (0, cli("morphs", corpus).stdout)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["joint", "argamon"])
def test_the_hash_seed_changes_nothing(python, method):
    command = "-m", "spacy_semitic", "morphs", SAMPLE, "--method", method
    assert len({python(*command, env=os.environ | {"PYTHONHASHSEED": seed}) for seed in "12"}) == 1


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    folder = tmp_path_factory.mktemp("morphs")
    assert main(["morphs", str(SAMPLE), "--save", str(folder / "model"), "-o", str(folder / "out.csv")]) == 0
    return folder / "model"


def piped(monkeypatch, text):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))


def test_a_saved_model_cuts_text_and_keeps_the_rest(cli, saved, tmp_path, monkeypatch):
    text = 'She  UNPACKED,\t"Repainting" 1990s!\r\n\n  painted@walks.org (walks)'
    right = 'She  UN+PACK+ED,\t"Re+paint+ing" 1990s!\r\n\n  painted@walks.org (walk+s)'
    piped(monkeypatch, text)
    assert cli("morphs", "--model", saved).stdout == right
    (tmp_path / "in.txt").write_bytes(text.encode())
    cli("morphs", tmp_path / "in.txt", "--model", saved, "--separator", "@@ ", "-o", tmp_path / "out.seg")
    assert (tmp_path / "out.seg").read_bytes().decode() == right.replace("+", "@@ ")
    assert spacy.load(saved)("Unpacked")[0]._.morphs == ("Un", "pack", "ed")


@pytest.mark.slow
@given(st.lists(st.sampled_from(["unpacked", "Walks", "מְלָכִים", "'", *" \t\r\n.,-\u202b\u2028"])).map("".join))
def test_only_separators_are_added(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "cut.txt"
    morphs_text.write([text], list, "|", path)
    assert path.read_bytes().decode().replace("|", "") == text


def test_lines_that_cross_the_pieces_of_a_file(cli, saved, tmp_path):
    line = "unpacked " * 9000 + "walks\r\n"
    (tmp_path / "in.txt").write_bytes(line.encode() * (2 * CHUNK // len(line) + 2))
    lines = cli("morphs", tmp_path / "in.txt", "--model", saved).stdout.splitlines(keepends=True)
    assert set(lines) == {"un+pack+ed " * 9000 + "walk+s\r\n"}


def test_tables_documents_and_several_files(cli, saved, tmp_path):
    table, page = tmp_path / "in.csv", tmp_path / "in.html"
    table.write_text("id,text\n1,she walks home\n2,he unpacked")
    page.write_text("<html><body><p>It <b>walks</b></p></body></html>")
    assert cli("morphs", table, page, "--model", saved).stdout == (
        "id,text\n1,she walk+s home\n2,he un+pack+ed\nIt walk+s\n"
    )
    assert (
        cli("morphs", table, "--model", saved, "--column", "text").stdout
        == "she walk+s home\nhe un+pack+ed\n"
    )


def test_a_terminal_is_not_driven_by_the_text(cli, saved, monkeypatch):
    piped(monkeypatch, "walks\t\x1b[2J\n")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert cli("morphs", "--model", saved).stdout == "walk+s\t\\x1b[2J\n"


def test_a_saved_model_lists_words(cli, saved, monkeypatch):
    piped(monkeypatch, "She walks, and walks.\n")
    assert cli("morphs", "--model", saved, "--format", "morfessor").stdout == "2 walk + s\n1 and\n1 she\n"


def test_the_papers_model_is_saved_with_its_settings(cli, tmp_path, monkeypatch):
    flags = "--method argamon --model 1 --side prefix --steps 2 --lang en --save".split()
    for _ in range(2):  # the second replaces the first
        assert cli("morphs", SAMPLE, *flags, tmp_path / "model").returncode == 0
    piped(monkeypatch, "Unpacked\n")
    assert cli("morphs", "--model", tmp_path / "model").stdout == "Un+packed\n"


@pytest.mark.parametrize(
    "flags",
    ["--steps 3", "--method joint", "--save other", "--top 3", "--format html", "--format csv --separator _"],
)
def test_bad_usage_of_a_saved_model(cli, saved, flags):
    assert cli("morphs", SAMPLE, "--model", saved, *flags.split()).returncode == 2


@pytest.mark.slow
def test_no_file_is_lost_to_saving_or_cutting(cli, saved, tmp_path):
    (tmp_path / "notes.txt").write_text("walks")
    spacy.blank("en").to_disk(tmp_path / "other")
    for arguments, message in [
        (("--save", tmp_path), "not just saved morphs"),
        (("--save", tmp_path / "notes.txt"), "holds more than a pipeline"),
        (("--save", saved, "-o", saved / "out.csv"), "replaced whole"),
        (("--model", saved, "-o", saved / "config.cfg"), "also an input"),
        (("--model", tmp_path / "other"), "has no mdl_morphs"),
        (("--model", tmp_path), "not a pipeline folder"),
    ]:
        done = cli("morphs", SAMPLE, *arguments)
        assert (done.returncode, message in done.stderr) == (1, True), done.stderr
    assert (tmp_path / "notes.txt").read_text() == "walks"
