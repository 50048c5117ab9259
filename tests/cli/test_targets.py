"""No command takes the place of a file that the user still needs."""

import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from spacy_semitic.io.reader import Reader
from spacy_semitic.io.tables import read_table

TEXT = "הילדים כתבו מכתב\nהמורה שמחה מאוד\n"
COMMANDS = [
    ["analyze"],
    ["search", "מכתב"],
    ["count"],
    ["concepts"],
    ["morphs"],
    ["cluster"],
    ["authors"],
    ["evaluate"],
]
posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and file names")


@pytest.fixture(autouse=True)
def texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("texts/deep").mkdir(parents=True)
    for name in ("texts/a.txt", "texts/deep/b.txt"):
        Path(name).write_text(TEXT, "utf-8")


def shell(line):
    command = line.replace("S ", f"'{sys.executable}' -m spacy_semitic ")
    return subprocess.run(command, shell=True, capture_output=True, encoding="utf-8")


def check_refused(done, message="also an input"):
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert message in done.stderr
    assert Path("texts/a.txt").read_text("utf-8") == Path("texts/deep/b.txt").read_text("utf-8") == TEXT


@pytest.mark.parametrize("output", ["texts/a.txt", "texts/../texts/deep/b.txt"])
@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_an_output_is_no_file_of_an_input_folder(cli, command, output):
    check_refused(cli(*command, "texts", "-o", output))


@posix
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_output_is_no_link_to_an_input(cli, link):
    link("texts/a.txt", "out.txt")
    check_refused(cli("analyze", "texts", "-o", "out.txt"))


def test_a_report_is_no_input_and_no_other_output(cli):
    check_refused(cli("cluster", "texts", "--report", "texts/a.txt"))
    check_refused(cli("cluster", "texts", "--report", "x.html", "-o", "x.html"), "another output")


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_an_output_is_not_standard_input(cli, monkeypatch, command):
    with open("texts/a.txt") as file:
        monkeypatch.setattr(sys, "stdin", file)
        check_refused(cli(*command, "-o", "texts/a.txt"))
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(TEXT.encode()))))
    check_refused(cli(*command, "-o", "texts/a.txt"))


@pytest.mark.parametrize("named", [[], ["texts/deep"]])
def test_an_output_is_no_file_of_an_index(cli, named):
    assert cli("search", "מכתב", "texts", "--index", "i.db").returncode == 0
    check_refused(cli("search", "מכתב", *named, "--index", "i.db", "-o", "texts/a.txt"))


def test_a_docbin_in_the_folder_is_written_again(cli):
    for _ in range(2):
        assert cli("convert", "texts", "-o", "texts/all.spacy").stderr == "wrote 4 docs to texts/all.spacy\n"


@posix
@pytest.mark.slow
def test_standard_output_in_an_input_folder():
    check_refused(shell("S morphs texts >> texts/a.txt"))
    assert shell("S morphs texts > texts/out.txt").returncode == 0


@posix
@pytest.mark.slow
@pytest.mark.parametrize("output", ["/dev/stdout >> log", "/dev/fd/3 3>> log"])
def test_a_log_is_appended_to(output):
    Path("log").write_text("earlier\n")
    assert shell(f"S morphs texts --show words --format jsonl -o {output}").returncode == 0
    first, *rest = Path("log").read_text("utf-8").splitlines()
    assert (first, len(list(map(json.loads, rest)))) == ("earlier", 6)


def test_a_write_protected_output_stays(cli):
    Path("texts/a.txt").chmod(0o444)
    check_refused(cli("analyze", "texts/deep", "-o", "texts/a.txt"), "write-protected")


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [["train", "texts", "--method", "dinur", "-o"], ["cluster", "texts", "--save"]],
    ids=["train", "cluster"],
)
def test_a_pipeline_is_replaced_only_if_it_holds_nothing_else(cli, command):
    assert cli(*command, "out").returncode == 0
    for folder in filter(Path.is_dir, [Path("out"), *Path("out").iterdir()]):
        (folder / "notes.txt").write_text("mine")
        check_refused(cli(*command, "out"), f"such as {folder / 'notes.txt'}")
        (folder / "notes.txt").unlink()
    check_refused(cli("analyze", "texts", "--model", "out", "-o", "out/meta.json", "--format", "jsonl"))
    Path("out/meta.json").chmod(0o444)
    check_refused(cli(*command, "out"), "write-protected")


@pytest.mark.slow
def test_a_saved_pipeline_does_not_depend_on_the_hash_seed(python):
    def saved(seed):
        python("-m", "spacy_semitic", "train", "texts", "-o", seed, env=os.environ | {"PYTHONHASHSEED": seed})
        return {path.relative_to(seed): path.read_bytes() for path in Path(seed).rglob("*") if path.is_file()}

    assert saved("1") == saved("2") != {}


def test_a_long_cell_with_line_breaks_is_written_whole(cli):
    long = ("a line.\r\n" * 4000)[:32_003]
    Path("in.jsonl").write_text("\n".join(json.dumps({"text": text}) for text in (long, "two words")))
    assert cli("cluster", "in.jsonl", "--lang", "en", "-o", "out.xlsx").returncode == 0
    assert read_table(Reader(), "out.xlsx").rows[0][0] == long
    Path("in.jsonl").write_text(json.dumps({"text": "word " + "😀" * 17_000}))
    check_refused(cli("cluster", "in.jsonl", "--lang", "en", "-o", "out.xlsx"), "no room")


def test_json_output_has_no_bare_nan(cli):
    Path("in.jsonl").write_text(
        '{"text": "one two", "a": NaN, "b": [Infinity, {"c": -Infinity}], "d": "NaN"}'
    )
    row = json.loads(cli("cluster", "in.jsonl", "--lang", "en", "--format", "jsonl").stdout)
    assert (row["a"], row["b"], row["d"]) == (None, [None, {"c": None}], "NaN")


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not UTF-8")
@pytest.mark.parametrize("suffix", ["spacy", "jsonl", "csv", "html", "conllu"])
def test_a_file_name_in_a_code_page(cli, suffix):
    name = os.fsdecode("שם".encode("cp1255"))
    Path("texts", name).write_text(TEXT, "utf-8")
    assert cli("analyze", "texts", "-o", f"{name}.{suffix}").returncode == 0
    assert suffix == "spacy" or "xf9" in Path(f"{name}.{suffix}").read_text("utf-8")
    assert cli("cluster", "texts", "-o", "out.xlsx").returncode == 0
